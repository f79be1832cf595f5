#pragma once

#include <glib.h>

/* A faultless program of 2,000 lines: 24 CRT records, and about 75 subroutines. */
char *large_program(void);
