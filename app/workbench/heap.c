/* Growing the heap a page at a time costs thousands of faults before the first frame. So the
 * main thread's heap, which holds GTK's frame buffers too, is reserved at once in huge pages.
 * Pages that are never touched take no memory. */
#include "app/workbench/heap.h"

#include <malloc.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#define RESERVE (32 << 20)

void heap_prepare(void)
{
#ifdef __GLIBC__
    /* Left alone, glibc works its way up to these two values as large blocks are freed. */
    mallopt(M_MMAP_THRESHOLD, RESERVE);
    mallopt(M_TRIM_THRESHOLD, 2 * RESERVE);

    char *start = sbrk(0);
    void *volatile reserve = malloc(RESERVE - getpagesize());
    free(reserve);
    start -= (uintptr_t)start % getpagesize();
    madvise(start, (char *)sbrk(0) - start, MADV_HUGEPAGE);
#endif
}
