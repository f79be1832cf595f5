#include "ui/debug/sheet.h"

#include "ui/debug/palette.h"

#define MARGIN 22 /* at the left, for the marks */
#define GAP 12
#define NO_ROW G_MAXUINT

struct _DerpgSheet {
    DerpgPane parent_instance;
    const Topic *topic;
    GArray *items;
    guint cursor, current;
    guint wanted; /* the row to scroll to, once there is a size */
    gboolean is_picking;
    GtkAdjustment *adjustment;
    int row_height;
    float pitch;
};

G_DEFINE_FINAL_TYPE_WITH_CODE(DerpgSheet, derpg_sheet, DERPG_TYPE_PANE,
                              G_IMPLEMENT_INTERFACE(GTK_TYPE_SCROLLABLE, NULL))

enum {
    PROP_HADJUSTMENT = 1,
    PROP_VADJUSTMENT,
    PROP_HSCROLL_POLICY,
    PROP_VSCROLL_POLICY,
};

static const Item *item_at(DerpgSheet *self, guint index)
{
    return &g_array_index(self->items, Item, index);
}

static Row row_at(DerpgSheet *self, guint index)
{
    Row row = {0};
    self->topic->describe(derpg_pane_get_debuggee(self), item_at(self, index), &row);
    return row;
}

static guint column_count(DerpgSheet *self)
{
    guint count = 0;
    while (count < MOST_COLUMNS && self->topic->columns[count].width)
        count++;
    return count;
}

/* The registers that share the indicators' bytes are not what was meant by picking one. */
static gboolean is_lit(DerpgSheet *self, const Item *item)
{
    DerpgDebuggee *debuggee = derpg_pane_get_debuggee(self);
    const Pick *pick = derpg_debuggee_get_pick(debuggee);
    if (pick->is_indicator && item->address - REGISTERS < INDICATOR_COUNT / 8)
        return FALSE;
    return item->length ? derpg_debuggee_is_lit(debuggee, item->address, item->length)
                        : item->line && item->line == pick->line;
}

/* Geometry. The titles take the first row's height, and do not scroll. */

