#include "ui/debug/memory-map.h"

#include "ui/debug/palette.h"
#include "ui/dump/area-colour.h"

#define FADE_MILLISECONDS 60
#define FADE_STEP 6
#define BRIGHTEST 0.85F
#define LEFT 44 /* for the addresses */
#define PADDING 8
#define LEGEND_HEIGHT 22
#define LABEL_HEIGHT 13
#define COLUMN_UNIT 16

struct _DerpgMemoryMap {
    DerpgPane parent_instance;
    Glow *glow;
    Module *module; /* that the glow is of */
    guint fading;
};

G_DEFINE_FINAL_TYPE(DerpgMemoryMap, derpg_memory_map, DERPG_TYPE_PANE)

static const struct {
    const char *name;
    GdkRGBA colour;
} glows[GLOW_KINDS] = {
    [GLOW_RUN] = {"Run", {0.11F, 0.44F, 0.95F, 1}},
    [GLOW_READ] = {"Read", {0.05F, 0.72F, 0.33F, 1}},
    [GLOW_WRITTEN] = {"Written", {0.96F, 0.15F, 0.20F, 1}},
};

static const struct {
    const char *name;
    AreaKind sample;
} families[] = {
    {"Code", AREA_CALCULATIONS}, {"Fields", AREA_NAMED_FIELDS},  {"Registers", AREA_STACK},
    {"Blocks", AREA_IOB},        {"Formats", AREA_FORMAT_TABLE}, {"Buffers", AREA_LOGICAL_BUFFER},
};

static Module *module_of(DerpgMemoryMap *self)
{
    return derpg_debuggee_get_module(derpg_pane_get_debuggee(self));
}

static Probe *probe_of(DerpgMemoryMap *self)
{
    return debugger_probe(derpg_debuggee_get_debugger(derpg_pane_get_debuggee(self)));
}

/* Geometry */

typedef struct {
    int columns, rows;
    float width, height; /* of a byte */
} Grid;

/* As many columns as make the bytes nearly square, in a number that makes round addresses. */
static Grid grid_of(DerpgMemoryMap *self)
{
    int size = module_of(self)->image->len;
    float width = MAX(1, gtk_widget_get_width(GTK_WIDGET(self)) - LEFT - PADDING);
    float height = MAX(1, gtk_widget_get_height(GTK_WIDGET(self)) - PADDING - LEGEND_HEIGHT);
    int columns = MAX(1, lroundf(sqrtf(size * width / height) / COLUMN_UNIT)) * COLUMN_UNIT;
    int rows = (size + columns - 1) / columns;
    return (Grid){columns, rows, width / columns, height / MAX(rows, 1)};
}

static graphene_rect_t run_bounds(Grid grid, guint address, guint length)
{
    guint row = address / grid.columns;
    return GRAPHENE_RECT_INIT(LEFT + address % grid.columns * grid.width,
                              PADDING + row * grid.height, length * grid.width, grid.height);
}

graphene_rect_t derpg_memory_map_get_bounds(DerpgMemoryMap *self, guint address)
{
    return run_bounds(grid_of(self), address, 1);
}

static int address_at(DerpgMemoryMap *self, graphene_point_t point)
{
    Grid grid = grid_of(self);
    int column = floorf((point.x - LEFT) / grid.width);
    int row = floorf((point.y - PADDING) / grid.height);
    int address = row * grid.columns + column;
    return column < 0 || column >= grid.columns || row < 0 ||
                   address >= (int)module_of(self)->image->len
               ? -1
               : address;
}

/* Drawing */

static GdkRGBA blend(GdkRGBA under, GdkRGBA over, float share)
{
    return (GdkRGBA){under.red + (over.red - under.red) * share,
                     under.green + (over.green - under.green) * share,
                     under.blue + (over.blue - under.blue) * share, 1};
}

static guint32 pixel_of(DerpgMemoryMap *self, GdkRGBA colour, guint address)
{
    for (GlowKind kind = 0; kind < GLOW_KINDS; kind++)
        if (self->glow->heat[kind][address])
            colour = blend(colour, glows[kind].colour,
                           BRIGHTEST * self->glow->heat[kind][address] / GLOW_FULL);
    return 0xFF000000 | (guint)(colour.red * 255) << 16 | (guint)(colour.green * 255) << 8 |
           (guint)(colour.blue * 255);
}

