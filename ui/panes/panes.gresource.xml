<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/derpg/Workbench">
    <file>help-window.ui</file>
    <file>place-list.ui</file>
    <file>table-pane.ui</file>
  </gresource>
</gresources>
