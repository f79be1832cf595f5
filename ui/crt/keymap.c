/* The default bindings, and the user's changes to them. No real key is ever bound twice. */
#include "ui/crt/keymap.h"

#include "ui/common/widgets.h"

#include <string.h>

#define GROUP "Keys"

typedef struct {
    Binding items[KEYMAP_MAX_BINDINGS];
    guint count;
} Bindings;

struct _DerpgKeymap {
    GObject parent_instance;
    Bindings keys[KEY_COUNT];
};

G_DEFINE_FINAL_TYPE(DerpgKeymap, derpg_keymap, G_TYPE_OBJECT)

static guint changed_signal;

/* The first of each is on every laptop. F3 and F12 mean what they do on IBM's later systems. */
static const char *const defaults[KEY_CMD1][KEYMAP_MAX_BINDINGS] = {
    [KEY_FIELD_EXIT] = {"<Control>Return", "<Shift>Return", "KP_Add"},
    [KEY_FIELD_PLUS] = {"<Alt>equal", "<Alt>plus"},
    [KEY_FIELD_MINUS] = {"<Alt>minus", "KP_Subtract"},
    [KEY_FIELD_ADVANCE] = {"Tab"},
    [KEY_FIELD_BACKSPACE] = {"<Shift>Tab"},
    [KEY_LEFT] = {"Left", "BackSpace", "KP_Left"},
    [KEY_RIGHT] = {"Right", "KP_Right"},
    [KEY_INSERT] = {"<Alt>i", "Insert", "KP_Insert"},
    [KEY_DELETE] = {"Delete", "KP_Delete"},
    [KEY_HEX] = {"<Alt>x"},
    [KEY_DUP] = {"<Control>d"},
    [KEY_ENTER] = {"Return", "KP_Enter"},
    [KEY_HOME] = {"Up", "Home", "KP_Home"},
    [KEY_ERASE_INPUT] = {"<Control>BackSpace"},
    [KEY_AUTO_DUP_SKIP] = {"<Alt>d"},
    [KEY_AUTO_ENTER] = {"<Alt>e"},
    [KEY_NEXT_FORMAT] = {"<Alt>n"},
    [KEY_SELECT_FORMAT] = {"<Alt>f"},
    [KEY_SEARCH_RECORD] = {"<Alt>r"},
    [KEY_SEARCH_END] = {"<Alt>z", "End"},
    [KEY_SEARCH_CONTENT] = {"<Alt>t"},
    [KEY_SEARCH_SEQUENTIAL] = {"<Alt>s"},
    [KEY_RECORD_DELETE] = {"<Alt>Delete"},
    [KEY_RECORD_INSERT] = {"<Alt>a"},
    [KEY_FIELD_CORRECT] = {"F2"},
    [KEY_RECORD_CORRECT] = {"<Shift>F2"},
    [KEY_MARK] = {"<Alt>m"},
    [KEY_AUTO_MARK] = {"<Alt>k"},
    [KEY_REVIEW_COPY] = {"<Alt>v"},
    [KEY_COPY] = {"<Alt>c"},
    [KEY_CANCEL] = {"F12"},
    [KEY_PRINT] = {"<Alt>p"},
    [KEY_HELP] = {"<Alt>h"},
    [KEY_RESET] = {"Escape"},
    [KEY_END_OF_JOB] = {"F3"},
};

/* The digit is the command's last: Ctrl gives 1-10, with Shift 11-20, and with Alt 21-24. */
static Binding default_command_binding(Key key)
{
    static const GdkModifierType tens[] = {0, GDK_SHIFT_MASK, GDK_ALT_MASK};
    guint index = key - KEY_CMD1;
    return (Binding){GDK_KEY_0 + (index + 1) % 10, GDK_CONTROL_MASK | tens[index / 10]};
}

static Bindings default_bindings(Key key)
{
    if (key >= KEY_CMD1)
        return (Bindings){{default_command_binding(key)}, 1};
    Bindings bindings = {0};
    for (guint i = 0; i < KEYMAP_MAX_BINDINGS && defaults[key][i] != NULL; i++)
        binding_parse(defaults[key][i], &bindings.items[bindings.count++]);
    return bindings;
}

static void set_defaults(DerpgKeymap *self)
{
    for (Key key = KEY_FIRST_FUNCTION; key < KEY_COUNT; key++)
        self->keys[key] = default_bindings(key);
}

static void derpg_keymap_class_init(DerpgKeymapClass *class)
{
    changed_signal = signal_add(class, "changed", G_TYPE_NONE);
}

static void derpg_keymap_init(DerpgKeymap *self)
{
    set_defaults(self);
}

DerpgKeymap *derpg_keymap_new(void)
{
    return g_object_new(DERPG_TYPE_KEYMAP, NULL);
}

const Binding *derpg_keymap_get_bindings(DerpgKeymap *self, Key key, guint *count)
{
    *count = self->keys[key].count;
    return self->keys[key].items;
}

