#include "ui/debug/indicators.h"

#include "ui/debug/palette.h"

#define PER_ROW 20
#define ROWS ((INDICATOR_COUNT + PER_ROW - 1) / PER_ROW)
#define PADDING 6
#define TALLEST 32

struct _DerpgIndicators {
    DerpgPane parent_instance;
    gboolean used[INDICATOR_COUNT]; /* by the program's source */
};

G_DEFINE_FINAL_TYPE(DerpgIndicators, derpg_indicators, DERPG_TYPE_PANE)

static gboolean is_on(const guint8 *bytes, guint number)
{
    return (bytes[REGISTERS + number / 8] & 0x80 >> number % 8) != 0;
}

/* The program's own indicators stand a little apart from the system's. */
graphene_rect_t derpg_indicators_get_bounds(DerpgIndicators *self, guint number)
{
    int room = gtk_widget_get_width(GTK_WIDGET(self));
    int width = (room - 2 * PADDING) / PER_ROW;
    int height = MIN(TALLEST, (gtk_widget_get_height(GTK_WIDGET(self)) - 3 * PADDING) / ROWS);
    int x = (room - width * PER_ROW) / 2 + number % PER_ROW * width;
    int y = PADDING * (number > USER_INDICATOR_LAST ? 2 : 1) + number / PER_ROW * height;
    return GRAPHENE_RECT_INIT(x + 1, y + 1, width - 2, height - 2);
}

static int number_at(DerpgIndicators *self, graphene_point_t point)
{
    for (int number = 0; number < INDICATOR_COUNT; number++) {
        graphene_rect_t bounds = derpg_indicators_get_bounds(self, number);
        if (graphene_rect_contains_point(graphene_rect_inset(&bounds, -1, -1), &point))
            return number;
    }
    return -1;
}

static void draw_lamp(DerpgIndicators *self, GtkSnapshot *snapshot, const Palette *palette,
                      guint number)
{
    DerpgDebuggee *debuggee = derpg_pane_get_debuggee(self);
    const Pick *pick = derpg_debuggee_get_pick(debuggee);
    Pick own = pick_indicator(number);
    graphene_rect_t bounds = derpg_indicators_get_bounds(self, number);
    gboolean on = is_on(derpg_debuggee_get_bytes(debuggee), number);
    gboolean used = self->used[number];
    gboolean matters = used || (number > USER_INDICATOR_LAST && indicator_meaning(number));
    g_autofree char *markup =
        g_strdup_printf("<span font_size='%d' weight='%s'>%02u</span>",
                        (int)(CLAMP(bounds.size.height * 0.52F, 6, 9.5F) * PANGO_SCALE),
                        on || used ? "bold" : "normal", number);
    g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(GTK_WIDGET(self), NULL);
    pango_layout_set_markup(layout, markup, -1);

    draw_box(snapshot, bounds, 3, on ? palette->on : thinned(palette->ink, used ? 0.16F : 0.045F));
    draw_text(snapshot, layout, bounds, 0.5F,
              on ? palette->ground
                 : thinned(palette->ink, used      ? 1
                                         : matters ? 0.75F
                                                   : 0.38F));
    if (on != is_on(derpg_debuggee_get_earlier_bytes(debuggee), number))
        draw_outline(snapshot, bounds, 3, 2, palette->changed);
    if (derpg_debuggee_find_watch(debuggee, &own))
        draw_box(snapshot, GRAPHENE_RECT_INIT(bounds.origin.x, bounds.origin.y, 7, 7), 3.5F,
                 palette->stop);
    if (pick->is_indicator ? pick->indicator == number
                           : derpg_debuggee_is_lit(debuggee, own.address, 1))
        draw_outline(snapshot, *graphene_rect_inset(&bounds, -2, -2), 5, 2, palette->picked);
}

static void draw(GtkWidget *widget, GtkSnapshot *snapshot)
{
    Palette palette = palette_of(widget);
    for (guint number = 0; number < INDICATOR_COUNT; number++)
        draw_lamp(DERPG_INDICATORS(widget), snapshot, &palette, number);
}

static void refresh(DerpgPane *pane)
{
    DerpgIndicators *self = DERPG_INDICATORS(pane);
    const GArray *references =
        derpg_debuggee_get_program(derpg_pane_get_debuggee(self))->references;
    memset(self->used, 0, sizeof self->used);
    for (guint i = 0; i < references->len; i++) {
        const Reference *reference = &g_array_index(references, Reference, i);
        if (!reference->symbol && reference->indicator < INDICATOR_COUNT)
            self->used[reference->indicator] = TRUE;
    }
}

static char *describe(DerpgIndicators *self, guint number)
{
    const char *meaning = indicator_meaning(number);
    gboolean on = is_on(derpg_debuggee_get_bytes(derpg_pane_get_debuggee(self)), number);
    return g_strdup_printf("Indicator %02u is %s%s%s", number, on ? "on" : "off",
                           meaning ? "\n" : "", meaning ? meaning : "");
}

static char *explain(DerpgPane *pane, graphene_point_t point)
{
    int number = number_at(DERPG_INDICATORS(pane), point);
    return number < 0 ? NULL : describe(DERPG_INDICATORS(pane), number);
}

static void pick_number(DerpgIndicators *self, guint number)
{
    g_autofree char *text = describe(self, number);
    derpg_pane_announce(self, text);
    derpg_debuggee_pick(derpg_pane_get_debuggee(self), pick_indicator(number));
}

static gboolean click(DerpgPane *pane, int presses, graphene_point_t point)
{
    int number = number_at(DERPG_INDICATORS(pane), point);
    if (number < 0)
        return FALSE;
    pick_number(DERPG_INDICATORS(pane), number);
    if (presses == 2)
        gtk_widget_activate_action(GTK_WIDGET(pane), "pane.edit", NULL);
    return TRUE;
}

static gboolean press(DerpgPane *pane, guint key)
{
    const Pick *pick = derpg_debuggee_get_pick(derpg_pane_get_debuggee(pane));
    int move = arrow_step(key, PER_ROW);
    if (move)
        pick_number(DERPG_INDICATORS(pane),
                    pick->is_indicator ? CLAMP((int)pick->indicator + move, 0, INDICATOR_COUNT - 1)
                                       : 1);
    else if (pick->is_indicator && (key == GDK_KEY_space || key == GDK_KEY_Return))
        gtk_widget_activate_action(GTK_WIDGET(pane), "pane.edit", NULL);
    else
        return FALSE;
    return TRUE;
}

static graphene_rect_t get_pick_bounds(DerpgPane *pane)
{
    return derpg_indicators_get_bounds(
        DERPG_INDICATORS(pane), derpg_debuggee_get_pick(derpg_pane_get_debuggee(pane))->indicator);
}

GtkWidget *derpg_indicators_new(DerpgDebuggee *debuggee)
{
    return derpg_pane_new(DERPG_TYPE_INDICATORS, debuggee, "Indicators");
}

static void derpg_indicators_class_init(DerpgIndicatorsClass *class)
{
    DerpgPaneClass *pane_class = DERPG_PANE_CLASS(class);
    GTK_WIDGET_CLASS(class)->snapshot = draw;
    pane_class->refresh = refresh;
    pane_class->get_pick_bounds = get_pick_bounds;
    pane_class->click = click;
    pane_class->press = press;
    pane_class->explain = explain;
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "indicators");
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_GRID);
}

static void derpg_indicators_init(DerpgIndicators *self)
{
    gtk_widget_set_size_request(GTK_WIDGET(self), -1, 12 * ROWS + 3 * PADDING);
}
