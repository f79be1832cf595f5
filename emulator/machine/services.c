/* The station's services, by number, and the few that belong to no device. */
#include "emulator/arch/texts.h"
#include "emulator/machine/datum.h"
#include "emulator/machine/entry.h"
#include "emulator/machine/processor.h"

static void store_two_digits(Machine *m, guint offset, guint value)
{
    store_number(m, number_datum(DECIMAL_REGISTER(R_DATE) + offset, shape_byte(2, 0)), value);
}

static void serve_start(Machine *m)
{
    const MachineOptions *options = &m->options;
    store_two_digits(m, DATE_DAY, options->day);
    store_two_digits(m, DATE_MONTH, options->month);
    store_two_digits(m, DATE_YEAR, options->year);
    for (guint i = 0; i < 3; i++) {
        char part = ebcdic_to_ascii((guint8)byte_at(m, control(m, CONTROL_DATE_ORDER) + i));
        store_two_digits(m, DATE_WHOLE + 2 * i,
                         part == 'D'   ? options->day
                         : part == 'M' ? options->month
                                       : options->year);
    }
    store_bits(m, control(m, CONTROL_OPTIONS), OPTION_AUTO_MARK, options->auto_mark);
    entry_set(m, ENTRY_MODE, options->mode);
    turn(m, I_ENTER, TRUE);
    status_reset(m);
}

static void serve_collate(Machine *m)
{
    set_condition(m, condition_of(compare_data(m, operand_a(m), operand_b(m), collating_table(m))));
}

/* RG99's parameters: the next job's name, its drive, and whether the statistics are passed. */
static void serve_end(Machine *m)
{
    Ending *ending = &m->state.ending;
    guint parameters = br(m, BR_PARAMETERS);
    guint name = word_at(m, parameters);
    if (!close_lines(m))
        return;
    if (name) {
        g_autofree char *text =
            codepage_trimmed_text(&m->module->codepage, bytes_at(m, name + 1), byte_at(m, name));
        copy_text(ending->next_job, sizeof ending->next_job, text);
        ending->next_job_drive = MIN(byte_at(m, parameters + 2), DRIVE_COUNT);
        ending->passes_statistics = byte_at(m, parameters + 3) != 0;
    }
    end_normally(m);
}

void serve(Machine *m, guint service, guint parameter)
{
    static void (*const services[SERVICE_COUNT])(Machine *) = {
        [SERVICE_START] = serve_start,       [SERVICE_BUFFERS] = serve_buffers,
        [SERVICE_ASK] = serve_ask,           [SERVICE_MODE] = serve_mode,
        [SERVICE_POSITION] = serve_position, [SERVICE_CLEAR] = serve_clear,
        [SERVICE_RECORD] = serve_record,     [SERVICE_DRIVE] = serve_drive,
        [SERVICE_KEY] = serve_key,           [SERVICE_MISMATCH] = serve_mismatch,
        [SERVICE_FAILED] = serve_failed,     [SERVICE_COLLATE] = serve_collate,
        [SERVICE_EVALUATE] = serve_evaluate, [SERVICE_ELEMENT] = serve_element,
        [SERVICE_ROUTE] = serve_route,       [SERVICE_CRT] = serve_crt,
        [SERVICE_STRIPE] = serve_stripe,     [SERVICE_PRINT] = serve_print,
        [SERVICE_DISK] = serve_disk,         [SERVICE_LINE] = serve_line,
        [SERVICE_POST] = serve_post,         [SERVICE_RESULT] = serve_result,
        [SERVICE_END] = serve_end,
    };
    if (service == SERVICE_TABLES)
        serve_tables(m, parameter);
    else if (service < SERVICE_COUNT)
        services[service](m);
    else
        end_abnormally(m, CODE_BAD_INSTRUCTION, "there is no service %u", service);
}
