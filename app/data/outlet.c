#include "app/data/outlet.h"

#include "emulator/media/files.h"

#include <stdio.h>
#include <sys/stat.h>

struct Outlet {
    const char *name;
    Replacement *replacement; /* or else the stream */
    FILE *stream;
};

Outlet *outlet_new(const char *path, GError **error)
{
    Outlet outlet = {.name = path != NULL ? path : "standard output"};
    struct stat status;
    if (path == NULL)
        outlet.stream = stdout;
    else if (lstat(path, &status) != 0 || S_ISREG(status.st_mode))
        outlet.replacement = replacement_new(path, error);
    else if ((outlet.stream = fopen(path, "we")) == NULL)
        media_fail_errno(error, path, "write");
    return outlet.stream || outlet.replacement ? g_memdup2(&outlet, sizeof outlet) : NULL;
}

void outlet_free(Outlet *outlet)
{
    g_clear_pointer(&outlet->replacement, replacement_free);
    if (outlet->stream != NULL && outlet->stream != stdout)
        fclose(outlet->stream);
    g_free(outlet);
}

gboolean outlet_write(Outlet *outlet, GString *text, GError **error)
{
    gboolean written = outlet->replacement != NULL
                           ? replacement_write(outlet->replacement, text->str, text->len, error)
                           : fwrite(text->str, 1, text->len, outlet->stream) == text->len ||
                                 media_fail_errno(error, outlet->name, "write");
    g_string_truncate(text, 0);
    return written;
}

gboolean outlet_finish(Outlet *outlet, GError **error)
{
    if (outlet->replacement != NULL)
        return replacement_commit(outlet->replacement, error);
    return fflush(outlet->stream) == 0 || media_fail_errno(error, outlet->name, "write");
}
