compiler_sources = files(
  'forms/columns.c',
  'forms/keywords.c',
  'forms/operations.c')

compiler = declare_dependency(
  link_with: static_library('compiler', compiler_sources, dependencies: arch),
  dependencies: arch)
