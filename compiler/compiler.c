/* Runs the manual's six phases in order, with the debug functions between them. */
#include "compiler/compiler.h"

#include "compiler/debug.h"
#include "compiler/diagnostic/diagnostic.h"
#include "compiler/enter/enter.h"
#include "compiler/object/object.h"

typedef struct {
    Compilation *compilation;
    const char *as_given;
    Context context;
    ObjectProgram *object;
} Run;

static gboolean assemble(Run *run)
{
    g_autofree char *excess = NULL;

    if (object_assemble(run->object, &excess))
        return TRUE;
    report(&run->context, MESSAGE_TOO_LARGE, run->compilation->program->job.span, "%s", excess);
    return FALSE;
}

/* Returns whether the next phase can follow. */
static gboolean run_phase(Run *run, Phase phase)
{
    Compilation *compilation = run->compilation;

    switch (phase) {
    case PHASE_ENTER:
        return enter_phase(&run->context, compilation->source, run->as_given);
    case PHASE_DIAGNOSTIC:
        diagnostic_phase(&run->context);
        return run->context.error_count == 0;
    case PHASE_ASSIGN:
        run->object = object_new(compilation->program, run->context.codepage);
        object_assign(run->object);
        return TRUE;
    case PHASE_PREASSEMBLE:
        object_preassemble(run->object);
        return TRUE;
    case PHASE_ASSEMBLE:
        return assemble(run);
    case PHASE_OBJECT:
        compilation->module =
            object_module(run->object, compilation->source_name, compilation->source);
        return TRUE;
    default:
        return FALSE;
    }
}

static void run_phases(Run *run, const char *const *functions)
{
    Compilation *compilation = run->compilation;
    gboolean going = TRUE;

    for (Phase phase = PHASE_ENTER; phase <= PHASE_END; phase++) {
        if (!going && phase != PHASE_END)
            continue;
        const GByteArray *text = compilation->module ? compilation->module->image
                                 : run->object       ? object_text(run->object)
                                                     : NULL;
        DebugPoint point = {phase, functions, &run->context, text};
        if (!debug_functions_run(&point, compilation->debug_output)) {
            g_clear_pointer(&compilation->module, module_unref);
            return;
        }
        going = run_phase(run, phase);
    }
}

static void diagnostic_clear(gpointer diagnostic)
{
    g_free(((Diagnostic *)diagnostic)->message);
}

static int compare_diagnostics(gconstpointer a, gconstpointer b)
{
    return span_compare(((const Diagnostic *)a)->span, ((const Diagnostic *)b)->span);
}

/* A word that is read twice, as a literal is when it becomes an INSERT, is reported once. */
static void sort_diagnostics(Compilation *compilation)
{
    GArray *diagnostics = compilation->diagnostics;

    g_array_sort(diagnostics, compare_diagnostics);
    for (guint i = diagnostics->len; i-- > 0;) {
        const Diagnostic *diagnostic = &g_array_index(diagnostics, Diagnostic, i);
        if (i > 0 && diagnostic->code == diagnostic[-1].code &&
            compare_diagnostics(diagnostic, diagnostic - 1) == 0)
            g_array_remove_index(diagnostics, i);
        else
            compilation->error_count += diagnostic->severity == SEVERITY_ERROR;
    }
}

Compilation *compile(const char *source, const CompileOptions *options)
{
    Compilation *compilation = g_new(Compilation, 1);
    Run run = {.compilation = compilation, .as_given = source};

    *compilation = (Compilation){
        .source_name = g_strdup(options->source_name),
        .source = expand_tabs(source),
        .diagnostics = g_array_new(FALSE, FALSE, sizeof(Diagnostic)),
        .program = program_new(),
        .debug_output = g_string_new(NULL),
    };
    g_array_set_clear_func(compilation->diagnostics, diagnostic_clear);
    context_init(&run.context, compilation, options->codepage);
    run_phases(&run, options->debug_functions);
    g_clear_pointer(&run.object, object_free);
    context_clear(&run.context);
    sort_diagnostics(compilation);
    return compilation;
}

void compilation_free(Compilation *compilation)
{
    if (!compilation)
        return;
    g_clear_pointer(&compilation->module, module_unref);
    program_free(compilation->program);
    g_array_unref(compilation->diagnostics);
    g_string_free(compilation->debug_output, TRUE);
    g_free(compilation->source);
    g_free(compilation->source_name);
    g_free(compilation);
}
