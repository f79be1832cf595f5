#include "ui/designer/paper.h"

#include "ui/common/drawing.h"

#define CELL_WIDTH 7
#define CELL_HEIGHT 18
#define NAME_WIDTH (10 * CELL_WIDTH)
#define MARGIN 8
#define SCROLLBAR_ROOM 16

struct _DerpgPaper {
    GtkWidget parent_instance;
    const Sketch *sketch;
};

G_DEFINE_FINAL_TYPE(DerpgPaper, derpg_paper, GTK_TYPE_WIDGET)

/* What one drawing needs. */
typedef struct {
    DerpgPaper *paper;
    GtkSnapshot *snapshot;
    PangoLayout *layout;
    GdkRGBA ink;
} Pen;

static guint grid_columns(const Sketch *sketch)
{
    return MAX(PAPER_COLUMNS, sketch->columns);
}

graphene_rect_t derpg_paper_get_cell_bounds(DerpgPaper *self G_GNUC_UNUSED, guint row, guint column)
{
    return GRAPHENE_RECT_INIT(MARGIN + NAME_WIDTH + (column - 1) * CELL_WIDTH,
                              MARGIN + row * CELL_HEIGHT, CELL_WIDTH, CELL_HEIGHT);
}

static void fill(const Pen *pen, float alpha, float x, float y, float width, float height)
{
    paint(pen->snapshot, pen->ink, alpha, GRAPHENE_RECT_INIT(x, y, width, height));
}

/* A character at a time, so that each stands in its cell whatever the font's own pitch. */
static void write_text(const Pen *pen, float alpha, graphene_point_t at, const char *text,
                       guint width)
{
    for (; *text && width > 0; text = g_utf8_next_char(text), width--) {
        pango_layout_set_text(pen->layout, text, g_utf8_next_char(text) - text);
        draw_layout(pen->snapshot, pen->layout, at.x, at.y + 2, thinned(pen->ink, alpha));
        at.x += CELL_WIDTH;
    }
}

static graphene_point_t corner(const Pen *pen, guint row, guint column)
{
    return derpg_paper_get_cell_bounds(pen->paper, row, column).origin;
}

static void draw_grid(const Pen *pen, const Sketch *sketch)
{
    guint columns = grid_columns(sketch);
    graphene_point_t start = corner(pen, 1, 1);
    float height = sketch->rows * CELL_HEIGHT;
    for (guint column = 0; column <= columns; column++) {
        gboolean tenth = column % 10 == 0;
        fill(pen, tenth ? 0.25F : 0.06F, start.x + column * CELL_WIDTH, start.y, 1, height);
        if (tenth && column) {
            g_autofree char *number = g_strdup_printf("%3u", column);
            write_text(pen, 0.6F, corner(pen, 0, column - 2), number, 3);
        }
    }
    for (guint row = 0; row <= sketch->rows; row++)
        fill(pen, 0.15F, start.x, start.y + row * CELL_HEIGHT, columns * CELL_WIDTH, 1);
    /* What lies past the file's record length is shaded. */
    fill(pen, 0.07F, start.x + sketch->columns * CELL_WIDTH, start.y,
         (columns - sketch->columns) * CELL_WIDTH, height);
}

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    DerpgPaper *self = DERPG_PAPER(widget);
    const Sketch *sketch = self->sketch;
    if (!sketch)
        return;
    g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(widget, NULL);
    Pen pen = {.paper = self, .snapshot = snapshot, .layout = layout};
    gtk_style_context_get_color(gtk_widget_get_style_context(widget), &pen.ink);

    draw_grid(&pen, sketch);
    for (guint row = 1; row <= sketch->rows; row++)
        write_text(&pen, row == sketch->current + 1 ? 1 : 0.5F,
                   GRAPHENE_POINT_INIT(MARGIN, corner(&pen, row, 1).y),
                   sketch_record_at_row(sketch, row)->name, NAME_WIDTH / CELL_WIDTH);
    for (guint i = 0; i < sketch->items->len; i++) {
        const SketchItem *item = &g_array_index(sketch->items, SketchItem, i);
        write_text(&pen, 1, corner(&pen, item->row, item->column), item->sample, item->width);
    }
}

static void measure(GtkWidget *widget, GtkOrientation orientation, int for_size G_GNUC_UNUSED,
                    int *minimum, int *natural, int *minimum_baseline, int *natural_baseline)
{
    DerpgPaper *self = DERPG_PAPER(widget);
    const Sketch *sketch = self->sketch;
    graphene_point_t end =
        sketch
            ? derpg_paper_get_cell_bounds(self, sketch->rows + 1, grid_columns(sketch) + 1).origin
            : GRAPHENE_POINT_INIT(0, 0);
    *minimum = *natural =
        MARGIN + (orientation == GTK_ORIENTATION_HORIZONTAL ? end.x : end.y + SCROLLBAR_ROOM);
    *minimum_baseline = *natural_baseline = -1;
}

void derpg_paper_set_sketch(DerpgPaper *self, const Sketch *sketch)
{
    self->sketch = sketch;
    gtk_widget_queue_resize(GTK_WIDGET(self));
}

static void derpg_paper_class_init(DerpgPaperClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    widget_class->snapshot = snapshot;
    widget_class->measure = measure;
    gtk_widget_class_set_css_name(widget_class, "paper");
}

static void derpg_paper_init(DerpgPaper *self G_GNUC_UNUSED)
{
}
