/* The hex view's scrolling, selection and input. hex-grid.c places and draws the bytes. */
#include "ui/dump/hex-view.h"

#include "emulator/debug/dump/cell.h"
#include "ui/common/scrolling.h"
#include "ui/common/widgets.h"
#include "ui/dump/hex-grid.h"

#include <math.h>

#define TOOLTIP_VALUE_MOST 80

struct _DerpgHexView {
    GtkWidget parent_instance;
    Scrolling scrolling;
    DumpMap *map;
    Dump *other;
    HexGrid grid;
    guint cursor, anchor; /* the two ends of the selection */
    gboolean revealing;   /* the cursor is to be brought into view once there is a size */
};

G_DEFINE_FINAL_TYPE_WITH_CODE(DerpgHexView, derpg_hex_view, GTK_TYPE_WIDGET,
                              G_IMPLEMENT_INTERFACE(GTK_TYPE_SCROLLABLE, NULL))

static guint extent(const DerpgHexView *self)
{
    return self->map ? dump_map_extent(self->map) : 0;
}

static const HexGrid *scrolled_grid(DerpgHexView *self)
{
    self->grid.scroll = scrolling_offset(&self->scrolling);
    return &self->grid;
}

/* The heading covers one row of the page. */
static void reveal_cursor(DerpgHexView *self, gboolean jump)
{
    guint row = self->cursor / self->grid.columns;
    double top = row * self->grid.row_height;
    scrolling_reveal(&self->scrolling, top, top + 2 * self->grid.row_height, jump);
}

/* New content is fitted in at once: it may come while the window is being laid out, when it is too
 * late to ask for that. */
static void fit(DerpgHexView *self)
{
    GtkWidget *widget = GTK_WIDGET(self);
    int width = gtk_widget_get_width(widget);
    int height = gtk_widget_get_height(widget);
    if (height == 0)
        return;
    double first_byte = scrolled_grid(self)->scroll / self->grid.row_height * self->grid.columns;
    self->grid = hex_grid_fit(widget, width);
    guint rows = (extent(self) + self->grid.columns - 1) / self->grid.columns;
    double row = self->grid.row_height;
    if (self->scrolling.horizontal)
        gtk_adjustment_configure(self->scrolling.horizontal, 0, 0, width, 0, 0, width);
    if (self->scrolling.vertical)
        gtk_adjustment_configure(self->scrolling.vertical, first_byte / self->grid.columns * row, 0,
                                 MAX((rows + 1) * row, height), row, height - 2 * row, height);
    if (self->revealing)
        reveal_cursor(self, TRUE);
    self->revealing = FALSE;
}

static void size_allocate(GtkWidget *widget, int width G_GNUC_UNUSED, int height G_GNUC_UNUSED,
                          int baseline G_GNUC_UNUSED)
{
    fit(DERPG_HEX_VIEW(widget));
}

static void measure(GtkWidget *widget, GtkOrientation orientation, int for_size G_GNUC_UNUSED,
                    int *minimum, int *natural, int *minimum_baseline, int *natural_baseline)
{
    HexGrid grid = hex_grid_fit(widget, 0);
    gboolean across = orientation == GTK_ORIENTATION_HORIZONTAL;
    *minimum = across ? hex_grid_width(&grid, grid.columns) : 3 * (int)grid.row_height;
    *natural = across ? hex_grid_width(&grid, 2 * grid.columns) : *minimum;
    *minimum_baseline = *natural_baseline = -1;
}

int derpg_hex_view_get_width_for(DerpgHexView *self, guint columns)
{
    HexGrid grid = hex_grid_fit(GTK_WIDGET(self), 0);
    return hex_grid_width(&grid, columns);
}

static void snapshot(GtkWidget *widget, GtkSnapshot *picture)
{
    DerpgHexView *self = DERPG_HEX_VIEW(widget);
    HexContent content = {self->map, self->other, MIN(self->cursor, self->anchor),
                          MAX(self->cursor, self->anchor) + 1, self->cursor};
    if (self->map)
        hex_grid_draw(scrolled_grid(self), &content, widget, picture);
}

/* Selection */

static void announce(DerpgHexView *self)
{
    g_autofree char *text = derpg_hex_view_describe(self, self->cursor);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, text,
                                   -1);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

void derpg_hex_view_select(DerpgHexView *self, guint address, guint length)
{
    if (address >= extent(self))
        return;
    self->cursor = address;
    self->anchor = MIN(address + MAX(length, 1), extent(self)) - 1;
    self->revealing = TRUE;
    fit(self);
    announce(self);
}

guint derpg_hex_view_get_selection(DerpgHexView *self, guint *length)
{
    guint start = MIN(self->cursor, self->anchor);
    if (length)
        *length = MAX(self->cursor, self->anchor) - start + 1;
    return start;
}

