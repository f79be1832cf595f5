/* The station's keys. Each has one name, for key scripts, the key map and the on-screen keyboard.
 */
#pragma once

#include <glib.h>

#define COMMAND_KEY_COUNT 24

/* Each row: constant, name, the label on its cap, what it does. */
#define FUNCTION_KEYS(X)                                                                         \
    X(KEY_FIELD_EXIT, "FieldExit", "Field Exit", "Blank the rest of the field and leave it")     \
    X(KEY_FIELD_PLUS, "FieldPlus", "Field +", "Leave the field, as a positive number")           \
    X(KEY_FIELD_MINUS, "FieldMinus", "Field −", "Leave the field, as a negative number")         \
    X(KEY_FIELD_ADVANCE, "FieldAdvance", "Field Adv", "Leave the field without erasing")         \
    X(KEY_FIELD_BACKSPACE, "FieldBackspace", "Field Back",                                       \
      "Go to the start of this field or the one before")                                         \
    X(KEY_LEFT, "Left", "Left", "Go one position back")                                          \
    X(KEY_RIGHT, "Right", "Right", "Go one position on")                                         \
    X(KEY_INSERT, "Insert", "Insert", "Switch between inserting and overtyping in this field")   \
    X(KEY_DELETE, "Delete", "Delete", "Delete the character at the cursor")                      \
    X(KEY_HEX, "Hex", "Hex", "Take the next two keys as one byte")                               \
    X(KEY_DUP, "Dup", "Dup", "Fill the rest of the field from the previous record")              \
    X(KEY_ENTER, "Enter", "Enter", "Finish the record")                                          \
    X(KEY_HOME, "Home", "Home", "Go to the record's first position, then to the record before")  \
    X(KEY_ERASE_INPUT, "EraseInput", "Erase Input", "Blank the record's keyed fields")           \
    X(KEY_AUTO_DUP_SKIP, "AutoDupSkip", "Auto Dup", "Switch automatic duplication and skipping") \
    X(KEY_AUTO_ENTER, "AutoEnter", "Auto Enter",                                                 \
      "Switch entering each record after its last field")                                        \
    X(KEY_NEXT_FORMAT, "NextFormat", "Next Fmt", "Go on to the next format")                     \
    X(KEY_SELECT_FORMAT, "SelectFormat", "Select Fmt", "Pick a format by its ID")                \
    X(KEY_SEARCH_RECORD, "SearchRecord", "Search Rec", "Go to a record by its number")           \
    X(KEY_SEARCH_END, "SearchEnd", "Search End", "Go to the end of the data")                    \
    X(KEY_SEARCH_CONTENT, "SearchContent", "Search Text",                                        \
      "Go to the first record that holds a text")                                                \
    X(KEY_SEARCH_SEQUENTIAL, "SearchSequential", "Search Seq",                                   \
      "Go to the first record that is not lower than a text")                                    \
    X(KEY_RECORD_DELETE, "RecordDelete", "Rec Delete", "Delete the record shown")                \
    X(KEY_RECORD_INSERT, "RecordInsert", "Rec Insert", "Key new records before the one shown")   \
    X(KEY_FIELD_CORRECT, "FieldCorrect", "Field Corr", "In Verify mode, key the field afresh")   \
    X(KEY_RECORD_CORRECT, "RecordCorrect", "Rec Corr", "In Verify mode, key the record afresh")  \
    X(KEY_MARK, "Mark", "Mark", "Mark the record, and let a failed edit past")                   \
    X(KEY_AUTO_MARK, "AutoMark", "Auto Mark", "Switch marking every record with a failed edit")  \
    X(KEY_REVIEW_COPY, "ReviewCopy", "Review Copy", "Browse the copy data set")                  \
    X(KEY_COPY, "Copy", "Copy", "Add the copy data set's record to the transaction file")        \
    X(KEY_CANCEL, "Cancel", "Cancel", "Leave a prompt, the copy data set or an insertion")       \
    X(KEY_PRINT, "Print", "Print", "Print the record")                                           \
    X(KEY_HELP, "Help", "Help", "Explain the error or the field")                                \
    X(KEY_RESET, "Reset", "Reset", "Unlock the keyboard after an error")                         \
    X(KEY_END_OF_JOB, "EndOfJob", "End of Job", "End the job")

typedef enum {
    KEY_DATA,   /* a character */
    KEY_STRIPE, /* a card through the magnetic stripe reader */
#define X(constant, name, label, help) constant,
    FUNCTION_KEYS(X)
#undef X
    KEY_CMD1,
    KEY_COUNT = KEY_CMD1 + COMMAND_KEY_COUNT,
    KEY_FIRST_FUNCTION = KEY_STRIPE + 1,
} Key;

typedef struct {
    const char *name, *label, *help;
} KeyInfo;

/* For keys from KEY_FIRST_FUNCTION on. */
const KeyInfo *key_info(Key key);

/* Finds a function key by its name, in any letter case. */
gboolean key_from_name(const char *name, Key *key);

/* One thing that the operator does. */
typedef struct {
    Key key;
    gunichar character; /* of KEY_DATA */
    const char *stripe; /* of KEY_STRIPE */
} KeyPress;
