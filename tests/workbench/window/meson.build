window_fixture = static_library('window_fixture', 'fixture.c', dependencies: [harness, gtk, project])

foreach name : ['designer', 'documents', 'dumps', 'panes', 'running', 'stored']
  test('window-' + name,
    executable('test-' + name, 'test-' + name + '.c',
      link_with: window_fixture, dependencies: [harness, workbench]),
    env: {
      'DERPG_WORKBENCH': derpg_workbench.full_path(),
      'DERPG_FORMATS': meson.project_source_root() / 'tests/formats',
    },
    depends: derpg_workbench, suite: 'workbench', timeout: 300)
endforeach
