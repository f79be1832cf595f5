#include "ui/debug/palette.h"

static GdkRGBA named(GtkStyleContext *style, const char *name)
{
    GdkRGBA colour = {0.5F, 0.5F, 0.5F, 1};
    gtk_style_context_lookup_color(style, name, &colour);
    return colour;
}

Palette palette_of(gpointer widget)
{
    GtkStyleContext *style = gtk_widget_get_style_context(widget);
    return (Palette){named(style, "view_fg_color"), named(style, "view_bg_color"),
                     named(style, "accent_color"),  named(style, "warning_bg_color"),
                     named(style, "success_color"), named(style, "error_color")};
}
