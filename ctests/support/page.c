/* Writes and reads a Page the way an ordinary program does. */
#include "page.h"

TIFF *open_file(const char *path, const char *mode) {
    TIFF *tiff = TIFFOpen(path, mode);
    REQUIRE(tiff != NULL);
    return tiff;
}

static bool apply(TIFF *tiff, const Setting *settings, size_t count) {
    bool accepted = true;
    for (const Setting *setting = settings; setting < settings + count && setting->tag; setting++)
        accepted &= setting->tag == TIFFTAG_LERC_MAXZERROR ? TIFFSetField(tiff, setting->tag, setting->value)
                                                           : TIFFSetField(tiff, setting->tag, (int)setting->value);
    return accepted;
}

static int colour_samples(Page page) {
    switch (page.photometric) {
    case PHOTOMETRIC_MINISWHITE:
    case PHOTOMETRIC_MINISBLACK:
    case PHOTOMETRIC_PALETTE:
    case PHOTOMETRIC_LOGL: return 1;
    case PHOTOMETRIC_SEPARATED: return 4;
    default: return 3;
    }
}

static bool set_palette(TIFF *tiff, Page page) {
    size_t count = (size_t)1 << page.bits;
    uint16_t *map = malloc(3 * count * sizeof *map);
    for (size_t i = 0; i < 3 * count; i++) map[i] = 40503 * (i + 1);
    bool accepted = TIFFSetField(tiff, TIFFTAG_COLORMAP, map, map + count, map + 2 * count);
    free(map);
    return accepted;
}

static bool set_unless_zero(TIFF *tiff, uint32_t tag, uint32_t value) {
    return !value || TIFFSetField(tiff, tag, value);
}

void describe_page(TIFF *tiff, Page page) {
    const uint16_t extra_kinds[8] = {page.alpha};
    int extra = page.samples - colour_samples(page);
    bool described = set_unless_zero(tiff, TIFFTAG_IMAGEWIDTH, page.width) &&
                     set_unless_zero(tiff, TIFFTAG_IMAGELENGTH, page.height) &&
                     set_unless_zero(tiff, TIFFTAG_BITSPERSAMPLE, page.bits) &&
                     set_unless_zero(tiff, TIFFTAG_SAMPLESPERPIXEL, page.samples) &&
                     set_unless_zero(tiff, TIFFTAG_SAMPLEFORMAT, page.format) &&
                     set_unless_zero(tiff, TIFFTAG_PLANARCONFIG, page.planar) &&
                     set_unless_zero(tiff, TIFFTAG_FILLORDER, page.fill_order) &&
                     set_unless_zero(tiff, TIFFTAG_COMPRESSION, page.compression) &&
                     set_unless_zero(tiff, TIFFTAG_PREDICTOR, page.predictor) &&
                     set_unless_zero(tiff, TIFFTAG_TILEWIDTH, page.tile_width) &&
                     set_unless_zero(tiff, TIFFTAG_TILELENGTH, page.tile_length) &&
                     set_unless_zero(tiff, TIFFTAG_ROWSPERSTRIP, page.tile_width ? 0 : page.rows_per_strip) &&
                     TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC, page.photometric);
    if (page.subsampling[0])
        described &= TIFFSetField(tiff, TIFFTAG_YCBCRSUBSAMPLING, page.subsampling[0], page.subsampling[1]);
    if (page.as_rgb) described &= TIFFSetField(tiff, TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB);
    if (page.photometric == PHOTOMETRIC_PALETTE) described &= set_palette(tiff, page);
    if (extra > 0) described &= TIFFSetField(tiff, TIFFTAG_EXTRASAMPLES, extra, extra_kinds);
    CHECK(described && apply(tiff, page.writing, COUNT(page.writing)));
}

static bool segment_is_written(TIFF *tiff, Page page, uint32_t segment) {
    tmsize_t size = segment_size(page, segment);
    uint8_t *data = malloc(size);
    fill_segment(page, segment, data);
    tmsize_t written = (page.tile_width ? TIFFWriteEncodedTile : TIFFWriteEncodedStrip)(tiff, segment, data, size);
    free(data);
    return written == size;
}

void write_segment(TIFF *tiff, Page page, uint32_t segment) { CHECK(segment_is_written(tiff, page, segment)); }

static bool each_row_passes(TIFF *tiff, Page page, Bytes pixels, int (*transfer)(TIFF *, void *, uint32_t, uint16_t)) {
    uint32_t rows = page.height * plane_count(page);
    for (uint32_t i = 0; i < rows; i++)
        if (transfer(tiff, pixels.data + pixels.size / rows * i, i % page.height, i / page.height) != 1) return false;
    return true;
}

void write_pixels(TIFF *tiff, Page page) {
    bool written = true;
    if (page.by_scanline) {
        Bytes pixels = page_pixels(page);
        written = each_row_passes(tiff, page, pixels, TIFFWriteScanline);
        free(pixels.data);
    } else {
        for (uint32_t i = 0; written && i < segment_count(page); i++) written = segment_is_written(tiff, page, i);
    }
    CHECK(written);
}

void write_page(TIFF *tiff, Page page) {
    describe_page(tiff, page);
    write_pixels(tiff, page);
    CHECK(TIFFWriteDirectory(tiff) == 1);
}

Bytes read_pixels(TIFF *tiff, Page page) {
    Bytes pixels = {0};
    for (uint32_t i = 0; i < segment_count(page); i++) pixels.size += segment_size(page, i);
    pixels.data = calloc(pixels.size, 1);
    bool read = apply(tiff, page.reading, COUNT(page.reading));
    if (page.as_rgb) read &= TIFFSetField(tiff, TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB);
    if (page.by_scanline) {
        read = read && each_row_passes(tiff, page, pixels, TIFFReadScanline);
    } else {
        uint8_t *out = pixels.data;
        for (uint32_t i = 0; read && i < segment_count(page); out += segment_size(page, i++)) {
            tmsize_t size = segment_size(page, i);
            read = (page.tile_width ? TIFFReadEncodedTile : TIFFReadEncodedStrip)(tiff, i, out, size) == size;
        }
    }
    CHECK(read);
    return pixels;
}

void check_pixels(TIFF *tiff, Page page) {
    Bytes written = page_pixels(page), read = read_pixels(tiff, page);
    CHECK(!memcmp(written.data, read.data, written.size));
    free(written.data);
    free(read.data);
}

void make_file(const char *path, const char *mode, Page page) {
    ON_REFERENCE {
        TIFF *tiff = open_file(path, mode);
        write_page(tiff, page);
        TIFFClose(tiff);
    }
}

enum { FIRST_PAGE_WIDTH = 10 };

Page numbered_page(unsigned number) {
    return PAGE(.width = FIRST_PAGE_WIDTH + number, .seed = number,
                .compression = number % 2 ? COMPRESSION_LZW : COMPRESSION_NONE);
}

int page_number(TIFF *tiff) {
    uint32_t width;
    return TIFFGetField(tiff, TIFFTAG_IMAGEWIDTH, &width) ? (int)width - FIRST_PAGE_WIDTH : -1;
}

void make_numbered_pages(const char *path, const char *mode, unsigned count) {
    ON_REFERENCE {
        TIFF *tiff = open_file(path, mode);
        for (unsigned i = 0; i < count; i++) write_page(tiff, numbered_page(i));
        TIFFClose(tiff);
    }
}
