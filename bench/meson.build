# scripts/bench runs every program named bench-NAME that is built here.
figures = declare_dependency(
  link_with: static_library('figures', 'figures.c', include_directories: root, dependencies: gio),
  include_directories: root,
  dependencies: gio)

executable('bench-debugger', 'debugger.c', dependencies: [figures, compiler, debug])

if get_option('workbench')
  executable('bench-editor', 'editor.c', dependencies: [figures, harness, workbench])
endif
