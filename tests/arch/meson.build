foreach name, helpers : {
  'arithmetic_properties': ['longhand.c'],
  'codepage': [],
  'decimal': [],
  'edit': [],
}
  test(name,
    executable('test_' + name, 'test_' + name + '.c', helpers, dependencies: [arch, cmocka]),
    suite: 'arch', timeout: 120)
endforeach
