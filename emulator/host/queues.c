/* A change is made by writing its entry and then applying that entry, as a warm start does. */
#include "emulator/host/queues.h"

#include "emulator/host/message_log.h"

#include <string.h>

#define NOTHING "-"

struct Queues {
    MessageLog *log; /* or NULL */
    GError *failure;
    GPtrArray *terminals;
    GHashTable *by_name, *messages, *stops;
    guint64 last_id;
    gsize size;
};

static void free_message(gpointer data)
{
    Message *message = data;
    g_bytes_unref(message->bytes);
    g_free(message);
}

static void free_terminal(gpointer data)
{
    Terminal *terminal = data;
    g_queue_clear(&terminal->messages);
    g_clear_pointer(&terminal->pad, g_bytes_unref);
    g_free(terminal->name);
    g_free(terminal);
}

Terminal *queues_terminal(Queues *queues, const char *name)
{
    Terminal *terminal = name ? g_hash_table_lookup(queues->by_name, name) : NULL;
    if (terminal)
        return terminal;
    terminal = g_new0(Terminal, 1);
    terminal->name =
        name ? g_strdup(name) : g_strdup_printf("*%" G_GUINT64_FORMAT, ++queues->last_id);
    g_hash_table_insert(queues->by_name, terminal->name, terminal);
    g_ptr_array_add(queues->terminals, terminal);
    return terminal;
}

/* Takes the bytes. */
static Message *add_message(Queues *queues, guint64 id, Terminal *terminal, GBytes *bytes)
{
    Message *message = g_new(Message, 1);
    *message = (Message){.id = id, .terminal = terminal, .bytes = bytes};
    g_queue_push_tail(&terminal->messages, message);
    g_hash_table_insert(queues->messages, &message->id, message);
    queues->last_id = MAX(queues->last_id, id);
    queues->size += g_bytes_get_size(bytes);
    return message;
}

static void drop_message(Queues *queues, Message *message)
{
    queues->size -= g_bytes_get_size(message->bytes);
    g_queue_remove(&message->terminal->messages, message);
    g_hash_table_remove(queues->messages, &message->id);
}

/* Entries */

static char *encode(GBytes *bytes)
{
    return bytes ? g_base64_encode(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes))
                 : g_strdup(NOTHING);
}

static GBytes *decode(const char *word)
{
    gsize size = 0;
    guchar *bytes = g_base64_decode(word, &size);
    return g_bytes_new_take(bytes, size);
}

static guint64 number_in(const char *word)
{
    return g_ascii_strtoull(word, NULL, 10);
}

static Message *message_numbered(const Queues *queues, const char *word)
{
    return g_hash_table_lookup(queues->messages, &(guint64){number_in(word)});
}

static void set_conversation(Terminal *terminal, const char *code, const char *pad)
{
    gboolean ends = strcmp(pad, NOTHING) == 0;
    g_strlcpy(terminal->conversation, ends ? "" : code, sizeof terminal->conversation);
    g_clear_pointer(&terminal->pad, g_bytes_unref);
    terminal->pad = ends ? NULL : decode(pad);
}

/* IN id terminal code message; OUT is the same for a reply, in a checkpoint. */
static gboolean apply_message(Queues *queues, char **words)
{
    if (message_numbered(queues, words[1]))
        return FALSE;
    Message *message = add_message(queues, number_in(words[1]), queues_terminal(queues, words[2]),
                                   decode(words[4]));
    message->state = strcmp(words[0], "IN") == 0 ? MESSAGE_INPUT : MESSAGE_REPLY;
    return host_name_set(message->code, words[3]);
}

/* BEGIN id */
static gboolean apply_begin(Queues *queues, char **words)
{
    Message *message = message_numbered(queues, words[1]);
    if (message)
        message->state = MESSAGE_BEGUN;
    return TRUE;
}

/* DONE id reply pad */
static gboolean apply_done(Queues *queues, char **words)
{
    Message *message = message_numbered(queues, words[1]);
    if (!message)
        return TRUE;
    queues->size -= g_bytes_get_size(message->bytes);
    g_bytes_unref(message->bytes);
    message->bytes = decode(words[2]);
    message->state = MESSAGE_REPLY;
    queues->size += g_bytes_get_size(message->bytes);
    Terminal *terminal = message->terminal;
    if (!terminal->pad || strcmp(terminal->conversation, message->code) == 0)
        set_conversation(terminal, message->code, words[3]);
    return TRUE;
}

