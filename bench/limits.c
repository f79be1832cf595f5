/* What it costs derpg to refuse input that is past a limit, in the shapes that cost the most. */
#include "bench/child.h"
#include "bench/figures.h"

#include <glib/gstdio.h>
#include <stdio.h>
#include <string.h>

#define BUDGET_SECONDS 5
#define BUDGET_MEGABYTES 2048
#define MB ((gsize)1 << 20)
#define CARD "0123456789012345678901234567890123456789012345678901234567890123456789012345678"

static const char program[] = "     ZJ  LIMITS\n"
                              "     Z 1 MAIN       E                                 EOJ\n"
                              "     A          F ROWS          80          DEVICE(DISK D1)\n"
                              "     A          R ROW\n"
                              "     A            X              1\n"
                              "     C           MAIN      BEGSR\n"
                              "     C                     ENDSR\n";

typedef struct {
    const char *file;
    const char *argv[6];
} Reader;

static const Reader source = {"in.derpg", {DERPG, "compile", "in.derpg"}};
static const Reader data_set = {"ROWS.txt", {DERPG, "export", "p.derpg", "ROWS"}};
static const Reader csv = {"in.csv", {DERPG, "import", "p.derpg", "ROWS", "in.csv"}};
static const Reader image = {"in.imd", {DERPG, "disk", "list", "in.imd"}};
static const Reader dump = {"in.dump", {DERPG, "dump", "explain", "in.dump"}};
static const Reader project = {"derpg.json", {DERPG, "run", "p.derpg"}};
static const Reader commands = {"in.txt", {DERPG, "debug", "p.derpg", "--commands", "in.txt"}};

/* Each file is its head, and then the unit over and over to just short of the size. */
static const struct {
    const char *name;
    const Reader *reader;
    const char *head, *unit;
    gsize size;
    const char *says;
} cases[] = {
    {"Source of 16 million lines", &source, "", "\n", 16 * MB, "at most 50000 lines"},
    {"Source of one 16 MB line", &source, "     ZJ", "\tA", 16 * MB, "ends at column 80"},
    {"A data set of 800 MB", &data_set, "", CARD "\n", 800 * MB, "over the limit"},
    {"  with no line ends", &data_set, "", CARD "9", 800 * MB, "over the limit"},
    {"  of accents apart from their letters", &data_set, "", "e\u0301e\u0301e\u0301e\u0301\n",
     800 * MB, "over the limit"},
    {"  in Windows-1252", &data_set, "", "\xE9t\xE9\n", 256 * MB, "over the limit"},
    {"CSV of 8 million rows", &csv, "X\n", "A\n", 16 * MB, "over the limit"},
    {"CSV of 16 million columns", &csv, "X", ",", 16 * MB, "over the limit"},
    {"CSV of one 16 MB cell", &csv, "X\na", "\u0301\u0316", 16 * MB, "over the limit"},
    {"CSV of 3 million faults", &csv, "X\n", "FAULT\n", 16 * MB, "nothing was written"},
    {"An image of 17 MB", &image, "IMD ", "A", 17 * MB, "over the limit"},
    {"A dump of 16 million values", &dump, "{\"a\": [", "0,", 32 * MB, "more than 500000 values"},
    {"A printed dump of 16 million lines", &dump, "", "\n", 16 * MB, "100000 lines"},
    {"A project 32 million brackets deep", &project, "", "[", 32 * MB, "more than 32 deep"},
    {"Subcommands 300 deep", &commands, "", "%INSERT MAIN<", 4000, "at most 5 deep"},
};

static void write_input(const char *path, const char *head, const char *unit, gsize size)
{
    FILE *file = fopen(path, "w");
    gsize length = strlen(unit);
    gboolean written = file && fputs(head, file) >= 0;
    for (gsize end = strlen(head) + length; written && end < size; end += length)
        written = fwrite_unlocked(unit, length, 1, file) == 1;
    if (!file || fclose(file) != 0 || !written)
        g_error("%s could not be written", path);
}

int main(void)
{
    gboolean within = TRUE;
    child_enter_folder();
    child_write("p.derpg", program);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        const Reader *reader = cases[i].reader;
        write_input(reader->file, cases[i].head, cases[i].unit, cases[i].size);
        Cost cost = child_complain(reader->argv, cases[i].says);
        g_remove(reader->file);
        within &= bench_report(cases[i].name, cost.milliseconds / 1e3, "s", BUDGET_SECONDS);
        within &= bench_report("    peak memory", cost.megabytes, "MB", BUDGET_MEGABYTES);
    }
    return !within;
}
