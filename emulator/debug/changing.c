/* %SET, %MOVE and %KEYS: all that changes the job from outside. In the past that is going on
 * differently, which forgets what came after. */
#include "emulator/debug/state.h"

#include "emulator/debug/patches.h"
#include "emulator/machine/key_script.h"

#include <string.h>

/* Proposals */

void proposal_clear(Proposal *proposal)
{
    g_free(proposal->question);
    g_clear_pointer(&proposal->presses, g_array_unref);
    g_clear_pointer(&proposal->stripes, g_string_chunk_free);
    g_clear_pointer(&proposal->bytes, g_bytes_unref);
    *proposal = (Proposal){0};
}

static gboolean changes_nothing(const Debugger *d, const Proposal *proposal)
{
    return memcmp(d->job.bytes + proposal->address, g_bytes_get_data(proposal->bytes, NULL),
                  g_bytes_get_size(proposal->bytes)) == 0;
}

/* A key for a job that is running on through its past just joins the queue. */
static gboolean departs_from_past(const Debugger *d, const Proposal *proposal)
{
    if (!history_is_past(d->history))
        return FALSE;
    if (!proposal->bytes)
        return !d->motion.is_running;
    return !changes_nothing(d, proposal) &&
           !history_expects(d->history, proposal->address, proposal->bytes);
}

static void record_patch(Debugger *d, const Proposal *proposal)
{
    g_autofree char *line = patch_line(d->job.module, proposal->address, proposal->bytes);
    put_in_file(d, PATCH_LINK, line);
}

static void carry_out(Debugger *d, const Proposal *proposal)
{
    g_autoptr(GError) error = NULL;
    if (departs_from_past(d, proposal) &&
        !history_forget_future(d->history, proposal->bytes && d->owner.keeps_keys, &error))
        say(d, SAID_MISTAKE, "%s", error->message);
    for (guint i = 0; proposal->presses && i < proposal->presses->len; i++)
        machine_press(d->machine, &g_array_index(proposal->presses, KeyPress, i));
    if (proposal->bytes && !changes_nothing(d, proposal))
        history_patch(d->history, proposal->address, proposal->bytes);
    if (proposal->is_recorded)
        record_patch(d, proposal);
    d->motion.is_waiting = FALSE;
    refresh_watches(d);
}

void settle_proposal(Debugger *d, gboolean yes)
{
    if (yes)
        carry_out(d, &d->proposal);
    else
        say(d, SAID_RESULT, "NOTHING CHANGED");
    proposal_clear(&d->proposal);
}

/* Asks first if the check was wanted, or if records are at stake. */
static void propose(Debugger *d, const char *check)
{
    guint64 records = departs_from_past(d, &d->proposal) ? drives_changes_ahead(d->drives) : 0;
    if (!check && !records) {
        settle_proposal(d, TRUE);
        return;
    }
    GString *question = g_string_new(check);
    if (records)
        g_string_append_printf(
            question, "GOING ON DIFFERENTLY TAKES BACK %" G_GUINT64_FORMAT " WRITTEN RECORD%s. ",
            records, records == 1 ? "" : "S");
    d->proposal.question = g_string_free(g_string_append(question, "CHANGE?"), FALSE);
    say(d, SAID_QUESTION, "%s (Y = YES; N = NO)", d->proposal.question);
}

/* Keys */

static void add_press(Proposal *proposal, const KeyPress *press)
{
    KeyPress copy = *press;
    if (!proposal->presses) {
        proposal->presses = g_array_new(FALSE, FALSE, sizeof(KeyPress));
        proposal->stripes = g_string_chunk_new(SCREEN_COLUMNS);
    }
    if (press->key == KEY_STRIPE && press->stripe)
        copy.stripe = g_string_chunk_insert(proposal->stripes, press->stripe);
    g_array_append_val(proposal->presses, copy);
}

void propose_press(Debugger *d, const KeyPress *press)
{
    add_press(&d->proposal, press);
    propose(d, NULL);
}

static gboolean check_not_ended(Reader *r)
{
    return r->checking || !machine_ending(r->debugger->machine) ||
           reader_fail(r, r->command_start, "the job has ended; go back first, with %%BACK");
}

gboolean aid_keys(Reader *r)
{
    gsize from = reader_skip(r);
    g_autofree char *text = expect_quoted(r);
    g_autoptr(GError) error = NULL;
    if (!text)
        return FALSE;
    g_autoptr(KeyScript) script = key_script_from_text("keys", text, &error);
    if (!script)
        return reader_fail(r, from, "%s", error->message);
    if (!expect_command_end(r) || !check_not_ended(r))
        return FALSE;
    for (ScriptStep step; key_script_next(script, &step, NULL) && step.kind != STEP_END;)
        if (step.kind == STEP_PRESS)
            add_press(&r->debugger->proposal, &step.press);
    if (r->debugger->proposal.presses)
        propose(r->debugger, NULL);
    return TRUE;
}

