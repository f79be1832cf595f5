#include "compiler/diagnostic/names.h"

#include <string.h>

#define LONG_NAME 8
#define SHORT_NAME 6

/* Past this many messages, the search for near names is not worth its time. */
#define MOST_HINTS 200

static const struct {
    const char *name;
    guint length;
} date_fields[] = {{"UDATE", 6}, {"UDAY", 2}, {"UMONTH", 2}, {"UYEAR", 2}};

static Symbol *define_reserved(Context *context, const char *name, guint length)
{
    Symbol *symbol = program_add_symbol(context->program, name, SYMBOL_FIELD, (SourceSpan){0});

    symbol->length = length;
    symbol->decimals = 0;
    symbol->reserved = TRUE;
    return symbol;
}

void define_totals(Context *context)
{
    for (char name[] = "*TOT1"; name[4] <= '9'; name[4]++)
        define_reserved(context, name, DECIMAL_MAX_DIGITS);
}

/* A field of the date comes into being when it is first named. */
Symbol *peek_symbol(Context *context, const char *name)
{
    Symbol *symbol = program_find_symbol(context->program, name);

    for (guint i = 0; !symbol && name[0] == 'U' && i < G_N_ELEMENTS(date_fields); i++) {
        if (strcmp(name, date_fields[i].name) == 0)
            symbol = define_reserved(context, name, date_fields[i].length);
    }
    return symbol;
}

void note_reference(Context *context, const Symbol *symbol, SourceSpan span, ReferenceKind how)
{
    Reference reference = {span, how, symbol, 0};

    if (how)
        g_array_append_val(context->program->references, reference);
}

static void check_new_name(Context *context, const Word *name, SymbolKind kind)
{
    glong most = kind == SYMBOL_FILE || kind == SYMBOL_RECORD ? LONG_NAME : SHORT_NAME;
    glong length = g_utf8_strlen(name->text, -1);
    const Symbol *other = peek_symbol(context, name->text);

    if (other && other->reserved)
        report(context, MESSAGE_DEFINED_TWICE, name->span,
               "%s is a reserved field; give this %s another name", name->text,
               symbol_kind_name(kind));
    else if (other)
        report(context, MESSAGE_DEFINED_TWICE, name->span,
               "%s is already the %s on line %u; give this %s another name", name->text,
               symbol_kind_name(other->kind), other->defined.line, symbol_kind_name(kind));
    else if (!is_name(context, name->text))
        report_bad_name(context, name);
    else if (length > most)
        report(context, MESSAGE_NAME_TOO_LONG, name->span,
               "%s has %ld characters; a %s's name has at most %ld", name->text, length,
               symbol_kind_name(kind), most);
    if (other)
        excuse_name(context, name->text);
}

Symbol *define_name(Context *context, const Word *name, SourceSpan span, SymbolKind kind)
{
    if (!name) {
        report(context, MESSAGE_MISSING_ENTRY, span, "the %s needs a name in %s",
               symbol_kind_name(kind),
               columns_phrase(context, span.column, span.column + span.width - 1));
        context->lost_names[kind]++;
        return program_add_symbol(context->program, "", kind, span);
    }
    check_new_name(context, name, kind);

    Symbol *symbol = program_add_symbol(context->program, name->text, kind, span);
    note_reference(context, symbol, span, REFERENCE_DEFINES);
    return symbol;
}

const char *size_phrase(Context *context, Size size)
{
    if (size.decimals == NOT_NUMERIC)
        return phrase(context, "%u character%s", size.length, plural(size.length));
    return phrase(context, "%u digit%s with %d decimal%s", size.length, plural(size.length),
                  size.decimals, plural(size.decimals));
}

Symbol *define_field(Context *context, const Word *name, Size size)
{
    Symbol *symbol = peek_symbol(context, name->text);

    if (!symbol || symbol->kind != SYMBOL_FIELD) {
        gboolean taken = symbol != NULL;
        symbol = define_name(context, name, name->span, SYMBOL_FIELD);
        symbol->length = size.length;
        symbol->decimals = size.decimals;
        return taken ? NULL : symbol;
    }
    note_reference(context, symbol, name->span, REFERENCE_DEFINES);
    if (symbol->length && size.length &&
        (symbol->length != size.length || symbol->decimals != size.decimals))
        report(context, MESSAGE_DISAGREES, name->span, "%s is %s here, but %s %s; make them agree",
               name->text, size_phrase(context, size),
               size_phrase(context, (Size){symbol->length, symbol->decimals}),
               symbol->reserved ? "as a reserved field"
                                : phrase(context, "on line %u", symbol->defined.line));
    return symbol;
}

static const char *kinds_phrase(Context *context, guint kinds)
{
    const char *text = NULL;

    for (SymbolKind kind = SYMBOL_FIELD; kind <= SYMBOL_TAG; kind++) {
        if (kinds & 1U << kind)
            text = text ? phrase(context, "%s or %s", text, symbol_kind_name(kind))
                        : symbol_kind_name(kind);
    }
    return text;
}

