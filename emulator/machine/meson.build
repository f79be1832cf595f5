machine = declare_dependency(
  link_with: static_library('machine',
    'keys.c',
    'screen.c',
    dependencies: media),
  dependencies: media)
