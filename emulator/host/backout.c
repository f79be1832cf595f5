/* What a program will do to data sets, and how that is taken back after a kill.
 *
 * A data set's file is only ever replaced, never written in place, so a second link to it keeps its
 * old content at no cost. If there is no file yet, an empty one with another suffix says so. */
#include "emulator/host/state.h"

#include "emulator/arch/layout.h"
#include "emulator/media/files.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <string.h>

#define BEFORE ".derpg-before"
#define ABSENT ".derpg-absent"
#define DISPLACED ".backed-out"

static void clear_intent(gpointer data)
{
    Intent *intent = data;
    g_free((char *)intent->request.name);
    g_free(intent->file);
}

GArray *intents_of(const Module *module, Drives *drives)
{
    GArray *intents = g_array_new(FALSE, FALSE, sizeof(Intent));
    g_array_set_clear_func(intents, clear_intent);
    g_autofree guint8 *image = g_malloc0(2 * PARTITION_LIMIT);
    memcpy(image, module->image->data, MIN(module->image->len, PARTITION_LIMIT));
    for (guint number = 1; number < IOB_COUNT; number++) {
        const guint8 *entry = image + LOGICAL_IO_TABLE + number * LOGICAL_IO_SIZE;
        if (*entry != DEVICE_DISK)
            continue;
        const guint8 *iob = image + read_word(entry + LOGICAL_IO_IOB);
        const guint8 *name = image + read_word(iob + IOB_NAME_BLOCK) + NAME_BLOCK_NAME;
        Intent intent = {
            .request = {CLAMP(iob[IOB_DRIVE], 1, DRIVE_COUNT),
                        codepage_trimmed_text(&module->codepage, name, MAX_DATA_SET_NAME),
                        CLAMP(read_word(iob + IOB_RECORD_LENGTH), 1, MAX_RECORD_LENGTH),
                        ACCESS_UPDATE, 0},
            .is_written = iob[IOB_ACCESS] != IOB_ACCESS_READ};
        intent.file = drives_file(drives, intent.request.drive, intent.request.name);
        g_array_append_val(intents, intent);
    }
    return intents;
}

static const Intent *intent_at(const GArray *intents, guint index)
{
    return &g_array_index(intents, Intent, index);
}

gboolean intents_conflict(const GArray *some, const GArray *others)
{
    for (guint i = 0; i < some->len; i++) {
        for (guint j = 0; j < others->len; j++) {
            const Intent *one = intent_at(some, i);
            const Intent *other = intent_at(others, j);
            if ((one->is_written || other->is_written) && strcmp(one->file, other->file) == 0)
                return TRUE;
        }
    }
    return FALSE;
}

/* Some file systems have no links. */
static gboolean keep_as(const char *file, const char *suffix, GError **error)
{
    g_autofree char *kept = g_strconcat(file, suffix, NULL);
    g_unlink(kept);
    if (link(file, kept) == 0)
        return TRUE;
    g_autoptr(GFile) from = g_file_new_for_path(file);
    g_autoptr(GFile) to = g_file_new_for_path(kept);
    return g_file_copy(from, to, G_FILE_COPY_NONE, NULL, NULL, NULL, error);
}

void backout_release(const GArray *intents)
{
    for (guint i = 0; i < intents->len; i++) {
        if (!intent_at(intents, i)->is_written)
            continue;
        g_autofree char *before = g_strconcat(intent_at(intents, i)->file, BEFORE, NULL);
        g_autofree char *absent = g_strconcat(intent_at(intents, i)->file, ABSENT, NULL);
        g_unlink(before);
        g_unlink(absent);
    }
}

gboolean backout_prepare(const GArray *intents, GError **error)
{
    backout_release(intents);
    for (guint i = 0; i < intents->len; i++) {
        const Intent *intent = intent_at(intents, i);
        if (!intent->is_written)
            continue;
        g_autofree char *absent = g_strconcat(intent->file, ABSENT, NULL);
        if (g_file_test(intent->file, G_FILE_TEST_EXISTS)
                ? !keep_as(intent->file, BEFORE, error)
                : !g_file_set_contents(absent, "", 0, error))
            return FALSE;
        file_sync_entry(intent->file);
    }
    return TRUE;
}

/* Opening a data set empties its own journal into its file, and fails if it has another writer. */
static gboolean settle(Host *host, const GArray *intents, GError **error)
{
    g_autoptr(Drives) drives = host_drives(host->plan, error);
    for (guint i = 0; drives && i < intents->len; i++) {
        g_autoptr(GError) failure = NULL;
        if (intent_at(intents, i)->is_written)
            drives_open(drives, &intent_at(intents, i)->request, &failure);
        if (g_error_matches(failure, MEDIA_ERROR, MEDIA_ERROR_IN_USE)) {
            g_propagate_error(error, g_steal_pointer(&failure));
            return FALSE;
        }
    }
    return drives && drives_close_all(drives, error);
}

static gboolean is_same_file(const char *one, const char *other)
{
    GStatBuf a;
    GStatBuf b;
    return g_stat(one, &a) == 0 && g_stat(other, &b) == 0 && a.st_ino == b.st_ino;
}

/* What is displaced is kept, for someone may have changed it while the host was down. */
static gboolean restore(Host *host, const char *file, GError **error)
{
    g_autofree char *before = g_strconcat(file, BEFORE, NULL);
    g_autofree char *absent = g_strconcat(file, ABSENT, NULL);
    gboolean was_absent = g_file_test(absent, G_FILE_TEST_EXISTS);
    if ((!was_absent && !g_file_test(before, G_FILE_TEST_EXISTS)) || is_same_file(file, before))
        return TRUE;
    if (g_file_test(file, G_FILE_TEST_EXISTS)) {
        if (!keep_as(file, DISPLACED, error))
            return FALSE;
        host_say(host, "%s is backed out; what it held is in %s" DISPLACED, file, file);
    }
    if (was_absent ? g_unlink(file) != 0 && errno != ENOENT : g_rename(before, file) != 0)
        return media_fail_errno(error, file, "back out");
    file_sync_entry(file);
    return TRUE;
}

gboolean backout_restore(Host *host, const GArray *intents, GError **error)
{
    if (!settle(host, intents, error))
        return FALSE;
    for (guint i = 0; i < intents->len; i++)
        if (intent_at(intents, i)->is_written && !restore(host, intent_at(intents, i)->file, error))
            return FALSE;
    backout_release(intents);
    return TRUE;
}