/* Transfers */

typedef struct {
    Value sender, receiver;
    gboolean is_recorded;
    guint8 *bytes; /* the receiver's, as they are to be */
    gboolean is_cut;
} Transfer;

static void transfer_clear(Transfer *transfer)
{
    g_free(transfer->bytes);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Transfer, transfer_clear)

static gboolean expect_transfer(Reader *r, Transfer *transfer)
{
    Value *receiver = &transfer->receiver;
    if (!expect_value(r, &transfer->sender))
        return FALSE;
    if (!read_token(r, "INTO"))
        return reader_expected(r, "INTO");
    gsize from = reader_skip(r);
    if (!expect_value(r, receiver))
        return FALSE;
    gboolean is_counter =
        receiver->counter || (r->checking && r->text[from] == '%' && receiver->type == TYPE_NUMBER);
    r->at = is_counter ? r->at : from;
    if (!is_counter && !expect_job_memory(r, receiver))
        return FALSE;
    transfer->bytes = g_memdup2(value_bytes(receiver), receiver->length);
    return TRUE;
}

static gboolean expect_recording(Reader *r, Transfer *transfer)
{
    transfer->is_recorded = r->debugger->records_patches;
    if (read_token(r, "REP")) {
        transfer->is_recorded = TRUE;
        if (read_mark(r, "=") && !expect_choice(r, "YES", "NO", &transfer->is_recorded))
            return FALSE;
    }
    return expect_command_end(r);
}

static gboolean finish_transfer(Reader *r, Transfer *transfer)
{
    Debugger *d = r->debugger;
    const Value *receiver = &transfer->receiver;
    if (!expect_recording(r, transfer) || !check_not_ended(r))
        return FALSE;
    if (r->checking)
        return TRUE;
    g_autofree char *old = value_shown(receiver, value_bytes(receiver), d->output.delimiter);
    g_autofree char *new = value_shown(receiver, transfer->bytes, d->output.delimiter);
    g_autofree char *check = g_strdup_printf("OLD CONTENT:\n%s\nNEW CONTENT:\n%s\n", old, new);
    if (transfer->is_cut)
        say(d, SAID_RESULT, "WARNING: THE VALUE IS TRUNCATED TO %s", new);
    d->proposal = (Proposal){.address = receiver->address,
                             .bytes = g_bytes_new(transfer->bytes, receiver->length),
                             .is_recorded = transfer->is_recorded};
    propose(d, d->checks_changes ? check : NULL);
    return TRUE;
}

static gboolean set_counter(Reader *r, Transfer *transfer)
{
    gint64 number = 0;
    if (!expect_whole(r, &transfer->sender, &number) || !expect_command_end(r))
        return FALSE;
    if (!r->checking)
        *transfer->receiver.counter = number;
    return TRUE;
}

static gboolean set_indicator(Reader *r, Transfer *transfer)
{
    const Value *sender = &transfer->sender;
    gboolean is_on = sender->number.units == 1;
    if (sender->type == TYPE_INDICATOR)
        is_on = (value_bytes(sender)[0] & sender->bit) != 0;
    else if (transfer->receiver.type != TYPE_INDICATOR || sender->type != TYPE_NUMBER ||
             sender->number.decimals || (sender->number.units && !is_on))
        return reader_fail(r, sender->from, "an indicator takes ON, OFF or another indicator");
    if (transfer->receiver.type != TYPE_INDICATOR)
        return reader_fail(r, sender->from, "only an indicator takes ON or OFF");
    transfer->bytes[0] &= ~transfer->receiver.bit;
    transfer->bytes[0] |= is_on ? transfer->receiver.bit : 0;
    return TRUE;
}

/* TRUE if it fits, as a signed number or not. */
static gboolean write_binary(guint8 *bytes, guint length, gint64 units, gboolean is_signed)
{
    guint64 bits = (guint64)units;
    for (guint i = length; i-- > 0; bits >>= 8)
        bytes[i] = bits & G_MAXUINT8;
    gint64 half =
        length > 0 && length < LONGEST_BINARY ? (gint64)1 << (8 * length - 1) : G_MAXINT64 / 2;
    return units >= -half && units < (is_signed ? half : 2 * half);
}

