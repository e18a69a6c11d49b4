/* Records what a program can see of a directory or a file, leaving out what a writer is free to choose. */
#ifndef OBSERVE_H
#define OBSERVE_H

#include "fields.h"
#include "page.h"

/* The tags that TIFFGetTagListEntry names, which are all that a custom directory has. */
void see_listed_tags(TIFF *tiff);
void see_tags(TIFF *tiff);
void see_geometry(TIFF *tiff);
void see_segments(TIFF *tiff);
/* Tags, geometry and segments. */
void see_directory(TIFF *tiff);
/* Every page, read by the reference and then by the library in use. */
void see_file(const char *path);

/* The caller frees the data, which is followed by a NUL. */
Bytes load_file(const char *path);
void save_file(const char *path, const void *data, size_t size);

#endif
