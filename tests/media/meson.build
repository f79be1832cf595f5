scratch = static_library('media-scratch', 'scratch.c', dependencies: [media, cmocka])

foreach name : ['folder']
  test('media-' + name,
    executable('test-' + name, name + '.c', link_with: scratch, dependencies: [media, cmocka]),
    env: {'FORMAT_SAMPLES': meson.project_source_root() / 'tests/formats'},
    suite: 'media',
    timeout: 120)
endforeach
