<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/derpg/Workbench">
    <file>debugging.ui</file>
    <file>data-page.ui</file>
    <file>diskette-dialogs.ui</file>
    <file>jobs-page.ui</file>
    <file>new-dialog.ui</file>
    <file>preferences.ui</file>
    <file>project-dialog.ui</file>
    <file>source-page.ui</file>
    <file>station.ui</file>
    <file>volume-list.ui</file>
    <file>welcome.ui</file>
    <file>window.ui</file>
    <file>style.css</file>
    <!-- The icon through "rsvg-convert -w 256", so that starting needs no SVG library. -->
    <file>icons/welcome.png</file>
    <file>starters/blank.in</file>
    <file>starters/form.in</file>
    <file>starters/printout.in</file>
    <file>starters/starters.ini</file>
    <file>examples/orders/CUSTOMER.txt</file>
    <file>examples/orders/STOCK.txt</file>
    <file>examples/orders/orders.derpg</file>
    <file>examples/orders/orders.keys</file>
    <file>examples/inquiry/STOCK.txt</file>
    <file>examples/inquiry/inquiry.derpg</file>
    <file>examples/inquiry/inquiry.keys</file>
    <file>examples/discount/BILLS.txt</file>
    <file>examples/discount/discount.derpg</file>
    <file>examples/freight/SHIPPED.txt</file>
    <file>examples/freight/freight.derpg</file>
    <file>examples/remote/ITEMS.txt</file>
    <file>examples/remote/branch.derpg</file>
    <file>examples/remote/branch.keys</file>
    <file>examples/remote/derpg.json</file>
    <file>examples/remote/host.json</file>
    <file>examples/remote/stock.derpg</file>
    <file>examples/report/SALES.txt</file>
    <file>examples/report/report.derpg</file>
  </gresource>
  <gresource prefix="/org/derpg/Workbench/icons/scalable/apps">
    <file alias="org.derpg.Workbench.svg">icons/org.derpg.Workbench.svg</file>
  </gresource>
</gresources>
