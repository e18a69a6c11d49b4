/* The open options that limit memory or quieten warnings. */
#include "recipe.h"

static bool big_strip_is_read(void (*limit)(TIFFOpenOptions *, tmsize_t), tmsize_t bytes) {
    Page page = PAGE(.width = 1000, .height = 1000, .rows_per_strip = 1000, LZW);
    make_file("in.tif", "w", page);
    TIFFOpenOptions *options = TIFFOpenOptionsAlloc();
    limit(options, bytes);
    TIFF *tiff = TIFFOpenExt("in.tif", "rm", options);
    TIFFOpenOptionsFree(options);
    if (!tiff) return false;
    uint8_t *pixels = malloc(segment_size(page, 0));
    bool read = TIFFReadEncodedStrip(tiff, 0, pixels, -1) > 0;
    free(pixels);
    TIFFClose(tiff);
    return read;
}

static void check_limit(void (*limit)(TIFFOpenOptions *, tmsize_t)) {
    CHECK(big_strip_is_read(limit, 0));
    CHECK(big_strip_is_read(limit, 10 << 20));
    CHECK(!big_strip_is_read(limit, 1));
}

SCENARIO(option_limits_one_allocation) { check_limit(TIFFOpenOptionsSetMaxSingleMemAlloc); }

/* The next two options are newer than the reference may be. */
TEST(option_limits_all_allocations) { check_limit(TIFFOpenOptionsSetMaxCumulatedMemAlloc); }

TEST(option_warns_about_unknown_tags) {
    Entry entries[] = {ONE_STRIP(2, 2, 8, COMPRESSION_NONE, PHOTOMETRIC_MINISBLACK, 4), SHORT(65000, 1)};
    build_file("in.tif", "abcd", 4, entries, COUNT(entries));
    for (int warn = 0; warn < 2; warn++) {
        TIFFOpenOptions *options = TIFFOpenOptionsAlloc();
        TIFFOpenOptionsSetWarnAboutUnknownTags(options, warn);
        TIFF *tiff = TIFFOpenExt("in.tif", "r", options);
        CHECK(take_messages().warnings == warn);
        REQUIRE(tiff != NULL);
        TIFFOpenOptionsFree(options);
        TIFFClose(tiff);
    }
}
