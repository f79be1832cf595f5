/* The one stretch in which two texts differ. */
#pragma once

#include <glib.h>

/* The bytes that they share at each end, in whole characters. */
typedef struct {
    gsize head, tail;
} Difference;

/* If one text is the other with lines put before it they share no head, so that the marks on those
 * lines stay with them. */
Difference difference_of(const char *a, const char *b);
