cmocka = dependency('cmocka')

subdir('arch')
subdir('media')
subdir('compiler')
subdir('machine')
subdir('cli')
if get_option('workbench')
  subdir('workbench')
endif
