/* The Jobs page, against a card reader and a printer that the test plays on the window's own main
 * loop: a page that blocked would never be answered. */
#include "tests/workbench/window/fixture.h"

#include "app/workbench/jobs-page.h"
#include "emulator/link/jobs/spool.h"
#include "ui/panes/text-pane.h"

#define OUTPUT \
    "****A  START  JOB   41  POST\n\fJOB <b>LOG\n\fPOSTED\n\f****A   END   JOB   41  POST\n\f"

/* Types the address of a new listener. */
static GSocket *listen_and_type(void)
{
    g_autoptr(GSocketAddress) any = g_inet_socket_address_new_from_string("127.0.0.1", 0);
    GSocket *listener = g_socket_new(G_SOCKET_FAMILY_IPV4, G_SOCKET_TYPE_STREAM, 0, NULL);
    assert_true(g_socket_bind(listener, any, FALSE, NULL) && g_socket_listen(listener, NULL));
    g_socket_set_blocking(listener, FALSE);
    g_autoptr(GSocketAddress) bound = g_socket_get_local_address(listener, NULL);
    g_autofree char *address = g_socket_connectable_to_string(G_SOCKET_CONNECTABLE(bound));
    harness_type(address);
    return listener;
}

static GSocket *accept_from(GSocket *listener)
{
    GSocket *socket;
    WAIT_UNTIL((socket = g_socket_accept(listener, NULL, NULL)));
    g_socket_set_blocking(socket, FALSE);
    return socket;
}

/* Whether the other end has finished. */
static gboolean drain(GSocket *socket, GString *text)
{
    char piece[256];
    gssize length = g_socket_receive(socket, piece, sizeof piece, NULL, NULL);
    g_string_append_len(text, piece, MAX(length, 0));
    return length == 0;
}

static void open_jobs(void)
{
    write_file("PARTS.txt", "NUT12\n");
    write_file("post.jcl", "//POST JOB\n/*INCLUDE PARTS\n");
    open_program("a.derpg", parts_program);
    harness_keys("ctrl+shift+r");
    WAIT_UNTIL(focus_is_in(DERPG_TYPE_JOBS_PAGE));
}

static gboolean output_is(const char *text)
{
    DerpgTextPane *pane =
        harness_find(harness_find(window, DERPG_TYPE_JOBS_PAGE), DERPG_TYPE_TEXT_PANE);
    return g_str_equal(derpg_text_pane_get_text(pane), text);
}

static void a_job_goes_out_and_its_output_comes_back(void **state G_GNUC_UNUSED)
{
    open_jobs();
    g_autoptr(GSocket) readers = listen_and_type();
    harness_keys("alt+i");
    g_autoptr(GSocket) printers = listen_and_type();
    harness_click_text("Submit Deck");
    choose("post.jcl");
    g_autoptr(GSocket) reader = accept_from(readers);
    g_autoptr(GSocket) printer = accept_from(printers);
    g_autoptr(GString) deck = g_string_new(NULL);
    g_autofree char *cards = g_strdup_printf("%-80s\n%-80s\n", "//POST JOB", "NUT12");
    WAIT_UNTIL(drain(reader, deck));
    assert_string_equal(deck->str, cards);
    g_socket_close(reader, NULL);
    WAIT_UNTIL(harness_find_text(window, "The host has read job 1"));

    g_socket_send(printer, OUTPUT, strlen(OUTPUT), NULL, NULL);
    WAIT_UNTIL(output_is("JOB <b>LOG\n"));
    harness_keys("alt+a Up");
    WAIT_UNTIL(output_is("POSTED\n"));
    harness_click_text("Save…");
    choose("paper");
    WAIT_UNTIL(g_strrstr(read_file("paper"), "POSTED"));
    harness_click_text("Purge…");
    answer_by_key("alt+p");
    WAIT_UNTIL(output_is("") && harness_find_text(window, "No jobs"));

    harness_keys("ctrl+w");
    WAIT_UNTIL(drain(printer, deck));
}

static void a_silent_reader_can_be_cancelled(void **state G_GNUC_UNUSED)
{
    open_jobs();
    g_autoptr(GSocket) readers = listen_and_type();
    harness_keys("Return");
    choose("post.jcl");
    WAIT_UNTIL(g_socket_condition_check(readers, G_IO_IN));
    WAIT_UNTIL(harness_find_text(window, "Waiting"));
    harness_click_text("Cancel");
    WAIT_UNTIL(harness_find_text(window, "The deck was stopped"));
    WAIT_UNTIL(harness_find_text(window, "No jobs"));
    assert_string_equal(read_file("PARTS.txt"), "NUT12\n");
}

static void a_printer_that_drops_the_line_is_reported(void **state G_GNUC_UNUSED)
{
    open_jobs();
    harness_keys("alt+i");
    g_autoptr(GSocket) printers = listen_and_type();
    harness_keys("Return");
    g_autoptr(GSocket) printer = accept_from(printers);
    g_socket_send(printer, "KEPT\n", strlen("KEPT\n"), NULL, NULL);
    g_socket_close(printer, NULL);
    WAIT_UNTIL(harness_find_text(window, "dropped the connection") && output_is("KEPT\n"));
}

static void the_list_follows_other_users_of_the_spool(void **state G_GNUC_UNUSED)
{
    assert_int_equal(spool_add(path_of(SPOOL_FOLDER), "FIRST", 1, "", NULL), 1);
    open_jobs();
    assert_int_equal(spool_add(path_of(SPOOL_FOLDER), "<i>&", 1, "", NULL), 2);
    WAIT_UNTIL(harness_find_text(window, "2  <i>&"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WINDOW_TEST(a_job_goes_out_and_its_output_comes_back),
        WINDOW_TEST(a_silent_reader_can_be_cancelled),
        WINDOW_TEST(a_printer_that_drops_the_line_is_reported),
        WINDOW_TEST(the_list_follows_other_users_of_the_spool),
    };
    fixture_start();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
