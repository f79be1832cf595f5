/* Input and output: the I/O driver, the control strings that it follows, and the devices. */
#pragma once

#include "emulator/arch/edit.h"
#include "emulator/machine/state.h"

/* A file, as its IOB describes it. */
typedef struct {
    guint number, iob, block, buffer, length;
} OpenFile;

/* A parameter block of the I/O driver. */
typedef struct {
    IoCode code;
    guint string;
    guint not_found, error, end;
    OpenFile file;
} Request;

/* io_driver.c */
OpenFile file_numbered(const Machine *m, guint number);
OpenFile file_in_register(const Machine *m, guint iob_register); /* number 0 if there is none */
gboolean file_is_open(const Machine *m, const OpenFile *file);
char *data_set_name(const Machine *m, const OpenFile *file);
Request current_request(const Machine *m);

/* Notes why an operation failed, and gives the code back. */
Code io_failure(Machine *m, Code code, const char *format, ...) G_GNUC_PRINTF(3, 4);
Code io_not_open(Machine *m);
void end_for_io_failure(Machine *m, Code code, const char *operation, const OpenFile *file);

/* A device's answer to a request: 0, or a code that leaves its external status pending. */
void io_complete(Machine *m, const Request *request, Code code);

/* What OPEN and CLOSE are to a device with no medium. Any other request just needs an open file. */
Code open_or_close(Machine *m, const Request *request);
void store_status(Machine *m, guint value);
void serve_route(Machine *m);
void serve_post(Machine *m);
void serve_result(Machine *m);
void serve_buffers(Machine *m);

/* records.c */
typedef struct {
    StringCommand code;
    guint byte, word;
} Command;

/* Reads a command of a record's control string. FALSE at the record's end. */
gboolean next_command(const Machine *m, guint *at, Command *command);
Command find_command(const Machine *m, guint string, StringCommand code);
void set_record_indicators(Machine *m, guint string);

/* A field of a record, as its edit format gives it. */
typedef struct {
    Encoding encoding;
    guint length, size, position, address, flags, condition;
    int decimals;
    EditCode edit;
} Item;

guint first_item(const Machine *m, guint string);
gboolean next_item(const Machine *m, guint *at, Item *item);

/* The item that writes a named field; FALSE if the record has none. */
gboolean find_item(const Machine *m, guint string, guint address, Item *item);

/* An item's bytes as its field holds them. FALSE for bad packed data. */
gboolean unpack_item(const Item *item, const guint8 *record, guint8 *value);

/* Writes a value with an edit code, and gives its width. */
guint edit_value(Machine *m, guint address, guint length, int decimals, EditCode edit, guint8 *out);
EditCode edit_code_at(const Machine *m, guint address);

/* What a record is built over. */
typedef enum {
    OVER_ANYTHING,
    OVER_RERUN,   /* the record under review, whose packed fields were read as zero if bad */
    OVER_UPDATED, /* the same, and its running totals stay as they are */
} Ground;

/* The record has room for LONGEST_RECORD bytes. */
void build_record(Machine *m, guint string, guint8 *record, Ground ground);

/* A blank record built in a file's logical buffer; or with `over`, built on what is there. */
void fill_buffer(Machine *m, const OpenFile *file, guint string, gboolean over);

/* Takes the file's logical buffer apart into the fields of the record that it is. */
Code read_buffer(Machine *m, const OpenFile *file, guint string);

/* channel.c: a data set's records, in the program's form */
Code channel_open(Machine *m, const OpenFile *file);
Code channel_close(Machine *m, guint number);
guint channel_count(const Machine *m, const OpenFile *file);

/* Gives 0, CODE_NOT_FOUND for a deleted or missing record, or why it is unreadable. The record
 * goes to `length` bytes of the partition, cut or padded. */
Code channel_read(Machine *m, const OpenFile *file, guint number, guint address, guint length);

/* The first record from `number` on, by steps of 1 or -1, that is not deleted; or 0. */
guint channel_scan(const Machine *m, const OpenFile *file, guint number, int step);

typedef enum {
    PUT_IN_PLACE,
    PUT_BEFORE,
} Placing;

/* Writes the record at an address, or with address 0 a deleted record. */
Code channel_write(Machine *m, const OpenFile *file, guint number, guint address, Placing placing);
Code channel_clear(Machine *m, const OpenFile *file);
Code channel_sync(Machine *m, const OpenFile *file);
gboolean channel_key(const Machine *m, const OpenFile *file, KeyField *key);
void translate_inward(const Machine *m, const OpenFile *file, guint8 *bytes, guint length);
void translate_outward(const Machine *m, const OpenFile *file, guint8 *bytes, guint length);

/* disk.c */
void disk_rewind(Machine *m, const OpenFile *file);
void serve_disk(Machine *m);
void serve_tables(Machine *m, guint iob_number);

/* printer.c */
void printer_flush(Machine *m);
void print_lines(Machine *m, const OpenFile *file, const guint8 *bytes, guint length);
void serve_print(Machine *m);

/* exchanges.c */
GPtrArray *exchanges_new(void);

/* Numbers and logs a request. Gives it with its answer, or NULL if the machine must wait. */
const Exchange *exchange(Machine *m, LineRequest request);

static inline Exchange *exchange_at(const Machine *m, guint number)
{
    return m->exchanges->pdata[number];
}

/* line.c */
void serve_line(Machine *m);

/* At the job's end. FALSE if it must wait, or has ended abnormally. */
gboolean close_lines(Machine *m);
