/* The codes of operator errors, failed edits, abnormal ends and I/O errors. The numbers are ours.
 */
#pragma once

#include <glib.h>

/* Each row: constant, number, the status line's text, and the Help key's. */
#define CODES(X)                                                                                   \
    X(CODE_KEY_NOT_VALID, 1101, "Key not valid now",                                               \
      "That key has no use at this point. Press Reset and go on.")                                 \
    X(CODE_DIGITS_ONLY, 1102, "Digits only",                                                       \
      "This position takes 0 to 9. A decimal point is implied, and never keyed.")                  \
    X(CODE_LETTERS_ONLY, 1103, "Letters only",                                                     \
      "This position takes a letter, comma, period, hyphen or blank.")                             \
    X(CODE_NUMERIC_ONLY, 1104, "Numeric characters only",                                          \
      "This position takes a digit, plus, minus, period, comma or blank.")                         \
    X(CODE_HEX_ONLY, 1105, "Hex digits only",                                                      \
      "Key two digits, each 0 to 9 or A to F, for each byte.")                                     \
    X(CODE_EXIT_REQUIRED, 1106, "Exit key required",                                               \
      "The field is full. Press Reset, then Field Exit to leave it.")                              \
    X(CODE_MANDATORY_ENTER, 1107, "Mandatory enter",                                               \
      "Key at least one character in this field, if only a blank.")                                \
    X(CODE_MANDATORY_FILL, 1108, "Mandatory fill", "Key every position of this field, or none.")   \
    X(CODE_DATA_REQUIRED, 1109, "Data required",                                                   \
      "This field must hold something other than blanks.")                                         \
    X(CODE_BLANK_NOT_ALLOWED, 1110, "Blank not allowed",                                           \
      "No position of this field may be blank.")                                                   \
    X(CODE_DUP_NOT_ALLOWED, 1111, "Dup not allowed",                                               \
      "This field cannot be duplicated. Press Reset and key it.")                                  \
    X(CODE_MINUS_NOT_ALLOWED, 1112, "Field Minus not allowed",                                     \
      "Field Minus ends a number that is being keyed. A full field has been left.")                \
    X(CODE_NO_ROOM, 1113, "No room to insert",                                                     \
      "The field's last position is in use. Delete a character first.")                            \
    X(CODE_NOT_IN_CODE_PAGE, 1114, "Not in the code page",                                         \
      "The job's code page has no such character.")                                                \
    X(CODE_MISMATCH, 1115, "Verify mismatch",                                                      \
      "Press Reset. Key what is recorded to keep it, or the same again to replace it.")            \
    X(CODE_NO_SUCH_FORMAT, 1116, "No such format",                                                 \
      "The program has no format with that ID that can be used here.")                             \
    X(CODE_NO_SUCH_RECORD, 1117, "No such record",                                                 \
      "No record fits. A search takes a number, or a position and 'text' in quotes.")              \
    X(CODE_NOT_FINISHED, 1118, "Record not finished",                                              \
      "Press the same key again to drop this record's keying, or Reset to keep it.")               \
    X(CODE_DIVIDE_BY_ZERO, 9201, "Divide by zero", "A divisor was zero.")                          \
    X(CODE_BAD_INDEX, 9202, "Index out of range",                                                  \
      "An index was not the number of one of its table's entries.")                                \
    X(CODE_BAD_DECIMAL, 9203, "Bad decimal data", "A number held a byte that is no digit.")        \
    X(CODE_STACK_OVERFLOW, 9204, "Stack overflow",                                                 \
      "Calls were nested deeper than the stack's 128 entries.")                                    \
    X(CODE_BAD_INSTRUCTION, 9205, "Bad instruction or address",                                    \
      "The partition has been patched or damaged.")                                                \
    X(CODE_LIMIT, 9206, "Instruction limit",                                                       \
      "The job ran more instructions than its limit allows.")                                      \
    X(CODE_NO_DATA_SET, 9301, "Data set not found",                                                \
      "The volume in the drive has no data set of that name.")                                     \
    X(CODE_FULL, 9302, "Data set full",                                                            \
      "There is no room for the record. Those entered before it are safe.")                        \
    X(CODE_DUPLICATE_KEY, 9303, "Duplicate key",                                                   \
      "Another record has this key. Press Reset and change it.")                                   \
    X(CODE_NO_CURRENT_RECORD, 9304, "No current record",                                           \
      "A record must be read before it is updated or deleted.")                                    \
    X(CODE_NOT_FOUND, 9305, "Record not found", "No record has that key or number.")               \
    X(CODE_END_OF_FILE, 9306, "End of file", "There is no further record.")                        \
    X(CODE_PROTECTED, 9307, "Write protected",                                                     \
      "The data set may not be written, or another job is writing it.")                            \
    X(CODE_RECORD_LENGTH, 9308, "Wrong record length",                                             \
      "The data does not have the record length that the program gives.")                          \
    X(CODE_RECORD_TYPE, 9309, "Unknown record type",                                               \
      "The record does not hold the RECID that was expected.")                                     \
    X(CODE_NOT_OPEN, 9310, "File not open", "The file was closed, or has not been opened.")        \
    X(CODE_UNREADABLE, 9311, "Unreadable sector", "Part of the volume cannot be read or written.") \
    X(CODE_LINE_FAILURE, 9312, "Line failure",                                                     \
      "The host did not answer, or the line was dropped.")                                         \
    X(CODE_SELF_CHECK, 9501, "Self-check digit is wrong",                                          \
      "The number fails its check digit. Reset and key it again, or Mark the record.")             \
    X(CODE_COMP, 9502, "Value fails its comparison",                                               \
      "The value fails the field's COMP. Reset and key it again, or Mark the record.")             \
    X(CODE_RANGE, 9503, "Value is out of range",                                                   \
      "The value is outside its RANGE. Reset and key it again, or Mark the record.")               \
    X(CODE_RANGET, 9504, "Value is in none of the ranges",                                         \
      "No range in the table holds it. Reset and key it again, or Mark the record.")               \
    X(CODE_LOOK, 9505, "Value is not in the table",                                                \
      "The table does not hold the value. Reset and key it again, or Mark the record.")            \
    X(CODE_XCHK, 9506, "Values do not go together",                                                \
      "The table has no such pair. Reset and key it again, or Mark the record.")                   \
    X(CODE_SEQ, 9507, "Value is out of sequence",                                                  \
      "It may not follow the last value. Reset and key it again, or Mark the record.")             \
    X(CODE_SUBST, 9508, "Value has no substitute",                                                 \
      "The table has no substitute for it. Reset and key it again, or Mark the record.")           \
    X(CODE_PROGRAM, 9800, "Refused by the program",                                                \
      "The program refused the field. Reset and key it again, or Mark the record.")

typedef enum {
#define X(constant, number, text, help) constant = (number),
    CODES(X)
#undef X
} Code;

typedef struct {
    guint code;
    const char *text, *help;
} CodeInfo;

/* Never NULL. Every 98nn is CODE_PROGRAM. */
const CodeInfo *code_info(guint code);

/* Whether it is a 95nn or 98nn, which the Mark key lets past. */
gboolean code_is_failed_edit(guint code);
