<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/derpg/Workbench/editor">
    <file>ask-bar.ui</file>
    <file>editor.css</file>
    <file>prompter.ui</file>
    <file>search-bar.ui</file>
    <file>uses-panel.ui</file>
  </gresource>
</gresources>
