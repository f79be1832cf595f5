link = declare_dependency(
  link_with: static_library('link',
    'address.c',
    'comm.c',
    'display3270.c',
    'line.c',
    'segment.c',
    dependencies: arch),
  dependencies: arch)
