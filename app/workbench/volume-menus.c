#include "app/workbench/volume-menus.h"

GVariant *data_set_target(const char *volume, const char *name)
{
    return g_variant_new(DATA_SET_FORMAT, volume, name);
}

static GMenu *add_section(GMenu *menu)
{
    g_autoptr(GMenu) section = g_menu_new();
    g_menu_append_section(menu, NULL, G_MENU_MODEL(section));
    return section;
}

static void add_item(GMenu *menu, const char *label, const char *action, GVariant *target)
{
    g_autoptr(GMenuItem) item = g_menu_item_new(label, NULL);
    g_menu_item_set_action_and_target_value(item, action, target);
    g_menu_append_item(menu, item);
}

GMenu *data_set_menu_new(GVariant *target)
{
    GMenu *menu = g_menu_new();
    GMenu *section = add_section(menu);
    add_item(section, "Open as _Table", "win.open-data-set", target);
    add_item(section, "Open as _Source", "win.open-as-source", target);
    section = add_section(menu);
    add_item(section, "_Extract as Text…", "win.extract-text", target);
    add_item(section, "Extract as _Bytes…", "win.extract-bytes", target);
    add_item(add_section(menu), "_Remove…", "win.remove-data-set", target);
    return menu;
}

GMenu *volume_menu_new(const VolumeView *view)
{
    GMenu *menu = g_menu_new();
    GMenu *section = add_section(menu);
    for (guint drive = 1; !view->drive && drive <= DRIVE_COUNT; drive++) {
        g_autofree char *label = g_strdup_printf("Mount on D_%u", drive);
        add_item(section, label, "win.mount", g_variant_new(MOUNT_FORMAT, drive, view->path));
    }
    if (view->drive) {
        add_item(section, "Mount _Diskette Image…", "win.mount-image",
                 g_variant_new_uint32(view->drive));
        add_item(section, "Mount _Folder…", "win.mount-folder", g_variant_new_uint32(view->drive));
    }
    if (view->is_mounted)
        add_item(section, "_Eject", "win.mount", g_variant_new(MOUNT_FORMAT, view->drive, ""));
    section = add_section(menu);
    add_item(section, "_Add Data Set…", "win.add-data-set", g_variant_new_bytestring(view->path));
    if (!view->has_details && !g_file_test(view->path, G_FILE_TEST_IS_DIR))
        add_item(section, "Show _Labels", "win.open-path", g_variant_new_bytestring(view->path));
    return menu;
}
