/* The ruler. It asks the view where the columns are each time that it draws. */
#include "ui/editor/ruler.h"

#include "ui/common/drawing.h"
#include "ui/editor/explain.h"
#include "ui/editor/grid.h"
#include "ui/editor/theme.h"

#define LABEL_SCALE 0.86
#define NUMBER_SCALE 0.68
#define SCALE_SHARE 0.42 /* of the height, for the column numbers */

struct _DerpgRuler {
    GtkWidget parent_instance;
    DerpgView *view;
    int height;
};

G_DEFINE_FINAL_TYPE(DerpgRuler, derpg_ruler, GTK_TYPE_WIDGET)

/* The view's grid, in the ruler's coordinates. */
static Grid ruler_grid(DerpgRuler *self)
{
    GtkTextView *view = GTK_TEXT_VIEW(self->view);
    Grid grid = grid_of(view);
    int x = 0;
    gtk_text_view_buffer_to_window_coords(view, GTK_TEXT_WINDOW_WIDGET, 0, 0, &x, NULL);
    grid.left += x;
    return grid;
}

static LineKind current_kind(DerpgRuler *self)
{
    DerpgBuffer *buffer = derpg_view_get_buffer(self->view);
    return lines_kind(derpg_buffer_get_lines(buffer), derpg_buffer_get_cursor_line(buffer));
}

const FormEntry *derpg_ruler_get_entry_at(DerpgRuler *self, double x)
{
    return form_entry_at(current_kind(self), grid_column(ruler_grid(self), x));
}

typedef struct {
    GtkWidget *view;
    GtkSnapshot *snapshot;
    const Theme *theme;
    Grid grid;
    int split, height; /* the numbers stand above the split, and the entries below */
} Strip;

/* `align` runs from 0 at the box's left to 1 at its right. */
static void write_text(const Strip *strip, const char *text, double scale, float alpha,
                       graphene_rect_t box, double align)
{
    g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(strip->view, text);
    g_autoptr(PangoAttrList) attributes = pango_attr_list_new();
    pango_attr_list_insert(attributes, pango_attr_scale_new(scale));
    pango_layout_set_attributes(layout, attributes);
    int width = 0;
    int height = 0;
    pango_layout_get_pixel_size(layout, &width, &height);
    int x = (int)(box.origin.x + (box.size.width - width) * align);
    int y = (int)(box.origin.y + (box.size.height - height) / 2);
    draw_layout(strip->snapshot, layout, x, y, thinned(strip->theme->ink, alpha));
}

static graphene_rect_t columns_box(const Strip *strip, guint first, guint last, int top, int bottom)
{
    double x = grid_x(strip->grid, first);
    return GRAPHENE_RECT_INIT(x, top, grid_x(strip->grid, last + 1) - x, bottom - top);
}

static void draw_scale(const Strip *strip, guint caret_column)
{
    int middle = strip->split / 2;
    paint(strip->snapshot, strip->theme->accent, 0.45F,
          columns_box(strip, caret_column, caret_column, 0, strip->split));
    for (guint column = 1; column <= SOURCE_COLUMNS; column++) {
        graphene_rect_t box = columns_box(strip, column, column, 0, strip->split);
        char number[8];
        g_snprintf(number, sizeof number, "%u", column);
        if (column % 10 == 0 || column == 1)
            write_text(strip, number, NUMBER_SCALE, 0.7F, box, 0.5);
        else
            paint(strip->snapshot, strip->theme->ink, 0.3F,
                  GRAPHENE_RECT_INIT((int)(box.origin.x + box.size.width / 2),
                                     middle - (column % 5 == 0 ? 2 : 0), 1,
                                     column % 5 == 0 ? 5 : 1));
    }
}

static void draw_entry(const Strip *strip, const FormEntry *entry, gboolean current)
{
    graphene_rect_t box =
        columns_box(strip, entry->first, entry->last, strip->split, strip->height);
    paint(strip->snapshot, current ? strip->theme->accent : strip->theme->ink,
          current ? 0.30F : 0.07F, box);
    paint(strip->snapshot, strip->theme->ink, 0.22F,
          GRAPHENE_RECT_INIT(box.origin.x, box.origin.y, 1, box.size.height));
    box.origin.x += 1;
    box.size.width -= 1;
    write_text(strip, entry->label, LABEL_SCALE, 0.9F, box, entry->alignment == ALIGN_RIGHT);
}