/* Neighbours of one colour take turns at two strengths. */
static void draw_bytes(DerpgMemoryMap *self, cairo_t *cairo, Grid grid, const Palette *palette)
{
    const GArray *areas = module_of(self)->areas;
    g_autofree guint32 *pixels = g_new0(guint32, (gsize)grid.columns * grid.rows);
    for (guint i = 0; i < areas->len; i++) {
        const ModuleArea *area = &g_array_index(areas, ModuleArea, i);
        GdkRGBA colour = blend(palette->ground, area_colour(area->kind), i % 2 ? 0.2F : 0.33F);
        for (guint at = area->address; at < area->address + area->length; at++)
            pixels[at] = pixel_of(self, colour, at);
    }
    cairo_surface_t *image = cairo_image_surface_create_for_data(
        (guchar *)pixels, CAIRO_FORMAT_ARGB32, grid.columns, grid.rows, grid.columns * 4);
    cairo_save(cairo);
    cairo_translate(cairo, LEFT, PADDING);
    cairo_scale(cairo, grid.width, grid.height);
    cairo_set_source_surface(cairo, image, 0, 0);
    cairo_pattern_set_filter(cairo_get_source(cairo), CAIRO_FILTER_NEAREST);
    cairo_paint(cairo);
    cairo_restore(cairo);
    cairo_surface_finish(image);
    cairo_surface_destroy(image);
}

/* A line round each run of lit bytes in a row, and a dot on the next instruction. */
static void draw_marks(DerpgMemoryMap *self, GtkSnapshot *snapshot, Grid grid,
                       const Palette *palette)
{
    DerpgDebuggee *debuggee = derpg_pane_get_debuggee(self);
    guint size = module_of(self)->image->len;
    for (guint at = 0, length = 0; at < size; at += MAX(length, 1)) {
        guint most = grid.columns - at % grid.columns;
        for (length = 0; length < most && derpg_debuggee_is_lit(debuggee, at + length, 1);)
            length++;
        graphene_rect_t bounds = run_bounds(grid, at, length);
        if (length)
            draw_outline(snapshot, *graphene_rect_inset(&bounds, -1.5F, -1.5F), 2, 1.5F,
                         palette->ink);
    }
    guint next = read_word(derpg_debuggee_get_bytes(debuggee) + PARTITION_INSTRUCTION);
    if (next < size)
        draw_box(snapshot, run_bounds(grid, next, INSTRUCTION_SIZE), 2, palette->on);
}

static PangoLayout *small_text(DerpgMemoryMap *self, const char *text)
{
    return gtk_widget_create_pango_layout(GTK_WIDGET(self), text);
}

/* An area is named in the middle of its whole rows, or else along its longest stretch. A name that
 * would be cut, or would cover the one before, is left to the tooltip. */
static void draw_names(DerpgMemoryMap *self, GtkSnapshot *snapshot, Grid grid,
                       const Palette *palette)
{
    const GArray *areas = module_of(self)->areas;
    g_autoptr(GArray) taken = g_array_new(FALSE, FALSE, sizeof(graphene_rect_t));
    for (guint i = 0; i < areas->len; i++) {
        const ModuleArea *area = &g_array_index(areas, ModuleArea, i);
        guint middle = area->address + area->length / 2;
        guint start = MAX(area->address, middle - middle % grid.columns);
        guint end = MIN(area->address + area->length, start - start % grid.columns + grid.columns);
        graphene_rect_t room = run_bounds(grid, start, end - start);
        if (room.size.height * MAX(1, area->length / grid.columns) < 4)
            continue;
        g_autoptr(PangoLayout) layout =
            small_text(self, area->name ? area->name : area_info(area->kind)->name);
        int width = 0;
        pango_layout_get_pixel_size(layout, &width, NULL);
        gboolean fits = width + 6 <= room.size.width;
        graphene_rect_init(&room, room.origin.x + (room.size.width - width) / 2 - 2,
                           room.origin.y + (room.size.height - LABEL_HEIGHT + 2) / 2, width + 4,
                           LABEL_HEIGHT - 2);
        for (guint j = 0; fits && j < taken->len; j++)
            fits =
                !graphene_rect_intersection(&room, &g_array_index(taken, graphene_rect_t, j), NULL);
        if (fits) {
            draw_text(snapshot, layout, room, 0.5F, thinned(palette->ink, 0.85F));
            g_array_append_val(taken, room);
        }
    }
}

