compiling = static_library('compiling', 'compiling.c',
  c_args: '-DPROJECT_ROOT="@0@"'.format(meson.project_source_root()),
  dependencies: [compiler, cmocka])

foreach name : ['forms', 'language', 'listing', 'messages', 'program']
  test(name,
    executable('test_' + name, 'test_' + name + '.c',
      link_with: compiling, dependencies: [compiler, cmocka]),
    suite: 'compiler', timeout: 120)
endforeach
