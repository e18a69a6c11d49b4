/* The calls that read pixels, with unusual sizes, orders and mistakes. */
#include "observe.h"
#include "recipe.h"

enum { UNTOUCHED = 0xa5 };
static uint8_t buffer[4096];

/* Shows the result, the bytes delivered, and that nothing after them changed. */
#define SEE_READ(call)                                                                                                 \
    (memset(buffer, UNTOUCHED, sizeof buffer),                                                                         \
     record_integer(HERE, #call, call) > 0 ? SEE_BYTES(buffer, sizeof buffer) : (void)0)

static const uint16_t SCHEMES[] = {COMPRESSION_NONE, COMPRESSION_LZW, COMPRESSION_PACKBITS, COMPRESSION_ADOBE_DEFLATE};

SCENARIO(read_strips_in_part) {
    FOR_EACH(scheme, SCHEMES) {
        context("compression %u", *scheme);
        make_file("in.tif", "wb", PAGE(.compression = *scheme, .bits = 16));
        TIFF *tiff = open_file("in.tif", "r");
        SEE_READ(TIFFReadEncodedStrip(tiff, 2, buffer, -1));
        SEE_READ(TIFFReadEncodedStrip(tiff, 2, buffer, sizeof buffer));
        SEE_READ(TIFFReadEncodedStrip(tiff, 1, buffer, 2 * 74));
        SEE_READ(TIFFReadEncodedStrip(tiff, 1, buffer, -1));
        if (*scheme != COMPRESSION_NONE) SEE(TIFFCurrentStrip(tiff));
        if (*scheme != COMPRESSION_PACKBITS) SEE_READ(TIFFReadEncodedStrip(tiff, 0, buffer, 10));
        SEE_READ(TIFFReadEncodedStrip(tiff, 3, buffer, -1));
        SEE_READ(TIFFReadEncodedTile(tiff, 0, buffer, -1));
        SEE_READ(TIFFReadRawTile(tiff, 0, buffer, -1));
        TIFFClose(tiff);
    }
}

SCENARIO(read_tiles_by_position) {
    FOR_EACH(scheme, SCHEMES) {
        context("compression %u", *scheme);
        make_file("in.tif", "w", PAGE(.compression = *scheme, TILED, RGB, PLANAR));
        TIFF *tiff = open_file("in.tif", "r");
        SEE_READ(TIFFReadTile(tiff, buffer, 36, 20, 0, 2));
        SEE_READ(TIFFReadTile(tiff, buffer, 17, 3, 0, 1));
        if (*scheme != COMPRESSION_NONE) SEE(TIFFCurrentTile(tiff));
        SEE_READ(TIFFReadEncodedTile(tiff, 5, buffer, 32));
        SEE_READ(TIFFReadEncodedTile(tiff, 5, buffer, sizeof buffer));
        SEE_READ(TIFFReadTile(tiff, buffer, 37, 0, 0, 0));
        SEE_READ(TIFFReadTile(tiff, buffer, 0, 0, 0, 3));
        SEE_READ(TIFFReadEncodedTile(tiff, 18, buffer, -1));
        SEE_READ(TIFFReadEncodedStrip(tiff, 0, buffer, -1));
        SEE_READ(TIFFReadRawStrip(tiff, 0, buffer, -1));
        MAY_SUCCEED(TIFFReadScanline(tiff, buffer, 0, 0) == 1);
        TIFFClose(tiff);
    }
}

SCENARIO(read_scanlines_out_of_order) {
    static const uint32_t rows[] = {0, 1, 8, 9, 0, 16, 17, 16, 20, 3, 2, 2};
    FOR_EACH(scheme, SCHEMES) {
        context("compression %u", *scheme);
        Page page = PAGE(.compression = *scheme, RGB, PLANAR);
        Bytes pixels = page_pixels(page);
        make_file("in.tif", "w", page);
        TIFF *tiff = open_file("in.tif", "r");
        for (uint16_t plane = 0; plane < 3; plane += 2)
            FOR_EACH(row, rows) {
                subcontext("plane %u row %u", plane, *row);
                if (MAY_SUCCEED(TIFFReadScanline(tiff, buffer, *row, plane) == 1) &&
                    memcmp(buffer, pixels.data + (plane * page.height + *row) * page.width, page.width))
                    CHECK(!"the row is the one asked for");
            }
        subcontext("after");
        SEE_READ(TIFFReadScanline(tiff, buffer, 8, 1));
        SEE(TIFFCurrentRow(tiff));
        SEE(TIFFCurrentStrip(tiff));
        SEE_READ(TIFFReadEncodedStrip(tiff, 0, buffer, -1));
        SEE_READ(TIFFReadScanline(tiff, buffer, 16, 1));
        SEE_READ(TIFFReadScanline(tiff, buffer, 21, 0));
        SEE_READ(TIFFReadScanline(tiff, buffer, 0, 3));
        TIFFClose(tiff);
        free(pixels.data);
    }
}

SCENARIO(read_raw_segments) {
    for (int tiled = 0; tiled < 2; tiled++) {
        context("tiled %d", tiled);
        __typeof__(&TIFFReadRawStrip) read_raw = tiled ? TIFFReadRawTile : TIFFReadRawStrip;
        make_file("in.tif", "wb",
                  PAGE(LZW, .bits = 16, .fill_order = FILLORDER_LSB2MSB, .tile_width = 16 * tiled,
                       .tile_length = 16 * tiled));
        TIFF *tiff = open_file("in.tif", "r");
        SEE(TIFFRawStripSize(tiff, 1));
        SEE(TIFFRawStripSize64(tiff, 2));
        SEE_READ(read_raw(tiff, 1, buffer, -1));
        SEE_READ(read_raw(tiff, 1, buffer, sizeof buffer));
        SEE_READ(read_raw(tiff, 2, buffer, 5));
        SEE_READ(read_raw(tiff, 99, buffer, -1));
        TIFFClose(tiff);
    }
}

SCENARIO(read_from_the_callers_buffers) {
    static uint8_t raw[4096], copy[sizeof raw];
    const Page pages[] = {PAGE(LZW, .predictor = 2, .bits = 16), PAGE(TILED, .bits = 16),
                          PAGE(LZW, .fill_order = FILLORDER_LSB2MSB), PAGE(.compression = COMPRESSION_JPEG, TILED)};
    FOR_EACH(page, pages) {
        context("page %td", page - pages);
        make_file("in.tif", "wb", *page);
        TIFF *tiff = open_file("in.tif", "r");
        for (uint32_t i = 0; i < 3; i++) {
            tmsize_t size = (page->tile_width ? TIFFReadRawTile : TIFFReadRawStrip)(tiff, i, raw, sizeof raw);
            memcpy(copy, raw, sizeof raw);
            SEE_READ(TIFFReadFromUserBuffer(tiff, i, raw, size, buffer, segment_size(*page, i)));
            CHECK(!memcmp(raw, copy, sizeof raw));
        }
        TIFFClose(tiff);
        tiff = open_file("in.tif", "rm");
        SEE(TIFFReadBufferSetup(tiff, NULL, 100));
        see_segments(tiff);
        SEE(TIFFReadBufferSetup(tiff, raw, sizeof raw));
        see_segments(tiff);
        TIFFClose(tiff);
    }
}

SCENARIO(read_an_absent_strip) {
    ON_REFERENCE {
        TIFF *tiff = open_file("in.tif", "w");
        describe_page(tiff, PAGE(LZW));
        write_segment(tiff, PAGE(LZW), 0);
        write_segment(tiff, PAGE(LZW), 2);
        TIFFClose(tiff);
    }
    TIFF *tiff = open_file("in.tif", "r");
    SEE(TIFFRawStripSize(tiff, 1));
    SEE_READ(TIFFReadRawStrip(tiff, 1, buffer, -1));
    MAY_SUCCEED(TIFFReadEncodedStrip(tiff, 1, buffer, -1) > 0);
    SEE_READ(TIFFReadEncodedStrip(tiff, 2, buffer, -1));
    TIFFClose(tiff);
}

SCENARIO(read_a_strip_past_the_end_of_the_file) {
    FOR_EACH(scheme, SCHEMES) {
        uint32_t size;
        context("compression %u", *scheme);
        make_file("whole.tif", "w", PAGE(.compression = *scheme));
        ON_REFERENCE {
            TIFF *tiff = open_file("whole.tif", "r");
            size = TIFFReadRawStrip(tiff, 0, buffer, sizeof buffer);
            TIFFClose(tiff);
        }
        Entry entries[] = {LONG(TIFFTAG_IMAGEWIDTH, 37),
                           LONG(TIFFTAG_IMAGELENGTH, 16),
                           SHORT(TIFFTAG_BITSPERSAMPLE, 8),
                           SHORT(TIFFTAG_COMPRESSION, *scheme),
                           SHORT(TIFFTAG_PHOTOMETRIC, 1),
                           LONG(TIFFTAG_ROWSPERSTRIP, 8),
                           {TIFFTAG_STRIPOFFSETS, TIFF_SHORT, 2, PAYLOAD | 5000 << 16},
                           {TIFFTAG_STRIPBYTECOUNTS, TIFF_SHORT, 2, size | size << 16}};
        build_file("in.tif", buffer, size, entries, COUNT(entries));
        TIFF *tiff = open_file("in.tif", "r");
        SEE_READ(TIFFReadEncodedStrip(tiff, 1, buffer, -1));
        SEE_READ(TIFFReadRawStrip(tiff, 1, buffer, -1));
        SEE_READ(TIFFReadScanline(tiff, buffer, 8, 0));
        SEE_READ(TIFFReadEncodedStrip(tiff, 0, buffer, -1));
        TIFFClose(tiff);
    }
}
