/* Going to any moment gives the very bytes, screen, paper, records and counts that were there. The
 * runs are seeded: random keys, steps and patches, and now and then a change in the past. */
#include "tests/debug/rig.h"

#include <string.h>

#define SEEDS 4
#define ROUNDS 4
#define MOVES 120

/* Each record that is entered spins for a while, prints, and writes and updates a second file. */
static const char program[] = "     ZJ  TRAVEL                                       TFILE(OUT)\n"
                              "     Z 1 REC       1E                       2\n"
                              "     Z 2 WORK      1E                       1\n"
                              "     A          F SCREEN         4          DEVICE(CRT)\n"
                              "     A          R REC\n"
                              "     A            CODE           2\n"
                              "     A            QTY            2  0       TADD(*TOT1)\n"
                              "     A          F OUT            4          DEVICE(DISK D1)\n"
                              "     A          F LOG            9          DEVICE(DISK D1)\n"
                              "     A          R NOTE\n"
                              "     A            SUM            9  0      1\n"
                              "     A          F PAPER         20          DEVICE(PRINTER)\n"
                              "     A          R LINE\n"
                              "     A            SUM                      1\n"
                              "     C           WORK      BEGSR\n"
                              "     C                     Z-ADD0         N       50\n"
                              "     C           AGAIN     TAG\n"
                              "     C                     ADD  1         N\n"
                              "     C                     ADD  QTY       SUM\n"
                              "     C           N         CABLT3000      AGAIN\n"
                              "     C                     WRITELINE\n"
                              "     C                     WRITENOTE\n"
                              "     C           1         CHAINNOTE                 50\n"
                              "     C                     ADD  *TOT1     SUM\n"
                              "     C  N50                UPDATNOTE\n"
                              "     C                     ENDSR\n";

typedef struct {
    guint64 moment;
    char *print;
} Sighting;

static void clear_sighting(gpointer sighting)
{
    g_free(((Sighting *)sighting)->print);
}

static void add(GChecksum *sum, const void *bytes, gsize length)
{
    g_checksum_update(sum, bytes, (gssize)length);
}

static void add_records(GChecksum *sum, const DataSet *set)
{
    for (guint number = 1; set && number <= dataset_count(set); number++) {
        const guint8 *record = dataset_record(set, number);
        add(sum, record ? record : (const guint8 *)"-", record ? dataset_record_length(set) : 1);
    }
    add(sum, "/", 1);
}

static char *fingerprint(Rig *rig)
{
    const Machine *machine = rig->job->machine;
    g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_MD5);
    Screen screen;
    machine_screen(machine, &screen);
    add(sum, machine_partition(machine), rig->job->module->image->len);
    add(sum, &screen.cursor_row, sizeof screen.cursor_row);
    add(sum, &screen.cursor_column, sizeof screen.cursor_column);
    for (guint i = 0; i < screen.rows * SCREEN_COLUMNS; i++) {
        const ScreenCell *cell = &screen.cells[i / SCREEN_COLUMNS][i % SCREEN_COLUMNS];
        add(sum, &cell->character, sizeof cell->character);
        add(sum, &cell->attributes, sizeof cell->attributes);
    }
    add(sum, machine_printed(machine)->str, machine_printed(machine)->len);
    add(sum, &machine_errors(machine)->len, sizeof(guint));
    for (guint iob = 0; iob < IOB_COUNT; iob++)
        add_records(sum, machine_data_set(machine, iob));
    add(sum, debugger_probe(rig->debugger)->counts, rig->job->module->image->len * 2);
    return g_strdup(g_checksum_get_string(sum));
}

/* What was seen at this moment and later no longer holds. */
static void sight(Rig *rig, GArray *sightings)
{
    Sighting sighting = {debugger_now(rig->debugger), fingerprint(rig)};
    while (sightings->len &&
           g_array_index(sightings, Sighting, sightings->len - 1).moment >= sighting.moment)
        g_array_set_size(sightings, sightings->len - 1);
    g_array_append_val(sightings, sighting);
}

static void patch(Rig *rig, GRand *random, const char *field)
{
    g_autofree char *command =
        g_strdup_printf("%%SET %d INTO %s", g_rand_int_range(random, 1000, 900000), field);
    if (rig_do(rig, command) == DEBUG_ASKING)
        debugger_answer(rig->debugger, TRUE);
}

static void move(Rig *rig, GRand *random, const char *field, const char *record)
{
    gint32 kind = g_rand_int_range(random, 0, 10);
    KeyPress press = random_press(random);
    g_autofree char *keys = g_strdup_printf("%%KEYS '<Reset>%s'", record);
    g_autofree char *step = g_strdup_printf(
        "%%STEP %d %%INSTR", g_rand_int_range(random, 1, g_rand_boolean(random) ? 20 : 9000));
    if (kind == 0)
        patch(rig, random, field);
    else if (kind < 3)
        rig_do(rig, keys);
    else if (kind == 3 && press.key != KEY_END_OF_JOB)
        debugger_press(rig->debugger, &press);
    else if (rig_do(rig, step) == DEBUG_WAITING)
        debugger_pause(rig->debugger);
}

