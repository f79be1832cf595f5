#include "compiler/diagnostic/diagnostic.h"

#include "compiler/diagnostic/steps.h"
#include "emulator/arch/registers.h"

#include <string.h>

static int compare_literals(gconstpointer a, gconstpointer b)
{
    return span_compare((*(Literal *const *)a)->span, (*(Literal *const *)b)->span);
}

/* Sorts the references by place, and joins those of one place, as of a result field that its own
 * line defines. They are counted into their lines, which is far quicker than a general sort.
 */
static void sort_references(GArray *references)
{
    g_autofree Reference *unsorted =
        g_memdup2(references->data, references->len * sizeof(Reference));
    Reference *sorted = (Reference *)references->data;
    guint lines = 0, count = 0;

    for (guint i = 0; i < references->len; i++)
        lines = MAX(lines, unsorted[i].span.line);

    g_autofree guint *starts = g_new0(guint, lines + 2);
    for (guint i = 0; i < references->len; i++)
        starts[unsorted[i].span.line + 1]++;
    for (guint line = 1; line <= lines; line++)
        starts[line] += starts[line - 1];
    for (guint i = 0; i < references->len; i++)
        sorted[starts[unsorted[i].span.line]++] = unsorted[i];

    for (guint i = 0; i < references->len; i++) {
        Reference next = sorted[i];
        guint place = count;
        while (place > 0 && span_compare(sorted[place - 1].span, next.span) > 0)
            place--;
        if (place > 0 && span_compare(sorted[place - 1].span, next.span) == 0) {
            sorted[place - 1].kinds |= next.kinds;
            continue;
        }
        memmove(sorted + place + 1, sorted + place, (count++ - place) * sizeof(Reference));
        sorted[place] = next;
    }
    g_array_set_size(references, count);
}

static void check_indicators(Context *context)
{
    const GArray *references = context->program->references;
    gboolean settled[USER_INDICATOR_LAST + 1] = {0};

    for (guint i = 0; i < references->len; i++) {
        const Reference *reference = &g_array_index(references, Reference, i);
        settled[reference->indicator] |= (reference->kinds & REFERENCE_CHANGES) != 0;
    }
    for (guint i = 0; i < references->len; i++) {
        const Reference *reference = &g_array_index(references, Reference, i);
        if (reference->symbol || settled[reference->indicator])
            continue;
        report(context, MESSAGE_NEVER_SET, reference->span,
               "nothing sets indicator %02u, so it is always off", reference->indicator);
        settled[reference->indicator] = TRUE;
    }
}

void diagnostic_phase(Context *context)
{
    declare_names(context);
    diagnose_files(context);
    diagnose_data(context);
    diagnose_job(context);
    diagnose_fields(context);
    diagnose_formats(context);
    diagnose_calculations(context);
    diagnose_screens(context);
    list_fields(context);

    g_ptr_array_sort(context->program->literals, compare_literals);
    sort_references(context->program->references);
    if (context->error_count == 0)
        check_indicators(context);
}
