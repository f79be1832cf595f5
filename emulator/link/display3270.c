/* A COMM3270 file's circuit: s3270 as a subprocess, given one action at a time.
 *
 * Text goes to it only as character numbers, Key(U+0041), and the screen comes back in hexadecimal,
 * so nothing that is keyed can be taken for an action. Both ends of the pipe use code page 037,
 * whatever the job's is, and so each byte reaches the host as it was. HexString() would be more
 * direct, but in s3270 4.1 it keys nothing. */
#include "emulator/arch/codepage.h"
#include "emulator/link/circuit.h"

#include <string.h>

#define ATTRIBUTE_PROTECTED 0x20
#define KEYS_IN_AN_ACTION 40

typedef struct {
    guint8 bytes[SCREEN_3270_SIZE]; /* a blank for each null and attribute */
    gboolean is_protected[SCREEN_3270_SIZE];
} Screen3270;

typedef struct Display Display;
typedef void (*Sequel)(Display *display);

struct Display {
    Line *line;
    CodePage codepage;
    GSubprocess *s3270;
    GDataInputStream *output;
    GCancellable *cancellable;
    GQueue actions;
    Sequel sequel; /* once they are all done */
    GString *data; /* what the last action said */
    gboolean is_connected;
    guint cursor;
    GBytes *to_key; /* the LOGON text, or Keyings */
};

/* Actions */

static void next_action(Display *display);
static void read_line(Display *display);

/* The status line's 4th word is the connection, and its 9th and 10th are the cursor's place. */
static void take_status(Display *display, const char *text)
{
    g_auto(GStrv) words = g_strsplit(text, " ", -1);
    if (g_strv_length(words) < 10)
        return;
    display->is_connected = words[3][0] == 'C';
    display->cursor = g_ascii_strtoull(words[8], NULL, 10) * SCREEN_3270_COLUMNS +
                      g_ascii_strtoull(words[9], NULL, 10);
}

static void take_outcome(Display *display, gboolean ok, gboolean was_connecting)
{
    g_autofree char *said = g_utf8_make_valid(display->data->str, -1);
    if (ok && display->is_connected)
        next_action(display);
    else if (was_connecting && !ok)
        line_fail(display->line, "the connection was refused, or it cannot be reached");
    else if (!display->is_connected)
        line_fail(display->line, "the connection was dropped");
    else
        line_fail(display->line, "s3270 says: %s", g_strstrip(said));
}

static void on_line(GObject *stream, GAsyncResult *result, gpointer data)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text =
        g_data_input_stream_read_line_finish(G_DATA_INPUT_STREAM(stream), result, NULL, &error);
    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        return;
    Display *display = data;
    if (!text) {
        line_fail(display->line, "s3270 has ended");
    } else if (strcmp(text, "ok") == 0 || strcmp(text, "error") == 0) {
        g_autofree char *action = g_queue_pop_head(&display->actions);
        take_outcome(display, text[0] == 'o', g_str_has_prefix(action, "Connect"));
    } else {
        if (g_str_has_prefix(text, "data:"))
            g_string_append(display->data, text + strlen("data:"));
        else
            take_status(display, text);
        read_line(display);
    }
}

static void read_line(Display *display)
{
    g_data_input_stream_read_line_async(display->output, G_PRIORITY_DEFAULT, display->cancellable,
                                        on_line, display);
}

/* The pipe is empty and an action is shorter than it, so the write cannot block. */
static void next_action(Display *display)
{
    const char *action = g_queue_peek_head(&display->actions);
    if (!action) {
        display->sequel(display);
        return;
    }
    g_string_truncate(display->data, 0);
    if (g_output_stream_printf(g_subprocess_get_stdin_pipe(display->s3270), NULL, NULL, NULL,
                               "%s\n", action))
        read_line(display);
    else
        line_fail(display->line, "s3270 has ended");
}

G_GNUC_PRINTF(2, 3) static void add_action(Display *display, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_queue_push_tail(&display->actions, g_strdup_vprintf(format, arguments));
    va_end(arguments);
}

