/* The live partition in hex and characters. Enter or a double click changes the selected bytes. */
#pragma once

#include "ui/debug/pane.h"

#define DERPG_TYPE_MEMORY (derpg_memory_get_type())
G_DECLARE_FINAL_TYPE(DerpgMemory, derpg_memory, DERPG, MEMORY, DerpgPane)

GtkWidget *derpg_memory_new(DerpgDebuggee *debuggee);
