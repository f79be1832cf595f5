#include "compiler/forms/columns.h"

#include <string.h>

enum {
    ON_JOB = 1 << LINE_JOB,
    ON_FORMAT = 1 << LINE_FORMAT,
    ON_FILE = 1 << LINE_FILE,
    ON_TABLE = 1 << LINE_TABLE,
    ON_FIELD = 1 << LINE_FIELD,
    ON_A = ON_FILE | 1 << LINE_RECORD | ON_TABLE | ON_FIELD,
    ON_C = 1 << LINE_CALCULATION,
};

static const Choice job_marks[] = {{"", "A format line"}, {"J", "The job line"}, {0}};

static const Choice repeats[] = {
    {"", "Once"},
    {"1", "Once"},
    {"2", "Twice"},
    {"3", "Three times"},
    {"4", "Four times"},
    {"5", "Five times"},
    {"6", "Six times"},
    {"7", "Seven times"},
    {"8", "Eight times"},
    {"9", "Nine times"},
    {"N", "Until the operator picks another format"},
    {0},
};

static const Choice modes[] = {
    {"", "A test, or more keywords, for the line above"},
    {"E", "Entry format"},
    {"R", "Review line: picks the format for an existing record"},
    {0},
};

static const Choice and_marks[] = {
    {"", "This test stands alone or starts a group"}, {"A", "And the test above"}, {0}};

static const Choice position_tests[] = {{"", "Equal"}, {"EQ", "Equal"}, {"NE", "Not equal"}, {0}};

static const Choice name_types[] = {
    {"", "Field or literal"}, {"F", "File"},  {"R", "Record"},
    {"K", "Key field"},       {"T", "Table"}, {0},
};

static const Choice data_types[] = {
    {"", "Any character"},
    {"A", "Any character (alphabetic shift)"},
    {"N", "Any character (numeric shift)"},
    {"V", "Any character"},
    {"W", "Any character"},
    {"X", "Letters, comma, period, hyphen and blank"},
    {"Y", "Digits, plus, minus, period, comma and blank"},
    {"D", "Digits only"},
    {"S", "Signed numeric: one more position shows the minus"},
    {"H", "Two hexadecimal digits for each byte"},
    {"C", "A type for each position, given by SHIFT"},
    {"P", "Packed decimal, in a diskette or line record"},
    {"B", "Binary, in a diskette or line record"},
    {0},
};

static const Choice usages[] = {
    {"", "Keyed; a literal is only shown"},
    {"I", "Input: keyed"},
    {"O", "Output: shown only"},
    {"B", "Both: shows its present value and is keyed"},
    {"W", "Work: not shown, keyed or written"},
    {0},
};

static const Choice links[] = {
    {"", "An operation, or the first line of its conditions"},
    {"SR", "The same as blank"},
    {"AN", "And the conditions above"},
    {"OR", "Or the conditions above"},
    {0},
};

static const Choice half_adjusts[] = {{"", "Cut the result"}, {"H", "Round the result"}, {0}};

#define CONDITION_HELP \
    "The line runs only if this indicator (01-99) is on, or with N before it, off."

