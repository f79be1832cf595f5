<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>org.derpg.Workbench</id>
  <metadata_license>CC0-1.0</metadata_license>
  <name>DE/RPG Workbench</name>
  <summary>Write, run and debug IBM 5280 data entry programs</summary>
  <description>
    <p>
      A development environment for DE/RPG, the language of the IBM 5280 data entry system of 1980.
      It has an editor for the fixed-column specifications, a compiler, an emulated station, a
      debugger that goes backwards as well as forwards, and a dump browser. It reads and writes
      diskette images, and converts data sets to and from CSV.
    </p>
    <p>
      The language is in part a reconstruction, and the instruction set is its own, so it does not
      run object modules made by IBM's compiler.
    </p>
  </description>
  <launchable type="desktop-id">org.derpg.Workbench.desktop</launchable>
  <provides>
    <binary>derpg</binary>
    <binary>derpg-workbench</binary>
    <mediatype>text/x-derpg</mediatype>
  </provides>
  <content_rating type="oars-1.1"/>
</component>