static void draw_entries(const Strip *strip, LineKind kind, Caret caret)
{
    char form[2] = {line_kind_form(kind)};
    if (*form == '\0') {
        g_autofree char *name = g_strdup(line_kind_name(kind));
        *name = g_ascii_toupper(*name);
        write_text(strip, name, LABEL_SCALE, 0.6F,
                   columns_box(strip, 1, SOURCE_COLUMNS, strip->split, strip->height), 0);
        return;
    }
    write_text(strip, form, LABEL_SCALE, 0.9F,
               columns_box(strip, FORM_TYPE_COLUMN, FORM_TYPE_COLUMN, strip->split, strip->height),
               0.5);
    for (const FormEntry *entry = NULL; (entry = form_next_entry(kind, entry)) != NULL;)
        draw_entry(strip, entry, entry == caret_entry(kind, caret));
}

static void derpg_ruler_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    DerpgRuler *self = DERPG_RULER(widget);
    int height = gtk_widget_get_height(widget);
    Strip strip = {GTK_WIDGET(self->view),      snapshot, current_theme(), ruler_grid(self),
                   (int)(height * SCALE_SHARE), height};
    Caret caret = derpg_buffer_get_caret(derpg_view_get_buffer(self->view));
    int gutter = 0;
    gtk_text_view_buffer_to_window_coords(GTK_TEXT_VIEW(self->view), GTK_TEXT_WINDOW_WIDGET, 0, 0,
                                          &gutter, NULL);
    gutter +=
        (int)gtk_adjustment_get_value(gtk_scrollable_get_hadjustment(GTK_SCROLLABLE(self->view)));
    gtk_snapshot_push_clip(
        snapshot, &GRAPHENE_RECT_INIT(gutter, 0, gtk_widget_get_width(widget) - gutter, height));
    draw_scale(&strip, caret.column);
    draw_entries(&strip, current_kind(self), caret);
    gtk_snapshot_pop(snapshot);
}

static gboolean derpg_ruler_query_tooltip(GtkWidget *widget, int x, int y G_GNUC_UNUSED,
                                          gboolean by_keyboard G_GNUC_UNUSED, GtkTooltip *tooltip)
{
    const FormEntry *entry = derpg_ruler_get_entry_at(DERPG_RULER(widget), x);
    if (entry == NULL)
        return FALSE;
    g_autofree char *markup = explain_entry(entry);
    gtk_tooltip_set_markup(tooltip, markup);
    return TRUE;
}

static void on_pressed(DerpgRuler *self, int presses G_GNUC_UNUSED, double x)
{
    DerpgBuffer *buffer = derpg_view_get_buffer(self->view);
    const FormEntry *entry = derpg_ruler_get_entry_at(self, x);
    guint column = entry != NULL ? entry->first : grid_column(ruler_grid(self), x);
    derpg_buffer_place_caret(buffer, derpg_buffer_get_cursor_line(buffer),
                             (Caret){.column = MIN(column, SOURCE_COLUMNS)});
    derpg_view_reveal_caret(self->view, FALSE);
    gtk_widget_grab_focus(GTK_WIDGET(self->view));
}

/* Its height follows the zoom. That is learnt while the view is laid out, too late for this frame.
 */
static gboolean fit_height(GtkWidget *widget, GdkFrameClock *clock G_GNUC_UNUSED,
                           gpointer data G_GNUC_UNUSED)
{
    gtk_widget_set_size_request(widget, -1, DERPG_RULER(widget)->height);
    return G_SOURCE_REMOVE;
}

static void on_columns_moved(DerpgRuler *self)
{
    int height = (int)(grid_of(GTK_TEXT_VIEW(self->view)).column_width * 3.75);
    if (height != self->height)
        gtk_widget_add_tick_callback(GTK_WIDGET(self), fit_height, NULL, NULL);
    self->height = height;
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void derpg_ruler_dispose(GObject *object)
{
    g_clear_object(&DERPG_RULER(object)->view);
    G_OBJECT_CLASS(derpg_ruler_parent_class)->dispose(object);
}

static void derpg_ruler_class_init(DerpgRulerClass *class)
{
    G_OBJECT_CLASS(class)->dispose = derpg_ruler_dispose;
    GTK_WIDGET_CLASS(class)->snapshot = derpg_ruler_snapshot;
    GTK_WIDGET_CLASS(class)->query_tooltip = derpg_ruler_query_tooltip;
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "ruler");
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
}

static void derpg_ruler_init(DerpgRuler *self)
{
    GtkGesture *click = gtk_gesture_click_new();
    g_signal_connect_swapped(click, "pressed", G_CALLBACK(on_pressed), self);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(click));
    gtk_widget_set_has_tooltip(GTK_WIDGET(self), TRUE);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   "Column ruler", -1);
}

GtkWidget *derpg_ruler_new(DerpgView *view)
{
    DerpgRuler *self = g_object_new(DERPG_TYPE_RULER, "height-request", 30, NULL);
    self->view = g_object_ref(view);
    g_signal_connect_object(view, "columns-moved", G_CALLBACK(on_columns_moved), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(derpg_view_get_buffer(view), "caret-moved",
                            G_CALLBACK(gtk_widget_queue_draw), self, G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}
