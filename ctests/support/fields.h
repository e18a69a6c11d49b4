/* Gets any tag by the calling convention that its descriptor or the manual gives. */
#ifndef FIELDS_H
#define FIELDS_H

#include "harness.h"

typedef int (*Getter)(TIFF *, uint32_t, ...);

typedef enum { AS_SCALAR, AS_PAIR, AS_TEXT, AS_ARRAY, AS_COUNTED, AS_TABLES } Convention;

typedef struct {
    Convention convention;
    int size, count_size; /* in bytes, of one value and of the count that is passed */
    uint32_t count;       /* of an array or table whose count is not passed */
    bool real;
} Shape;

Shape shape_of(TIFF *tiff, const TIFFField *field);

enum { FIELD_TEXT_SIZE = 160 };

/* Puts the tag's value into words, and returns whether the getter gave one. */
bool field_text(TIFF *tiff, const TIFFField *field, Getter get, char text[FIELD_TEXT_SIZE]);
void see_field(TIFF *tiff, uint32_t tag);
void see_defaulted_field(TIFF *tiff, uint32_t tag);

#endif
