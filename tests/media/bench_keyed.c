/* Measures writing keyed records of 80 bytes, each after a search for its key, and then opening the
 * data set again and chaining to them all. Usage: bench-keyed RECORDS */
#include "tests/media/scratch.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#define LENGTH 80

static const KeyField key = {0, 10, ENCODING_CHARACTER};

/* The keys come in no order. */
static guint find(DataSet *set, guint8 *record, guint index)
{
    decimal_write(ENCODING_ZONED, record, key.length, (guint32)(index * 2654435761U));
    guint number = dataset_seek(set, &key, record, 0, SEEK_FORWARD);
    return number && key_field_compare(&key, dataset_record(set, number), record) == 0 ? number : 0;
}

static void run(guint count)
{
    guint8 record[LENGTH];
    memset(record, EBCDIC_ZERO, sizeof record);
    g_autoptr(Drives) drives = drives_on(".");
    DataSet *set = open_set(drives, "KEYED", LENGTH, ACCESS_CREATE);
    for (guint i = 1; i <= count; i++)
        assert_true(!find(set, record, i) && dataset_put(set, i, record, NULL));
    close_set(set);
    set = open_set(drives, "KEYED", LENGTH, ACCESS_READ);
    for (guint i = 1; i <= count; i++)
        assert_int_equal(find(set, record, i), i);
}

int main(int argc, char **argv)
{
    guint count = argc > 1 ? strtoul(argv[1], NULL, 10) : 500000;
    void *folder;
    assert_int_equal(scratch_enter(&folder), 0);
    run(count);
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    printf("%u records: %.2f s of processor time, peak %ld MB\n", count,
           usage.ru_utime.tv_sec + usage.ru_stime.tv_sec +
               (usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6,
           usage.ru_maxrss / 1024);
    return scratch_leave(&folder);
}
