/* Words for the hint strip, tooltips and the prompter. */
#include "ui/editor/explain.h"

#include "ui/editor/calculation.h"

G_GNUC_PRINTF(2, 3) static void append(GString *markup, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *part = g_markup_vprintf_escaped(format, arguments);
    va_end(arguments);
    g_string_append(markup, part);
}

char *entry_title(const FormEntry *entry)
{
    char *title = entry->first == entry->last
                      ? g_strdup_printf("%s (%u)", entry->name, entry->first)
                      : g_strdup_printf("%s (%u-%u)", entry->name, entry->first, entry->last);
    *title = g_ascii_toupper(*title);
    return title;
}

static char *size_summary(const Symbol *symbol)
{
    const char *plural = symbol->length == 1 ? "" : "s";
    if (symbol->decimals == NOT_NUMERIC)
        return g_strdup_printf("%u character%s", symbol->length, plural);
    if (symbol->decimals == 0)
        return g_strdup_printf("%u digit%s", symbol->length, plural);
    return g_strdup_printf("%u digit%s with %d decimal%s", symbol->length, plural, symbol->decimals,
                           symbol->decimals == 1 ? "" : "s");
}

char *symbol_summary(const Symbol *symbol)
{
    g_autofree char *size = size_summary(symbol);
    const File *file = symbol->file;
    if (symbol->kind == SYMBOL_FIELD)
        return g_strdup_printf("field, %s", size);
    if (symbol->kind == SYMBOL_TABLE && file != NULL)
        return g_strdup_printf("table, %u entries of %s", file->entries, size);
    if (symbol->kind == SYMBOL_RECORD && file != NULL && file->symbol != NULL)
        return g_strdup_printf("record of %s", file->symbol->name);
    if (symbol->kind == SYMBOL_FILE && file != NULL && file->record_length > 0)
        return g_strdup_printf("file, records of %u", file->record_length);
    return g_strdup(symbol_kind_name(symbol->kind));
}

static const char *shown_value(const Choice *choice)
{
    return *choice->value != '\0' ? choice->value : "blank";
}

char *explain_entry(const FormEntry *entry)
{
    GString *markup = g_string_new(NULL);
    g_autofree char *title = entry_title(entry);
    append(markup, "<b>%s</b>\n%s", title, entry->help);
    for (const Choice *choice = entry->choices; choice != NULL && choice->value != NULL; choice++)
        append(markup, "\n<tt><b>%-5s</b></tt> %s", shown_value(choice), choice->help);
    return g_string_free(markup, FALSE);
}

/* Fails if the entry means the same whatever the operation. */
static gboolean append_role(GString *markup, const OperationInfo *operation, const FormEntry *entry)
{
    const OperandRule *rule = operand_rule(operation, entry);
    if (entry->id == ENTRY_C_OPERATION) {
        append(markup, "<b>%s</b>  %s", operation->name, operation->help);
    } else if (rule != NULL && rule->takes == TAKES_NOTHING) {
        append(markup, "%s takes no %s.", operation->name, entry->name);
    } else if (rule != NULL) {
        append(markup, "For %s: %s%s.", operation->name, takes_description(rule->takes),
               rule->optional ? ", or blank" : "");
    } else if (entry->id >= ENTRY_C_HIGH && entry->id <= ENTRY_C_EQUAL) {
        const char *meaning = operation->indicators[entry->id - ENTRY_C_HIGH];
        if (meaning != NULL)
            append(markup, "For %s, an indicator (01-99): %s.", operation->name, meaning);
        else
            append(markup, "%s sets no indicator here.", operation->name);
    } else {
        return FALSE;
    }
    return TRUE;
}

/* A few choices are spelt out. Many would not fit a line, so they are only listed. */
static void append_choices(GString *markup, const Choice *choices, const char *help)
{
    const guint few = 5;
    guint count = 0;
    while (choices[count].value != NULL)
        count++;
    if (count > few)
        append(markup, "%s ", help);
    for (guint i = 0; i < count; i++) {
        if (count <= few)
            append(markup, "<b>%s</b> %s    ", shown_value(&choices[i]), choices[i].help);
        else if (*choices[i].value != '\0')
            append(markup, " <b>%s</b>", choices[i].value);
    }
}

char *explain_briefly(const char *line, const FormEntry *entry)
{
    GString *markup = g_string_new(NULL);
    const OperationInfo *operation = line_operation(line);
    if (entry->choices != NULL)
        append_choices(markup, entry->choices, entry->help);
    else if (operation == NULL || !append_role(markup, operation, entry))
        append(markup, "%s", entry->help);
    return g_string_free(markup, FALSE);
}

