/* The codecs that libtiff cannot write, from data put together here. */
#include "observe.h"
#include "recipe.h"

static void see_built_file(void) {
    TIFF *tiff = open_file("in.tif", "r");
    see_geometry(tiff);
    see_segments(tiff);
    TIFFClose(tiff);
}

SCENARIO(read_thunderscan) {
    /* The top two bits: 3 one pixel, 0 a run, 1 three small steps, 2 two larger steps. */
    static const uint8_t rows[] = {0xc5,
                                   0x02,
                                   0x40 | 1 << 4 | 3 << 2 | 1,
                                   0x80 | 3 << 3 | 5,
                                   0xcf,
                                   0xc0,
                                   0x40 | 1 << 4 | 2 << 2 | 1,
                                   0x80 | 4 << 3 | 2,
                                   0xc9,
                                   0xc1,
                                   0xc2};
    Entry entries[] = {ONE_STRIP(8, 2, 4, COMPRESSION_THUNDERSCAN, PHOTOMETRIC_MINISWHITE, sizeof rows)};
    build_file("in.tif", rows, sizeof rows, entries, COUNT(entries));
    see_built_file();
}

SCENARIO(read_next) {
    static const uint8_t rows[] = {
        0x00,       0x1b,       0xe4,       0x5a,          /* a literal row */
        0x40,       0,          1,          0,    1, 0x12, /* white, with one literal byte at offset 1 */
        1 << 6 | 5, 2 << 6 | 3, 0 << 6 | 4,                /* runs: gray level and length */
    };
    Entry entries[] = {ONE_STRIP(12, 3, 2, COMPRESSION_NEXT, PHOTOMETRIC_MINISBLACK, sizeof rows)};
    build_file("in.tif", rows, sizeof rows, entries, COUNT(entries));
    see_built_file();
}

/* The commonest old-style form: a whole JPEG file that both the strip and JPEGInterchangeFormat point to. */
static void see_old_jpeg(Page page) {
    uint8_t stream[1 << 14];
    tmsize_t size;
    page.writing[0] = (Setting){TIFFTAG_JPEGTABLESMODE, 0};
    make_file("new.tif", "w", page);
    ON_REFERENCE {
        TIFF *tiff = open_file("new.tif", "r");
        size = TIFFReadRawStrip(tiff, 0, stream, sizeof stream / 2);
        TIFFClose(tiff);
    }
    REQUIRE(size > 0);
    Entry entries[] = {ONE_STRIP(page.width, page.height, 8, COMPRESSION_OJPEG, page.photometric, size),
                       SHORT(TIFFTAG_SAMPLESPERPIXEL, page.samples), SHORT(TIFFTAG_JPEGPROC, JPEGPROC_BASELINE),
                       LONG(TIFFTAG_JPEGIFOFFSET, PAYLOAD), LONG(TIFFTAG_JPEGIFBYTECOUNT, size)};
    if (page.samples == 3) {
        entries[2] = (Entry){TIFFTAG_BITSPERSAMPLE, TIFF_SHORT, 3, PAYLOAD + size};
        memcpy(stream + size, "\10\0\10\0\10", 6);
        size += 6;
    }
    build_file("in.tif", stream, size, entries, COUNT(entries));
    see_built_file();
}

SCENARIO(read_old_jpeg) {
    context("gray");
    see_old_jpeg(PAGE(.compression = COMPRESSION_JPEG, .height = 32, .rows_per_strip = 32));
    context("colour");
    see_old_jpeg(PAGE(.compression = COMPRESSION_JPEG, YCBCR(2, 2), .as_rgb = true, .width = 48, .height = 32,
                      .rows_per_strip = 32));
}
