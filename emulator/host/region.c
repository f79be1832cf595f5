/* A message processing region: a new machine for each message, with the host in place of a line. */
#include "emulator/host/state.h"

#include "emulator/machine/probe.h"

#include <string.h>

#define SLICE_MICROSECONDS 2000
#define STRIDE_INSTRUCTIONS 500

/* Far more than one message and its reply can need. The machine logs each one. */
#define MOST_REQUESTS 500000

#define PAD_TYPE "a{say}" /* each SHARE field's bytes, by its name */

struct Region {
    Host *host;
    const TransactionPlan *plan;
    Message *message;
    Drives *drives;
    Machine *machine;
    GByteArray *reply;
    gboolean was_read, is_committed;
    const char *fault;
    gint64 spent; /* microseconds */
};

Drives *host_drives(const HostPlan *plan, GError **error)
{
    g_autoptr(Drives) drives = drives_new(plan->volumes[0], &plan->codepage);
    for (guint drive = 1; drive <= DRIVE_COUNT; drive++)
        if (!drives_mount(drives, drive, plan->volumes[drive - 1], error))
            return NULL;
    return g_steal_pointer(&drives);
}

/* However often the program ends a message, the station gets one reply. */
static void add_to_reply(Region *region, GBytes *message)
{
    gsize size = g_bytes_get_size(message);
    if (region->reply->len + size > MESSAGE_MAX_BYTES)
        region->fault = "its reply is longer than " MESSAGE_LIMIT_TEXT;
    else
        g_byte_array_append(region->reply, g_bytes_get_data(message, NULL), size - SEGMENT_HEADER);
}

static void serve(const LineRequest *request, gpointer data)
{
    Region *region = data;
    GBytes *answer = NULL;
    if (request->is_3270) {
        region->fault = "a transaction program cannot use a COMM3270 file";
    } else if (request->number > MOST_REQUESTS) {
        region->fault = "it goes on and on using its COMM file";
    } else if (request->verb == LINE_SEND) {
        add_to_reply(region, request->bytes);
    } else if (request->verb == LINE_RECEIVE && !region->was_read) {
        region->was_read = TRUE;
        answer = region->message->bytes;
    }
    if (!region->fault)
        machine_answer(region->machine, answer, NULL);
}

/* The scratch pad */

static GBytes *pad_of(const Machine *machine)
{
    GVariantBuilder fields = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE(PAD_TYPE));
    const Module *module = machine_module(machine);
    for (guint i = 0; i < module->symbols->len; i++) {
        const ModuleSymbol *field = &g_array_index(module->symbols, ModuleSymbol, i);
        if (field->handed_on)
            g_variant_builder_add(
                &fields, "{s@ay}", field->name,
                g_variant_new_fixed_array(G_VARIANT_TYPE_BYTE,
                                          machine_partition(machine) + field->address,
                                          field->length, 1));
    }
    g_autoptr(GVariant) pad = g_variant_ref_sink(g_variant_builder_end(&fields));
    return g_variant_get_data_as_bytes(pad);
}

/* The program may have been changed since the pad was kept, so a field must still fit. */
static void restore_pad(Machine *machine, GBytes *bytes)
{
    g_autoptr(GVariant) pad =
        g_variant_ref_sink(g_variant_new_from_bytes(G_VARIANT_TYPE(PAD_TYPE), bytes, FALSE));
    GVariantIter fields;
    g_variant_iter_init(&fields, pad);
    const char *name = NULL;
    GVariant *value = NULL;
    while (g_variant_iter_loop(&fields, "{&s@ay}", &name, &value)) {
        const ModuleSymbol *field = module_find_symbol(machine_module(machine), name);
        if (field && field->handed_on && field->length == g_variant_get_size(value))
            machine_patch(machine, field->address, g_variant_get_data(value), field->length);
    }
}

/* The run */

static MachineOptions options_now(const HostPlan *plan)
{
    if (plan->year)
        return (MachineOptions){.year = plan->year, .month = plan->month, .day = plan->day};
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    return (MachineOptions){.year = g_date_time_get_year(now),
                            .month = g_date_time_get_month(now),
                            .day = g_date_time_get_day_of_month(now)};
}

Region *region_new(Host *host, Transaction *transaction, Message *message, GError **error)
{
    Drives *drives = host_drives(host->plan, error);
    if (!drives)
        return NULL;
    drives_keep_history(drives);
    MachineOptions options = options_now(host->plan);
    Region *region = g_new(Region, 1);
    *region = (Region){host,
                       transaction->plan,
                       message,
                       drives,
                       machine_new(transaction->plan->module, drives, &options),
                       .reply = g_byte_array_new()};
    machine_connect(region->machine, serve, region);
    if (strcmp(message->terminal->conversation, message->code) == 0)
        restore_pad(region->machine, message->terminal->pad);
    return region;
}

static void tell_news(Region *region)
{
    for (char *notice; (notice = drives_take_notice(region->drives)); g_free(notice))
        host_say(region->host, "%s", notice);
    g_auto(GStrv) lines = g_strsplit_set(machine_printed(region->machine)->str, "\n\f", -1);
    for (char **line = lines; region->is_committed && *line; line++)
        if (**line)
            host_say(region->host, "%s prints: %s", region->plan->code, *line);
}

void region_free(Region *region)
{
    g_autoptr(GError) error = NULL;
    machine_halt(region->machine);
    if (!region->is_committed) {
        drives_go_to(region->drives, 0);
        if (!drives_forget_future(region->drives, &error))
            host_say(region->host, "%s cannot be backed out: %s", region->plan->code,
                     error->message);
    }
    tell_news(region);
    machine_free(region->machine);
    drives_free(region->drives);
    g_byte_array_unref(region->reply);
    g_free(region);
}

Message *region_message(const Region *region)
{
    return region->message;
}

static gboolean check(const Region *region, MachineStatus status, GError **error)
{
    const Ending *ending = machine_ending(region->machine);
    guint seconds = region->host->plan->program_seconds;
    if (ending && ending->code)
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_FAILED, "%s:%u: abnormal end %04u: %s",
                    region->plan->module->source_name, ending->line, ending->code, ending->message);
    else if (ending && ending->next_job[0])
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_FAILED, "it cannot chain to another job");
    else if (region->fault)
        g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_FAILED, region->fault);
    else if (status == MACHINE_WAITING)
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_FAILED, "it wants a key, and has no keyboard");
    else if (status == MACHINE_RUNNING && region->spent > (gint64)seconds * G_USEC_PER_SEC)
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_FAILED, "it ran for more than %u s", seconds);
    else
        return TRUE;
    return FALSE;
}

GBytes *region_run(Region *region, GBytes **pad, GError **error)
{
    gint64 start = g_get_monotonic_time();
    MachineStatus status = MACHINE_RUNNING;
    while (status == MACHINE_RUNNING && g_get_monotonic_time() < start + SLICE_MICROSECONDS)
        status = machine_run(region->machine, STRIDE_INSTRUCTIONS);
    region->spent += g_get_monotonic_time() - start;
    if (!check(region, status, error) || status != MACHINE_ENDED)
        return NULL;
    const TransactionPlan *plan = region->plan;
    if (plan->is_conversational &&
        !(plan->until && machine_indicator(region->machine, plan->until)))
        *pad = pad_of(region->machine);
    region->is_committed = TRUE;
    message_end(region->reply);
    return g_bytes_new(region->reply->data, region->reply->len);
}
