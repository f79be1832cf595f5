/* Recovery, the lock, and a full disk. */
#include "tests/media/scratch.h"

#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#define JOURNAL "A.derpg-journal"
#define BEFORE "ONE\nTWO\n"
#define AFTER "NEW\nONE\nÄ\n⌫\n"

/* The job of the sample in tests/formats. */
static void change_a(Drives *drives)
{
    DataSet *set = open_set(drives, "A", 4, ACCESS_UPDATE);
    add_text(set, "Ä");
    put_text(set, 2, NULL);
    assert_true(dataset_insert(set, 1, record_of("NEW"), NULL));
    add_text(set, NULL);
}

static void crash_in_a(void)
{
    write_text("A.txt", BEFORE);
    crash_after(".", change_a);
    assert_file("A.txt", BEFORE);
}

static void any_use_of_the_volume_replays(void **state G_GNUC_UNUSED)
{
    crash_in_a();
    CodePage other;
    assert_true(codepage_init(&other, 273, NULL));
    g_autoptr(Drives) drives = drives_new(".", &other);
    assert_null(try_open(drives, "B", 9, ACCESS_READ, NULL));
    assert_notice(drives, "A.txt: recovered 4 changes");
    assert_null(drives_take_notice(drives));
    assert_file("A.txt", AFTER);
    assert_folder("A.txt");
}

static void version_1_is_replayed(void **state G_GNUC_UNUSED)
{
    static const char *const names[] = {"A.txt", JOURNAL};
    for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autofree char *sample =
            g_build_filename(g_getenv("FORMAT_SAMPLES"), "journal-1", names[i], NULL);
        copy_file(sample, names[i]);
    }
    assert_stored(".", "A", 4, "NEW|ONE|Ä|~|");
    assert_file("A.txt", AFTER);
}

static void a_journal_cut_anywhere_gives_whole_changes(void **state G_GNUC_UNUSED)
{
    static const char *const stages[] = {"ONE|TWO|", "ONE|TWO|Ä|", "ONE|~|Ä|", "NEW|ONE|Ä|",
                                         "NEW|ONE|Ä|~|"};
    crash_in_a();
    g_autoptr(GBytes) journal = read_bytes(JOURNAL);
    guint stage = 0;
    for (gsize size = 0; size <= g_bytes_get_size(journal); size++) {
        write_text("A.txt", BEFORE);
        write_bytes(JOURNAL, g_bytes_get_data(journal, NULL), size);
        g_autoptr(Drives) drives = drives_on(".");
        g_autofree char *found = show_records(open_set(drives, "A", 4, ACCESS_READ), 4);
        stage += strcmp(found, stages[stage]) != 0;
        assert_string_equal(found, stages[MIN(stage, G_N_ELEMENTS(stages) - 1)]);
        assert_folder("A.txt");
    }
    assert_int_equal(stage, G_N_ELEMENTS(stages) - 1);
}

static void spoil_journal(gsize offset, guint8 byte)
{
    gsize size;
    g_autofree guint8 *bytes = g_bytes_unref_to_data(read_bytes(JOURNAL), &size);
    bytes[offset] = byte;
    write_bytes(JOURNAL, bytes, size);
}

static void a_damaged_journal_is_kept(void **state G_GNUC_UNUSED)
{
    crash_in_a();
    spoil_journal(70, 0x55);
    g_autoptr(Drives) drives = drives_on(".");
    assert_records(open_set(drives, "A", 4, ACCESS_UPDATE), 4, "ONE|TWO|Ä|");
    assert_notice(drives, "damaged from byte 66");
    assert_true(drives_close_all(drives, NULL));
    assert_folder("A.1.damaged A.txt");
}

static void a_later_version_is_left_alone(void **state G_GNUC_UNUSED)
{
    crash_in_a();
    spoil_journal(8, 2);
    g_autoptr(Drives) drives = drives_on(".");
    GError *error = NULL;
    assert_null(try_open(drives, "A", 4, ACCESS_UPDATE, &error));
    assert_failure(&error, MEDIA_ERROR_UNUSABLE, "from a later release");
    assert_folder(JOURNAL " A.txt");
}

