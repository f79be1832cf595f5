/* Reads key scripts a step at a time, and writes key presses back as one. */
#include "emulator/machine/key_script.h"

#include <gio/gio.h>
#include <string.h>

#define BYTE_ORDER_MARK 0xFEFF
#define CONTROL_Z 0x1A
#define LONGEST_TAG 16384 /* bytes; a pipe must not be buffered without end */
#define STRIPE "Stripe"

struct KeyScript {
    char *name;
    GString *text; /* what has been fed; all before `at` has been read */
    gsize at;
    guint line, column;
    gboolean closed, in_comment, after_return;
    GString *stripe;
};

KeyScript *key_script_new(const char *name)
{
    KeyScript *script = g_new(KeyScript, 1);
    *script = (KeyScript){.name = g_strdup(name),
                          .text = g_string_new(NULL),
                          .line = 1,
                          .column = 1,
                          .stripe = g_string_new(NULL)};
    return script;
}

void key_script_free(KeyScript *script)
{
    g_free(script->name);
    g_string_free(script->text, TRUE);
    g_string_free(script->stripe, TRUE);
    g_free(script);
}

const char *key_script_name(const KeyScript *script)
{
    return script->name;
}

void key_script_feed(KeyScript *script, const char *bytes, gsize length)
{
    g_string_erase(script->text, 0, script->at);
    script->at = 0;
    g_string_append_len(script->text, bytes, length);
}

void key_script_close(KeyScript *script)
{
    script->closed = TRUE;
}

/* Reading */

G_GNUC_PRINTF(3, 4)
static gboolean fail(const KeyScript *script, GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA, "%s:%u:%u: %s", script->name,
                script->line, script->column, cause);
    return FALSE;
}

static gboolean fail_encoding(const KeyScript *script, GError **error)
{
    return fail(script, error, "this is not UTF-8 text; other encodings are read only from a file");
}

static const char *unread(const KeyScript *script)
{
    return script->text->str + script->at;
}

static void take(KeyScript *script, gsize length)
{
    script->column += g_utf8_strlen(unread(script), length);
    script->at += length;
}

/* The length of the <U+0023> that `text` starts with, or 0 if it starts with anything else. */
static gsize read_code_point(const char *text, gunichar *character)
{
    if (g_ascii_strncasecmp(text, "<U+", 3) != 0)
        return 0;
    gsize digits = strspn(text + 3, "0123456789ABCDEFabcdef");
    if (digits < 4 || digits > 6 || text[3 + digits] != '>')
        return 0;
    *character = g_ascii_strtoull(text + 3, NULL, 16);
    return *character != 0 && g_unichar_validate(*character) ? digits + 4 : 0;
}

/* Copies what follows a < into `inside`, and gives the place where that ends. */
static const char *read_inside(const char *text, GString *inside)
{
    while (*text != '\0' && strchr(">\r\n", *text) == NULL) {
        gunichar character;
        gsize length = read_code_point(text, &character);
        if (length > 0)
            g_string_append_unichar(inside, character);
        else
            g_string_append_c(inside, *text);
        text += MAX(length, 1);
    }
    return text;
}

static gboolean name_step(KeyScript *script, const char *name, ScriptStep *step, GError **error)
{
    step->kind = STEP_PRESS;
    if (g_ascii_strcasecmp(name, "Screen") == 0) {
        step->kind = STEP_SCREEN;
    } else if (g_ascii_strncasecmp(name, STRIPE " ", strlen(STRIPE " ")) == 0) {
        g_string_assign(script->stripe, name + strlen(STRIPE " "));
        step->press = (KeyPress){.key = KEY_STRIPE, .stripe = script->stripe->str};
    } else if (g_ascii_strcasecmp(name, STRIPE) == 0) {
        return fail(script, error, "<%s> needs the card's data, as in <Stripe 12345>", name);
    } else if (!key_from_name(name, &step->press.key)) {
        return fail(script, error,
                    "there is no key <%s>; `derpg run --help` lists the keys, and << keys a <",
                    name);
    }
    return TRUE;
}

