/* Tunes the C library's allocator for a program that takes some 20 MB in its first moments. */
#pragma once

/* Before there is a second thread. It does nothing where the allocator is not glibc's. */
void heap_prepare(void);
