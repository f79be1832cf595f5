/* The few things done to text that GLib lacks. */
#pragma once

#include <glib.h>

/* Copies as many whole UTF-8 characters as fit. */
void copy_text(char *to, gsize size, const char *text);

/* For sorting a GPtrArray of strings. */
int compare_strings(gconstpointer a, gconstpointer b);

/* Whether the text is the prefix and then a number below `count`, as "BR47" is. */
gboolean is_numbered(const char *text, const char *prefix, guint count, guint *number);

/* Two capital hex digits for each byte. */
void append_hex(GString *text, const guint8 *bytes, gsize length);

/* As new text: "X'C1F0'". */
char *hex_literal(const guint8 *bytes, gsize length);

/* The byte of the two hex digits that the text starts with, or -1 if it does not. */
int hex_pair(const char *text);
