/* Reads, names and vets bindings. */
#include "ui/crt/binding.h"

#include <string.h>

#define COMMAND_MODIFIERS \
    (GDK_CONTROL_MASK | GDK_ALT_MASK | GDK_SUPER_MASK | GDK_HYPER_MASK | GDK_META_MASK)

/* With Ctrl, these belong to the window, or paste. */
#define WINDOW_LETTERS "sonwqzfv"

static Binding normalized(guint keyval, GdkModifierType modifiers)
{
    if (keyval == GDK_KEY_ISO_Left_Tab)
        return normalized(GDK_KEY_Tab, modifiers | GDK_SHIFT_MASK);
    return (Binding){gdk_keyval_to_lower(keyval), modifiers & (COMMAND_MODIFIERS | GDK_SHIFT_MASK)};
}

gboolean binding_parse(const char *accelerator, Binding *binding)
{
    guint keyval = 0;
    GdkModifierType modifiers = 0;
    if (!gtk_accelerator_parse(accelerator, &keyval, &modifiers) || keyval == 0)
        return FALSE;
    *binding = normalized(keyval, modifiers);
    return TRUE;
}

gboolean binding_equal(Binding a, Binding b)
{
    return a.keyval == b.keyval && a.modifiers == b.modifiers;
}

static gboolean is_keypad(guint keyval)
{
    return keyval >= GDK_KEY_KP_Space && keyval <= GDK_KEY_KP_Equal;
}

Binding binding_from_event(GdkEvent *event)
{
    GdkModifierType state = gdk_event_get_modifier_state(event);
    guint keyval = gdk_key_event_get_keyval(event);
    if ((state & GDK_SHIFT_MASK) && !is_keypad(keyval))
        gdk_display_translate_key(gdk_event_get_display(event), gdk_key_event_get_keycode(event), 0,
                                  (int)gdk_key_event_get_layout(event), &keyval, NULL, NULL, NULL);
    return normalized(keyval, state);
}

Binding binding_from_symbol(GdkEvent *event)
{
    guint keyval = gdk_key_event_get_keyval(event);
    GdkModifierType state = gdk_event_get_modifier_state(event);
    if (g_unichar_isgraph(gdk_keyval_to_unicode(keyval)))
        state &= ~(gdk_key_event_get_consumed_modifiers(event) & GDK_SHIFT_MASK);
    return normalized(keyval, state);
}

static char *key_label(guint keyval)
{
    static const struct {
        guint keyval;
        const char *label;
    } caps[] = {
        {GDK_KEY_Return, "Enter"},
        {GDK_KEY_Escape, "Esc"},
        {GDK_KEY_Delete, "Del"},
        {GDK_KEY_Insert, "Ins"},
        {GDK_KEY_BackSpace, "Bksp"},
        {GDK_KEY_Left, "←"},
        {GDK_KEY_Right, "→"},
        {GDK_KEY_KP_Add, "Keypad +"},
        {GDK_KEY_KP_Subtract, "Keypad -"},
        {GDK_KEY_KP_Enter, "Keypad Enter"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(caps); i++)
        if (caps[i].keyval == keyval)
            return g_strdup(caps[i].label);
    return gtk_accelerator_get_label(keyval, 0);
}

char *binding_label(Binding binding)
{
    g_autofree char *key = key_label(binding.keyval);
    return g_strconcat(binding.modifiers & GDK_CONTROL_MASK ? "Ctrl+" : "",
                       binding.modifiers & GDK_ALT_MASK ? "Alt+" : "",
                       binding.modifiers & GDK_SUPER_MASK ? "Super+" : "",
                       binding.modifiers & GDK_HYPER_MASK ? "Hyper+" : "",
                       binding.modifiers & GDK_META_MASK ? "Meta+" : "",
                       binding.modifiers & GDK_SHIFT_MASK ? "Shift+" : "", key, NULL);
}

static gboolean types_data(Binding binding)
{
    gunichar character = gdk_keyval_to_unicode(binding.keyval);
    if (binding.modifiers & COMMAND_MODIFIERS)
        return FALSE;
    if (is_keypad(binding.keyval))
        return g_unichar_isdigit(character);
    return character != 0 && !g_unichar_iscntrl(character);
}

static gboolean belongs_to_window(Binding binding)
{
    if (binding.keyval == GDK_KEY_F1 ||
        (binding.keyval >= GDK_KEY_F4 && binding.keyval <= GDK_KEY_F11))
        return TRUE;
    return (binding.modifiers & COMMAND_MODIFIERS) == GDK_CONTROL_MASK && binding.keyval < 0x80 &&
           strchr(WINDOW_LETTERS, (int)binding.keyval) != NULL;
}

const char *binding_refusal(Binding binding)
{
    if (types_data(binding))
        return "is needed for keying data";
    if (belongs_to_window(binding))
        return "is one of the window's own shortcuts";
    return NULL;
}
