# Whole, because nothing refers to the resources: they register themselves.
ui_designer = declare_dependency(
  link_whole: static_library('ui_designer',
    gnome.compile_resources('designer-resources', 'designer.gresource.xml', c_name: 'designer'),
    'designer.c',
    'item-popover.c',
    'paper.c',
    'rewrite.c',
    'sketch.c',
    'surface.c',
    dependencies: [gtk, compiler, machine]),
  dependencies: [ui_common, compiler, machine])