static void act(Display *display, Sequel sequel)
{
    display->sequel = sequel;
    next_action(display);
}

/* The screen */

static void look(Display *display, Sequel sequel)
{
    add_action(display, "Wait(Unlock)");
    add_action(display, "ReadBuffer(Ebcdic)");
    act(display, sequel);
}

static guint8 hex_byte(const char *digits)
{
    return (guint8)g_ascii_strtoull(digits, NULL, 16);
}

/* A position is "c1", "GE(c1)", or a field's attribute "SF(c0=e0,…)". "SA(…)" takes no position.
 * The last field wraps round to the first attribute. */
static gboolean read_screen(Display *display, Screen3270 *screen)
{
    g_auto(GStrv) words = g_strsplit(display->data->str, " ", -1);
    guint at = 0;
    guint first_attribute = SCREEN_3270_SIZE;
    gboolean is_protected = FALSE;
    for (char **word = words; *word && at < SCREEN_3270_SIZE; word++) {
        if (!**word || g_str_has_prefix(*word, "SA("))
            continue;
        gboolean is_attribute = g_str_has_prefix(*word, "SF(c0=");
        if (is_attribute) {
            is_protected = (hex_byte(*word + strlen("SF(c0=")) & ATTRIBUTE_PROTECTED) != 0;
            first_attribute = MIN(first_attribute, at);
        }
        guint8 byte = hex_byte(g_str_has_prefix(*word, "GE(") ? *word + strlen("GE(") : *word);
        screen->bytes[at] = is_attribute ? EBCDIC_BLANK : MAX(byte, EBCDIC_BLANK);
        screen->is_protected[at++] = is_protected || is_attribute;
    }
    for (guint i = 0; i < first_attribute; i++)
        screen->is_protected[i] = is_protected;
    if (at < SCREEN_3270_SIZE)
        line_fail(display->line, "s3270 gave no 24 by 80 screen");
    return at == SCREEN_3270_SIZE;
}

static void give_screen(Display *display)
{
    Screen3270 screen;
    if (!read_screen(display, &screen))
        return;
    g_autoptr(GBytes) bytes = g_bytes_new(screen.bytes, sizeof screen.bytes);
    line_succeed(display->line, bytes);
}

/* Keying */

static void done(Display *display)
{
    line_succeed(display->line, NULL);
}

/* A protected position may be given a blank, or what it shows, so that one record can serve for
 * both READ and WRITE. */
static gboolean check_keyings(Display *display, const Screen3270 *screen, const Keying *keyings)
{
    for (guint at = 0; at < SCREEN_3270_SIZE; at++) {
        guint8 byte = keyings[at].byte;
        if (!keyings[at].is_keyed || byte == EBCDIC_BLANK || byte == screen->bytes[at])
            continue;
        guint row = at / SCREEN_3270_COLUMNS + 1;
        guint column = at % SCREEN_3270_COLUMNS + 1;
        if (screen->is_protected[at])
            line_fail(display->line, "row %u, column %u of its screen is protected", row, column);
        else if (ebcdic_is_control(byte))
            line_fail(display->line, "X'%02X' cannot be keyed, at row %u, column %u", byte, row,
                      column);
        else
            continue;
        return FALSE;
    }
    return TRUE;
}

/* Blanks at the end are keyed only where they rub something out. */
static void key_stretch(Display *display, const Screen3270 *screen, const Keying *keyings,
                        guint start, guint end)
{
    while (end > start && keyings[end - 1].byte == EBCDIC_BLANK &&
           screen->bytes[end - 1] == EBCDIC_BLANK)
        end--;
    if (end == start)
        return;
    add_action(display, "MoveCursor(%u,%u)", start / SCREEN_3270_COLUMNS,
               start % SCREEN_3270_COLUMNS);
    for (guint at = start; at < end; at += KEYS_IN_AN_ACTION) {
        g_autoptr(GString) keys = g_string_new(NULL);
        for (guint i = at; i < MIN(end, at + KEYS_IN_AN_ACTION); i++)
            g_string_append_printf(keys, "%sU+%04X", i > at ? "," : "",
                                   display->codepage.characters[keyings[i].byte]);
        add_action(display, "Key(%s)", keys->str);
    }
}

