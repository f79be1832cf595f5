/* Recognises entries that have slipped out of their columns. It tries moving each run of words a
 * little way, the shortest moves and runs first, until the card is sound. The user is told of that
 * one move, and the rest of the compiler sees the line as it was meant. */
#include "compiler/enter/card.h"

#include "compiler/forms/operations.h"

#include <string.h>

#define FARTHEST_MOVE 6

/* Past this many messages the source needs more than a nudge, and the search is not worth its time.
 */
#define MOST_MESSAGES 200

static gboolean is_blank(const Card *card, guint first, guint last)
{
    return first > last || strspn(card->plain + first, " ") > last - first;
}

/* Fails if the run would leave the card or land on other text. */
static gboolean apply(const Card *card, Move move, Card *moved)
{
    int first = (int)move.first + move.by, last = (int)move.last + move.by;
    int lowest = card->kind == LINE_UNKNOWN ? FORM_TYPE_COLUMN : FORM_TYPE_COLUMN + 1;
    guint count = move.last - move.first + 1;

    if (first < lowest || last > SOURCE_COLUMNS)
        return FALSE;
    if (move.by < 0 ? !is_blank(card, first, move.first - 1) : !is_blank(card, move.last + 1, last))
        return FALSE;
    *moved = *card;
    for (guint column = move.first; column <= move.last; column++) {
        moved->characters[column] = ' ';
        moved->plain[column] = ' ';
    }
    memcpy(moved->characters + first, card->characters + move.first, count * sizeof(gunichar));
    memcpy(moved->plain + first, card->plain + move.first, count);
    moved->length = move.last == card->length ? (guint)last : card->length;
    moved->kind = line_kind(moved->plain + 1, FALSE);
    moved->mended = move;
    return TRUE;
}

/* Whether the operation has a use for each entry that is filled. It settles which way to move an
 * indicator that lies across two entries. */
static gboolean suits_operation(const Card *card)
{
    const FormEntry *entry = form_entry(ENTRY_C_OPERATION);
    g_autofree char *name = g_strndup(card->plain + entry->first, entry->last - entry->first + 1);
    const OperationInfo *info = operation_find(g_strchomp(name));

    if (!info)
        return is_blank(card, form_entry(ENTRY_C_FACTOR_1)->first, form_entry(ENTRY_C_EQUAL)->last);
    for (guint i = 0; i < G_N_ELEMENTS(info->indicators); i++) {
        entry = form_entry(ENTRY_C_HIGH + i);
        if (!info->indicators[i] && !is_blank(card, entry->first, entry->last))
            return FALSE;
    }
    return TRUE;
}

/* Any text at all is sound in a free-form entry, so a move into one must bring a likely start. */
static gboolean lands_well(const Card *moved)
{
    guint column = moved->mended.first + moved->mended.by;
    const FormEntry *entry = form_entry_at(moved->kind, column);
    char first = moved->plain[column];

    if (!entry || (entry->content != CONTENT_KEYWORDS && entry->content != CONTENT_COMMENT))
        return TRUE;
    return moved->mended.last > moved->mended.first && (g_ascii_isalpha(first) || first == '\'');
}

/* Whether the run has come to touch other text within one entry, making one word of two. */
static gboolean joins_words(const Card *moved)
{
    Move move = moved->mended;
    guint edge = (move.by < 0 ? move.first : move.last) + move.by;
    guint beyond = move.by < 0 ? edge - 1 : edge + 1;
    const FormEntry *entry = form_entry_at(moved->kind, edge);

    return entry && entry == form_entry_at(moved->kind, beyond) && moved->plain[beyond] != ' ';
}

gboolean card_is_suspect(const Card *card)
{
    guint keywords = form_entry(ENTRY_A_KEYWORDS)->first;

    return card->kind == LINE_FIELD && g_ascii_isdigit(card->plain[keywords]) &&
           !is_blank(card, form_entry(ENTRY_A_NAME_TYPE)->first, keywords - 1);
}

