#include "app/volumes.h"

#include "app/folder.h"
#include "emulator/media/diskette.h"
#include "emulator/media/record_text.h"

const char *project_volume(const Project *project, guint drive)
{
    const char *mounted = project_mounted(project, drive);
    return mounted != NULL ? mounted : project_home(project);
}

char *volume_file(const char *folder, const char *name)
{
    g_autofree char *wanted = g_strconcat(name, DATA_SET_SUFFIX, NULL);
    g_autofree char *path = g_build_filename(folder, wanted, NULL);
    g_autoptr(GPtrArray) files =
        g_file_test(path, G_FILE_TEST_EXISTS) ? NULL : folder_files(folder, FALSE, NULL);
    for (guint i = 0; files != NULL && i < files->len; i++) {
        if (g_ascii_strcasecmp(files->pdata[i], wanted) == 0)
            return g_build_filename(folder, files->pdata[i], NULL);
    }
    return g_steal_pointer(&path);
}

guint text_record_length(const char *path, const CodePage *codepage, GError **error)
{
    TextForm form;
    g_autoptr(GBytes) bytes = file_read(path, RECORD_TEXT_LIMIT, error);
    g_autoptr(GBytes) text =
        bytes != NULL ? text_form_decode(&form, bytes, path, codepage, CARD_COLUMNS, error) : NULL;
    if (text == NULL)
        return 0;
    g_autoptr(GBytes) cards = text_cut_cards(text, CARD_COLUMNS);
    if (cards != NULL || *form.line_end == '\0')
        return CARD_COLUMNS;
    glong longest = 1;
    for (Lines lines = lines_of_bytes(text); lines_next(&lines);)
        longest = MAX(longest, g_utf8_strlen(lines.text, lines_trimmed_length(&lines)));
    return longest;
}

/* A name that is not there, or not fit to be, gets any length: opening it then says what is wrong.
 */
static guint find_record_length(const char *volume, const char *name, const CodePage *codepage,
                                GError **error)
{
    if (g_file_test(volume, G_FILE_TEST_IS_DIR)) {
        g_autofree char *path = volume_file(volume, name);
        return g_file_test(path, G_FILE_TEST_IS_REGULAR) ? text_record_length(path, codepage, error)
                                                         : CARD_COLUMNS;
    }
    g_autoptr(Diskette) diskette = diskette_open(volume, codepage, error);
    g_autoptr(DisketteListing) listing = diskette != NULL ? diskette_list(diskette, error) : NULL;
    for (guint i = 0; listing != NULL && i < listing->entries->len; i++) {
        const DisketteEntry *entry = &g_array_index(listing->entries, DisketteEntry, i);
        if (g_ascii_strcasecmp(entry->key, name) == 0 && entry->record_length > 0)
            return entry->record_length;
    }
    return listing != NULL ? CARD_COLUMNS : 0;
}

DataSet *volume_read(Drives *drives, guint drive, const char *name, guint record_length,
                     const CodePage *codepage, GError **error)
{
    if (record_length == 0)
        record_length = find_record_length(drives_path(drives, drive), name, codepage, error);
    DataSetRequest request = {drive, name, record_length, ACCESS_READ, .capacity = 0};
    return record_length > 0 ? drives_open(drives, &request, error) : NULL;
}
