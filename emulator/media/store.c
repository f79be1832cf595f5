/* The order of writes that makes a crash harmless at any moment: each change goes to the journal;
 * then the new content's fingerprint does, and is synced; then the file is replaced; and only then
 * is the journal emptied. */
#include "emulator/media/store.h"

#include "emulator/media/record_text.h"

/* A job that never closes its file must not leave a journal too large to read back. */
#define JOURNAL_SAVE_SIZE (JOURNAL_READ_LIMIT / 2)

Store *store_new(Volume *volume, const char *name, guint record_length)
{
    Store *store = g_new0(Store, 1);
    store->volume = volume;
    store->name = g_strdup(name);
    store->title = volume->kind->title(volume, name);
    store->stem = volume_stem(volume, name);
    store->record_length = record_length;
    store->codepage = volume->codepage;
    return store;
}

void store_unlock(Store *store)
{
    g_clear_pointer(&store->journal, journal_free);
}

void store_free(Store *store)
{
    store_unlock(store);
    g_free(store->name);
    g_free(store->title);
    g_free(store->stem);
    g_free(store);
}

static char *journal_path_of(const Store *store)
{
    return g_strconcat(store->stem, JOURNAL_SUFFIX, NULL);
}

/* Several images cannot be replaced at once, so the journal then takes the whole content. */
static gboolean save_through(Journal *journal, Store *store, const Records *records, GError **error)
{
    JournalMark mark = journal_mark(journal);
    gboolean logged = store->spans_volumes ? journal_add_whole(journal, records, error)
                                           : journal_add_base(journal, records, error);
    if (logged && journal_sync(journal, error) && store->volume->kind->save(store, records, error))
        return TRUE;
    if (!store->spans_volumes)
        journal_cut(journal, mark);
    return FALSE;
}

static gboolean set_aside(const Store *store, const JournalLog *log, GError **error)
{
    g_autoptr(Records) records = journal_log_records(log);
    g_autofree char *path = store_spare_path(store, ".recovered");
    if (!record_text_write(path, records, &store->codepage, &TEXT_FORM_PLAIN, error))
        return FALSE;
    volume_notice(store->volume,
                  "%s was changed after a job that was writing it was cut off, so it is left as it "
                  "is; the records that the job wrote (%u) are in %s",
                  store->title, records->count, path);
    return TRUE;
}

static gboolean replay(Store *store, Journal *journal, const JournalLog *log, GError **error)
{
    const VolumeKind *kind = store->volume->kind;
    if (!codepage_init(&store->codepage, log->codepage, error) ||
        !kind->check_writable(store, error))
        return FALSE;
    g_autoptr(GError) failure = NULL;
    g_autoptr(Records) records = kind->load(store, &failure);
    if (!records && failure->code != MEDIA_ERROR_NOT_FOUND) {
        g_propagate_error(error, g_steal_pointer(&failure));
        return FALSE;
    }
    guint changes;
    if (!records || !journal_log_apply(log, records, &changes))
        return set_aside(store, log, error);
    if (changes == 0)
        return TRUE;
    journal_cut(journal, log->end);
    if (!save_through(journal, store, records, error))
        return FALSE;
    volume_notice(store->volume,
                  "%s: recovered %u change%s from the journal of a job that was cut off",
                  store->title, changes, changes == 1 ? "" : "s");
    return TRUE;
}

static gboolean keep_damaged(const Store *store, const JournalLog *log, GError **error)
{
    g_autofree char *path = store_spare_path(store, ".damaged");
    if (!file_replace(path, log->bytes, error))
        return FALSE;
    volume_notice(store->volume,
                  "%s: its journal is damaged from byte %zu on, and later changes cannot be "
                  "replayed; a copy of it is kept in %s",
                  store->title, log->end.size, path);
    return TRUE;
}

/* Brings the data set up to date from a locked journal, by the record length and the code page that
 * it was written with, and empties the journal. */
static gboolean recover(const Store *wanted, Journal *journal, GError **error)
{
    g_autoptr(JournalLog) log = journal_log_read(journal_path(journal), error);
    if (!log)
        return FALSE;
    g_autoptr(Store) store = store_new(wanted->volume, wanted->name, log->record_length);
    if ((log->is_damaged && !keep_damaged(store, log, error)) ||
        (log->has_changes && !replay(store, journal, log, error))) {
        g_prefix_error(error, "the journal %s cannot be replayed yet: ", journal_path(journal));
        return FALSE;
    }
    journal_empty(journal);
    return TRUE;
}