static gboolean is_plausible(const Card *card)
{
    return card_is_sound(card) && !card_is_suspect(card) &&
           (card->kind != LINE_CALCULATION || suits_operation(card));
}

static void report_move(Context *context, const Card *card, const Card *moved)
{
    static const char *const numbers[FARTHEST_MOVE + 1] = {"no",   "one",  "two", "three",
                                                           "four", "five", "six"};
    Move move = moved->mended;
    guint column = move.first + move.by, distance = ABS(move.by);
    const FormEntry *entry = form_entry_at(moved->kind, column);
    guint end = MIN(move.last, move.first + strcspn(card->plain + move.first, " ") - 1);
    Word word = card_word(context, card, move.first, end);
    const char *place = entry                        ? entry_place_phrase(context, entry)
                        : column == FORM_TYPE_COLUMN ? "the form type must be in column 6"
                                                     : "a comment's * must be in column 7";
    const char *others = end == move.last ? ""
                         : move.last == card->length
                             ? " and the rest of the line"
                             : phrase(context, " and what follows it, up to column %u,", move.last);

    report(context, MESSAGE_MISPLACED, card_span(card, move.first, move.last),
           "%s: move %s%s %s column%s to the %s", place, word.text, others, numbers[distance],
           plural(distance), move.by < 0 ? "left" : "right");
}

static gboolean mends(const Card *card, Move move, Card *moved)
{
    return apply(card, move, moved) && is_plausible(moved) && lands_well(moved) &&
           !joins_words(moved);
}

static gboolean try_move(Context *context, Card *card, Move move)
{
    Card moved;

    if (!mends(card, move, &moved))
        return FALSE;
    report_move(context, card, &moved);
    *card = moved;
    return TRUE;
}

static gboolean starts_word(const Card *card, guint column)
{
    return card->plain[column] != ' ' &&
           (column == FORM_TYPE_COLUMN + 1 || card->plain[column - 1] == ' ');
}

static gboolean ends_word(const Card *card, guint column)
{
    return card->plain[column] != ' ' && (column == card->length || card->plain[column + 1] == ' ');
}

/* A letter or two far from where they would fit are more likely the wrong letters. */
static gboolean is_short_code(const Card *card, guint first, guint last)
{
    return last - first < 2 &&
           (g_ascii_isalpha(card->plain[first]) || g_ascii_isalpha(card->plain[last]));
}

static gboolean find_shortest_run(const Card *card, int distance, Card *moved)
{
    for (guint last = FORM_TYPE_COLUMN + 1; last <= card->length; last++) {
        if (!ends_word(card, last))
            continue;
        for (guint first = last; first > FORM_TYPE_COLUMN; first--) {
            if (!starts_word(card, first) || (distance > 1 && is_short_code(card, first, last)))
                continue;
            if (mends(card, (Move){first, last, -distance}, moved) ||
                mends(card, (Move){first, last, distance}, moved))
                return TRUE;
        }
    }
    return FALSE;
}

static gboolean same_fixed_entries(const Card *a, const Card *b)
{
    const FormEntry *free_form = form_entry_at(a->kind, SOURCE_COLUMNS);

    return !free_form || memcmp(a->plain, b->plain, free_form->first) == 0;
}

/* If moving the rest of the line too would give it another meaning, that is the likelier slip, but
 * neither can be relied on. */
static gboolean try_distance(Context *context, Card *card, int distance)
{
    Card run, rest;

    if (!find_shortest_run(card, distance, &run))
        return FALSE;

    gboolean ambiguous =
        mends(card, (Move){run.mended.first, card->length, run.mended.by}, &rest) &&
        !same_fixed_entries(&run, &rest);
    report_move(context, card, ambiguous ? &rest : &run);
    *card = ambiguous ? rest : run;
    card->guessed = ambiguous;
    return TRUE;
}

