if get_option('workbench')
  subdir('workbench')
endif
