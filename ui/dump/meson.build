ui_dump = declare_dependency(
  link_whole: static_library('ui_dump',
    'area-colour.c',
    'hex-grid.c',
    'hex-view.c',
    dependencies: [gtk, dump]),
  dependencies: [gtk, dump])
