/* The host's life: its plan, its lines, and the turn of work that moves everything on. */
#include "emulator/host/state.h"

#include "emulator/link/address.h"

#include <string.h>

#define MOST_STATIONS 500
#define MOST_TURNED_AWAY 100 /* at once; with the stations, well within 1,024 open files */
#define TICK_MILLISECONDS 100

#define DEFAULT_QUEUE_LIMIT 10000
#define DEFAULT_PROGRAM_SECONDS 5
#define DEFAULT_STATION_SECONDS 30

/* The plan */

gboolean host_name_set(HostName name, const char *word)
{
    gsize length = strlen(word);
    for (gsize i = 0; i < MIN(length, HOST_NAME_LENGTH); i++) {
        if (!g_ascii_isalnum(word[i]))
            return FALSE;
        name[i] = g_ascii_toupper(word[i]);
    }
    name[MIN(length, HOST_NAME_LENGTH)] = '\0';
    return length >= 1 && length <= HOST_NAME_LENGTH;
}

static void clear_transaction_plan(gpointer data)
{
    TransactionPlan *plan = data;
    module_unref(plan->module);
    g_free(plan->password);
}

static void clear_line_plan(gpointer plan)
{
    g_object_unref(((LinePlan *)plan)->address);
}

HostPlan *host_plan_new(void)
{
    HostPlan *plan = g_new(HostPlan, 1);
    *plan = (HostPlan){.transactions = g_array_new(FALSE, FALSE, sizeof(TransactionPlan)),
                       .lines = g_array_new(FALSE, FALSE, sizeof(LinePlan)),
                       .passwords = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
                       .queue_limit = DEFAULT_QUEUE_LIMIT,
                       .program_seconds = DEFAULT_PROGRAM_SECONDS,
                       .station_seconds = DEFAULT_STATION_SECONDS};
    g_array_set_clear_func(plan->transactions, clear_transaction_plan);
    g_array_set_clear_func(plan->lines, clear_line_plan);
    return plan;
}

void host_plan_free(HostPlan *plan)
{
    for (guint i = 0; i < DRIVE_COUNT; i++)
        g_free(plan->volumes[i]);
    g_free(plan->journal);
    g_array_unref(plan->transactions);
    g_array_unref(plan->lines);
    g_hash_table_unref(plan->passwords);
    g_free(plan);
}

Transaction *host_transaction(const Host *host, const char *code)
{
    for (guint i = 0; i < host->plan->transactions->len; i++)
        if (strcmp(host->transactions[i].plan->code, code) == 0)
            return &host->transactions[i];
    return NULL;
}

void host_say(Host *host, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (host->say)
        host->say(text, host->say_data);
}

/* Lines */

gboolean line_is_stopped(const HostLine *line)
{
    return queues_stoppage(line->host->queues, KIND_LINE, line->plan->name) != STOP_NONE;
}

static void accept_stations(HostLine *line)
{
    Host *host = line->host;
    GSocket *socket = NULL;
    while (host->sessions->len < MOST_STATIONS + MOST_TURNED_AWAY &&
           (socket = g_socket_accept(line->socket, NULL, NULL))) {
        Session *session = session_new(line, socket);
        g_object_unref(socket);
        if (host->sessions->len >= MOST_STATIONS) {
            refuse(session, "THE HOST HAS %u STATIONS ALREADY", MOST_STATIONS);
            session->input_has_ended = TRUE;
        }
        g_ptr_array_add(host->sessions, session);
    }
}

/* The tick listens again, so a failure to accept cannot make the host spin. */
static gboolean on_caller(G_GNUC_UNUSED GSocket *socket, G_GNUC_UNUSED GIOCondition condition,
                          gpointer data)
{
    HostLine *line = data;
    guint before = line->host->sessions->len;
    accept_stations(line);
    host_wake(line->host);
    if (line->host->sessions->len > before)
        return G_SOURCE_CONTINUE;
    line->source = 0;
    return G_SOURCE_REMOVE;
}

static void await_callers(Host *host)
{
    for (guint i = 0; i < host->plan->lines->len; i++)
        if (!host->lines[i].source)
            host->lines[i].source =
                socket_watch(host->lines[i].socket, G_IO_IN, on_caller, &host->lines[i]);
}

static gboolean listen_on(HostLine *line, GError **error)
{
    GSocketAddress *address = line->plan->address;
    line->socket = g_socket_new(g_socket_address_get_family(address), G_SOCKET_TYPE_STREAM,
                                G_SOCKET_PROTOCOL_TCP, error);
    if (!line->socket)
        return FALSE;
    g_socket_set_blocking(line->socket, FALSE);
    g_socket_set_listen_backlog(line->socket, MOST_STATIONS);
    if (!g_socket_bind(line->socket, address, TRUE, error) || !g_socket_listen(line->socket, error))
        return FALSE;
    g_autoptr(GSocketAddress) bound = g_socket_get_local_address(line->socket, error);
    line->port = bound ? g_inet_socket_address_get_port(G_INET_SOCKET_ADDRESS(bound)) : 0;
    return bound != NULL;
}

