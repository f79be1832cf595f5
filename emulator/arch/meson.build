arch = declare_dependency(
  link_with: static_library('arch',
    'codepage.c',
    include_directories: root, dependencies: [gio, json]),
  include_directories: root,
  dependencies: [gio, json])
