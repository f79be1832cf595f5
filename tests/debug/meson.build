foreach name : ['debugger', 'time_travel']
  test('debug-' + name,
    executable('test_' + name, 'test_' + name + '.c', 'rig.c', dependencies: [debug, test_job]),
    suite: 'debug',
    timeout: 600)
endforeach

foreach name : ['looking', 'session', 'stopping']
  test('debug-' + name, python,
    args: ['-B', files('test_' + name + '.py')],
    env: {'DERPG': derpg.full_path(), 'PYTHONPATH': meson.project_source_root() / 'tests/cli'},
    depends: derpg,
    suite: 'debug',
    timeout: 300)
endforeach
