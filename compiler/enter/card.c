#include "compiler/enter/card.h"

/* A national character has no other case, even if Unicode gives it one. */
static gunichar capital(const Context *context, gunichar character)
{
    if (character < 0x80)
        return character >= 'a' && character <= 'z' ? character - 'a' + 'A' : character;
    return is_national(context, character) ? character : g_unichar_toupper(character);
}

void card_set(const Context *context, Card *card, guint column, gunichar character)
{
    gunichar upper = capital(context, character);

    card->characters[column] = character;
    if (is_national(context, upper))
        card->plain[column] = '$';
    else
        card->plain[column] = character < 0x80 && character != '$' ? (char)upper : '?';
    if (character != ' ')
        card->length = MAX(card->length, column);
}

SourceSpan card_span(const Card *card, guint first, guint last)
{
    const Move *move = &card->mended;
    guint source = first - move->by;
    gboolean moved = source >= move->first && source <= move->last;

    return (SourceSpan){card->line, moved ? source : first, last - first + 1};
}

const char *word_text(Context *context, const gunichar *characters, guint length, gboolean as_typed)
{
    char room[SOURCE_COLUMNS * 4];
    g_autofree char *more = length > SOURCE_COLUMNS ? g_malloc(length * 4) : NULL;
    char *text = more ? more : room;
    gsize size = 0;

    for (guint i = 0; i < length; i++) {
        as_typed |= characters[i] == '\'';
        gunichar character = as_typed ? characters[i] : capital(context, characters[i]);
        if (character < 0x80)
            text[size++] = (char)character;
        else
            size += g_unichar_to_utf8(character, text + size);
    }
    return g_string_chunk_insert_len(context->texts, text, (gssize)size);
}

Word card_word(Context *context, const Card *card, guint first, guint last)
{
    while (first <= last && card->plain[first] == ' ')
        first++;
    if (first > last)
        return (Word){0};
    while (card->plain[last] == ' ')
        last--;
    return (Word){word_text(context, card->characters + first, last - first + 1, FALSE),
                  card_span(card, first, last)};
}

void excuse_names_in(Context *context, const gunichar *characters, guint length)
{
    guint start = 0;

    for (guint i = 0; i <= length; i++) {
        if (i < length && (g_unichar_isalnum(characters[i]) || is_national(context, characters[i])))
            continue;
        if (i > start)
            excuse_name(context, word_text(context, characters + start, i - start, FALSE));
        start = i + 1;
    }
}