static PangoLayout *layout_for(DerpgSheet *self, const char *text, gboolean fixed, gboolean bold)
{
    PangoLayout *layout = gtk_widget_create_pango_layout(GTK_WIDGET(self), text);
    PangoFontDescription *font = pango_font_description_new();
    if (fixed)
        pango_font_description_set_family_static(font, "monospace");
    pango_font_description_set_weight(font, bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
    pango_layout_set_font_description(layout, font);
    pango_font_description_free(font);
    return layout;
}

static int scrolled(DerpgSheet *self)
{
    return self->adjustment ? (int)gtk_adjustment_get_value(self->adjustment) : 0;
}

static graphene_rect_t row_bounds(DerpgSheet *self, guint index)
{
    return GRAPHENE_RECT_INIT(0, (int)(index + 1) * self->row_height - scrolled(self),
                              gtk_widget_get_width(GTK_WIDGET(self)), self->row_height);
}

graphene_rect_t derpg_sheet_get_cell_bounds(DerpgSheet *self, guint index, guint column)
{
    graphene_rect_t bounds = row_bounds(self, index);
    float spare = bounds.size.width - MARGIN;
    guint growing = 0;
    for (guint i = 0; i < column_count(self); i++) {
        spare -= self->topic->columns[i].width * self->pitch + GAP;
        growing += (self->topic->columns[i].style & COLUMN_GROWS) != 0;
    }
    bounds.origin.x = MARGIN - GAP;
    bounds.size.width = 0;
    for (guint i = 0; i <= column; i++) {
        const Column *each = &self->topic->columns[i];
        float share = each->style & COLUMN_GROWS ? spare / MAX(growing, 1) : 0;
        bounds.origin.x += bounds.size.width + GAP;
        bounds.size.width = MAX(0, ceilf(each->width * self->pitch + share));
    }
    return bounds;
}

static guint index_at(DerpgSheet *self, graphene_point_t point)
{
    guint index = (guint)MAX(0, point.y + scrolled(self)) / MAX(self->row_height, 1) - 1;
    return point.y >= self->row_height && index < self->items->len ? index : NO_ROW;
}

/* A row that is out of sight is brought a third of the way down, unless it is just beyond. */
static void configure(DerpgSheet *self)
{
    double page = gtk_widget_get_height(GTK_WIDGET(self)) - self->row_height;
    double value = scrolled(self);
    double top = (double)self->wanted * self->row_height;
    double bottom = top + self->row_height;
    if (!self->adjustment || page <= 0 || !self->row_height)
        return;
    if (self->wanted != NO_ROW && (bottom < value || top > value + page))
        value = top - floor(page / 3 / self->row_height) * self->row_height;
    else if (self->wanted != NO_ROW)
        value = MIN(top, MAX(value, bottom - page));
    self->wanted = NO_ROW;
    gtk_adjustment_configure(self->adjustment, value, 0,
                             MAX(page, (double)self->items->len * self->row_height),
                             self->row_height, page, page);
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
    g_autoptr(PangoLayout) sample = layout_for(self, "0000000000", TRUE, FALSE);
    int ten = 0;
    pango_layout_get_pixel_size(sample, &ten, &self->row_height);
    self->pitch = ten / 10.0F + 0.1F;
    self->row_height += 5;
    configure(self);
}

/* Drawing */

static void draw_cell(DerpgSheet *self, GtkSnapshot *snapshot, const Palette *palette, guint index,
                      const Row *row, guint column)
{
    const Item *item = item_at(self, index);
    ColumnStyle style = self->topic->columns[column].style;
    graphene_rect_t bounds = derpg_sheet_get_cell_bounds(self, index, column);
    gboolean changed =
        style & COLUMN_VALUE &&
        derpg_debuggee_has_changed(derpg_pane_get_debuggee(self), item->address, item->length);
    g_autoptr(PangoLayout) layout =
        layout_for(self, row->cells[column], style & COLUMN_FIXED_PITCH, changed);
    GdkRGBA colour = style & COLUMN_LINK && row->has_link
                         ? palette->picked
                         : thinned(palette->ink, style & COLUMN_DIM ? 0.62F : 1);
    int width = 0;
    pango_layout_get_pixel_size(layout, &width, NULL);
    if (changed)
        draw_box(snapshot,
                 GRAPHENE_RECT_INIT(bounds.origin.x - 4, bounds.origin.y + 1,
                                    MIN(width, bounds.size.width) + 8, bounds.size.height - 2),
                 4, thinned(palette->changed, 0.45F));
    draw_text(snapshot, layout, bounds, style & COLUMN_RIGHT ? 1 : 0, colour);
}

static void draw_marks(DerpgSheet *self, GtkSnapshot *snapshot, const Palette *palette, guint index,
                       const Row *row)
{
    graphene_rect_t bounds = row_bounds(self, index);
    const Item *item = item_at(self, index);
    if (row->heading)
        draw_box(snapshot, bounds, 0, thinned(palette->ink, 0.05F));
    if (is_lit(self, item))
        draw_box(snapshot, bounds, 0, thinned(palette->picked, 0.2F));
    if (item->is_current) {
        draw_box(snapshot, bounds, 0, thinned(palette->on, 0.2F));
        draw_box(snapshot, GRAPHENE_RECT_INIT(0, bounds.origin.y, 4, bounds.size.height), 0,
                 palette->on);
    }
    if (row->has_stop)
        draw_box(snapshot,
                 GRAPHENE_RECT_INIT(7, bounds.origin.y + (bounds.size.height - 9) / 2, 9, 9), 4.5F,
                 palette->stop);
    if (index == self->cursor && gtk_widget_has_focus(GTK_WIDGET(self)))
        draw_outline(snapshot, bounds, 3, 1, thinned(palette->picked, 0.7F));
}

static void draw_row(DerpgSheet *self, GtkSnapshot *snapshot, const Palette *palette, guint index)
{
    g_auto(Row) row = row_at(self, index);
    draw_marks(self, snapshot, palette, index, &row);
    if (row.heading || row.source) {
        graphene_rect_t bounds = row_bounds(self, index);
        g_autoptr(PangoLayout) layout =
            layout_for(self, row.heading ? row.heading : row.source, !row.heading, TRUE);
        draw_text(snapshot, layout, *graphene_rect_inset(&bounds, MARGIN, 0), 0, palette->ink);
    }
    for (guint column = 0; column < column_count(self); column++)
        if (row.cells[column])
            draw_cell(self, snapshot, palette, index, &row, column);
}

static void draw_titles(DerpgSheet *self, GtkSnapshot *snapshot, const Palette *palette)
{
    int width = gtk_widget_get_width(GTK_WIDGET(self));
    draw_box(snapshot, GRAPHENE_RECT_INIT(0, 0, width, self->row_height), 0, palette->ground);
    draw_box(snapshot, GRAPHENE_RECT_INIT(0, self->row_height - 1, width, 1), 0,
             thinned(palette->ink, 0.12F));
    for (guint i = 0; i < column_count(self); i++) {
        const Column *column = &self->topic->columns[i];
        g_autoptr(PangoLayout) layout = layout_for(self, column->title, FALSE, FALSE);
        graphene_rect_t bounds = derpg_sheet_get_cell_bounds(self, 0, i);
        bounds.origin.y = 0;
        draw_text(snapshot, layout, bounds, column->style & COLUMN_RIGHT ? 1 : 0,
                  thinned(palette->ink, 0.55F));
    }
}

static void draw(GtkWidget *widget, GtkSnapshot *snapshot)
{
    DerpgSheet *self = DERPG_SHEET(widget);
    Palette palette = palette_of(self);
    int height = gtk_widget_get_height(widget);
    if (!self->items->len) {
        g_autoptr(PangoLayout) layout = layout_for(self, self->topic->empty_text, FALSE, FALSE);
        draw_text(snapshot, layout, GRAPHENE_RECT_INIT(0, 0, gtk_widget_get_width(widget), height),
                  0.5F, thinned(palette.ink, 0.55F));
        return;
    }
    for (guint index = scrolled(self) / self->row_height;
         index < self->items->len && row_bounds(self, index).origin.y < height; index++)
        draw_row(self, snapshot, &palette, index);
    draw_titles(self, snapshot, &palette);
}

/* Following the debuggee */

static void refresh(DerpgPane *pane)
{
    DerpgSheet *self = DERPG_SHEET(pane);
    guint current = NO_ROW;
    g_array_set_size(self->items, 0);
    self->topic->list(derpg_pane_get_debuggee(self), self->items);
    for (guint i = 0; i < self->items->len && current == NO_ROW; i++)
        current = item_at(self, i)->is_current ? i : NO_ROW;
    if (current != self->current && current != NO_ROW)
        self->wanted = current;
    self->current = current;
    if (self->cursor >= self->items->len)
        self->cursor = NO_ROW;
    configure(self);
}

static void follow_pick(DerpgPane *pane)
{
    DerpgSheet *self = DERPG_SHEET(pane);
    for (guint i = 0; !self->is_picking && i < self->items->len; i++) {
        if (is_lit(self, item_at(self, i))) {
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
    g_auto(Row) row = row_at(self, index);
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
    g_auto(Row) row = row_at(self, self->cursor);
    move_cursor(self, self->cursor);
    if (self->topic->activate)
        self->topic->activate(derpg_pane_get_debuggee(self), item_at(self, self->cursor));
    else if (row.is_editable)
        gtk_widget_activate_action(GTK_WIDGET(self), "pane.edit", NULL);
}

static gboolean follow_link(DerpgSheet *self, guint index)
{
    DerpgDebuggee *debuggee = derpg_pane_get_debuggee(self);
    g_auto(Row) row = row_at(self, index);
    if (row.has_link && self->topic->remove) {
        self->topic->remove(debuggee, item_at(self, index));
    } else if (row.has_link) {
        derpg_debuggee_pick(debuggee, row.link);
        g_action_group_activate_action(derpg_debuggee_get_actions(debuggee), "show-bytes", NULL);
    }
    return row.has_link;
}

static gboolean is_on_link(DerpgSheet *self, graphene_point_t point)
{
    guint index = index_at(self, point);
    for (guint i = 0; index != NO_ROW && i < column_count(self); i++) {
        graphene_rect_t bounds = derpg_sheet_get_cell_bounds(self, index, i);
        if (self->topic->columns[i].style & COLUMN_LINK &&
            graphene_rect_contains_point(&bounds, &point)) {
            g_auto(Row) row = row_at(self, index);
            return row.has_link;
        }
    }
    return FALSE;
}

static gboolean click(DerpgPane *pane, int presses, graphene_point_t point)
{
    DerpgSheet *self = DERPG_SHEET(pane);
    guint index = index_at(self, point);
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
    guint index = index_at(self, point);
    g_auto(Row) row = index == NO_ROW ? (Row){0} : row_at(self, index);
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
    g_auto(Row) row = row_at(self, index);
    if (row.heading || row.source)
        return g_strdup(row.heading ? row.heading : row.source);
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < column_count(self); i++)
        g_string_append_printf(text, "%s%s", i ? "\t" : "", row.cells[i] ? row.cells[i] : "");
    return g_string_free(text, FALSE);
}

static void set_property(GObject *object, guint id, const GValue *value,
                         GParamSpec *spec G_GNUC_UNUSED)
{
    DerpgSheet *self = DERPG_SHEET(object);
    if (id == PROP_VADJUSTMENT && g_set_object(&self->adjustment, g_value_get_object(value)) &&
        self->adjustment)
        g_signal_connect_object(self->adjustment, "value-changed",
                                G_CALLBACK(gtk_widget_queue_draw), self, G_CONNECT_SWAPPED);
}

static void get_property(GObject *object, guint id, GValue *value, GParamSpec *spec)
{
    if (id == PROP_VADJUSTMENT)
        g_value_set_object(value, DERPG_SHEET(object)->adjustment);
    else
        g_param_value_set_default(spec, value);
}

static void finalize(GObject *object)
{
    g_array_unref(DERPG_SHEET(object)->items);
    g_clear_object(&DERPG_SHEET(object)->adjustment);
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
    widget_class->snapshot = draw;
    pane_class->refresh = refresh;
    pane_class->follow_pick = follow_pick;
    pane_class->get_pick_bounds = get_pick_bounds;
    pane_class->click = click;
    pane_class->press = press;
    pane_class->explain = explain;
    g_object_class_override_property(object_class, PROP_HADJUSTMENT, "hadjustment");
    g_object_class_override_property(object_class, PROP_VADJUSTMENT, "vadjustment");
    g_object_class_override_property(object_class, PROP_HSCROLL_POLICY, "hscroll-policy");
    g_object_class_override_property(object_class, PROP_VSCROLL_POLICY, "vscroll-policy");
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
