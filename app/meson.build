project = declare_dependency(
  link_with: static_library('project',
    'project.c',
    'run.c',
    dependencies: [compiler, machine]),
  dependencies: [compiler, machine])

if get_option('workbench')
  subdir('workbench')
endif
