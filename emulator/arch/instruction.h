/* The instruction set, which is ours. An instruction is 4 bytes on a 4-byte boundary: the op code,
 * a byte `a` and a big-endian word `w`. One table drives the compiler, the disassembler and the
 * processor.
 *
 * Most work is done on two operands, A and B, each described by a pair of binary registers that
 * hold its address and its form. Where `w` is a data address, one below 128 names the binary
 * register that holds the address. */
#pragma once

#include "emulator/arch/module.h"

#define INSTRUCTION_SIZE 4

/* What `a` or `w` stands for. */
typedef enum {
    USE_NONE,
    USE_NUMBER,
    USE_BYTE,
    USE_INDICATOR,
    USE_REGISTER,
    USE_CONDITION,
    USE_LENGTH, /* less one */
    USE_SHAPE,  /* the digits in the high half, the decimals in the low */
    USE_TABLE,  /* its place in the table directory, from 0 */
    USE_SERVICE,
    USE_WORD,
    USE_BASED, /* a register in the high byte, an offset from its address in the low */
    USE_DATA,
    USE_CODE,
} OperandUse;

/* Each row: mnemonic, op code, what a and w are, and the effect. */
#define INSTRUCTIONS(X)                                                                           \
    X(NOP, 0x01, NONE, NONE, "Nothing")                                                           \
    X(JMP, 0x02, NONE, CODE, "Go to w")                                                           \
    X(JON, 0x03, INDICATOR, CODE, "Go to w if indicator a is on")                                 \
    X(JOFF, 0x04, INDICATOR, CODE, "Go to w if indicator a is off")                               \
    X(JC, 0x05, CONDITION, CODE, "Go to w if the condition is one of a")                          \
    X(CALL, 0x06, NUMBER, CODE, "Call w; if a parameter words follow, BR77 points at them")       \
    X(CALLR, 0x07, REGISTER, NONE, "Call the address in register a")                              \
    X(RET, 0x08, NONE, NONE, "Return")                                                            \
    X(SVC, 0x09, SERVICE, NUMBER, "Ask the station for service a")                                \
    X(SETON, 0x10, INDICATOR, NONE, "Set indicator a on")                                         \
    X(SETOF, 0x11, INDICATOR, NONE, "Set indicator a off")                                        \
    X(SETC, 0x12, CONDITION, INDICATOR,                                                           \
      "Set indicator w on if the condition is one of a, else off")                                \
    X(LDR, 0x18, REGISTER, WORD, "Register a = w")                                                \
    X(LDW, 0x19, REGISTER, BASED, "Register a = the word at w")                                   \
    X(ADDR, 0x1A, REGISTER, WORD, "Add w to register a")                                          \
    X(CMPR, 0x1B, REGISTER, WORD, "Compare register a with w")                                    \
    X(CMPI, 0x1C, BYTE, DATA, "Compare the byte at w with a")                                     \
    X(CMPP, 0x1D, BYTE, NUMBER, "Compare byte w of the record under test with a")                 \
    X(CHRA, 0x20, LENGTH, DATA, "A is the characters at w")                                       \
    X(CHRB, 0x21, LENGTH, DATA, "B is the characters at w")                                       \
    X(NUMA, 0x22, SHAPE, DATA, "A is the number at w")                                            \
    X(NUMB, 0x23, SHAPE, DATA, "B is the number at w")                                            \
    X(ALLA, 0x24, BYTE, NONE, "A is the byte a, as often as needed")                              \
    X(ALLB, 0x25, BYTE, NONE, "B is the byte a, as often as needed")                              \
    X(ADD, 0x30, SHAPE, DATA, "w = A + B; the condition is its sign")                             \
    X(ADDH, 0x31, SHAPE, DATA, "The same, half-adjusted")                                         \
    X(SUB, 0x32, SHAPE, DATA, "w = A - B; the condition is its sign")                             \
    X(SUBH, 0x33, SHAPE, DATA, "The same, half-adjusted")                                         \
    X(MUL, 0x34, SHAPE, DATA, "w = A * B; the condition is its sign")                             \
    X(MULH, 0x35, SHAPE, DATA, "The same, half-adjusted")                                         \
    X(DIV, 0x36, SHAPE, DATA, "w = A / B; the condition is its sign")                             \
    X(DIVH, 0x37, SHAPE, DATA, "The same, half-adjusted")                                         \
    X(REM, 0x38, SHAPE, NUMBER, "R18 = what is left of A / B, taken to w decimals")               \
    X(CMP, 0x39, NONE, NONE, "Compare A with B")                                                  \
    X(MOVE, 0x40, LENGTH, DATA, "Copy A to the right end of w")                                   \
    X(MOVEL, 0x41, LENGTH, DATA, "Copy A to the left end of w")                                   \
    X(MOVEP, 0x42, LENGTH, DATA, "Copy A to the left end of w, and blank the rest")               \
    X(MOVEN, 0x43, LENGTH, DATA, "Copy A's digits and sign to the right end of w")                \
    X(MOVELN, 0x44, LENGTH, DATA,                                                                 \
      "Copy A's digits to the left end of w, and its sign if it fills w")                         \
    X(MOVEA, 0x45, NONE, WORD, "Copy from A, up to BR20, to B, up to w; B is then the last byte") \
    X(BITON, 0x48, NONE, DATA, "Set A's bits on in the byte at w")                                \
    X(BITOF, 0x49, NONE, DATA, "Set A's bits off in the byte at w")                               \
    X(TESTB, 0x4A, NONE, DATA, "Test A's bits in the byte at w: high none, low some, equal all")  \
    X(INDEX, 0x50, NONE, TABLE, "BR20 = A, which must be an entry number of table w")             \
    X(ENTRY, 0x51, REGISTER, TABLE, "Register a = the address of entry BR20 of table w")          \
    X(STX, 0x52, SHAPE, DATA, "w = BR20")                                                         \
    X(KEEP, 0x53, TABLE, DATA, "Table a is in use at least as far as w")                          \
    X(LOKUP, 0x54, CONDITION, TABLE, "BR20 = the entry from BR20 on that is a against A, else 1") \
    X(FIND, 0x55, NONE, TABLE, "BR20 = the entry in use that equals A; equal if there is one")    \
    X(FINDR, 0x56, NONE, TABLE, "The same for a pair of entries that A lies between")             \
    X(FINDP, 0x57, NONE, TABLE, "The same for a pair of entries that equal A and B")              \
    X(CHECK, 0x60, NONE, DATA, "Equal if A ends in its check digit by self-check table w")        \
    X(GEN, 0x61, NONE, DATA, "Put that check digit at the end of A; equal if there is one")       \
    X(PUSH, 0x62, NONE, DATA, "Put A on top of the SEQ history at w")                             \
    X(POP, 0x63, NONE, DATA, "Take A off the SEQ history at w, if it is on top")

