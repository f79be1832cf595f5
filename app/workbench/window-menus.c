/* The header bar's menus. Their hundreds of widgets are made only when a menu is first opened. */
#include "app/workbench/window-private.h"

#include "app/workbench/commands.h"

static void make_menu(GtkMenuButton *button, gpointer menu)
{
    if (!gtk_menu_button_get_menu_model(button))
        gtk_menu_button_set_menu_model(button, menu);
}

/* A split button has no such hook of its own, but its arrow is a menu button. */
static void offer_menu(GtkWidget *button, GMenu *menu)
{
    GtkWidget *opener = ADW_IS_SPLIT_BUTTON(button) ? gtk_widget_get_last_child(button) : button;
    if (GTK_IS_MENU_BUTTON(opener))
        gtk_menu_button_set_create_popup_func(GTK_MENU_BUTTON(opener), make_menu, menu, NULL);
    else
        g_object_set(button, "menu-model", menu, NULL);
}

static void make_data_menu(GtkMenuButton *button, gpointer window)
{
    DerpgWindow *self = window;
    DerpgDocument *document = derpg_window_get_document(self);
    const Program *program = document ? derpg_document_get_compilation(document)->program : NULL;
    g_menu_remove_all(self->data_menu);
    for (guint i = 0; program && i < program->files->len; i++) {
        const File *file = program->files->pdata[i];
        if (file->device != DEVICE_DISK)
            continue;
        g_autoptr(GMenuItem) item = g_menu_item_new(file->symbol->name, NULL);
        g_menu_item_set_action_and_target(item, "win.show-data-set", "s", file->symbol->name);
        g_menu_append_item(self->data_menu, item);
    }
    make_menu(button, self->data_sets_menu);
}

void window_menus_setup(DerpgWindow *self)
{
    commands_fill_edit_menu(self->edit_menu);
    offer_menu(self->open_button, self->open_menu);
    offer_menu(self->run_button, self->mode_menu);
    offer_menu(self->main_button, self->main_menu);
    gtk_menu_button_set_create_popup_func(self->data_button, make_data_menu, self, NULL);
}
