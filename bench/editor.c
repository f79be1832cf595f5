/* Types into a 2,000-line program in the real workbench, and times each key from its arrival at
 * the window to the end of the frame that shows its diagnostics. */
#include "app/workbench/window.h"
#include "bench/figures.h"
#include "bench/large.h"
#include "tests/workbench/harness.h"

#define ROUNDS 40
#define BUDGET_MILLISECONDS 16

static char *write_program(void)
{
    g_autofree char *text = large_program();
    g_autofree char *folder = harness_folder();
    char *path = g_build_filename(folder, "large.derpg", NULL);
    g_file_set_contents(path, text, -1, NULL);
    return path;
}

typedef struct {
    GSubprocess *typist;
    double pressed;
    gboolean compiled;
    GArray *to_compile, *to_frame; /* double */
} Watch;

static gboolean on_key_pressed(Watch *watch)
{
    watch->pressed = bench_milliseconds();
    watch->compiled = FALSE;
    return GDK_EVENT_PROPAGATE;
}

static void note(const Watch *watch, GArray *samples)
{
    double taken = bench_milliseconds() - watch->pressed;
    g_array_append_val(samples, taken);
}

static void on_compiled(Watch *watch)
{
    note(watch, watch->to_compile);
    watch->compiled = TRUE;
}

static void on_painted(Watch *watch)
{
    if (watch->compiled)
        note(watch, watch->to_frame);
    watch->compiled = FALSE;
}

static void watch_window(Watch *watch, GtkWidget *window, DerpgBuffer *buffer)
{
    GtkEventController *keys = gtk_event_controller_key_new();
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key_pressed), watch);
    gtk_widget_add_controller(window, keys);
    g_signal_connect_swapped(buffer, "compiled", G_CALLBACK(on_compiled), watch);
    g_signal_connect_data(gtk_widget_get_frame_clock(window), "after-paint", G_CALLBACK(on_painted),
                          watch, NULL, G_CONNECT_SWAPPED | G_CONNECT_AFTER);
}

/* One shell sends all the keys. Forking here for each would make every page that the key touches
 * fault, and that would be most of what is measured. */
static GSubprocess *start_typist(void)
{
    return g_subprocess_new(G_SUBPROCESS_FLAGS_STDIN_PIPE, NULL, "sh", NULL);
}

static void press(Watch *watch, DerpgEditor *editor, const char *key, gboolean makes_error)
{
    guint done = watch->to_frame->len;
    g_output_stream_printf(g_subprocess_get_stdin_pipe(watch->typist), NULL, NULL, NULL,
                           "xdotool key %s\n", key);
    WAIT_UNTIL(watch->to_frame->len > done);
    harness_settle(GTK_WIDGET(editor));
    const Compilation *compilation = derpg_buffer_get_compilation(derpg_editor_get_buffer(editor));
    if ((compilation->error_count > 0) != makes_error)
        g_error("the program has %u errors after %s:\n%s", compilation->error_count, key,
                compilation->error_count > 0
                    ? g_array_index(compilation->diagnostics, Diagnostic, 0).message
                    : "");
}

int main(void)
{
    harness_start();
    g_autofree char *path = write_program();
    g_autoptr(DerpgApplication) application = derpg_application_new();
    g_application_register(G_APPLICATION(application), NULL, NULL);
    DerpgWindow *window = derpg_window_new(application);
    gtk_window_set_default_size(GTK_WINDOW(window), 1920, 1080);
    derpg_window_open(window, path);
    harness_present(GTK_WINDOW(window));
    DerpgEditor *editor = derpg_window_get_editor(window);
    DerpgBuffer *buffer = derpg_editor_get_buffer(editor);
    guint last_addition = lines_count(derpg_buffer_get_lines(buffer)) - 2;
    derpg_editor_go_to(editor, (SourceSpan){last_addition, 22, 0});
    WAIT_UNTIL(!g_main_context_pending(NULL));

    /* One key misspells a name and the next mends it, so half of them go through all six phases. */
    Watch watch = {.typist = start_typist(),
                   .to_compile = g_array_new(FALSE, FALSE, sizeof(double)),
                   .to_frame = g_array_new(FALSE, FALSE, sizeof(double))};
    watch_window(&watch, GTK_WIDGET(window), buffer);
    for (guint round = 0; round < ROUNDS; round++) {
        press(&watch, editor, "x", TRUE);
        press(&watch, editor, "BackSpace", FALSE);
    }
    derpg_window_abandon(window);

    gboolean within =
        bench_report("editor, 2,000 lines: key to diagnostics, 95th percentile",
                     bench_quantile(watch.to_compile, 0.95), "ms", BUDGET_MILLISECONDS);
    bench_report("editor, 2,000 lines: key to painted frame, median",
                 bench_quantile(watch.to_frame, 0.5), "ms", NO_BUDGET);
    within &= bench_report("editor, 2,000 lines: key to painted frame, 95th percentile",
                           bench_quantile(watch.to_frame, 0.95), "ms", BUDGET_MILLISECONDS);
    return within ? EXIT_SUCCESS : EXIT_FAILURE;
}
