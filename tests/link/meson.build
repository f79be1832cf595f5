foreach name : ['comm', '3270']
  test('link-' + name, python,
    args: ['-B', files('test_' + name + '.py')],
    env: {'DERPG': derpg.full_path(), 'PYTHONPATH': meson.project_source_root() / 'tests/cli'},
    depends: derpg,
    suite: 'link',
    timeout: 180)
endforeach