static void pick(DerpgHexView *self, gint64 address, gboolean extending)
{
    if (!extent(self))
        return;
    self->cursor = CLAMP(address, 0, (gint64)extent(self) - 1);
    self->anchor = extending ? self->anchor : self->cursor;
    reveal_cursor(self, FALSE);
    announce(self);
    g_signal_emit_by_name(self, "picked", self->cursor);
}

static void pressed(DerpgHexView *self, int presses, double x, double y, GtkEventController *click)
{
    guint address;
    gboolean shift = gtk_event_controller_get_current_event_state(click) & GDK_SHIFT_MASK;
    gtk_widget_grab_focus(GTK_WIDGET(self));
    if (!hex_grid_address(scrolled_grid(self), x, y, &address) || address >= extent(self))
        return;
    pick(self, address, shift);
    if (presses == 2)
        g_signal_emit_by_name(self, "activated", address);
}

static void dragged(DerpgHexView *self, double across, double down, GtkGestureDrag *drag)
{
    double x;
    double y;
    guint address;
    gtk_gesture_drag_get_start_point(drag, &x, &y);
    hex_grid_address(scrolled_grid(self), x + across, y + down, &address);
    if (address != self->cursor && hypot(across, down) > self->grid.advance)
        pick(self, address, TRUE);
}

static gboolean key_pressed(DerpgHexView *self, guint key, guint code G_GNUC_UNUSED,
                            GdkModifierType state)
{
    gint64 at = self->cursor;
    gint64 row = self->grid.columns;
    gint64 page =
        row * (int)MAX(gtk_widget_get_height(GTK_WIDGET(self)) / self->grid.row_height - 2, 1);
    gboolean control = (state & GDK_CONTROL_MASK) != 0;
    const struct {
        guint key;
        gint64 to;
    } moves[] = {
        {GDK_KEY_Home, control ? 0 : at - at % row},
        {GDK_KEY_End, control ? PARTITION_LIMIT : at - at % row + row - 1},
        {GDK_KEY_Left, at - 1},
        {GDK_KEY_Right, at + 1},
        {GDK_KEY_Up, at < row ? at : at - row},
        {GDK_KEY_Down, at + row},
        {GDK_KEY_Page_Up, at - page},
        {GDK_KEY_Page_Down, at + page},
    };
    if (state & GDK_ALT_MASK || (control && key != GDK_KEY_Home && key != GDK_KEY_End))
        return FALSE;
    for (guint i = 0; i < G_N_ELEMENTS(moves); i++) {
        if (moves[i].key == key) {
            pick(self, moves[i].to, (state & GDK_SHIFT_MASK) != 0);
            return TRUE;
        }
    }
    if (!self->map || (key != GDK_KEY_Return && key != GDK_KEY_KP_Enter))
        return FALSE;
    g_signal_emit_by_name(self, "activated", self->cursor);
    return TRUE;
}

static void copy(GtkWidget *widget, const char *action G_GNUC_UNUSED,
                 GVariant *parameter G_GNUC_UNUSED)
{
    DerpgHexView *self = DERPG_HEX_VIEW(widget);
    g_autoptr(GString) hex = g_string_new(NULL);
    guint length;
    guint start = derpg_hex_view_get_selection(self, &length);
    for (guint at = start; self->map && at < start + length; at++)
        g_string_append_printf(hex, dump_has(self->map->dump, at, 1) ? "%02X" : "??",
                               dump_byte(self->map->dump, at));
    gdk_clipboard_set_text(gtk_widget_get_clipboard(widget), hex->str);
}

/* Names */

graphene_rect_t derpg_hex_view_get_byte_bounds(DerpgHexView *self, guint address)
{
    return hex_grid_bounds(scrolled_grid(self), address, FALSE);
}

char *derpg_hex_view_describe(DerpgHexView *self, guint address)
{
    if (address >= extent(self))
        return g_strdup("");
    const DumpArea *area = dump_map_area_at(self->map, address);
    g_autoptr(DumpCell) cell = dump_cell_at(self->map, area, address);
    g_autofree char *value = g_utf8_strlen(cell->value, -1) > TOOLTIP_VALUE_MOST
                                 ? g_utf8_substring(cell->value, 0, TOOLTIP_VALUE_MOST)
                                 : NULL;
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%04X  %s\n%s: %s%s", address, area ? area->name : "", cell->name,
                    value ? value : cell->value, value ? "…" : "");
    if (cell->line)
        g_string_append_printf(text, "\nLine %u", cell->line);
    return g_string_free(text, FALSE);
}

