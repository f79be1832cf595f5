arch = declare_dependency(
  link_with: static_library('arch',
    'codepage.c',
    'decimal.c',
    'edit.c',
    'json_file.c',
    'module_file.c',
    'rational.c',
    'self_check.c',
    include_directories: root, dependencies: [gio, json]),
  include_directories: root,
  dependencies: [gio, json])