static const FormEntry entries[ENTRY_COUNT] = {
    {ENTRY_Z_JOB, ON_JOB | ON_FORMAT, 7, 7, CONTENT_CODE, ALIGN_LEFT, "job mark", "J",
     "J on the job line, which comes first.", job_marks},
    {ENTRY_Z_FORMAT_ID, ON_FORMAT, 8, 9, CONTENT_CODE, ALIGN_LEFT, "format ID", "ID",
     "What the operator and other lines call this format: 1-9, or A0-Z9.", NULL},
    {ENTRY_Z_JOB_NAME, ON_JOB, 10, 17, CONTENT_NAME, ALIGN_LEFT, "job name", "Job",
     "The job's name, up to 8 characters.", NULL},
    {ENTRY_Z_NAME, ON_FORMAT, 10, 17, CONTENT_NAME, ALIGN_LEFT, "record or subroutine", "Record",
     "The CRT record that the format shows, or the subroutine that it runs.", NULL},
    {ENTRY_Z_REPEAT, ON_FORMAT, 20, 20, CONTENT_CODE, ALIGN_LEFT, "repeat count", "R",
     "How many records are keyed before the next format follows.", repeats},
    {ENTRY_Z_MODE, ON_FORMAT, 21, 21, CONTENT_CODE, ALIGN_LEFT, "mode", "M",
     "E for an entry format, R for a review line.", modes},
    {ENTRY_Z_AND, ON_FORMAT, 22, 22, CONTENT_CODE, ALIGN_LEFT, "AND mark", "A",
     "A joins this test to the one above: both must pass.", and_marks},
    {ENTRY_Z_POSITION, ON_FORMAT, 23, 30, CONTENT_OPERAND, ALIGN_LEFT, "test position", "Position",
     "The record position to test, as in *POS12.", NULL},
    {ENTRY_Z_TEST, ON_FORMAT, 33, 34, CONTENT_CODE, ALIGN_LEFT, "test", "EQ",
     "Whether the position must hold the character, or must not.", position_tests},
    {ENTRY_Z_CHARACTER, ON_FORMAT, 35, 37, CONTENT_OPERAND, ALIGN_LEFT, "test character", "Chr",
     "The character to test for, in quotes: 'C'.", NULL},
    {ENTRY_Z_NEXT_ID, ON_FORMAT, 45, 46, CONTENT_CODE, ALIGN_LEFT, "next format ID", "Nx",
     "The format that follows, or the one for a record that passes the tests.", NULL},
    {ENTRY_Z_KEYWORDS, ON_JOB | ON_FORMAT, 55, 80, CONTENT_KEYWORDS, ALIGN_LEFT, "keywords",
     "Keywords", "Keywords, separated by blanks. A final + or - continues on the next line.", NULL},

    {ENTRY_A_CONDITION, ON_FIELD, 8, 10, CONTENT_INDICATOR, ALIGN_RIGHT, "indicator", "Ind",
     "An indicator, with N before it for off. It conditions this line's CHECK(BY), CHECK(BV) or "
     "ERROR, or a printed field.",
     NULL},
    {ENTRY_A_NAME_TYPE, ON_A, 17, 17, CONTENT_CODE, ALIGN_LEFT, "name type", "T",
     "What the line defines.", name_types},
    {ENTRY_A_NAME, ON_A, 19, 26, CONTENT_NAME, ALIGN_LEFT, "name", "Name",
     "Up to 6 characters for a field or table, 8 for a file or record. A CRT field need not have "
     "one.",
     NULL},
    {ENTRY_A_LENGTH, ON_FILE | ON_TABLE | ON_FIELD, 30, 34, CONTENT_NUMBER, ALIGN_RIGHT, "length",
     "Len",
     "Characters (1-256) or digits (1-15); on a file line, the record length. Leave it out "
     "for a field that is defined elsewhere.",
     NULL},
    {ENTRY_A_DATA_TYPE, ON_FIELD, 35, 35, CONTENT_CODE, ALIGN_LEFT, "data type", "T",
     "Which keys the field accepts, or how it stands in a record.", data_types},
    {ENTRY_A_DECIMALS, ON_TABLE | ON_FIELD, 37, 37, CONTENT_NUMBER, ALIGN_RIGHT,
     "decimal positions", "D", "0-9 makes the field numeric. Blank is character data.", NULL},
    {ENTRY_A_USAGE, ON_FIELD, 38, 38, CONTENT_CODE, ALIGN_LEFT, "usage", "U",
     "Whether a CRT field is keyed, shown, both or neither.", usages},
    {ENTRY_A_LINE, ON_FIELD, 39, 41, CONTENT_NUMBER, ALIGN_RIGHT, "line", "Lin",
     "The CRT line within the format. Line 1 is normally the prompt line, so start at 2.", NULL},
    {ENTRY_A_POSITION, ON_FIELD, 42, 44, CONTENT_NUMBER, ALIGN_RIGHT, "position", "Pos",
     "The position on the CRT line, or in the record (columns 39-44). If blank, the field follows "
     "the one before.",
     NULL},
    {ENTRY_A_KEYWORDS, ON_A, 45, 80, CONTENT_KEYWORDS, ALIGN_LEFT, "keywords", "Keywords",
     "Keywords separated by blanks, or a literal. A final + or - continues on the next line.",
     NULL},

    {ENTRY_C_LINK, ON_C, 7, 8, CONTENT_CODE, ALIGN_LEFT, "AN/OR entry", "AN",
     "AN or OR joins this line's indicators to those above.", links},
    {ENTRY_C_CONDITION_1, ON_C, 9, 11, CONTENT_INDICATOR, ALIGN_RIGHT, "first indicator", "N01",
     CONDITION_HELP, NULL},
    {ENTRY_C_CONDITION_2, ON_C, 12, 14, CONTENT_INDICATOR, ALIGN_RIGHT, "second indicator", "N02",
     CONDITION_HELP, NULL},
    {ENTRY_C_CONDITION_3, ON_C, 15, 17, CONTENT_INDICATOR, ALIGN_RIGHT, "third indicator", "N03",
     CONDITION_HELP, NULL},
    {ENTRY_C_FACTOR_1, ON_C, 18, 27, CONTENT_OPERAND, ALIGN_LEFT, "factor 1", "Factor 1",
     "The first operand, or the name of a subroutine or tag.", NULL},
    {ENTRY_C_OPERATION, ON_C, 28, 32, CONTENT_OPERATION, ALIGN_LEFT, "operation", "Op",
     "What the line does.", NULL},
    {ENTRY_C_FACTOR_2, ON_C, 33, 42, CONTENT_OPERAND, ALIGN_LEFT, "factor 2", "Factor 2",
     "The second operand, or the file, record, subroutine or tag to use.", NULL},
    {ENTRY_C_RESULT, ON_C, 43, 48, CONTENT_OPERAND, ALIGN_LEFT, "result field", "Result",
     "The field or table entry that gets the result, or the tag that CAB goes to.", NULL},
    {ENTRY_C_LENGTH, ON_C, 49, 51, CONTENT_NUMBER, ALIGN_RIGHT, "length", "Len",
     "Defines the result field with this length.", NULL},
    {ENTRY_C_DECIMALS, ON_C, 52, 52, CONTENT_NUMBER, ALIGN_RIGHT, "decimal positions", "D",
     "0-9 makes the result field numeric. Blank is character data.", NULL},
    {ENTRY_C_HALF_ADJUST, ON_C, 53, 53, CONTENT_CODE, ALIGN_LEFT, "half adjust", "H",
     "H rounds the result of arithmetic.", half_adjusts},
    {ENTRY_C_HIGH, ON_C, 54, 55, CONTENT_INDICATOR, ALIGN_RIGHT, "high indicator", "Hi",
     "Set by a high or plus result, or when no record is found.", NULL},
    {ENTRY_C_LOW, ON_C, 56, 57, CONTENT_INDICATOR, ALIGN_RIGHT, "low indicator", "Lo",
     "Set by a low or minus result, or by an error.", NULL},
    {ENTRY_C_EQUAL, ON_C, 58, 59, CONTENT_INDICATOR, ALIGN_RIGHT, "equal indicator", "Eq",
     "Set by an equal or zero result, or at the end of a file.", NULL},
    {ENTRY_C_COMMENT, ON_C, 60, 80, CONTENT_COMMENT, ALIGN_LEFT, "comment", "Comment", "Any text.",
     NULL},
};

