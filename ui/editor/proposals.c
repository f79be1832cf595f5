/* Proposals come from the keyword and operation tables, and from the names of the last compile. */
#include "ui/editor/proposals.h"

#include "ui/editor/calculation.h"
#include "ui/editor/explain.h"

#include <string.h>

/* Sets of names. */
enum {
    NUMBERS = 1 << 0,
    TEXTS = 1 << 1,
    TOTALS = 1 << 2,
    TABLES = 1 << 3,
    FILES = 1 << 4,
    CRT_RECORDS = 1 << 5,
    OTHER_RECORDS = 1 << 6,
    SUBROUTINES = 1 << 7,
    TAGS = 1 << 8,
    FIELDS = NUMBERS | TEXTS | TOTALS,
    RECORDS = CRT_RECORDS | OTHER_RECORDS,
};

static void proposal_clear(gpointer data)
{
    Proposal *proposal = data;
    g_free(proposal->text);
    g_free(proposal->detail);
}

static GArray *new_proposals(void)
{
    GArray *proposals = g_array_new(FALSE, FALSE, sizeof(Proposal));
    g_array_set_clear_func(proposals, proposal_clear);
    return proposals;
}

static Proposal *add(GArray *proposals, const char *text, const char *detail)
{
    Proposal proposal = {.text = g_strdup(text), .detail = g_strdup(detail)};
    g_array_append_val(proposals, proposal);
    return &g_array_index(proposals, Proposal, proposals->len - 1);
}

static void add_choices(GArray *proposals, const Choice *choices)
{
    for (; choices != NULL && choices->value != NULL; choices++)
        add(proposals, choices->value, choices->help);
}

static guint set_of(const Symbol *symbol)
{
    switch (symbol->kind) {
    case SYMBOL_FIELD:
        return *symbol->name == '*' ? TOTALS : symbol->decimals == NOT_NUMERIC ? TEXTS : NUMBERS;
    case SYMBOL_TABLE:
        return TABLES;
    case SYMBOL_FILE:
        return FILES;
    case SYMBOL_RECORD:
        return symbol->file != NULL && symbol->file->device == DEVICE_CRT ? CRT_RECORDS
                                                                          : OTHER_RECORDS;
    case SYMBOL_SUBROUTINE:
        return SUBROUTINES;
    default:
        return TAGS;
    }
}

/* The name being typed on this line may already define itself; that is no proposal. */
static void add_names(GArray *proposals, const DraftLine *draft, guint sets)
{
    const GPtrArray *symbols = draft->program != NULL ? draft->program->symbols : NULL;
    for (int reserved = FALSE; reserved <= TRUE && symbols != NULL; reserved++) {
        for (guint i = 0; i < symbols->len; i++) {
            const Symbol *symbol = g_ptr_array_index(symbols, i);
            if (symbol->reserved != reserved || !(set_of(symbol) & sets) ||
                symbol->defined.line == draft->line || *symbol->name == '\0')
                continue;
            g_autofree char *summary = symbol_summary(symbol);
            add(proposals, symbol->name, summary)->is_name = TRUE;
        }
    }
}

static guint operand_sets(const char *line, const FormEntry *entry)
{
    static const guint sets[] = {
        [TAKES_NUMBER] = NUMBERS | TOTALS | TABLES,
        [TAKES_VALUE] = FIELDS | TABLES,
        [TAKES_NUMBER_TARGET] = NUMBERS | TOTALS | TABLES,
        [TAKES_TARGET] = FIELDS | TABLES,
        [TAKES_AREA] = FIELDS | TABLES,
        [TAKES_TABLE] = TABLES,
        [TAKES_BITS] = TEXTS,
        [TAKES_BYTE] = TEXTS | TABLES,
        [TAKES_TAG] = TAGS,
        [TAKES_SUBROUTINE] = SUBROUTINES,
        [TAKES_RECORD] = RECORDS,
        [TAKES_FILE] = FILES,
        [TAKES_RECORD_OR_FILE] = RECORDS | FILES,
    };
    const OperationInfo *operation = line_operation(line);
    return operation != NULL ? sets[operand_rule(operation, entry)->takes] : FIELDS | TABLES;
}

