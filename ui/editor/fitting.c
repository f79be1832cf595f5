/* A character is fitted by a tag that scales it, which holds at every zoom. */
#include "ui/editor/fitting.h"

#define MEASURING_FONT "monospace 1000px"
#define UNSCALED 1000   /* scales are in thousandths */
#define MOST_SCALE 1300 /* beyond which a narrow character would make its line too tall */

struct Fitting {
    GtkTextBuffer *buffer;
    PangoLayout *layout; /* made when first needed */
    GHashTable *scales;  /* gunichar to its scale */
    GHashTable *tags;    /* scale to the buffer's GtkTextTag */
};

Fitting *fitting_new(GtkTextBuffer *buffer)
{
    Fitting *fitting = g_new(Fitting, 1);
    *fitting = (Fitting){buffer, NULL, g_hash_table_new(NULL, NULL), g_hash_table_new(NULL, NULL)};
    return fitting;
}

void fitting_free(Fitting *fitting)
{
    g_clear_object(&fitting->layout);
    g_hash_table_unref(fitting->scales);
    g_hash_table_unref(fitting->tags);
    g_free(fitting);
}

static int width_of(Fitting *fitting, gunichar character)
{
    if (fitting->layout == NULL) {
        PangoContext *context = pango_font_map_create_context(pango_cairo_font_map_get_default());
        g_autoptr(PangoFontDescription) font = pango_font_description_from_string(MEASURING_FONT);
        pango_context_set_font_description(context, font);
        fitting->layout = pango_layout_new(context);
        g_object_unref(context);
    }
    char text[8];
    pango_layout_set_text(fitting->layout, text, g_unichar_to_utf8(character, text));
    int width = 0;
    pango_layout_get_pixel_size(fitting->layout, &width, NULL);
    return MAX(width, 1);
}

static guint scale_of(Fitting *fitting, gunichar character)
{
    gpointer key = GUINT_TO_POINTER(character);
    guint scale = GPOINTER_TO_UINT(g_hash_table_lookup(fitting->scales, key));
    if (scale == 0) {
        scale = UNSCALED * width_of(fitting, '0') / width_of(fitting, character);
        scale = scale == 0 || scale > MOST_SCALE ? UNSCALED : scale;
        g_hash_table_insert(fitting->scales, key, GUINT_TO_POINTER(scale));
    }
    return scale;
}

static GtkTextTag *tag_for(Fitting *fitting, guint scale)
{
    GtkTextTag *tag = g_hash_table_lookup(fitting->tags, GUINT_TO_POINTER(scale));
    if (tag == NULL) {
        tag = gtk_text_buffer_create_tag(fitting->buffer, NULL, "scale", (double)scale / UNSCALED,
                                         "weight", PANGO_WEIGHT_NORMAL, NULL);
        g_hash_table_insert(fitting->tags, GUINT_TO_POINTER(scale), tag);
    }
    return tag;
}

void fitting_remove(Fitting *fitting, const GtkTextIter *start, const GtkTextIter *end)
{
    GHashTableIter tags;
    g_hash_table_iter_init(&tags, fitting->tags);
    for (gpointer tag; g_hash_table_iter_next(&tags, NULL, &tag);)
        gtk_text_buffer_remove_tag(fitting->buffer, tag, start, end);
}

void fitting_apply(Fitting *fitting, guint line, const char *text)
{
    for (int offset = 0; *text != '\0'; offset++, text = g_utf8_next_char(text)) {
        gunichar character = g_utf8_get_char(text);
        if (character < 0x80 || scale_of(fitting, character) == UNSCALED)
            continue;
        GtkTextIter start;
        gtk_text_buffer_get_iter_at_line_offset(fitting->buffer, &start, (int)line - 1, offset);
        GtkTextIter end = start;
        gtk_text_iter_forward_char(&end);
        gtk_text_buffer_apply_tag(fitting->buffer, tag_for(fitting, scale_of(fitting, character)),
                                  &start, &end);
    }
}
