/* The commands of stations and of the master terminal. A word may be cut to three letters. */
#include "emulator/host/state.h"

#include <string.h>

#define SHORTEST_WORD 3
#define MOST_TERMINALS 10000

typedef struct {
    Host *host;
    Session *session; /* NULL at the console */
    char **operands;
    guint count;
    GString *answer;
} Call;

static gboolean means(const char *word, const char *whole)
{
    return word && strlen(word) >= MIN(SHORTEST_WORD, strlen(whole)) &&
           g_ascii_strncasecmp(word, whole, strlen(word)) == 0;
}

G_GNUC_PRINTF(2, 3) static void answer(Call *call, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (call->answer->len)
        g_string_append_c(call->answer, '\n');
    g_string_append_vprintf(call->answer, format, arguments);
    va_end(arguments);
}

/* Each returns FALSE if its operands are not of its form. */

static gboolean may_sign_on(const Host *host, const char *name, const char *password)
{
    const char *wanted = g_hash_table_lookup(host->plan->passwords, name);
    return wanted ? password && passwords_match(password, wanted) : strcmp(name, HOST_MASTER) != 0;
}

/* Success has no reply, so that it can be a program's LOGON text. Failure ends the session, or the
 * station would go on without knowing that its replies are not being kept. */
static gboolean sign_on(Call *call)
{
    Session *session = call->session;
    HostName name;
    if (!session) {
        answer(call, "*** THE CONSOLE IS THE MASTER TERMINAL ALREADY");
    } else if (terminal_is_named(session->terminal) || session->is_master) {
        refuse(session, "SIGNED ON ALREADY");
    } else if (call->count < 2 || call->count > 3 || !means(call->operands[0], "ON") ||
               !host_name_set(name, call->operands[1])) {
        session->input_has_ended = TRUE;
        return FALSE;
    } else if (!may_sign_on(call->host, name, call->operands[2]) ||
               (strcmp(name, HOST_MASTER) != 0 &&
                queues_terminals(call->host->queues)->len > MOST_TERMINALS)) {
        refuse(session, "SIGN ON AS %s REFUSED", name);
        session->input_has_ended = TRUE;
    } else if (strcmp(name, HOST_MASTER) == 0) {
        session->is_master = TRUE;
    } else {
        session_become(session, queues_terminal(call->host->queues, name));
    }
    return TRUE;
}

static gboolean exit_conversation(Call *call)
{
    if (call->count > 0)
        return FALSE;
    Terminal *terminal = call->session ? call->session->terminal : NULL;
    if (terminal && terminal->pad) {
        answer(call, "CONVERSATION %s ENDED", terminal->conversation);
        queues_end_conversation(call->host->queues, terminal);
    } else {
        answer(call, "*** NO CONVERSATION");
    }
    return TRUE;
}

/* Displays */

static guint count_messages(const Terminal *terminal, gboolean inputs, const char *code)
{
    guint count = 0;
    for (const GList *link = terminal->messages.head; link; link = link->next) {
        const Message *message = link->data;
        count += message->state != MESSAGE_NOTICE && message_is_input(message) == inputs &&
                 (!code || strcmp(message->code, code) == 0);
    }
    return count;
}

static void display_transactions(Call *call)
{
    static const char *const states[] = {"STARTED", "HELD", "STOPPED"};
    const GPtrArray *terminals = queues_terminals(call->host->queues);
    answer(call, "TRAN     STATE    QUEUED   DONE FAILED PROGRAM");
    for (guint i = 0; i < call->host->plan->transactions->len; i++) {
        const Transaction *transaction = &call->host->transactions[i];
        guint queued = 0;
        for (guint j = 0; j < terminals->len; j++)
            queued += count_messages(terminals->pdata[j], TRUE, transaction->plan->code);
        answer(call, "%-8s %-8s %6u %6u %6u %s", transaction->plan->code,
               transaction->region ? "RUNNING" : states[transaction->stoppage], queued,
               transaction->processed, transaction->failed, transaction->plan->module->name);
    }
}

static void display_lines(Call *call)
{
    const Host *host = call->host;
    answer(call, "LINE     STATE      PORT STATIONS KIND");
    for (guint i = 0; i < host->plan->lines->len; i++) {
        const HostLine *line = &host->lines[i];
        guint stations = 0;
        for (guint j = 0; j < host->sessions->len; j++)
            stations += ((Session *)host->sessions->pdata[j])->line == line;
        answer(call, "%-8s %-8s %6u %8u %s", line->plan->name,
               line_is_stopped(line) ? "STOPPED" : "STARTED", line->port, stations,
               line->plan->is_teletype ? "TELETYPE" : "SEGMENTS");
    }
}

static void display_terminals(Call *call)
{
    const GPtrArray *terminals = queues_terminals(call->host->queues);
    answer(call, "TERMINAL LINE      INPUT OUTPUT CONVERSATION");
    for (guint i = 0; i < terminals->len; i++) {
        const Terminal *terminal = terminals->pdata[i];
        answer(call, "%-8s %-8s %6u %6u %s", terminal->name,
               terminal->session ? terminal->session->line->plan->name : "-",
               count_messages(terminal, TRUE, NULL), count_messages(terminal, FALSE, NULL),
               terminal->pad ? terminal->conversation : "-");
    }
}

