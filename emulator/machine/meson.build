machine = declare_dependency(
  link_with: static_library('machine',
    'key_script.c',
    'keys.c',
    'screen.c',
    dependencies: media),
  dependencies: media)
