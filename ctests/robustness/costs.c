/* What a file can make the libtiff interface allocate, read or print. */
#include "heap.h"
#include "memory_file.h"
#include "observe.h"
#include "recipe.h"

#define TINY_PAGE(bits) ONE_STRIP(1, 1, bits, COMPRESSION_NONE, PHOTOMETRIC_MINISBLACK, 3)
enum { VALUE_SIZE = 60000 };
static uint8_t value[VALUE_SIZE];

static TIFF *open_within(const char *mode, tmsize_t single, tmsize_t total) {
    TIFFOpenOptions *options = TIFFOpenOptionsAlloc();
    TIFFOpenOptionsSetMaxSingleMemAlloc(options, single);
    TIFFOpenOptionsSetMaxCumulatedMemAlloc(options, total);
    TIFF *tiff = TIFFOpenExt("in.tif", mode, options);
    TIFFOpenOptionsFree(options);
    return tiff;
}

static bool has_named(const char *limit) { return strstr(take_messages().last, limit) != NULL; }

TEST(limits_on_memory_are_told_apart) {
    Entry entries[] = {TINY_PAGE(8),
                       {65000, TIFF_BYTE, VALUE_SIZE, PAYLOAD},
                       {65001, TIFF_BYTE, VALUE_SIZE, PAYLOAD},
                       {65002, TIFF_BYTE, VALUE_SIZE, PAYLOAD}};
    build_file("in.tif", value, sizeof value, entries, COUNT(entries));
    CHECK(!open_within("r", VALUE_SIZE / 2, 0) && has_named("single allocation limit of 30000"));
    CHECK(!open_within("r", 0, 2 * VALUE_SIZE) && has_named("total memory limit of 120000"));
    TIFF *tiff = open_within("r", 2 * VALUE_SIZE, 4 * VALUE_SIZE);
    REQUIRE(tiff != NULL);
    /* The memory of a directory comes back when it is left. */
    for (int i = 0; i < 5; i++) CHECK(TIFFSetDirectory(tiff, 0));
    CHECK(!_TIFFCheckMalloc(tiff, 3, VALUE_SIZE, "a buffer") && has_named("a buffer"));
    TIFFClose(tiff);
}

TEST(limits_on_memory_hold_for_pixels) {
    make_file("in.tif", "w", PAGE(.width = 1000, .height = 1000, .rows_per_strip = 1000, LZW, .smooth = true));
    uint32_t *raster = malloc(1000 * 1000 * sizeof *raster);
    for (int total = 0; total < 2; total++) {
        TIFF *tiff = open_within("r", total ? 0 : 500000, total ? 500000 : 0);
        REQUIRE(tiff != NULL);
        CHECK(!TIFFReadRGBAImage(tiff, 1000, 1000, raster, 0) && has_named(total ? "total memory" : "single alloc"));
        TIFFClose(tiff);
    }
    free(raster);
}

TEST(limits_on_memory_hold_for_converted_and_default_values) {
    /* The caller gets four bytes for each of these, and a default curve of 2^24 steps. */
    Entry entries[] = {TINY_PAGE(24), {TIFFTAG_WHITELEVEL, TIFF_BYTE, VALUE_SIZE, PAYLOAD}};
    build_file("in.tif", value, sizeof value, entries, COUNT(entries));
    uint16_t count, *curve;
    uint32_t *levels;
    TIFF *tiff = open_within("r", 2 * VALUE_SIZE, 0);
    REQUIRE(tiff != NULL);
    CHECK(!TIFFGetField(tiff, TIFFTAG_WHITELEVEL, &count, &levels) && has_named("single allocation limit"));
    CHECK(!TIFFGetFieldDefaulted(tiff, TIFFTAG_TRANSFERFUNCTION, &curve) && has_named("single allocation limit"));
    FILE *printed = fopen("printed.txt", "w");
    TIFFPrintDirectory(tiff, printed, 0);
    CHECK(!fclose(printed) && has_named("single allocation limit"));
    TIFFClose(tiff);
    tiff = open_within("r", 5 * VALUE_SIZE, 0);
    CHECK(TIFFGetField(tiff, TIFFTAG_WHITELEVEL, &count, &levels) && count == VALUE_SIZE);
    TIFFClose(tiff);
}

