# Whole, because nothing refers to the resources: they register themselves.
workbench = declare_dependency(
  link_whole: static_library('workbench',
    gnome.compile_resources('workbench-resources', 'workbench.gresource.xml', c_name: 'workbench',
      source_dir: ['.', meson.project_source_root()]),
    'application.c',
    'chooser.c',
    'commands.c',
    'data-page.c',
    'document.c',
    'drafts.c',
    'dump-page.c',
    'listing-page.c',
    'new-dialog.c',
    'page.c',
    'plain-row.c',
    'preferences.c',
    'project-dialog.c',
    'record-table.c',
    'session.c',
    'settings.c',
    'source-page.c',
    'starters.c',
    'station.c',
    'welcome.c',
    'window-closing.c',
    'window-dialogs.c',
    'window-dumps.c',
    'window-files.c',
    'window-layout.c',
    'window-panes.c',
    'window-run.c',
    'window-saving.c',
    'window-tabs.c',
    'window.c',
    dependencies: [gtk, project]),
  dependencies: [project, ui_crt, ui_designer, ui_dump, ui_editor, ui_panes])

datadir = get_option('datadir')
install_data('org.derpg.Workbench.desktop', install_dir: datadir / 'applications')
install_data('../../icons/org.derpg.Workbench.svg',
  install_dir: datadir / 'icons/hicolor/scalable/apps')
install_data('../../icons/org.derpg.Workbench-symbolic.svg',
  install_dir: datadir / 'icons/hicolor/symbolic/apps')
