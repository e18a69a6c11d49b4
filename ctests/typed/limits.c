/* The limits of FTIFFOpenOptions, and what a call may cost beside them. */
#ifndef _WIN32
#include <sys/resource.h>
#endif
#include <unistd.h>

#include "check.h"

TEST(each_limit_is_enforced_and_named) {
    TIFF *tif = open_file("limits.tif", FTIFF_CREATE);
    FTIFFTags *inner = new_tags(FTIFF_FAMILY_INTEROPERABILITY), *exif = new_tags(FTIFF_FAMILY_EXIF), *tags;
    OK(FTIFFSetText(inner, 1, TEXT("R98")));
    OK(FTIFFAddChild(exif, TIFFTAG_INTEROPERABILITYIFD, inner));
    OK(FTIFFAddChild(tags = picture_tags(COMPRESSION_NONE), TIFFTAG_EXIFIFD, exif));
    add_picture(tif, tags);
    add_picture(tif, picture_tags(COMPRESSION_NONE));
    OK(FTIFFClose(tif));

    uint32_t count;
    OK(FTIFFOpen("limits.tif", FTIFF_READ, SIZED(FTIFFOpenOptions, .max_directories = 1), &tif));
    FAILS(LIMIT, "more directories than the limit of 1", FTIFFCountPages(tif, &count));
    OK(FTIFFClose(tif));

    size_t size;
    OK(FTIFFOpen("limits.tif", FTIFF_READ, SIZED(FTIFFOpenOptions, .max_depth = 1, .max_allocation = 9000), &tif));
    FTIFFPage *page = page_of(tif, 0);
    FAILS(LIMIT, "depth limit of 1", FTIFFGetPageTags(page, &tags));
    FAILS(LIMIT, "single allocation limit of 9000", FTIFFReadRawSegment(page, 0, NULL, 0, &size));
    FTIFFFreePage(page);
    OK(FTIFFClose(tif));

    OK(FTIFFOpen("limits.tif", FTIFF_READ, SIZED(FTIFFOpenOptions, .max_memory = 9000), &tif));
    FAILS(LIMIT, "total memory limit of 9000", FTIFFReadRawSegment(page = page_of(tif, 0), 0, NULL, 0, &size));
    FTIFFFreePage(page);
    OK(FTIFFClose(tif));
    FTIFFFreeTags(inner);
    FTIFFFreeTags(exif);
}

TEST(frames_beyond_the_limit_are_not_counted_as_one_damaged_frame) {
    TIFF *tif = open_file("limits.tif", FTIFF_CREATE);
    FTIFFFrames *frames;
    for (int index = 0; index < 3; index++) add_picture(tif, picture_tags(COMPRESSION_NONE));
    OK(FTIFFClose(tif));
    OK(FTIFFOpen("limits.tif", FTIFF_READ, SIZED(FTIFFOpenOptions, .max_directories = 1), &tif));
    FAILS(LIMIT, "limit of 1", FTIFFReadFrames(tif, &frames));
    OK(FTIFFClose(tif));
}

TEST(no_setting_lets_a_files_nesting_exhaust_the_stack) {
    enum { LEVELS = 200000, LEVEL_BYTES = 18 };
    /* Each directory holds only an ExifIFD that points to the next. */
    static uint8_t chain[LEVELS][LEVEL_BYTES];
    FTIFFTags *tags = picture_tags(COMPRESSION_NONE), *exif = new_tags(FTIFF_FAMILY_EXIF);
    Store store = {0};
    FTIFFCallbacks callbacks = callbacks_of(&store);
    TIFF *tif;
    OK(FTIFFAddChild(tags, TIFFTAG_EXIFIFD, exif));
    OK(FTIFFOpenCallbacks(&callbacks, FTIFF_CREATE, NULL, &tif));
    add_picture(tif, tags);
    OK(FTIFFClose(tif));
    uint32_t start = (uint32_t)store.size;
    memcpy(entry_of(&store, TIFFTAG_EXIFIFD) + 8, &start, 4);
    for (uint32_t level = 0; level < LEVELS; level++) {
        memcpy(chain[level], (uint16_t[]){1, TIFFTAG_EXIFIFD, TIFF_LONG}, 6);
        memcpy(chain[level] + 6, (uint32_t[]){1, start + (level + 1) * LEVEL_BYTES}, 8);
    }
    CHECK(callbacks.write_at(&store, start, chain, sizeof chain) == 0);

    OK(FTIFFOpenCallbacks(&callbacks, FTIFF_READ, SIZED(FTIFFOpenOptions, .max_depth = UINT32_MAX), &tif));
    FTIFFPage *page = page_of(tif, 0);
    FAILS(LIMIT, "depth limit of 256", FTIFFGetPageTags(page, &tags));
    FTIFFFreePage(page);
    FTIFFFreeTags(exif);
    OK(FTIFFClose(tif));
    free(store.bytes);
}

