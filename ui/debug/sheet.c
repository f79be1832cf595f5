/* A sheet's items, cursor and input. sheet-drawing.c places and draws the rows. */
#include "ui/debug/sheet-private.h"

G_DEFINE_FINAL_TYPE_WITH_CODE(DerpgSheet, derpg_sheet, DERPG_TYPE_PANE,
                              G_IMPLEMENT_INTERFACE(GTK_TYPE_SCROLLABLE, NULL))

const Item *sheet_item(DerpgSheet *self, guint index)
{
    return &g_array_index(self->items, Item, index);
}

Row sheet_row(DerpgSheet *self, guint index)
{
    Row row = {0};
    self->topic->describe(derpg_pane_get_debuggee(self), sheet_item(self, index), &row);
    return row;
}

guint sheet_column_count(DerpgSheet *self)
{
    guint count = 0;
    while (count < MOST_COLUMNS && self->topic->columns[count].width)
        count++;
    return count;
}

/* The registers that share the indicators' bytes are not what was meant by picking one. */
gboolean sheet_is_lit(DerpgSheet *self, const Item *item)
{
    DerpgDebuggee *debuggee = derpg_pane_get_debuggee(self);
    const Pick *pick = derpg_debuggee_get_pick(debuggee);
    if (pick->is_indicator && item->address - REGISTERS < INDICATOR_COUNT / 8)
        return FALSE;
    return item->length ? derpg_debuggee_is_lit(debuggee, item->address, item->length)
                        : item->line && item->line == pick->line;
}

/* Scrolling */

/* A row that is only just out of sight is a step away, and not a jump. */
static void configure(DerpgSheet *self)
{
    GtkAdjustment *adjustment = self->scrolling.vertical;
    double page = gtk_widget_get_height(GTK_WIDGET(self)) - self->row_height;
    if (!adjustment || page <= 0 || !self->row_height)
        return;
    double value = scrolling_offset(&self->scrolling);
    double top = (double)self->wanted * self->row_height;
    double bottom = top + self->row_height;
    gtk_adjustment_configure(adjustment, value, 0,
                             MAX(page, (double)self->items->len * self->row_height),
                             self->row_height, page, page);
    if (self->wanted != NO_ROW)
        scrolling_reveal(&self->scrolling, top, bottom, bottom < value || top > value + page);
    self->wanted = NO_ROW;
}

void derpg_sheet_scroll_to(DerpgSheet *self, guint index)
{
    self->wanted = index;
    configure(self);
}

static void size_allocate(GtkWidget *widget, int width G_GNUC_UNUSED, int height G_GNUC_UNUSED,
                          int baseline G_GNUC_UNUSED)
{
    DerpgSheet *self = DERPG_SHEET(widget);
    sheet_measure(self);
    configure(self);
}

/* Following the debuggee */

static void refresh(DerpgPane *pane)
{
    DerpgSheet *self = DERPG_SHEET(pane);
    guint current = NO_ROW;
    g_array_set_size(self->items, 0);
    self->topic->list(derpg_pane_get_debuggee(self), self->items);
    for (guint i = 0; i < self->items->len && current == NO_ROW; i++)
        current = sheet_item(self, i)->is_current ? i : NO_ROW;
    if (current != self->current && current != NO_ROW)
        self->wanted = current;
    self->current = current;
    if (self->cursor >= self->items->len)
        self->cursor = NO_ROW;
    configure(self);
}

/* The items are of one module. By the time that the sheet is next shown there may be another, and
 * it is not refreshed in the middle of a search. */
static void unmap(GtkWidget *widget)
{
    DerpgSheet *self = DERPG_SHEET(widget);
    g_array_set_size(self->items, 0);
    self->cursor = NO_ROW;
    GTK_WIDGET_CLASS(derpg_sheet_parent_class)->unmap(widget);
}

static void follow_pick(DerpgPane *pane)
{
    DerpgSheet *self = DERPG_SHEET(pane);
    for (guint i = 0; !self->is_picking && i < self->items->len; i++) {
        if (sheet_is_lit(self, sheet_item(self, i))) {
            self->cursor = i;
            derpg_sheet_scroll_to(self, i);
            return;
        }
    }
}