static gboolean display(Call *call)
{
    const char *what = call->operands[0];
    gboolean all = !what || means(what, "ALL");
    if (call->count > 2 || (call->count == 2 && !means(call->operands[1], "ALL")))
        return FALSE;
    if (all || means(what, KIND_TRANSACTION))
        display_transactions(call);
    if (all || means(what, KIND_LINE))
        display_lines(call);
    if (all || means(what, "TERMINAL"))
        display_terminals(call);
    return call->answer->len > 0;
}

/* Starting and stopping */

static gboolean set_stoppage(Call *call, Stoppage stoppage, const char *outcome)
{
    Host *host = call->host;
    gboolean of_lines = stoppage != STOP_HELD && means(call->operands[0], KIND_LINE);
    HostName wanted;
    if (call->count != 2 || (!of_lines && !means(call->operands[0], KIND_TRANSACTION)) ||
        !host_name_set(wanted, call->operands[1]))
        return FALSE;
    const char *kind = of_lines ? KIND_LINE : KIND_TRANSACTION;
    guint count = (of_lines ? host->plan->lines : host->plan->transactions)->len;
    for (guint i = 0; i < count; i++) {
        const char *name = of_lines ? host->lines[i].plan->name : host->transactions[i].plan->code;
        if (strcmp(wanted, name) != 0 && strcmp(wanted, "ALL") != 0)
            continue;
        queues_stop(host->queues, kind, name, stoppage);
        if (!of_lines)
            host->transactions[i].stoppage = stoppage;
        answer(call, "%s %s %s", kind, name, outcome);
    }
    if (!call->answer->len)
        answer(call, "*** NO %s '%s'", kind, wanted);
    return TRUE;
}

static gboolean start(Call *call)
{
    return set_stoppage(call, STOP_NONE, "STARTED");
}

static gboolean stop(Call *call)
{
    return set_stoppage(call, STOP_FULL, "STOPPED");
}

static gboolean hold(Call *call)
{
    return set_stoppage(call, STOP_HELD, "HELD");
}

static gboolean checkpoint(Call *call)
{
    if (call->count > 0)
        return FALSE;
    queues_checkpoint(call->host->queues);
    answer(call, queues_failure(call->host->queues) ? "*** CHECKPOINT FAILED" : "CHECKPOINT TAKEN");
    return TRUE;
}

static gboolean shut_down(Call *call)
{
    gboolean now = means(call->operands[0], "NOW");
    if (call->count > (guint)now)
        return FALSE;
    call->host->phase = MAX(call->host->phase, now ? PHASE_CLOSING : PHASE_DRAINING);
    answer(call, "SHUTTING DOWN");
    return TRUE;
}

static gboolean help(Call *call);

static const struct {
    const char *name, *operands;
    gboolean is_masters;
    gboolean (*execute)(Call *);
} commands[] = {
    {"SIGN", " ON TERMINAL [PASSWORD]", FALSE, sign_on},
    {"EXIT", "", FALSE, exit_conversation},
    {"HELP", "", FALSE, help},
    {"DISPLAY", " [TRANSACTION|LINE|TERMINAL]", TRUE, display},
    {"START", " TRANSACTION|LINE NAME|ALL", TRUE, start},
    {"STOP", " TRANSACTION|LINE NAME|ALL", TRUE, stop},
    {"PSTOP", " TRANSACTION NAME|ALL", TRUE, hold},
    {"CHECKPOINT", "", TRUE, checkpoint},
    {"SHUTDOWN", " [NOW]", TRUE, shut_down},
};

static gboolean is_allowed(const Call *call, guint index)
{
    return !commands[index].is_masters || !call->session || call->session->is_master;
}

static gboolean help(Call *call)
{
    for (guint i = 0; i < G_N_ELEMENTS(commands); i++)
        if (is_allowed(call, i))
            answer(call, "/%s%s", commands[i].name, commands[i].operands);
    return TRUE;
}

static char **split_words(const char *text)
{
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();
    g_auto(GStrv) parts = g_strsplit_set(text, " \t\r\n", -1);
    for (char **part = parts; *part; part++)
        if (**part)
            g_strv_builder_add(words, *part);
    return g_strv_builder_end(words);
}

char *command_execute(Host *host, Session *session, const char *text)
{
    g_auto(GStrv) words = split_words(text + (*text == '/'));
    guint index = 0;
    while (index < G_N_ELEMENTS(commands) && !means(words[0], commands[index].name))
        index++;
    if (index == G_N_ELEMENTS(commands))
        return g_strdup("*** NO SUCH COMMAND; /HELP LISTS THEM");
    Call call = {host, session, words + 1, g_strv_length(words) - 1, g_string_new(NULL)};
    if (!is_allowed(&call, index))
        refuse(session, "/%s IS FOR THE MASTER TERMINAL ONLY", commands[index].name);
    else if (!commands[index].execute(&call))
        answer(&call, "*** THE FORM IS /%s%s", commands[index].name, commands[index].operands);
    return g_string_free(call.answer, call.answer->len == 0);
}
