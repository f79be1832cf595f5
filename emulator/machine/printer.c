/* The printer: spacing, skipping and overflow on one run of paper. */
#include "emulator/machine/io.h"

void printer_flush(Machine *m)
{
    Paper *paper = &m->state.paper;
    if (!paper->holding)
        return;
    for (; paper->pages_ahead; paper->pages_ahead--)
        g_string_append_c(m->printed, '\f');
    for (; paper->lines_out + 1 < paper->line; paper->lines_out++)
        g_string_append_c(m->printed, '\n');
    codepage_append(&m->module->codepage, m->printed, paper->held,
                    ebcdic_trimmed_length(paper->held, sizeof paper->held));
    g_string_append_c(m->printed, '\n');
    paper->lines_out = paper->line;
    paper->holding = FALSE;
}

static guint form_length(const Machine *m, const OpenFile *file)
{
    return MAX(word_at(m, file->iob + IOB_FORM_LENGTH), 1);
}

static guint overflow_line(const Machine *m, const OpenFile *file)
{
    return word_at(m, file->iob + IOB_OVERFLOW_LINE);
}

static guint overflow_indicator(const Machine *m, const OpenFile *file)
{
    return word_at(m, file->block + NAME_BLOCK_EXTRA);
}

static void signal_overflow(Machine *m, const OpenFile *file)
{
    if (overflow_indicator(m, file))
        turn(m, overflow_indicator(m, file), TRUE);
}

static void eject(Machine *m)
{
    Paper *paper = &m->state.paper;
    printer_flush(m);
    if (paper->lines_out || m->printed->len)
        paper->pages_ahead++;
    paper->line = 1;
    paper->lines_out = 0;
}

static void space(Machine *m, const OpenFile *file, guint lines)
{
    Paper *paper = &m->state.paper;
    for (; lines; lines--) {
        printer_flush(m);
        if (paper->line == overflow_line(m, file))
            signal_overflow(m, file);
        if (paper->line >= form_length(m, file))
            eject(m);
        else
            paper->line++;
    }
}

/* A skip to a new page is no overflow. */
static void skip(Machine *m, const OpenFile *file, guint line)
{
    Paper *paper = &m->state.paper;
    line = CLAMP(line, 1, form_length(m, file));
    if (line < paper->line)
        eject(m);
    space(m, file, line - paper->line);
}

/* With no indicator for the program to act on, the printer starts the new page by itself, unless
 * the record has skipped to this line. */
static void print(Machine *m, const OpenFile *file, const guint8 *bytes, guint length,
                  gboolean skipped)
{
    Paper *paper = &m->state.paper;
    if (paper->line > overflow_line(m, file) && !overflow_indicator(m, file) && !skipped)
        eject(m);
    if (paper->line >= overflow_line(m, file))
        signal_overflow(m, file);
    if (!paper->holding)
        memset(paper->held, EBCDIC_BLANK, sizeof paper->held);
    paper->holding = TRUE;
    for (guint i = 0; i < MIN(length, sizeof paper->held); i++)
        if (bytes[i] != EBCDIC_BLANK)
            paper->held[i] = bytes[i];
}

void print_lines(Machine *m, const OpenFile *file, const guint8 *bytes, guint length)
{
    guint at = 0;
    length = ebcdic_trimmed_length(bytes, length);
    do {
        print(m, file, bytes + at, MIN(length - at, file->length), FALSE);
        space(m, file, 1);
        at += file->length;
    } while (at < length);
}

static void print_buffer(Machine *m, const OpenFile *file, gboolean skipped)
{
    guint8 *line = store(m, word_at(m, file->iob + IOB_PHYSICAL), file->length);
    memmove(line, bytes_at(m, file->buffer), file->length);
    translate_outward(m, file, line, file->length);
    print(m, file, line, file->length, skipped);
}

static void write_record(Machine *m, const OpenFile *file, guint string)
{
    Command command;
    gboolean skipped = FALSE;
    fill_buffer(m, file, string, FALSE);
    for (guint at = string; !m->state.ended && next_command(m, &at, &command);) {
        skipped |= command.code == COMMAND_SKIP;
        if (command.code == COMMAND_SKIP)
            skip(m, file, command.byte);
        else if (command.code == COMMAND_SPACE)
            space(m, file, command.byte);
        else if (command.code == COMMAND_EXECUTE)
            print_buffer(m, file, skipped);
    }
    set_record_indicators(m, string);
    store_word(m, file->iob + IOB_LINE, m->state.paper.line);
}

void serve_print(Machine *m)
{
    Request request = current_request(m);
    Code code = open_or_close(m, &request);
    if (!code && request.code == IO_WRITE)
        write_record(m, &request.file, request.string);
    io_complete(m, &request, code);
}