static gboolean set_number(Reader *r, Transfer *transfer)
{
    const Value *receiver = &transfer->receiver;
    gboolean is_packed = receiver->type == TYPE_PACKED;
    gboolean is_decimal = is_packed || receiver->type == TYPE_ZONED;
    guint digits = is_packed ? 2 * receiver->length - 1 : receiver->length;
    Decimal number;
    if (!expect_numeric(r, &transfer->sender, &number))
        return FALSE;
    if (digits > (is_decimal ? LONGEST_ZONED : LONGEST_BINARY))
        return reader_fail(r, receiver->from, "this is too long to hold a number");
    Shape shape = {is_decimal ? digits : LONGEST_ZONED, receiver->decimals};
    Decimal fitted = {decimal_fit(number, shape, FALSE), shape.decimals};
    transfer->is_cut = decimal_compare(number, fitted) != 0;
    if (is_decimal)
        decimal_write(is_packed ? ENCODING_PACKED : ENCODING_ZONED, transfer->bytes, digits,
                      fitted.units);
    else if (!write_binary(transfer->bytes, digits, fitted.units, receiver->type == TYPE_BINARY))
        transfer->is_cut = TRUE;
    return TRUE;
}

/* Characters are padded with blanks, and hex with zeros. */
static void set_bytes(Transfer *transfer)
{
    const Value *sender = &transfer->sender;
    guint room = transfer->receiver.length;
    gboolean is_text = sender->type == TYPE_CHARACTER;
    memset(transfer->bytes, is_text ? EBCDIC_BLANK : 0, room);
    memcpy(transfer->bytes, value_bytes(sender), MIN(sender->length, room));
    transfer->is_cut = (is_text ? ebcdic_trimmed_length(value_bytes(sender), sender->length)
                                : sender->length) > room;
}

static gboolean convert(Reader *r, Transfer *transfer)
{
    const Value *sender = &transfer->sender;
    const Value *receiver = &transfer->receiver;
    gboolean is_hex_literal = sender->type == TYPE_HEX && !sender->in_memory && !sender->is_address;
    gboolean is_register =
        receiver->type == TYPE_HEX && receiver->is_sized && receiver->length <= LONGEST_BINARY;
    if (sender->table || receiver->table)
        return reader_fail(r, sender->from,
                           "%%SET takes a table's entries one at a time; %%MOVE "
                           "takes a whole table");
    if (sender->type == TYPE_INDICATOR || receiver->type == TYPE_INDICATOR)
        return set_indicator(r, transfer);
    if (sender->type == TYPE_CHARACTER && value_is_numeric(receiver))
        return reader_fail(r, sender->from, "%s takes a number, not characters", receiver->name);
    if (value_is_numeric(sender) && receiver->type == TYPE_CHARACTER)
        return reader_fail(r, sender->from, "%s takes characters in apostrophes, not a number",
                           receiver->name);
    if (value_is_numeric(sender) || (value_is_numeric(receiver) && !is_hex_literal) ||
        (is_register && sender->type == TYPE_HEX && sender->length < receiver->length))
        return set_number(r, transfer);
    set_bytes(transfer);
    return TRUE;
}

gboolean aid_set(Reader *r)
{
    g_auto(Transfer) transfer = {0};
    if (!expect_transfer(r, &transfer))
        return FALSE;
    if (!transfer.receiver.in_memory)
        return set_counter(r, &transfer);
    return convert(r, &transfer) && finish_transfer(r, &transfer);
}

/* A number that has no bytes of its own is moved as a binary word. */
gboolean aid_move(Reader *r)
{
    g_auto(Transfer) transfer = {0};
    Value *sender = &transfer.sender;
    Value *receiver = &transfer.receiver;
    gint64 number = 0;
    if (!expect_transfer(r, &transfer))
        return FALSE;
    if (!receiver->in_memory)
        return set_counter(r, &transfer);
    if (sender->type == TYPE_INDICATOR || receiver->type == TYPE_INDICATOR)
        return set_indicator(r, &transfer) && finish_transfer(r, &transfer);
    if (sender->type == TYPE_NUMBER) {
        if (!expect_whole(r, sender, &number))
            return FALSE;
        transfer.is_cut = !write_binary(sender->literal, sender->length, number, FALSE);
    }
    guint room = receiver->is_sized
                     ? receiver->length
                     : (receiver->limit ? receiver->limit : PARTITION_LIMIT) - receiver->address;
    if (sender->length > room)
        return reader_fail(r, sender->from, "%u bytes do not fit into the %u of %s", sender->length,
                           room, receiver->name);
    if (!r->checking && !view_has(receiver->view, receiver->address, sender->length))
        return reader_fail(r, sender->from, "these bytes would reach past the partition's end");
    if (sender->length != receiver->length || receiver->table) {
        receiver->type = receiver->type == TYPE_CHARACTER ? TYPE_CHARACTER : TYPE_HEX;
        receiver->length = sender->length;
    }
    g_free(transfer.bytes);
    transfer.bytes = g_memdup2(value_bytes(sender), sender->length);
    return finish_transfer(r, &transfer);
}