static graphene_rect_t get_pick_bounds(DerpgPane *pane)
{
    DerpgSheet *self = DERPG_SHEET(pane);
    return derpg_sheet_get_cell_bounds(self, self->cursor == NO_ROW ? 0 : self->cursor, 1);
}

/* The mouse and the keys */

static void move_cursor(DerpgSheet *self, guint index)
{
    g_auto(Row) row = sheet_row(self, index);
    g_autofree char *text = derpg_sheet_get_row_text(self, index);
    self->cursor = index;
    derpg_sheet_scroll_to(self, index);
    derpg_pane_announce(self, text);
    self->is_picking = TRUE;
    derpg_debuggee_pick(derpg_pane_get_debuggee(self), row.pick);
    self->is_picking = FALSE;
}

static void activate_row(DerpgSheet *self)
{
    g_auto(Row) row = sheet_row(self, self->cursor);
    move_cursor(self, self->cursor);
    if (self->topic->activate)
        self->topic->activate(derpg_pane_get_debuggee(self), sheet_item(self, self->cursor));
    else if (row.is_editable)
        gtk_widget_activate_action(GTK_WIDGET(self), "pane.edit", NULL);
}

static gboolean follow_link(DerpgSheet *self, guint index)
{
    DerpgDebuggee *debuggee = derpg_pane_get_debuggee(self);
    g_auto(Row) row = sheet_row(self, index);
    if (row.has_link && self->topic->remove) {
        self->topic->remove(debuggee, sheet_item(self, index));
    } else if (row.has_link) {
        derpg_debuggee_pick(debuggee, row.link);
        g_action_group_activate_action(derpg_debuggee_get_actions(debuggee), "show-bytes", NULL);
    }
    return row.has_link;
}

static gboolean is_on_link(DerpgSheet *self, graphene_point_t point)
{
    guint index = sheet_index_at(self, point);
    for (guint i = 0; index != NO_ROW && i < sheet_column_count(self); i++) {
        graphene_rect_t bounds = derpg_sheet_get_cell_bounds(self, index, i);
        if (self->topic->columns[i].style & COLUMN_LINK &&
            graphene_rect_contains_point(&bounds, &point)) {
            g_auto(Row) row = sheet_row(self, index);
            return row.has_link;
        }
    }
    return FALSE;
}

static gboolean click(DerpgPane *pane, int presses, graphene_point_t point)
{
    DerpgSheet *self = DERPG_SHEET(pane);
    guint index = sheet_index_at(self, point);
    if (index == NO_ROW || (is_on_link(self, point) && follow_link(self, index)))
        return FALSE;
    move_cursor(self, index);
    if (presses == 2)
        activate_row(self);
    return TRUE;
}

static void hovered(DerpgSheet *self, double x, double y)
{
    gtk_widget_set_cursor_from_name(GTK_WIDGET(self),
                                    is_on_link(self, GRAPHENE_POINT_INIT(x, y)) ? "pointer" : NULL);
}

static int rows_moved_by(DerpgSheet *self, guint key)
{
    int page = MAX(1, gtk_widget_get_height(GTK_WIDGET(self)) / self->row_height - 2);
    switch (key) {
    case GDK_KEY_Up:
        return -1;
    case GDK_KEY_Down:
        return 1;
    case GDK_KEY_Page_Up:
        return -page;
    case GDK_KEY_Page_Down:
        return page;
    case GDK_KEY_Home:
        return -(int)self->items->len;
    case GDK_KEY_End:
        return self->items->len;
    default:
        return 0;
    }
}

static gboolean press(DerpgPane *pane, guint key)
{
    DerpgSheet *self = DERPG_SHEET(pane);
    int move = self->items->len ? rows_moved_by(self, key) : 0;
    int from = self->cursor == NO_ROW ? -1 : (int)self->cursor;
    if (move)
        move_cursor(self, CLAMP(from + move, 0, (int)self->items->len - 1));
    else if (from >= 0 && (key == GDK_KEY_Return || key == GDK_KEY_KP_Enter))
        activate_row(self);
    else
        return from >= 0 && key == (self->topic->remove ? GDK_KEY_Delete : GDK_KEY_Right) &&
               follow_link(self, self->cursor);
    return TRUE;
}

