#include "app/decks.h"

#include "app/volumes.h"
#include "emulator/link/jobs/device.h"
#include "emulator/media/text.h"

typedef struct {
    const Project *project;
    GString *notices;
} Source;

static gboolean add_records(Deck *deck, const DataSet *set, const char *name, GError **error)
{
    for (guint number = 1; number <= dataset_count(set); number++) {
        const guint8 *record = dataset_record(set, number);
        if (record == NULL && !dataset_check_readable(set, number, error))
            return FALSE;
        if (record != NULL && !deck_add_record(deck, record, dataset_record_length(set), error)) {
            g_prefix_error(error, "record %u of %s: ", number, name);
            return FALSE;
        }
    }
    return TRUE;
}

static gboolean include(Deck *deck, const DeckInclude *wanted, gpointer data, GError **error)
{
    const Source *source = data;
    g_autoptr(Drives) drives = project_drives(source->project, error);
    if (drives == NULL)
        return FALSE;
    const DataSet *set = volume_read(drives, wanted->drive, wanted->name, wanted->record_length,
                                     project_codepage(source->project), error);
    for (char *notice; (notice = drives_take_notice(drives)) != NULL; g_free(notice))
        g_string_append_printf(source->notices, "%s\n", notice);
    return set != NULL && add_records(deck, set, wanted->name, error);
}

Deck *deck_read(const Project *project, const char *const *paths, gboolean is_ebcdic,
                GString *notices, GError **error)
{
    Source source = {project, notices};
    g_autoptr(Deck) deck = deck_new(project_codepage(project), is_ebcdic);
    for (const char *const *path = paths; *path != NULL; path++) {
        g_autoptr(TextFile) file = text_file_read(*path, project_codepage(project), error);
        if (file == NULL ||
            !deck_add_text(deck, text_file_text(file), *path, include, &source, error))
            return NULL;
    }
    if (deck_card_count(deck) > 0)
        return g_steal_pointer(&deck);
    job_fail(error, "%s: the deck has no cards", paths[0]);
    return NULL;
}
