/* Going back in time, by example and against a model. */
#include "tests/media/model.h"

#include <unistd.h>

#define SETS 2

typedef struct {
    Model models[SETS];
    gboolean exists[SETS], is_open[SETS];
} World;

typedef struct {
    enum {
        ACT_OPEN,
        ACT_CLOSE,
        ACT_SYNC,
        ACT_CHANGE
    } kind;
    guint set;
    Change change;
    World after;
} Act;

typedef struct {
    const char *volume;
    Drives *drives;
    DataSet *sets[SETS];
    GArray *acts; /* one for each moment; the first only holds the starting world */
    GRand *random;
} Trial;

static const char *const names[SETS] = {"A", "B"};

static Act *act_at(const Trial *trial, guint64 moment)
{
    return &g_array_index(trial->acts, Act, moment);
}

static void perform(Trial *trial, const Act *act)
{
    GError *error = NULL;
    DataSet **set = &trial->sets[act->set];
    if (act->kind == ACT_OPEN)
        *set = open_set(trial->drives, names[act->set], MODEL_LENGTH, ACCESS_CREATE);
    else if (act->kind == ACT_CLOSE)
        close_set(*set);
    else if (act->kind == ACT_SYNC)
        dataset_sync(*set, &error);
    else
        change_apply(act->change, *set, &error);
    assert_no_failure(&error);
}

static void act_anew(Trial *trial)
{
    Act act = *act_at(trial, trial->acts->len - 1);
    guint set = act.set = g_rand_int(trial->random) % SETS, dice = g_rand_int(trial->random) % 20;
    act.kind = !act.after.is_open[set] ? ACT_OPEN
               : dice == 0             ? ACT_CLOSE
               : dice == 1             ? ACT_SYNC
                                       : ACT_CHANGE;
    act.change = model_choose(&act.after.models[set], trial->random);
    if (act.kind == ACT_CHANGE)
        model_apply(&act.after.models[set], act.change);
    act.after.exists[set] = TRUE;
    act.after.is_open[set] = act.kind != ACT_CLOSE;
    g_array_append_val(trial->acts, act);
    perform(trial, &act);
}

/* The lowest record, by looking at them all. */
static guint lowest_record(const DataSet *set, const KeyField *field)
{
    guint lowest = 0;
    for (guint number = 1; number <= dataset_count(set); number++)
        if (dataset_record(set, number) &&
            (!lowest || key_field_compare(field, dataset_record(set, number),
                                          dataset_record(set, lowest)) < 0))
            lowest = number;
    return lowest;
}

static void check_memory(const Trial *trial)
{
    static const KeyField field = {0, 2, ENCODING_CHARACTER};
    const World *world = &act_at(trial, drives_moment(trial->drives))->after;
    for (guint i = 0; i < SETS; i++) {
        if (!world->exists[i])
            continue;
        g_autofree char *expected = model_show(&world->models[i]);
        assert_records(trial->sets[i], MODEL_LENGTH, expected);
        assert_int_equal(dataset_seek(trial->sets[i], &field, record_of(""), 0, SEEK_FORWARD),
                         lowest_record(trial->sets[i], &field));
    }
}

/* Another job sees the present, whatever the moment. */
static void check_files(const Trial *trial)
{
    const World *world = &act_at(trial, trial->acts->len - 1)->after;
    g_autoptr(Drives) other = drives_on(trial->volume);
    for (guint i = 0; i < SETS; i++) {
        DataSet *set = try_open(other, names[i], MODEL_LENGTH, ACCESS_READ, NULL);
        assert_int_equal(set != NULL, world->exists[i]);
        g_autofree char *expected = model_show(&world->models[i]);
        if (set)
            assert_records(set, MODEL_LENGTH, expected);
    }
    assert_null(drives_take_notice(other));
}

