/* TIFFGetField gives the offsets and byte counts of strips and tiles as arrays of 32-bit numbers.
 *
 * Programs keep these arrays while they write, or fetch them anew for each tile. So an array is copied once for each
 * directory, and the calls that write a segment then refresh its entry. */
#include <stdlib.h>

#include "adapter.h"

enum { OFFSETS, BYTE_COUNTS };

/* Only a damaged file has a larger number, and this one lies beyond its end too. */
static uint32_t saturated(uint64_t number) { return number < UINT32_MAX ? (uint32_t)number : UINT32_MAX; }

void forget_columns(State *state) {
    for (int which = OFFSETS; state && which <= BYTE_COUNTS; which++) {
        free(state->columns[which].values);
        state->columns[which] = (Column){0};
    }
}

static void refresh(TIFF *tiff, Column *column, int which, uint32_t segment) {
    if (segment >= column->count) return;
    column->values[segment] =
        saturated((which == OFFSETS ? TIFFGetStrileOffset : TIFFGetStrileByteCount)(tiff, segment));
}

void refresh_columns(TIFF *tiff, uint32_t segment) {
    State *state = state_of(tiff);
    for (int which = OFFSETS; state && which <= BYTE_COUNTS; which++)
        refresh(tiff, &state->columns[which], which, segment);
}

uint32_t current_segment(TIFF *tiff) { return TIFFIsTiled(tiff) ? TIFFCurrentTile(tiff) : TIFFCurrentStrip(tiff); }

static int get_column(TIFF *tiff, uint32_t tag, int which, uint32_t **result) {
    const uint64_t *wide;
    if (!TIFFGetField(tiff, tag, &wide)) return 0;
    Column *column = &state_of(tiff)->columns[which];
    uint32_t count = !wide ? 0 : TIFFIsTiled(tiff) ? TIFFNumberOfTiles(tiff) : TIFFNumberOfStrips(tiff);
    if (count != column->count) {
        uint32_t *values = calloc(count ? count : 1, sizeof *values);
        if (!values) return TIFFErrorExtR(tiff, "TIFFGetField", "there is no memory for %" PRIu32 " offsets", count), 0;
        free(column->values);
        *column = (Column){values, count};
        for (uint32_t segment = 0; segment < count; segment++) refresh(tiff, column, which, segment);
    }
    refresh(tiff, column, which, current_segment(tiff));
    if (result) *result = column->values;
    return 1;
}

static int get_field(TIFF *tiff, uint32_t tag, va_list list, TIFFVGetMethod get) {
    bool is_offsets = tag == TIFFTAG_STRIPOFFSETS || tag == TIFFTAG_TILEOFFSETS;
    bool is_counts = tag == TIFFTAG_STRIPBYTECOUNTS || tag == TIFFTAG_TILEBYTECOUNTS;
    /* In a custom directory these numbers are tags like any other. */
    const TIFFField *field = is_offsets || is_counts ? TIFFFindField(tiff, tag, TIFF_ANY) : NULL;
    if (!field || TIFFFieldPassCount(field)) return get(tiff, tag, list);
    return get_column(tiff, tag, is_offsets ? OFFSETS : BYTE_COUNTS, va_arg(list, uint32_t **));
}

#define GETTERS(name)                                                                                                  \
    int old_TIFFV##name(TIFF *tiff, uint32_t tag, va_list list) { return get_field(tiff, tag, list, TIFFV##name); }    \
    int old_TIFF##name(TIFF *tiff, uint32_t tag, ...) {                                                                \
        va_list list;                                                                                                  \
        va_start(list, tag);                                                                                           \
        int result = get_field(tiff, tag, list, TIFFV##name);                                                          \
        va_end(list);                                                                                                  \
        return result;                                                                                                 \
    }

GETTERS(GetField)
GETTERS(GetFieldDefaulted)

int old_TIFFWriteScanline(TIFF *tiff, void *row, uint32_t number, uint16_t sample) {
    uint32_t before = TIFFCurrentStrip(tiff);
    int result = TIFFWriteScanline(tiff, row, number, sample);
    if (TIFFCurrentStrip(tiff) != before) refresh_columns(tiff, before);
    return result;
}

#define FLUSHER(name)                                                                                                  \
    int old_##name(TIFF *tiff) {                                                                                       \
        uint32_t segment = current_segment(tiff);                                                                      \
        int result = name(tiff);                                                                                       \
        refresh_columns(tiff, segment);                                                                                \
        return result;                                                                                                 \
    }

FLUSHER(TIFFFlushData)
FLUSHER(TIFFFlush)
FLUSHER(TIFFCheckpointDirectory)
