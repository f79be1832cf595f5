/* The prompts on row 2: for the mode, a format, a count of records to insert, and the searches. The
 * answer is keyed into the input mask buffer. */
#include "emulator/machine/entry.h"

#define LONGEST_NUMBER 9

/* A search's text, which is in the output mask buffer. */
typedef struct {
    guint position; /* from 1; 0 for anywhere */
    guint length;
} Mask;

static void show_prompt(Machine *m, guint key)
{
    entry_set(m, ENTRY_PROMPT, key);
    entry_set(m, ENTRY_PROMPT_LENGTH, 0);
    turn(m, I_PROMPT, key || purpose(m) == PURPOSE_MODE);
    turn(m, I_SEARCH, key >= KEY_SEARCH_RECORD && key <= KEY_SEARCH_SEQUENTIAL);
    turn(m, I_SEARCH_RECORD, key == KEY_SEARCH_RECORD);
    turn(m, I_SEARCH_CONTENT, key == KEY_SEARCH_CONTENT);
    turn(m, I_SEARCH_FORWARD, key == KEY_SEARCH_SEQUENTIAL);
}

void open_prompt(Machine *m, Key key)
{
    store_fill(m, br(m, BR_INPUT_MASK), EBCDIC_BLANK, INPUT_MASK_SIZE);
    turn(m, I_SEARCH_ERROR, FALSE);
    show_prompt(m, key);
}

const char *prompt_label(const Machine *m)
{
    if (purpose(m) == PURPOSE_MODE)
        return "Mode (1 Enter, 2 Update, 3 Verify, 4 Rerun, 5 Replace):";
    switch (entry_get(m, ENTRY_PROMPT)) {
    case KEY_SELECT_FORMAT:
        return "Format ID:";
    case KEY_SEARCH_RECORD:
        return "Record number:";
    case KEY_SEARCH_CONTENT:
        return "Search for [position] 'text':";
    case KEY_SEARCH_SEQUENTIAL:
        return "First not below [position] 'text':";
    case KEY_RECORD_INSERT:
        return "Records to insert:";
    default:
        return NULL;
    }
}

void serve_ask(Machine *m)
{
    gboolean asks = entry_get(m, ENTRY_MODE) == MODE_ASK &&
                    !(byte_at(m, control(m, CONTROL_OPTIONS)) & OPTION_NO_PROMPTS);
    entry_set(m, ENTRY_PURPOSE, asks ? PURPOSE_MODE : PURPOSE_NONE);
    show_prompt(m, 0);
    set_step(m, asks ? STEP_WAIT : STEP_DONE);
}

/* 0 unless it is all digits. */
static guint number_in(const char *text)
{
    guint64 number = 0;
    return g_ascii_string_to_unsigned(text, 10, 1, G_MAXINT32, &number, NULL) ? (guint)number : 0;
}

static Code answer_mode(Machine *m, const char *answer)
{
    static const Mode modes[] = {MODE_ENTER, MODE_UPDATE, MODE_VERIFY, MODE_RERUN, MODE_REPLACE};
    guint option = number_in(answer);
    if (option < 1 || option > G_N_ELEMENTS(modes))
        return CODE_KEY_NOT_VALID;
    entry_set(m, ENTRY_MODE, modes[option - 1]);
    turn(m, I_PROMPT, FALSE);
    set_step(m, STEP_DONE);
    return 0;
}

/* A record that exists can be shown only in a format that writes one. */
static gboolean can_use_format(const Machine *m, guint format)
{
    gboolean writes = !(byte_at(m, format) & (FORMAT_WRITES_NOTHING | FORMAT_CALCULATES));
    return writes || (format != br(m, BR_FORMAT_TABLE) && !is_on(m, I_REVIEW));
}

static Code answer_format(Machine *m, const char *answer)
{
    guint8 id[2];
    g_autofree char *capitals = g_ascii_strup(answer, -1);
    codepage_fill(&m->module->codepage, id, sizeof id, capitals);
    set_br(m, BR_NEXT_FORMAT, read_word(id));
    for (guint format = br(m, BR_FORMAT_TABLE); strlen(answer) <= sizeof id && format < m->size;
         format += FORMAT_SIZE) {
        if (word_at(m, format + FORMAT_ID) == read_word(id) && can_use_format(m, format)) {
            choose_format(m, format);
            entry_set(m, ENTRY_CHOSEN_FORMAT, format);
            go_on_elsewhere(m);
            return 0;
        }
        if (byte_at(m, format + FORMAT_FLAGS) & FORMAT_IS_LAST)
            break;
    }
    return CODE_NO_SUCH_FORMAT;
}

static Code answer_insert(Machine *m, const char *answer)
{
    guint records = number_in(answer);
    if (records < 1 || records > G_MAXUINT16)
        return CODE_KEY_NOT_VALID;
    set_br(m, BR_INSERT_COUNT, records);
    turn(m, I_INSERT, TRUE);
    choose_format(m, br(m, BR_FORMAT));
    go_on_elsewhere(m);
    return 0;
}

static Code show_found(Machine *m, guint number)
{
    if (!number)
        return CODE_NO_SUCH_RECORD;
    aim_at_record(m, number);
    go_on_elsewhere(m);
    return 0;
}