/* GONE id */
static gboolean apply_gone(Queues *queues, char **words)
{
    Message *message = message_numbered(queues, words[1]);
    if (message)
        drop_message(queues, message);
    return TRUE;
}

/* TALK terminal code pad */
static gboolean apply_talk(Queues *queues, char **words)
{
    set_conversation(queues_terminal(queues, words[1]), words[2], words[3]);
    return TRUE;
}

/* STOP kind name stoppage */
static gboolean apply_stop(Queues *queues, char **words)
{
    g_hash_table_insert(queues->stops, g_strjoin(" ", words[1], words[2], NULL),
                        GUINT_TO_POINTER(number_in(words[3])));
    return number_in(words[3]) <= STOP_FULL;
}

static gboolean apply(char **words, gpointer queues)
{
    static const struct {
        const char *name;
        guint words;
        gboolean (*apply)(Queues *, char **);
    } kinds[] = {
        {"IN", 5, apply_message}, {"OUT", 5, apply_message}, {"BEGIN", 2, apply_begin},
        {"DONE", 4, apply_done},  {"GONE", 2, apply_gone},   {"TALK", 4, apply_talk},
        {"STOP", 4, apply_stop},
    };
    for (guint i = 0; i < G_N_ELEMENTS(kinds); i++)
        if (g_strv_length(words) == kinds[i].words && strcmp(words[0], kinds[i].name) == 0)
            return kinds[i].apply(queues, words);
    return FALSE;
}

/* Takes the entry. */
static void change(Queues *queues, char *entry)
{
    g_auto(GStrv) words = g_strsplit(entry, " ", -1);
    if (!queues->failure && (!queues->log || message_log_add(queues->log, entry, &queues->failure)))
        apply(words, queues);
    g_free(entry);
}

static char *message_entry(const Message *message)
{
    g_autofree char *bytes = encode(message->bytes);
    return g_strdup_printf("%s %" G_GUINT64_FORMAT " %s %s %s",
                           message_is_input(message) ? "IN" : "OUT", message->id,
                           message->terminal->name, message->code, bytes);
}

static char *id_entry(const char *kind, const Message *message)
{
    return g_strdup_printf("%s %" G_GUINT64_FORMAT, kind, message->id);
}

static char *talk_entry(const Terminal *terminal, GBytes *pad)
{
    g_autofree char *bytes = encode(pad);
    return g_strjoin(" ", "TALK", terminal->name, terminal->conversation, bytes, NULL);
}

/* Changes */

void queues_accept(Queues *queues, Terminal *terminal, const char *code, GBytes *bytes)
{
    Message message = {.id = queues->last_id + 1, .terminal = terminal, .bytes = bytes};
    g_strlcpy(message.code, code, sizeof message.code);
    change(queues, message_entry(&message));
}

void queues_notify(Queues *queues, Terminal *terminal, GBytes *bytes)
{
    add_message(queues, queues->last_id + 1, terminal, g_bytes_ref(bytes))->state = MESSAGE_NOTICE;
}

void queues_begin(Queues *queues, Message *message)
{
    change(queues, id_entry("BEGIN", message));
}

void queues_reply(Queues *queues, Message *message, GBytes *reply, GBytes *pad)
{
    g_autofree char *start = id_entry("DONE", message);
    g_autofree char *reply_word = encode(reply);
    g_autofree char *pad_word = encode(pad);
    change(queues, g_strjoin(" ", start, reply_word, pad_word, NULL));
}

void queues_remove(Queues *queues, Message *message)
{
    if (message->state == MESSAGE_NOTICE)
        drop_message(queues, message);
    else
        change(queues, id_entry("GONE", message));
}

void queues_end_conversation(Queues *queues, Terminal *terminal)
{
    if (terminal->pad)
        change(queues, talk_entry(terminal, NULL));
}

void queues_stop(Queues *queues, const char *kind, const char *name, Stoppage stoppage)
{
    change(queues, g_strdup_printf("STOP %s %s %u", kind, name, stoppage));
}

