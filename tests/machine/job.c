#include "tests/machine/job.h"

#include "emulator/machine/key_script.h"

#include <glib/gstdio.h>

#define PATIENCE 1000000

TestJob *job_from_text(const char *source)
{
    CodePage page;
    assert_true(codepage_init(&page, CODEPAGE_DEFAULT, NULL));
    CompileOptions options = {.source_name = "test.derpg", .codepage = &page};
    g_autoptr(Compilation) compilation = compile(source, &options);
    if (!compilation->module)
        fail_msg("%s", compilation_listing(compilation));
    TestJob *job = g_new0(TestJob, 1);
    job->folder = g_dir_make_tmp("derpg-machine-XXXXXX", NULL);
    job->module = module_ref(compilation->module);
    return job;
}

static char *text_in(const char *folder, const char *name)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    char *text = NULL;
    assert_true(g_file_get_contents(path, &text, NULL, NULL));
    return text;
}

static void write_file(const TestJob *job, const char *name, const char *text)
{
    g_autofree char *path = g_build_filename(job->folder, name, NULL);
    assert_true(g_file_set_contents(path, text, -1, NULL));
}

TestJob *job_from_file(const char *path)
{
    g_autofree char *source = text_in(PROJECT_ROOT, path);
    g_autofree char *whole = g_build_filename(PROJECT_ROOT, path, NULL);
    g_autofree char *folder = g_path_get_dirname(whole);
    g_autoptr(GDir) beside = g_dir_open(folder, 0, NULL);
    TestJob *job = job_from_text(source);
    for (const char *name = g_dir_read_name(beside); name; name = g_dir_read_name(beside)) {
        g_autofree char *text = g_str_has_suffix(name, ".txt") ? text_in(folder, name) : NULL;
        if (text)
            write_file(job, name, text);
    }
    return job;
}

static void stop(TestJob *job)
{
    if (!job->machine)
        return;
    machine_halt(job->machine);
    machine_free(job->machine);
    drives_free(job->drives);
}

void job_free(TestJob *job)
{
    stop(job);
    g_autoptr(GDir) folder = g_dir_open(job->folder, 0, NULL);
    for (const char *name = g_dir_read_name(folder); name; name = g_dir_read_name(folder)) {
        g_autofree char *path = g_build_filename(job->folder, name, NULL);
        g_remove(path);
    }
    g_rmdir(job->folder);
    g_free(job->folder);
    module_unref(job->module);
    g_free(job);
}

void job_give(TestJob *job, const char *data_set, const char *text)
{
    g_autofree char *name = g_strconcat(data_set, ".txt", NULL);
    write_file(job, name, text);
}

void job_start(TestJob *job, Mode mode)
{
    MachineOptions options = {.mode = mode, .year = 1981, .month = 6, .day = 30};
    stop(job);
    job->drives = drives_new(job->folder, &job->module->codepage);
    drives_keep_history(job->drives);
    job->machine = machine_new(job->module, job->drives, &options);
}

MachineStatus job_settle(TestJob *job)
{
    MachineStatus status = machine_run(job->machine, PATIENCE);
    assert_int_not_equal(status, MACHINE_RUNNING);
    return status;
}

MachineStatus job_press(TestJob *job, KeyPress press)
{
    machine_press(job->machine, &press);
    return job_settle(job);
}

MachineStatus job_type(TestJob *job, const char *script)
{
    g_autoptr(KeyScript) keys = key_script_from_text("keys", script, NULL);
    ScriptStep step;
    assert_non_null(keys);
    while (key_script_next(keys, &step, NULL) && step.kind == STEP_PRESS)
        machine_press(job->machine, &step.press);
    return job_settle(job);
}

static const ModuleSymbol *symbol_named(const TestJob *job, const char *name)
{
    const ModuleSymbol *symbol = module_find_symbol(job->module, name);
    assert_non_null(symbol);
    return symbol;
}

guint job_address(const TestJob *job, const char *name)
{
    return symbol_named(job, name)->address;
}

char *job_value(const TestJob *job, const char *name)
{
    return module_value_text(job->module, symbol_named(job, name), 1,
                             machine_partition(job->machine));
}

char *job_data_set(const TestJob *job, const char *name)
{
    g_autofree char *file = g_strconcat(name, ".txt", NULL);
    return text_in(job->folder, file);
}

void assert_value(const TestJob *job, const char *name, const char *expected)
{
    g_autofree char *value = job_value(job, name);
    assert_string_equal(value, expected);
}

KeyPress random_press(GRand *random)
{
    static const gunichar characters[] = {'0', '1', '1', '2', '2', '3',  '6', '9',
                                          'A', 'b', 'N', 'Y', ' ', '\'', '-', 0x20AC};
    static const Key common[] = {KEY_RESET,         KEY_RESET,           KEY_RESET,
                                 KEY_ENTER,         KEY_ENTER,           KEY_FIELD_EXIT,
                                 KEY_FIELD_ADVANCE, KEY_FIELD_BACKSPACE, KEY_HOME};
    gint32 kind = g_rand_int_range(random, 0, 100);
    if (kind < 45)
        return (KeyPress){KEY_DATA, characters[g_rand_int(random) % G_N_ELEMENTS(characters)],
                          NULL};
    if (kind < 85)
        return (KeyPress){.key = common[g_rand_int(random) % G_N_ELEMENTS(common)]};
    Key key = g_rand_int_range(random, KEY_STRIPE, KEY_CMD1 + 2);
    return (KeyPress){.key = key, .stripe = key == KEY_STRIPE ? "1234" : NULL};
}
