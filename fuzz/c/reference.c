/* Where ferrotiff and the reference both read a file without a word, they agree on its fields, first samples and RGBA.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "memory.h"

/* clang-format off */
#define FUNCTIONS(X) \
    X(TIFFOpenOptionsAlloc) X(TIFFOpenOptionsSetMaxSingleMemAlloc) X(TIFFOpenOptionsFree) X(TIFFClientOpenExt) \
    X(TIFFClose) X(TIFFIsTiled) X(TIFFTileSize) X(TIFFStripSize) X(TIFFReadEncodedTile) X(TIFFReadEncodedStrip) \
    X(TIFFReadRGBAImage) X(TIFFSetErrorHandler) X(TIFFSetWarningHandler) X(TIFFGetFieldDefaulted)
/* clang-format on */
#define MEMBER(name) __typeof__(name) *name;
typedef struct {
    FUNCTIONS(MEMBER)
} Library;

/* Fields of one number, which programs size their buffers and read their samples by. SampleFormat is left
 * out: where SGI's obsolete DataType contradicts it, libtiff follows that. */
static const uint32_t FIELDS[] = {
    TIFFTAG_COMPRESSION,  TIFFTAG_IMAGEWIDTH,  TIFFTAG_IMAGELENGTH,   TIFFTAG_BITSPERSAMPLE, TIFFTAG_SAMPLESPERPIXEL,
    TIFFTAG_PLANARCONFIG, TIFFTAG_TILEWIDTH,   TIFFTAG_TILELENGTH,    TIFFTAG_ORIENTATION,   TIFFTAG_FILLORDER,
    TIFFTAG_PHOTOMETRIC,  TIFFTAG_SUBFILETYPE, TIFFTAG_RESOLUTIONUNIT};
enum { FIELD_COUNT = sizeof FIELDS / sizeof *FIELDS, LARGEST_SEGMENT = 1 << 16, SEGMENTS = 2, MOST_PIXELS = 1 << 12 };

typedef struct {
    union {
        uint16_t narrow;
        uint32_t wide;
    } fields[FIELD_COUNT];
    tmsize_t sizes[SEGMENTS];
    uint8_t samples[SEGMENTS][LARGEST_SEGMENT];
    bool has_rgba;
    uint32_t rgba[MOST_PIXELS];
} Reading;

static Memory file;
static bool has_spoken;

static void hear(const char *module, const char *format, va_list arguments) {
    (void)module, (void)format, (void)arguments;
    has_spoken = true;
}

/* Lossy schemes make up different pixels from damaged data, and so do two versions of Zstandard's library. */
static bool is_exact(uint16_t compression) {
    static const uint16_t EXACT[] = {COMPRESSION_NONE,         COMPRESSION_LZW,       COMPRESSION_PACKBITS,
                                     COMPRESSION_CCITTRLE,     COMPRESSION_CCITTFAX3, COMPRESSION_CCITTFAX4,
                                     COMPRESSION_ADOBE_DEFLATE};
    for (size_t i = 0; i < sizeof EXACT / sizeof *EXACT; i++)
        if (EXACT[i] == compression) return true;
    return false;
}

/* Says whether the directory was read without a message. A segment that was not has a size of 0. */
static bool read_file(const Library *library, Reading *reading) {
    memset(reading, 0, sizeof *reading);
    has_spoken = false, file.position = 0;
    library->TIFFSetErrorHandler(hear), library->TIFFSetWarningHandler(hear);
    TIFFOpenOptions *options = library->TIFFOpenOptionsAlloc();
    library->TIFFOpenOptionsSetMaxSingleMemAlloc(options, 2 << 20);
    TIFF *tiff = library->TIFFClientOpenExt("fuzz", "r", &file, MEMORY_FUNCTIONS, options);
    library->TIFFOpenOptionsFree(options);
    if (!tiff) return false;
    bool tiled = library->TIFFIsTiled(tiff), is_quiet = !has_spoken;
    for (int i = 0; i < FIELD_COUNT; i++) library->TIFFGetFieldDefaulted(tiff, FIELDS[i], &reading->fields[i]);
    tmsize_t size = (tiled ? library->TIFFTileSize : library->TIFFStripSize)(tiff);
    bool is_decoded = size > 0 && size <= LARGEST_SEGMENT && is_exact(reading->fields[0].narrow);
    for (int i = 0; i < SEGMENTS && is_decoded && !has_spoken; i++) {
        tmsize_t read =
            (tiled ? library->TIFFReadEncodedTile : library->TIFFReadEncodedStrip)(tiff, i, reading->samples[i], size);
        reading->sizes[i] = has_spoken ? 0 : read;
    }
    /* libtiff misplaces the pixels of some tiles at the image's edge. */
    uint32_t width = reading->fields[1].wide, height = reading->fields[2].wide;
    reading->has_rgba = is_decoded && !tiled && (uint64_t)width * height <= MOST_PIXELS && !has_spoken &&
                        library->TIFFReadRGBAImage(tiff, width, height, reading->rgba, 1) && !has_spoken;
    library->TIFFClose(tiff);
    return is_quiet;
}

static Library load_reference(void) {
    /* The reference would then call our functions in place of its own. */
    if (dlsym(RTLD_DEFAULT, "TIFFReadDirectory")) fputs("the fuzzer exports libtiff's symbols\n", stderr), exit(2);
    void *handle = dlopen(getenv("FUZZ_REFERENCE"), RTLD_NOW | RTLD_LOCAL);
    if (!handle || !getenv("FUZZ_REFERENCE")) fputs("FUZZ_REFERENCE must name libtiff.so\n", stderr), exit(2);
#define RESOLVE(name) .name = dlsym(handle, #name),
    return (Library){FUNCTIONS(RESOLVE)};
}

void fuzz_reference(const uint8_t *data, size_t size) {
#define OURS(name) .name = name,
    static const Library ours = {FUNCTIONS(OURS)};
    static Library reference;
    static Reading expected, found;
    if (!reference.TIFFClose) reference = load_reference();
    if (size > LARGEST_FILE) return;
    memcpy(file.bytes, data, file.size = size);

    if (!read_file(&ours, &found) || !read_file(&reference, &expected)) return;
    for (int i = 0; i < FIELD_COUNT; i++)
        if (found.fields[i].wide != expected.fields[i].wide)
            fprintf(stderr, "tag %u is %u, not %u\n", FIELDS[i], found.fields[i].wide, expected.fields[i].wide),
                abort();
    for (int i = 0; i < SEGMENTS; i++)
        if (expected.sizes[i] > 0 && found.sizes[i] > 0 &&
            (found.sizes[i] != expected.sizes[i] || memcmp(found.samples[i], expected.samples[i], expected.sizes[i])))
            fprintf(stderr, "segment %d differs from the reference's\n", i), abort();
    for (int i = 0; found.has_rgba && expected.has_rgba && i < MOST_PIXELS; i++)
        if (found.rgba[i] != expected.rgba[i])
            fprintf(stderr, "pixel %d is %08x, not %08x\n", i, found.rgba[i], expected.rgba[i]), abort();
}
