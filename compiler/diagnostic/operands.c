#include "compiler/diagnostic/operands.h"

#include <string.h>

static OperandKind figurative_kind(const char *text)
{
    if (text[0] != '*')
        return OPERAND_NONE;
    if (strcmp(text, "*BLANK") == 0 || strcmp(text, "*BLANKS") == 0)
        return OPERAND_BLANKS;
    return strcmp(text, "*ZERO") == 0 || strcmp(text, "*ZEROS") == 0 ? OPERAND_ZEROS : OPERAND_NONE;
}

static gboolean is_literal(const char *text)
{
    return is_quoted(text) || g_ascii_isdigit(*text) || *text == '-' || *text == '+' ||
           *text == '.';
}

void check_index_field(Context *context, const Symbol *field, SourceSpan span)
{
    if (field && field->length && field->decimals != 0)
        report(context, MESSAGE_BAD_INDEX, span,
               "an index must be numeric with no decimals, but %s is %s", field->name,
               size_phrase(context, (Size){field->length, field->decimals}));
}

static gboolean read_index(Context *context, const Word *index, ReferenceKind how, Operand *entry)
{
    if (!g_ascii_isdigit(index->text[0])) {
        entry->index_field = find_symbol(context, index, KIND(FIELD), how);
        check_index_field(context, entry->index_field, index->span);
        if (how & REFERENCE_CHANGES)
            check_changeable(context, entry->index_field, index->span);
        return entry->index_field != NULL;
    }

    guint entries = entry->symbol->file->entries;
    guint64 number = 0;
    if (!g_ascii_string_to_unsigned(index->text, 10, 1, entries ? entries : MAX_TABLE_ENTRIES,
                                    &number, NULL)) {
        report(context, MESSAGE_BAD_INDEX, index->span,
               "%s has no entry %s: its entries are 1 to %u", entry->symbol->name, index->text,
               entries);
        return FALSE;
    }
    entry->index_number = number;
    return TRUE;
}

static Operand read_entry(Context *context, const Word *word, ReferenceKind how,
                          ReferenceKind index_how)
{
    const char *comma = strchr(word->text, ',');
    guint width = MIN((guint)g_utf8_pointer_to_offset(word->text, comma), word->span.width - 1);
    SourceSpan span = word->span;
    Word table = {g_string_chunk_insert_len(context->texts, word->text, comma - word->text),
                  {span.line, span.column, width}};
    Word index = {comma + 1, {span.line, span.column + width + 1, span.width - width - 1}};
    Operand entry = {.kind = OPERAND_ENTRY, .span = span};

    if (!*table.text || !*index.text) {
        report(context, MESSAGE_BAD_INDEX, span,
               "%s is not a table entry; write the table, a comma and the index, as in TAB,I",
               word->text);
        return (Operand){.span = span};
    }
    entry.symbol = find_symbol(context, &table, KIND(TABLE), how);
    return entry.symbol && read_index(context, &index, index_how, &entry) ? entry
                                                                          : (Operand){.span = span};
}

static gboolean report_malformed(Context *context, const Word *word)
{
    Nearest nearest = {.wanted = word->text};
    const char *hint = "";

    if (word->text[0] == '*') {
        nearest_offer(&nearest, "*BLANK");
        nearest_offer(&nearest, "*ZERO");
        nearest_offer(&nearest, "*TOT1");
        hint = nearest_hint(context, &nearest,
                            "; the words with * are *BLANK, *ZERO and *TOT1 to *TOT9");
    } else if (word->text[0] == '"') {
        hint = "; a literal stands in single quotes";
    } else if (strpbrk(word->text, "+-*/")) {
        hint = "; an operator needs a blank on each side";
    }
    report(context, MESSAGE_BAD_LITERAL, word->span, "%s is not a field, table entry or literal%s",
           word->text, hint);
    return FALSE;
}

