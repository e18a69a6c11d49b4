/* Work that reaches every codec, for tests of what it asks of the host. */
#ifndef WORKLOAD_H
#define WORKLOAD_H

#include "page.h"

/* Calls `visit` with a page of each codec and colour space, under a context that names it. */
void for_each_kind(void (*visit)(Page page));
/* Writes the page, prints its tags, and reads it by segment, by scanline and as RGBA. */
void write_and_read(Page page);

#endif
