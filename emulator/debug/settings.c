/* The settings of %AID. */
#include "emulator/debug/state.h"

static gboolean expect_switch(Reader *r, const char *on, const char *off, gboolean bare,
                              gboolean *setting)
{
    gboolean value = bare;
    if (read_mark(r, "=") && !expect_choice(r, on, off, &value))
        return FALSE;
    *setting = value;
    return TRUE;
}

static gboolean expect_delimiter(Reader *r, gunichar *delimiter)
{
    char type = 'C';
    gboolean is_given = read_mark(r, "=");
    gsize from = reader_skip(r);
    g_autofree char *text = is_given ? expect_typed_text(r, &type) : g_strdup("|");
    if (text && (type != 'C' || g_utf8_strlen(text, -1) != 1))
        return reader_fail(r, from, "expected one character in apostrophes");
    *delimiter = text ? g_utf8_get_char(text) : *delimiter;
    return text != NULL;
}

static gboolean expect_setting(Reader *r)
{
    Debugger *d = r->debugger;
    if (read_token(r, "CHECK"))
        return expect_switch(r, "ALL", "NO", FALSE, &d->checks_changes);
    if (read_token(r, "REP"))
        return expect_switch(r, "YES", "NO", FALSE, &d->records_patches);
    if (read_token(r, "LOW"))
        return expect_switch(r, "ON", "OFF", TRUE, &d->scope.keeps_lower_case);
    if (read_token(r, "DELIM"))
        return expect_delimiter(r, &d->output.delimiter);
    return reader_expected(r, "CHECK, REP, LOW or DELIM");
}

gboolean aid_settings(Reader *r)
{
    do {
        if (!expect_setting(r))
            return FALSE;
    } while (read_mark(r, ","));
    return expect_command_end(r);
}
