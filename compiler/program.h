/* The program as the compiler holds it: the manual's "compressions".
 *
 * The enter and diagnostic phases fill it in. It is whole enough to browse even when the source has
 * errors, but the later phases see it only when there are none: then every name is resolved and
 * every type agrees. The program owns all that it points to. */
#pragma once

#include "emulator/arch/edit.h"
#include "emulator/arch/module.h"
#include "emulator/arch/station.h"

typedef struct File File;
typedef struct Record Record;
typedef struct Format Format;
typedef struct Symbol Symbol;

/* Names and operands */

struct Symbol {
    char *name; /* in capitals */
    SymbolKind kind;
    guint serial; /* its index in Program.symbols */
    SourceSpan defined;
    guint length; /* of a field or one table entry, in characters or digits */
    int decimals; /* or NOT_NUMERIC */
    File *file;   /* the file itself, or the file that holds a table or record */
    Record *record;
    Symbol *subroutine;   /* the one that holds a tag */
    GByteArray *contents; /* a table's compile-time entries, end to end; NULL if it has none */
    gboolean reserved;    /* *TOT1-*TOT9, UDATE, UDAY, UMONTH, UYEAR */
    gboolean handed_on, taken_over; /* SHARE, SHARER */
    guint address;                  /* given by the assign phase */
};

/* A literal or prompt. Equal ones are one Literal. */
typedef struct {
    char *text; /* as the listing shows it: 'ADDRESS', X'C1', -12.5 */
    SourceSpan span;
    guint8 *bytes;         /* EBCDIC; a number is zoned */
    guint length;          /* 1 to MAX_FIELD_LENGTH */
    int decimals;          /* or NOT_NUMERIC; never more than the length */
    guint address, number; /* given by the assign phase */
} Literal;

typedef enum {
    OPERAND_NONE,
    OPERAND_FIELD,
    OPERAND_LITERAL,
    OPERAND_TABLE, /* a whole table */
    OPERAND_ENTRY, /* TAB,I or TAB,3 */
    OPERAND_BLANKS,
    OPERAND_ZEROS,
    OPERAND_NAME, /* a file, record, subroutine or tag */
} OperandKind;

typedef struct {
    OperandKind kind;
    SourceSpan span;
    Symbol *symbol;
    Literal *literal;
    Symbol *index_field; /* of an entry; if NULL, index_number is the entry's number */
    guint index_number;
} Operand;

typedef struct {
    char sign; /* the operator before the operand: + - * or /. The first term's is + */
    Operand operand;
} Term;

/* An indicator that must be on, or with `negated` off. Number 0 always holds. */
typedef struct {
    guint number;
    gboolean negated;
} IndicatorTest;

/* A-specifications */

typedef struct {
    guint modulus;
    gboolean add_digits;
    guint weight_count;
    guint8 weights[MAX_FIELD_LENGTH]; /* from the units digit, repeating */
} SelfCheck;

/* The field keywords that become exit code, in the order in which they run. */
typedef enum {
    ACTION_INSERT,     /* expression */
    ACTION_GENERATE,   /* self_check: CHECK(Gnn) */
    ACTION_SELF_CHECK, /* self_check: CHECK(Mnn) */
    ACTION_COMP,       /* test, expression, indicator or 0 */
    ACTION_RANGE,      /* operands: low, high */
    ACTION_RANGET,     /* operands: table, index or none */
    ACTION_LOOK,       /* operands: table, index or none */
    ACTION_XCHK,       /* operands: table, a, b */
    ACTION_SEQ,        /* test */
    ACTION_SUBST,      /* operands: from, to, index or none */
    ACTION_SETON,      /* indicator */
    ACTION_SETOF,      /* indicator */
    ACTION_EXSR,       /* operands: subroutine */
    ACTION_ERROR,      /* number, operands: text or none, condition */
    ACTION_AUXST,      /* operands: field */
    ACTION_ADD,        /* operands: field or entry */
    ACTION_SUB,        /* operands: field or entry */
    ACTION_TADD,       /* operands: total */
    ACTION_TSUB,       /* operands: total */
    ACTION_RESET,      /* operands: total */
} ActionKind;

typedef struct {
    ActionKind kind;
    SourceSpan span; /* the keyword with its parameters */
    Operand operands[3];
    GArray *expression; /* Term. With more than one term, all are numeric */
    Condition test;
    guint indicator, number;
    const SelfCheck *self_check;
    IndicatorTest condition; /* of the line that an ERROR stands on */
} Action;

