dump = declare_dependency(
  link_with: static_library('dump',
    'dump.c',
    'dump_file.c',
    'printed.c',
    dependencies: machine),
  dependencies: machine)
