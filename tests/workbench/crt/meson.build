foreach name : ['crt', 'keymap']
  test(name, executable('test-' + name, 'test-' + name + '.c', dependencies: [harness, ui_crt]),
    suite: 'workbench', timeout: 180)
endforeach
