<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="text/x-derpg">
    <comment>DE/RPG source</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.derpg"/>
  </mime-type>
  <!-- Other programs use this suffix too, so the content decides. -->
  <mime-type type="application/x-derpg-dump">
    <comment>DE/RPG dump</comment>
    <sub-class-of type="application/json"/>
    <magic priority="60">
      <match type="string" offset="0:64" value="&quot;derpg-dump&quot;"/>
    </magic>
  </mime-type>
  <mime-type type="application/x-imagedisk">
    <comment>ImageDisk diskette image</comment>
    <magic>
      <match type="string" offset="0" value="IMD 1."/>
    </magic>
    <glob pattern="*.imd"/>
  </mime-type>
</mime-info>
