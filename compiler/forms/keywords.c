#include "compiler/forms/keywords.h"

#include "emulator/arch/station.h"

enum {
    JOB = 1 << LINE_JOB,
    FORMAT = 1 << LINE_FORMAT,
    FILE_LINE = 1 << LINE_FILE,
    RECORD = 1 << LINE_RECORD,
    FIELD = 1 << LINE_FIELD,
};

enum {
    TABLES = 1 << DEVICE_NONE,
    CRT = 1 << DEVICE_CRT,
    DISK = 1 << DEVICE_DISK,
    PRINTER = 1 << DEVICE_PRINTER,
    MREAD = 1 << DEVICE_MREAD,
    COMM = 1 << DEVICE_COMM | 1 << DEVICE_COMM3270,
    ALL = TABLES | CRT | DISK | PRINTER | MREAD | COMM,
};

static const Choice date_orders[] = {
    {"*DMY", "Day, month, year"}, {"*MDY", "Month, day, year"}, {"*YMD", "Year, month, day"}, {0}};

#define ATTRIBUTE_CHOICES                                                             \
    {"BL", "Blink"}, {"CS", "Column separators"}, {"HI", "Bright"}, {"ND", "Hidden"}, \
        {"RI", "Reverse image"},                                                      \
    {                                                                                 \
        "UL", "Underline"                                                             \
    }

static const Choice job_attributes[] = {ATTRIBUTE_CHOICES, {0}};
static const Choice attributes[] = {ATTRIBUTE_CHOICES, {"CA", "Drop the record's attributes"}, {0}};

static const Choice job_options[] = {
    {"*NOPMT", "No prompts when files are opened"},
    {"*NOOPEN", "Calculations open their own files"},
    {0},
};

static const Choice write_none[] = {{"*NO", "Write nothing"}, {0}};
static const Choice clear_none[] = {{"*NO", "Clear nothing"}, {0}};
static const Choice pass[] = {{"*PASS", "Keep the statistics running"}, {0}};

static const Choice devices[] = {
    {"CRT", "The keyboard and display"},
    {"DISK", "A data set on drive D1-D4"},
    {"PRINTER", "The printer"},
    {"MREAD", "The magnetic stripe reader"},
    {"COMM", "The communications line"},
    {"COMM3270", "The line, as a 3270 display"},
    {0},
};

static const Choice blockings[] = {
    {"*DBL", "Two buffers"},
    {"*FMTU", "Unblocked and unspanned records"},
    {"*FMTS", "Blocked and spanned records"},
    {0},
};

/* The first fourteen are in the order of Check's bits. */
static const Choice checks[] = {
    {"AD", "Duplicated without a stop while Auto Dup/Skip is on"},
    {"AS", "Left blank without a stop while Auto Dup/Skip is on"},
    {"BY", "Bypassed"},
    {"BV", "Bypassed in Verify mode"},
    {"ME", "Mandatory entry: at least one data key"},
    {"DR", "Data required: something other than blanks"},
    {"MF", "Mandatory fill: full or empty"},
    {"BC", "Blank check: no blank anywhere"},
    {"FE", "Needs an exit key, even when full"},
    {"RB", "Right-adjusted with blanks"},
    {"RZ", "Right-adjusted with zeros"},
    {"RL", "Keyed right to left"},
    {"LC", "Lower case is kept"},
    {"DD", "The Dup key is refused"},
    {"M10", "The last digit is a modulus 10 check digit"},
    {"M11", "The last digit is a modulus 11 check digit"},
    {"G10", "A modulus 10 check digit is generated into the last position"},
    {"G11", "A modulus 11 check digit is generated into the last position"},
    {0},
};

static const Choice tests[] = {
    {"EQ", "Equal"},
    {"NE", "Not equal"},
    {"GT", "Greater than"},
    {"GE", "Greater than or equal"},
    {"LT", "Less than"},
    {"LE", "Less than or equal"},
    {0},
};

static const Choice edit_codes[] = {
    {"1", "Commas; zero prints; no sign"},    {"2", "Commas; zero is blank; no sign"},
    {"3", "No commas; zero prints; no sign"}, {"4", "No commas; zero is blank; no sign"},
    {"A", "Commas; zero prints; CR"},         {"B", "Commas; zero is blank; CR"},
    {"C", "No commas; zero prints; CR"},      {"D", "No commas; zero is blank; CR"},
    {"J", "Commas; zero prints; minus"},      {"K", "Commas; zero is blank; minus"},
    {"L", "No commas; zero prints; minus"},   {"M", "No commas; zero is blank; minus"},
    {"X", "The digits as they are stored"},   {"Y", "A date, with date marks"},
    {"Z", "No leading zeros, point or sign"}, {0},
};

