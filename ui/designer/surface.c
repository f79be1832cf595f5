#include "ui/designer/surface.h"

#include "ui/common/drawing.h"
#include "ui/common/widgets.h"
#include "ui/crt/crt.h"
#include "ui/designer/paper.h"

static const GdkRGBA selected_colour = {0.38F, 0.63F, 0.92F, 1};
static const GdkRGBA fault_colour = {0.96F, 0.38F, 0.32F, 1};

typedef struct {
    int row, column;
} Cell;

struct _DerpgSurface {
    AdwBin parent_instance;
    const Sketch *sketch;
    const SketchItem *selected;
    /* A drag keeps cells and no item, since picking an item brings a new sketch. */
    gboolean dragging;
    Cell start, now;
};

G_DEFINE_FINAL_TYPE(DerpgSurface, derpg_surface, ADW_TYPE_BIN)

enum {
    PICKED,
    MOVED,
    REMOVED,
    BLANK_PICKED,
    SIGNAL_COUNT
};

static guint signals[SIGNAL_COUNT];

graphene_rect_t derpg_surface_get_cell_bounds(DerpgSurface *self, guint row, guint column)
{
    GtkWidget *child = adw_bin_get_child(ADW_BIN(self));
    graphene_rect_t bounds = GRAPHENE_RECT_INIT(0, 0, 0, 0);
    double x = 0;
    double y = 0;
    if (DERPG_IS_PAPER(child))
        bounds = derpg_paper_get_cell_bounds(DERPG_PAPER(child), row, column);
    else
        derpg_crt_get_cell_bounds(DERPG_CRT(child), row, column, &bounds);
    gtk_widget_translate_coordinates(child, GTK_WIDGET(self), 0, 0, &x, &y);
    return *graphene_rect_offset(&bounds, x, y);
}

static graphene_point_t far_corner(DerpgSurface *self, int row, int column)
{
    graphene_rect_t bounds = derpg_surface_get_cell_bounds(self, row, column);
    graphene_point_t corner;
    graphene_rect_get_bottom_right(&bounds, &corner);
    return corner;
}

/* It may lie just outside the sketch. The CRT's cells are not all the same size. */
static Cell cell_at(DerpgSurface *self, double x, double y)
{
    Cell cell = {0, 0};
    if (!self->sketch)
        return cell;
    graphene_point_t start = derpg_surface_get_cell_bounds(self, 1, 1).origin;
    int columns = self->sketch->device == DEVICE_CRT ? SCREEN_COLUMNS : MAX_RECORD_LENGTH;
    for (cell.row = y >= start.y; cell.row && cell.row <= (int)self->sketch->rows; cell.row++)
        if (y < far_corner(self, cell.row, 1).y)
            break;
    for (cell.column = x >= start.x; cell.column && cell.column <= columns; cell.column++)
        if (x < far_corner(self, 1, cell.column).x)
            break;
    return cell;
}

static const SketchItem *item_at(DerpgSurface *self, Cell cell)
{
    if (!self->sketch || cell.row < 1 || cell.column < 1 ||
        (self->sketch->device == DEVICE_CRT && cell.column > SCREEN_COLUMNS))
        return NULL;
    return sketch_item_at(self->sketch, cell.row, cell.column);
}

/* A printed item stays in its record's row. */
static Cell shifted(DerpgSurface *self, const SketchItem *item, int down, int right)
{
    Cell cell = {(int)item->row + (self->sketch->device == DEVICE_CRT ? down : 0),
                 (int)item->column + right};
    sketch_clamp(self->sketch, item->width, &cell.row, &cell.column);
    return cell;
}

static void move(DerpgSurface *self, const SketchItem *item, Cell to)
{
    if (to.row != (int)item->row || to.column != (int)item->column)
        g_signal_emit(self, signals[MOVED], 0, item, to.row, to.column);
}

/* Where the dragged item would land, or the blank cells that have been swept. */
static Cell drag_target(DerpgSurface *self, guint *width)
{
    const SketchItem *item = item_at(self, self->start);
    Cell now = self->now;
    if (item) {
        *width = item->width;
        if (now.row == self->start.row && now.column == self->start.column)
            return (Cell){item->row, item->column};
        return shifted(self, item, now.row - self->start.row, now.column - self->start.column);
    }
    sketch_clamp(self->sketch, 1, &now.row, &now.column);
    *width = 1 + abs(now.column - self->start.column);
    return (Cell){self->start.row, MIN(now.column, self->start.column)};
}

static void drag_began(DerpgSurface *self, double x, double y)
{
    if (!self->sketch)
        return;
    Cell inside = self->start = self->now = cell_at(self, x, y);
    const SketchItem *item = item_at(self, self->start);
    sketch_clamp(self->sketch, 1, &inside.row, &inside.column);
    self->dragging = item || (inside.row == self->start.row && inside.column == self->start.column);
    gtk_widget_grab_focus(GTK_WIDGET(self));
    if (item)
        g_signal_emit(self, signals[PICKED], 0, item);
}