static void an_edit_after_the_crash_loses_nothing(void **state G_GNUC_UNUSED)
{
    crash_in_a();
    write_text("A.txt", "MINE\n");
    g_autoptr(Drives) drives = drives_on(".");
    assert_records(open_set(drives, "A", 4, ACCESS_READ), 4, "MINE|");
    assert_notice(drives, "A.1.recovered");
    assert_file("A.1.recovered", "Ä\nNEW\n");
    assert_folder("A.1.recovered A.txt");
}

static void another_form_of_the_file_is_no_edit(void **state G_GNUC_UNUSED)
{
    crash_in_a();
    write_text("A.txt", "ONE \r\nTWO");
    assert_stored(".", "A", 4, "NEW|ONE|Ä|~|");
}

static void a_protected_file_is_read_through_its_journal(void **state G_GNUC_UNUSED)
{
    crash_in_a();
    assert_int_equal(chmod("A.txt", 0444), 0);
    assert_stored(".", "A", 4, "NEW|ONE|Ä|~|");
    assert_file("A.txt", BEFORE);
    assert_folder(JOURNAL " A.txt");
}

static void a_second_writer_is_refused(void **state G_GNUC_UNUSED)
{
    g_autoptr(Drives) first = drives_on("."), second = drives_on(".");
    DataSet *set = open_set(first, "A", 4, ACCESS_CREATE);
    add_text(set, "ONE");
    GError *error = NULL;
    assert_null(try_open(second, "A", 4, ACCESS_CREATE, &error));
    assert_failure(&error, MEDIA_ERROR_IN_USE, "A.txt is in use");
    assert_stored(".", "A", 4, "ONE|");
    assert_file("A.txt", "");
    close_set(set);
    assert_records(open_set(second, "A", 4, ACCESS_UPDATE), 4, "ONE|");
}

/* Stands in for a full disk: no file can grow past this. */
static void limit_files(rlim_t size)
{
    struct rlimit limit;
    signal(SIGXFSZ, SIG_IGN);
    getrlimit(RLIMIT_FSIZE, &limit);
    limit.rlim_cur = MIN(size, limit.rlim_max);
    setrlimit(RLIMIT_FSIZE, &limit);
}

static void a_full_disk_leaves_the_old_data_whole(void **state G_GNUC_UNUSED)
{
    g_autoptr(GString) old = g_string_new(NULL);
    while (old->len < 400)
        g_string_append(old, "OLD\n");
    write_text("A.txt", old->str);
    g_autoptr(Drives) drives = drives_on(".");
    DataSet *set = open_set(drives, "A", 4, ACCESS_UPDATE);
    GError *errors[3] = {NULL};
    limit_files(100);
    while (dataset_put(set, dataset_count(set) + 1, record_of("NEW"), &errors[0]))
        continue;
    limit_files(200);
    dataset_clear(set, &errors[1]);
    dataset_close(set, &errors[2]);
    limit_files(RLIM_INFINITY);
    assert_failure(&errors[0], MEDIA_ERROR_FULL, JOURNAL);
    assert_failure(&errors[1], MEDIA_ERROR_FULL, "A.1.bak");
    assert_failure(&errors[2], MEDIA_ERROR_FULL, "the changes stay in");
    assert_file("A.txt", old->str);
    assert_folder(JOURNAL " A.txt");

    assert_int_equal(dataset_count(open_set(drives, "A", 4, ACCESS_READ)), 102);
    assert_file("A.txt", g_string_append(old, "NEW\nNEW\n")->str);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(any_use_of_the_volume_replays),
        SCRATCH_TEST(version_1_is_replayed),
        SCRATCH_TEST(a_journal_cut_anywhere_gives_whole_changes),
        SCRATCH_TEST(a_damaged_journal_is_kept),
        SCRATCH_TEST(a_later_version_is_left_alone),
        SCRATCH_TEST(an_edit_after_the_crash_loses_nothing),
        SCRATCH_TEST(another_form_of_the_file_is_no_edit),
        SCRATCH_TEST(a_protected_file_is_read_through_its_journal),
        SCRATCH_TEST(a_second_writer_is_refused),
        SCRATCH_TEST(a_full_disk_leaves_the_old_data_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
