/* Text data sets in a folder. */
#include "tests/media/scratch.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static void records_are_lines(void **state G_GNUC_UNUSED)
{
    g_autoptr(Drives) drives = drives_on(".");
    DataSet *set = open_set(drives, "OUT", 6, ACCESS_CREATE);
    assert_file("OUT.txt", "");
    add_text(set, " ÄB");
    add_text(set, NULL);
    add_text(set, "");
    close_set(set);
    assert_file("OUT.txt", " ÄB\n⌫\n\n");
    assert_folder("OUT.txt");
    assert_stored(".", "OUT", 6, " ÄB|~||");
}

static void every_byte_survives_in_every_page(void **state G_GNUC_UNUSED)
{
    for (const guint *number = codepage_numbers(); *number; number++) {
        CodePage page;
        assert_true(codepage_init(&page, *number, NULL));
        g_autoptr(Drives) drives = drives_new(".", &page);
        DataSet *set = open_set(drives, "BYTES", 2, ACCESS_CREATE);
        for (guint i = 0; i <= 0xFFFF; i += 17)
            assert_true(dataset_put(set, i / 17 + 1, (guint8[]){i >> 8, i & 0xFF}, NULL));
        close_set(set);
        g_autoptr(Drives) again = drives_new(".", &page);
        set = open_set(again, "BYTES", 2, ACCESS_READ);
        for (guint i = 0; i <= 0xFFFF; i += 17)
            assert_memory_equal(dataset_record(set, i / 17 + 1), ((guint8[]){i >> 8, i & 0xFF}), 2);
        unlink("BYTES.txt");
    }
}

static void bad_lines_are_named(void **state G_GNUC_UNUSED)
{
    g_autoptr(Drives) drives = drives_on(".");
    GError *error = NULL;
    assert_null(try_open(drives, "IN", 3, ACCESS_UPDATE, &error));
    assert_failure(&error, MEDIA_ERROR_NOT_FOUND, "IN.txt");
    write_text("IN.txt", "ABC    \nABCD\n");
    assert_null(try_open(drives, "IN", 3, ACCESS_CREATE, &error));
    assert_failure(&error, MEDIA_ERROR_RECORD_LENGTH, "IN.txt:2: the line has 4 characters");
    write_text("IN.txt", "A\n\nB€\n");
    assert_null(try_open(drives, "IN", 3, ACCESS_READ, &error));
    assert_failure(&error, MEDIA_ERROR_UNUSABLE, "IN.txt:3: '€' (U+20AC) at position 2");
    assert_folder("IN.txt");
}

static void assert_rewritten(const char *before, const char *added, const char *after)
{
    write_text("A.txt", before);
    g_autoptr(Drives) drives = drives_on(".");
    DataSet *set = open_set(drives, "A", 4, ACCESS_UPDATE);
    add_text(set, added);
    close_set(set);
    assert_file("A.txt", after);
}

static void the_form_is_kept_while_it_holds_the_records(void **state G_GNUC_UNUSED)
{
    assert_rewritten("A\r\nB", "C", "A\r\nB\r\nC\r\n");
    assert_rewritten("\xEF\xBB\xBFZ\r", "C", "\xEF\xBB\xBFZ\rC\r");
    assert_rewritten("A\r\n\x1A", "C", "A\r\nC\r\n\x1A");
    assert_rewritten("Z\xE9\n", "ü", "Z\xE9\n\xFC\n");
    assert_rewritten("Z\xE9\r\n", "⠁", "Zé\r\n⠁\r\n");
    assert_rewritten("Z\xE9\n", "Ã©Ã©", "Zé\nÃ©Ã©\n");
    assert_rewritten("Ze\xCC\x81\n", "C", "Zé\nC\n");
    assert_rewritten("\xC1\xC2\x40\x40\xF1\xF2\x40\x40", "C",
                     "\xC1\xC2\x40\x40\xF1\xF2\x40\x40\xC3\x40\x40\x40");
}

static void card_images_are_records(void **state G_GNUC_UNUSED)
{
    g_autofree char *cards = g_strdup_printf("%-80s%-80s", "ONE", "TWO");
    write_text("A.txt", cards);
    assert_stored(".", "A", 80, "ONE|TWO|");
    assert_stored(".", "A", 10, "ONE|TWO|");
}

static void an_unchanged_file_is_not_rewritten(void **state G_GNUC_UNUSED)
{
    write_text("A.txt", "ONE  \r\nTWO");
    g_autoptr(Drives) drives = drives_on(".");
    DataSet *set = open_set(drives, "A", 5, ACCESS_CREATE);
    put_text(set, 1, "ONE");
    assert_true(dataset_sync(set, NULL));
    close_set(set);
    assert_file("A.txt", "ONE  \r\nTWO");
    assert_folder("A.txt");
}

static void names_stay_inside_the_volume(void **state G_GNUC_UNUSED)
{
    static const char *const names[] = {"../X", "/tmp/X", "..", ".X", "", "A/B", "A\\B", "A\nB"};
    mkdir("in", 0777);
    write_text("X.txt", "A\n");
    g_autoptr(Drives) drives = drives_on("in");
    for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
        for (Access access = ACCESS_READ; access <= ACCESS_CREATE; access++) {
            GError *error = NULL;
            assert_null(try_open(drives, names[i], 4, access, &error));
            assert_failure(&error, MEDIA_ERROR_UNUSABLE, "cannot name a data set");
        }
    }
    assert_int_equal(rmdir("in"), 0);
    assert_folder("X.txt");
}