Operand read_operand(Context *context, const Word *word, ReferenceKind how, ReferenceKind index_how)
{
    Operand operand = {.kind = figurative_kind(word->text), .span = word->span};

    if ((operand.kind != OPERAND_NONE || is_literal(word->text)) && how & REFERENCE_CHANGES) {
        report(context, MESSAGE_READ_ONLY, word->span,
               "%s is a literal and cannot be changed; name a field", word->text);
        operand.kind = OPERAND_NONE;
    } else if (operand.kind != OPERAND_NONE) {
        return operand;
    } else if (is_literal(word->text)) {
        operand.literal = read_literal(context, word);
        operand.kind = operand.literal ? OPERAND_LITERAL : OPERAND_NONE;
    } else if (strchr(word->text, ',')) {
        return read_entry(context, word, how, index_how);
    } else if (is_name(context, word->text) || peek_symbol(context, word->text) ||
               report_malformed(context, word)) {
        const Symbol *symbol = peek_symbol(context, word->text);
        return read_name(context, word,
                         symbol && symbol->kind == SYMBOL_TABLE ? KIND(TABLE) : KIND(FIELD), how);
    }
    return operand;
}

Operand read_value(Context *context, const Word *word, ReferenceKind how)
{
    Operand operand = read_operand(context, word, how, REFERENCE_USES);

    if (operand.kind != OPERAND_TABLE)
        return operand;
    report(context, MESSAGE_WRONG_KIND, word->span,
           "%s is a whole table, but one value is needed here; name an entry, as in %s,1",
           word->text, word->text);
    return (Operand){.span = word->span};
}

Operand read_name(Context *context, const Word *word, guint kinds, ReferenceKind how)
{
    Operand operand = {.span = word->span, .symbol = find_symbol(context, word, kinds, how)};

    if (!operand.symbol)
        return operand;
    operand.kind = operand.symbol->kind == SYMBOL_FIELD   ? OPERAND_FIELD
                   : operand.symbol->kind == SYMBOL_TABLE ? OPERAND_TABLE
                                                          : OPERAND_NAME;
    if (how & REFERENCE_CHANGES)
        check_changeable(context, operand.symbol, word->span);
    return operand;
}

Size operand_size(const Operand *operand)
{
    if (operand->literal)
        return (Size){operand->literal->length, operand->literal->decimals};
    return operand->symbol ? (Size){operand->symbol->length, operand->symbol->decimals}
                           : (Size){0, NOT_NUMERIC};
}

DataKind operand_data(const Operand *operand)
{
    Size size = operand_size(operand);

    if (operand->kind == OPERAND_BLANKS)
        return DATA_CHARACTER;
    return size.length == 0               ? DATA_EITHER
           : size.decimals == NOT_NUMERIC ? DATA_CHARACTER
                                          : DATA_NUMERIC;
}

const char *operand_phrase(Context *context, const Operand *operand)
{
    const char *name = operand->literal  ? operand->literal->text
                       : operand->symbol ? operand->symbol->name
                                         : "*BLANK";

    return phrase(context, "%s is %s", name,
                  operand_data(operand) == DATA_NUMERIC ? "numeric" : "character data");
}

gboolean require_data(Context *context, const Operand *operand, DataKind wanted, const char *user)
{
    if (operand_data(operand) & wanted)
        return TRUE;

    const char *hint = "";
    if (operand->literal)
        hint = wanted == DATA_NUMERIC ? "; a number has no quotes" : "; put it in quotes";
    else if (operand->symbol && wanted == DATA_NUMERIC)
        hint = phrase(context, "; decimal positions on line %u would make it numeric",
                      operand->symbol->defined.line);
    report(context, MESSAGE_WRONG_TYPE, operand->span, "%s, but %s needs %s%s",
           operand_phrase(context, operand), user,
           wanted == DATA_NUMERIC ? "a number" : "character data", hint);
    return FALSE;
}

gboolean read_number(Context *context, const Word *word, const char *what, guint least, guint most,
                     guint *number)
{
    guint64 value = 0;

    if (!g_ascii_string_to_unsigned(word->text, 10, least, most, &value, NULL)) {
        report(context, MESSAGE_BAD_PARAMETER, word->span,
               "%s must be a number from %u to %u, not %s", what, least, most, word->text);
        return FALSE;
    }
    *number = value;
    return TRUE;
}