static gboolean open_lines(Host *host, GError **error)
{
    for (guint i = 0; i < host->plan->lines->len; i++) {
        HostLine *line = &host->lines[i];
        *line = (HostLine){.host = host, .plan = &g_array_index(host->plan->lines, LinePlan, i)};
        if (!listen_on(line, error)) {
            g_prefix_error(error, "line %s: ", line->plan->name);
            return FALSE;
        }
    }
    return TRUE;
}

guint16 host_port(const Host *host, guint line)
{
    return host->lines[line].port;
}

/* Work */

static gboolean work(gpointer data)
{
    Host *host = data;
    gboolean ran = !queues_failure(host->queues) && scheduler_run(host);
    queues_sync(host->queues);
    if (!queues_failure(host->queues)) {
        for (guint i = host->sessions->len; i-- > 0;)
            if (!session_update(host->sessions->pdata[i]))
                g_ptr_array_remove_index(host->sessions, i);
        queues_tidy(host->queues);
    }
    if (queues_failure(host->queues) ||
        (host->phase != PHASE_SERVING && !ran && !host->sessions->len))
        host->phase = PHASE_ENDED;
    if (ran && host->phase != PHASE_ENDED)
        return G_SOURCE_CONTINUE;
    host->work = 0;
    return G_SOURCE_REMOVE;
}

void host_wake(Host *host)
{
    if (!host->work && host->phase != PHASE_ENDED)
        host->work = g_idle_add(work, host);
}

static gboolean tick(gpointer data)
{
    Host *host = data;
    await_callers(host);
    if (host->sessions->len)
        host_wake(host);
    return G_SOURCE_CONTINUE;
}

char *host_command(Host *host, const char *command)
{
    host_wake(host);
    return command_execute(host, NULL, command);
}

gboolean host_is_busy(Host *host)
{
    gboolean is_busy = FALSE;
    for (guint i = 0; i < host->plan->lines->len; i++)
        accept_stations(&host->lines[i]);
    for (guint i = 0; i < host->sessions->len; i++) {
        Session *session = host->sessions->pdata[i];
        session_read(session);
        is_busy |= !session->input_has_ended && g_socket_get_available_bytes(session->socket) > 0;
    }
    const GPtrArray *terminals = queues_terminals(host->queues);
    for (guint i = 0; i < terminals->len; i++)
        is_busy |= terminal_next_input(host, terminals->pdata[i]) != NULL;
    host_wake(host);
    return is_busy;
}

gboolean host_has_ended(const Host *host, GError **error)
{
    if (host->phase == PHASE_ENDED && queues_failure(host->queues))
        g_propagate_error(error, g_error_copy(queues_failure(host->queues)));
    return host->phase == PHASE_ENDED;
}

/* Starting and ending */

static gboolean prepare_transactions(Host *host, GError **error)
{
    g_autoptr(Drives) drives = host_drives(host->plan, error);
    for (guint i = 0; drives && i < host->plan->transactions->len; i++) {
        const TransactionPlan *plan = &g_array_index(host->plan->transactions, TransactionPlan, i);
        host->transactions[i] =
            (Transaction){.plan = plan,
                          .intents = intents_of(plan->module, drives),
                          .stoppage = queues_stoppage(host->queues, KIND_TRANSACTION, plan->code)};
    }
    return drives != NULL;
}

Host *host_new(HostPlan *plan, gboolean cold, HostSay say, gpointer data, GError **error)
{
    g_autoptr(Host) host = g_new(Host, 1);
    *host = (Host){plan,
                   say,
                   data,
                   .transactions = g_new0(Transaction, plan->transactions->len),
                   .lines = g_new0(HostLine, plan->lines->len),
                   .sessions = g_ptr_array_new_with_free_func((GDestroyNotify)session_free)};
    if (!open_lines(host, error))
        return NULL;
    host->queues = queues_open(plan->journal, cold, error);
    if (!host->queues || !prepare_transactions(host, error) || !scheduler_recover(host, error))
        return NULL;
    queues_checkpoint(host->queues);
    queues_tidy(host->queues);
    if (queues_failure(host->queues)) {
        g_propagate_error(error, g_error_copy(queues_failure(host->queues)));
        return NULL;
    }
    host_say(host, "%s start; messages queued: %u", cold ? "cold" : "warm",
             queues_length(host->queues));
    host->tick = g_timeout_add(TICK_MILLISECONDS, tick, host);
    await_callers(host);
    host_wake(host);
    return g_steal_pointer(&host);
}

static void clear_transaction(Host *host, Transaction *transaction)
{
    if (transaction->region) {
        region_free(transaction->region);
        if (host->plan->journal)
            backout_release(transaction->intents);
    }
    g_clear_pointer(&transaction->intents, g_array_unref);
}

void host_free(Host *host)
{
    g_clear_handle_id(&host->work, g_source_remove);
    g_clear_handle_id(&host->tick, g_source_remove);
    for (guint i = 0; i < host->plan->transactions->len; i++)
        clear_transaction(host, &host->transactions[i]);
    g_ptr_array_unref(host->sessions);
    for (guint i = 0; i < host->plan->lines->len; i++) {
        g_clear_handle_id(&host->lines[i].source, g_source_remove);
        g_clear_object(&host->lines[i].socket);
    }
    if (host->queues) {
        queues_sync(host->queues);
        queues_free(host->queues);
    }
    g_free(host->transactions);
    g_free(host->lines);
    host_plan_free(host->plan);
    g_free(host);
}