/* Fills `columns` from 1 with the line's ASCII capitals. Other characters become a question mark.
 */
static void read_columns(const char *text, char *columns, guint last)
{
    memset(columns, ' ', last + 1);
    for (guint column = 1; column <= last && *text && *text != '\n'; column++) {
        if ((guchar)*text < 0x80)
            columns[column] = *text == '\t' ? ' ' : g_ascii_toupper(*text);
        else if (!g_unichar_isspace(g_utf8_get_char(text)))
            columns[column] = '?';
        text = g_utf8_next_char(text);
    }
}

char *expand_tabs(const char *text)
{
    if (!strchr(text, '\t'))
        return g_strdup(text);
    GString *expanded = g_string_new(NULL);
    for (guint width = 0; *text; text++) {
        if (*text == '\t') {
            g_string_append_len(expanded, "        ", TAB_STOP - width % TAB_STOP);
            width = 0;
            continue;
        }
        g_string_append_c(expanded, *text);
        width = *text == '\n' ? 0 : width + ((*text & 0xC0) != 0x80);
    }
    return g_string_free(expanded, FALSE);
}

static gboolean blank_from_form_type(const char *text)
{
    for (guint column = 1; *text && *text != '\n'; column++, text = g_utf8_next_char(text)) {
        if (column >= FORM_TYPE_COLUMN && !g_unichar_isspace(g_utf8_get_char(text)))
            return FALSE;
    }
    return TRUE;
}

