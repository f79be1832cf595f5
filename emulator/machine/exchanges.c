/* The log of what the job has asked of its line, and of the answers.
 *
 * A request that is the same as the one logged at its place takes the logged answer, and nothing is
 * sent. Any other departs from the past, and the log is cut there. */
#include "emulator/machine/io.h"

static void free_exchange(gpointer data)
{
    Exchange *exchange = data;
    g_bytes_unref(exchange->request.bytes);
    g_clear_pointer(&exchange->answer, g_bytes_unref);
    g_free(exchange->failure);
    g_free(exchange);
}

GPtrArray *exchanges_new(void)
{
    return g_ptr_array_new_with_free_func(free_exchange);
}

static gboolean is_logged(const Machine *m, const LineRequest *request)
{
    if (request->number >= m->exchanges->len)
        return FALSE;
    const LineRequest *logged = &exchange_at(m, request->number)->request;
    return logged->file == request->file && logged->is_3270 == request->is_3270 &&
           logged->verb == request->verb && g_bytes_equal(logged->bytes, request->bytes);
}

static void post(Machine *m, const LineRequest *request)
{
    Exchange *exchange = g_new(Exchange, 1);
    *exchange = (Exchange){.request = *request};
    g_bytes_ref(request->bytes);
    g_ptr_array_set_size(m->exchanges, (int)request->number);
    g_ptr_array_add(m->exchanges, exchange);
    if (request->verb == LINE_HOLD)
        machine_answer(m, NULL, NULL);
    else if (!m->line_server)
        machine_answer(m, NULL, "the station has no line");
    else
        m->line_server(&exchange->request, m->line_data);
}

const Exchange *exchange(Machine *m, LineRequest request)
{
    request.number = MIN(m->state.exchanged, m->exchanges->len);
    if (!is_logged(m, &request))
        post(m, &request);
    const Exchange *logged = exchange_at(m, request.number);
    m->state.waiting = m->state.calling = !logged->answer;
    m->state.exchanged = request.number + (logged->answer != NULL);
    return logged->answer ? logged : NULL;
}

void machine_connect(Machine *machine, LineServer server, gpointer data)
{
    machine->line_server = server;
    machine->line_data = data;
}

static Exchange *unanswered(const Machine *m)
{
    Exchange *last = m->exchanges->len ? exchange_at(m, m->exchanges->len - 1) : NULL;
    return last && !last->answer ? last : NULL;
}

void machine_answer(Machine *machine, GBytes *bytes, const char *failure)
{
    Exchange *last = unanswered(machine);
    if (!last)
        return;
    last->answer = bytes ? g_bytes_ref(bytes) : g_bytes_new(NULL, 0);
    last->failure = g_strdup(failure);
}

gboolean machine_is_calling(const Machine *machine)
{
    const State *state = &machine->state;
    return state->calling && !state->ended && unanswered(machine) &&
           state->exchanged == machine->exchanges->len - 1;
}
