#include "tests/media/model.h"

#include "emulator/media/diskette.h"

#include <sys/stat.h>

Change model_choose(const Model *model, GRand *random)
{
    guint dice = g_rand_int(random) % 100;
    Change change = {CHANGE_PUT, 1 + g_rand_int(random) % (model->count + 1),
                     g_rand_int(random) % 6 ? 1 + g_rand_int(random) % 9999 : 0};
    if (dice == 0 || model->count == MODEL_RECORDS)
        change.kind = CHANGE_CLEAR;
    else if (dice < 25)
        change.kind = CHANGE_INSERT;
    else if (dice < 65)
        change.number = model->count + 1;
    return change;
}

void model_apply(Model *model, Change change)
{
    if (change.kind == CHANGE_CLEAR) {
        model->count = 0;
        return;
    }
    guint at = change.number - 1, carried = change.record;
    for (; change.kind == CHANGE_INSERT && at < model->count && model->records[at]; at++) {
        guint moved = model->records[at];
        model->records[at] = carried;
        carried = moved;
    }
    model->records[at] = carried;
    model->count = MAX(model->count, at + 1);
}

gboolean change_apply(Change change, DataSet *set, GError **error)
{
    g_autofree char *text = change.record ? g_strdup_printf("%u", change.record) : NULL;
    if (change.kind == CHANGE_CLEAR)
        return dataset_clear(set, error);
    return (change.kind == CHANGE_PUT ? dataset_put : dataset_insert)(set, change.number,
                                                                      record_of(text), error);
}

char *model_show(const Model *model)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < model->count; i++)
        g_string_append_printf(text, model->records[i] ? "%u|" : "~|", model->records[i]);
    return g_string_free(text, FALSE);
}

const char *make_volume(guint kind)
{
    static const struct {
        const char *path, *type;
        guint sector_size;
    } volumes[VOLUME_KINDS] = {
        {"folder", NULL, 0}, {"basic.imd", "1", 0}, {"h.imd", "2D", 0}, {"i.img", "1", 256}};
    kind %= VOLUME_KINDS;
    if (volumes[kind].type)
        assert_true(diskette_create(volumes[kind].path, volumes[kind].type,
                                    volumes[kind].sector_size, "TEST", NULL));
    else
        assert_int_equal(mkdir(volumes[kind].path, 0777), 0);
    return volumes[kind].path;
}