static char *explain_margin(LineKind kind, guint column)
{
    if (kind == LINE_DATA || kind == LINE_DATA_HEADER)
        return g_strdup("Table data: one record to a line, under a line that starts with **.");
    if (kind == LINE_BLANK && column != FORM_TYPE_COLUMN)
        return g_strdup(
            "<b>F4</b> Fill in a line as a form    <b>Tab</b> Go to column 6 and type it");
    if (column == FORM_TYPE_COLUMN || kind == LINE_UNKNOWN)
        return g_strdup("Column 6: <b>Z</b> Job and formats    <b>A</b> Files, records and fields"
                        "    <b>C</b> Calculations");
    if (column < FORM_TYPE_COLUMN)
        return g_strdup("Columns 1-5 are free for a sequence number or initials.");
    if (kind == LINE_COMMENT)
        return g_strdup("A comment. <b>Ctrl+/</b> takes its mark off or puts it on.");
    return g_strdup("<b>Tab</b> Next entry    <b>F4</b> Fill in the line as a form    "
                    "<b>Ctrl+Space</b> Choices");
}

char *explain_keyword(const KeywordInfo *keyword)
{
    return g_markup_printf_escaped("<b>%s</b>  %s", keyword->syntax, keyword->help);
}

char *explain_caret(const Lines *lines, guint line, Caret caret)
{
    LineKind kind = lines_kind(lines, line);
    const FormEntry *entry = caret_entry(kind, caret);
    if (entry == NULL)
        return explain_margin(kind, caret.column);
    const KeywordInfo *keyword = keyword_context(lines, line, caret.column).keyword;
    Piece piece;
    if (keyword == NULL && entry->content == CONTENT_KEYWORDS &&
        piece_at(lines, line, caret.column, &piece))
        keyword = piece.keyword;
    if (keyword != NULL)
        return explain_keyword(keyword);
    return explain_briefly(lines_text(lines, line), entry);
}

static char *explain_operation(const OperationInfo *operation)
{
    GString *markup = g_string_new(NULL);
    append(markup, "<b>%s</b>\n%s", operation->name, operation->help);
    for (const FormEntry *entry = NULL; (entry = form_next_entry(LINE_CALCULATION, entry));) {
        const OperandRule *rule = operand_rule(operation, entry);
        gboolean resulting = entry->id >= ENTRY_C_HIGH && entry->id <= ENTRY_C_EQUAL;
        g_autofree char *title = entry_title(entry);
        if (rule != NULL && rule->takes != TAKES_NOTHING)
            append(markup, "\n%s: %s%s", title, takes_description(rule->takes),
                   rule->optional ? ", or blank" : "");
        else if (resulting && operation->indicators[entry->id - ENTRY_C_HIGH] != NULL)
            append(markup, "\n%s: %s", title, operation->indicators[entry->id - ENTRY_C_HIGH]);
    }
    return g_string_free(markup, FALSE);
}

static const Choice *keyword_choice(const Piece *piece, const char *text)
{
    return piece->role == PIECE_CODE && piece->keyword != NULL && piece->keyword->choices != NULL
               ? choice_find(piece->keyword->choices, text)
               : NULL;
}

char *explain_place(const Lines *lines, guint line, guint column)
{
    Piece piece;
    if (!piece_at(lines, line, column, &piece) || piece.entry == NULL)
        return NULL;
    g_autofree char *text = lines_slice(lines, line, piece.column, piece.width);
    const Choice *choice = keyword_choice(&piece, text);
    if (choice != NULL)
        return g_markup_printf_escaped("<b>%s(%s)</b>\n%s", piece.keyword->name, choice->value,
                                       choice->help);
    if (piece.keyword != NULL)
        return g_markup_printf_escaped("<b>%s</b>\n%s", piece.keyword->syntax, piece.keyword->help);
    if (piece.role == PIECE_OPERATION)
        return explain_operation(operation_find(text));
    if (entry_is_free(piece.entry))
        return NULL;
    g_autofree char *title = entry_title(piece.entry);
    choice = piece.entry->choices != NULL ? choice_find(piece.entry->choices, text) : NULL;
    g_autofree char *help = choice != NULL ? g_markup_escape_text(choice->help, -1)
                                           : explain_briefly(lines_text(lines, line), piece.entry);
    return g_strdup_printf("<b>%s</b>\n%s", title, help);
}

char *explain_diagnostic(const Diagnostic *diagnostic)
{
    return g_markup_printf_escaped("<b>%s %04u</b>  %s",
                                   diagnostic->severity == SEVERITY_ERROR ? "Error" : "Warning",
                                   diagnostic->code, diagnostic->message);
}

char *help_topic_at(const Lines *lines, guint line, guint column)
{
    Piece piece;
    if (!piece_at(lines, line, column, &piece) && !piece_at(lines, line, column - 1, &piece))
        return NULL;
    g_autofree char *text = lines_slice(lines, line, piece.column, piece.width);
    if (piece.role == PIECE_OPERATION ||
        (keyword_choice(&piece, text) != NULL && piece.keyword->id == KEYWORD_CHECK))
        return g_ascii_strup(text, -1);
    return piece.keyword != NULL ? g_strdup(piece.keyword->name) : NULL;
}
