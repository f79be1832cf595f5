/* The windows that are seldom wanted. Each is made when it is asked for. */
#include "app/workbench/window-private.h"

#include "app/workbench/commands.h"
#include "app/workbench/preferences.h"
#include "app/workbench/project-dialog.h"
#include "ui/panes/help-window.h"

static void present(DerpgWindow *self, gpointer dialog)
{
    g_object_set(dialog, "transient-for", self, "modal", TRUE, "destroy-with-parent", TRUE, NULL);
    gtk_window_present(dialog);
}

static void show_preferences(ACTION_PARAMETERS)
{
    present(window, derpg_preferences_new(DERPG_WINDOW(window)->settings));
}

static void show_shortcuts(ACTION_PARAMETERS)
{
    present(window, commands_shortcuts_window_new());
}

void window_project_changed(DerpgWindow *self)
{
    g_autoptr(GPtrArray) pages = window_pages(self, DERPG_TYPE_PAGE, NULL);
    for (guint i = 0; i < pages->len; i++) {
        derpg_document_follow_project(derpg_page_get_document(pages->pdata[i]));
        derpg_page_queue_refresh(pages->pdata[i]);
    }
    window_volumes_update(self);
}

static void show_project(ACTION_PARAMETERS)
{
    g_autoptr(GError) error = NULL;
    Project *project = derpg_document_open_project(derpg_window_get_document(window), &error);
    if (!project) {
        window_show_error(window, "Could Not Read the Project File", error);
        return;
    }
    GtkWidget *dialog = derpg_project_dialog_new(project);
    g_signal_connect_object(dialog, "saved", G_CALLBACK(window_project_changed), window,
                            G_CONNECT_SWAPPED);
    present(window, dialog);
}

static void show_help(ACTION_PARAMETERS)
{
    DerpgWindow *self = window;
    DerpgEditor *editor = derpg_window_get_editor(self);
    g_autofree char *word = editor ? derpg_editor_get_help_topic(editor) : NULL;
    g_autofree char *text = NULL;
    if (editor) {
        guint line = 0;
        guint column = 0;
        derpg_buffer_get_cursor(derpg_editor_get_buffer(editor), &line, &column);
        text = derpg_buffer_get_line(derpg_editor_get_buffer(editor), line);
    }
    if (!self->help)
        g_set_weak_pointer(&self->help, g_object_new(DERPG_TYPE_HELP_WINDOW, "transient-for", self,
                                                     "hide-on-close", TRUE, NULL));
    derpg_help_window_show_topic(DERPG_HELP_WINDOW(self->help), word,
                                 text ? line_kind(text, FALSE) : LINE_BLANK);
    gtk_window_present(self->help);
}

static void show_about(ACTION_PARAMETERS)
{
    present(window,
            g_object_new(ADW_TYPE_ABOUT_WINDOW, "application-name", APPLICATION_NAME,
                         "application-icon", APPLICATION_ID, "version", DERPG_VERSION, "comments",
                         "An editor, compiler and emulated station for DE/RPG, the language "
                         "of the IBM 5280 data entry system. The language is partly "
                         "reconstructed, and IBM’s own object programs do not run.",
                         NULL));
}

void window_dialogs_setup(DerpgWindow *self)
{
    static const GActionEntry actions[] = {
        {.name = "preferences", .activate = show_preferences},
        {.name = "shortcuts", .activate = show_shortcuts},
        {.name = "project", .activate = show_project},
        {.name = "help", .activate = show_help},
        {.name = "about", .activate = show_about},
    };
    window_add_actions(self, actions, G_N_ELEMENTS(actions));
}
