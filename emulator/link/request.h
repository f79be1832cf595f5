/* What a machine asks of its line. The answer is some bytes, or the reason for a failure. */
#pragma once

#include <glib.h>

typedef enum {
    LINE_OPEN,    /* the bytes are the LOGON text, which may be empty */
    LINE_HOLD,    /* one segment's text, which stays in the machine until its message is sent */
    LINE_SEND,    /* a whole message; or for a 3270, Keyings to follow with Enter */
    LINE_RECEIVE, /* the answer is a whole message; or for a 3270, the screen */
    LINE_CLOSE,
} LineVerb;

typedef struct {
    guint number; /* its place in the job's log; it falls when the job departs from its past */
    guint file;   /* the IOB's number; each file has a connection of its own */
    gboolean is_3270;
    LineVerb verb;
    GBytes *bytes; /* never NULL */
} LineRequest;

#define SCREEN_3270_COLUMNS 80
#define SCREEN_3270_SIZE (24 * SCREEN_3270_COLUMNS)

/* What a record puts at one position of a 3270's screen. A LINE_SEND has one for each position. */
typedef struct {
    guint8 is_keyed, byte;
} Keying;
