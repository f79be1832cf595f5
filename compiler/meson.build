compiler_sources = files(
  'compiler.c',
  'context.c',
  'debug.c',
  'listing.c',
  'messages.c',
  'program.c',
  'diagnostic/actions.c',
  'diagnostic/calculations.c',
  'diagnostic/data.c',
  'diagnostic/declare.c',
  'diagnostic/diagnostic.c',
  'diagnostic/field_keywords.c',
  'diagnostic/fields.c',
  'diagnostic/files.c',
  'diagnostic/formats.c',
  'diagnostic/job.c',
  'diagnostic/literals.c',
  'diagnostic/names.c',
  'diagnostic/operands.c',
  'diagnostic/operation_rules.c',
  'diagnostic/screens.c',
  'enter/area.c',
  'enter/card.c',
  'enter/enter.c',
  'enter/entries.c',
  'enter/mend.c',
  'enter/statement.c',
  'forms/columns.c',
  'forms/editing.c',
  'forms/keywords.c',
  'forms/operations.c')

subdir('object')

compiler = declare_dependency(
  link_with: static_library('compiler', compiler_sources, object_sources, dependencies: arch),
  dependencies: arch)
