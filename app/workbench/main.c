#include "app/workbench/application.h"

int main(int argc, char **argv)
{
    g_autoptr(DerpgApplication) application = derpg_application_new();
    return g_application_run(G_APPLICATION(application), argc, argv);
}