#define NAMED(name) #name, KEYWORD_##name

static const KeywordInfo keywords[KEYWORD_COUNT] = {
    {NAMED(TFILE), JOB, ALL, 1, 2, 0, NULL, "TFILE(file [n])",
     "The transaction file that keyed records go to. With n, a deleted record is left after every "
     "n records."},
    {NAMED(CFILE), JOB, ALL, 1, 1, 0, NULL, "CFILE(file)",
     "The data set that records are copied from."},
    {NAMED(PRTFILE), JOB, ALL, 1, 1, 0, NULL, "PRTFILE(file)",
     "The printer file for the Print key."},
    {NAMED(DATE), JOB, ALL, 1, 1, 0, date_orders, "DATE(*DMY|*MDY|*YMD)",
     "The order of UDATE, which is otherwise month, day, year."},
    {NAMED(EDITC), JOB, ALL, 1, 1, KEYWORD_TAKES_TEXT, NULL, "EDITC(cuptd)",
     "Five characters for edit codes: two for the currency, then the decimal point, the thousands "
     "mark and the date mark. The default is EDITC($ .,/)."},
    {NAMED(ENTRATR), JOB, ALL, 1, ANY_NUMBER, 0, job_attributes, "ENTRATR(attribute...)",
     "Display attributes of the field being keyed."},
    {NAMED(EXITATR), JOB, ALL, 1, ANY_NUMBER, 0, job_attributes, "EXITATR(attribute...)",
     "Display attributes of the fields already left."},
    {NAMED(JOBOPT), JOB, ALL, 1, 2, 0, job_options, "JOBOPT([*NOPMT] [*NOOPEN])",
     "No prompts when files are opened; calculations open their own files."},
    {NAMED(STATUS), JOB, ALL, 1, 1, 0, NULL, "STATUS(name)",
     "Defines a 4-digit field that gets each I/O error code or command key number."},
    {NAMED(SHARE), JOB, ALL, 1, ANY_NUMBER, KEYWORD_REPEATS, NULL, "SHARE(name...)",
     "Fields handed on to a chained job."},
    {NAMED(SHARER), JOB, ALL, 1, ANY_NUMBER, KEYWORD_REPEATS, NULL, "SHARER(name...)",
     "Fields taken over from the job before."},
    {NAMED(WRITE), FORMAT, ALL, 1, 1, 0, write_none, "WRITE(record|*NO)",
     "Writes this diskette record, built from its named fields, or nothing. Without WRITE, the "
     "keyed fields are written end to end."},
    {NAMED(SLNO), FORMAT, ALL, 1, 1, 0, NULL, "SLNO(row)",
     "The display row of the format's line 1. The default is 2."},
    {NAMED(CLRL), FORMAT, ALL, 1, 1, 0, clear_none, "CLRL(rows|*NO)",
     "How many rows are cleared first, from the format's line 1. The default is all."},
    {NAMED(EOJ), FORMAT, ALL, 0, 3, 0, pass, "EOJ[('job' [drive] [*PASS])]",
     "Ends the job after this format's repeats, and starts the named job."},

    {NAMED(DEVICE), FILE_LINE, ALL, 1, 2, 0, devices,
     "DEVICE(CRT|DISK D1|PRINTER|MREAD|COMM|COMM3270)",
     "The file's device. A diskette file also names its drive, D1-D4."},
    {NAMED(DSPSIZ), FILE_LINE, CRT, 2, 2, 0, NULL, "DSPSIZ(6|12|24 80)",
     "The display's rows and columns. The default is 6 rows."},
    {NAMED(LABEL), FILE_LINE, DISK, 1, 1, 0, NULL, "LABEL(name)",
     "The data set's name, if it is not the file's."},
    {NAMED(NUMENT), FILE_LINE, TABLES | DISK, 1, 1, 0, NULL, "NUMENT(n)",
     "The entries of the file's tables, or the records to allocate for a new data set."},
    {NAMED(BLKING), FILE_LINE, DISK, 1, 2, 0, blockings, "BLKING([*DBL] [*FMTU|*FMTS])",
     "Buffering and blocking. It is checked, and has no effect on results."},
    {NAMED(INDEX), FILE_LINE, DISK, 0, 2, 0, NULL, "INDEX[([storage] [data-set])]",
     "The index of a keyed file. It is checked, and has no effect on results."},
    {NAMED(FORM), FILE_LINE, PRINTER, 1, 3, 0, NULL, "FORM(length [overflow [indicator]])",
     "The lines on a page (default 66), the overflow line (default 60), and the indicator that "
     "overflow sets on."},
    {NAMED(LOGON), FILE_LINE, COMM, 1, 1, 0, NULL, "LOGON('text'|field)",
     "What is sent to the host when the line is opened."},
    {NAMED(MARK), FILE_LINE, DISK, 1, 1, 0, NULL, "MARK(*POSn)",
     "Where the E of a marked record goes."},
    {NAMED(VMARK), FILE_LINE, DISK, 1, 1, 0, NULL, "VMARK(*POSn)",
     "Where the V of a verified record goes."},

    {NAMED(RECID), RECORD, DISK | MREAD | COMM, 2, 2, KEYWORD_REPEATS, NULL, "RECID(*POSn 'c')",
     "The character that identifies the record on input, and is written on output. With several, "
     "all must match."},
    {NAMED(SKIPB), RECORD, PRINTER, 1, 1, 0, NULL, "SKIPB(line)",
     "Skips to this line before printing."},
    {NAMED(SPACEB), RECORD, PRINTER, 1, 1, 0, NULL, "SPACEB(lines)",
     "Spaces this many lines before printing."},
    {NAMED(SKIPA), RECORD, PRINTER, 1, 1, 0, NULL, "SKIPA(line)",
     "Skips to this line after printing."},
    {NAMED(SPACEA), RECORD, PRINTER, 1, 1, 0, NULL, "SPACEA(lines)",
     "Spaces this many lines after printing. A record with no spacing or skipping has SPACEA(1)."},
    {NAMED(DSPATR), RECORD | FIELD, CRT, 1, ANY_NUMBER, KEYWORD_REPEATS, attributes,
     "DSPATR(attribute...)", "Display attributes. A record's are the default for its fields."},
    {NAMED(SETON), RECORD | FIELD, ALL, 1, 1, KEYWORD_REPEATS, NULL, "SETON(nn)",
     "Sets an indicator on when the record is read or written, or the CRT field is left."},
    {NAMED(SETOF), RECORD | FIELD, ALL, 1, 1, KEYWORD_REPEATS, NULL, "SETOF(nn)",
     "Sets an indicator off when the record is read or written, or the CRT field is left."},

    {NAMED(CHECK), FIELD, CRT, 1, ANY_NUMBER, KEYWORD_REPEATS, checks, "CHECK(code...)",
     "Keyboard checks, adjustment, duplication, bypassing and self-check digits."},
    {NAMED(SHIFT), FIELD, CRT, 1, 1, 0, NULL, "SHIFT(letters)",
     "For data type C: one of A, N, V, W, X, Y, D and H for each position."},
    {NAMED(PMT), FIELD, CRT, 1, 1, KEYWORD_TAKES_TEXT, NULL, "PMT(text)",
     "Shows the text in the prompt line while the cursor is in the field. It needs no quotes."},
    {NAMED(INSERT), FIELD, CRT, 1, ANY_NUMBER, 0, NULL, "INSERT(expression)",
     "Fills the field without a stop."},
    {NAMED(AUXST), FIELD, CRT, 1, 1, KEYWORD_REPEATS, NULL, "AUXST(name)",
     "Stores the field into another, which it defines if it is new."},
    {NAMED(AUXDUP), FIELD, CRT, 1, 1, 0, NULL, "AUXDUP(name)",
     "Dup and CHECK(AD) take this field instead of the previous record."},
    {NAMED(COMP), FIELD, CRT, 2, ANY_NUMBER, KEYWORD_REPEATS, tests, "COMP(test expression [nn])",
     "The field must pass the test. With an indicator there is no error: it is set on if the test "
     "holds, else off."},
    {NAMED(RANGE), FIELD, CRT, 2, 2, 0, NULL, "RANGE(low high)",
     "The field must lie in the range, both ends included."},
    {NAMED(RANGET), FIELD, CRT, 1, 2, 0, NULL, "RANGET(table [index])",
     "The field must lie in one of the table's pairs of entries, low then high. The index gets the "
     "pair's number."},
    {NAMED(LOOK), FIELD, CRT, 1, 2, 0, NULL, "LOOK(table [index])",
     "The field must be in the table. The index gets the entry's number."},
    {NAMED(SUBST), FIELD, CRT, 2, 3, 0, NULL, "SUBST(from to [index])",
     "The field must be in the first table, and is replaced by the same entry of the second."},
    {NAMED(XCHK), FIELD, CRT, 3, 3, KEYWORD_REPEATS, NULL, "XCHK(table a b)",
     "The values of fields a and b must be one of the table's pairs of entries."},
    {NAMED(SEQ), FIELD, CRT, 1, 1, 0, tests, "SEQ(test)",
     "The field must pass the test against the value last accepted in it."},
    {NAMED(ADD), FIELD, CRT, 1, 1, KEYWORD_REPEATS, NULL, "ADD(name)",
     "Adds the field to a numeric field."},
    {NAMED(SUB), FIELD, CRT, 1, 1, KEYWORD_REPEATS, NULL, "SUB(name)",
     "Takes the field from a numeric field."},
    {NAMED(TADD), FIELD, CRT, 0, 1, KEYWORD_REPEATS, NULL, "TADD[(*TOTn)]",
     "Adds the field to an online total, ignoring its decimal point. The default is *TOT1."},
    {NAMED(TSUB), FIELD, CRT, 0, 1, KEYWORD_REPEATS, NULL, "TSUB[(*TOTn)]",
     "Takes the field from an online total, ignoring its decimal point. The default is *TOT1."},
    {NAMED(RESET), FIELD, CRT, 0, 1, KEYWORD_REPEATS, NULL, "RESET[(*TOTn)]",
     "Zeroes an online total. The default is *TOT1."},
    {NAMED(EXSR), FIELD, CRT, 1, 1, KEYWORD_REPEATS, NULL, "EXSR(subroutine)",
     "Runs a subroutine when the field is left."},
    {NAMED(ERROR), FIELD, CRT, 1, 2, KEYWORD_REPEATS, NULL, "ERROR(nn ['text'])",
     "Gives operator error 98nn if the indicator in columns 8-10 holds, and sets that indicator "
     "off."},
    {NAMED(EDTCDE), FIELD, CRT | PRINTER, 1, 2, 0, edit_codes, "EDTCDE(code ['*'|'$'])",
     "Punctuates a number that is printed or shown, with asterisk fill or a floating currency sign "
     "if asked."},
};

