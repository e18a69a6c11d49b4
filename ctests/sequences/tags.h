/* The tags that programs set, unset and get. Each call is recorded. */
#ifndef SEQUENCE_TAGS_H
#define SEQUENCE_TAGS_H

#include "harness.h"

/* Any number chooses one. */
uint32_t chosen_tag(uint32_t choice);
bool set_tag(TIFF *tiff, uint32_t tag, uint32_t choice);
bool unset_tag(TIFF *tiff, uint32_t tag);
void get_tag(TIFF *tiff, uint32_t tag, bool defaulted);
void get_all_tags(TIFF *tiff);
/* Sets all that an image needs. The choices decide its samples and compression, and its size and segments. */
void describe_image(TIFF *tiff, uint32_t kind, uint32_t shape);

#endif
