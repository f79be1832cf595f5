foreach name : ['analysis', 'damage', 'printed']
  test('dump-' + name,
    executable('test_' + name, 'test_' + name + '.c', 'dumps.c', dependencies: [test_job, dump]),
    suite: 'dump',
    timeout: 300)
endforeach

test('dump-commands', python,
  args: ['-B', files('test_commands.py')],
  env: {'DERPG': derpg.full_path(), 'PYTHONPATH': meson.project_source_root() / 'tests/cli'},
  depends: derpg,
  suite: 'dump',
  timeout: 180)
