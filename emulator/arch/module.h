/* A module: the partition image of a compiled program, and what ties its bytes to the source.
 * It is reference counted, and never changes once the compiler or the reader has returned it. */
#pragma once

#include "emulator/arch/area.h"
#include "emulator/arch/codepage.h"
#include "emulator/arch/decimal.h"

/* Lines and columns count from 1, in characters. Line 0 is no place at all. */
typedef struct {
    guint line, column, width;
} SourceSpan;

typedef enum {
    SYMBOL_FIELD,
    SYMBOL_TABLE,
    SYMBOL_FILE,
    SYMBOL_RECORD,
    SYMBOL_SUBROUTINE,
    SYMBOL_TAG,
} SymbolKind;

typedef struct {
    char *name;
    SymbolKind kind;
    guint address; /* a file's name block, a record's format string, a tag's code; else 0 */
    guint length;  /* of a field, of one table entry, or of a file's records */
    int decimals;  /* or NOT_NUMERIC */
    guint entries; /* of a table */
    guint line;    /* 0 for a reserved field */
    gboolean handed_on, taken_over; /* named by SHARE, by SHARER */
} ModuleSymbol;

/* The areas are in address order and cover every byte of the image. */
typedef struct {
    guint address, length;
    AreaKind kind;
    char *name; /* which one, where there are several: "CUSMAST", "RG33"; else NULL */
} ModuleArea;

typedef enum {
    ORIGIN_STORAGE,   /* a literal, field, table, block or control string entry */
    ORIGIN_CODE,      /* instructions within a statement */
    ORIGIN_STATEMENT, /* instructions that a statement starts with */
} OriginKind;

/* The source that some bytes were made from. In address order, with no overlaps. */
typedef struct {
    guint address, length;
    OriginKind kind;
    SourceSpan span;
} ModuleOrigin;

typedef struct {
    char *name;        /* the job's */
    char *source_name; /* without its folder */
    char *source;      /* UTF-8, with \n line ends */
    CodePage codepage;
    GByteArray *image;
    GArray *symbols; /* ModuleSymbol; *TOT1-*TOT9 always, the date fields where they are used */
    GArray *areas;   /* ModuleArea */
    GArray *origins; /* ModuleOrigin */
} Module;

/* An empty module. Its arrays free their entries' names. */
Module *module_new(void);
Module *module_ref(Module *module);
void module_unref(Module *module);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Module, module_unref)

/* Each gives NULL if there is none. */
const ModuleSymbol *module_find_symbol(const Module *module, const char *name);
const ModuleSymbol *module_field_at(const Module *module, guint address); /* or table */
const ModuleArea *module_area_at(const Module *module, guint address);
const ModuleOrigin *module_origin_at(const Module *module, guint address);

/* The source line of an address, or 0. */
guint module_line_at(const Module *module, guint address);

/* A line of the source, trimmed on the right, as new text; NULL if there is none. */
char *module_line_text(const Module *module, guint line);

/* The value of a field, or of a table's entry (from 1), in a partition's bytes, as new text:
 * "ALPHA   " or "-12.50". A number that is not valid decimal data is given as X'…'. */
char *module_value_text(const Module *module, const ModuleSymbol *symbol, guint entry,
                        const guint8 *partition);

/* The same for any bytes. */
char *value_text(const CodePage *codepage, const guint8 *bytes, guint length, int decimals);