static gboolean recover_if_abandoned(const Store *store, GError **error)
{
    g_autofree char *path = journal_path_of(store);
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return TRUE;
    g_autoptr(Journal) journal = journal_lock(path, store->title, FALSE, NULL);
    return !journal || recover(store, journal, error);
}

void volume_recover(Volume *volume)
{
    if (volume->is_recovered)
        return;
    volume->is_recovered = TRUE;
    g_auto(GStrv) names = volume_names_with(volume, JOURNAL_SUFFIX);
    for (char **name = names; *name; name++) {
        g_autoptr(Store) store = store_new(volume, *name, 0);
        g_autoptr(GError) error = NULL;
        if (volume->kind->check_name(store, NULL) && !recover_if_abandoned(store, &error))
            volume_notice(volume, "%s", error->message);
    }
}

/* A journal is still there if its writer lives, or if the volume cannot be written. It is read
 * before the file: then, if the writer closes meanwhile, the file is the newer and is whole. */
Records *store_read(Store *store, GError **error)
{
    const VolumeKind *kind = store->volume->kind;
    if (!kind->check_name(store, error))
        return NULL;
    recover_if_abandoned(store, NULL);
    g_autofree char *path = journal_path_of(store);
    g_autoptr(JournalLog) log =
        g_file_test(path, G_FILE_TEST_IS_REGULAR) ? journal_log_read(path, NULL) : NULL;
    Records *records = kind->load(store, error);
    guint changes;
    if (records && log && log->has_changes && log->record_length == records->length)
        journal_log_apply(log, records, &changes);
    return records;
}

static Records *load_or_create(Store *store, gboolean *created, GError **error)
{
    const VolumeKind *kind = store->volume->kind;
    g_autoptr(GError) failure = NULL;
    Records *records = kind->load(store, &failure);
    if (records)
        return records;
    if (!created || failure->code != MEDIA_ERROR_NOT_FOUND) {
        g_propagate_error(error, g_steal_pointer(&failure));
        return NULL;
    }
    *created = kind->create(store, error);
    return *created ? kind->load(store, error) : NULL;
}

gboolean store_lock(Store *store, GError **error)
{
    if (!store->volume->kind->check_name(store, error))
        return FALSE;
    g_autofree char *path = journal_path_of(store);
    g_autoptr(Journal) journal = journal_lock(path, store->title, TRUE, error);
    if (journal && recover(store, journal, error))
        store->journal = g_steal_pointer(&journal);
    return store->journal != NULL;
}

Records *store_open(Store *store, gboolean *created, GError **error)
{
    const VolumeKind *kind = store->volume->kind;
    if (!kind->check_name(store, error) || !kind->check_writable(store, error) ||
        !store_lock(store, error))
        return NULL;
    Records *records = load_or_create(store, created, error);
    if (!records)
        store_unlock(store);
    return records;
}

gboolean store_check_change(Store *store, guint added, gboolean deletes, GError **error)
{
    if (deletes && store->why_no_deleting)
        return media_fail(error, MEDIA_ERROR_PROTECTED, "%s: a record cannot be deleted, since %s",
                          store->title, store->why_no_deleting);
    return !added || store->volume->kind->reserve(store, added, error);
}

static gboolean start_journal(Store *store, const Records *records, GError **error)
{
    return journal_mark(store->journal).size > 0 ||
           journal_start(store->journal, records, store->codepage.number, error);
}

gboolean store_log(Store *store, const Records *records, EntryKind kind, guint number,
                   const guint8 *record, GError **error)
{
    if (journal_mark(store->journal).size > JOURNAL_SAVE_SIZE && !store_save(store, records, error))
        return FALSE;
    return start_journal(store, records, error) &&
           journal_add_change(store->journal, kind, number, record, error);
}

gboolean store_save(Store *store, const Records *records, GError **error)
{
    if (!start_journal(store, records, error) ||
        !save_through(store->journal, store, records, error))
        return FALSE;
    journal_empty(store->journal);
    return TRUE;
}

gboolean store_remove(Store *store, GError **error)
{
    if (!store->volume->kind->remove(store, error))
        return FALSE;
    journal_empty(store->journal);
    return TRUE;
}
