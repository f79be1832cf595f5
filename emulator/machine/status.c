/* The status line buffer: the part of the status line that the partition holds. */
#include "emulator/machine/entry.h"

static void store_text(Machine *m, guint item, guint length, const char *text)
{
    codepage_fill(&m->module->codepage, store(m, br(m, BR_STATUS_LINE) + item, length), length,
                  text);
}

gboolean switch_is_on(const Machine *m, guint status_item)
{
    return byte_at(m, br(m, BR_STATUS_LINE) + status_item) != EBCDIC_BLANK;
}

void flip_switch(Machine *m, guint status_item, char letter)
{
    store_byte(m, br(m, BR_STATUS_LINE) + status_item,
               switch_is_on(m, status_item) ? EBCDIC_BLANK : ebcdic_from_ascii(letter));
}

static void store_mode(Machine *m)
{
    const char *mode = is_on(m, I_COPY)     ? "C"
                       : is_on(m, I_UPDATE) ? "U"
                       : is_on(m, I_VERIFY) ? "V"
                       : is_on(m, I_RERUN)  ? "R"
                                            : "E";
    gboolean correcting = is_on(m, I_RECORD_CORRECT) || record_is(m, RECORD_CORRECTING);
    char text[4];
    g_snprintf(text, sizeof text, "%s%s", mode, is_on(m, I_INSERT) ? "-I" : correcting ? "-C" : "");
    store_text(m, STATUS_MODE, 3, text);
}

void status_reset(Machine *m)
{
#define X(item, offset, length, whose, meaning) store_text(m, item, length, "");
    STATUS_LINE_LAYOUT(X)
#undef X
}

void status_update(Machine *m)
{
    guint number = record_number(m, BR_CURRENT_NUMBER);
    char digits[6];
    if (purpose(m) == PURPOSE_MODE)
        return;
    g_snprintf(digits, sizeof digits, "%05u", number % 100000);
    store_text(m, STATUS_RECORD, 5, number ? digits : "");
    store_bytes(m, br(m, BR_STATUS_LINE) + STATUS_FORMAT, bytes_at(m, br(m, BR_FORMAT) + FORMAT_ID),
                2);
    store_mode(m);
    store_text(m, STATUS_VERIFIED, 1,
               record_is(m, RECORD_EXISTS) && carries_mark(m, CONTROL_VERIFY_MARK) ? "V" : "");
}
