gnome = import('gnome')
gtk = [
  dependency('gtk4', version: '>= 4.8', include_type: 'system'),
  dependency('gtksourceview-5', version: '>= 5.6', include_type: 'system'),
  dependency('libadwaita-1', version: '>= 1.2', include_type: 'system'),
  meson.get_compiler('c').find_library('m', required: false),
]

subdir('common')
subdir('crt')
subdir('editor')
subdir('dump')
subdir('panes')
subdir('designer')
subdir('debug')
