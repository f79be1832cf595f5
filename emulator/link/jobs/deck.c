/* Punches cards. It reads only as much JCL as it must: the job's name, and what would end the
 * in-stream data that a data set is put into. */
#include "emulator/link/jobs/deck.h"

#include "emulator/link/jobs/device.h"

#include <string.h>

#define INCLUDE_WORD "/*INCLUDE"
#define LONGEST_RECORD 32760
#define TAB_WIDTH 8

struct Deck {
    CodePage codepage;
    gboolean is_ebcdic;
    GString *bytes;
    guint card_count;
    char *job_name;
    gboolean is_jcl;
    gboolean takes_slashes; /* the last DD statement was DD DATA */
    char *delimiter;        /* its DLM, or NULL */
};

Deck *deck_new(const CodePage *codepage, gboolean is_ebcdic)
{
    Deck *deck = g_new(Deck, 1);
    *deck = (Deck){*codepage, is_ebcdic, .bytes = g_string_new(NULL)};
    return deck;
}

void deck_free(Deck *deck)
{
    g_string_free(deck->bytes, TRUE);
    g_free(deck->job_name);
    g_free(deck->delimiter);
    g_free(deck);
}

guint deck_card_count(const Deck *deck)
{
    return deck->card_count;
}

const char *deck_job_name(const Deck *deck)
{
    return deck->job_name != NULL ? deck->job_name : "";
}

const GString *deck_bytes(const Deck *deck)
{
    return deck->bytes;
}

/* Punching */

static gboolean refuse(const Deck *deck, gunichar character, guint position, GError **error)
{
    char shown[8] = "";
    g_unichar_to_utf8(g_unichar_isgraph(character) ? character : '?', shown);
    if (codepage_byte(&deck->codepage, character) < 0)
        return job_fail(error, "'%s' (U+%04X) at position %u is not in code page %03u", shown,
                        character, position, deck->codepage.number);
    return job_fail(error,
                    "'%s' (U+%04X) at position %u is not ASCII; send the deck in EBCDIC, to a "
                    "reader that is set up for it",
                    shown, character, position);
}

/* The byte that goes down the line, or -1. */
static int code_of(const Deck *deck, gunichar character)
{
    if (deck->is_ebcdic)
        return codepage_byte(&deck->codepage, character);
    return character >= ' ' && character <= '~' ? (int)character : -1;
}

/* Pads the last card, and makes one of no text at all. */
static gboolean punch(Deck *deck, const char *text, GError **error)
{
    guint position = 0;
    do {
        if (++deck->card_count > DECK_MOST_CARDS)
            return job_fail(error, "the deck is over the limit of %u cards", DECK_MOST_CARDS);
        for (guint column = 0; column < DECK_COLUMNS; column++) {
            gunichar character = *text != '\0' ? g_utf8_get_char(text) : ' ';
            int code = code_of(deck, character);
            position++;
            if (code < 0)
                return refuse(deck, character, position, error);
            g_string_append_c(deck->bytes, code);
            text = *text != '\0' ? g_utf8_next_char(text) : text;
        }
        if (!deck->is_ebcdic)
            g_string_append_c(deck->bytes, '\n');
    } while (*text != '\0');
    return TRUE;
}

/* Records */

static gboolean check_stays_data(const Deck *deck, const guint8 *card, guint position,
                                 GError **error)
{
    g_autofree char *start = codepage_text(&deck->codepage, card, 2);
    gboolean ends_data = g_str_equal(start, deck->delimiter != NULL ? deck->delimiter : "/*") ||
                         (g_str_equal(start, "//") && !deck->takes_slashes);
    return !ends_data || job_fail(error,
                                  "the host would take '%s' at position %u for job control; put "
                                  "the data set after DD DATA,DLM= and two other characters",
                                  start, position);
}

gboolean deck_add_record(Deck *deck, const guint8 *record, guint length, GError **error)
{
    for (guint at = 0; deck->is_jcl && at + 1 < length; at += DECK_COLUMNS) {
        if (!check_stays_data(deck, record + at, at + 1, error))
            return FALSE;
    }
    g_autofree char *text = codepage_text(&deck->codepage, record, length);
    return punch(deck, text, error);
}

/* Lines */

/* The pattern's first group, as new text, or NULL. */
static char *find(const char *pattern, const char *line)
{
    g_autoptr(GRegex) regex = g_regex_new(pattern, 0, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    return g_regex_match(regex, line, 0, &match) ? g_match_info_fetch(match, 1) : NULL;
}

static void note_statement(Deck *deck, const char *line)
{
    if (!g_str_has_prefix(line, "//") || line[2] == '*')
        return;
    deck->is_jcl = TRUE;
    if (deck->job_name == NULL)
        deck->job_name = find("^//(\\S{1,8}) +JOB( |$)", line);
    g_autofree char *operand = find("^//\\S* +DD +([^ ,]*)", line);
    if (operand != NULL) {
        deck->takes_slashes = g_str_equal(operand, "DATA");
        g_clear_pointer(&deck->delimiter, g_free);
    }
    if (deck->delimiter == NULL)
        deck->delimiter = find("^//\\S* +(?:DD +)?(?:\\S*,)?DLM='?(..)", line);
}

static gboolean read_include_word(DeckInclude *include, const char *word)
{
    guint64 length;
    if (include->name == NULL)
        include->name = word;
    else if (g_regex_match_simple("^D[1-4]$", word, G_REGEX_CASELESS, 0))
        include->drive = word[1] - '0';
    else if (g_ascii_string_to_unsigned(word, 10, 1, LONGEST_RECORD, &length, NULL))
        include->record_length = length;
    else
        return FALSE;
    return TRUE;
}

static gboolean add_include(Deck *deck, const char *operands, DeckIncluder includer, gpointer data,
                            GError **error)
{
    DeckInclude include = {.drive = 1};
    gboolean is_good = TRUE;
    g_auto(GStrv) words = g_strsplit(operands, " ", -1);
    for (char **word = words; is_good && *word != NULL; word++)
        is_good = **word == '\0' || read_include_word(&include, *word);
    if (is_good && include.name != NULL)
        return includer(deck, &include, data, error);
    return job_fail(error, INCLUDE_WORD " takes a data set's name, and then if need be its drive "
                                        "(D1 to D4) and its record length");
}

static gboolean is_include(const char *line)
{
    gsize length = strlen(INCLUDE_WORD);
    return g_ascii_strncasecmp(line, INCLUDE_WORD, length) == 0 &&
           (line[length] == ' ' || line[length] == '\0');
}

/* The line at `text`, with blanks for its tabs and none at its end. Moves `text` past it. */
static char *take_line(const char **text)
{
    GString *line = g_string_new(NULL);
    const char *at = *text;
    for (guint column = 0; *at != '\0' && *at != '\n'; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);
        do
            g_string_append_unichar(line, character == '\t' ? ' ' : character);
        while (++column % TAB_WIDTH != 0 && character == '\t');
    }
    *text = *at == '\n' ? at + 1 : at;
    return g_strchomp(g_string_free(line, FALSE));
}

gboolean deck_add_text(Deck *deck, const char *text, const char *path, DeckIncluder includer,
                       gpointer data, GError **error)
{
    for (guint number = 1; *text != '\0'; number++) {
        g_autofree char *line = take_line(&text);
        note_statement(deck, line);
        if (is_include(line)
                ? !add_include(deck, line + strlen(INCLUDE_WORD), includer, data, error)
                : !punch(deck, line, error)) {
            g_prefix_error(error, "%s:%u: ", path, number);
            return FALSE;
        }
    }
    return TRUE;
}
