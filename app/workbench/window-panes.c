/* What follows the current document: the title, the status bar, the outline, the problems and the
 * designer. The lists are brought up to date after the editor has drawn, so typing never waits. */
#include "app/workbench/window-private.h"

#include "app/workbench/chooser.h"
#include "app/workbench/data-page.h"
#include "app/workbench/welcome.h"

static const Compilation *current_compilation(DerpgWindow *self)
{
    return self->source ? derpg_document_get_compilation(derpg_window_get_document(self)) : NULL;
}

static void show_title(DerpgWindow *self)
{
    DerpgDocument *document = derpg_window_get_document(self);
    g_autofree char *folder =
        document ? g_path_get_dirname(derpg_document_get_path(document)) : NULL;
    AdwTabPage *tab = adw_tab_view_get_selected_page(self->tabs);
    g_autofree char *subtitle = document ? path_for_display(folder) : NULL;
    g_autofree char *title = document
                                 ? g_strconcat(derpg_document_is_unsaved(document) ? "• " : "",
                                               derpg_document_get_name(document), NULL)
                                 : g_strdup(tab ? adw_tab_page_get_title(tab) : APPLICATION_NAME);
    adw_window_title_set_title(self->title, title);
    adw_window_title_set_subtitle(self->title, subtitle ? subtitle : "");
    gtk_window_set_title(GTK_WINDOW(self), title);
}

static void show_position(DerpgWindow *self)
{
    g_autofree char *position = NULL;
    if (self->source)
        g_object_get(derpg_window_get_editor(self), "position", &position, NULL);
    gtk_label_set_text(self->position_label, position ? position : "");
}

static gboolean show_compilation(gpointer window)
{
    DerpgWindow *self = window;
    const Compilation *compilation = current_compilation(self);
    guint problems = compilation ? compilation->diagnostics->len : 0;
    g_autofree char *summary = compilation ? problems_summary(compilation) : g_strdup("");
    g_clear_handle_id(&self->pending_panes, g_source_remove);

    derpg_place_list_take(self->problems,
                          compilation ? places_of_problems(compilation) : places_new());
    if (gtk_widget_get_visible(self->sidebar))
        derpg_place_list_take(self->outline,
                              compilation ? places_of_outline(compilation) : places_new());
    gboolean failed = compilation && compilation->error_count;
    gtk_label_set_text(self->problems_label, summary);
    gtk_widget_set_visible(
        gtk_widget_get_ancestor(GTK_WIDGET(self->problems_label), GTK_TYPE_BUTTON),
        compilation != NULL);
    gtk_image_set_from_icon_name(self->problems_icon, failed     ? "dialog-error-symbolic"
                                                      : problems ? "dialog-warning-symbolic"
                                                                 : "emblem-ok-symbolic");
    gtk_widget_set_css_classes(GTK_WIDGET(self->problems_icon),
                               (const char *[]){failed     ? "error"
                                                : problems ? "warning"
                                                           : "success",
                                                NULL});
    window_enable(self, "show-records", compilation && program_disk_file(compilation->program, ""));
    return G_SOURCE_REMOVE;
}

static void queue_compilation(DerpgWindow *self)
{
    if (!self->pending_panes)
        self->pending_panes = g_idle_add(show_compilation, self);
}

static void show_document(DerpgWindow *self)
{
    DerpgDocument *document = derpg_window_get_document(self);
    show_title(self);
    derpg_designer_set_buffer(self->designer, document ? derpg_document_get_buffer(document) : NULL,
                              document ? derpg_document_get_codepage(document) : NULL);
}

/* The welcome page is made only if the window is about to show it. The work view is hidden
 * meanwhile, or GTK would work out its styles all the same. */
static void show_view(DerpgWindow *self)
{
    gboolean running = window_job_is_running(self);
    gboolean working = running || adw_tab_view_get_n_pages(self->tabs) > 0;
    gtk_widget_set_visible(gtk_stack_get_child_by_name(self->views, "work"), working);
    gtk_widget_set_visible(self->work_start, working);
    gtk_widget_set_visible(self->work_end, working);
    if (!working && !gtk_widget_get_realized(GTK_WIDGET(self)))
        return;
    if (!working && !gtk_stack_get_child_by_name(self->views, "welcome"))
        gtk_stack_add_named(self->views, derpg_welcome_new(self->settings), "welcome");
    gtk_stack_set_visible_child_name(self->views, working ? "work" : "welcome");
}

void window_panes_follow(DerpgWindow *self)
{
    static const char *const need_document[] = {"save",         "save-as",       "save-listing",
                                                "show-listing", "show-data-set", "project"};
    DerpgDocument *document = derpg_window_get_document(self);
    DerpgEditor *editor = derpg_window_get_editor(self);
    g_signal_group_set_target(self->document_signals, document);
    g_signal_group_set_target(self->buffer_signals,
                              document ? derpg_document_get_buffer(document) : NULL);
    g_signal_group_set_target(self->editor_signals, editor);
    gtk_widget_insert_action_group(GTK_WIDGET(self), "editor",
                                   editor ? derpg_editor_get_actions(editor) : NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(need_document); i++)
        window_enable(self, need_document[i], document != NULL);
    window_enable(self, "close-tab", adw_tab_view_get_n_pages(self->tabs) > 0);
    show_view(self);
    show_document(self);
    show_position(self);
    show_compilation(self);
    window_run_update(self);
}

void window_go_to(DerpgWindow *self, SourceSpan span)
{
    if (!self->source)
        return;
    adw_tab_view_set_selected_page(self->tabs,
                                   adw_tab_view_get_page(self->tabs, GTK_WIDGET(self->source)));
    derpg_editor_go_to(derpg_window_get_editor(self), span);
}

static void place_picked(DerpgWindow *self, const Place *place)
{
    window_go_to(self, place->span);
    if (self->source)
        window_show_page(self, self->source);
}

static void item_picked(DerpgWindow *self, const SourceSpan *span)
{
    window_go_to(self, *span);
}

static GSignalGroup *follow(DerpgWindow *self, GType type, const char *signal, GCallback handler)
{
    GSignalGroup *group = g_signal_group_new(type);
    g_signal_group_connect_swapped(group, signal, handler, self);
    return group;
}

void window_panes_setup(DerpgWindow *self)
{
    self->document_signals =
        follow(self, DERPG_TYPE_DOCUMENT, "state-changed", G_CALLBACK(show_document));
    self->buffer_signals =
        follow(self, DERPG_TYPE_BUFFER, "compiled", G_CALLBACK(queue_compilation));
    self->editor_signals =
        follow(self, DERPG_TYPE_EDITOR, "notify::position", G_CALLBACK(show_position));
    g_signal_connect_swapped(self->sidebar, "show", G_CALLBACK(queue_compilation), self);
    g_signal_connect_swapped(self->outline, "picked", G_CALLBACK(place_picked), self);
    g_signal_connect_swapped(self->problems, "picked", G_CALLBACK(place_picked), self);
    g_signal_connect_swapped(self->designer, "picked", G_CALLBACK(item_picked), self);
    g_signal_connect_after(self, "realize", G_CALLBACK(show_view), NULL);
    g_object_bind_property(self->settings, "phosphor", derpg_designer_get_crt(self->designer),
                           "phosphor", G_BINDING_SYNC_CREATE);
}
