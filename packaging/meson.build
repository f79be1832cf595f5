# What `meson install` adds to the two programs.
datadir = get_option('datadir')

install_subdir('../examples', install_dir: datadir / 'derpg')
install_subdir('../docs', install_dir: datadir / 'doc/derpg')
install_data('../README.md', install_dir: datadir / 'doc/derpg')
install_data('derpg.bash', rename: 'derpg', install_dir: datadir / 'bash-completion/completions')
install_data('org.derpg.Workbench.mime.xml',
  rename: 'org.derpg.Workbench.xml', install_dir: datadir / 'mime/packages')

manual = custom_target('derpg.1',
  input: 'manual.py', output: 'derpg.1', capture: true,
  command: [find_program('python3'), '@INPUT@', derpg],
  install: true, install_dir: get_option('mandir') / 'man1')

language = custom_target('derpg.lang',
  output: 'derpg.lang', capture: true,
  command: executable('language', 'language.c', dependencies: compiler),
  install: true, install_dir: datadir / 'gtksourceview-5/language-specs')

if get_option('workbench')
  install_symlink('derpg-workbench.1',
    pointing_to: 'derpg.1', install_dir: get_option('mandir') / 'man1')
  install_data('org.derpg.Workbench.desktop', install_dir: datadir / 'applications')
  install_data('org.derpg.Workbench.metainfo.xml', install_dir: datadir / 'metainfo')
  install_data('../icons/org.derpg.Workbench.svg',
    install_dir: datadir / 'icons/hicolor/scalable/apps')
  install_data('../icons/org.derpg.Workbench-symbolic.svg',
    install_dir: datadir / 'icons/hicolor/symbolic/apps')
endif