TEST(limits_on_memory_cost_no_page_that_they_refuse) {
    /* Presenting the second page as 10,000 strips takes more than the limit. */
    Page tall = PAGE(.width = 8192, .height = 10000, .rows_per_strip = 10000);
    make_file("in.tif", "w", PAGE());
    TIFF *tiff = open_file("in.tif", "a");
    describe_page(tiff, tall);
    CHECK(TIFFWriteRawStrip(tiff, 0, value, sizeof value) > 0);
    TIFFClose(tiff);
    tiff = open_within("r+", VALUE_SIZE, 0);
    CHECK(tiff && !TIFFSetDirectory(tiff, 1) && has_named("single allocation limit"));
    TIFFSetField(tiff, TIFFTAG_ARTIST, "someone who did not check");
    TIFFClose(tiff);
    uint32_t height = 0;
    tiff = open_file("in.tif", "r");
    CHECK(TIFFSetDirectory(tiff, 1) && TIFFGetField(tiff, TIFFTAG_IMAGELENGTH, &height) && height == tall.height);
    TIFFClose(tiff);
}

TEST(overlapping_directories_are_passed_over_only_so_far) {
    /* Each claims 65,535 entries, starts four bytes after the last and links to the next. */
    enum { DIRECTORIES = 500, TABLE = 2 + 12 * 65535, SIZE = 8 + 4 * DIRECTORIES + TABLE };
    MemoryFile file = {.bytes = {calloc(SIZE, 1), SIZE}};
    memcpy(file.bytes.data, "II*\0\x08", 5);
    memset(file.bytes.data + 8, 0xff, 4 * DIRECTORIES);
    for (uint32_t offset = 8, next = 12; next < 8 + 4 * DIRECTORIES; offset = next, next += 4)
        memcpy(file.bytes.data + offset + TABLE, (uint8_t[]){next, next >> 8}, 2);
    CHECK(!TIFFClientOpen("memory", "r", &file, MEMORY_CALLBACKS) && has_named("overlaps"));
    CHECK(file.bytes_read < 4 * SIZE + (4 << 20));
    free(file.bytes.data);
}

#ifndef _WIN32
typedef struct {
    size_t printed, most_heap;
} Meter;

static ssize_t measure(void *cookie, const char *text, size_t size) {
    (void)text;
    Meter *meter = cookie;
    if (heap_in_use() > meter->most_heap) meter->most_heap = heap_in_use();
    meter->printed += size;
    return size;
}

static Meter print_measured(TIFF *tiff, long flags) {
    Meter meter = {0};
    FILE *stream = fopencookie(&meter, "w", (cookie_io_functions_t){.write = measure});
    TIFFPrintDirectory(tiff, stream, flags);
    fclose(stream);
    return meter;
}

TEST(printing_holds_no_text_in_memory) {
    Entry entries[] = {TINY_PAGE(8), {65000, TIFF_BYTE, VALUE_SIZE, PAYLOAD}};
    build_file("in.tif", memset(value, 255, sizeof value), sizeof value, entries, COUNT(entries));
    TIFF *tiff = open_file("in.tif", "r");
    size_t before = heap_in_use();
    Meter meter = print_measured(tiff, 0);
    CHECK(meter.printed > 4 * VALUE_SIZE && meter.most_heap < before + VALUE_SIZE);
    TIFFClose(tiff);
}

TEST(printing_lists_no_more_strips_than_the_file_could_have) {
    Entry entries[] = {ONE_STRIP(1, 2000000, 8, COMPRESSION_LZW, PHOTOMETRIC_MINISBLACK, 3)};
    entries[5] = (Entry){TIFFTAG_STRIPOFFSETS, TIFF_SHORT, 2, PAYLOAD | PAYLOAD << 16};
    entries[6] = (Entry)LONG(TIFFTAG_ROWSPERSTRIP, 1);
    entries[7] = (Entry){TIFFTAG_STRIPBYTECOUNTS, TIFF_SHORT, 2, 3 | 3 << 16};
    build_file("in.tif", value, 4, entries, COUNT(entries));
    TIFF *tiff = open_file("in.tif", "r");
    CHECK(print_measured(tiff, TIFFPRINT_STRIPS).printed < 1000 && has_named("the table of strips"));
    TIFFClose(tiff);
}
#endif
