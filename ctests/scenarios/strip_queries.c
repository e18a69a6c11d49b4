/* What programs learn about strips and tiles, and what that costs them. */
#include <unistd.h>

#include "memory_file.h"
#include "observe.h"
#include "recipe.h"

static uint64_t lowest, highest;

static tmsize_t watched_read(thandle_t handle, void *buffer, tmsize_t size) {
    uint64_t start = ((MemoryFile *)handle)->position;
    if (start < lowest) lowest = start;
    if (start + size > highest) highest = start + size;
    return memory_read(handle, buffer, size);
}

/* For a file on a server, GDAL asks for the offsets alone, and each further range is another request. */
SCENARIO(strip_offset_is_read_from_one_page_of_the_file) {
    make_file("in.tif", "w", PAGE(.width = 1, .height = 20000, .rows_per_strip = 1));
    MemoryFile file = {.bytes = load_file("in.tif")};
    TIFF *tiff = TIFFClientOpen("memory", "rO", &file, watched_read, memory_write, memory_seek, memory_close,
                                memory_size, NULL, NULL);
    REQUIRE(tiff != NULL);
    for (uint32_t strip = 5000; strip < 20000; strip += 3001) {
        lowest = UINT64_MAX, highest = 0;
        SEE(TIFFGetStrileOffset(tiff, strip));
        /* libtiff reads whole pages and ferrotiff halves of them. A value may lie across the end of either. */
        CHECK(lowest < highest && highest - lowest <= 2 * 4096 && (lowest % 2048 < 8 || lowest % 2048 > 2040));
    }
    TIFFClose(tiff);
    free(file.bytes.data);
}

SCENARIO(strip_table_is_not_read_on_opening) {
    make_file("in.tif", "w", PAGE(.width = 1, .height = 2000, .rows_per_strip = 1, LZW));
    MemoryFile file = {.bytes = load_file("in.tif")};
    TIFF *tiff = open_memory(&file, "rO");
    CHECK(file.bytes_read < 1000);
    TIFFClose(tiff);
    free(file.bytes.data);
}

TEST(strips_with_counts_of_zero_reach_to_what_follows) {
    Entry entries[] = {ONE_STRIP(4, 2, 8, COMPRESSION_PACKBITS, PHOTOMETRIC_MINISBLACK, 0)};
    entries[5] = (Entry){TIFFTAG_STRIPOFFSETS, TIFF_SHORT, 2, PAYLOAD | (PAYLOAD + 2) << 16};
    entries[6] = (Entry)LONG(TIFFTAG_ROWSPERSTRIP, 1);
    entries[7] = (Entry){TIFFTAG_STRIPBYTECOUNTS, TIFF_SHORT, 2, 0};
    build_file("in.tif", "\xfd" "a\xfd" "b", 4, entries, COUNT(entries));
    for (int reads_first = 0; reads_first < 2; reads_first++) {
        char row[4];
        uint64_t *counts;
        TIFF *tiff = open_file("in.tif", "r");
        if (reads_first) CHECK(TIFFReadEncodedStrip(tiff, 1, row, -1) == 4 && !memcmp(row, "bbbb", 4));
        CHECK(TIFFGetField(tiff, TIFFTAG_STRIPBYTECOUNTS, &counts) && counts[0] == 2 && counts[1] == 2);
        TIFFClose(tiff);
    }
}

SCENARIO(strips_over_2_gb_are_chopped) {
    for (uint32_t gap = 0; gap < 2; gap++) {
        context("gap %u", gap);
        uint32_t table[] = {1000, 2250001000 + gap, 2250000000, 500000000};
        Entry entries[] = {ONE_STRIP(50000, 55000, 8, COMPRESSION_NONE, PHOTOMETRIC_MINISBLACK, 0)};
        entries[5] = (Entry){TIFFTAG_STRIPOFFSETS, TIFF_LONG, 2, PAYLOAD};
        entries[6] = (Entry)LONG(TIFFTAG_ROWSPERSTRIP, 45000);
        entries[7] = (Entry){TIFFTAG_STRIPBYTECOUNTS, TIFF_LONG, 2, PAYLOAD + 8};
        build_file("in.tif", table, sizeof table, entries, COUNT(entries));
        REQUIRE(!truncate("in.tif", 2750002000));
        TIFF *tiff = open_large_file("in.tif", "rm");
        /* libtiff overlooks a gap before the last strip, and then misplaces its rows. */
        if (gap && library_in_use() == CANDIDATE) CHECK(TIFFNumberOfStrips(tiff) == 2);
        if (!gap) see_field(tiff, TIFFTAG_ROWSPERSTRIP);
        for (uint32_t strip = 0; !gap && strip < TIFFNumberOfStrips(tiff); strip++)
            SEE(TIFFGetStrileOffset(tiff, strip)), SEE(TIFFGetStrileByteCount(tiff, strip));
        TIFFClose(tiff);
    }
}

SCENARIO(strip_at_offset_zero_is_read) {
    uint8_t pixels[2] = {0};
    Entry entries[] = {ONE_STRIP(2, 1, 8, COMPRESSION_NONE, PHOTOMETRIC_MINISBLACK, 2)};
    entries[5].value = 0;
    build_file("in.tif", pixels, sizeof pixels, entries, COUNT(entries));
    TIFF *tiff = open_file("in.tif", "r");
    SEE(TIFFReadEncodedStrip(tiff, 0, pixels, -1));
    SEE_BYTES(pixels, sizeof pixels);
    TIFFClose(tiff);
}
