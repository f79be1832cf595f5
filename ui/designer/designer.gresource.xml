<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/derpg/Workbench">
    <file>designer.ui</file>
    <file>item-popover.ui</file>
  </gresource>
</gresources>
