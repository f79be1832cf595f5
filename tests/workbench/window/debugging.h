/* What the tests of the window's debugger share. */
#pragma once

#include "tests/workbench/window/fixture.h"
#include "ui/debug/sheet.h"

/* Adds 1, 2 and 3 to SUM in a subroutine, and prints each sum. */
extern const char sums_program[];

enum {
    LINE_SUM_FIELD = 5,
    LINE_COUNT = 8,
    LINE_CALL,
    LINE_WRITE,
    LINE_COMPARE,
    LINE_LOOP,
    LINE_ADD = 15,
};

/* Counts in N for ever. */
extern const char spinning_program[];

DerpgSession *session(void);
Debugger *debugger(void);

/* The job's own line; 0 unless it is paused. */
guint paused_line(void);

/* As %DISPLAY shows it. */
gboolean value_is(const char *reference, const char *expected);

/* The editor's only mark of that kind, or 0 if it has none. */
guint marked_line(GutterMark kind);

void put_cursor(guint line, guint column);

/* Opens sums_program, and runs it to a breakpoint on the line. */
void run_sums_to(guint line);

/* Opens parts_program, and runs it until it wants a key. */
void run_parts(void);

/* Clicks a tab of the inspector or the panel, and gives the pane of that type. */
gpointer open_pane(const char *title, GType type);

/* The first row whose text holds that, or -1. */
int find_row(DerpgSheet *sheet, const char *text);

void click_bounds(gpointer widget, graphene_rect_t bounds);
void click_cell(DerpgSheet *sheet, const char *row_text, guint column);
