/* Lays bytes down in a partition image, notes the area and the source of each, and fills in
 * addresses once they are known. It knows nothing of DE/RPG. */
#pragma once

#include "emulator/arch/instruction.h"
#include "emulator/arch/layout.h"

/* An offset from a label. Label 0 is the start of the partition, and so is one never placed. */
typedef struct {
    guint label, offset;
} Address;

typedef struct {
    Module *module; /* the image, the areas and the origins so far */
    gsize here;     /* the next free address, which runs on past the image if that is too large */
    GArray *labels, *fixups;
    SourceSpan span;
    OriginKind origin_kind;
    gboolean origin_is_new;
    gsize area_sizes[AREA_KIND_COUNT];
    AreaKind area;
} Assembler;

void assembler_init(Assembler *code);
void assembler_clear(Assembler *code);

/* Fills in every address. */
void assembler_link(Assembler *code);

static inline Address absolute(gsize address)
{
    return (Address){0, (guint)address};
}

static inline Address displaced(Address address, guint offset)
{
    return (Address){address.label, address.offset + offset};
}

/* The start of the first area of a kind, and of a routine. */
static inline Address area_address(AreaKind kind)
{
    return (Address){1 + kind, 0};
}

static inline Address routine_address(Routine routine)
{
    return (Address){1 + AREA_KIND_COUNT + routine, 0};
}

Address new_label(Assembler *code);
void place(Assembler *code, Address label);
guint resolve(const Assembler *code, Address address);

/* What follows belongs to this area, and comes from no source. Code is aligned. */
void begin_area(Assembler *code, AreaKind kind, const char *name);

/* What follows comes from this source. */
void begin_origin(Assembler *code, OriginKind kind, SourceSpan span);
void end_origin(Assembler *code);

/* Lays down that many bytes of one value, and gives their address. */
gsize reserve(Assembler *code, gsize length, guint8 fill);

/* Each changes bytes that have been laid down. */
void set_bytes(Assembler *code, gsize at, const guint8 *bytes, gsize length);
void set_byte(Assembler *code, gsize at, guint value);
void set_word(Assembler *code, gsize at, guint value);
void set_address(Assembler *code, gsize at, Address address);

/* Each lays down more. */
gsize put_bytes(Assembler *code, const guint8 *bytes, gsize length);
void put_byte(Assembler *code, guint value);
void put_word(Assembler *code, guint value);
void put_address(Assembler *code, Address address);

void emit(Assembler *code, OpCode op, guint a, guint w);
void emit_at(Assembler *code, OpCode op, guint a, Address w);
