/* Files of numbered pages, changes to them that may fail, and what the reference finds in them afterwards. */
#ifndef CONTENTS_H
#define CONTENTS_H

#include "memory_file.h"

/* The pages from 0 on, each with an Artist. The caller frees the data. */
Bytes numbered_file(const char *mode, unsigned count);
/* Sets the tags of a page, which has three strips that are filled with its number. */
void describe_numbered(TIFF *tiff, unsigned number);
bool try_numbered_pixels(TIFF *tiff, unsigned number);
/* Describes and writes a page. */
bool try_numbered(TIFF *tiff, unsigned number);

/* The current page as its number, then `*` for a Copyright, `-` for no Artist and `?` for wrong or unreadable pixels.
 * Returns whether every call succeeded. */
bool try_listing_page(TIFF *tiff, char **end);

typedef struct {
    char text[2048];
} Contents;

/* Every page as above, followed by a space. Its SubIFDs come in brackets, and `e` stands for an Exif directory. */
Contents contents_of(Bytes file);

#endif
