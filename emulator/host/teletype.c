#include "emulator/host/teletype.h"

#include "emulator/link/segment.h"

#include <gio/gio.h>
#include <string.h>

#define CODE_COUNT 32
#define SIGNAL_LENGTH 4 /* so many returns or bells make one */

enum {
    LINE_FEED = 0x02,
    RETURN = 0x08,
    FIGURES = 0x1B,
    LETTERS = 0x1F,
};

/* By code. An underscore is a code that prints nothing, or that each country assigns for itself. */
static const char letters[CODE_COUNT + 1] = "_E_A SIU_DRJNFCKTZLWHYPQOBG_MXV_";
static const char figures[CODE_COUNT + 1] = "_3_- '87__4\a,_:(5+)2_6019?__./=_";

void teletype_clear(Teletype *teletype)
{
    if (teletype->segment)
        g_string_free(g_steal_pointer(&teletype->segment), TRUE);
    g_clear_pointer(&teletype->message, g_byte_array_unref);
}

static GBytes *end_segment(Teletype *teletype, const CodePage *codepage)
{
    GString *text = teletype->segment;
    if (!text)
        return NULL;
    gboolean ends_message = g_str_has_suffix(text->str, "+");
    g_string_truncate(text, g_str_has_suffix(text->str, "??") ? 0 : text->len - ends_message);
    if (text->len > 0) {
        g_autofree guint8 *bytes = g_malloc(text->len);
        codepage_fill(codepage, bytes, text->len, text->str);
        segment_append(teletype->message, bytes, text->len);
        g_string_truncate(text, 0);
    }
    GBytes *message = NULL;
    gboolean is_empty = teletype->message->len == 0;
    if (ends_message && !is_empty) {
        message_end(teletype->message);
        message = g_byte_array_free_to_bytes(g_steal_pointer(&teletype->message));
    }
    if (ends_message || is_empty)
        teletype_clear(teletype);
    return message;
}

static void take_character(Teletype *teletype, char character, GError **error)
{
    if (!teletype->segment) {
        teletype->segment = g_string_new(NULL);
        teletype->message = g_byte_array_new();
    }
    GString *text = teletype->segment;
    if (character == '\'')
        g_string_truncate(text, MAX(text->len, 1) - 1);
    else
        g_string_append_c(text, character);
    if (text->len > SEGMENT_MAX_TEXT ||
        teletype->message->len + text->len > MESSAGE_MAX_BYTES - 2 * SEGMENT_HEADER)
        g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_MESSAGE_TOO_LARGE,
                            "a segment or a message is too long");
}

GBytes *teletype_take(Teletype *teletype, const CodePage *codepage, guint8 code,
                      gboolean *is_abandoned, GError **error)
{
    if (code >= CODE_COUNT) {
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA, "X'%02X' is not a five-bit code",
                    code);
        return NULL;
    }
    if (code == FIGURES || code == LETTERS)
        teletype->in_figures = code == FIGURES;
    char character = (teletype->in_figures ? figures : letters)[code];
    if (character == '_' && code != RETURN)
        return NULL;
    teletype->returns = code == RETURN ? teletype->returns + 1 : 0;
    teletype->bells = character == '\a' ? teletype->bells + 1 : 0;
    if (teletype->returns == SIGNAL_LENGTH)
        return end_segment(teletype, codepage);
    if (teletype->bells == SIGNAL_LENGTH) {
        *is_abandoned = teletype->segment && (teletype->segment->len || teletype->message->len);
        teletype_clear(teletype);
    } else if (code != RETURN && character != '\a') {
        take_character(teletype, character, error);
    }
    return NULL;
}

static void print_code(GByteArray *codes, guint8 code)
{
    g_byte_array_append(codes, &code, 1);
}

/* A character that the code lacks is printed as a point. */
static void print_character(GByteArray *codes, gunichar character, guint8 *shift)
{
    char plain = character < 0x80 && character != '_' ? g_ascii_toupper((char)character) : '.';
    const char *letter = strchr(letters, plain);
    const char *figure = strchr(figures, plain) ? strchr(figures, plain) : strchr(figures, '.');
    guint8 needed = letter ? LETTERS : FIGURES;
    if (plain != ' ' && *shift != needed)
        print_code(codes, *shift = needed);
    print_code(codes, letter ? letter - letters : figure - figures);
}

static void print_segment_end(GByteArray *codes, guint8 *shift)
{
    const guint8 end[] = { *shift = LETTERS, RETURN, RETURN, RETURN, RETURN, LINE_FEED};
    g_byte_array_append(codes, end, sizeof end);
}

void teletype_print(GByteArray *codes, const CodePage *codepage, GBytes *message)
{
    guint8 shift = 0;
    Segment segment;
    gsize offset = 0;
    for (guint count = 0; message_next(message, &offset, &segment); count++) {
        if (count > 0)
            print_segment_end(codes, &shift);
        gsize length = ebcdic_trimmed_length(segment.text, segment.length);
        for (gsize i = 0; i < length; i++)
            print_character(codes, codepage->characters[segment.text[i]], &shift);
    }
    print_character(codes, '+', &shift);
    print_segment_end(codes, &shift);
}
