/* The messages, conversations and stops that outlast the host. Every change is journalled first.
 *
 * A terminal has one queue, in order of arrival. An input turns into its reply where it stands, so
 * no kill can leave both or neither, and replies go out in the order of their inputs. */
#pragma once

#include "emulator/host/host.h"

typedef struct Session Session;

/* One that has not signed on has a name that starts with an asterisk. */
typedef struct {
    char *name;
    GQueue messages;
    HostName conversation; /* its transaction, or empty */
    GBytes *pad;           /* of the conversation */
    Session *session;      /* that its replies go to, or NULL */
    guint users;           /* the sessions that send as it */
} Terminal;

typedef enum {
    MESSAGE_INPUT,
    MESSAGE_BEGUN, /* an input whose program has started, and may have changed data sets */
    MESSAGE_REPLY,
    MESSAGE_NOTICE, /* the host's own answer, which is not journalled */
} MessageState;

typedef struct {
    guint64 id;
    Terminal *terminal;
    MessageState state;
    HostName code;
    GBytes *bytes;
    guint64 sent_by; /* its end among its session's bytes, or 0 if it has not gone out */
} Message;

typedef enum {
    STOP_NONE,
    STOP_HELD, /* a transaction's messages are queued, and wait */
    STOP_FULL,
} Stoppage;

typedef struct Queues Queues;

/* With a NULL path there is no journal. Call queues_checkpoint() before any change. */
Queues *queues_open(const char *path, gboolean cold, GError **error);
void queues_free(Queues *queues);

/* The first failure to journal a change. The change is then not made, nor any later one. */
const GError *queues_failure(const Queues *queues);
void queues_checkpoint(Queues *queues);

/* Forces the journal to the disk, and takes a checkpoint if one is due. */
void queues_sync(Queues *queues);

/* Every Terminal, oldest first. */
const GPtrArray *queues_terminals(const Queues *queues);
guint queues_length(const Queues *queues);
gsize queues_size(const Queues *queues);

/* Finds or makes one. A NULL name makes one that has not signed on. */
Terminal *queues_terminal(Queues *queues, const char *name);

/* Drops the terminals that hold nothing, and what nobody can come back for. */
void queues_tidy(Queues *queues);

void queues_accept(Queues *queues, Terminal *terminal, const char *code, GBytes *bytes);
void queues_notify(Queues *queues, Terminal *terminal, GBytes *bytes);
void queues_begin(Queues *queues, Message *message);

/* With a pad, the terminal is then in conversation with the message's transaction. */
void queues_reply(Queues *queues, Message *message, GBytes *reply, GBytes *pad);
void queues_remove(Queues *queues, Message *message);
void queues_end_conversation(Queues *queues, Terminal *terminal);

/* `kind` is "TRANSACTION" or "LINE". */
Stoppage queues_stoppage(const Queues *queues, const char *kind, const char *name);
void queues_stop(Queues *queues, const char *kind, const char *name, Stoppage stoppage);

static inline gboolean terminal_is_named(const Terminal *terminal)
{
    return terminal->name[0] != '*';
}

static inline gboolean message_is_input(const Message *message)
{
    return message->state <= MESSAGE_BEGUN;
}