/* A lost blank pulls the rest of the line up against the entry before, as in MOVEFIELD. */
static gboolean try_lost_blank(Context *context, Card *card)
{
    for (const FormEntry *entry = form_next_entry(card->kind, NULL); entry;
         entry = form_next_entry(card->kind, entry)) {
        guint first = entry->first - 1;
        if (entry->content == CONTENT_OPERAND && card->plain[first] != ' ' &&
            try_move(context, card, (Move){first, card->length, 1}))
            return TRUE;
    }
    return FALSE;
}

static gboolean try_form_type(Context *context, Card *card, char form)
{
    Card typed = *card;

    card_set(context, &typed, FORM_TYPE_COLUMN, form);
    typed.kind = line_kind(typed.plain + 1, FALSE);
    if (!is_plausible(&typed))
        return FALSE;
    Word found = card_word(context, card, FORM_TYPE_COLUMN, FORM_TYPE_COLUMN);
    report(context, MESSAGE_FORM_TYPE, card_span(card, FORM_TYPE_COLUMN, FORM_TYPE_COLUMN),
           "the form type in column 6 must be Z, A or C, not %s; this line looks like form %c",
           found.text ? found.text : "blank", form);
    *card = typed;
    return TRUE;
}

static gboolean mend_form_type(Context *context, Card *card, char form)
{
    for (guint column = 1; column <= MIN(card->length, FORM_TYPE_COLUMN + FARTHEST_MOVE);
         column++) {
        if (strchr("ZAC", card->plain[column]) &&
            try_move(context, card, (Move){column, card->length, FORM_TYPE_COLUMN - (int)column}))
            return TRUE;
    }
    for (const char *next = strchr("ZAC", form); *next; next++) {
        if (try_form_type(context, card, *next))
            return TRUE;
    }
    return FALSE;
}

gboolean card_mend(Context *context, Card *card, char form)
{
    if (card->kind == LINE_UNKNOWN)
        return mend_form_type(context, card, form);
    if (context->diagnostics->len > MOST_MESSAGES)
        return FALSE;
    for (int distance = 1; distance <= FARTHEST_MOVE; distance++) {
        if (try_distance(context, card, distance) ||
            (distance == 1 && try_lost_blank(context, card)))
            return TRUE;
    }
    return FALSE;
}

static gboolean is_blank_entry(const Card *card, EntryId id)
{
    return is_blank(card, form_entry(id)->first, form_entry(id)->last);
}

static gboolean looks_like_job_line(const Context *context, const Card *card)
{
    return card->kind == LINE_FORMAT && context->z_statements->len == 0 &&
           !is_blank_entry(card, ENTRY_Z_JOB_NAME);
}

/* With fields straight below it, it is more likely a field with a misplaced keyword. */
static gboolean looks_like_file_line(const Card *card, LineKind below)
{
    const char *keywords = card->plain + form_entry(ENTRY_A_KEYWORDS)->first;

    return card->kind == LINE_FIELD &&
           (g_str_has_prefix(keywords, "DEVICE(") || g_str_has_prefix(keywords, "NUMENT(")) &&
           !is_blank_entry(card, ENTRY_A_NAME) &&
           (below != LINE_FIELD || !is_blank_entry(card, ENTRY_A_NAME_TYPE));
}

void card_mend_kind(Context *context, Card *card, LineKind below)
{
    gboolean job = looks_like_job_line(context, card);

    if (!job && !looks_like_file_line(card, below))
        return;

    guint column = form_entry(job ? ENTRY_Z_JOB : ENTRY_A_NAME_TYPE)->first;
    Card marked = *card;
    card_set(context, &marked, column, job ? 'J' : 'F');
    marked.kind = line_kind(marked.plain + 1, FALSE);
    if (!card_is_sound(&marked))
        return;
    report(context, MESSAGE_BAD_CODE, card_span(card, column, column),
           "this looks like %s %s, which needs %c in column %u", job ? "the" : "a",
           line_kind_name(marked.kind), marked.plain[column], column);
    spoil_line(context, card->line);
    *card = marked;
}