static char *files_of(const Rig *rig)
{
    g_autoptr(GDir) folder = g_dir_open(rig->job->folder, 0, NULL);
    GString *all = g_string_new(NULL);
    for (const char *name = g_dir_read_name(folder); name; name = g_dir_read_name(folder)) {
        g_autofree char *path = g_build_filename(rig->job->folder, name, NULL);
        g_autofree char *bytes = NULL;
        gsize length = 0;
        assert_true(g_file_get_contents(path, &bytes, &length, NULL));
        g_autofree char *sum = g_compute_checksum_for_data(G_CHECKSUM_MD5, (guint8 *)bytes, length);
        g_string_append_printf(all, "%s %s\n", name, sum);
    }
    return g_string_free(all, FALSE);
}

static void revisit(Rig *rig, GRand *random, const GArray *sightings)
{
    g_autofree char *files_before = files_of(rig);
    for (guint visit = 0; visit < sightings->len; visit++) {
        const Sighting *then =
            &g_array_index(sightings, Sighting, g_rand_int(random) % sightings->len);
        rig_go_to(rig, then->moment);
        if (visit % 8 == 0)
            rig_do(rig, "%WHO QTY");
        g_autofree char *print = fingerprint(rig);
        assert_string_equal(print, then->print);
    }
    g_autofree char *files_after = files_of(rig);
    assert_string_equal(files_after, files_before);
}

static void travel(TestJob *job, guint32 seed, const char *field, const char *record)
{
    g_autoptr(Rig) rig = rig_new(job);
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(GArray) sightings = g_array_new(FALSE, FALSE, sizeof(Sighting));
    g_array_set_clear_func(sightings, clear_sighting);
    for (guint round = 0; round < ROUNDS; round++) {
        for (guint i = 0; i < MOVES && !machine_ending(job->machine); i++) {
            move(rig, random, field, record);
            sight(rig, sightings);
        }
        if (round % 2) {
            debugger_halt(rig->debugger);
            sight(rig, sightings);
        }
        revisit(rig, random, sightings);
        guint64 present = debugger_present(rig->debugger);
        rig_go_to(rig, present - 1 - g_rand_int(random) % (present / 2));
        patch(rig, random, field);
        assert_int_equal(debugger_present(rig->debugger), debugger_now(rig->debugger));
        sight(rig, sightings);
    }
}

static void test_a_job_that_spins_prints_and_updates(void **state G_GNUC_UNUSED)
{
    for (guint32 seed = 1; seed <= SEEDS; seed++) {
        TestJob *job = job_from_text(program);
        job_give(job, "LOG", "");
        travel(job, seed, "SUM", "AB12<Enter>");
    }
}

static void test_the_order_entry_example(void **state G_GNUC_UNUSED)
{
    for (guint32 seed = 1; seed <= SEEDS; seed++)
        travel(job_from_file("examples/orders/orders.derpg"), seed, "BATCH",
               "<EraseInput>10041105<Enter>P5004<FieldExit>N<Enter>");
}

/* Long enough that the snapshots are thinned. N says how far it has come at any moment. */
static void test_a_past_that_has_been_thinned(void **state G_GNUC_UNUSED)
{
    g_autoptr(Rig) rig =
        rig_new(job_from_text("     ZJ  LONG\n"
                              "     Z 1 MAIN       E                                 EOJ\n"
                              "     C           MAIN      BEGSR\n"
                              "     C           AGAIN     TAG\n"
                              "     C                     ADD  1         N       90\n"
                              "     C           N         CABLT11000000  AGAIN\n"
                              "     C                     ENDSR\n"));
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    rig_do(rig, "%RESUME");
    guint64 present = debugger_present(rig->debugger);
    assert_true(present > (guint64)1024 * 65536);
    assert_true(debugger_history_size(rig->debugger) < (gsize)100 << 20);
    for (guint i = 0; i < 20; i++) {
        rig_go_to(rig, (guint64)g_rand_double_range(random, 1000, (double)present));
        rig_do(rig, "%BACK");
        g_autofree char *count =
            g_strdup_printf("+%" G_GUINT64_FORMAT, debugger_line_count(rig->debugger, 5));
        assert_shown(rig, "N", count);
    }
    rig_go_to(rig, present);
    rig_do(rig, "%BACK 21999992");
    assert_shown(rig, "N", "+5");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_job_that_spins_prints_and_updates),
        cmocka_unit_test(test_the_order_entry_example),
        cmocka_unit_test(test_a_past_that_has_been_thinned),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
