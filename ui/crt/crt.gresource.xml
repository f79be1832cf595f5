<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/derpg/Workbench/crt">
    <file>keyboard.css</file>
    <file>keymap-page.ui</file>
  </gresource>
</gresources>
