/* What a programmer would read out of a dump by hand: why and where the job ended, and the state of
 * its operands, calls, indicators, files and tables. */
#pragma once

#include "emulator/arch/json_file.h"
#include "emulator/debug/dump/cell.h"

#define NO_ADDRESS G_MAXUINT

typedef enum {
    TOPIC_OPERANDS,
    TOPIC_WILD,
    TOPIC_CALLS,
    TOPIC_INDICATORS,
    TOPIC_FILES,
    TOPIC_TABLES,
    TOPIC_JOB,
    TOPIC_STATEMENTS,
    TOPIC_FIELDS,
    TOPIC_SYSTEM_INDICATORS,
    TOPIC_NOTES,
    TOPIC_COUNT,
} Topic;

typedef struct {
    char *name;
    GString *text;    /* for people; it may have several lines */
    JsonObject *data; /* the same for programs */
    guint address;    /* or NO_ADDRESS */
    guint line;       /* of the source, or 0 */
} Fact;

typedef struct {
    DumpMap *map;
    char *headline;                /* "Job BONUS ended abnormally with 9201 at line 31" */
    char *cause;                   /* a sentence or two, or NULL */
    char *source;                  /* the text of that line, or NULL */
    GPtrArray *facts[TOPIC_COUNT]; /* Fact */
} Explanation;

Explanation *dump_explain(DumpMap *map);
void explanation_free(Explanation *explanation);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Explanation, explanation_free)

const char *topic_title(Topic topic);

/* Each as new text. */
char *explanation_text(const Explanation *explanation);
char *explanation_json(const Explanation *explanation);
