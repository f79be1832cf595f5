/* The data after the calculations: table entries, the alternate collating sequence, file
 * translation and self-check rules. */
#include "compiler/diagnostic/steps.h"
#include "emulator/arch/texts.h"

#include <string.h>

#define BYTE_VALUES 256

typedef struct {
    enum {
        SECTION_SKIPPED, /* its header was a mistake */
        SECTION_TABLES,
        SECTION_PAIRS,
        SECTION_SELF_CHECKS,
    } kind;
    File *file;
    guint entries;              /* read so far */
    guint8 *mapping;            /* what the pairs fill in */
    guint8 paired[BYTE_VALUES]; /* whether each byte has had its pair */
} Section;

/* The blank-separated word at or after a column, in capitals; its text is empty at the end. */
static Word word_from(Context *context, const Word *line, guint column)
{
    const char *start = g_utf8_offset_to_pointer(line->text, MIN(column - 1, line->span.width));
    guint blanks = strspn(start, " ");
    gsize size = strcspn(start + blanks, " ");
    g_autofree char *text = g_ascii_strup(start + blanks, (gssize)size);

    return (Word){g_string_chunk_insert(context->texts, text),
                  {line->span.line, column + blanks, g_utf8_strlen(text, -1)}};
}

static Word word_after(Context *context, const Word *line, const Word *word)
{
    return word_from(context, line, word->span.column + word->span.width);
}

static gboolean takes_table_data(const File *file)
{
    return file->tables->len > 0 && file->device == DEVICE_NONE;
}

static File *next_table_file(Context *context, GHashTable *supplied, const Word *header)
{
    for (guint i = 0; i < context->program->files->len; i++) {
        File *file = context->program->files->pdata[i];
        if (takes_table_data(file) && !g_hash_table_contains(supplied, file))
            return file;
    }
    if (context->error_count == 0)
        report(context, MESSAGE_DATA_HEADER, header->span,
               "no file is left for this data; each ** needs a file line with NUMENT and table "
               "lines, and no device");
    return NULL;
}

static File *named_table_file(Context *context, GHashTable *supplied, const Word *name)
{
    const Symbol *symbol = find_symbol(context, name, KIND(FILE), REFERENCE_USES);

    if (!symbol || symbol->file->faulty)
        return NULL;
    if (!takes_table_data(symbol->file))
        report(context, MESSAGE_DATA_HEADER, name->span,
               "%s is %s; only tables with no device take their entries from here", name->text,
               device_phrase(symbol->file->device));
    else if (g_hash_table_contains(supplied, symbol->file))
        report(context, MESSAGE_DATA_HEADER, name->span,
               "%s has its data above; put all its entries under one header", name->text);
    else
        return symbol->file;
    return NULL;
}

static void start_pairs(Context *context, Section *section, guint8 **mapping, const Word *word)
{
    if (*mapping) {
        report(context, MESSAGE_DATA_HEADER, word->span,
               "%s has its pairs above; put them all under one header", word->text);
        return;
    }
    *mapping = g_malloc(BYTE_VALUES);
    for (guint byte = 0; byte < BYTE_VALUES; byte++)
        (*mapping)[byte] = byte;
    section->kind = SECTION_PAIRS;
    section->mapping = *mapping;
}

static void start_translation(Context *context, Section *section, const Word *header,
                              const Word *name)
{
    if (!*name->text) {
        report(context, MESSAGE_DATA_HEADER, header->span,
               "name the file to translate, as in **FTRANS ORDERS");
        return;
    }

    const Symbol *symbol = find_symbol(context, name, KIND(FILE), REFERENCE_USES);
    if (!symbol || symbol->file->faulty)
        return;
    if (symbol->file->device == DEVICE_NONE || symbol->file->device == DEVICE_CRT)
        report(context, MESSAGE_WRONG_DEVICE, name->span,
               "%s is %s; FTRANS is for a file on a diskette, printer, reader or line", name->text,
               device_phrase(symbol->file->device));
    else
        start_pairs(context, section, &symbol->file->translation, name);
}

static gboolean is_misspelt_header(Context *context, const Word *word)
{
    Nearest nearest = {.wanted = word->text};

    nearest_offer(&nearest, "ALTSEQ");
    nearest_offer(&nearest, "FTRANS");
    nearest_offer(&nearest, "SLFCHK");
    if (!nearest.best || peek_symbol(context, word->text))
        return FALSE;
    report(context, MESSAGE_DATA_HEADER, word->span,
           "%s is neither a file nor a kind of data; did you mean %s?", word->text, nearest.best);
    context->garbled = TRUE;
    return TRUE;
}

static void read_header(Context *context, Section *section, GHashTable *supplied,
                        const Word *header)
{
    Word word = word_from(context, header, strlen("**") + 1);

    *section = (Section){.kind = SECTION_SKIPPED};
    if (strcmp(word.text, "ALTSEQ") == 0) {
        start_pairs(context, section, &context->program->collating, &word);
    } else if (strcmp(word.text, "SLFCHK") == 0) {
        section->kind = SECTION_SELF_CHECKS;
    } else if (strcmp(word.text, "FTRANS") == 0) {
        word = word_after(context, header, &word);
        start_translation(context, section, header, &word);
    } else if (!is_misspelt_header(context, &word)) {
        section->file = *word.text ? named_table_file(context, supplied, &word)
                                   : next_table_file(context, supplied, header);
        if (section->file) {
            section->kind = SECTION_TABLES;
            g_hash_table_add(supplied, section->file);
        }
    }
    word = word_after(context, header, &word);
    if (*word.text && section->kind != SECTION_SKIPPED)
        report(context, MESSAGE_DATA_HEADER, word.span,
               "nothing more belongs in this header; remove %s", word.text);
}

