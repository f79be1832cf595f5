dump = declare_dependency(
  link_with: static_library('dump',
    'cell.c',
    'diff.c',
    'dump.c',
    'dump_file.c',
    'explain.c',
    'explain_data.c',
    'explain_execution.c',
    'map.c',
    'printed.c',
    'walk.c',
    dependencies: machine),
  dependencies: machine)
