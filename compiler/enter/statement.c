#include "compiler/enter/statement.h"

void statement_free(gpointer statement)
{
    g_clear_pointer(&((Statement *)statement)->keywords, g_array_unref);
    g_free(statement);
}

const Word *statement_entry(const Statement *statement, EntryId id)
{
    return statement->slots[id] ? &statement->words[statement->slots[id] - 1] : NULL;
}

char statement_code(const Statement *statement, EntryId id)
{
    const Word *word = statement_entry(statement, id);

    return word ? word->text[0] : ' ';
}

int statement_number(const Statement *statement, EntryId id, int otherwise)
{
    const Word *word = statement_entry(statement, id);
    int number = 0;

    if (!word)
        return otherwise;
    for (const char *digit = word->text; *digit; digit++)
        number = number * 10 + *digit - '0';
    return number;
}

SourceSpan statement_span(const Statement *statement, EntryId id)
{
    const Word *word = statement_entry(statement, id);
    const FormEntry *entry = form_entry(id);

    return word ? word->span
                : (SourceSpan){statement->line, entry->first, entry->last - entry->first + 1};
}

guint statement_keyword_count(const Statement *statement)
{
    return statement->keywords ? statement->keywords->len : 0;
}

const Keyword *statement_keyword(const Statement *statement, guint index)
{
    return &g_array_index(statement->keywords, Keyword, index);
}

const Keyword *statement_find_keyword(const Statement *statement, KeywordId id)
{
    for (guint i = 0; i < statement_keyword_count(statement); i++) {
        if (statement_keyword(statement, i)->info->id == id)
            return statement_keyword(statement, i);
    }
    return NULL;
}

static void keyword_clear(gpointer keyword)
{
    g_free(((Keyword *)keyword)->parameters);
}

void statement_add_keyword(Statement *statement, const Keyword *keyword)
{
    if (!statement->keywords) {
        statement->keywords = g_array_new(FALSE, FALSE, sizeof(Keyword));
        g_array_set_clear_func(statement->keywords, keyword_clear);
    }
    g_array_append_vals(statement->keywords, keyword, 1);
}

void keyword_excuse(Context *context, const Keyword *keyword)
{
    for (guint i = 0; i < keyword->count; i++)
        excuse_name(context, keyword->parameters[i].text);
}
