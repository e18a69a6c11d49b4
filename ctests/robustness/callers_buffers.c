/* A call stays within the buffer that the size functions ask for, and fills what it says it has. */
#include "recipe.h"

enum { UNTOUCHED = 0xa5 };
static uint8_t buffer[1 << 14];

static uint8_t *fresh_buffer(void) { return memset(buffer, UNTOUCHED, sizeof buffer); }

static bool is_untouched_from(size_t start) {
    while (start < sizeof buffer && buffer[start] == UNTOUCHED) start++;
    return start == sizeof buffer;
}

TEST(buffer_of_a_volume_tile_holds_one_slice) {
    enum { OFFSETS = PAYLOAD, COUNTS = PAYLOAD + 12, DATA = PAYLOAD + 24 };
    uint32_t payload[] = {DATA, DATA, DATA, 4, 4, 4, 0};
    Entry entries[] = {LONG(TIFFTAG_IMAGEWIDTH, 16),
                       LONG(TIFFTAG_IMAGELENGTH, 16),
                       LONG(TIFFTAG_IMAGEDEPTH, 4),
                       LONG(TIFFTAG_TILEWIDTH, 16),
                       LONG(TIFFTAG_TILELENGTH, 16),
                       LONG(TIFFTAG_TILEDEPTH, 4),
                       SHORT(TIFFTAG_BITSPERSAMPLE, 8),
                       SHORT(TIFFTAG_SAMPLESPERPIXEL, 3),
                       SHORT(TIFFTAG_PLANARCONFIG, PLANARCONFIG_SEPARATE),
                       SHORT(TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_RGB),
                       SHORT(TIFFTAG_COMPRESSION, COMPRESSION_JPEG),
                       {TIFFTAG_TILEOFFSETS, TIFF_LONG, 3, OFFSETS},
                       {TIFFTAG_TILEBYTECOUNTS, TIFF_LONG, 3, COUNTS}};
    build_file("in.tif", payload, sizeof payload, entries, COUNT(entries));
    TIFF *tiff = open_file("in.tif", "r");
    for (uint16_t sample = 0; sample < 3; sample++) {
        CHECK(TIFFTileSize(tiff) == 16 * 16 && TIFFReadTile(tiff, fresh_buffer(), 0, 0, 0, sample) == -1);
        CHECK(is_untouched_from(16 * 16));
    }
    TIFFClose(tiff);
}

TEST(buffer_is_not_overrun_when_tags_contradict_the_data_format) {
    for (int tiled = 0; tiled < 2; tiled++) {
        Page page = PAGE(FLOAT(32), .compression = COMPRESSION_SGILOG, .photometric = PHOTOMETRIC_LOGL,
                         .tile_width = 16 * tiled, .tile_length = 16 * tiled, .smooth = true,
                         .writing = {{TIFFTAG_SGILOGDATAFMT, SGILOGDATAFMT_FLOAT}});
        make_file("in.tif", "w", page);
        TIFF *tiff = open_file("in.tif", "r+");
        CHECK(TIFFSetField(tiff, TIFFTAG_SGILOGDATAFMT, SGILOGDATAFMT_FLOAT));
        CHECK(TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, 8));
        tmsize_t read = (tiled ? TIFFReadEncodedTile : TIFFReadEncodedStrip)(tiff, 0, fresh_buffer(), -1);
        CHECK(strstr(take_messages().last, "contradict") && read == -1 && is_untouched_from(0));
        tmsize_t written = tiled ? TIFFWriteTile(tiff, buffer, 0, 0, 0, 0) : TIFFWriteScanline(tiff, buffer, 3, 0);
        CHECK(strstr(take_messages().last, "contradict") && written == -1);
        TIFFClose(tiff);
    }
}

TEST(buffer_of_overlapping_data_units_is_filled_whole) {
    make_file("in.tif", "w", PAGE(YCBCR(2, 2), .rows_per_strip = 16, .compression = COMPRESSION_JPEG, .as_rgb = true));
    TIFF *tiff = open_file("in.tif", "r");
    static uint8_t other[sizeof buffer];
    tmsize_t size = TIFFReadEncodedStrip(tiff, 0, fresh_buffer(), -1);
    CHECK(size == TIFFStripSize(tiff) && TIFFReadEncodedStrip(tiff, 0, other, -1) == size);
    CHECK(!memcmp(buffer, other, size));
    TIFFClose(tiff);
}

