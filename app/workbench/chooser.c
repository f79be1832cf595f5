#include "app/workbench/chooser.h"

#include "app/project.h"
#include "emulator/debug/dump/dump.h"

typedef struct {
    Chosen chosen;
    GWeakRef owner;
} Request;

static void answered(GtkNativeDialog *dialog, int response, Request *request)
{
    g_autoptr(GFile) file = gtk_file_chooser_get_file(GTK_FILE_CHOOSER(dialog));
    g_autoptr(GObject) owner = g_weak_ref_get(&request->owner);
    if (response == GTK_RESPONSE_ACCEPT && owner && file && g_file_peek_path(file))
        request->chosen(owner, g_file_peek_path(file));
    g_weak_ref_clear(&request->owner);
    g_free(request);
    g_object_unref(dialog);
}

static void add_filter(GtkFileChooser *chooser, const char *name, const char *patterns)
{
    g_auto(GStrv) each = g_strsplit(patterns, " ", -1);
    g_autoptr(GtkFileFilter) filter = gtk_file_filter_new();
    gtk_file_filter_set_name(filter, name);
    for (char **pattern = each; *pattern; pattern++)
        gtk_file_filter_add_pattern(filter, *pattern);
    gtk_file_chooser_add_filter(chooser, filter);
}

static GtkFileChooser *chooser_new(GtkWindow *parent, const char *title,
                                   GtkFileChooserAction action, const char *start)
{
    GtkFileChooser *chooser =
        GTK_FILE_CHOOSER(gtk_file_chooser_native_new(title, parent, action, NULL, NULL));
    if (start) {
        gboolean saving = action == GTK_FILE_CHOOSER_ACTION_SAVE;
        g_autofree char *parent_path = saving ? g_path_get_dirname(start) : g_strdup(start);
        g_autofree char *name = g_filename_display_basename(start);
        g_autoptr(GFile) folder = g_file_new_for_path(parent_path);
        if (g_file_test(parent_path, G_FILE_TEST_IS_DIR))
            gtk_file_chooser_set_current_folder(chooser, folder, NULL);
        if (saving)
            gtk_file_chooser_set_current_name(chooser, name);
    }
    return chooser;
}

static void ask(GtkFileChooser *chooser, Chosen chosen, gpointer owner)
{
    Request *request = g_new0(Request, 1);
    request->chosen = chosen;
    g_weak_ref_init(&request->owner, owner);
    g_signal_connect(chooser, "response", G_CALLBACK(answered), request);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(chooser), TRUE);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
}

void chooser_show(GtkWindow *parent, const char *title, GtkFileChooserAction action,
                  const char *start, Chosen chosen, gpointer owner)
{
    GtkFileChooser *chooser = chooser_new(parent, title, action, start);
    if (action == GTK_FILE_CHOOSER_ACTION_OPEN) {
        add_filter(chooser, "Programs and Diskette Images",
                   "*" SOURCE_SUFFIX " *.imd *.IMD *.img *.IMG *.ima *.raw *.dsk");
        add_filter(chooser, "Dumps", "*" DUMP_SUFFIX);
        add_filter(chooser, "All Files", "*");
    }
    ask(chooser, chosen, owner);
}

void chooser_show_any_file(GtkWindow *parent, const char *title, const char *start, Chosen chosen,
                           gpointer owner)
{
    ask(chooser_new(parent, title, GTK_FILE_CHOOSER_ACTION_OPEN, start), chosen, owner);
}

char *path_for_display(const char *path)
{
    const char *home = g_get_home_dir();
    gsize length = strlen(home);
    gboolean at_home = length > 1 && g_str_has_prefix(path, home) &&
                       (path[length] == G_DIR_SEPARATOR || path[length] == '\0');
    g_autofree char *shown = g_filename_display_name(at_home ? path + length : path);
    return g_strconcat(at_home ? "~" : "", shown, NULL);
}
