#include "app/workbench/preferences.h"

#include "ui/crt/keymap-page.h"
#include "ui/editor/editor.h"

#define BOTH_WAYS (G_BINDING_SYNC_CREATE | G_BINDING_BIDIRECTIONAL)
#define PERCENT 100.0

/* In the order of the style row's items. */
static const AdwColorScheme schemes[] = {ADW_COLOR_SCHEME_DEFAULT, ADW_COLOR_SCHEME_FORCE_LIGHT,
                                         ADW_COLOR_SCHEME_FORCE_DARK};

struct _DerpgPreferences {
    AdwPreferencesWindow parent_instance;
    AdwComboRow *style;
    GtkSwitch *guides, *keyboard;
    GtkSpinButton *zoom;
};

G_DEFINE_FINAL_TYPE(DerpgPreferences, derpg_preferences, ADW_TYPE_PREFERENCES_WINDOW)

static void style_chosen(AdwComboRow *row, GParamSpec *spec G_GNUC_UNUSED, DerpgSettings *settings)
{
    guint selected = adw_combo_row_get_selected(row);
    if (selected < G_N_ELEMENTS(schemes))
        g_object_set(settings, "color-scheme", schemes[selected], NULL);
}

static void zoom_chosen(GtkSpinButton *button, DerpgSettings *settings)
{
    g_object_set(settings, "zoom", gtk_spin_button_get_value(button) / PERCENT, NULL);
}

GtkWidget *derpg_preferences_new(DerpgSettings *settings)
{
    DerpgPreferences *self = g_object_new(DERPG_TYPE_PREFERENCES, NULL);
    GtkWidget *station = derpg_keymap_page_new(derpg_settings_get_keymap(settings));
    AdwColorScheme scheme = ADW_COLOR_SCHEME_DEFAULT;
    double zoom = 1;
    g_object_get(settings, "color-scheme", &scheme, "zoom", &zoom, NULL);
    for (guint i = 0; i < G_N_ELEMENTS(schemes); i++)
        if (schemes[i] == scheme)
            adw_combo_row_set_selected(self->style, i);
    gtk_spin_button_set_range(self->zoom, EDITOR_MIN_ZOOM * PERCENT, EDITOR_MAX_ZOOM * PERCENT);
    gtk_spin_button_set_value(self->zoom, zoom * PERCENT);

    g_signal_connect_object(self->style, "notify::selected", G_CALLBACK(style_chosen), settings, 0);
    g_signal_connect_object(self->zoom, "value-changed", G_CALLBACK(zoom_chosen), settings, 0);
    g_object_bind_property(settings, "show-guides", self->guides, "active", BOTH_WAYS);
    g_object_bind_property(settings, "show-keyboard", self->keyboard, "active", BOTH_WAYS);
    g_object_bind_property(settings, "phosphor", station, "phosphor", BOTH_WAYS);
    adw_preferences_window_add(ADW_PREFERENCES_WINDOW(self), ADW_PREFERENCES_PAGE(station));
    return GTK_WIDGET(self);
}

static void derpg_preferences_class_init(DerpgPreferencesClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/derpg/Workbench/preferences.ui");
    gtk_widget_class_bind_template_child(widget_class, DerpgPreferences, style);
    gtk_widget_class_bind_template_child(widget_class, DerpgPreferences, guides);
    gtk_widget_class_bind_template_child(widget_class, DerpgPreferences, keyboard);
    gtk_widget_class_bind_template_child(widget_class, DerpgPreferences, zoom);
}

static void derpg_preferences_init(DerpgPreferences *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