static Code answer_record(Machine *m, const char *answer)
{
    OpenFile file = browsed_file(m);
    guint number = number_in(answer);
    return show_found(m, channel_scan(m, &file, number, 1) == number ? number : 0);
}

/* [position] 'text', in which a quote is doubled. */
static gboolean parse_mask(Machine *m, const char *answer, Mask *mask)
{
    g_autoptr(GRegex) form = g_regex_new("^(\\d{0,4}) *'((?:[^']|'')+)'$", 0, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(form, answer, 0, &match))
        return FALSE;
    g_autofree char *position = g_match_info_fetch(match, 1);
    g_autofree char *quoted = g_match_info_fetch(match, 2);
    g_autoptr(GString) text = g_string_new(quoted);
    g_string_replace(text, "''", "'", 0);
    *mask = (Mask){number_in(position), (guint)g_utf8_strlen(text->str, -1)};
    codepage_fill(&m->module->codepage, store(m, br(m, BR_OUTPUT_MASK), OUTPUT_MASK_SIZE),
                  OUTPUT_MASK_SIZE, text->str);
    return mask->position || !*position;
}

static gboolean fits(const Machine *m, const Mask *mask, gboolean sequential)
{
    const guint8 *record = bytes_at(m, br(m, BR_NEXT));
    const guint8 *text = bytes_at(m, br(m, BR_OUTPUT_MASK));
    guint length = entry_length(m);
    if (!mask->position && !sequential)
        return memmem(record, length, text, mask->length) != NULL;
    guint start = MAX(mask->position, 1) - 1;
    if (start + mask->length > length)
        return FALSE;
    int order = memcmp(record + start, text, mask->length);
    return sequential ? order >= 0 : order == 0;
}

static guint search(Machine *m, const char *answer, gboolean sequential)
{
    OpenFile file = browsed_file(m);
    Mask mask;
    guint number = 0;
    if (!parse_mask(m, answer, &mask)) {
        turn(m, I_SEARCH_ERROR, TRUE);
        return 0;
    }
    while ((number = channel_scan(m, &file, number + 1, 1)))
        if (!channel_read(m, &file, number, br(m, BR_NEXT), entry_length(m)) &&
            fits(m, &mask, sequential))
            break;
    if (!number)
        read_neighbour(m, BR_NEXT, BR_NEXT_NUMBER, record_number(m, BR_NEXT_NUMBER));
    return number;
}

/* Most fields turn letters into capitals, so a text in small letters finds those too. */
static Code answer_search(Machine *m, const char *answer, gboolean sequential)
{
    g_autofree char *capitals = g_utf8_strup(answer, -1);
    guint number = search(m, answer, sequential);
    if (!number && !g_str_equal(answer, capitals) && g_utf8_strlen(capitals, -1) <= INPUT_MASK_SIZE)
        number = search(m, capitals, sequential);
    return show_found(m, number);
}

static Code submit(Machine *m, guint length)
{
    guint key = entry_get(m, ENTRY_PROMPT);
    g_autofree char *answer =
        g_strstrip(codepage_text(&m->module->codepage, bytes_at(m, br(m, BR_INPUT_MASK)), length));
    show_prompt(m, 0);
    if (purpose(m) == PURPOSE_MODE)
        return answer_mode(m, answer);
    switch (key) {
    case KEY_SELECT_FORMAT:
        return answer_format(m, answer);
    case KEY_RECORD_INSERT:
        return answer_insert(m, answer);
    case KEY_SEARCH_RECORD:
        return answer_record(m, answer);
    default:
        return answer_search(m, answer, key == KEY_SEARCH_SEQUENTIAL);
    }
}

static Code add_character(Machine *m, guint length, gunichar character)
{
    guint key = entry_get(m, ENTRY_PROMPT);
    gboolean numeric = !key || key == KEY_SEARCH_RECORD || key == KEY_RECORD_INSERT;
    int byte = codepage_byte(&m->module->codepage, character);
    if (byte < 0)
        return CODE_NOT_IN_CODE_PAGE;
    if (numeric && (character < '0' || character > '9'))
        return CODE_DIGITS_ONLY;
    if (length >= (numeric ? LONGEST_NUMBER : INPUT_MASK_SIZE))
        return CODE_KEY_NOT_VALID;
    store_byte(m, br(m, BR_INPUT_MASK) + length, (guint)byte);
    entry_set(m, ENTRY_PROMPT_LENGTH, length + 1);
    return 0;
}

Code prompt_key(Machine *m, Key key)
{
    guint length = MIN(entry_get(m, ENTRY_PROMPT_LENGTH), INPUT_MASK_SIZE);
    switch (key) {
    case KEY_DATA:
        return add_character(m, length, character_taken(m));
    case KEY_LEFT:
    case KEY_DELETE:
    case KEY_FIELD_BACKSPACE:
    case KEY_ERASE_INPUT:
        entry_set(m, ENTRY_PROMPT_LENGTH, length && key != KEY_ERASE_INPUT ? length - 1 : 0);
        return 0;
    case KEY_ENTER:
    case KEY_FIELD_EXIT:
        return submit(m, length);
    case KEY_CANCEL:
    case KEY_RESET:
        show_prompt(m, 0);
        return 0;
    case KEY_END_OF_JOB:
        show_prompt(m, 0);
        return record_key(m, key);
    default:
        return CODE_KEY_NOT_VALID;
    }
}
