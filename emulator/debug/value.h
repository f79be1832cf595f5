/* What an operand of a command stands for: bytes in a partition, a literal or a counter. */
#pragma once

#include "emulator/arch/texts.h"
#include "emulator/debug/reader.h"
#include "emulator/debug/view.h"

#define LONGEST_ZONED 18
#define LONGEST_PACKED 9
#define LONGEST_BINARY 8

typedef enum {
    TYPE_HEX, /* as a number, it is unsigned */
    TYPE_CHARACTER,
    TYPE_ZONED,
    TYPE_PACKED,
    TYPE_BINARY,
    TYPE_INDICATOR, /* one bit of one byte */
    TYPE_NUMBER,    /* a constant or a counter, which has no bytes of its own */
} ValueType;

typedef struct {
    ValueType type;
    guint length, decimals;
    guint8 bit;                /* of an indicator */
    gboolean is_address;       /* a constant, which a -> leads from */
    const View *view;          /* whose addresses and code page apply */
    gboolean in_memory;        /* else its bytes are `literal` */
    guint address;             /* where it lies, or the constant */
    guint limit;               /* of the field that it lies in; else 0 */
    gboolean is_sized;         /* its length is its own, and not the 4 that a bare address has */
    const ModuleSymbol *table; /* if it is a whole one; `length` is then that of all its entries */
    const ModuleSymbol *label; /* if it is the address of a subroutine or tag */
    Decimal number;
    gint64 *counter;
    gsize from;     /* where its text starts */
    char name[128]; /* as it is shown, without qualifications; empty for a literal */
    guint8 literal[LONGEST_LITERAL];
} Value;

/* reference.c: each notes a mistake if it gives FALSE */

/* A literal, a reference with its modifiers, a selector or a counter. */
gboolean expect_value(Reader *r, Value *value);

/* The same, but it must be bytes of the job's own partition. */
gboolean expect_job_memory(Reader *r, Value *value);

/* Where an instruction is: S'30', L'GOGET' or GOGET, or bytes such as V'0A3C'. */
gboolean expect_code_address(Reader *r, Value *value);

/* bases.c */

/* E=VM or E=Dn, PROG=name, both with a period between, or a period for the prequalification. It may
 * be absent. `is_open` says whether a period or nothing was read, so that an operand may follow. */
gboolean expect_qualification(Reader *r, Qualification *qualification, gboolean *is_open);

/* The partition that a qualification, read from `from` on, stands for. */
const View *expect_view(Reader *r, const Qualification *qualification, gsize from);

/* Both at once: reads any qualification, and gives its partition. */
const View *expect_qualified_view(Reader *r, gboolean *is_open);

/* Notes that a dump has no module. Returns FALSE. */
gboolean fail_without_names(Reader *r, gsize from);

/* sum.c */

/* Whole numbers and references, joined by + - * / and parentheses. */
gboolean expect_sum(Reader *r, gint64 *sum);

/* literal.c */

gboolean reader_at_literal(Reader *r);
gboolean expect_literal(Reader *r, const View *view, Value *value);

/* The type letter and the text of C'…', '…'C, '…', X'…' or B'…'. */
char *expect_typed_text(Reader *r, char *type);

/* condition.c */

/* Comparisons, joined by NOT, AND, OR and XOR. */
gboolean expect_condition(Reader *r, gboolean *holds);

/* value.c */

Value number_value(gint64 units);
const guint8 *value_bytes(const Value *value);
gboolean same_bytes(const Value *a, const Value *b);
gboolean value_is_numeric(const Value *value);

/* Entry `index`, from 1, of a whole table. */
Value value_entry(const Value *table, guint index);

/* A field or a whole table. */
Value symbol_value(const View *view, const ModuleSymbol *symbol);

/* Notes a mistake unless the value is a number, or hex bytes few enough to be one. */
gboolean expect_numeric(Reader *r, const Value *value, Decimal *number);
gboolean expect_whole(Reader *r, const Value *value, gint64 *number);

/* As new text, with other bytes in place of its own: "|text|", "+66.50", "ON" or "X'004B'". Bytes
 * that are not of the type are given in hex. */
char *value_shown(const Value *value, const guint8 *bytes, gunichar delimiter);
