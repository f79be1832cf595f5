<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/derpg/Workbench/dump">
    <file>browser.ui</file>
    <file>dump.css</file>
    <file>summary.ui</file>
  </gresource>
</gresources>