TEST(a_caller_cannot_nest_tags_deeper_than_can_be_read) {
    FTIFFTags *tree = new_tags(FTIFF_FAMILY_IMAGE);
    for (int depth = 1; depth <= 257; depth++) {
        FTIFFTags *parent = new_tags(FTIFF_FAMILY_IMAGE);
        if (depth <= 256) OK(FTIFFAddChild(parent, TIFFTAG_SUBIFD, tree));
        else FAILS(LIMIT, "depth limit of 256", FTIFFAddChild(parent, TIFFTAG_SUBIFD, tree));
        FTIFFFreeTags(tree);
        tree = parent;
    }
    FTIFFFreeTags(tree);
}

static FTIFFStatus decode_within(size_t max_memory, int reads_first) {
    static uint8_t buffer[HEIGHT][WIDTH][4];
    const FTIFFRegion part = {1, 0, WIDTH - 1, HEIGHT};
    TIFF *tif;
    OK(FTIFFOpen("idle.tif", FTIFF_READ, SIZED(FTIFFOpenOptions, .max_memory = max_memory, .threads = 1), &tif));
    FTIFFPage *page = page_of(tif, 0);
    if (reads_first) OK(FTIFFReadRegion(page, &part, buffer, sizeof buffer, 0, NULL, NULL));
    FTIFFStatus status = FTIFFDecodeRegion(page, NULL, &part, buffer, sizeof buffer, 0, NULL, NULL);
    FTIFFFreePage(page);
    OK(FTIFFClose(tif));
    return status;
}

TEST(decoders_that_a_page_keeps_give_way_to_one_of_another_kind) {
    size_t enough = BYTES / 2;
    write_picture("idle.tif", picture_tags(COMPRESSION_NONE));
    while (decode_within(enough, 0) == FTIFF_ERROR_LIMIT) enough += BYTES / 2;
    CHECK(enough > BYTES);
    OK(decode_within(enough, 1));
}

#ifndef _WIN32
TEST(a_large_value_is_converted_without_a_wider_copy) {
    enum { VALUES = 1 << 20 };
    static const uint8_t bytes[VALUES] = {7};
    FTIFFTags *tags = new_tags(FTIFF_FAMILY_IMAGE);
    OK(FTIFFSetBytes(tags, 65000, TIFF_BYTE, bytes, VALUES));

    size_t pages, counts[2];
    struct rlimit usual;
    FILE *sizes = fopen("/proc/self/statm", "r");
    CHECK(sizes && fscanf(sizes, "%*u %*u %*u %*u %*u %zu", &pages) == 1 && !fclose(sizes));
    CHECK(getrlimit(RLIMIT_DATA, &usual) == 0);
    CHECK(setrlimit(RLIMIT_DATA, &(struct rlimit){pages * (size_t)getpagesize() + VALUES, usual.rlim_max}) == 0);
    double real;
    FTIFFRational fraction;
    OK(FTIFFGetRationals(tags, 65000, &fraction, 1, &counts[0]));
    OK(FTIFFGetReals(tags, 65000, &real, 1, &counts[1]));
    FAILS(USAGE, "not one", FTIFFGetReal(tags, 65000, &real));
    CHECK(setrlimit(RLIMIT_DATA, &usual) == 0);
    CHECK(counts[0] == VALUES && counts[1] == VALUES && fraction.numerator == 7 && real == 7);
    FTIFFFreeTags(tags);
}
#endif