/* Leading blanks are zeros, and the last digit may carry a minus as its zone. */
static gboolean normalize_number(guint8 *bytes, guint length)
{
    guint i = 0;

    for (; i < length && bytes[i] == EBCDIC_BLANK; i++)
        bytes[i] = EBCDIC_ZERO;
    for (; i < length; i++) {
        guint zone = bytes[i] >> 4;
        if ((bytes[i] & 0x0F) > 9 || (zone != 0xF && (zone != 0xD || i + 1 < length)))
            return FALSE;
    }
    return TRUE;
}

static void read_entry(Context *context, Symbol *table, const Word *line, guint column)
{
    guint first = MIN(column - 1, line->span.width),
          end = MIN(column - 1 + table->length, line->span.width);
    g_autofree char *text = g_utf8_substring(line->text, first, end);
    SourceSpan span = {line->span.line, column, table->length};
    guint8 bytes[MAX_FIELD_LENGTH];

    memset(bytes, EBCDIC_BLANK, sizeof bytes);
    gboolean encoded = encode_text(context, text, span, bytes) > 0;
    if (table->decimals != NOT_NUMERIC && !normalize_number(bytes, table->length) && encoded)
        report(context, MESSAGE_BAD_DATA, span,
               "'%s' is not an entry of %s: write digits that end in column %u, with no point; a "
               "minus makes the last digit } or J-R",
               text, table->name, column + table->length - 1);
    if (!table->contents)
        table->contents = g_byte_array_new();
    g_byte_array_append(table->contents, bytes, table->length);
}

static void read_entries(Context *context, Section *section, const Word *line)
{
    const File *file = section->file;
    guint column = 1;

    if (section->entries == file->entries) {
        if (*line->text && file->entries) {
            report(context, MESSAGE_TOO_MUCH_DATA, line->span,
                   "this is entry %u, but %s has NUMENT(%u); raise it, or remove entries",
                   file->entries + 1, file->symbol->name, file->entries);
            section->kind = SECTION_SKIPPED;
        }
        return;
    }
    section->entries++;
    for (guint i = 0; i < file->tables->len; i++) {
        Symbol *table = file->tables->pdata[i];
        if (table->length == 0)
            return;
        read_entry(context, table, line, column);
        column += table->length;
    }
    if (line->span.width >= column) {
        report(context, MESSAGE_BAD_DATA,
               (SourceSpan){line->span.line, column, line->span.width - column + 1},
               "the entries of %s end in column %u, but this line goes on; put one entry of each "
               "table on a line",
               file->symbol->name, column - 1);
        section->kind = SECTION_SKIPPED;
    }
}

static void read_pairs(Context *context, Section *section, const Word *line)
{
    for (Word word = word_from(context, line, 1); *word.text;
         word = word_after(context, line, &word)) {
        gsize count = strspn(word.text, "0123456789ABCDEF");
        if (word.text[count] || count % 4 != 0) {
            report(context, MESSAGE_BAD_DATA, word.span,
                   "%s is not pairs of bytes; each pair is four hexadecimal digits, as in 81C1",
                   word.text);
            return;
        }
        for (const char *pair = word.text; *pair; pair += 4) {
            guint from = hex_pair(pair);
            if (section->paired[from])
                report(context, MESSAGE_BAD_DATA,
                       (SourceSpan){word.span.line, word.span.column + (pair - word.text), 4},
                       "byte %02X already has a pair; give it one", from);
            section->paired[from] = TRUE;
            section->mapping[from] = hex_pair(pair + 2);
        }
    }
}

static void read_self_check(Context *context, const Word *line)
{
    GPtrArray *checks = context->program->self_checks;
    Word modulus = word_from(context, line, 1), weights = word_after(context, line, &modulus),
         flag = word_after(context, line, &weights);
    gsize count = strspn(weights.text, "0123456789");
    guint number = indicator_number(modulus.text);

    if (number < 2 || count == 0 || count > MAX_FIELD_LENGTH || weights.text[count] ||
        (*flag.text && strcmp(flag.text, "D") != 0) || *word_after(context, line, &flag).text) {
        report(context, MESSAGE_BAD_DATA, line->span,
               "a self-check line has a modulus from 02 to 99, the weights, and D if the products' "
               "digits are added, as in 07 1379 D");
        context->garbled = TRUE;
        return;
    }
    for (guint i = 0; i < checks->len; i++) {
        if (((SelfCheck *)checks->pdata[i])->modulus == number)
            report(context, MESSAGE_BAD_DATA, modulus.span,
                   "modulus %s already has its weights above; give it one line", modulus.text);
    }

    SelfCheck check = {.modulus = number, .add_digits = *flag.text != '\0', .weight_count = count};
    for (guint i = 0; i < count; i++)
        check.weights[i] = weights.text[i] - '0';
    g_ptr_array_add(checks, g_memdup2(&check, sizeof check));
}

void diagnose_data(Context *context)
{
    g_autoptr(GHashTable) supplied = g_hash_table_new(NULL, NULL);
    Section section = {0};

    for (guint i = 0; i < context->data_lines->len; i++) {
        const Word *line = &g_array_index(context->data_lines, Word, i);
        if (line_kind(line->text, TRUE) == LINE_DATA_HEADER)
            read_header(context, &section, supplied, line);
        else if (section.kind == SECTION_TABLES)
            read_entries(context, &section, line);
        else if (section.kind == SECTION_PAIRS)
            read_pairs(context, &section, line);
        else if (section.kind == SECTION_SELF_CHECKS && *line->text)
            read_self_check(context, line);
    }
}
