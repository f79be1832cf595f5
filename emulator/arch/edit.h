/* RPG's edit codes: how a number is punctuated for the printer or the display. */
#pragma once

#include "emulator/arch/decimal.h"

#define EDIT_CODES "1234ABCDJKLMXYZ"
#define EDIT_MAX_WIDTH 32

typedef enum {
    EDIT_FILL_BLANKS,
    EDIT_FILL_ASTERISKS,
    EDIT_FILL_CURRENCY,
} EditFill;

typedef struct {
    char code; /* one of EDIT_CODES, in ASCII; 0 for no editing */
    EditFill fill;
} EditCode;

/* The five EBCDIC bytes of EDITC. */
typedef struct {
    guint8 currency[2]; /* blanks do not count */
    guint8 point, thousands, date;
} EditMarks;

/* The positions that an edited number takes. Code Y needs 3 to 9 digits. */
guint edit_width(EditCode edit, Shape shape, const EditMarks *marks);

/* Writes edit_width() EBCDIC bytes. */
void edit_number(EditCode edit, Shape shape, const EditMarks *marks, gint64 units, guint8 *out);
