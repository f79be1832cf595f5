#include "tests/media/scratch.h"

#include "emulator/arch/station.h"
#include "emulator/arch/texts.h"

#include <ftw.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

int scratch_enter(void **state)
{
    *state = g_dir_make_tmp("derpg-media-XXXXXX", NULL);
    return chdir(*state);
}

static int remove_entry(const char *path, const struct stat *status G_GNUC_UNUSED,
                        int type G_GNUC_UNUSED, struct FTW *walk G_GNUC_UNUSED)
{
    return remove(path);
}

int scratch_leave(void **state)
{
    g_autofree char *folder = *state;
    return chdir("/") || nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

const CodePage *page_037(void)
{
    static CodePage page;
    if (!page.number)
        assert_true(codepage_init(&page, CODEPAGE_DEFAULT, NULL));
    return &page;
}

void write_bytes(const char *path, const void *bytes, gsize length)
{
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(bytes, 1, length, file), length);
    assert_int_equal(fclose(file), 0);
}

void write_text(const char *path, const char *text)
{
    write_bytes(path, text, strlen(text));
}

GBytes *read_bytes(const char *path)
{
    char *bytes;
    gsize size;
    assert_true(g_file_get_contents(path, &bytes, &size, NULL));
    return g_bytes_new_take(bytes, size);
}

void copy_file(const char *from, const char *to)
{
    g_autoptr(GBytes) bytes = read_bytes(from);
    write_bytes(to, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
}

void assert_file(const char *path, const char *expected)
{
    g_autofree char *text = NULL;
    assert_true(g_file_get_contents(path, &text, NULL, NULL));
    assert_string_equal(text, expected);
}

void assert_folder(const char *expected)
{
    g_autoptr(GDir) folder = g_dir_open(".", 0, NULL);
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    for (const char *name; (name = g_dir_read_name(folder));)
        g_ptr_array_add(names, g_strdup(name));
    g_ptr_array_sort(names, compare_strings);
    g_ptr_array_add(names, NULL);
    g_autofree char *joined = g_strjoinv(" ", (char **)names->pdata);
    assert_string_equal(joined, expected);
}

void assert_contains(const char *text, const char *part)
{
    if (!text || !strstr(text, part))
        fail_msg("'%s' lacks '%s'", text ? text : "(nothing)", part);
}

void assert_notice(Drives *drives, const char *part)
{
    g_autofree char *notice = drives_take_notice(drives);
    assert_contains(notice, part);
}

void assert_failure(GError **error, MediaError code, const char *part)
{
    assert_contains(*error ? (*error)->message : NULL, part);
    assert_true(g_error_matches(*error, MEDIA_ERROR, code));
    g_clear_error(error);
}

void assert_no_failure(GError *const *error)
{
    if (*error)
        fail_msg("%s", (*error)->message);
}

Drives *drives_on(const char *path)
{
    return drives_new(path, page_037());
}

DataSet *try_open(Drives *drives, const char *name, guint length, Access access, GError **error)
{
    return drives_open(drives, &(DataSetRequest){1, name, length, access, 0}, error);
}

DataSet *open_set(Drives *drives, const char *name, guint length, Access access)
{
    GError *error = NULL;
    DataSet *set = try_open(drives, name, length, access, &error);
    assert_no_failure(&error);
    return set;
}

void close_set(DataSet *set)
{
    GError *error = NULL;
    dataset_close(set, &error);
    assert_no_failure(&error);
}

const guint8 *record_of(const char *text)
{
    static guint8 record[MAX_RECORD_LENGTH];
    if (text)
        codepage_fill(page_037(), record, sizeof record, text);
    return text ? record : NULL;
}

void put_text(DataSet *set, guint number, const char *text)
{
    GError *error = NULL;
    dataset_put(set, number, record_of(text), &error);
    assert_no_failure(&error);
}

void add_text(DataSet *set, const char *text)
{
    put_text(set, dataset_count(set) + 1, text);
}

char *show_records(const DataSet *set, guint length)
{
    GString *text = g_string_new(NULL);
    for (guint number = 1; number <= dataset_count(set); number++) {
        const guint8 *record = dataset_record(set, number);
        if (record)
            codepage_append(page_037(), text, record, ebcdic_trimmed_length(record, length));
        g_string_append(text, record ? "|" : "~|");
    }
    return g_string_free(text, FALSE);
}

void assert_records(const DataSet *set, guint length, const char *expected)
{
    g_autofree char *text = show_records(set, length);
    assert_string_equal(text, expected);
}

void assert_stored(const char *volume, const char *name, guint length, const char *expected)
{
    g_autoptr(Drives) drives = drives_on(volume);
    assert_records(open_set(drives, name, length, ACCESS_READ), length, expected);
}

void crash_after(const char *volume, void (*job)(Drives *drives))
{
    pid_t child = fork();
    if (child == 0) {
        g_setenv("CMOCKA_TEST_ABORT", "1", TRUE);
        job(drives_on(volume));
        raise(SIGKILL);
    }
    int status;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_true(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
}