static void drag_went_on(DerpgSurface *self, double right, double down, GtkGestureDrag *drag)
{
    double x = 0;
    double y = 0;
    if (gtk_gesture_drag_get_start_point(drag, &x, &y))
        self->now = cell_at(self, x + right, y + down);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void drag_ended(DerpgSurface *self, double right, double down, GtkGestureDrag *drag)
{
    gboolean dragged = self->dragging && self->sketch;
    self->dragging = FALSE;
    drag_went_on(self, right, down, drag);
    if (!dragged)
        return;
    guint width = 0;
    Cell target = drag_target(self, &width);
    const SketchItem *item = item_at(self, self->start);
    if (item)
        move(self, item, target);
    else
        g_signal_emit(self, signals[BLANK_PICKED], 0, target.row, target.column, width);
}

static void drag_cancelled(DerpgSurface *self)
{
    self->dragging = FALSE;
}

static void pointer_moved(DerpgSurface *self, double x, double y)
{
    gtk_widget_set_cursor_from_name(GTK_WIDGET(self),
                                    item_at(self, cell_at(self, x, y)) ? "move" : "cell");
}

static gboolean key_pressed(DerpgSurface *self, guint keyval)
{
    int down = (keyval == GDK_KEY_Down) - (keyval == GDK_KEY_Up);
    int right = (keyval == GDK_KEY_Right) - (keyval == GDK_KEY_Left);
    if (keyval == GDK_KEY_Escape && self->dragging) {
        self->dragging = FALSE;
        gtk_widget_queue_draw(GTK_WIDGET(self));
    } else if (self->selected && keyval == GDK_KEY_Delete) {
        g_signal_emit(self, signals[REMOVED], 0, self->selected);
    } else if (self->selected && (down || right)) {
        move(self, self->selected, shifted(self, self->selected, down, right));
    } else {
        return GDK_EVENT_PROPAGATE;
    }
    return GDK_EVENT_STOP;
}

static gboolean query_tooltip(GtkWidget *widget, int x, int y, gboolean by_keyboard,
                              GtkTooltip *tooltip)
{
    DerpgSurface *self = DERPG_SURFACE(widget);
    const SketchItem *item = by_keyboard ? self->selected : item_at(self, cell_at(self, x, y));
    if (!item || self->dragging)
        return FALSE;
    g_autofree char *text =
        g_strdup_printf("%s\nPosition %u, %u wide", item->name, item->column, item->width);
    gtk_tooltip_set_text(tooltip, text);
    return TRUE;
}

static void outline_cells(DerpgSurface *self, GtkSnapshot *snapshot, Cell cell, guint width,
                          GdkRGBA colour)
{
    gboolean wraps = self->sketch->device == DEVICE_CRT;
    while (width > 0 && cell.row <= (int)self->sketch->rows) {
        guint run = wraps ? MIN(width, (guint)(SCREEN_COLUMNS - cell.column + 1)) : width;
        graphene_rect_t bounds = derpg_surface_get_cell_bounds(self, cell.row, cell.column);
        bounds.size.width *= run;
        graphene_rect_inset(&bounds, -1, -1);
        paint(snapshot, colour, 0.22F, bounds);
        draw_outline(snapshot, bounds, 2, 1, colour);
        width -= run;
        cell = (Cell){cell.row + 1, 1};
    }
}

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    DerpgSurface *self = DERPG_SURFACE(widget);
    GTK_WIDGET_CLASS(derpg_surface_parent_class)->snapshot(widget, snapshot);
    for (guint i = 0; self->sketch && i < self->sketch->items->len; i++) {
        const SketchItem *item = &g_array_index(self->sketch->items, SketchItem, i);
        Cell cell = {item->row, item->column};
        if (item == self->selected)
            outline_cells(self, snapshot, cell, item->width, selected_colour);
        if (item->overlaps || item->overflows)
            outline_cells(self, snapshot, cell, item->width, fault_colour);
    }
    if (self->sketch && self->dragging) {
        guint width = 0;
        Cell target = drag_target(self, &width);
        outline_cells(self, snapshot, target, width, selected_colour);
    }
}

void derpg_surface_show(DerpgSurface *self, const Sketch *sketch, const SketchItem *selected)
{
    GtkWidget *child = adw_bin_get_child(ADW_BIN(self));
    self->sketch = sketch;
    self->selected = selected;
    if (DERPG_IS_PAPER(child)) {
        derpg_paper_set_sketch(DERPG_PAPER(child), sketch);
    } else if (sketch) {
        Screen screen;
        sketch_screen(sketch, selected, &screen);
        derpg_crt_set_screen(DERPG_CRT(child), &screen);
    } else {
        derpg_crt_set_screen(DERPG_CRT(child), NULL);
    }
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void derpg_surface_class_init(DerpgSurfaceClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    GType type = G_TYPE_FROM_CLASS(class);
    widget_class->snapshot = snapshot;
    widget_class->query_tooltip = query_tooltip;
    gtk_widget_class_set_css_name(widget_class, "surface");
    signals[PICKED] = signal_add(class, "picked", G_TYPE_POINTER);
    signals[MOVED] = g_signal_new("moved", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                  G_TYPE_NONE, 3, G_TYPE_POINTER, G_TYPE_UINT, G_TYPE_UINT);
    signals[REMOVED] = signal_add(class, "removed", G_TYPE_POINTER);
    signals[BLANK_PICKED] =
        g_signal_new("blank-picked", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 3,
                     G_TYPE_UINT, G_TYPE_UINT, G_TYPE_UINT);
}

static void derpg_surface_init(DerpgSurface *self)
{
    GtkWidget *widget = GTK_WIDGET(self);
    GtkGesture *drag = gtk_gesture_drag_new();
    GtkEventController *motion = gtk_event_controller_motion_new();
    GtkEventController *keys = gtk_event_controller_key_new();
    g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(drag_began), self);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(drag_went_on), self);
    g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(drag_ended), self);
    g_signal_connect_swapped(drag, "cancel", G_CALLBACK(drag_cancelled), self);
    g_signal_connect_swapped(motion, "motion", G_CALLBACK(pointer_moved), self);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(key_pressed), self);
    gtk_widget_add_controller(widget, GTK_EVENT_CONTROLLER(drag));
    gtk_widget_add_controller(widget, motion);
    gtk_widget_add_controller(widget, keys);
    gtk_widget_set_focusable(widget, TRUE);
    gtk_widget_set_has_tooltip(widget, TRUE);
}
