/* Work that is repeated costs bytes, calls and memory in proportion to its size. */
#include "contents.h"
#include "heap.h"
#include "observe.h"

static const char *const KINDS[] = {"wl", "wb8"};

static size_t traffic(const MemoryFile *file) { return file->bytes_read + file->bytes_written; }

static void check_page(TIFF *tiff, const char *expected) {
    char found[32], *end = found;
    CHECK(try_listing_page(tiff, &end) && !strcmp(found, expected));
}

TEST(growth_of_sub_ifds) {
    enum { CHILDREN = 2000 };
    static uint64_t zeros[CHILDREN];
    FOR_EACH(kind, KINDS)
        for (int moves = 0; moves < 2; moves++) {
            context("%s, each moves %d", *kind, moves);
            MemoryFile file = {0};
            TIFF *tiff = open_memory(&file, *kind);
            bool written = TIFFSetField(tiff, TIFFTAG_SUBIFD, CHILDREN, zeros) && try_numbered(tiff, 0);
            for (unsigned child = 0; child < CHILDREN; child++) {
                describe_numbered(tiff, child);
                written &= !moves || TIFFCheckpointDirectory(tiff);
                written &=
                    try_numbered_pixels(tiff, child) && (moves ? TIFFRewriteDirectory : TIFFWriteDirectory)(tiff);
            }
            TIFFClose(tiff);
            CHECK(written && file.bytes.size < 700 * CHILDREN && traffic(&file) < 1000 * CHILDREN);
            ON_REFERENCE {
                uint16_t count;
                uint64_t *offsets;
                tiff = open_memory(&file, "r");
                REQUIRE(TIFFGetField(tiff, TIFFTAG_SUBIFD, &count, &offsets) && count == CHILDREN);
                uint64_t first = offsets[0], last = offsets[CHILDREN - 1];
                if (CHECK(TIFFSetSubDirectory(tiff, first))) check_page(tiff, "0");
                if (CHECK(TIFFSetSubDirectory(tiff, last))) check_page(tiff, "1999");
                TIFFClose(tiff);
            }
            free(file.bytes.data);
        }
}

enum { WIDTH = 64 };

static uint8_t *row_of(uint32_t y) {
    static uint8_t row[WIDTH];
    for (int x = 0; x < WIDTH; x++) row[x] = (y * 64 + x) * 2654435761u >> 24;
    return row;
}

static bool has_rows(Bytes bytes, uint32_t count) {
    bool right = true;
    ON_REFERENCE {
        MemoryFile file = {.bytes = bytes};
        uint8_t row[WIDTH];
        TIFF *tiff = open_memory(&file, "r");
        for (uint32_t y = 0; right && y < count; y++)
            right = TIFFReadScanline(tiff, row, y, 0) == 1 && !memcmp(row, row_of(y), WIDTH);
        TIFFClose(tiff);
    }
    return right;
}

TEST(growth_of_rows_between_checkpoints) {
    enum { ROWS = 6000, STEP = 20 };
    static const uint32_t heights[] = {1, ROWS};
    FOR_EACH(kind, KINDS)
        FOR_EACH(height, heights)
            for (int compressed = 0; compressed < 2; compressed++) {
                context("%s, %u rows at first, compressed %d", *kind, *height, compressed);
                MemoryFile file = {0};
                TIFF *tiff = open_memory(&file, *kind);
                describe_page(tiff, PAGE(.width = WIDTH, .height = *height, .rows_per_strip = 2,
                                         .compression = compressed ? COMPRESSION_PACKBITS : COMPRESSION_NONE));
                bool written = true;
                for (uint32_t y = 1; y <= ROWS; y++) {
                    written &= TIFFWriteScanline(tiff, row_of(y - 1), y - 1, 0) == 1;
                    written &= y % STEP || TIFFCheckpointDirectory(tiff);
                    if (y % (7 * STEP) == 0) CHECK(has_rows(file.bytes, y));
                }
                TIFFClose(tiff);
                CHECK(written && has_rows(file.bytes, ROWS));
                CHECK(file.bytes.size < 2 * ROWS * WIDTH && traffic(&file) < 3 * ROWS * WIDTH);
                free(file.bytes.data);
            }
}

#ifndef _WIN32
TEST(growth_of_one_strip) {
    enum { ROW = 1 << 16, ROWS = 160 };
    static const char *const threads[] = {"1", "3"};
    static const uint16_t schemes[] = {COMPRESSION_NONE, COMPRESSION_PACKBITS};
    static const uint32_t heights[] = {0, 1, 20};
    static uint8_t row[ROW], found[ROW];
    for (int x = 0; x < ROW; x++) row[x] = x * 2654435761u >> 24;
    FOR_EACH(count, threads)
        FOR_EACH(scheme, schemes)
            FOR_EACH(height, heights)
                for (int sets = 0; sets < 2; sets++) {
                    context("%s threads, compression %u, %u rows at first, sets the height %d", *count, *scheme,
                            *height, sets);
                    setenv("FERROTIFF_THREADS", *count, 1);
                    TIFF *tiff = open_file("out.tif", "w");
                    describe_page(tiff,
                                  PAGE(.width = ROW, .height = *height, .rows_per_strip = 0, .compression = *scheme));
                    size_t before = heap_in_use();
                    bool written = true;
                    for (uint32_t y = 0; y < ROWS; y++) {
                        if (sets && y >= *height) TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, y + 1);
                        written &= TIFFWriteScanline(tiff, row, y, 0) == 1;
                    }
                    CHECK(written && heap_in_use() < before + ROW * ROWS / 2);
                    TIFFClose(tiff);
                    ON_REFERENCE {
                        tiff = open_file("out.tif", "r");
                        for (uint32_t y = 0; y < ROWS; y++)
                            written &= TIFFReadScanline(tiff, found, y, 0) == 1 && !memcmp(found, row, ROW);
                        TIFFClose(tiff);
                    }
                    CHECK(written);
                }
}
#endif