static void take_a_turn(Trial *trial)
{
    guint dice = g_rand_int(trial->random) % 100, present = trial->acts->len - 1;
    guint64 moment = drives_moment(trial->drives);
    if (dice < 4) {
        guint back = g_rand_int(trial->random) % 30;
        drives_go_to(trial->drives, present - MIN(present, back));
        check_files(trial);
    } else if (dice < 7) {
        GError *error = NULL;
        drives_forget_future(trial->drives, &error);
        assert_no_failure(&error);
        g_array_set_size(trial->acts, moment + 1);
        check_files(trial);
    } else {
        if (moment < present)
            perform(trial, act_at(trial, moment + 1));
        else
            act_anew(trial);
        assert_int_equal(drives_moment(trial->drives), moment + 1);
    }
    check_memory(trial);
}

static void random_travel_agrees_with_a_model(void **state)
{
    for (guint seed = 0; seed < 24; seed++) {
        Trial trial = {.volume = make_volume(seed), .random = g_rand_new_with_seed(seed)};
        trial.acts = g_array_set_size(g_array_new(FALSE, TRUE, sizeof(Act)), 1);
        trial.drives = drives_on(trial.volume);
        drives_keep_history(trial.drives);
        for (guint turn = 0; turn < 400; turn++)
            take_a_turn(&trial);
        for (guint moment = trial.acts->len; moment-- > 0;) {
            drives_go_to(trial.drives, moment);
            check_memory(&trial);
        }
        drives_free(trial.drives);
        check_files(&trial);
        g_array_unref(trial.acts);
        g_rand_free(trial.random);
        assert_int_equal(scratch_leave(state) | scratch_enter(state), 0);
    }
}

static void errors_repeat_though_their_cause_has_gone(void **state G_GNUC_UNUSED)
{
    g_autoptr(Drives) drives = drives_on(".");
    drives_keep_history(drives);
    for (guint pass = 0; pass < 2; pass++) {
        GError *error = NULL;
        drives_go_to(drives, 0);
        assert_null(try_open(drives, "IN", 4, ACCESS_READ, &error));
        assert_failure(&error, MEDIA_ERROR_NOT_FOUND, "IN.txt");
        DataSet *set = drives_open(drives, &(DataSetRequest){1, "A", 4, ACCESS_CREATE, 1}, NULL);
        add_text(set, "ONE");
        assert_false(dataset_put(set, 2, record_of("TWO"), &error));
        assert_failure(&error, MEDIA_ERROR_FULL, "A.txt");
        assert_true(drives_close_all(drives, NULL));
        assert_int_equal(unlink("A.txt"), pass == 0 ? 0 : -1);
        write_text("IN.txt", "");
    }
}

static void departing_from_the_past_loses_nothing(void **state G_GNUC_UNUSED)
{
    g_autoptr(Drives) drives = drives_on(".");
    drives_keep_history(drives);
    DataSet *set = open_set(drives, "A", 4, ACCESS_CREATE);
    add_text(set, "ONE");
    add_text(set, "TWO");
    drives_go_to(drives, 1);
    assert_int_equal(drives_changes_ahead(drives), 2);
    GError *error = NULL;
    assert_false(dataset_put(set, 1, record_of("ODD"), &error));
    assert_failure(&error, MEDIA_ERROR_UNUSABLE, "shown as it was earlier");
    close_set(set);
    assert_file("A.txt", "ONE\nTWO\n");
}

static void forgetting_restores_a_file_that_was_not_yet_open(void **state G_GNUC_UNUSED)
{
    write_text("A.txt", "OLD\n");
    g_autoptr(Drives) drives = drives_on(".");
    drives_keep_history(drives);
    put_text(open_set(drives, "A", 4, ACCESS_UPDATE), 1, "NEW");
    add_text(open_set(drives, "B", 4, ACCESS_CREATE), "NEW");
    assert_true(drives_close_all(drives, NULL));
    write_text("B.txt", "EDIT\n");
    drives_go_to(drives, 0);
    assert_true(drives_forget_future(drives, NULL));
    assert_file("A.txt", "OLD\n");
    assert_folder("A.txt B.1.bak");
    assert_file("B.1.bak", "EDIT\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(random_travel_agrees_with_a_model),
        SCRATCH_TEST(errors_repeat_though_their_cause_has_gone),
        SCRATCH_TEST(departing_from_the_past_loses_nothing),
        SCRATCH_TEST(forgetting_restores_a_file_that_was_not_yet_open),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
