dump = declare_dependency(
  link_with: static_library('dump',
    'dump.c',
    dependencies: machine),
  dependencies: machine)
