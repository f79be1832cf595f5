#include "tests/workbench/window/debugging.h"

const char sums_program[] = "     ZJ  SUMS\n"
                            "     Z 1 MAIN       E                                 EOJ\n"
                            "     A          F PAPER         40          DEVICE(PRINTER)\n"
                            "     A          R LINE\n"
                            "     A            SUM            3  0      1\n"
                            "     C           MAIN      BEGSR\n"
                            "     C           AGAIN     TAG\n"
                            "     C                     ADD  1         N       30\n"
                            "     C                     EXSR ADDUP\n"
                            "     C                     WRITELINE\n"
                            "     C           N         COMP 3                      20\n"
                            "     C   20                GOTO AGAIN\n"
                            "     C                     ENDSR\n"
                            "     C           ADDUP     BEGSR\n"
                            "     C                     ADD  N         SUM\n"
                            "     C                     ENDSR\n";

const char spinning_program[] = "     ZJ  SPIN\n"
                                "     Z 1 MAIN       E                                 EOJ\n"
                                "     C           MAIN      BEGSR\n"
                                "     C           AGAIN     TAG\n"
                                "     C                     ADD  1         N      150\n"
                                "     C                     GOTO AGAIN\n"
                                "     C                     ENDSR\n";

DerpgSession *session(void)
{
    return derpg_window_get_session(window);
}

Debugger *debugger(void)
{
    return derpg_session_get_debugger(session());
}

guint paused_line(void)
{
    return session() && derpg_session_is_paused(session()) ? debugger_standstill(debugger())->line
                                                           : 0;
}

gboolean value_is(const char *reference, const char *expected)
{
    g_autofree char *value = session() ? debugger_value(debugger(), reference, NULL) : NULL;
    return g_strcmp0(value, expected) == 0;
}

guint marked_line(GutterMark kind)
{
    g_autoptr(GArray) lines = derpg_editor_get_marks(derpg_window_get_editor(window), kind);
    assert_in_range(lines->len, 0, 1);
    return lines->len ? g_array_index(lines, guint, 0) : 0;
}

void put_cursor(guint line, guint column)
{
    gtk_widget_grab_focus(GTK_WIDGET(derpg_window_get_editor(window)));
    derpg_editor_go_to(derpg_window_get_editor(window), (SourceSpan){line, column, 0});
}

void run_sums_to(guint line)
{
    open_program("sums.derpg", sums_program);
    put_cursor(line, 6);
    harness_keys("ctrl+b F5");
    WAIT_UNTIL(paused_line() == line);
    harness_settle(GTK_WIDGET(window));
}

void run_parts(void)
{
    open_program("parts.derpg", parts_program);
    harness_keys("F5");
    WAIT_UNTIL(job_is_waiting());
}

static GtkWidget *find_tab(GtkWidget *widget, const char *title)
{
    if (GTK_IS_STACK_SWITCHER(widget))
        return harness_find_text(widget, title) ? widget : NULL;
    GtkWidget *found = NULL;
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child && !found;
         child = gtk_widget_get_next_sibling(child))
        found = find_tab(child, title);
    return found;
}

gpointer open_pane(const char *title, GType type)
{
    WAIT_UNTIL(find_tab(GTK_WIDGET(window), title));
    GtkWidget *switcher = find_tab(GTK_WIDGET(window), title);
    GtkStack *stack = gtk_stack_switcher_get_stack(GTK_STACK_SWITCHER(switcher));
    harness_click(harness_find_text(switcher, title));
    WAIT_UNTIL(g_ascii_strcasecmp(gtk_stack_get_visible_child_name(stack), title) == 0);
    WAIT_UNTIL(harness_find(stack, type));
    harness_settle(harness_find(stack, type));
    return harness_find(stack, type);
}

int find_row(DerpgSheet *sheet, const char *text)
{
    for (guint i = 0; i < derpg_sheet_count_rows(sheet); i++) {
        g_autofree char *row = derpg_sheet_get_row_text(sheet, i);
        if (strstr(row, text))
            return i;
    }
    return -1;
}

void click_bounds(gpointer widget, graphene_rect_t bounds)
{
    harness_click_at(widget, bounds.origin.x + bounds.size.width / 2,
                     bounds.origin.y + bounds.size.height / 2);
}

void click_cell(DerpgSheet *sheet, const char *row_text, guint column)
{
    WAIT_UNTIL(find_row(sheet, row_text) >= 0);
    derpg_sheet_scroll_to(sheet, find_row(sheet, row_text));
    click_bounds(sheet, derpg_sheet_get_cell_bounds(sheet, find_row(sheet, row_text), column));
}