/* The words of a keyword's syntax say which names it takes. */
static guint parameter_sets(const KeywordInfo *keyword)
{
    static const struct {
        const char *word;
        guint sets;
    } words[] = {
        {"file", FILES},
        {"record", OTHER_RECORDS},
        {"subroutine", SUBROUTINES},
        {"table", TABLES},
        {"from", TABLES},
        {"name", FIELDS},
        {"field", FIELDS},
        {" a b", FIELDS},
        {"low high", FIELDS},
        {"[index]", NUMBERS},
        {"expression", FIELDS | TABLES},
        {"*TOT", TOTALS},
    };
    guint sets = 0;
    for (gsize i = 0; i < G_N_ELEMENTS(words) && keyword->id != KEYWORD_LABEL; i++)
        if (strstr(keyword->syntax, words[i].word) != NULL)
            sets |= words[i].sets;
    return sets;
}

GArray *parameter_proposals(const DraftLine *draft, KeywordContext context)
{
    GArray *proposals = new_proposals();
    const KeywordInfo *keyword = context.keyword;
    if (keyword == NULL || context.in_text)
        return proposals;
    guint sets = parameter_sets(keyword);
    gboolean starred = keyword->choices != NULL && *keyword->choices->value == '*';
    gboolean choosing = keyword->choices != NULL && (context.parameter == 0 || starred ||
                                                     (keyword->most == ANY_NUMBER && sets == 0));
    if (choosing)
        add_choices(proposals, keyword->choices);
    if (!choosing || starred)
        add_names(proposals, draft, sets);
    for (guint drive = 1; keyword->id == KEYWORD_DEVICE && !choosing && drive <= DRIVE_COUNT;
         drive++)
        add(proposals, (char[]){'D', (char)('0' + drive), '\0'}, "A diskette drive");
    return proposals;
}

/* As KeywordInfo.devices: that of the file that the line is in, or all if it is not known yet. */
static guint devices_at(const DraftLine *draft)
{
    guint devices = G_MAXUINT;
    if (draft->program == NULL || line_kind_form(draft->statement) != 'A')
        return devices;
    for (guint i = 0; i < draft->program->files->len; i++) {
        const File *file = g_ptr_array_index(draft->program->files, i);
        if (file->symbol != NULL && file->symbol->defined.line <= draft->line)
            devices = file->device != DEVICE_NONE ? 1U << file->device : G_MAXUINT;
    }
    return devices;
}

static int compare_texts(gconstpointer a, gconstpointer b)
{
    return strcmp(((const Proposal *)a)->text, ((const Proposal *)b)->text);
}

static void add_keywords(GArray *proposals, const DraftLine *draft)
{
    guint devices = devices_at(draft);
    for (KeywordId id = 0; id < KEYWORD_COUNT; id++) {
        const KeywordInfo *keyword = keyword_info(id);
        if (keyword_fits_line(keyword, draft->statement) && (keyword->devices & devices))
            add(proposals, keyword->name, keyword->help)->takes_parameters = keyword->fewest > 0;
    }
    g_array_sort(proposals, compare_texts);
}

static void add_formats(GArray *proposals, const Program *program)
{
    for (guint i = 0; program != NULL && i < program->formats->len; i++) {
        const Format *format = g_ptr_array_index(program->formats, i);
        const Symbol *shown = format->record != NULL ? format->record->symbol : format->subroutine;
        add(proposals, format->id, shown != NULL ? shown->name : "format")->is_name = TRUE;
    }
}

