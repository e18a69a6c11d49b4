/* Writes and reads that may fail, and record no step. Each returns whether every call succeeded. */
#ifndef ATTEMPTS_H
#define ATTEMPTS_H

#include "memory_file.h"

/* `pixels` are those of page_pixels. The page has no extra tags. */
bool try_writing(TIFF *tiff, Page page, Bytes pixels);
/* The same for a directory that is described already, which is not written. */
bool try_writing_pixels(TIFF *tiff, Page page, Bytes pixels);
/* Sets `*wrong` if a call succeeds with other pixels than the page's. */
bool try_reading(TIFF *tiff, Page page, Bytes pixels, bool *wrong);
/* How many pages the reference reads whole from the start of the file, all of which must be `page`. */
int whole_pages(Bytes file, Page page, Bytes pixels);

#endif