static int reads_to_edit_the_first_of(unsigned count) {
    MemoryFile file = {.bytes = numbered_file("w", count)};
    TIFF *tiff = open_memory(&file, "r+");
    CHECK(TIFFSetField(tiff, TIFFTAG_COPYRIGHT, "grown"));
    TIFFClose(tiff);
    CHECK(!strncmp(contents_of(file.bytes).text, "0* 1 2 ", 7));
    free(file.bytes.data);
    return file.reads;
}

TEST(growth_of_the_chain_behind_an_edit) { CHECK(reads_to_edit_the_first_of(200) == reads_to_edit_the_first_of(20)); }

TEST(growth_of_a_chain_that_is_edited_or_shared_throughout) {
    enum { PAGES = 3000 };
    MemoryFile file = {0};
    TIFF *handles[2] = {open_memory(&file, "w"), open_memory(&file, "a")};
    bool written = true;
    for (unsigned page = 0; page < PAGES; page++) written &= try_numbered(handles[page % 2], page);
    CHECK(written && file.reads < 100 * PAGES && TIFFNumberOfDirectories(handles[0]) == PAGES);
    file.reads = 0;
    for (unsigned page = 0; page < PAGES; page++)
        written &= TIFFSetDirectory(handles[0], page) && TIFFRewriteDirectory(handles[0]);
    CHECK(written && file.reads < 20 * PAGES);
    FOR_EACH(tiff, handles) TIFFClose(*tiff);
    free(file.bytes.data);
}

TEST(growth_of_the_table_around_a_flushed_tile) {
    Page page = PAGE(TILED, .width = 1600, .height = 320, .compression = COMPRESSION_PACKBITS);
    uint8_t tile[16 * 16], found[sizeof tile];
    FOR_EACH(kind, KINDS) {
        MemoryFile file = {0};
        TIFF *tiff = open_memory(&file, *kind);
        describe_page(tiff, page);
        for (uint32_t i = 0; i < segment_count(page); i++) TIFFWriteEncodedTile(tiff, i, memset(tile, 0, 256), -1);
        TIFFClose(tiff);
        tiff = open_memory(&file, "r+");
        CHECK(TIFFWriteEncodedTile(tiff, 0, tile, -1) > 0 && TIFFFlush(tiff));
        for (int moves = 0; moves < 2; moves++) {
            context("%s, moves %d", *kind, moves);
            for (size_t i = 0; i < sizeof tile; i++) tile[i] = moves ? i : 9;
            size_t before = traffic(&file);
            CHECK(TIFFWriteEncodedTile(tiff, 777, tile, -1) > 0 && TIFFFlush(tiff));
            CHECK(traffic(&file) - before < 2 * sizeof tile);
            ON_REFERENCE {
                TIFF *reader = open_memory(&(MemoryFile){.bytes = file.bytes}, "r");
                CHECK(TIFFReadEncodedTile(reader, 777, found, -1) > 0 && !memcmp(found, tile, sizeof tile));
                TIFFClose(reader);
            }
        }
        TIFFClose(tiff);
        free(file.bytes.data);
    }
}

/* A copy must account for every byte, also for those of the tables that the image has outgrown. */
TEST(growth_leaves_an_old_directory_for_each_outgrown_table) {
    MemoryFile file = {0};
    TIFF *tiff = open_memory(&file, "wl");
    describe_page(tiff, PAGE(.width = WIDTH, .height = 1, .rows_per_strip = 1));
    uint64_t directory = 0;
    uint32_t table = 0, tables = 0;
    for (uint32_t y = 0; y < 400; y++) {
        CHECK(TIFFWriteScanline(tiff, row_of(y), y, 0) == 1 && TIFFCheckpointDirectory(tiff));
        const uint8_t *entry = file.bytes.data + TIFFCurrentDirOffset(tiff) + 2;
        while ((entry[0] | entry[1] << 8) != TIFFTAG_STRIPOFFSETS) entry += 12;
        uint32_t offset = entry[8] | entry[9] << 8 | entry[10] << 16;
        CHECK((offset == table) == (TIFFCurrentDirOffset(tiff) == directory));
        tables += offset != table;
        table = offset, directory = TIFFCurrentDirOffset(tiff);
    }
    CHECK(tables < 25);
    TIFFClose(tiff);
    free(file.bytes.data);
}
