/* The instructions that work on data: arithmetic, comparisons, moves and tables. */
#pragma once

#include "emulator/machine/state.h"

/* An operand, as its pair of registers or an instruction describes it. */
typedef struct {
    OperandForm form;
    guint address, length, decimals;
    guint8 repeated; /* the byte of FORM_ALL, whose length is 0 */
} Datum;

/* datum.c */
Datum operand_a(const Machine *m);
Datum operand_b(const Machine *m);
Datum number_datum(guint address, guint shape);

/* A data address as an instruction gives it. */
guint effective_address(const Machine *m, guint w);

/* Bad decimal data ends the job, and gives zero. */
Decimal number_of(Machine *m, Datum datum);
const guint8 *bytes_of(Machine *m, Datum datum);
void store_number(Machine *m, Datum target, gint64 units);

/* New text for a message: "QTY = 12", "'ABC'". */
char *describe_datum(const Machine *m, Datum datum);

/* By value if either is a number, else byte by byte through the collating table, if it is given. */
int compare_data(Machine *m, Datum a, Datum b, const guint8 *collating);
const guint8 *collating_table(const Machine *m); /* or NULL */

/* arithmetic.c */
void do_arithmetic(Machine *m, Instruction instruction);
void do_remainder(Machine *m, Instruction instruction);
void do_self_check(Machine *m, Instruction instruction);
void serve_evaluate(Machine *m);

/* moves.c */
void do_move(Machine *m, Instruction instruction);
void do_move_array(Machine *m, guint target_end);
void do_bits(Machine *m, Instruction instruction);
void do_sequence(Machine *m, Instruction instruction);

/* tables.c */
typedef struct {
    guint directory, result;
    guint entries, in_use;
    Datum first;
} Table;

Table table_at(const Machine *m, guint number);
Datum table_entry(const Table *table, guint number);

/* The value of an index, which must be an entry's number. */
guint checked_index(Machine *m, const Table *table, Datum index);
void table_keep(Machine *m, const Table *table, guint address);
void do_table(Machine *m, Instruction instruction);
void serve_element(Machine *m);
