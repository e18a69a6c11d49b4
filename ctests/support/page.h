/* A page as a value, with made-up pixels that follow from it. */
#ifndef PAGE_H
#define PAGE_H

#include "harness.h"

/* A tag that takes one integer, or a double if it is LERC's error bound. Tag 0 ends a list. */
typedef struct {
    uint32_t tag;
    double value;
} Setting;

/* A zero leaves the tag unset, except for the photometric and alpha. */
typedef struct {
    uint32_t width, height, rows_per_strip, tile_width, tile_length;
    uint16_t bits, samples, format, photometric, alpha;
    uint16_t compression, predictor, planar, fill_order, subsampling[2];
    bool as_rgb; /* JPEG converts to and from YCbCr */
    bool smooth; /* no noise or edges, which suits lossy codecs */
    bool by_scanline;
    unsigned seed;
    Setting writing[4], reading[2];
} Page;

/* PAGE's arguments override its defaults. */
#pragma GCC diagnostic ignored "-Woverride-init"
#define PAGE(...)                                                                                                      \
    ((Page){.width = 37,                                                                                               \
            .height = 21,                                                                                              \
            .rows_per_strip = 8,                                                                                       \
            .bits = 8,                                                                                                 \
            .samples = 1,                                                                                              \
            .photometric = PHOTOMETRIC_MINISBLACK,                                                                     \
            .compression = COMPRESSION_NONE,                                                                           \
            .planar = PLANARCONFIG_CONTIG,                                                                             \
            __VA_ARGS__})
#define RGB .samples = 3, .photometric = PHOTOMETRIC_RGB
#define CMYK .samples = 4, .photometric = PHOTOMETRIC_SEPARATED
#define YCBCR(across, down) .samples = 3, .photometric = PHOTOMETRIC_YCBCR, .subsampling = {across, down}
#define BILEVEL .bits = 1, .photometric = PHOTOMETRIC_MINISWHITE
#define FLOAT(width) .bits = width, .format = SAMPLEFORMAT_IEEEFP
#define TILED .tile_width = 16, .tile_length = 16
#define PLANAR .planar = PLANARCONFIG_SEPARATE
#define LZW .compression = COMPRESSION_LZW

/* pixels.c: computed without either library. */
typedef struct {
    uint8_t *data;
    size_t size;
} Bytes;

uint32_t plane_count(Page page);
uint32_t segment_count(Page page);
size_t segment_size(Page page, uint32_t segment);
void fill_segment(Page page, uint32_t segment, uint8_t *out);
/* Every segment, one after another. The caller frees the data. */
Bytes page_pixels(Page page);

enum { IS_BIG_ENDIAN = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ };

/* page.c: through the library in use. */
TIFF *open_file(const char *path, const char *mode);
/* The same for a file that exists, and may pass 2 GiB. */
TIFF *open_large_file(const char *path, const char *mode);
void describe_page(TIFF *tiff, Page page);
void write_segment(TIFF *tiff, Page page, uint32_t segment);
void write_pixels(TIFF *tiff, Page page);
void write_page(TIFF *tiff, Page page);
/* In the order of page_pixels. The caller frees the data. */
Bytes read_pixels(TIFF *tiff, Page page);
void check_pixels(TIFF *tiff, Page page);

/* page.c: input files, written by the reference. */
void make_file(const char *path, const char *mode, Page page);
void make_numbered_pages(const char *path, const char *mode, unsigned count);
Page numbered_page(unsigned number);
/* Which numbered page is the current directory. */
int page_number(TIFF *tiff);

#endif
