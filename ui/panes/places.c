#include "ui/panes/places.h"

static void clear_place(gpointer data)
{
    Place *place = data;
    g_free(place->title);
    g_free(place->detail);
}

GArray *places_new(void)
{
    GArray *places = g_array_new(FALSE, TRUE, sizeof(Place));
    g_array_set_clear_func(places, clear_place);
    return places;
}

GArray *places_of_problems(const Compilation *compilation)
{
    GArray *places = places_new();
    for (guint i = 0; i < compilation->diagnostics->len; i++) {
        const Diagnostic *found = &g_array_index(compilation->diagnostics, Diagnostic, i);
        gboolean is_error = found->severity == SEVERITY_ERROR;
        Place place = {
            .title = g_strdup(found->message),
            .detail = g_strdup_printf("%c%04u · Ln %u, Col %u", is_error ? 'E' : 'W', found->code,
                                      found->span.line, found->span.column),
            .icon = is_error ? "dialog-error-symbolic" : "dialog-warning-symbolic",
            .style = is_error ? "is-error" : "is-warning",
            .span = found->span,
        };
        g_array_append_val(places, place);
    }
    return places;
}

char *problems_summary(const Compilation *compilation)
{
    guint errors = compilation->error_count;
    guint warnings = compilation->diagnostics->len - errors;
    GString *text = g_string_new(NULL);
    if (errors)
        g_string_append_printf(text, "%u error%s", errors, errors == 1 ? "" : "s");
    if (warnings)
        g_string_append_printf(text, "%s%u warning%s", errors ? ", " : "", warnings,
                               warnings == 1 ? "" : "s");
    if (!errors && !warnings)
        g_string_append(text, "No problems");
    return g_string_free(text, FALSE);
}