TEST(buffer_of_part_of_a_row_is_refused_to_a_fill_function) {
    make_file("in.tif", "w", PAGE(BILEVEL, .compression = COMPRESSION_CCITTFAX4));
    TIFF *tiff = open_file("in.tif", "r");
    void (*fill)(unsigned char *, uint32_t *, uint32_t *, uint32_t);
    CHECK(TIFFGetField(tiff, TIFFTAG_FAXFILLFUNC, &fill) && TIFFSetField(tiff, TIFFTAG_FAXFILLFUNC, fill));
    CHECK(TIFFReadEncodedStrip(tiff, 0, buffer, 10) == 10);
    CHECK(TIFFReadEncodedStrip(tiff, 0, buffer, 7) == -1 && strstr(take_messages().last, "whole rows"));
    TIFFClose(tiff);
}

TEST(buffer_sizes_follow_the_first_of_too_few_depths) {
    uint8_t pixels[] = {1, 2, 3, 4, 5, 6};
    Entry entries[] = {ONE_STRIP(1, 2, 8, COMPRESSION_NONE, PHOTOMETRIC_RGB, 6), SHORT(TIFFTAG_SAMPLESPERPIXEL, 3)};
    entries[2] = (Entry){TIFFTAG_BITSPERSAMPLE, TIFF_SHORT, 2, 8 | 16 << 16};
    build_file("in.tif", pixels, sizeof pixels, entries, COUNT(entries));
    TIFF *tiff = open_file("in.tif", "r");
    CHECK(TIFFScanlineSize(tiff) == 3 && TIFFReadScanline(tiff, fresh_buffer(), 1, 0) == 1);
    CHECK(!memcmp(buffer, pixels + 3, 3) && is_untouched_from(3));
    TIFFClose(tiff);
}

TEST(buffer_of_a_scanline_is_refused_for_samples_of_different_widths) {
    uint16_t payload[] = {5, 6, 5, 8};
    Entry entries[] = {ONE_STRIP(2, 2, 8, COMPRESSION_NONE, PHOTOMETRIC_RGB, 8), SHORT(TIFFTAG_SAMPLESPERPIXEL, 3)};
    entries[2] = (Entry){TIFFTAG_BITSPERSAMPLE, TIFF_SHORT, 4, PAYLOAD};
    build_file("in.tif", payload, sizeof payload, entries, COUNT(entries));
    for (int round = 0; round < 2; round++) {
        context("after %d rewrites, which leave out the fourth width", round);
        TIFF *tiff = open_file("in.tif", "r+");
        CHECK(TIFFWriteScanline(tiff, buffer, 1, 0) == -1 && strstr(take_messages().last, "[5, 6, 5] bits"));
        CHECK(TIFFRewriteDirectory(tiff));
        TIFFClose(tiff);
    }
}

TEST(buffers_of_tags_agree_with_the_number_of_samples) {
    Entry entries[] = {ONE_STRIP(2, 2, 8, COMPRESSION_NONE, PHOTOMETRIC_MINISBLACK, 4),
                       {TIFFTAG_EXTRASAMPLES, TIFF_SHORT, 2, 0}};
    build_file("in.tif", "abcd", 4, entries, COUNT(entries));
    TIFF *tiff = open_file("in.tif", "r");
    uint16_t count, *kinds;
    CHECK(TIFFGetField(tiff, TIFFTAG_EXTRASAMPLES, &count, &kinds) && count == 1);
    double *least;
    CHECK(TIFFSetField(tiff, TIFFTAG_SMINSAMPLEVALUE, 1.0) && TIFFSetField(tiff, TIFFTAG_PERSAMPLE, PERSAMPLE_MULTI));
    CHECK(TIFFGetField(tiff, TIFFTAG_SMINSAMPLEVALUE, &least) && *least == 1.0);
    CHECK(TIFFSetField(tiff, TIFFTAG_SAMPLESPERPIXEL, 9) && !TIFFGetField(tiff, TIFFTAG_SMINSAMPLEVALUE, &least));
    TIFFClose(tiff);
}

TEST(buffer_of_a_tile_without_a_size_is_not_read) {
    TIFF *tiff = open_file("out.tif", "w");
    describe_page(tiff, PAGE(.rows_per_strip = 0));
    /* Only the first write is held to the image's kind, as in libtiff. */
    CHECK(TIFFWriteEncodedStrip(tiff, 0, fresh_buffer(), TIFFStripSize(tiff)) > 0 && TIFFTileSize(tiff) == 0);
    for (tmsize_t size = -1; size <= 0; size++) {
        tmsize_t written = TIFFWriteEncodedTile(tiff, 0, buffer, size);
        CHECK(strstr(take_messages().last, "in strips") && written == -1);
    }
    TIFFClose(tiff);
}
