project = declare_dependency(
  link_with: static_library('project',
    'data/cell.c',
    'data/csv.c',
    'data/export.c',
    'data/import.c',
    'data/number.c',
    'data/schema.c',
    'data/sheet.c',
    'debugging.c',
    'decks.c',
    'folder.c',
    'playback.c',
    'project.c',
    'recorded.c',
    'recording.c',
    'run.c',
    'transcript.c',
    'volumes.c',
    dependencies: [compiler, debug, remote_jobs]),
  dependencies: [compiler, debug, remote_jobs])

derpg = executable('derpg',
  'cli/arguments.c',
  'cli/compile.c',
  'cli/data_file.c',
  'cli/debug.c',
  'cli/disk.c',
  'cli/dump.c',
  'cli/export.c',
  'cli/import.c',
  'cli/job.c',
  'cli/job_options.c',
  'cli/key_source.c',
  'cli/main.c',
  'cli/output.c',
  'cli/report.c',
  'cli/run.c',
  'cli/session.c',
  'cli/test.c',
  dependencies: project,
  install: true)

if get_option('workbench')
  subdir('workbench')
  derpg_workbench = executable('derpg-workbench', 'workbench/main.c',
    dependencies: workbench, install: true)
endif
