/* A dump: the partition at one moment, and whatever else is known about that moment. It comes from
 * a machine, a *.dump file or a printout. It is reference counted and is not changed once made.
 * Nothing that the partition holds is trusted. */
#pragma once

#include "emulator/machine/probe.h"

#define DUMP_SUFFIX ".dump"

typedef enum {
    DUMP_TAKEN,     /* while the job was under way */
    DUMP_JOB_ENDED, /* normally */
    DUMP_STOPPED,   /* from outside, as when the keys ran out */
    DUMP_ABNORMAL,
    DUMP_PRINTED, /* read from a printout, which has only bytes */
} DumpReason;

/* "taken", "job", "keys", "abnormal" or "printed". */
const char *dump_reason_word(DumpReason reason);

typedef struct {
    DumpReason reason;
    Module *module;    /* NULL for a printout */
    CodePage codepage; /* the module's, if there is one */
    gboolean ours;     /* FALSE for a real 5280's: no instruction or layout of ours applies */

    /* `bytes` is 0 where it is not `known`, and has room to spare, so that a field which starts at
     * any 16-bit address can be read. With a module, `size` is that of its image. */
    guint size;
    guint base; /* the partition's absolute address */
    guint8 bytes[2 * PARTITION_LIMIT];
    guint8 known[PARTITION_LIMIT];

    guint code;    /* of an abnormal end, or 0 */
    char *message; /* its cause, or NULL */
    guint address; /* the instruction at fault or the call that led to it; else the next to run */
    guint line;    /* its source line, or 0 */
    guint64 time;  /* the instructions run */

    Screen screen;              /* no rows for a printout */
    guint calls[STACK_ENTRIES]; /* as machine_calls(): the innermost first */
    guint call_count;
    guint trail[TRAIL_LENGTH]; /* as machine_trail(): the latest first */
    guint trail_length;
    int records[IOB_COUNT]; /* in each IOB's data set, or -1 if that is not known */

    GPtrArray *notes; /* texts: the lines of the partition that were skipped, and why */
} Dump;

/* A dump of nothing, for the readers to fill. */
Dump *dump_new(DumpReason reason);

/* Only a partition's bytes, which are as many as the module's image has. */
Dump *dump_of_partition(Module *module, const guint8 *bytes);

/* The machine as it stands. `stopped` says that machine_halt() ended the job. */
Dump *dump_take(const Machine *machine, gboolean stopped);

Dump *dump_ref(Dump *dump);
void dump_unref(Dump *dump);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Dump, dump_unref)

/* Reads a dump file or a printed dump, whichever it is. `codepage` is a printout's, or 0 for the
 * default. Errors name the file. */
Dump *dump_read(const char *path, guint codepage, GError **error);

/* The same for bytes in hand, where `name` is for messages. */
Dump *dump_parse(GBytes *bytes, const char *name, guint codepage, GError **error);

/* Whether a file is meant as a dump, by its suffix or by holding a line of the printed form. */
gboolean dump_recognise(const char *path);

/* The text of a dump file, for a dump that has a module. */
char *dump_file_text(const Dump *dump);

/* Whether all those bytes are in the dump. */
gboolean dump_has(const Dump *dump, guint address, guint length);

/* Each gives 0 for bytes that are not in the dump. */
guint dump_byte(const Dump *dump, guint address);
guint dump_word(const Dump *dump, guint address);
guint dump_long(const Dump *dump, guint address);
guint dump_register(const Dump *dump, guint number);
gboolean dump_indicator(const Dump *dump, guint number);

/* As new text without its trailing blanks; NULL unless the dump has the bytes. */
char *dump_text(const Dump *dump, guint address, guint length);
