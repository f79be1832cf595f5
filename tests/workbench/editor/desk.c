/* The fixture of the editor's tests. */
#include "tests/workbench/editor/desk.h"

/* clang-format off */
const char sample_program[] =
    /*  1 */ "     ZJ  PARTS                                        TFILE(STOCK)\n"
    /*  2 */ "     Z P1ENTRY     NE                       P1\n"
    /*  3 */ "     A          F SCREEN        80          DEVICE(CRT)\n"
    /*  4 */ "     A          R ENTRY\n"
    /*  5 */ "     A                               O  2  2'PART'\n"
    /*  6 */ "     A            PART           6   I  2 10CHECK(DR) PMT(Key the part)\n"
    /*  7 */ "     A            QTY            3  0I  3 10EXSR(TALLY)\n"
    /*  8 */ "     A  20                                  ERROR(01 'TOO MANY')\n"
    /*  9 */ "     A            TOTAL          7  0O  4 10INSERT(TOTAL + QTY)\n"
    /* 10 */ "     A          F STOCK         20          DEVICE(DISK D1)\n"
    /* 11 */ "     C* QTY is checked here.\n"
    /* 12 */ "     C           TALLY     BEGSR\n"
    /* 13 */ "     C           QTY       COMP 500                  20\n"
    /* 14 */ "     C  N20                Z-ADDQTY       LAST    30       keep it\n"
    /* 15 */ "     C                     ENDSR\n";
/* clang-format on */

static void recompile(Desk *desk)
{
    CodePage page;
    codepage_init(&page, CODEPAGE_DEFAULT, NULL);
    g_autofree char *text = derpg_buffer_get_text(desk->buffer);
    Compilation *old = desk->compilation;
    desk->compilation = compile(text, &(CompileOptions){"parts.derpg", &page, NULL});
    derpg_buffer_set_compilation(desk->buffer, desk->compilation);
    g_clear_pointer(&old, compilation_free);
}

static void on_message(Desk *desk, const char *text)
{
    g_string_append_printf(desk->messages, "%s\n", text);
}

static void on_user_action(Desk *desk)
{
    desk->user_actions++;
}

/* Pause means nothing to the editor, so its arrival shows that the keys before it are done. */
static gboolean on_key(GtkWidget *window, guint keyval)
{
    if (keyval == GDK_KEY_Pause)
        g_object_set_data(G_OBJECT(window), "caught-up", window);
    return keyval == GDK_KEY_Pause;
}

int desk_open(void **state)
{
    Desk *desk = *state = g_new0(Desk, 1);
    desk->messages = g_string_new(NULL);
    desk->buffer = derpg_buffer_new();
    desk->editor = DERPG_EDITOR(derpg_editor_new(desk->buffer));
    desk->view = DERPG_VIEW(derpg_editor_get_view(desk->editor));
    g_signal_connect_swapped(desk->buffer, "edited", G_CALLBACK(recompile), desk);
    g_signal_connect_swapped(desk->buffer, "end-user-action", G_CALLBACK(on_user_action), desk);
    g_signal_connect_swapped(desk->editor, "message", G_CALLBACK(on_message), desk);
    derpg_buffer_load(desk->buffer, sample_program);
    assert_int_equal(desk->compilation->diagnostics->len, 0);

    desk->window = harness_show(GTK_WIDGET(desk->editor), 800, 700);
    GtkEventController *keys = gtk_event_controller_key_new();
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), desk->window);
    gtk_widget_add_controller(GTK_WIDGET(desk->window), keys);
    gtk_widget_grab_focus(GTK_WIDGET(desk->editor));
    return 0;
}

int desk_close(void **state)
{
    Desk *desk = *state;
    derpg_buffer_set_compilation(desk->buffer, NULL);
    gtk_window_destroy(desk->window);
    g_object_unref(desk->buffer);
    compilation_free(desk->compilation);
    g_string_free(desk->messages, TRUE);
    g_free(desk);
    return 0;
}

void desk_go(Desk *desk, guint line, guint column)
{
    derpg_editor_go_to(desk->editor, (SourceSpan){line, column, 0});
}

void desk_type(Desk *desk, const char *text)
{
    g_auto(GStrv) parts = g_strsplit_set(text, "<>", -1);
    for (guint i = 0; parts[i] != NULL; i++)
        if (*parts[i] != '\0')
            (i % 2 == 0 ? harness_type : harness_keys)(parts[i]);
    g_object_set_data(G_OBJECT(desk->window), "caught-up", NULL);
    harness_keys("Pause");
    WAIT_UNTIL(g_object_get_data(G_OBJECT(desk->window), "caught-up"));
}

void desk_paste(Desk *desk, const char *text)
{
    guint before = desk->user_actions;
    gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(desk->view)), text);
    harness_keys("ctrl+v");
    WAIT_UNTIL(desk->user_actions > before);
}

void assert_text(Desk *desk, const char *expected)
{
    g_autofree char *text = derpg_buffer_get_text(desk->buffer);
    assert_string_equal(text, expected);
}

void assert_position(Desk *desk, const char *expected)
{
    g_autofree char *position = NULL;
    g_object_get(desk->editor, "position", &position, NULL);
    assert_string_equal(position, expected);
}

const char *desk_colour(Desk *desk, guint line, guint column)
{
    GtkTextIter iter = derpg_buffer_iter_at(desk->buffer, line, column);
    g_autoptr(GSList) tags = gtk_text_iter_get_tags(&iter);
    g_autofree char *name = NULL;
    if (tags != NULL)
        g_object_get(tags->data, "name", &name, NULL);
    return g_intern_string(name != NULL ? name : "");
}

guint32 pixel_at(GtkWidget *widget, double x, double y)
{
    harness_settle(widget);
    GtkNative *native = gtk_widget_get_native(widget);
    GtkWidget *root = GTK_WIDGET(native);
    gtk_widget_translate_coordinates(widget, root, x, y, &x, &y);
    g_autoptr(GdkPaintable) paintable = gtk_widget_paintable_new(root);
    GtkSnapshot *snapshot = gtk_snapshot_new();
    gdk_paintable_snapshot(paintable, snapshot, gtk_widget_get_width(root),
                           gtk_widget_get_height(root));
    GskRenderNode *node = gtk_snapshot_free_to_node(snapshot);
    g_autoptr(GdkTexture) texture = gsk_renderer_render_texture(
        gtk_native_get_renderer(native), node, &GRAPHENE_RECT_INIT((int)x, (int)y, 1, 1));
    gsk_render_node_unref(node);
    guint32 pixel = 0;
    gdk_texture_download(texture, (guchar *)&pixel, sizeof pixel);
    return pixel;
}