static void draw_addresses(DerpgMemoryMap *self, GtkSnapshot *snapshot, Grid grid,
                           const Palette *palette)
{
    for (int row = 0; row < grid.rows; row += ceilf(2 * LABEL_HEIGHT / grid.height)) {
        g_autofree char *text = g_strdup_printf("%04X", row * grid.columns);
        g_autoptr(PangoLayout) layout = small_text(self, text);
        draw_text(snapshot, layout,
                  GRAPHENE_RECT_INIT(0, PADDING + row * grid.height, LEFT - 5, grid.height), 1,
                  thinned(palette->ink, 0.55F));
    }
}

/* Gives where the next key starts. */
static float draw_key(DerpgMemoryMap *self, GtkSnapshot *snapshot, float x, const char *name,
                      GdkRGBA colour)
{
    float y = gtk_widget_get_height(GTK_WIDGET(self)) - LEGEND_HEIGHT;
    g_autoptr(PangoLayout) layout = small_text(self, name);
    int width = 0;
    pango_layout_get_pixel_size(layout, &width, NULL);
    draw_box(snapshot, GRAPHENE_RECT_INIT(x, y + 7, 9, 9), 2, colour);
    draw_text(snapshot, layout, GRAPHENE_RECT_INIT(x + 13, y, width + 2, LEGEND_HEIGHT), 0,
              thinned(palette_of(self).ink, 0.75F));
    return x + width + 23;
}

static void draw(GtkWidget *widget, GtkSnapshot *snapshot)
{
    DerpgMemoryMap *self = DERPG_MEMORY_MAP(widget);
    Palette palette = palette_of(self);
    Grid grid = grid_of(self);
    cairo_t *cairo =
        gtk_snapshot_append_cairo(snapshot, &GRAPHENE_RECT_INIT(0, 0, gtk_widget_get_width(widget),
                                                                gtk_widget_get_height(widget)));
    draw_bytes(self, cairo, grid, &palette);
    cairo_destroy(cairo);
    draw_names(self, snapshot, grid, &palette);
    draw_marks(self, snapshot, grid, &palette);
    draw_addresses(self, snapshot, grid, &palette);
    float x = LEFT;
    for (GlowKind kind = 0; kind < GLOW_KINDS; kind++)
        x = draw_key(self, snapshot, x, glows[kind].name, glows[kind].colour);
    x += 12;
    for (gsize i = 0; i < G_N_ELEMENTS(families); i++)
        x = draw_key(self, snapshot, x, families[i].name,
                     thinned(area_colour(families[i].sample), 0.4F));
}

/* Glowing */

static gboolean fade(gpointer map)
{
    DerpgMemoryMap *self = map;
    if (!glow_fade(self->glow, module_of(self)->image->len, FADE_STEP))
        self->fading = 0;
    gtk_widget_queue_draw(map);
    return self->fading != 0;
}

/* A new run has a new probe, which is not yet tracing. */
static void refresh(DerpgPane *pane)
{
    DerpgMemoryMap *self = DERPG_MEMORY_MAP(pane);
    Probe *probe = probe_of(self);
    if (!probe->tracing || self->module != module_of(self))
        glow_reset(self->glow, probe);
    probe->tracing = TRUE;
    self->module = module_of(self);
    if (glow_gather(self->glow, probe, self->module->image->len) && !self->fading)
        self->fading = g_timeout_add(FADE_MILLISECONDS, fade, self);
}

