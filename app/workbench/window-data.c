/* Export and import, for the data set table that is in front. */
#include "app/workbench/window-private.h"

#include "app/data/data.h"
#include "app/volumes.h"
#include "app/workbench/chooser.h"
#include "app/workbench/data-page.h"
#include "emulator/media/files.h"
#include "emulator/media/text.h"

/* A table's data set, with its layout. */
typedef struct {
    Project *project;
    Schema *schema;
    Drives *drives;
} Subject;

static void subject_clear(Subject *subject)
{
    g_clear_pointer(&subject->drives, drives_free);
    g_clear_pointer(&subject->schema, schema_free);
    g_clear_pointer(&subject->project, project_free);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Subject, subject_clear)

static gboolean subject_open(Subject *subject, DerpgDataPage *page, GError **error)
{
    subject->project = derpg_data_page_open_project(page, error);
    if (!subject->project)
        return FALSE;
    const Compilation *compilation =
        derpg_document_get_compilation(derpg_page_get_document(DERPG_PAGE(page)));
    if (compilation->error_count) {
        media_fail(error, MEDIA_ERROR_UNUSABLE,
                   "The program gives the columns, so its errors must be mended first.");
        return FALSE;
    }
    subject->schema = schema_new(compilation->program, derpg_data_page_get_file_name(page),
                                 project_codepage(subject->project), error);
    subject->drives = subject->schema ? project_drives(subject->project, error) : NULL;
    return subject->drives != NULL;
}

static DerpgDataPage *front_page(DerpgWindow *self)
{
    AdwTabPage *tab = adw_tab_view_get_selected_page(self->tabs);
    GtkWidget *page = tab ? adw_tab_page_get_child(tab) : NULL;
    return page && DERPG_IS_DATA_PAGE(page) ? DERPG_DATA_PAGE(page) : NULL;
}

static void log_notices(DerpgWindow *self, Drives *drives)
{
    for (char *notice; drives && (notice = drives_take_notice(drives)); g_free(notice))
        window_log(self, notice);
}

/* There may be a line for each of many rows, so they scroll, and can be copied. */
static void show_lines(DerpgWindow *self, const char *heading, const char *body, const char *lines)
{
    g_autofree char *valid = g_strchomp(g_utf8_make_valid(lines, -1));
    GtkWidget *label =
        g_object_new(GTK_TYPE_LABEL, "label", valid, "wrap", TRUE, "wrap-mode",
                     PANGO_WRAP_WORD_CHAR, "xalign", 0.0F, "yalign", 0.0F, "selectable", TRUE,
                     "can-focus", FALSE, "css-classes", (const char *[]){"report", NULL}, NULL);
    GtkWidget *scroller =
        g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", label, "hscrollbar-policy",
                     GTK_POLICY_NEVER, "width-request", 640, "height-request", 200, "css-classes",
                     (const char *[]){"card", NULL}, NULL);
    GtkWidget *dialog = adw_message_dialog_new(GTK_WINDOW(self), heading, body);
    adw_message_dialog_add_response(ADW_MESSAGE_DIALOG(dialog), "close", "_Close");
    g_object_set(dialog, "extra-child", scroller, "default-response", "close", NULL);
    window_log(self, valid);
    gtk_window_present(GTK_WINDOW(dialog));
}

/* Export */

gboolean window_write_output(const char *path, GBytes *bytes, const char *const *inputs,
                             GError **error)
{
    for (; *inputs; inputs++)
        if (path_is_same(path, *inputs))
            return media_fail(error, MEDIA_ERROR_IN_USE,
                              "%s is being read from, and would be overwritten.", path);
    return file_check_writable(path, error) && file_replace(path, bytes, error);
}

static gboolean write_export(const Subject *subject, DerpgDataPage *page, const char *path,
                             const char *text, GError **error)
{
    const File *file = subject->schema->file;
    const char *volume = drives_path(subject->drives, file->drive);
    const char *source = derpg_document_get_path(derpg_page_get_document(DERPG_PAGE(page)));
    g_autofree char *data_set = volume_file(volume, file->data_set);
    g_autoptr(GBytes) bytes = g_bytes_new_static(text, strlen(text));
    return window_write_output(
        path, bytes,
        (const char *[]){volume, data_set, source, project_home(subject->project), NULL}, error);
}