gboolean read_position(Context *context, const Word *word, guint record_length, guint *position)
{
    guint64 value = 0;

    if (!g_str_has_prefix(word->text, "*POS") ||
        !g_ascii_string_to_unsigned(word->text + strlen("*POS"), 10, 1, G_MAXUINT16, &value,
                                    NULL)) {
        report(context, MESSAGE_BAD_PARAMETER, word->span,
               "%s is not a record position; write *POS and a number from 1, as in *POS12",
               word->text);
        return FALSE;
    }
    if (record_length && value > record_length) {
        report(context, MESSAGE_PAST_RECORD, word->span,
               "%s is past the end of the record, whose last position is %u", word->text,
               record_length);
        return FALSE;
    }
    *position = value;
    return TRUE;
}

gboolean read_character(Context *context, const Word *word, guint8 *byte)
{
    guint8 bytes[MAX_FIELD_LENGTH];
    guint length = is_quoted(word->text) ? encode_quoted(context, word, bytes) : G_MAXUINT;

    if (length > 1)
        report(context, MESSAGE_BAD_PARAMETER, word->span,
               "one character in quotes is needed here, such as 'A', not %s", word->text);
    if (length == 1)
        *byte = bytes[0];
    return length == 1;
}

gboolean read_drive(Context *context, const Word *word, guint *drive)
{
    static const char *const spellings[DRIVE_COUNT][3] = {{"D1", "X'4000'", "4000"},
                                                          {"D2", "X'4400'", "4400"},
                                                          {"D3", "X'4800'", "4800"},
                                                          {"D4", "X'4C00'", "4C00"}};

    for (guint i = 0; i < DRIVE_COUNT; i++) {
        for (guint j = 0; j < G_N_ELEMENTS(spellings[i]); j++) {
            if (g_ascii_strcasecmp(word->text, spellings[i][j]) == 0) {
                *drive = i + 1;
                return TRUE;
            }
        }
    }
    report(context, MESSAGE_BAD_PARAMETER, word->span,
           "%s is not a drive; write D1 to D4, or X'4000', X'4400', X'4800' or X'4C00'",
           word->text);
    return FALSE;
}

/* The name becomes part of a path, so nothing in it may lead out of the volume's folder. */
gboolean read_file_name(Context *context, const Word *word, char **name)
{
    const char *text = unquoted(context, word);
    gboolean valid =
        *text && *text != '.' && *text != '-' && g_utf8_strlen(text, -1) <= MAX_DATA_SET_NAME;

    for (const char *at = text; valid && *at; at = g_utf8_next_char(at))
        valid =
            g_ascii_isalnum(*at) || strchr("._-", *at) || is_national(context, g_utf8_get_char(at));
    if (!valid) {
        report(context, MESSAGE_BAD_PARAMETER, word->span,
               "%s cannot name a file; use up to %d letters and digits, with periods, hyphens or "
               "underscores between",
               word->text, MAX_DATA_SET_NAME);
        return FALSE;
    }
    g_free(*name);
    *name = g_strdup(text);
    return TRUE;
}

int read_choice(Context *context, const Keyword *keyword, guint parameter)
{
    const Choice *choices = keyword->info->choices;
    const Word *word = &keyword->parameters[parameter];
    const Choice *choice = choice_find(choices, word->text);

    if (choice)
        return (int)(choice - choices);

    Nearest nearest = {.wanted = word->text};
    for (choice = choices; choice->value && strlen(word->text) > 2; choice++)
        nearest_offer(&nearest, choice->value);
    report(context, MESSAGE_BAD_PARAMETER, word->span, "%s takes %s, not %s%s", keyword->info->name,
           choices_phrase(context, choices), word->text,
           strchr(word->text, ',') ? "; blanks separate parameters"
                                   : nearest_hint(context, &nearest, ""));
    return -1;
}
