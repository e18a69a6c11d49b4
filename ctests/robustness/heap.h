/* How much memory the process has allocated, where the C library tells. */
#ifndef HEAP_H
#define HEAP_H

#ifndef _WIN32
#include <malloc.h>

static inline size_t heap_in_use(void) { return mallinfo2().uordblks + mallinfo2().hblkhd; }
#endif

#endif