static void key_and_enter(Display *display, const Keying *keyings)
{
    Screen3270 screen;
    if (!read_screen(display, &screen) || !check_keyings(display, &screen, keyings))
        return;
    for (guint start = 0, at = 0; at <= SCREEN_3270_SIZE; at++) {
        if (at == SCREEN_3270_SIZE || !keyings[at].is_keyed || screen.is_protected[at]) {
            key_stretch(display, &screen, keyings, start, at);
            start = at + 1;
        }
    }
    add_action(display, "Enter()");
    act(display, done);
}

static void key_record(Display *display)
{
    key_and_enter(display, g_bytes_get_data(display->to_key, NULL));
}

static void key_logon(Display *display)
{
    Keying keyings[SCREEN_3270_SIZE] = {0};
    gsize length = 0;
    const guint8 *text = g_bytes_get_data(display->to_key, &length);
    for (gsize i = 0; i < length; i++)
        keyings[(display->cursor + i) % SCREEN_3270_SIZE] = (Keying){TRUE, text[i]};
    key_and_enter(display, keyings);
}

/* The circuit */

static GSubprocess *start_s3270(Line *line)
{
    g_autoptr(GError) error = NULL;
    GSubprocess *s3270 =
        g_subprocess_new(G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_PIPE |
                             G_SUBPROCESS_FLAGS_STDERR_SILENCE,
                         &error, "s3270", "-model", "3278-2", "-codepage", "cp037", NULL);
    if (g_error_matches(error, G_SPAWN_ERROR, G_SPAWN_ERROR_NOENT))
        line_fail(line, "a COMM3270 file needs the program s3270; install the package s3270");
    else if (!s3270)
        line_fail(line, "s3270 cannot be started (%s)", error->message);
    return s3270;
}

static gpointer display_open(Line *line, GNetworkAddress *host, GBytes *logon)
{
    CodePage codepage;
    g_autoptr(GError) error = NULL;
    if (!codepage_init(&codepage, CODEPAGE_DEFAULT, &error))
        line_fail(line, "%s", error->message);
    GSubprocess *s3270 = error ? NULL : start_s3270(line);
    if (!s3270)
        return NULL;
    Display *display = g_new(Display, 1);
    *display = (Display){.line = line,
                         .codepage = codepage,
                         .s3270 = s3270,
                         .output = g_data_input_stream_new(g_subprocess_get_stdout_pipe(s3270)),
                         .cancellable = g_cancellable_new(),
                         .data = g_string_new(NULL),
                         .to_key = g_bytes_ref(logon)};
    /* The brackets keep a short name from being read as one of s3270's prefixes. */
    add_action(display, "Connect(\"[%s]:%u\")", g_network_address_get_hostname(host),
               g_network_address_get_port(host));
    add_action(display, "Wait(3270Mode)");
    look(display, g_bytes_get_size(logon) > 0 ? key_logon : done);
    return display;
}

static void display_serve(gpointer circuit, const LineRequest *request)
{
    Display *display = circuit;
    if (request->verb == LINE_SEND) {
        g_assert(g_bytes_get_size(request->bytes) == SCREEN_3270_SIZE * sizeof(Keying));
        g_bytes_unref(display->to_key);
        display->to_key = g_bytes_ref(request->bytes);
        look(display, key_record);
    } else if (request->verb == LINE_RECEIVE) {
        look(display, give_screen);
    } else {
        done(display);
    }
}

static void display_free(gpointer circuit)
{
    Display *display = circuit;
    g_cancellable_cancel(display->cancellable);
    g_subprocess_force_exit(display->s3270);
    g_object_unref(display->cancellable);
    g_object_unref(display->output);
    g_object_unref(display->s3270);
    g_queue_clear_full(&display->actions, g_free);
    g_string_free(display->data, TRUE);
    g_bytes_unref(display->to_key);
    g_free(display);
}

const CircuitKind display3270_circuit = {display_open, display_serve, display_free};