static char *explain(DerpgPane *pane, graphene_point_t point)
{
    DerpgSheet *self = DERPG_SHEET(pane);
    guint index = sheet_index_at(self, point);
    g_auto(Row) row = index == NO_ROW ? (Row){0} : sheet_row(self, index);
    return g_steal_pointer(&row.tip);
}

static void copy_row(GtkWidget *widget, const char *name G_GNUC_UNUSED,
                     GVariant *parameter G_GNUC_UNUSED)
{
    DerpgSheet *self = DERPG_SHEET(widget);
    if (self->cursor == NO_ROW)
        return;
    g_autofree char *text = derpg_sheet_get_row_text(self, self->cursor);
    gdk_clipboard_set_text(gtk_widget_get_clipboard(widget), text);
}

/* The object */

GtkWidget *derpg_sheet_new(DerpgDebuggee *debuggee, const Topic *topic)
{
    DerpgSheet *self = derpg_pane_new(DERPG_TYPE_SHEET, debuggee, topic->title);
    self->topic = topic;
    return GTK_WIDGET(self);
}

guint derpg_sheet_count_rows(DerpgSheet *self)
{
    return self->items->len;
}

char *derpg_sheet_get_row_text(DerpgSheet *self, guint index)
{
    g_auto(Row) row = sheet_row(self, index);
    if (row.heading || row.source)
        return g_strdup(row.heading ? row.heading : row.source);
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < sheet_column_count(self); i++)
        g_string_append_printf(text, "%s%s", i ? "\t" : "", row.cells[i] ? row.cells[i] : "");
    return g_string_free(text, FALSE);
}

static void set_property(GObject *object, guint id, const GValue *value,
                         GParamSpec *spec G_GNUC_UNUSED)
{
    scrolling_set_property(&DERPG_SHEET(object)->scrolling, object, id, value);
}

static void get_property(GObject *object, guint id, GValue *value, GParamSpec *spec G_GNUC_UNUSED)
{
    scrolling_get_property(&DERPG_SHEET(object)->scrolling, id, value);
}

static void finalize(GObject *object)
{
    g_array_unref(DERPG_SHEET(object)->items);
    scrolling_clear(&DERPG_SHEET(object)->scrolling);
    G_OBJECT_CLASS(derpg_sheet_parent_class)->finalize(object);
}

static void derpg_sheet_class_init(DerpgSheetClass *class)
{
    GObjectClass *object_class = G_OBJECT_CLASS(class);
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    DerpgPaneClass *pane_class = DERPG_PANE_CLASS(class);
    object_class->set_property = set_property;
    object_class->get_property = get_property;
    object_class->finalize = finalize;
    widget_class->size_allocate = size_allocate;
    widget_class->unmap = unmap;
    widget_class->snapshot = sheet_draw;
    pane_class->refresh = refresh;
    pane_class->follow_pick = follow_pick;
    pane_class->get_pick_bounds = get_pick_bounds;
    pane_class->click = click;
    pane_class->press = press;
    pane_class->explain = explain;
    scrolling_install(object_class);
    gtk_widget_class_set_css_name(widget_class, "livesheet");
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_TABLE);
    gtk_widget_class_install_action(widget_class, "clipboard.copy", NULL, copy_row);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_c, GDK_CONTROL_MASK, "clipboard.copy",
                                        NULL);
}

static void derpg_sheet_init(DerpgSheet *self)
{
    GtkEventController *motion = gtk_event_controller_motion_new();
    self->items = g_array_new(FALSE, FALSE, sizeof(Item));
    self->cursor = self->current = self->wanted = NO_ROW;
    g_signal_connect_swapped(motion, "motion", G_CALLBACK(hovered), self);
    gtk_widget_add_controller(GTK_WIDGET(self), motion);
    g_signal_connect(self, "notify::has-focus", G_CALLBACK(gtk_widget_queue_draw), NULL);
}
