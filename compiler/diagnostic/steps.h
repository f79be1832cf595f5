/* The steps of the diagnostic phase, in the order in which they run. */
#pragma once

#include "compiler/diagnostic/operands.h"

/* declare.c: defines every name, and gives each A statement its file, record and field. */
void declare_names(Context *context);

/* files.c: the keywords of files and records, and the tables' layout. */
void diagnose_files(Context *context);

/* data.c: the lines after the calculations. */
void diagnose_data(Context *context);

/* job.c: the job line. */
void diagnose_job(Context *context);

/* fields.c: each field's type, usage and place. It calls on field_keywords.c. */
void diagnose_fields(Context *context);
void diagnose_field_keywords(Context *context, const Statement *statement);

/* formats.c: format, test and review lines. */
void diagnose_formats(Context *context);

/* calculations.c, which calls on operation_rules.c for what a table cannot say. */
void diagnose_calculations(Context *context);
void check_operation(Context *context, const Statement *statement, const OperationInfo *info,
                     const Calculation *calculation);

/* screens.c: what follows from the calls among formats, subroutines and CRT records. */
void diagnose_screens(Context *context);

/* declare.c, last: the fields' storage order, and the references of the A lines' names. */
void list_fields(Context *context);

/* The device as DEVICE spells it, for a message: "a DISK file". */
const char *device_phrase(Device device);

/* Reports a keyword that the file's device has no use for. */
gboolean keyword_suits_device(Context *context, const Keyword *keyword, const File *file);

/* The attributes that DSPATR, ENTRATR or EXITATR names, added to `defaults` unless it has CA. */
Attribute read_attributes(Context *context, const Keyword *keyword, Attribute defaults);
