#include "app/workbench/application.h"
#include "app/workbench/heap.h"

#include <signal.h>

int main(int argc, char **argv)
{
    heap_prepare();
    /* A limit on the size of files is then an error to report, as a full disk is. */
    signal(SIGXFSZ, SIG_IGN);
    g_autoptr(DerpgApplication) application = derpg_application_new();
    return g_application_run(G_APPLICATION(application), argc, argv);
}
