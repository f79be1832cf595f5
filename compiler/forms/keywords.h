/* The keywords of the Z- and A-specifications: where each may stand, what it takes, and its help.
 */
#pragma once

#include "compiler/forms/columns.h"

typedef enum {
    KEYWORD_TFILE,
    KEYWORD_CFILE,
    KEYWORD_PRTFILE,
    KEYWORD_DATE,
    KEYWORD_EDITC,
    KEYWORD_ENTRATR,
    KEYWORD_EXITATR,
    KEYWORD_JOBOPT,
    KEYWORD_STATUS,
    KEYWORD_SHARE,
    KEYWORD_SHARER,
    KEYWORD_WRITE,
    KEYWORD_SLNO,
    KEYWORD_CLRL,
    KEYWORD_EOJ,
    KEYWORD_DEVICE,
    KEYWORD_DSPSIZ,
    KEYWORD_LABEL,
    KEYWORD_NUMENT,
    KEYWORD_BLKING,
    KEYWORD_INDEX,
    KEYWORD_FORM,
    KEYWORD_LOGON,
    KEYWORD_MARK,
    KEYWORD_VMARK,
    KEYWORD_RECID,
    KEYWORD_SKIPB,
    KEYWORD_SPACEB,
    KEYWORD_SKIPA,
    KEYWORD_SPACEA,
    KEYWORD_DSPATR,
    KEYWORD_SETON,
    KEYWORD_SETOF,
    KEYWORD_CHECK,
    KEYWORD_SHIFT,
    KEYWORD_PMT,
    KEYWORD_INSERT,
    KEYWORD_AUXST,
    KEYWORD_AUXDUP,
    KEYWORD_COMP,
    KEYWORD_RANGE,
    KEYWORD_RANGET,
    KEYWORD_LOOK,
    KEYWORD_SUBST,
    KEYWORD_XCHK,
    KEYWORD_SEQ,
    KEYWORD_ADD,
    KEYWORD_SUB,
    KEYWORD_TADD,
    KEYWORD_TSUB,
    KEYWORD_RESET,
    KEYWORD_EXSR,
    KEYWORD_ERROR,
    KEYWORD_EDTCDE,
    KEYWORD_COUNT
} KeywordId;

#define ANY_NUMBER G_MAXUINT

typedef struct {
    const char *name;
    KeywordId id;
    guint lines;        /* 1 << LineKind for each kind of line that takes it */
    guint devices;      /* on an A line, 1 << Device for each device whose files take it */
    guint fewest, most; /* parameters; `most` may be ANY_NUMBER */
    enum {
        KEYWORD_REPEATS = 1 << 0,    /* a statement may have several */
        KEYWORD_TAKES_TEXT = 1 << 1, /* what stands in its parentheses is plain text */
    } traits;
    const Choice *choices; /* the fixed words among its parameters, or NULL */
    const char *syntax;    /* "TFILE(file [n])" */
    const char *help;
} KeywordInfo;

const KeywordInfo *keyword_info(KeywordId id);

/* The keyword of this name, in any letter case; or NULL. */
const KeywordInfo *keyword_find(const char *name);

gboolean keyword_fits_line(const KeywordInfo *keyword, LineKind kind);

/* The tokens of a keyword area, for the parser and for highlighting. */
typedef enum {
    TOKEN_END,
    TOKEN_WORD,     /* a keyword, name, number, operator or continuation sign */
    TOKEN_QUOTED,   /* 'TEXT' or X'C1' */
    TOKEN_UNCLOSED, /* the same without its closing quote; it runs to the end */
    TOKEN_OPEN,
    TOKEN_CLOSE,
} TokenKind;

typedef struct {
    TokenKind kind;
    guint start, end; /* offsets in the text; `end` is just past it */
} Token;

/* The first token at or after `offset`. */
Token keyword_token(const gunichar *text, guint length, guint offset);

/* For a keyword that takes text: the offset of the parenthesis that closes the text that starts at
 * `offset`, or `length` if there is none. Parentheses within it are paired. */
guint keyword_text_end(const gunichar *text, guint length, guint offset);
