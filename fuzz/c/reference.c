/* Where ferrotiff and the reference both decode the first segments of a file without a word, their samples agree. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "memory.h"

#define FUNCTIONS(X)                                                                                                   \
    X(TIFFClientOpen) X(TIFFClose) X(TIFFIsTiled) X(TIFFTileSize) X(TIFFStripSize) X(TIFFReadEncodedTile)             \
    X(TIFFReadEncodedStrip) X(TIFFSetErrorHandler) X(TIFFSetWarningHandler) X(TIFFGetFieldDefaulted)
#define MEMBER(name) __typeof__(name) *name;
typedef struct {
    FUNCTIONS(MEMBER)
} Library;

enum { LARGEST_SEGMENT = 1 << 16, SEGMENTS = 2 };

typedef struct {
    uint16_t compression;
    tmsize_t sizes[SEGMENTS];
    uint8_t samples[SEGMENTS][LARGEST_SEGMENT];
} Reading;

static Memory file;
static bool has_spoken;

static void hear(const char *module, const char *format, va_list arguments) {
    (void)module, (void)format, (void)arguments;
    has_spoken = true;
}

/* Says whether the first segment was read without a message. */
static bool read_file(const Library *library, Reading *reading) {
    memset(reading, 0, sizeof *reading);
    has_spoken = false, file.position = 0;
    library->TIFFSetErrorHandler(hear), library->TIFFSetWarningHandler(hear);
    TIFF *tiff = library->TIFFClientOpen("fuzz", "r", &file, MEMORY_FUNCTIONS);
    if (!tiff) return false;
    bool tiled = library->TIFFIsTiled(tiff), is_quiet = !has_spoken;
    library->TIFFGetFieldDefaulted(tiff, TIFFTAG_COMPRESSION, &reading->compression);
    tmsize_t size = (tiled ? library->TIFFTileSize : library->TIFFStripSize)(tiff);
    for (int i = 0; i < SEGMENTS && size > 0 && size <= LARGEST_SEGMENT; i++) {
        tmsize_t read = (tiled ? library->TIFFReadEncodedTile : library->TIFFReadEncodedStrip)(tiff, i, reading->samples[i], size);
        reading->sizes[i] = has_spoken ? 0 : read;
    }
    library->TIFFClose(tiff);
    return is_quiet && reading->sizes[0] > 0;
}

static Library load_reference(void) {
    void *handle = dlopen(getenv("FUZZ_REFERENCE"), RTLD_NOW | RTLD_LOCAL | RTLD_DEEPBIND);
    if (!handle || !getenv("FUZZ_REFERENCE")) fputs("FUZZ_REFERENCE must name libtiff.so\n", stderr), exit(2);
#define RESOLVE(name) .name = dlsym(handle, #name),
    return (Library){FUNCTIONS(RESOLVE)};
}

/* The exact schemes that both libraries decode themselves. Lossy ones make up different pixels from damaged data. */
static bool is_compared(uint16_t compression) {
    return compression == COMPRESSION_NONE || compression == COMPRESSION_LZW || compression == COMPRESSION_PACKBITS ||
           compression == COMPRESSION_ADOBE_DEFLATE || compression == COMPRESSION_CCITTFAX4;
}

void fuzz_reference(const uint8_t *data, size_t size) {
#define OURS(name) .name = name,
    static const Library ours = {FUNCTIONS(OURS)};
    static Library reference;
    static Reading expected, found;
    if (!reference.TIFFClose) reference = load_reference();
    if (size > LARGEST_FILE) return;
    memcpy(file.bytes, data, file.size = size);

    bool ours_is_quiet = read_file(&ours, &found);
    if (!read_file(&reference, &expected) || !is_compared(expected.compression)) return;
    for (int i = 0; ours_is_quiet && i < SEGMENTS; i++)
        if (expected.sizes[i] > 0 && found.sizes[i] > 0 &&
            (found.sizes[i] != expected.sizes[i] || memcmp(found.samples[i], expected.samples[i], expected.sizes[i])))
            fprintf(stderr, "segment %d differs from the reference's\n", i), abort();
}
