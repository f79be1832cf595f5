object_sources = files(
  'assembler.c',
  'blocks.c',
  'calculations.c',
  'exit_tables.c',
  'exits.c',
  'job.c',
  'object.c',
  'plan.c',
  'routines.c',
  'storage.c',
  'strings.c',
  'values.c')
