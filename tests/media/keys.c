/* The key index, against a search through every record. */
#include "tests/media/scratch.h"

#include <string.h>

#define LENGTH 24

static const KeyField fields[] = {
    {0, 16, ENCODING_CHARACTER}, {13, 3, ENCODING_CHARACTER}, {16, 3, ENCODING_ZONED},
    {19, 3, ENCODING_PACKED},    {21, 4, ENCODING_BINARY},
};

static void make_record(guint8 *record, GRand *random)
{
    memset(record, EBCDIC_ZERO, LENGTH);
    record[g_rand_int(random) % 16] = g_rand_int(random) % 8;
    for (guint i = 2; i < G_N_ELEMENTS(fields); i++)
        decimal_write(fields[i].encoding, record + fields[i].offset, fields[i].length,
                      g_rand_int_range(random, -300, 300));
    if (g_rand_int(random) % 20 == 0)
        record[16 + g_rand_int(random) % 5] = 0xBB;
}

static guint search(const DataSet *set, const KeyField *field, const guint8 *key, guint place,
                    SeekDirection direction)
{
    int sign = direction == SEEK_FORWARD ? 1 : -1;
    guint best = 0;
    for (guint number = 1; number <= dataset_count(set); number++) {
        const guint8 *record = dataset_record(set, number);
        if (!record)
            continue;
        int order = key_field_compare(field, record + field->offset, key);
        if (sign * (order ? order : (int)number - (int)place) < 0)
            continue;
        order = best ? key_field_compare(field, record + field->offset,
                                         dataset_record(set, best) + field->offset)
                     : -sign;
        if (sign * (order ? order : 1) < 0)
            best = number;
    }
    return best;
}

static void seeking_agrees_with_searching(void **state G_GNUC_UNUSED)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(7);
    g_autoptr(Drives) drives = drives_on(".");
    DataSet *set = open_set(drives, "A", LENGTH, ACCESS_CREATE);
    guint8 record[LENGTH];
    for (guint turn = 0; turn < 7000; turn++) {
        make_record(record, random);
        guint count = dataset_count(set), dice = g_rand_int(random) % 200;
        guint number = 1 + g_rand_int(random) % (count + 1);
        if (turn >= 3000 && turn < 5000)
            assert_true(dataset_put(set, 1 + turn % count, NULL, NULL));
        else if (dice == 0)
            assert_true(dataset_insert(set, number, record, NULL));
        else
            assert_true(dataset_put(set, dice < 70 ? count + 1 : number, record, NULL));
        make_record(record, random);
        const KeyField *field = &fields[turn % G_N_ELEMENTS(fields)];
        const guint8 *key = record + field->offset;
        assert_int_equal(dataset_seek(set, field, key, number, turn % 2),
                         search(set, field, key, number, turn % 2));
    }
}

static void numbers_are_ordered_by_value(void **state G_GNUC_UNUSED)
{
    const KeyField zoned = {0, 2, ENCODING_ZONED}, text = {0, 2, ENCODING_CHARACTER};
    const guint8 minus_12[] = {0xF1, 0xD2}, five[] = {0xF0, 0xF5}, blank_five[] = {0x40, 0xC5};
    assert_true(key_field_compare(&zoned, minus_12, five) < 0);
    assert_true(key_field_compare(&text, minus_12, five) > 0);
    assert_int_equal(key_field_compare(&zoned, blank_five, five), 0);
    assert_true(key_field_compare(&zoned, (guint8[]){0x0A, 0x0A}, five) > 0);
}

static void a_key_outside_the_record_finds_nothing(void **state G_GNUC_UNUSED)
{
    g_autoptr(Drives) drives = drives_on(".");
    DataSet *set = open_set(drives, "A", 4, ACCESS_CREATE);
    add_text(set, "ONE");
    const KeyField field = {2, 3, ENCODING_CHARACTER};
    assert_int_equal(dataset_seek(set, &field, record_of(""), 0, SEEK_FORWARD), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(seeking_agrees_with_searching),
        cmocka_unit_test(numbers_are_ordered_by_value),
        SCRATCH_TEST(a_key_outside_the_record_finds_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