/* A field line, key line or literal. */
typedef struct {
    SourceSpan span;  /* its name, else its literal, else its length */
    Symbol *symbol;   /* or NULL */
    Literal *literal; /* or NULL */
    guint length;     /* characters or digits */
    int decimals;     /* or NOT_NUMERIC */
    char type;        /* column 35, in ASCII; blank if not given */
    char usage;       /* I, O, B or W, with the default applied. A literal's is always O */
    Encoding encoding;
    /* From 0: in the record, or on the CRT (line - 1) * SCREEN_COLUMNS + position - 1. */
    guint position;
    guint width;             /* the positions that it takes there; 0 for a work field */
    IndicatorTest condition; /* of its CHECK(BY) or CHECK(BV), or of a printed field */
    gboolean never_verified; /* it has a CHECK(BV) with no condition */
    Check checks;
    Attribute attributes; /* with the record's defaults applied */
    EditCode edit;
    char *shift; /* for type C, one ASCII letter for each position */
    Literal *prompt;
    Symbol *dup_source; /* AUXDUP */
    GArray *actions;    /* Action, sorted by kind; never NULL */
} Field;

typedef struct {
    guint position; /* from 0 */
    guint8 byte;
} RecordId;

/* Printer movement that is not given. */
#define NO_MOVEMENT (-1)

struct Record {
    Symbol *symbol;
    File *file;
    GPtrArray *fields;                                      /* Field */
    GArray *ids;                                            /* RecordId; all must match */
    GArray *set_on, *set_off;                               /* guint */
    int skip_before, space_before, skip_after, space_after; /* SPACEA's default is applied */
    Attribute attributes; /* DSPATR, which its fields already include */
};

struct File {
    Symbol *symbol;
    Device device;
    guint drive; /* 1 to DRIVE_COUNT */
    guint record_length;
    char *data_set;     /* LABEL, else the file's name */
    guint entries;      /* NUMENT, or 0 */
    GPtrArray *records; /* Record */
    GPtrArray *tables;  /* Symbol, side by side from position 1 */
    const Field *key;   /* or NULL. Every K line of the file agrees with it */
    guint form_length, overflow_line, overflow_indicator; /* with defaults applied */
    guint mark, verify_mark;                              /* positions from 1, or 0 */
    Operand logon;
    guint8 *translation; /* FTRANS: the program's byte for each of the file's 256; or NULL */
    gboolean faulty;     /* a mistake left its device unknown */
};

/* Z-specifications */

typedef struct {
    SourceSpan span;
    guint position; /* from 0 */
    gboolean equal;
    guint8 byte;
} PositionTest;

/* An AND group of tests and the format that it picks. */
typedef struct {
    SourceSpan span;
    GArray *tests;  /* PositionTest; may be empty on a review line */
    Format *format; /* NULL is format 0 */
} Selection;

#define REPEAT_UNTIL_LEFT 0
#define CLEAR_ALL_ROWS 0xFE

struct Format {
    SourceSpan span;
    char id[3];     /* ASCII, left-adjusted */
    Record *record; /* a CRT record, or */
    Symbol *subroutine;
    guint repeat;       /* 1-9 or REPEAT_UNTIL_LEFT */
    Format *next;       /* NULL: format 0 if the job has a transaction file, else the end */
    GArray *selections; /* Selection */
    gboolean writes;    /* FALSE for WRITE(*NO), a subroutine, or a job with no transaction file */
    Record *written;    /* WRITE(record), or NULL for the fields end to end */
    guint start_row;    /* SLNO, with the default applied */
    guint clear_rows;   /* CLRL: a count, 0 for *NO, or CLEAR_ALL_ROWS */
    gboolean ends_job;  /* EOJ */
    char *next_job;     /* or NULL */
    guint next_job_drive; /* or 0 */
    gboolean pass_statistics;
};

typedef struct {
    char *name;
    SourceSpan span;
    File *transaction_file, *copy_file, *print_file;
    guint deleted_every; /* TFILE's n, or 0 */
    char date_order[4];  /* "MDY", "DMY" or "YMD" */
    EditMarks marks;     /* with the default applied */
    Attribute entry_attributes, exit_attributes;
    gboolean no_prompts, no_open;
    Symbol *status;
    guint display_rows; /* DSPSIZ, with the default applied */
} Job;

/* C-specifications */

