/* The three specification forms: which kind of line a line is, and what stands in its columns.
 * The parser, ruler, tab stops, prompter, highlighting and help all read this one table. */
#pragma once

#include <glib.h>

#define SOURCE_COLUMNS 80
#define FORM_TYPE_COLUMN 6
#define COMMENT_COLUMN 7

typedef enum {
    LINE_BLANK, /* nothing past column 5 */
    LINE_COMMENT,
    LINE_JOB,    /* Z, with J in column 7 */
    LINE_FORMAT, /* any other Z line */
    LINE_FILE,   /* A, with F in column 17 */
    LINE_RECORD, /* A, with R */
    LINE_TABLE,  /* A, with T */
    LINE_FIELD,  /* any other A line: a field, key, literal or more keywords */
    LINE_CALCULATION,
    LINE_DATA_HEADER, /* ** in columns 1-2 */
    LINE_DATA,        /* any line after the first header */
    LINE_UNKNOWN,     /* column 6 is not Z, A or C */
} LineKind;

/* A value that an entry or a keyword's parameter may take. Lists end with a NULL value. */
typedef struct {
    const char *value; /* "" is blank */
    const char *help;
} Choice;

/* In column order within each form. */
typedef enum {
    ENTRY_Z_JOB,
    ENTRY_Z_FORMAT_ID,
    ENTRY_Z_JOB_NAME,
    ENTRY_Z_NAME,
    ENTRY_Z_REPEAT,
    ENTRY_Z_MODE,
    ENTRY_Z_AND,
    ENTRY_Z_POSITION,
    ENTRY_Z_TEST,
    ENTRY_Z_CHARACTER,
    ENTRY_Z_NEXT_ID,
    ENTRY_Z_KEYWORDS,
    ENTRY_A_CONDITION,
    ENTRY_A_NAME_TYPE,
    ENTRY_A_NAME,
    ENTRY_A_LENGTH,
    ENTRY_A_DATA_TYPE,
    ENTRY_A_DECIMALS,
    ENTRY_A_USAGE,
    ENTRY_A_LINE,
    ENTRY_A_POSITION,
    ENTRY_A_KEYWORDS,
    ENTRY_C_LINK,
    ENTRY_C_CONDITION_1,
    ENTRY_C_CONDITION_2,
    ENTRY_C_CONDITION_3,
    ENTRY_C_FACTOR_1,
    ENTRY_C_OPERATION,
    ENTRY_C_FACTOR_2,
    ENTRY_C_RESULT,
    ENTRY_C_LENGTH,
    ENTRY_C_DECIMALS,
    ENTRY_C_HALF_ADJUST,
    ENTRY_C_HIGH,
    ENTRY_C_LOW,
    ENTRY_C_EQUAL,
    ENTRY_C_COMMENT,
    ENTRY_COUNT
} EntryId;

/* What an entry holds, which settles its colour and its completions. */
typedef enum {
    CONTENT_CODE, /* one of its choices, or a format ID */
    CONTENT_NAME,
    CONTENT_NUMBER,
    CONTENT_INDICATOR, /* two digits, after an N or a blank if the entry is three columns wide */
    CONTENT_OPERAND,   /* a name, a table entry or a literal */
    CONTENT_OPERATION,
    CONTENT_KEYWORDS, /* free form */
    CONTENT_COMMENT,  /* free form */
} EntryContent;

typedef enum {
    ALIGN_LEFT,
    ALIGN_RIGHT,
} EntryAlignment;

typedef struct {
    EntryId id;
    guint lines;       /* 1 << LineKind for each kind of line that has it */
    guint first, last; /* columns, from 1 */
    EntryContent content;
    EntryAlignment alignment;
    const char *name;  /* as in a sentence: "record length" */
    const char *label; /* for the ruler; no wider than the entry */
    const char *help;
    const Choice *choices; /* or NULL */
} FormEntry;

/* The kind of a line of UTF-8, which ends at its \n or NUL. `in_data` says that a data header
 * stands above it. */
LineKind line_kind(const char *text, gboolean in_data);

/* Z, A or C; 0 for a line that is no specification. */
char line_kind_form(LineKind kind);

/* As in a sentence: "file line". */
const char *line_kind_name(LineKind kind);

const FormEntry *form_entry(EntryId id);

/* The entry after `previous` on a kind of line, the first if that is NULL, or NULL at the end. */
const FormEntry *form_next_entry(LineKind kind, const FormEntry *previous);

/* The entry that covers a column, or NULL. */
const FormEntry *form_entry_at(LineKind kind, guint column);

/* The choice with this value, in any letter case; or NULL. */
const Choice *choice_find(const Choice *choices, const char *value);

#define TAB_STOP 8

/* New text, with blanks for each tab as far as the next stop. */
char *expand_tabs(const char *text);
