/* Decides which messages run. Programs run side by side, in slices, unless they are of the same
 * transaction or the same terminal, or one writes a data set that the other uses. */
#include "emulator/host/state.h"

gboolean message_is_held(const Host *host, const Message *message)
{
    const Transaction *transaction = host_transaction(host, message->code);
    return message->state == MESSAGE_INPUT && (!transaction || transaction->stoppage);
}

Message *terminal_next_input(const Host *host, const Terminal *terminal)
{
    for (const GList *link = terminal->messages.head; link; link = link->next)
        if (message_is_input(link->data) && !message_is_held(host, link->data))
            return link->data;
    return NULL;
}

static gboolean can_start(const Host *host, const Message *message)
{
    const Transaction *wanted = host_transaction(host, message->code);
    for (guint i = 0; i < host->plan->transactions->len; i++) {
        const Transaction *other = &host->transactions[i];
        if (other->region &&
            (other == wanted || region_message(other->region)->terminal == message->terminal ||
             intents_conflict(other->intents, wanted->intents)))
            return FALSE;
    }
    return TRUE;
}

static Message *oldest_that_can_start(const Host *host)
{
    const GPtrArray *terminals = queues_terminals(host->queues);
    Message *oldest = NULL;
    for (guint i = 0; i < terminals->len; i++) {
        Message *message = terminal_next_input(host, terminals->pdata[i]);
        if (message && (!oldest || message->id < oldest->id) && can_start(host, message))
            oldest = message;
    }
    return oldest;
}

static void reply_with_failure(Host *host, Transaction *transaction, Message *message,
                               const GError *error)
{
    g_autofree char *text = g_strdup_printf("*** %s FAILED\n%s", message->code, error->message);
    g_autoptr(GBytes) reply = message_of_text(&host->plan->codepage, text);
    host_say(host, "%s from %s failed: %s", message->code, message->terminal->name, error->message);
    transaction->failed++;
    queues_reply(host->queues, message, reply, NULL);
}

/* The order of the steps lets a kill come between any two. */
static void start(Host *host, Message *message)
{
    g_autoptr(GError) error = NULL;
    Transaction *transaction = host_transaction(host, message->code);
    if (!host->plan->journal || backout_prepare(transaction->intents, &error)) {
        queues_begin(host->queues, message);
        queues_sync(host->queues);
        if (!queues_failure(host->queues))
            transaction->region = region_new(host, transaction, message, &error);
    }
    if (error)
        reply_with_failure(host, transaction, message, error);
}

static void run_slice(Host *host, Transaction *transaction)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) pad = NULL;
    g_autoptr(GBytes) reply = region_run(transaction->region, &pad, &error);
    if (!reply && !error)
        return;
    Message *message = region_message(transaction->region);
    g_clear_pointer(&transaction->region, region_free);
    if (reply)
        queues_reply(host->queues, message, reply, pad);
    else
        reply_with_failure(host, transaction, message, error);
    transaction->processed++;
    queues_sync(host->queues);
    if (host->plan->journal && !queues_failure(host->queues))
        backout_release(transaction->intents);
}

gboolean scheduler_run(Host *host)
{
    Message *message = host->phase < PHASE_CLOSING ? oldest_that_can_start(host) : NULL;
    gboolean ran = message != NULL;
    if (message)
        start(host, message);
    for (guint i = 0; i < host->plan->transactions->len; i++) {
        if (host->transactions[i].region) {
            run_slice(host, &host->transactions[i]);
            ran = TRUE;
        }
    }
    return ran;
}

static gboolean recover_message(Host *host, Message *message, GError **error)
{
    const Transaction *transaction = host_transaction(host, message->code);
    if (!transaction && message_is_input(message))
        host_say(host, "a message from %s waits for %s, which is no longer a transaction",
                 message->terminal->name, message->code);
    if (message->state != MESSAGE_BEGUN)
        return TRUE;
    message->state = MESSAGE_INPUT;
    return !transaction || backout_restore(host, transaction->intents, error);
}

gboolean scheduler_recover(Host *host, GError **error)
{
    const GPtrArray *terminals = queues_terminals(host->queues);
    for (guint i = 0; i < terminals->len; i++) {
        const Terminal *terminal = terminals->pdata[i];
        for (const GList *link = terminal->messages.head; link; link = link->next)
            if (!recover_message(host, link->data, error))
                return FALSE;
    }
    return TRUE;
}
