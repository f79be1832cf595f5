/* An editor in a real window, compiled on every change as the workbench does it. */
#pragma once

#include "tests/workbench/harness.h"
#include "ui/editor/editor.h"
#include "ui/editor/view.h"

/* A correct program with each kind of line. The tests name its lines by number. */
extern const char sample_program[];

typedef struct {
    DerpgBuffer *buffer;
    DerpgEditor *editor;
    DerpgView *view;
    GtkWindow *window;
    Compilation *compilation;
    GString *messages; /* each on a line */
    guint user_actions;
} Desk;

/* cmocka's set-up and tear-down. The editor holds the sample program, and has the focus. */
int desk_open(void **state);
int desk_close(void **state);
#define DESK_TEST(test) cmocka_unit_test_setup_teardown(test, desk_open, desk_close)

void desk_go(Desk *desk, guint line, guint column);

/* Types text in which <Name> presses a key, named as xdotool names it; and returns once the editor
 * has had it all. */
void desk_type(Desk *desk, const char *text);

void desk_paste(Desk *desk, const char *text);

#define assert_line(desk, number, expected) \
    assert_string_equal(lines_text(derpg_buffer_get_lines((desk)->buffer), number), expected)

void assert_text(Desk *desk, const char *expected);
void assert_position(Desk *desk, const char *expected);

/* The name of the tag that colours a place, or "". */
const char *desk_colour(Desk *desk, guint line, guint column);

/* The colour that the widget draws at a point, as 0xAARRGGBB. */
guint32 pixel_at(GtkWidget *widget, double x, double y);