static void export_to(DerpgWindow *self, const char *path, ExportFormat format)
{
    DerpgDataPage *page = front_page(self);
    if (!page)
        return;
    g_auto(Subject) subject = {0};
    g_autoptr(GError) error = NULL;
    g_autoptr(GString) unreadable = g_string_new(NULL);
    g_autofree char *text =
        subject_open(&subject, page, &error)
            ? data_export(subject.schema, subject.drives, format, unreadable, &error)
            : NULL;
    g_autofree char *shown = path_for_display(path);
    g_autofree char *done = g_strconcat("Exported to ", shown, NULL);
    log_notices(self, subject.drives);
    if (!text || !write_export(&subject, page, path, text, &error))
        window_show_error(self, "Could Not Export", error);
    else if (unreadable->len)
        show_lines(self, "Some Records Could Not Be Read", "The others were exported.",
                   unreadable->str);
    else
        derpg_window_notify(self, done);
}

static void csv_chosen(gpointer window, const char *path)
{
    export_to(window, path, EXPORT_CSV);
}

static void json_chosen(gpointer window, const char *path)
{
    export_to(window, path, EXPORT_JSON);
}

static void choose_export(DerpgWindow *self, const char *title, const char *suffix, Chosen chosen)
{
    g_autofree char *folder = window_start_folder(self);
    g_autofree char *name = g_utf8_strdown(derpg_data_page_get_file_name(front_page(self)), -1);
    g_autofree char *path = g_strconcat(folder, G_DIR_SEPARATOR_S, name, suffix, NULL);
    chooser_show(GTK_WINDOW(self), title, GTK_FILE_CHOOSER_ACTION_SAVE, path, chosen, self);
}

static void export_csv(ACTION_PARAMETERS)
{
    choose_export(window, "Export as CSV", ".csv", csv_chosen);
}

static void export_json(ACTION_PARAMETERS)
{
    choose_export(window, "Export as JSON", ".json", json_chosen);
}

/* Import */

static void import_answered(DerpgWindow *self, const char *response)
{
    DerpgDataPage *page = front_page(self);
    if (!page || g_str_equal(response, "cancel"))
        return;
    const char *path = g_variant_get_bytestring(window_asked(self));
    g_autofree char *name = g_filename_display_basename(path);
    g_auto(Subject) subject = {0};
    g_autoptr(GError) error = NULL;
    g_autoptr(TextFile) csv = subject_open(&subject, page, &error)
                                  ? text_file_read(path, subject.schema->codepage, &error)
                                  : NULL;
    if (!csv) {
        window_show_error(self, "Could Not Import", error);
        return;
    }
    ImportRequest request = {name, text_file_text(csv), g_str_equal(response, "append")};
    g_autofree char *summary = data_import(subject.schema, subject.drives, &request, &error);
    log_notices(self, subject.drives);
    if (summary)
        derpg_window_notify(self, summary);
    else
        show_lines(self, "Could Not Import", "The data set is as it was.", error->message);
    derpg_page_queue_refresh(DERPG_PAGE(page));
}

static void import_chosen(gpointer window, const char *path)
{
    AdwMessageDialog *dialog = window_question(
        window, "Add the Rows, or Replace the Records?",
        "Records that are replaced are kept in a backup. If any value does not fit, nothing is "
        "written.",
        "_Cancel", "_Replace");
    adw_message_dialog_add_response(dialog, "append", "_Add");
    adw_message_dialog_set_response_appearance(dialog, "append", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(dialog, "append");
    window_ask(window, g_variant_new_bytestring(path));
    g_signal_connect_swapped(dialog, "response", G_CALLBACK(import_answered), window);
    gtk_window_present(GTK_WINDOW(dialog));
}

static void import_csv(ACTION_PARAMETERS)
{
    g_autofree char *folder = window_start_folder(window);
    chooser_show_any_file(window, "Import CSV", folder, import_chosen, window);
}

static const GActionEntry actions[] = {
    {.name = "export-csv", .activate = export_csv},
    {.name = "export-json", .activate = export_json},
    {.name = "import-csv", .activate = import_csv},
};

static void enable_actions(DerpgWindow *self)
{
    for (gsize i = 0; i < G_N_ELEMENTS(actions); i++)
        window_enable(self, actions[i].name, front_page(self) != NULL);
}

void window_data_setup(DerpgWindow *self)
{
    window_add_actions(self, actions, G_N_ELEMENTS(actions));
    g_signal_connect_swapped(self->tabs, "notify::selected-page", G_CALLBACK(enable_actions), self);
    enable_actions(self);
}