static LineKind a_line_kind(char name_type)
{
    switch (name_type) {
    case 'F':
        return LINE_FILE;
    case 'R':
        return LINE_RECORD;
    case 'T':
        return LINE_TABLE;
    default:
        return LINE_FIELD;
    }
}

LineKind line_kind(const char *text, gboolean in_data)
{
    guint name_type = entries[ENTRY_A_NAME_TYPE].first;
    char columns[SOURCE_COLUMNS + 1];

    read_columns(text, columns, name_type);
    /* A third asterisk makes a row of stars, which is a comment or a table entry. */
    if (columns[1] == '*' && columns[2] == '*' && columns[3] != '*' &&
        (in_data || columns[COMMENT_COLUMN] != '*'))
        return LINE_DATA_HEADER;
    if (in_data)
        return LINE_DATA;
    if (columns[COMMENT_COLUMN] == '*')
        return LINE_COMMENT;
    switch (columns[FORM_TYPE_COLUMN]) {
    case 'Z':
        return columns[entries[ENTRY_Z_JOB].first] == 'J' ? LINE_JOB : LINE_FORMAT;
    case 'A':
        return a_line_kind(columns[name_type]);
    case 'C':
        return LINE_CALCULATION;
    default:
        return blank_from_form_type(text) ? LINE_BLANK : LINE_UNKNOWN;
    }
}

char line_kind_form(LineKind kind)
{
    guint bit = 1U << kind;
    return bit & (ON_JOB | ON_FORMAT) ? 'Z' : bit & ON_A ? 'A' : bit & ON_C ? 'C' : 0;
}

const char *line_kind_name(LineKind kind)
{
    static const char *const names[] = {
        [LINE_BLANK] = "blank line",
        [LINE_COMMENT] = "comment",
        [LINE_JOB] = "job line",
        [LINE_FORMAT] = "format line",
        [LINE_FILE] = "file line",
        [LINE_RECORD] = "record line",
        [LINE_TABLE] = "table line",
        [LINE_FIELD] = "field line",
        [LINE_CALCULATION] = "calculation",
        [LINE_DATA_HEADER] = "data header",
        [LINE_DATA] = "data line",
        [LINE_UNKNOWN] = "line of no form",
    };
    return names[kind];
}

const FormEntry *form_entry(EntryId id)
{
    return &entries[id];
}

const FormEntry *form_next_entry(LineKind kind, const FormEntry *previous)
{
    for (guint id = previous ? previous->id + 1 : 0; id < ENTRY_COUNT; id++) {
        if (entries[id].lines & 1U << kind)
            return &entries[id];
    }
    return NULL;
}

const FormEntry *form_entry_at(LineKind kind, guint column)
{
    const FormEntry *entry = form_next_entry(kind, NULL);

    while (entry && entry->last < column)
        entry = form_next_entry(kind, entry);
    return entry && entry->first <= column ? entry : NULL;
}

const Choice *choice_find(const Choice *choices, const char *value)
{
    for (; choices->value; choices++) {
        if (g_ascii_strcasecmp(choices->value, value) == 0)
            return choices;
    }
    return NULL;
}