static void a_file_keeps_its_case_mode_and_link(void **state G_GNUC_UNUSED)
{
    write_text("real", "A\n");
    assert_int_equal(chmod("real", 0640), 0);
    assert_int_equal(symlink("real", "out.TXT"), 0);
    g_autoptr(Drives) drives = drives_on(".");
    add_text(open_set(drives, "OUT", 4, ACCESS_CREATE), "B");
    assert_true(drives_close_all(drives, NULL));
    assert_file("real", "A\nB\n");
    assert_folder("out.TXT real");
    struct stat status;
    assert_int_equal(stat("real", &status), 0);
    assert_int_equal(status.st_mode & 0777, 0640);
}

static void refused_changes_change_nothing(void **state G_GNUC_UNUSED)
{
    g_autoptr(Drives) drives = drives_on(".");
    GError *error = NULL;
    DataSet *set = drives_open(drives, &(DataSetRequest){1, "A", 4, ACCESS_CREATE, 2}, NULL);
    add_text(set, "1");
    add_text(set, "2");
    assert_false(dataset_put(set, 3, record_of("3"), &error));
    assert_failure(&error, MEDIA_ERROR_FULL, "2 records were allocated");
    assert_false(dataset_insert(set, 1, record_of("3"), &error));
    assert_failure(&error, MEDIA_ERROR_FULL, "A.txt");
    assert_false(dataset_put(set, 0, record_of("3"), &error));
    assert_failure(&error, MEDIA_ERROR_NOT_FOUND, "no record 0");
    put_text(set, 2, NULL);
    assert_true(dataset_insert(set, 1, record_of("0"), NULL));
    close_set(set);

    assert_int_equal(chmod("A.txt", 0444), 0);
    assert_null(try_open(drives, "A", 4, ACCESS_UPDATE, &error));
    assert_failure(&error, MEDIA_ERROR_PROTECTED, "read-only");
    assert_false(dataset_put(open_set(drives, "A", 4, ACCESS_READ), 1, NULL, &error));
    assert_failure(&error, MEDIA_ERROR_PROTECTED, "not open for writing");
    assert_file("A.txt", "0\n1\n");
}

static void two_opens_share_the_records(void **state G_GNUC_UNUSED)
{
    write_text("A.txt", "1\n");
    g_autoptr(Drives) drives = drives_on(".");
    assert_true(drives_mount(drives, 2, "./.", NULL));
    DataSet *reader = open_set(drives, "A", 4, ACCESS_READ);
    DataSet *writer = drives_open(drives, &(DataSetRequest){2, "A", 4, ACCESS_UPDATE, 0}, NULL);
    add_text(writer, "2");
    assert_records(reader, 4, "1|2|");
    close_set(writer);
    assert_file("A.txt", "1\n");
    close_set(reader);
    assert_file("A.txt", "1\n2\n");
}

static void no_backup_replaces_another(void **state G_GNUC_UNUSED)
{
    write_text("A.txt", "OLD\n");
    g_autoptr(Drives) drives = drives_on(".");
    DataSet *set = open_set(drives, "A", 4, ACCESS_CREATE);
    assert_true(dataset_clear(set, NULL));
    assert_notice(drives, "A.1.bak");
    assert_true(dataset_clear(set, NULL));
    add_text(set, "MID");
    assert_true(dataset_clear(set, NULL));
    close_set(set);
    assert_folder("A.1.bak A.2.bak A.txt");
    assert_file("A.1.bak", "OLD\n");
    assert_file("A.2.bak", "MID\n");
    assert_file("A.txt", "");
}

static void an_edit_during_the_job_is_kept(void **state G_GNUC_UNUSED)
{
    g_autoptr(Drives) drives = drives_on(".");
    DataSet *set = open_set(drives, "A", 4, ACCESS_CREATE);
    add_text(set, "JOB");
    write_text("A.txt", "EDIT\n");
    close_set(set);
    assert_notice(drives, "changed by another program");
    assert_file("A.txt", "JOB\n");
    assert_file("A.1.bak", "EDIT\n");
}

static void too_many_records_are_refused(void **state G_GNUC_UNUSED)
{
    g_autofree char *lines = g_strnfill(5000, '\n');
    write_text("A.txt", lines);
    g_autoptr(Drives) drives = drives_on(".");
    GError *error = NULL;
    assert_null(try_open(drives, "A", 65535, ACCESS_READ, &error));
    assert_failure(&error, MEDIA_ERROR_UNUSABLE, "over the limit of 4096 records");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(records_are_lines),
        SCRATCH_TEST(every_byte_survives_in_every_page),
        SCRATCH_TEST(bad_lines_are_named),
        SCRATCH_TEST(the_form_is_kept_while_it_holds_the_records),
        SCRATCH_TEST(card_images_are_records),
        SCRATCH_TEST(an_unchanged_file_is_not_rewritten),
        SCRATCH_TEST(names_stay_inside_the_volume),
        SCRATCH_TEST(a_file_keeps_its_case_mode_and_link),
        SCRATCH_TEST(refused_changes_change_nothing),
        SCRATCH_TEST(two_opens_share_the_records),
        SCRATCH_TEST(no_backup_replaces_another),
        SCRATCH_TEST(an_edit_during_the_job_is_kept),
        SCRATCH_TEST(too_many_records_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
