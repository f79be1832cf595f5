project = declare_dependency(
  link_with: static_library('project',
    'folder.c',
    'playback.c',
    'project.c',
    'recorded.c',
    'recording.c',
    'run.c',
    'transcript.c',
    dependencies: [compiler, machine]),
  dependencies: [compiler, machine])

commands = static_library('commands',
  'cli/arguments.c',
  'cli/compile.c',
  'cli/job_options.c',
  'cli/key_source.c',
  'cli/main.c',
  'cli/output.c',
  'cli/report.c',
  'cli/run.c',
  'cli/test.c',
  dependencies: project)

if get_option('workbench')
  subdir('workbench')
endif