Stoppage queues_stoppage(const Queues *queues, const char *kind, const char *name)
{
    g_autofree char *key = g_strjoin(" ", kind, name, NULL);
    return GPOINTER_TO_UINT(g_hash_table_lookup(queues->stops, key));
}

static void tidy_terminal(Queues *queues, Terminal *terminal)
{
    for (GList *link = terminal->messages.head; link;) {
        Message *message = link->data;
        link = link->next;
        if (message->state == MESSAGE_NOTICE ||
            (message->state == MESSAGE_REPLY && !terminal_is_named(terminal)))
            queues_remove(queues, message);
    }
    if (!terminal_is_named(terminal) && !terminal->messages.length)
        queues_end_conversation(queues, terminal);
}

void queues_tidy(Queues *queues)
{
    for (guint i = queues->terminals->len; i-- > 0;) {
        Terminal *terminal = queues->terminals->pdata[i];
        if (terminal->users > 0)
            continue;
        tidy_terminal(queues, terminal);
        if (!terminal->messages.length && !terminal->pad) {
            g_hash_table_remove(queues->by_name, terminal->name);
            g_ptr_array_remove_index(queues->terminals, i);
        }
    }
}

/* The journal */

static void add_entries(GPtrArray *entries, const Terminal *terminal)
{
    if (terminal->pad)
        g_ptr_array_add(entries, talk_entry(terminal, terminal->pad));
    for (const GList *link = terminal->messages.head; link; link = link->next) {
        const Message *message = link->data;
        if (message->state != MESSAGE_NOTICE)
            g_ptr_array_add(entries, message_entry(message));
        if (message->state == MESSAGE_BEGUN)
            g_ptr_array_add(entries, id_entry("BEGIN", message));
    }
}

void queues_checkpoint(Queues *queues)
{
    if (!queues->log || queues->failure)
        return;
    g_autoptr(GPtrArray) entries = g_ptr_array_new_with_free_func(g_free);
    GHashTableIter stops;
    g_hash_table_iter_init(&stops, queues->stops);
    for (gpointer key, stoppage; g_hash_table_iter_next(&stops, &key, &stoppage);)
        if (stoppage)
            g_ptr_array_add(entries,
                            g_strdup_printf("STOP %s %u", (char *)key, GPOINTER_TO_UINT(stoppage)));
    for (guint i = 0; i < queues->terminals->len; i++)
        add_entries(entries, queues->terminals->pdata[i]);
    message_log_rewrite(queues->log, entries, &queues->failure);
}

void queues_sync(Queues *queues)
{
    if (!queues->log || queues->failure)
        return;
    if (message_log_is_bloated(queues->log))
        queues_checkpoint(queues);
    else
        message_log_sync(queues->log, &queues->failure);
}

Queues *queues_open(const char *path, gboolean cold, GError **error)
{
    MessageLog *log = path ? message_log_open(path, error) : NULL;
    if (path && !log)
        return NULL;
    Queues *queues = g_new(Queues, 1);
    *queues =
        (Queues){.log = log,
                 .terminals = g_ptr_array_new_with_free_func(free_terminal),
                 .by_name = g_hash_table_new(g_str_hash, g_str_equal),
                 .messages = g_hash_table_new_full(g_int64_hash, g_int64_equal, NULL, free_message),
                 .stops = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
    if (!log ||
        (cold ? message_log_set_aside(log, error) : message_log_replay(log, apply, queues, error)))
        return queues;
    queues_free(queues);
    return NULL;
}

void queues_free(Queues *queues)
{
    g_clear_pointer(&queues->log, message_log_free);
    g_clear_error(&queues->failure);
    g_hash_table_unref(queues->by_name);
    g_ptr_array_unref(queues->terminals);
    g_hash_table_unref(queues->messages);
    g_hash_table_unref(queues->stops);
    g_free(queues);
}

const GError *queues_failure(const Queues *queues)
{
    return queues->failure;
}

const GPtrArray *queues_terminals(const Queues *queues)
{
    return queues->terminals;
}

guint queues_length(const Queues *queues)
{
    return g_hash_table_size(queues->messages);
}

gsize queues_size(const Queues *queues)
{
    return queues->size;
}
