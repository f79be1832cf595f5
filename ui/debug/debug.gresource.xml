<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/derpg/Workbench/debug">
    <file>console.ui</file>
    <file>debug.css</file>
    <file>pick-bar.ui</file>
    <file>question.ui</file>
  </gresource>
  <gresource prefix="/org/derpg/Workbench/icons/scalable/actions">
    <file alias="derpg-continue-symbolic.svg">icons/derpg-continue-symbolic.svg</file>
    <file alias="derpg-debugger-symbolic.svg">icons/derpg-debugger-symbolic.svg</file>
    <file alias="derpg-run-back-symbolic.svg">icons/derpg-run-back-symbolic.svg</file>
    <file alias="derpg-step-back-symbolic.svg">icons/derpg-step-back-symbolic.svg</file>
    <file alias="derpg-step-in-symbolic.svg">icons/derpg-step-in-symbolic.svg</file>
    <file alias="derpg-step-instruction-symbolic.svg">icons/derpg-step-instruction-symbolic.svg</file>
    <file alias="derpg-step-out-symbolic.svg">icons/derpg-step-out-symbolic.svg</file>
    <file alias="derpg-step-over-symbolic.svg">icons/derpg-step-over-symbolic.svg</file>
  </gresource>
</gresources>