char *derpg_keymap_describe(DerpgKeymap *self, Key key)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < self->keys[key].count; i++) {
        g_autofree char *label = binding_label(self->keys[key].items[i]);
        g_string_append_printf(text, "%s%s", i > 0 ? ", " : "", label);
    }
    return g_string_free(text, FALSE);
}

static int index_of(const Bindings *bindings, Binding binding)
{
    for (guint i = 0; i < bindings->count; i++)
        if (binding_equal(bindings->items[i], binding))
            return (int)i;
    return -1;
}

gboolean derpg_keymap_lookup(DerpgKeymap *self, Binding binding, Key *key)
{
    for (Key candidate = KEY_FIRST_FUNCTION; candidate < KEY_COUNT; candidate++) {
        if (index_of(&self->keys[candidate], binding) >= 0) {
            *key = candidate;
            return TRUE;
        }
    }
    return FALSE;
}

static void unbind(DerpgKeymap *self, Binding binding)
{
    Key key;
    if (!derpg_keymap_lookup(self, binding, &key))
        return;
    Bindings *bindings = &self->keys[key];
    for (guint i = index_of(bindings, binding) + 1; i < bindings->count; i++)
        bindings->items[i - 1] = bindings->items[i];
    bindings->count--;
}

static void assign(DerpgKeymap *self, Key key, Bindings bindings)
{
    Bindings *own = &self->keys[key];
    own->count = 0;
    for (guint i = 0; i < bindings.count; i++) {
        unbind(self, bindings.items[i]);
        own->items[own->count++] = bindings.items[i];
    }
}

void derpg_keymap_bind(DerpgKeymap *self, Key key, Binding binding)
{
    assign(self, key, (Bindings){{binding}, 1});
    g_signal_emit(self, changed_signal, 0);
}

gboolean derpg_keymap_is_default(DerpgKeymap *self, Key key)
{
    Bindings usual = default_bindings(key);
    return usual.count == self->keys[key].count &&
           memcmp(usual.items, self->keys[key].items, usual.count * sizeof(Binding)) == 0;
}

void derpg_keymap_reset(DerpgKeymap *self, Key key)
{
    assign(self, key, default_bindings(key));
    g_signal_emit(self, changed_signal, 0);
}

void derpg_keymap_reset_all(DerpgKeymap *self)
{
    set_defaults(self);
    g_signal_emit(self, changed_signal, 0);
}

/* Returns what is wrong with the entry, as new text, or NULL. */
static char *load_entry(DerpgKeymap *self, GKeyFile *file, const char *name)
{
    Key key;
    if (!key_from_name(name, &key))
        return g_strdup("the station has no such key");
    gsize count = 0;
    g_auto(GStrv) accelerators = g_key_file_get_string_list(file, GROUP, name, &count, NULL);
    if (accelerators == NULL)
        return g_strdup("its value is not a list of keys");
    if (count > KEYMAP_MAX_BINDINGS)
        return g_strdup_printf("a key takes at most %d bindings", KEYMAP_MAX_BINDINGS);
    Bindings bindings = {.count = count};
    for (gsize i = 0; i < count; i++) {
        const char *refusal = binding_parse(g_strstrip(accelerators[i]), &bindings.items[i])
                                  ? binding_refusal(bindings.items[i])
                                  : "is not the name of a key";
        if (refusal != NULL)
            return g_strdup_printf("“%s” %s", accelerators[i], refusal);
    }
    assign(self, key, bindings);
    return NULL;
}

gboolean derpg_keymap_load(DerpgKeymap *self, GKeyFile *file, GError **error)
{
    set_defaults(self);
    gboolean whole = TRUE;
    g_auto(GStrv) names = g_key_file_get_keys(file, GROUP, NULL, NULL);
    for (guint i = 0; names != NULL && names[i] != NULL; i++) {
        g_autofree char *fault = load_entry(self, file, names[i]);
        if (fault != NULL && whole) {
            g_set_error(error, G_KEY_FILE_ERROR, G_KEY_FILE_ERROR_INVALID_VALUE,
                        "The binding of %s was not loaded: %s", names[i], fault);
            whole = FALSE;
        }
    }
    g_signal_emit(self, changed_signal, 0);
    return whole;
}

void derpg_keymap_save(DerpgKeymap *self, GKeyFile *file)
{
    g_key_file_remove_group(file, GROUP, NULL);
    for (Key key = KEY_FIRST_FUNCTION; key < KEY_COUNT; key++) {
        if (derpg_keymap_is_default(self, key))
            continue;
        const Bindings *bindings = &self->keys[key];
        g_auto(GStrv) names = g_new0(char *, bindings->count + 1);
        for (guint i = 0; i < bindings->count; i++)
            names[i] =
                gtk_accelerator_name(bindings->items[i].keyval, bindings->items[i].modifiers);
        g_key_file_set_string_list(file, GROUP, key_info(key)->name, (const char *const *)names,
                                   bindings->count);
    }
}
