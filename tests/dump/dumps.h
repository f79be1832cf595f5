/* Dumps for tests, and what must hold of any dump. */
#pragma once

#include "emulator/debug/dump/diff.h"
#include "emulator/debug/dump/explain.h"
#include "tests/machine/job.h"

/* Of the freight example's abnormal end. */
Dump *freight_dump(void);

/* Of the order entry example, waiting for keys in its second record. */
Dump *orders_dump(void);

/* Each fails the test if the text is no dump. */
Dump *dump_of_text(const char *text);
Dump *printed_copy(const Dump *dump);

const DumpArea *area_named(const DumpMap *map, const char *name);
void assert_area(const DumpMap *map, const char *name, guint address, const char *found_by);
void assert_holds(const char *text, const char *part);

/* The areas follow one another from the first byte to the last. */
void assert_tiled(const DumpMap *map);

/* Each area's cells follow one another and cover it, and the explanation is valid text and JSON. */
void assert_explained(DumpMap *map);
