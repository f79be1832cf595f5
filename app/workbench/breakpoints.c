/* The editor's marks hold the lines, in the order of the array that hangs on it. */
#include "app/workbench/breakpoints.h"

#define ARRAY_KEY "derpg-breakpoints"

typedef struct {
    guint line;
    char *condition;
    guint stop; /* its number, or 0 */
    gboolean is_from_command;
} Breakpoint;

static void breakpoint_clear(gpointer breakpoint)
{
    g_free(((Breakpoint *)breakpoint)->condition);
}

static Breakpoint *at(GArray *all, guint index)
{
    return &g_array_index(all, Breakpoint, index);
}

/* With their lines brought up to date. */
static GArray *load(DerpgEditor *editor)
{
    GArray *all = g_object_get_data(G_OBJECT(editor), ARRAY_KEY);
    g_autoptr(GArray) lines = derpg_editor_get_marks(editor, GUTTER_BREAKPOINT);
    if (!all) {
        all = g_array_new(FALSE, FALSE, sizeof(Breakpoint));
        g_array_set_clear_func(all, breakpoint_clear);
        g_object_set_data_full(G_OBJECT(editor), ARRAY_KEY, all, (GDestroyNotify)g_array_unref);
    }
    for (guint i = 0; i < MIN(all->len, lines->len); i++)
        at(all, i)->line = g_array_index(lines, guint, i);
    return all;
}

static void store(DerpgEditor *editor, GArray *all)
{
    g_autofree guint *lines = g_new(guint, all->len);
    g_autofree guint *conditional = g_new(guint, all->len);
    guint conditions = 0;
    for (guint i = 0; i < all->len; i++) {
        lines[i] = at(all, i)->line;
        if (at(all, i)->condition)
            conditional[conditions++] = lines[i];
    }
    derpg_editor_set_marks(editor, GUTTER_BREAKPOINT, lines, all->len);
    derpg_editor_set_marks(editor, GUTTER_CONDITION, conditional, conditions);
}

static const Breakpoint *find(DerpgEditor *editor, guint line)
{
    GArray *all = load(editor);
    for (guint i = 0; i < all->len; i++)
        if (at(all, i)->line == line)
            return at(all, i);
    return NULL;
}

gboolean breakpoints_has(DerpgEditor *editor, guint line)
{
    return find(editor, line) != NULL;
}

const char *breakpoints_get_condition(DerpgEditor *editor, guint line)
{
    const Breakpoint *breakpoint = find(editor, line);
    return breakpoint ? breakpoint->condition : NULL;
}

/* A line that was added since the job started has no stop until the next run. */
static gboolean arm(Breakpoint *breakpoint, Target target, GError **error)
{
    guint line = target.debugger ? line_map_backward(target.lines, breakpoint->line) : 0;
    if (!line)
        return TRUE;
    if (!debugger_break_at(target.debugger, line, breakpoint->condition, error))
        return FALSE;
    breakpoint->stop =
        debugger_stop(target.debugger, debugger_stop_count(target.debugger) - 1)->number;
    return TRUE;
}

/* Line 0 stands for every line. */
static void drop(GArray *all, Target target, guint line)
{
    for (guint i = all->len; i-- > 0;) {
        if (line && at(all, i)->line != line)
            continue;
        if (target.debugger)
            debugger_remove_stop(target.debugger, at(all, i)->stop);
        g_array_remove_index(all, i);
    }
}

gboolean breakpoints_set(DerpgEditor *editor, Target target, guint line, const char *condition,
                         GError **error)
{
    GArray *all = load(editor);
    Breakpoint added = {line, .condition = g_strdup(condition)};
    if (!arm(&added, target, error)) {
        breakpoint_clear(&added);
        return FALSE;
    }
    drop(all, target, line);
    g_array_append_val(all, added);
    store(editor, all);
    return TRUE;
}

void breakpoints_remove(DerpgEditor *editor, Target target, guint line)
{
    GArray *all = load(editor);
    drop(all, target, line);
    store(editor, all);
}

void breakpoints_remove_all(DerpgEditor *editor, Target target)
{
    breakpoints_remove(editor, target, 0);
}

void breakpoints_disarm(DerpgEditor *editor)
{
    GArray *all = load(editor);
    for (guint i = all->len; i-- > 0;) {
        at(all, i)->stop = 0;
        if (at(all, i)->is_from_command)
            g_array_remove_index(all, i);
    }
    store(editor, all);
}

gboolean breakpoints_arm(DerpgEditor *editor, Target target, GError **error)
{
    GArray *all = load(editor);
    gboolean armed = TRUE;
    for (guint i = all->len; i-- > 0;) {
        if (at(all, i)->stop || arm(at(all, i), target, armed ? error : NULL))
            continue;
        if (armed)
            g_prefix_error(error, "The breakpoint on line %u was removed: ", at(all, i)->line);
        armed = FALSE;
        g_array_remove_index(all, i);
    }
    store(editor, all);
    return armed;
}

static gboolean has_stop(const Debugger *debugger, guint number)
{
    for (guint i = 0; i < debugger_stop_count(debugger); i++)
        if (debugger_stop(debugger, i)->number == number)
            return TRUE;
    return FALSE;
}

static gboolean knows_stop(GArray *all, guint number)
{
    for (guint i = 0; i < all->len; i++)
        if (at(all, i)->stop == number)
            return TRUE;
    return FALSE;
}

void breakpoints_follow(DerpgEditor *editor, Target target)
{
    GArray *all = load(editor);
    gboolean changed = FALSE;
    for (guint i = all->len; i-- > 0;) {
        if (at(all, i)->stop && !has_stop(target.debugger, at(all, i)->stop)) {
            g_array_remove_index(all, i);
            changed = TRUE;
        }
    }
    for (guint i = 0; i < debugger_stop_count(target.debugger); i++) {
        const Stop *stop = debugger_stop(target.debugger, i);
        guint line = stop->kind == STOP_POINT ? line_map_forward(target.lines, stop->line) : 0;
        if (line && !knows_stop(all, stop->number)) {
            Breakpoint found = {line, g_strdup(stop->condition), stop->number, TRUE};
            g_array_append_val(all, found);
            changed = TRUE;
        }
    }
    if (changed)
        store(editor, all);
}
