/* One real key with its modifiers, as events, settings and people name it. */
#pragma once

#include <gtk/gtk.h>

typedef struct {
    guint keyval;
    GdkModifierType modifiers;
} Binding;

/* As gtk_accelerator_parse() reads it. */
gboolean binding_parse(const char *accelerator, Binding *binding);

gboolean binding_equal(Binding a, Binding b);

/* The key as its cap names it, with every modifier held: Shift+1, never "!". */
Binding binding_from_event(GdkEvent *event);

/* The symbol that the event makes, without the modifiers that went into making it. It finds Ctrl+1
 * on a layout whose digits are shifted. */
Binding binding_from_symbol(GdkEvent *event);

/* New text, such as "Ctrl+Enter". */
char *binding_label(Binding binding);

/* Why the station cannot have this key, as the end of a sentence that starts with its label; or
 * NULL if it can. */
const char *binding_refusal(Binding binding);