GArray *entry_proposals(const DraftLine *draft, const FormEntry *entry)
{
    GArray *proposals = new_proposals();
    add_choices(proposals, entry->choices);
    if (entry->content == CONTENT_KEYWORDS) {
        add_keywords(proposals, draft);
    } else if (entry->content == CONTENT_OPERATION) {
        for (const OperationInfo *operation = operation_table(); operation->name; operation++)
            add(proposals, operation->name, operation->help);
    } else if (entry->content == CONTENT_OPERAND && entry->lines == 1 << LINE_CALCULATION) {
        add_names(proposals, draft, operand_sets(draft->text, entry));
    } else if (entry->id == ENTRY_Z_NAME) {
        add_names(proposals, draft, CRT_RECORDS | SUBROUTINES);
    } else if (entry->id == ENTRY_Z_NEXT_ID) {
        add_formats(proposals, draft->program);
    } else if (entry->id == ENTRY_A_NAME && line_kind(draft->text, FALSE) == LINE_FIELD) {
        add_names(proposals, draft, NUMBERS | TEXTS);
    }
    return proposals;
}

/* Completion */

static gboolean is_word_column(const Lines *lines, guint line, guint column)
{
    g_autofree char *character = lines_slice(lines, line, column, 1);
    return *character != '\0' && strchr(" (),'", *character) == NULL;
}

static SourceSpan word_at(const Lines *lines, guint line, guint column, const FormEntry *entry)
{
    if (entry->choices != NULL || entry->alignment == ALIGN_RIGHT)
        return (SourceSpan){line, entry->first, entry->last - entry->first + 1};
    guint first = column;
    while (first > entry->first && is_word_column(lines, line, first - 1))
        first--;
    guint end = column;
    while (end > first && end <= entry->last && is_word_column(lines, line, end))
        end++;
    return (SourceSpan){line, first, end - first};
}

static GArray *word_proposals(const Lines *lines, const DraftLine *draft, SourceSpan word,
                              const FormEntry *entry)
{
    g_autofree char *before = lines_slice(lines, word.line, word.column - 1, 1);
    KeywordContext context = keyword_context(lines, word.line, word.column);
    gboolean inside = word.column > entry->first;
    if (!context.in_text && !context.in_parentheses && (!inside || entry_is_free(entry)))
        return entry_proposals(draft, entry);
    if (*before != ',' || context.in_text)
        return parameter_proposals(draft, context);
    GArray *proposals = new_proposals();
    add_names(proposals, draft, NUMBERS); /* a table's index */
    return proposals;
}

static void keep_matches(GArray *proposals, const char *typed)
{
    for (guint i = proposals->len; i-- > 0;) {
        const char *text = g_array_index(proposals, Proposal, i).text;
        if (*text == '\0' || g_ascii_strncasecmp(text, typed, strlen(typed)) != 0)
            g_array_remove_index(proposals, i);
    }
    for (guint i = 1; i < proposals->len; i++) {
        Proposal proposal = g_array_index(proposals, Proposal, i);
        if (g_ascii_strcasecmp(proposal.text, typed) == 0) {
            memmove(proposals->data + sizeof proposal, proposals->data, i * sizeof proposal);
            g_array_index(proposals, Proposal, 0) = proposal;
        }
    }
}

Completions *completions_at(const Lines *lines, const Program *program, guint line, Caret caret)
{
    const FormEntry *entry = caret_entry(lines_kind(lines, line), caret);
    if (entry == NULL)
        return NULL;
    DraftLine draft = {program, line, lines_text(lines, line),
                       lines_kind(lines, lines_statement_start(lines, line))};
    SourceSpan word = word_at(lines, line, caret.column, entry);
    guint typed = entry->choices != NULL ? 0 : caret.column - word.column;
    g_autoptr(Completions) completions = g_new(Completions, 1);
    *completions = (Completions){word_proposals(lines, &draft, word, entry), word,
                                 g_strstrip(lines_slice(lines, line, word.column, typed)), entry};
    keep_matches(completions->proposals, completions->typed);
    return completions->proposals->len > 0 ? g_steal_pointer(&completions) : NULL;
}

void completions_free(Completions *completions)
{
    g_array_unref(completions->proposals);
    g_free(completions->typed);
    g_free(completions);
}
