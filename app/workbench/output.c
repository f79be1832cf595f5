#include "app/workbench/output.h"

#include "emulator/media/files.h"

gboolean output_write_text(const char *path, const char *text, GError **error)
{
    g_autoptr(GBytes) bytes = g_bytes_new_static(text, strlen(text));
    return file_check_writable(path, error) && file_replace(path, bytes, error);
}
