transaction_host = declare_dependency(
  link_with: static_library('host',
    'backout.c',
    'commands.c',
    'host.c',
    'message_log.c',
    'queues.c',
    'region.c',
    'routing.c',
    'scheduler.c',
    'session.c',
    'teletype.c',
    dependencies: machine),
  dependencies: machine)