typedef enum {
#define X(mnemonic, code, a, w, effect) OP_##mnemonic = (code),
    INSTRUCTIONS(X)
#undef X
} OpCode;

/* What the station does for a partition, as the common area and the device processors did. */
#define SERVICES(X)                                                                         \
    X(START, "Attach the keyboard, and fetch the date")                                     \
    X(BUFFERS, "Give each file its physical buffers")                                       \
    X(TABLES, "Read the tables of the file with IOB number w")                              \
    X(ASK, "Prompt for the mode, if that was asked for")                                    \
    X(MODE, "Open the transaction file in the chosen mode")                                 \
    X(POSITION, "Bring the record to be worked on into the buffers")                        \
    X(CLEAR, "Clear the display for a format that names a subroutine")                      \
    X(RECORD, "Start a record of the transaction file in the current format")               \
    X(DRIVE, "Take the data entry driver's next step, and repeat until the record is done") \
    X(KEY, "Wait for a key")                                                                \
    X(MISMATCH, "Show the record and a verify error")                                       \
    X(FAILED, "Show a failed edit, or mark the record")                                     \
    X(COLLATE, "Compare A with B in the alternate collating sequence")                      \
    X(EVALUATE, "Compare A with the expression that follows the call, or store it in A")    \
    X(ELEMENT, "Find the address of entry A of a table")                                    \
    X(ROUTE, "Find the IOB and the I/O management routine of a request")                    \
    X(CRT, "Show a CRT record, or start keying it")                                         \
    X(STRIPE, "Do a request on the magnetic stripe reader")                                 \
    X(PRINT, "Do a request on the printer")                                                 \
    X(DISK, "Do a request on a data set")                                                   \
    X(LINE, "Do a request on the communications line")                                      \
    X(POST, "Post a device's error in its logical file name block")                         \
    X(RESULT, "Set a request's indicators, or end the job abnormally")                      \
    X(END, "Close the files and end the job")

typedef enum {
#define X(name, effect) SERVICE_##name,
    SERVICES(X)
#undef X
    SERVICE_COUNT
} Service;

typedef struct {
    guint8 op, a;
    guint16 w;
} Instruction;

typedef struct {
    const char *mnemonic;
    OperandUse a, w;
    const char *effect;
} InstructionInfo;

static inline Instruction instruction_decode(const guint8 *bytes)
{
    return (Instruction){bytes[0], bytes[1], (guint16)(bytes[2] << 8 | bytes[3])};
}

static inline guint8 shape_byte(guint digits, guint decimals)
{
    return (guint8)(digits << 4 | decimals);
}

static inline Shape shape_of_byte(guint byte)
{
    return (Shape){(byte >> 4) & 15, MIN(byte & 15, DECIMAL_MAX_DECIMALS)};
}

/* NULL if there is no such op code. */
const InstructionInfo *instruction_info(guint8 op);

/* The bytes from this instruction to the next: a CALL has its parameter words. */
guint instruction_length(Instruction instruction);

/* As new text: "ADD    7.2,0375 PRICE". The module, which may be NULL, supplies the names. */
char *instruction_text(Instruction instruction, const Module *module);

/* What it does, in a line. NULL if there is no such instruction. */
const char *instruction_effect(Instruction instruction);
