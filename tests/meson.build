cmocka = dependency('cmocka')
python = find_program('python3')

test('includes', python, args: files('test_includes.py'))

subdir('arch')
subdir('media')
subdir('compiler')
subdir('machine')
subdir('cli')
subdir('link')
subdir('host')
subdir('jobs')
subdir('fuzz')
subdir('debug')
subdir('dump')
if get_option('workbench')
  subdir('workbench')
endif