const KeywordInfo *keyword_info(KeywordId id)
{
    return &keywords[id];
}

const KeywordInfo *keyword_find(const char *name)
{
    char initial = g_ascii_toupper(name[0]);

    for (guint id = 0; id < KEYWORD_COUNT; id++) {
        if (keywords[id].name[0] == initial && g_ascii_strcasecmp(keywords[id].name, name) == 0)
            return &keywords[id];
    }
    return NULL;
}

gboolean keyword_fits_line(const KeywordInfo *keyword, LineKind kind)
{
    return (keyword->lines & 1U << kind) != 0;
}

static Token quoted_token(const gunichar *text, guint length, guint start, guint quote)
{
    for (guint at = quote + 1; at < length; at++) {
        if (text[at] != '\'')
            continue;
        if (at + 1 == length || text[at + 1] != '\'')
            return (Token){TOKEN_QUOTED, start, at + 1};
        at++;
    }
    return (Token){TOKEN_UNCLOSED, start, length};
}

Token keyword_token(const gunichar *text, guint length, guint offset)
{
    while (offset < length && text[offset] == ' ')
        offset++;
    if (offset >= length)
        return (Token){TOKEN_END, length, length};

    gunichar first = text[offset];
    if (first == '(' || first == ')')
        return (Token){first == '(' ? TOKEN_OPEN : TOKEN_CLOSE, offset, offset + 1};
    if (first == '\'')
        return quoted_token(text, length, offset, offset);
    if ((first == 'X' || first == 'x') && offset + 1 < length && text[offset + 1] == '\'')
        return quoted_token(text, length, offset, offset + 1);

    guint end = offset;
    while (end < length && text[end] != ' ' && text[end] != '(' && text[end] != ')' &&
           text[end] != '\'')
        end++;
    return (Token){TOKEN_WORD, offset, end};
}

guint keyword_text_end(const gunichar *text, guint length, guint offset)
{
    for (guint depth = 0; offset < length; offset++) {
        if (text[offset] == '(')
            depth++;
        else if (text[offset] == ')' && depth-- == 0)
            break;
    }
    return offset;
}