typedef enum {
    OPERATION_ADD,
    OPERATION_SUB,
    OPERATION_MULT,
    OPERATION_DIV,
    OPERATION_MVR,
    OPERATION_Z_ADD,
    OPERATION_Z_SUB,
    OPERATION_MOVE,
    OPERATION_MOVEL,
    OPERATION_MOVEA,
    OPERATION_COMP,
    OPERATION_CAB, /* and CABxx, by Calculation.test */
    OPERATION_BITON,
    OPERATION_BITOF,
    OPERATION_TESTB,
    OPERATION_SETON,
    OPERATION_SETOF,
    OPERATION_GOTO,
    OPERATION_TAG,
    OPERATION_EXSR,
    OPERATION_BEGSR,
    OPERATION_ENDSR,
    OPERATION_LOKUP,
    OPERATION_READ,
    OPERATION_READP,
    OPERATION_CHAIN,
    OPERATION_SETLL,
    OPERATION_WRITE,
    OPERATION_UPDAT,
    OPERATION_DELET,
    OPERATION_EXFMT,
    OPERATION_OPEN,
    OPERATION_CLOSE,
    OPERATION_FEOD,
} Operation;

typedef struct {
    IndicatorTest test;
    gboolean starts_alternative; /* the first test of an OR line */
} CalculationTest;

/* One operation, with the AN and OR lines that lead up to it.
 *
 * Operands stand as in the source; a blank factor 1 stays OPERAND_NONE. A tag, a subroutine, a file
 * or a record is an OPERAND_NAME in its own column. The bit numbers of BITON, BITOF and TESTB have
 * become a one-byte literal, the mask. */
typedef struct {
    SourceSpan span; /* the operation's name */
    Operation operation;
    GArray
        *conditions; /* CalculationTest, or NULL: alternatives, each of tests that must all hold */
    Operand factor1, factor2, result;
    gboolean half_adjust;
    guint indicators[3]; /* columns 54-55, 56-57, 58-59; or 0 */
    Condition test;      /* when a CAB branches; CONDITION_ANY for plain CAB */
} Calculation;

/* Cross-reference */

typedef enum {
    REFERENCE_DEFINES = 1 << 0,
    REFERENCE_CHANGES = 1 << 1,
    REFERENCE_USES = 1 << 2,
} ReferenceKind;

/* One place where a name or an indicator is written. */
typedef struct {
    SourceSpan span; /* the name or the two digits alone */
    ReferenceKind kinds;
    const Symbol *symbol; /* or NULL for an indicator */
    guint indicator;
} Reference;

typedef struct {
    Job job;
    GPtrArray *formats;      /* Format: the entry formats, at least one */
    GArray *reviews;         /* Selection */
    GPtrArray *files;        /* File */
    GPtrArray *calculations; /* Calculation */
    GPtrArray *symbols;      /* Symbol: every name. *TOT1-*TOT9 always; date fields if used */
    GPtrArray *fields;       /* Symbol: the named fields in storage order; none is reserved */
    GPtrArray *literals;     /* Literal, in order of first appearance */
    guint8 *collating;       /* ALTSEQ: what each of the 256 bytes collates as; or NULL */
    GPtrArray *self_checks;  /* SelfCheck */
    GArray *references;      /* Reference, by line and column */
    GHashTable *names;       /* name to Symbol */
} Program;

Program *program_new(void);
void program_free(Program *program);

/* The symbol of a name in capitals, or NULL. */
Symbol *program_find_symbol(const Program *program, const char *name);

/* The reference that covers a column, or NULL. */
const Reference *program_reference_at(const Program *program, guint line, guint column);

/* Each adds a part with its lists empty and its defaults set. A symbol whose name is taken is kept
 * but cannot be found. */
Symbol *program_add_symbol(Program *program, const char *name, SymbolKind kind, SourceSpan span);
File *program_add_file(Program *program, Symbol *symbol);
Record *file_add_record(File *file, Symbol *symbol);
Field *record_add_field(Record *record);
Format *program_add_format(Program *program);
Selection *selections_add(GArray *selections, SourceSpan span);

/* The first of that kind, or NULL. */
const Action *field_action(const Field *field, ActionKind kind);

/* Whether its usage is I or B, which makes it part of the record that is keyed. */
gboolean field_is_input(const Field *field);

/* READ, READP and CHAIN, which fill a record's fields. */
gboolean operation_reads(Operation operation);

/* The positions that a CRT record's keyed fields take when they are written end to end. */
guint record_keyed_length(const Record *record);

/* As in a sentence: "subroutine". */
const char *symbol_kind_name(SymbolKind kind);

/* Negative, zero or positive as `a` starts before, with or after `b`. */
int span_compare(SourceSpan a, SourceSpan b);