static gboolean query_tooltip(GtkWidget *widget, int x, int y, gboolean by_keyboard,
                              GtkTooltip *tooltip)
{
    DerpgHexView *self = DERPG_HEX_VIEW(widget);
    guint address = self->cursor;
    if ((!by_keyboard && !hex_grid_address(scrolled_grid(self), x, y, &address)) ||
        address >= extent(self))
        return FALSE;
    g_autofree char *text = derpg_hex_view_describe(self, address);
    gtk_tooltip_set_text(tooltip, text);
    gtk_tooltip_set_tip_area(tooltip, &(GdkRectangle){x - 2, y - 2, 5, 5});
    return TRUE;
}

/* Content */

void derpg_hex_view_set_map(DerpgHexView *self, DumpMap *map)
{
    DumpMap *old = self->map;
    self->map = map ? dump_map_ref(map) : NULL;
    g_clear_pointer(&old, dump_map_unref);
    if (MAX(self->cursor, self->anchor) >= extent(self))
        self->cursor = self->anchor = 0;
    fit(self);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

void derpg_hex_view_compare(DerpgHexView *self, Dump *other)
{
    Dump *old = self->other;
    self->other = other ? dump_ref(other) : NULL;
    g_clear_pointer(&old, dump_unref);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

void derpg_hex_view_set_bytes(DerpgHexView *self, Module *module, const guint8 *bytes)
{
    Dump *before =
        module && self->map && self->map->dump->module == module ? self->map->dump : NULL;
    if (before && memcmp(before->bytes, bytes, before->size) == 0)
        return;
    g_autoptr(Dump) dump = module ? dump_of_partition(module, bytes) : NULL;
    g_autoptr(DumpMap) map = dump ? dump_map_new(dump) : NULL;
    derpg_hex_view_compare(self, before);
    derpg_hex_view_set_map(self, map);
}

/* The object */

static void set_property(GObject *object, guint id, const GValue *value,
                         GParamSpec *spec G_GNUC_UNUSED)
{
    scrolling_set_property(&DERPG_HEX_VIEW(object)->scrolling, object, id, value);
}

static void get_property(GObject *object, guint id, GValue *value, GParamSpec *spec G_GNUC_UNUSED)
{
    scrolling_get_property(&DERPG_HEX_VIEW(object)->scrolling, id, value);
}

static void dispose(GObject *object)
{
    DerpgHexView *self = DERPG_HEX_VIEW(object);
    scrolling_clear(&self->scrolling);
    g_clear_pointer(&self->map, dump_map_unref);
    g_clear_pointer(&self->other, dump_unref);
    G_OBJECT_CLASS(derpg_hex_view_parent_class)->dispose(object);
}

static void derpg_hex_view_class_init(DerpgHexViewClass *class)
{
    GObjectClass *object = G_OBJECT_CLASS(class);
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    object->set_property = set_property;
    object->get_property = get_property;
    object->dispose = dispose;
    widget->measure = measure;
    widget->size_allocate = size_allocate;
    widget->snapshot = snapshot;
    widget->query_tooltip = query_tooltip;
    scrolling_install(object);
    signal_add(class, "picked", G_TYPE_UINT);
    signal_add(class, "activated", G_TYPE_UINT);
    gtk_widget_class_set_css_name(widget, "hexview");
    gtk_widget_class_set_accessible_role(widget, GTK_ACCESSIBLE_ROLE_GRID);
    gtk_widget_class_install_action(widget, "clipboard.copy", NULL, copy);
    gtk_widget_class_add_binding_action(widget, GDK_KEY_c, GDK_CONTROL_MASK, "clipboard.copy",
                                        NULL);
}

static void listen_to(DerpgHexView *self, gpointer controller, const char *signal,
                      GCallback handler)
{
    g_signal_connect_swapped(controller, signal, handler, self);
    gtk_widget_add_controller(GTK_WIDGET(self), controller);
}

static void derpg_hex_view_init(DerpgHexView *self)
{
    GtkWidget *widget = GTK_WIDGET(self);
    gtk_widget_set_css_classes(widget, (const char *[]){"view", "monospace", NULL});
    gtk_widget_set_focusable(widget, TRUE);
    gtk_widget_set_has_tooltip(widget, TRUE);
    gtk_widget_set_overflow(widget, GTK_OVERFLOW_HIDDEN);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   "The partition's bytes", -1);
    self->grid = hex_grid_fit(widget, 0);
    listen_to(self, gtk_gesture_click_new(), "pressed", G_CALLBACK(pressed));
    listen_to(self, gtk_gesture_drag_new(), "drag-update", G_CALLBACK(dragged));
    listen_to(self, gtk_event_controller_key_new(), "key-pressed", G_CALLBACK(key_pressed));
    g_signal_connect(self, "notify::has-focus", G_CALLBACK(gtk_widget_queue_draw), NULL);
}

GtkWidget *derpg_hex_view_new(void)
{
    return g_object_new(DERPG_TYPE_HEX_VIEW, NULL);
}