static const char *how_to_define(guint kinds)
{
    return kinds & KIND(FIELD)
               ? "; give it a length on an A line or in columns 49-51 of a calculation"
           : kinds & KIND(RECORD) ? "; a record is defined by an A line with R in column 17"
           : kinds & KIND(FILE)   ? "; a file is defined by an A line with F in column 17"
           : kinds & KIND(TABLE)  ? "; a table is defined by an A line with T in column 17"
           : kinds & KIND(TAG)    ? "; a tag is defined by factor 1 of TAG or ENDSR"
                                  : "; a subroutine is defined by factor 1 of BEGSR";
}

static void report_undefined(Context *context, const Word *name, guint kinds)
{
    GPtrArray *symbols = context->program->symbols;
    Nearest nearest = {.wanted = name->text};

    for (guint i = 0; i < symbols->len && context->diagnostics->len < MOST_HINTS; i++) {
        const Symbol *symbol = symbols->pdata[i];
        if (kinds & 1U << symbol->kind && *symbol->name)
            nearest_offer(&nearest, symbol->name);
    }
    for (guint i = 0; i < G_N_ELEMENTS(date_fields) && kinds & KIND(FIELD); i++)
        nearest_offer(&nearest, date_fields[i].name);
    report(context, MESSAGE_UNDEFINED, name->span, "there is no %s named %s%s",
           kinds_phrase(context, kinds), name->text,
           nearest_hint(context, &nearest, how_to_define(kinds)));
    excuse_name(context, name->text);
}

static void report_wrong_kind(Context *context, const Word *name, const Symbol *symbol, guint kinds)
{
    const char *hint = "";

    if (symbol->kind == SYMBOL_FILE && kinds & KIND(RECORD) && symbol->file->records->len > 0)
        hint = phrase(context, "; did you mean its record %s?",
                      ((Record *)symbol->file->records->pdata[0])->symbol->name);
    else if (symbol->kind == SYMBOL_FILE && kinds & KIND(TABLE) && symbol->file->tables->len > 0)
        hint = phrase(context, "; did you mean its table %s?",
                      ((Symbol *)symbol->file->tables->pdata[0])->name);
    else if (symbol->kind == SYMBOL_RECORD && kinds & KIND(FILE))
        hint = phrase(context, "; did you mean its file %s?", symbol->file->symbol->name);
    report(context, MESSAGE_WRONG_KIND, name->span, "%s is a %s, but a %s is needed here%s",
           name->text, symbol_kind_name(symbol->kind), kinds_phrase(context, kinds), hint);
}

/* A definition that has been reported as missing accounts for one undefined name of its kind. */
static gboolean claim_lost_name(Context *context, const char *name, guint kinds)
{
    for (SymbolKind kind = SYMBOL_FIELD; kind <= SYMBOL_TAG; kind++) {
        if (kinds & 1U << kind && context->lost_names[kind] > 0) {
            context->lost_names[kind]--;
            excuse_name(context, name);
            return TRUE;
        }
    }
    return FALSE;
}

Symbol *find_symbol(Context *context, const Word *name, guint kinds, ReferenceKind how)
{
    Symbol *symbol = peek_symbol(context, name->text);

    if (symbol)
        note_reference(context, symbol, name->span, how);
    if (symbol && kinds & 1U << symbol->kind)
        return symbol;
    if (g_hash_table_contains(context->excused, name->text) ||
        (!symbol && claim_lost_name(context, name->text, kinds)))
        return NULL;
    if (symbol)
        report_wrong_kind(context, name, symbol, kinds);
    else if (name->text[0] == '*' || is_name(context, name->text))
        report_undefined(context, name, kinds);
    else
        report(context, MESSAGE_WRONG_KIND, name->span, "the name of a %s is needed here, not %s",
               kinds_phrase(context, kinds), name->text);
    return NULL;
}

guint read_indicator(Context *context, const Word *word, ReferenceKind how)
{
    Reference reference = {word->span, how, NULL, indicator_number(word->text)};

    if (reference.indicator)
        g_array_append_val(context->program->references, reference);
    else
        report_bad_indicator(context, word);
    return reference.indicator;
}

IndicatorTest read_indicator_test(Context *context, const Word *word, ReferenceKind how)
{
    if (!word || !word->text)
        return (IndicatorTest){0};

    gboolean negated = word->text[0] == 'N';
    Word digits = {word->text + negated, {word->span.line, word->span.column + negated, 2}};
    return (IndicatorTest){read_indicator(context, &digits, how), negated};
}

void check_changeable(Context *context, const Symbol *symbol, SourceSpan span)
{
    if (symbol && symbol->reserved && symbol->name[0] != '*')
        report(
            context, MESSAGE_READ_ONLY, span,
            "%s is set from the job's date and cannot be changed; copy it to a field of your own",
            symbol->name);
}