/* Reads what starts with a <. The step stays hungry if its end has not come yet. */
static gboolean read_tag(KeyScript *script, ScriptStep *step, GError **error)
{
    const char *start = unread(script);
    step->press.character = '<';
    gsize length = start[1] == '<' ? 2 : read_code_point(start, &step->press.character);
    if (length > 0) {
        step->kind = STEP_PRESS;
        take(script, length);
        return TRUE;
    }
    step->press.character = 0;
    g_autoptr(GString) inside = g_string_new(NULL);
    const char *end = read_inside(start + 1, inside);
    if (end == script->text->str + script->text->len && !script->closed &&
        end - start < LONGEST_TAG)
        return TRUE;
    if (*end != '>')
        return fail(script, error, "this < has no > on its line; write << to key a <");
    if (!g_utf8_validate(inside->str, -1, NULL))
        return fail_encoding(script, error);
    if (!name_step(script, inside->str, step, error))
        return FALSE;
    take(script, end + 1 - start);
    return TRUE;
}

/* Passes line ends, comments, and the marks that editors put at the ends of a file. */
static gboolean pass_layout(KeyScript *script, gunichar character)
{
    gboolean ends_line = character == '\r' || character == '\n';
    if (ends_line) {
        script->line += !(character == '\n' && script->after_return);
        script->column = 1;
    }
    script->after_return = character == '\r';
    script->in_comment =
        !ends_line && (script->in_comment || (character == '#' && script->column == 1));
    if (!ends_line && !script->in_comment && character != BYTE_ORDER_MARK && character != CONTROL_Z)
        return FALSE;
    script->at += g_unichar_to_utf8(character, NULL);
    return TRUE;
}

gboolean key_script_next(KeyScript *script, ScriptStep *step, GError **error)
{
    for (;;) {
        *step = (ScriptStep){.kind = STEP_HUNGRY, .line = script->line};
        gsize left = script->text->len - script->at;
        if (left == 0 && script->closed)
            step->kind = STEP_END;
        if (left == 0 || (left < (gsize)g_utf8_skip[(guchar)*unread(script)] && !script->closed))
            return TRUE;
        gunichar character = g_utf8_get_char_validated(unread(script), left);
        if (character == 0 || !g_unichar_validate(character))
            return fail_encoding(script, error);
        if (pass_layout(script, character))
            continue;
        if (character == '<')
            return read_tag(script, step, error);
        step->kind = STEP_PRESS;
        step->press.character = character;
        take(script, g_unichar_to_utf8(character, NULL));
        return TRUE;
    }
}

static KeyScript *closed_script(const char *name, const char *text)
{
    KeyScript *script = key_script_new(name);
    key_script_feed(script, text, strlen(text));
    key_script_close(script);
    return script;
}

KeyScript *key_script_from_text(const char *name, const char *text, GError **error)
{
    g_autoptr(KeyScript) trial = closed_script(name, text);
    ScriptStep step;
    do {
        if (!key_script_next(trial, &step, error))
            return NULL;
    } while (step.kind != STEP_END);
    return closed_script(name, text);
}

/* Writing */

static void append_character(GString *text, gunichar character, gboolean has_other_meaning)
{
    if (has_other_meaning || !g_unichar_isprint(character))
        g_string_append_printf(text, "<U+%04X>", character);
    else
        g_string_append_unichar(text, character);
}

static void append_stripe(GString *text, const char *data)
{
    g_string_append(text, "<" STRIPE " ");
    for (const char *c = data; *c != '\0'; c = g_utf8_next_char(c))
        append_character(text, g_utf8_get_char(c), *c == '<' || *c == '>');
    g_string_append_c(text, '>');
}

void key_script_append(GString *text, const KeyPress *press)
{
    gboolean starts_line = text->len == 0 || text->str[text->len - 1] == '\n';
    if (press->key == KEY_STRIPE)
        append_stripe(text, press->stripe);
    else if (press->key != KEY_DATA)
        g_string_append_printf(text, "<%s>%s", key_info(press->key)->name,
                               press->key == KEY_ENTER ? "\n" : "");
    else if (press->character == '<')
        g_string_append(text, "<<");
    else
        append_character(text, press->character, starts_line && press->character == '#');
}
