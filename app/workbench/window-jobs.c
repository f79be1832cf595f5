/* The Jobs tabs: one for each folder's spool. */
#include "app/workbench/window-private.h"

#include "app/workbench/jobs-page.h"

static void show_jobs(ACTION_PARAMETERS)
{
    g_autofree char *folder = window_start_folder(window);
    g_autoptr(GPtrArray) pages = window_pages(window, DERPG_TYPE_JOBS_PAGE, NULL);
    for (guint i = 0; i < pages->len; i++) {
        if (g_str_equal(derpg_jobs_page_get_folder(pages->pdata[i]), folder)) {
            window_show_page(window, pages->pdata[i]);
            return;
        }
    }
    GtkWidget *page = derpg_jobs_page_new(folder);
    g_signal_connect_object(page, "notice", G_CALLBACK(derpg_window_notify), window,
                            G_CONNECT_SWAPPED);
    window_add_page(window, page, "Jobs", "network-server-symbolic");
}

void window_jobs_setup(DerpgWindow *self)
{
    static const GActionEntry actions[] = {{.name = "show-jobs", .activate = show_jobs}};
    window_add_actions(self, actions, G_N_ELEMENTS(actions));
}
