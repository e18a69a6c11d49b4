/* Where libtiff.so.3 and libtiff.so.4, which are libtiff 3.9, differ from libtiff.so.6.
 *
 * A function named old_X is exported as X, and calls the library's own X under that name: tools/link-adapter renames
 * both. The tags whose arguments differ are in src/compat/fields/known/libtiff3.rs. */
#ifndef ADAPTER_H
#define ADAPTER_H

#include <stdbool.h>
#include <tiffio.h>

typedef int32_t Size;
typedef uint32_t Offset;

typedef struct {
    Size (*read)(thandle_t, void *, Size);
    Size (*write)(thandle_t, void *, Size);
    Offset (*seek)(thandle_t, Offset, int);
    int (*close)(thandle_t);
    Offset (*size)(thandle_t);
    int (*map)(thandle_t, void **, Offset *);
    void (*unmap)(thandle_t, void *, Offset);
} Procs;

/* The offsets or the byte counts of the current image, in 32 bits. */
typedef struct {
    uint32_t *values;
    uint32_t count;
} Column;

enum { DESCRIPTION_BUCKETS = 64 };

/* What the adapter keeps for one handle. For a file behind the program's functions it is also the client data. */
typedef struct State {
    struct State *previous, *next;
    bool has_callbacks;
    Procs procs;
    thandle_t data;
    Column columns[2];
    struct Description *descriptions[DESCRIPTION_BUCKETS];
} State;

/* handles.c */
State *state_of(TIFF *tiff);
thandle_t program_data(thandle_t data);

/* callbacks.c */
TIFF *open_through(State *state, const char *name, const char *mode);

/* columns.c */
void forget_columns(State *state);
/* Brings one entry up to date in the arrays that the program holds. */
void refresh_columns(TIFF *tiff, uint32_t segment);
uint32_t current_segment(TIFF *tiff);

/* descriptions.c */
void forget_descriptions(State *state);

/* The library's own, beyond tiffio.h. */
void ferrotiff_use_libtiff3_conventions(void);
void ferrotiff_describe_field(const TIFFField *field, TIFFFieldInfo *info);
const TIFFField *ferrotiff_find_field_by_name(TIFF *tiff, const char *name);
const TIFFFieldArray *_TIFFGetGpsFields(void);

#endif
