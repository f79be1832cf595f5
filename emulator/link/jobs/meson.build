remote_jobs = declare_dependency(
  link_with: static_library('remote-jobs',
    'deck.c',
    'device.c',
    'printer.c',
    'printout.c',
    'reader.c',
    'route.c',
    'separator.c',
    'spool.c',
    'spool_index.c',
    dependencies: link),
  dependencies: link)
