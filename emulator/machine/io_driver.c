/* The I/O driver: routes a parameter block to its file's management routine, and turns the outcome
 * into indicators or an abnormal end. */
#include "emulator/machine/datum.h"
#include "emulator/machine/io.h"

#define STATUS_DIGITS 4

OpenFile file_numbered(const Machine *m, guint number)
{
    number %= IOB_COUNT;
    guint iob = word_at(m, LOGICAL_IO_TABLE + number * LOGICAL_IO_SIZE + LOGICAL_IO_IOB);
    if (number == 0)
        return (OpenFile){.iob = iob, .block = word_at(m, iob + KEYBOARD_NAME_BLOCK)};
    return (OpenFile){number, iob, word_at(m, iob + IOB_NAME_BLOCK), word_at(m, iob + IOB_BUFFER),
                      CLAMP(word_at(m, iob + IOB_RECORD_LENGTH), 1, LONGEST_RECORD)};
}

OpenFile file_in_register(const Machine *m, guint iob_register)
{
    for (guint number = 1; br(m, iob_register) && number < IOB_COUNT; number++)
        if (file_numbered(m, number).iob == br(m, iob_register))
            return file_numbered(m, number);
    return file_numbered(m, 0);
}

gboolean file_is_open(const Machine *m, const OpenFile *file)
{
    return (byte_at(m, file->iob + IOB_FLAGS) & IOB_OPEN) != 0;
}

char *data_set_name(const Machine *m, const OpenFile *file)
{
    return codepage_trimmed_text(&m->module->codepage, bytes_at(m, file->block + NAME_BLOCK_NAME),
                                 MAX_DATA_SET_NAME);
}

Request current_request(const Machine *m)
{
    guint block = br(m, BR_PARAMETERS);
    return (Request){
        .code = byte_at(m, block + REQUEST_CODE),
        .string = word_at(m, block + REQUEST_STRING),
        .not_found = byte_at(m, block + REQUEST_NOT_FOUND),
        .error = byte_at(m, block + REQUEST_ERROR),
        .end = byte_at(m, block + REQUEST_END),
        .file = file_numbered(m, byte_at(m, block + REQUEST_IOB)),
    };
}

Code io_failure(Machine *m, Code code, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_vsnprintf(m->state.io_cause, sizeof m->state.io_cause, format, arguments);
    va_end(arguments);
    m->state.io_unusable = FALSE;
    return code;
}

Code io_not_open(Machine *m)
{
    return io_failure(m, CODE_NOT_OPEN, "OPEN it first");
}

void end_for_io_failure(Machine *m, Code code, const char *operation, const OpenFile *file)
{
    g_autofree char *name = data_set_name(m, file);
    if (m->state.ended)
        return;
    m->state.ending.file_unusable = m->state.io_unusable;
    end_abnormally(m, code, "%s on %s: %s", operation, name, m->state.io_cause);
}

void io_complete(Machine *m, const Request *request, Code code)
{
    store_word(m, request->file.iob + IOB_STATUS, code);
    turn(m, I_STATUS_PENDING, code != 0);
}

Code open_or_close(Machine *m, const Request *request)
{
    if (request->code == IO_OPEN || request->code == IO_CLOSE)
        store_bits(m, request->file.iob + IOB_FLAGS, IOB_OPEN, request->code == IO_OPEN);
    else if (!file_is_open(m, &request->file))
        return io_not_open(m);
    return 0;
}

void store_status(Machine *m, guint value)
{
    guint field = control_word(m, CONTROL_STATUS_FIELD);
    if (field)
        store_number(m, number_datum(field, shape_byte(STATUS_DIGITS, 0)), value);
}

void serve_route(Machine *m)
{
    Request request = current_request(m);
    const OpenFile *file = &request.file;
    set_br(m, request.code == IO_OPEN ? BR_OPEN_IOB : BR_READ_IOB, file->iob);
    store_word(m, file->iob + IOB_REQUEST, br(m, BR_PARAMETERS));
    set_br(m, BR_READ_IOB_NUMBER, file->number);
    set_br(m, BR_ROUTINE, word_at(m, file->block + NAME_BLOCK_ROUTINE));
    store_word(m, file->block + NAME_BLOCK_ERROR, 0);
    store_bits(m, file->block + NAME_BLOCK_FLAGS, FILE_ERROR | FILE_AT_END | FILE_NOT_FOUND, FALSE);
    store_bits(m, file->block + NAME_BLOCK_OPTIONS, FILE_OPTION_INDICATOR, request.error != 0);
    turn(m, I_IO_COMPLETE, FALSE);
}

void serve_post(Machine *m)
{
    OpenFile file = current_request(m).file;
    guint code = word_at(m, file.iob + IOB_STATUS);
    guint flag = code == CODE_NOT_FOUND     ? FILE_NOT_FOUND
                 : code == CODE_END_OF_FILE ? FILE_AT_END
                                            : FILE_ERROR;
    store_word(m, file.block + NAME_BLOCK_ERROR, code);
    store_bits(m, file.block + NAME_BLOCK_FLAGS, flag, TRUE);
    store_status(m, code);
    turn(m, I_STATUS_PENDING, FALSE);
}

/* Sets the indicator for one outcome. FALSE if that outcome came, and has no indicator. */
static gboolean indicate(Machine *m, guint indicator, guint came)
{
    if (indicator)
        turn(m, indicator, came != 0);
    return indicator || !came;
}

/* A missing record and the end of a file are no errors, so the error indicator does not take them.
 */
static void suggest_indicator(Machine *m, guint flags)
{
    if (flags & (FILE_NOT_FOUND | FILE_AT_END))
        g_strlcat(m->state.io_cause,
                  flags & FILE_NOT_FOUND ? "; an indicator in columns 54-55 would catch this"
                                         : "; an indicator in columns 58-59 would catch this",
                  sizeof m->state.io_cause);
}

/* An EXFMT runs other requests, so BR77 is found again from the address to return to. */
void serve_result(Machine *m)
{
    set_br(m, BR_PARAMETERS, word_at(m, br(m, BR_STACK) - 2) - REQUEST_SIZE);
    Request request = current_request(m);
    guint flags = byte_at(m, request.file.block + NAME_BLOCK_FLAGS);
    guint code = word_at(m, request.file.block + NAME_BLOCK_ERROR);
    gboolean handled = indicate(m, request.not_found, flags & FILE_NOT_FOUND);
    handled &= indicate(m, request.end, flags & FILE_AT_END);
    handled &= indicate(m, request.error, flags & FILE_ERROR);
    turn(m, I_IO_COMPLETE, TRUE);
    if (code && !handled) {
        const char *operation = io_code_name(request.code);
        suggest_indicator(m, flags);
        end_for_io_failure(m, code, operation ? operation : "I/O", &request.file);
    }
}

void serve_buffers(Machine *m)
{
    for (guint number = 1; number < IOB_COUNT; number++) {
        OpenFile file = file_numbered(m, number);
        if (!file.iob || !word_at(m, file.iob + IOB_PHYSICAL))
            continue;
        store_fill(m, word_at(m, file.iob + IOB_PHYSICAL), EBCDIC_BLANK, file.length);
        store_bits(m, file.block + NAME_BLOCK_FLAGS, FILE_HAS_BUFFER, TRUE);
    }
}
