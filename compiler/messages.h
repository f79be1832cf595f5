/* Every message of the compiler. A number keeps its meaning for good. 1068 is IBM's; those below it
 * come from the enter phase. Each diagnostic adds its own text: what was found and what would be
 * right. */
#pragma once

#include "compiler/compiler.h"

/* Each row: number, constant, severity, and the title that the listing and the docs give. */
// clang-format off
#define MESSAGES(X) \
    X(1001, NOT_DERPG,         ERROR,   "File is not a DE/RPG program") \
    X(1002, FORM_TYPE,         ERROR,   "Form type is not Z, A or C") \
    X(1003, FORM_ORDER,        ERROR,   "Specifications are out of order") \
    X(1004, TAB,               WARNING, "Tab is read as blanks") \
    X(1005, ODD_BLANK,         WARNING, "No-break space is read as a blank") \
    X(1006, CURLY_QUOTE,       ERROR,   "Quote is not a straight one") \
    X(1007, PAST_LAST_COLUMN,  ERROR,   "Specification runs past column 80") \
    X(1008, LONG_COMMENT,      WARNING, "Comment runs past column 80") \
    X(1010, MISPLACED,         ERROR,   "Entry is out of its columns") \
    X(1011, STRAY_TEXT,        ERROR,   "Column must be blank") \
    X(1012, BAD_CODE,          ERROR,   "Entry is not one of its codes") \
    X(1013, BAD_NUMBER,        ERROR,   "Entry is not a number") \
    X(1014, BAD_NAME,          ERROR,   "Name is not valid") \
    X(1015, BAD_INDICATOR,     ERROR,   "Indicator is not 01-99") \
    X(1016, UNKNOWN_OPERATION, ERROR,   "Operation is not known") \
    X(1017, ENTRY_TOO_LONG,    ERROR,   "Entry does not fit its columns") \
    X(1020, UNKNOWN_KEYWORD,   ERROR,   "Keyword is not known") \
    X(1021, KEYWORD_LINE,      ERROR,   "Keyword is on the wrong kind of line") \
    X(1022, PARENTHESES,       ERROR,   "Parenthesis is missing or out of place") \
    X(1023, OPEN_QUOTE,        ERROR,   "Literal has no closing quote") \
    X(1024, PARAMETER_COUNT,   ERROR,   "Keyword has too few or too many parameters") \
    X(1025, GIVEN_TWICE,       ERROR,   "Keyword or literal is given twice") \
    X(1026, CONTINUATION,      ERROR,   "Continuation has no line to join") \
    X(1068, PROMPT_LINE,       WARNING, "CRT field is in the prompt line") \
    X(2001, UNDEFINED,         ERROR,   "Name is not defined") \
    X(2002, DEFINED_TWICE,     ERROR,   "Name is already defined") \
    X(2003, DISAGREES,         ERROR,   "Definitions of a field disagree") \
    X(2004, WRONG_KIND,        ERROR,   "Name is of the wrong kind") \
    X(2005, NAME_TOO_LONG,     ERROR,   "Name is too long") \
    X(2006, BAD_SIZE,          ERROR,   "Length or decimal positions are not valid") \
    X(2007, MISSING_ENTRY,     ERROR,   "Entry or keyword is missing") \
    X(2008, UNWANTED_ENTRY,    ERROR,   "Entry is not allowed here") \
    X(2009, NO_EFFECT,         WARNING, "Entry or keyword has no effect") \
    X(2010, BAD_LITERAL,       ERROR,   "Literal or operand is not valid") \
    X(2011, NOT_IN_CODEPAGE,   ERROR,   "Character is not in the code page") \
    X(2012, BAD_PARAMETER,     ERROR,   "Parameter is not valid") \
    X(2013, WRONG_TYPE,        ERROR,   "Numeric and character data are mixed") \
    X(2014, BAD_INDEX,         ERROR,   "Table index is not valid") \
    X(2015, READ_ONLY,         ERROR,   "Operand cannot be changed") \
    X(2016, CONFLICT,          ERROR,   "Entries or keywords conflict") \
    X(2017, LIMIT,             ERROR,   "Limit is exceeded") \
    X(2018, TEXT_CUT,          WARNING, "Text is cut short") \
    X(2019, NEVER_SET,         WARNING, "Indicator is tested but never set") \
    X(2101, JOB_LINE,          ERROR,   "Program must start with one job line") \
    X(2102, NO_FORMAT,         ERROR,   "Job has no entry format") \
    X(2103, FORMAT_ID,         ERROR,   "Format ID is not valid or is taken") \
    X(2104, UNKNOWN_FORMAT,    ERROR,   "Format is not defined") \
    X(2105, STRAY_TEST,        ERROR,   "Test belongs to no format or review line") \
    X(2106, TRANSACTION_FILE,  ERROR,   "Format does not suit the transaction file") \
    X(2201, NO_PARENT,         ERROR,   "Line has no file or record above it") \
    X(2202, WRONG_DEVICE,      ERROR,   "Device cannot do this") \
    X(2203, PAST_RECORD,       ERROR,   "Position is past the end of the record") \
    X(2204, OFF_DISPLAY,       ERROR,   "CRT field is off the display") \
    X(2205, OVERLAP,           WARNING, "CRT fields overlap") \
    X(2206, BAD_KEY,           ERROR,   "Key field is not valid") \
    X(2207, BAD_EXPRESSION,    ERROR,   "Expression is not valid") \
    X(2208, TABLE_SHAPE,       ERROR,   "Table does not suit its use") \
    X(2209, PROMPT_QUOTES,     WARNING, "Prompt has quotes") \
    X(2210, LONG_CRT_RECORD,   WARNING, "CRT record is longer than its file's length") \
    X(2301, OUTSIDE,           ERROR,   "Calculation is outside a subroutine") \
    X(2302, NO_ENDSR,          ERROR,   "Subroutine has no ENDSR") \
    X(2303, FOREIGN_TAG,       ERROR,   "Branch leaves its subroutine") \
    X(2304, CONDITION_LINES,   ERROR,   "AN and OR lines are out of order") \
    X(2305, LONE_MVR,          ERROR,   "MVR does not follow a DIV") \
    X(2306, NESTED_EXFMT,      ERROR,   "EXFMT is reached from a field") \
    X(2307, ZERO_DIVISOR,      WARNING, "Divisor is zero") \
    X(2401, DATA_HEADER,       ERROR,   "Data header is not valid") \
    X(2402, BAD_DATA,          ERROR,   "Data line is not valid") \
    X(2403, TOO_MUCH_DATA,     ERROR,   "Table has more data than entries") \
    X(3001, TOO_LARGE,         ERROR,   "Program does not fit a partition")
// clang-format on

typedef enum {
#define X(number, constant, severity, title) MESSAGE_##constant = (number),
    MESSAGES(X)
#undef X
} Message;

typedef struct {
    guint code;
    Severity severity;
    const char *title;
} MessageInfo;

/* Every message in order, ended by code 0. */
const MessageInfo *message_table(void);

/* The message of this number, or NULL. */
const MessageInfo *message_info(guint code);
