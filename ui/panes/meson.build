# Whole, because nothing refers to the resources: they register themselves.
ui_panes = declare_dependency(
  link_whole: static_library('ui_panes',
    gnome.compile_resources('panes-resources', 'panes.gresource.xml', c_name: 'panes'),
    'content-pane.c',
    'help-topics.c',
    'help-window.c',
    'outline.c',
    'place-list.c',
    'places.c',
    'table-pane.c',
    'text-pane.c',
    dependencies: [gtk, compiler]),
  dependencies: [ui_common, compiler])
