# Whole, because nothing refers to the resources: they register themselves.
ui_dump = declare_dependency(
  link_whole: static_library('ui_dump',
    gnome.compile_resources('dump-resources', 'dump.gresource.xml', c_name: 'dump'),
    'area-colour.c',
    'browser.c',
    'hex-grid.c',
    'hex-view.c',
    'inspector.c',
    'listings.c',
    'row-list.c',
    'summary.c',
    dependencies: [gtk, dump]),
  dependencies: [ui_common, dump, ui_crt])
