/* Files that our own interfaces read otherwise than libtiff does. Its calls must answer as on libtiff. */
#include <limits.h>

#include "observe.h"
#include "recipe.h"

static uint8_t data[1 << 15], pixels[1 << 15];

/* Puts the stream of a JPEG page into `data` with Adobe's marker in front, and returns its size. */
static size_t marked_stream(Page page, uint8_t transform) {
    const uint8_t start[] = {0xff, 0xd8, 0xff, 0xee, 0, 14, 'A', 'd', 'o', 'b', 'e', 0, 100, 0, 0, 0, 0, transform};
    tmsize_t size = 0;
    page.width = page.height = page.rows_per_strip = 16;
    page.compression = COMPRESSION_JPEG;
    page.writing[0] = (Setting){TIFFTAG_JPEGTABLESMODE, 0};
    make_file("plain.tif", "w", page);
    ON_REFERENCE {
        TIFF *tiff = open_file("plain.tif", "r");
        size = TIFFReadRawStrip(tiff, 0, data + sizeof start - 2, sizeof data - sizeof start);
        TIFFClose(tiff);
    }
    memcpy(data, start, sizeof start);
    return size + sizeof start - 2;
}

SCENARIO(jpeg_colours_follow_the_tags_and_not_the_markers) {
    const struct {
        Page page;
        uint8_t transform;
        uint16_t tagged;
    } cases[] = {{PAGE(YCBCR(1, 1)), 1, PHOTOMETRIC_RGB},
                 {PAGE(RGB), 0, PHOTOMETRIC_YCBCR},
                 {PAGE(CMYK), 2, PHOTOMETRIC_SEPARATED}};
    FOR_EACH(each, cases) {
        context("transform %d", each->transform);
        size_t size = marked_stream(each->page, each->transform);
        Entry entries[] = {ONE_STRIP(16, 16, 8, COMPRESSION_JPEG, each->tagged, size),
                           SHORT(TIFFTAG_SAMPLESPERPIXEL, each->page.samples),
                           {TIFFTAG_YCBCRSUBSAMPLING, TIFF_SHORT, 2, 1 | 1 << 16}};
        build_file("in.tif", data, size, entries, sizeof entries / sizeof *entries);
        TIFF *tiff = open_file("in.tif", "r");
        uint16_t photometric = 0;
        CHECK(TIFFGetField(tiff, TIFFTAG_PHOTOMETRIC, &photometric) && photometric == each->tagged);
        CHECK(TIFFReadEncodedStrip(tiff, 0, pixels, -1) == 256 * each->page.samples);
        SEE_BYTES(pixels, 256 * each->page.samples);
        TIFFClose(tiff);
    }
}

SCENARIO(jpeg_of_five_inks_is_not_written) {
    TIFF *tiff = open_file("out.tif", "w");
    describe_page(tiff, PAGE(CMYK, .samples = 5, .compression = COMPRESSION_JPEG));
    CHECK(TIFFWriteEncodedStrip(tiff, 0, pixels, 37 * 8 * 5) < 0);
    TIFFClose(tiff);
}

SCENARIO(a_later_version_is_not_opened) {
    make_file("in.tif", "wl", PAGE());
    Bytes file = load_file("in.tif");
    file.data[2] = 44;
    save_file("in.tif", file.data, file.size);
    free(file.data);
    CHECK(!TIFFOpen("in.tif", "r"));
}

SCENARIO(schemes_that_are_only_read_are_not_configured) {
    static const uint16_t schemes[] = {33003, 33005, 34712, 34715, 34892, 34933, 50002, 52546};
    FOR_EACH(scheme, schemes) CHECK(!TIFFIsCODECConfigured(*scheme));
}

/* The size of a strip whose second half repeats the first from further back than the lowest preset looks. */
static uint64_t size_with_preset(int preset) {
    enum { HALF = 300 << 10 };
    static uint8_t noise[2 * HALF];
    uint32_t state = 1;
    for (size_t at = 0; at < HALF; at++) noise[at] = noise[HALF + at] = (state = state * 1664525 + 1013904223) >> 24;
    TIFF *tiff = open_file("out.tif", "w");
    describe_page(tiff, PAGE(.width = HALF, .height = 2, .compression = COMPRESSION_LZMA,
                             .writing = {{TIFFTAG_LZMAPRESET, preset}}));
    CHECK(TIFFWriteEncodedStrip(tiff, 0, noise, sizeof noise) > 0);
    uint64_t size = TIFFGetStrileByteCount(tiff, 0);
    TIFFClose(tiff);
    return size;
}

SCENARIO(the_extreme_bit_keeps_the_lzma_preset) { CHECK(size_with_preset(INT_MIN | 2) < size_with_preset(0) * 2 / 3); }
