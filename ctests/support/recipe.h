/* Builds, byte by byte, little-endian files that libtiff would not write. */
#ifndef RECIPE_H
#define RECIPE_H

#include "page.h"

typedef struct {
    uint16_t tag, type;
    uint32_t count, value; /* the values themselves if they fit, or else their offset */
} Entry;

/* Where the payload lies in the file. */
enum { PAYLOAD = 8 };

#define SHORT(tag, value)                                                                                              \
    { tag, TIFF_SHORT, 1, value }
#define LONG(tag, value)                                                                                               \
    { tag, TIFF_LONG, 1, value }
/* The entries of a page in one strip that starts the payload. */
#define ONE_STRIP(width, height, bits, compression, photometric, size)                                                 \
    LONG(TIFFTAG_IMAGEWIDTH, width), LONG(TIFFTAG_IMAGELENGTH, height), SHORT(TIFFTAG_BITSPERSAMPLE, bits),            \
        SHORT(TIFFTAG_COMPRESSION, compression), SHORT(TIFFTAG_PHOTOMETRIC, photometric),                              \
        LONG(TIFFTAG_STRIPOFFSETS, PAYLOAD), LONG(TIFFTAG_ROWSPERSTRIP, height), LONG(TIFFTAG_STRIPBYTECOUNTS, size)

/* Writes the twelve bytes that an entry has in such a file, and returns their end. */
uint8_t *put_entry(uint8_t *out, const Entry *entry);

/* Writes the header, the payload and one directory, whose entries it sorts. */
void build_file(const char *path, const void *payload, size_t size, Entry *entries, size_t count);

#endif
