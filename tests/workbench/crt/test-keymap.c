/* The key map's defaults, and its place in the settings file. */
#include "tests/workbench/harness.h"
#include "ui/crt/keymap.h"

static void assert_bound(DerpgKeymap *keymap, Key key, const char *expected)
{
    g_autofree char *text = derpg_keymap_describe(keymap, key);
    assert_string_equal(text, expected);
}

static void defaults_are_distinct_and_leave_the_windows_keys(void **state G_GNUC_UNUSED)
{
    g_autoptr(DerpgKeymap) keymap = derpg_keymap_new();
    for (Key key = KEY_FIRST_FUNCTION; key < KEY_COUNT; key++) {
        guint count = 0;
        const Binding *bindings = derpg_keymap_get_bindings(keymap, key, &count);
        assert_true(count > 0);
        for (guint i = 0; i < count; i++) {
            Key found = KEY_DATA;
            assert_true(derpg_keymap_lookup(keymap, bindings[i], &found));
            assert_int_equal(found, key);
            assert_null(binding_refusal(bindings[i]));
        }
    }
}

static void changes_are_saved_and_loaded(void **state G_GNUC_UNUSED)
{
    g_autoptr(DerpgKeymap) keymap = derpg_keymap_new();
    derpg_keymap_bind(keymap, KEY_FIELD_EXIT, (Binding){GDK_KEY_Return, 0});
    derpg_keymap_bind(keymap, KEY_DUP, (Binding){GDK_KEY_Escape, 0});
    g_autoptr(GKeyFile) file = g_key_file_new();
    g_key_file_set_integer(file, "Window", "width", 900);
    derpg_keymap_save(keymap, file);
    assert_true(g_key_file_has_group(file, "Window"));
    assert_false(g_key_file_has_key(file, "Keys", "Home", NULL));

    g_autoptr(DerpgKeymap) loaded = derpg_keymap_new();
    assert_true(derpg_keymap_load(loaded, file, NULL));
    assert_bound(loaded, KEY_FIELD_EXIT, "Enter");
    assert_bound(loaded, KEY_ENTER, "Keypad Enter");
    assert_bound(loaded, KEY_RESET, "");
    derpg_keymap_reset(loaded, KEY_RESET);
    assert_bound(loaded, KEY_RESET, "Esc");
    assert_bound(loaded, KEY_DUP, "");
}

static void a_bad_entry_spoils_only_itself(void **state G_GNUC_UNUSED)
{
    static const char *const faults[][2] = {
        {"Dup=Nonsense;", "The binding of Dup was not loaded: “Nonsense” is not the name of a key"},
        {"Dup=a;", "The binding of Dup was not loaded: “a” is needed for keying data"},
        {"Dup=F5;", "The binding of Dup was not loaded: “F5” is one of the window's own shortcuts"},
        {"Dup=F2;F2;F2;F2;F2;",
         "The binding of Dup was not loaded: a key takes at most 4 bindings"},
        {"Dupe=F2;", "The binding of Dupe was not loaded: the station has no such key"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(faults); i++) {
        g_autofree char *text = g_strconcat("[Keys]\n", faults[i][0], "\nmark=<Alt>J;\n", NULL);
        g_autoptr(GKeyFile) file = g_key_file_new();
        assert_true(g_key_file_load_from_data(file, text, -1, 0, NULL));
        g_autoptr(DerpgKeymap) keymap = derpg_keymap_new();
        g_autoptr(GError) error = NULL;
        assert_false(derpg_keymap_load(keymap, file, &error));
        assert_string_equal(error->message, faults[i][1]);
        assert_bound(keymap, KEY_DUP, "Ctrl+D");
        assert_bound(keymap, KEY_MARK, "Alt+J");
    }
}

int main(void)
{
    harness_start();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(defaults_are_distinct_and_leave_the_windows_keys),
        cmocka_unit_test(changes_are_saved_and_loaded),
        cmocka_unit_test(a_bad_entry_spoils_only_itself),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
