/* The RGnn routines: a program's way in to the station's services. */
#include "compiler/object/plan.h"

static const struct {
    Routine routine;
    Service service;
} routines[] = {
    {RG_END_OF_JOB, SERVICE_END},
    {RG_VERIFY_ERROR, SERVICE_MISMATCH},
    {RG_FAILED_EDIT, SERVICE_FAILED},
    {RG_COLLATE, SERVICE_COLLATE},
    {RG_EXPRESSION, SERVICE_EVALUATE},
    {RG_TABLE_ENTRY, SERVICE_ELEMENT},
    {RG_BUFFERS, SERVICE_BUFFERS},
    {RG_KEY, SERVICE_KEY},
    {RG_CRT, SERVICE_CRT},
    {RG_STRIPE, SERVICE_STRIPE},
    {RG_PRINTER_STATUS, SERVICE_POST},
    {RG_PRINTER, SERVICE_PRINT},
    {RG_DISK_STATUS, SERVICE_POST},
    {RG_DISK, SERVICE_DISK},
    {RG_KEYED_DISK, SERVICE_DISK},
    {RG_TRANSACTION_DISK, SERVICE_DISK},
    {RG_LINE_STATUS, SERVICE_POST},
    {RG_LINE, SERVICE_LINE},
    {RG_3270, SERVICE_LINE},
    {RG_SMALL_IO_DRIVER, SERVICE_ROUTE},
    {RG_IO_DRIVER, SERVICE_ROUTE},
};

static void write_routine(Assembler *code, Routine routine, Service service)
{
    g_autofree char *name = g_strdup_printf("RG%02u", routine);
    begin_area(code, AREA_ROUTINE, name);
    place(code, routine_address(routine));
    emit(code, OP_SVC, service, 0);
    if (service == SERVICE_CRT)
        emit(code, OP_SVC, SERVICE_DRIVE, 0);
    if (service == SERVICE_ROUTE) {
        emit(code, OP_CALLR, BR_ROUTINE, 0);
        emit(code, OP_SVC, SERVICE_RESULT, 0);
    }
    if (status_routine(routine))
        emit_at(code, OP_JON, I_STATUS_PENDING, routine_address(status_routine(routine)));
    emit(code, OP_RET, 0, 0);
}

void lay_down_routines(ObjectProgram *object)
{
    for (guint i = 0; i < G_N_ELEMENTS(routines); i++)
        if (object->needs[routines[i].routine])
            write_routine(&object->code, routines[i].routine, routines[i].service);
}
