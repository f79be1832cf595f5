foreach name : ['transactions', 'restarts', 'stations']
  test('host-' + name, python,
    args: ['-B', files('test_' + name + '.py')],
    env: {
      'DERPG': derpg.full_path(),
      'PYTHONPATH': [meson.project_source_root() / 'tests/cli',
                     meson.project_source_root() / 'tests/link'],
    },
    depends: derpg,
    suite: 'host',
    timeout: 300)
endforeach