static void unmap(GtkWidget *widget)
{
    DerpgMemoryMap *self = DERPG_MEMORY_MAP(widget);
    g_clear_handle_id(&self->fading, g_source_remove);
    probe_of(self)->tracing = FALSE;
    GTK_WIDGET_CLASS(derpg_memory_map_parent_class)->unmap(widget);
}

const Glow *derpg_memory_map_get_glow(DerpgMemoryMap *self)
{
    return self->glow;
}

gboolean derpg_memory_map_is_fading(DerpgMemoryMap *self)
{
    return self->fading != 0;
}

/* The mouse and the keys */

static char *describe(DerpgMemoryMap *self, guint address)
{
    const guint8 *bytes = derpg_debuggee_get_bytes(derpg_pane_get_debuggee(self));
    g_autofree char *title = address_title(module_of(self), address);
    guint line = module_line_at(module_of(self), address);
    g_autofree char *source = line ? g_strdup_printf(", from line %u", line) : g_strdup("");
    return g_strdup_printf("%s%s\n%04X holds X'%02X'", title, source, address, bytes[address]);
}

static char *explain(DerpgPane *pane, graphene_point_t point)
{
    int address = address_at(DERPG_MEMORY_MAP(pane), point);
    return address < 0 ? NULL : describe(DERPG_MEMORY_MAP(pane), address);
}

static void pick_byte(DerpgMemoryMap *self, guint address)
{
    g_autofree char *text = describe(self, address);
    derpg_pane_announce(self, text);
    derpg_debuggee_pick(derpg_pane_get_debuggee(self), pick_bytes(module_of(self), address, 1));
}

static void open_area(DerpgMemoryMap *self, guint address)
{
    DerpgDebuggee *debuggee = derpg_pane_get_debuggee(self);
    const ModuleArea *area = module_area_at(module_of(self), address);
    if (area)
        derpg_debuggee_pick(debuggee, pick_bytes(module_of(self), area->address, area->length));
    g_action_group_activate_action(derpg_debuggee_get_actions(debuggee), "show-bytes", NULL);
}

static gboolean click(DerpgPane *pane, int presses, graphene_point_t point)
{
    int address = address_at(DERPG_MEMORY_MAP(pane), point);
    if (address >= 0)
        (presses == 2 ? open_area : pick_byte)(DERPG_MEMORY_MAP(pane), address);
    return address >= 0;
}

static gboolean press(DerpgPane *pane, guint key)
{
    DerpgMemoryMap *self = DERPG_MEMORY_MAP(pane);
    int address = derpg_debuggee_get_pick(derpg_pane_get_debuggee(self))->address;
    int move = arrow_step(key, grid_of(self).columns);
    if (move)
        pick_byte(self, CLAMP(address + move, 0, (int)module_of(self)->image->len - 1));
    else if (key == GDK_KEY_Return)
        open_area(self, address);
    return move || key == GDK_KEY_Return;
}

static graphene_rect_t get_pick_bounds(DerpgPane *pane)
{
    return derpg_memory_map_get_bounds(
        DERPG_MEMORY_MAP(pane), derpg_debuggee_get_pick(derpg_pane_get_debuggee(pane))->address);
}

GtkWidget *derpg_memory_map_new(DerpgDebuggee *debuggee)
{
    return derpg_pane_new(DERPG_TYPE_MEMORY_MAP, debuggee, "Memory Map");
}

static void finalize(GObject *object)
{
    g_free(DERPG_MEMORY_MAP(object)->glow);
    G_OBJECT_CLASS(derpg_memory_map_parent_class)->finalize(object);
}

static void derpg_memory_map_class_init(DerpgMemoryMapClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    DerpgPaneClass *pane_class = DERPG_PANE_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = finalize;
    widget_class->snapshot = draw;
    widget_class->unmap = unmap;
    pane_class->refresh = refresh;
    pane_class->get_pick_bounds = get_pick_bounds;
    pane_class->click = click;
    pane_class->press = press;
    pane_class->explain = explain;
    gtk_widget_class_set_css_name(widget_class, "memorymap");
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_IMG);
}

static void derpg_memory_map_init(DerpgMemoryMap *self)
{
    self->glow = g_new0(Glow, 1);
}
