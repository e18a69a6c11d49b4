/* What a handle is left with after a flush, after the last page and after a failure. */
#include "observe.h"

/* GDAL's order of calls when a band is marked as alpha after its pixels have been flushed. */
SCENARIO(a_flush_unfreezes_the_tags) {
    Page page = PAGE(LZW, .samples = 2);
    uint16_t alpha = EXTRASAMPLE_UNASSALPHA;
    TIFF *tiff = open_file("out.tif", "w");
    describe_page(tiff, page);
    SEE(TIFFWriteCheck(tiff, 0, "the test"));
    SEE(TIFFWriteDirectory(tiff));
    SEE(TIFFSetDirectory(tiff, 0));
    write_pixels(tiff, page);
    CHECK(!TIFFSetField(tiff, TIFFTAG_EXTRASAMPLES, 1, &alpha));
    SEE(TIFFFlush(tiff));
    CHECK(TIFFSetField(tiff, TIFFTAG_EXTRASAMPLES, 1, &alpha));
    TIFFClose(tiff);
    see_file("out.tif");
}

/* GDAL writes the directory first, reads it back, and only then sets the level. */
SCENARIO(a_level_applies_to_the_lerc_wrapper_of_a_directory_that_was_read) {
    static const uint32_t LEVEL_TAGS[] = {
        [LERC_ADD_COMPRESSION_DEFLATE] = TIFFTAG_ZIPQUALITY, [LERC_ADD_COMPRESSION_ZSTD] = TIFFTAG_ZSTD_LEVEL};
    static uint8_t samples[256 * 256];
    for (size_t i = 0; i < sizeof samples; i++) samples[i] = (i % 256) * (i % 256) / (3 + i / 256 % 23);
    for (int wrapper = LERC_ADD_COMPRESSION_DEFLATE; wrapper <= LERC_ADD_COMPRESSION_ZSTD; wrapper++) {
        uint64_t sizes[2];
        for (int is_high = 0; is_high < 2; is_high++) {
            TIFF *tiff = open_file("out.tif", "w");
            describe_page(tiff,
                          PAGE(.width = 256, .height = 256, .rows_per_strip = 256, .compression = COMPRESSION_LERC));
            TIFFSetField(tiff, TIFFTAG_LERC_ADD_COMPRESSION, wrapper);
            REQUIRE(TIFFWriteCheck(tiff, 0, "the test") && TIFFWriteDirectory(tiff) && TIFFSetDirectory(tiff, 0));
            TIFFSetField(tiff, LEVEL_TAGS[wrapper], is_high ? 12 : 1);
            TIFFWriteEncodedStrip(tiff, 0, samples, sizeof samples);
            sizes[is_high] = TIFFGetStrileByteCount(tiff, 0);
            TIFFClose(tiff);
        }
        CHECK(sizes[1] < sizes[0]);
    }
}

SCENARIO(past_the_last_page_no_offset_is_current) {
    make_numbered_pages("in.tif", "w", 2);
    TIFF *tiff = open_file("in.tif", "r");
    while (TIFFReadDirectory(tiff)) CHECK(TIFFCurrentDirOffset(tiff) != 0);
    CHECK(TIFFCurrentDirOffset(tiff) == 0);
    SEE(TIFFCurrentDirectory(tiff));
    see_directory(tiff);
    TIFFClose(tiff);
}

SCENARIO(pixels_changed_in_place_add_no_page_after_the_last) {
    make_file("out.tif", "w", PAGE(RGB));
    TIFF *tiff = open_file("out.tif", "r+");
    do write_pixels(tiff, PAGE(RGB, .seed = 5));
    while (TIFFReadDirectory(tiff));
    TIFFClose(tiff);
    see_file("out.tif");
}

SCENARIO(a_pair_of_tags_is_unset_and_set_as_one) {
    TIFF *tiff = open_file("out.tif", "w");
    describe_page(tiff, PAGE(RGB));
    TIFFSetField(tiff, TIFFTAG_XRESOLUTION, 300.0);
    TIFFSetField(tiff, TIFFTAG_YRESOLUTION, 150.0);
    TIFFSetField(tiff, TIFFTAG_XPOSITION, 2.0);
    SEE(TIFFUnsetField(tiff, TIFFTAG_XRESOLUTION));
    SEE(TIFFUnsetField(tiff, TIFFTAG_YPOSITION));
    see_tags(tiff);
    TIFFSetField(tiff, TIFFTAG_XRESOLUTION, 72.0);
    write_pixels(tiff, PAGE(RGB));
    TIFFClose(tiff);
    see_file("out.tif");
}

SCENARIO(writes_that_callers_expect_to_fail) {
    uint64_t offset = 0;
    make_file("in.tif", "w", PAGE(RGB));
    TIFF *tiff = open_file("in.tif", "r+");
    TIFFCreateEXIFDirectory(tiff);
    CHECK(!TIFFWriteCustomDirectory(tiff, &offset) && offset == 0);
    TIFFClose(tiff);
    tiff = open_file("in.tif", "r");
    CHECK(!TIFFRewriteDirectory(tiff));
    TIFFClose(tiff);
    see_file("in.tif");
}
