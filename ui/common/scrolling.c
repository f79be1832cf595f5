#include "ui/common/scrolling.h"

#include <math.h>

enum {
    PROP_HADJUSTMENT = 1,
    PROP_VADJUSTMENT,
    PROP_HSCROLL_POLICY,
    PROP_VSCROLL_POLICY,
};

void scrolling_install(GObjectClass *class)
{
    g_object_class_override_property(class, PROP_HADJUSTMENT, "hadjustment");
    g_object_class_override_property(class, PROP_VADJUSTMENT, "vadjustment");
    g_object_class_override_property(class, PROP_HSCROLL_POLICY, "hscroll-policy");
    g_object_class_override_property(class, PROP_VSCROLL_POLICY, "vscroll-policy");
}

void scrolling_get_property(const Scrolling *scrolling, guint id, GValue *value)
{
    if (id == PROP_HADJUSTMENT || id == PROP_VADJUSTMENT)
        g_value_set_object(value,
                           id == PROP_HADJUSTMENT ? scrolling->horizontal : scrolling->vertical);
    else
        g_value_set_enum(value, GTK_SCROLL_MINIMUM);
}

void scrolling_set_property(Scrolling *scrolling, GObject *widget, guint id, const GValue *value)
{
    if (id != PROP_HADJUSTMENT && id != PROP_VADJUSTMENT)
        return;
    GtkAdjustment **slot = id == PROP_HADJUSTMENT ? &scrolling->horizontal : &scrolling->vertical;
    GtkAdjustment *adjustment = g_value_get_object(value);
    g_autoptr(GtkAdjustment) before = *slot;
    if (before)
        g_signal_handlers_disconnect_by_data(before, widget);
    *slot = adjustment ? g_object_ref_sink(adjustment) : NULL;
    if (adjustment)
        g_signal_connect_object(adjustment, "value-changed", G_CALLBACK(gtk_widget_queue_draw),
                                widget, G_CONNECT_SWAPPED);
}

void scrolling_clear(Scrolling *scrolling)
{
    g_clear_object(&scrolling->horizontal);
    g_clear_object(&scrolling->vertical);
}

int scrolling_offset(const Scrolling *scrolling)
{
    return scrolling->vertical ? (int)round(gtk_adjustment_get_value(scrolling->vertical)) : 0;
}

void scrolling_reveal(const Scrolling *scrolling, double top, double bottom, gboolean jump)
{
    if (!scrolling->vertical)
        return;
    double value = gtk_adjustment_get_value(scrolling->vertical);
    double page = gtk_adjustment_get_page_size(scrolling->vertical);
    double row = gtk_adjustment_get_step_increment(scrolling->vertical);
    if (jump && row > 0 && (top < value || bottom > value + page))
        gtk_adjustment_set_value(scrolling->vertical, top - floor(page / 3 / row) * row);
    else
        gtk_adjustment_clamp_page(scrolling->vertical, top, bottom);
}
