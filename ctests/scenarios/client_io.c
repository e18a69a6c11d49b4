/* TIFFClientOpen. */
#include "memory_file.h"
#include "observe.h"

SCENARIO(client_writes_and_reads) {
    MemoryFile file = {0};
    TIFF *tiff = open_memory(&file, "w");
    CHECK(TIFFClientdata(tiff) == &file);
    CHECK(TIFFGetReadProc(tiff) == memory_read && TIFFGetWriteProc(tiff) == memory_write);
    CHECK(TIFFGetSeekProc(tiff) == memory_seek && TIFFGetSizeProc(tiff) == memory_size);
    CHECK(TIFFGetCloseProc(tiff) == memory_close);
    CHECK(TIFFGetMapFileProc(tiff) == memory_map && TIFFGetUnmapFileProc(tiff) == memory_unmap);
    SEE(TIFFFileno(tiff));
    write_page(tiff, numbered_page(0));
    write_page(tiff, numbered_page(1));
    TIFFClose(tiff);
    SEE(file.closes);

    tiff = open_memory(&file, "a");
    write_page(tiff, numbered_page(2));
    TIFFCleanup(tiff);
    SEE(file.closes);
    save_file("out.tif", file.bytes.data, file.bytes.size);
    see_file("out.tif");

    for (int mappable = 0; mappable < 2; mappable++) {
        context("mappable %d", mappable);
        file = (MemoryFile){.bytes = file.bytes, .mappable = mappable};
        tiff = open_memory(&file, "r");
        do check_pixels(tiff, numbered_page(page_number(tiff)));
        while (TIFFReadDirectory(tiff));
        TIFFClose(tiff);
        CHECK(file.maps == file.unmaps && !file.writes && file.closes == 1);
    }
    free(file.bytes.data);
}

SCENARIO(client_without_some_callbacks) {
    make_file("in.tif", "w", PAGE());
    MemoryFile file = {.bytes = load_file("in.tif")};
    TIFF *tiff = TIFFClientOpenExt("memory", "r", &file, memory_read, memory_write, memory_seek, memory_close,
                                   memory_size, NULL, NULL, NULL);
    REQUIRE(tiff != NULL);
    check_pixels(tiff, PAGE());
    TIFFClose(tiff);
    CHECK(
        !TIFFClientOpen("memory", "r", &file, NULL, memory_write, memory_seek, memory_close, memory_size, NULL, NULL));
    free(file.bytes.data);
}

SCENARIO(client_is_not_closed_after_a_failed_open) {
    MemoryFile file = {.bytes = {(uint8_t *)"not a picture", 13}};
    CHECK(TIFFClientOpen("memory", "r", &file, MEMORY_CALLBACKS) == NULL);
    CHECK(!file.closes && !file.writes);
}

/* GDAL writes around its tiles through the same callbacks, between the library's calls. */
SCENARIO(client_shares_the_file_position) {
    Page page = PAGE(TILED, LZW);
    MemoryFile file = {0};
    TIFF *tiff = open_memory(&file, "w");
    describe_page(tiff, page);
    for (uint32_t i = 0; i < segment_count(page); i++) {
        write_segment(tiff, page, i);
        uint64_t end = TIFFGetStrileOffset(tiff, i) + TIFFGetStrileByteCount(tiff, i);
        CHECK(end == file.bytes.size);
        memory_seek(&file, 0, SEEK_END);
        memory_write(&file, "mark", 4);
        memory_seek(&file, 1, SEEK_SET);
    }
    TIFFClose(tiff);
    tiff = open_memory(&file, "r");
    for (uint32_t i = 0; i < segment_count(page); i++)
        CHECK(!memcmp(file.bytes.data + TIFFGetStrileOffset(tiff, i) + TIFFGetStrileByteCount(tiff, i), "mark", 4));
    memory_seek(&file, 3, SEEK_SET);
    check_pixels(tiff, page);
    TIFFClose(tiff);
    free(file.bytes.data);
}

/* Pillow and others take the bytes after a flush, with the handle still open. */
SCENARIO(client_has_a_whole_file_after_flush) {
    Page page = PAGE(LZW, .by_scanline = true);
    MemoryFile file = {0};
    TIFF *tiff = open_memory(&file, "w");
    describe_page(tiff, page);
    write_pixels(tiff, page);
    SEE(TIFFFlush(tiff));
    save_file("flushed.tif", file.bytes.data, file.bytes.size);
    see_file("flushed.tif");
    TIFFClose(tiff);
    save_file("closed.tif", file.bytes.data, file.bytes.size);
    see_file("closed.tif");
    free(file.bytes.data);
}

SCENARIO(client_runs_out_of_space) {
    uint8_t strip[37 * 8] = {0};
    for (size_t capacity = 20; capacity < 37 * 21 + 100; capacity += 97) {
        context("capacity %zu", capacity);
        MemoryFile file = {.capacity = capacity};
        TIFF *tiff = open_memory(&file, "w");
        describe_page(tiff, PAGE());
        bool written = true;
        for (uint32_t i = 0; i < 3; i++) written &= TIFFWriteEncodedStrip(tiff, i, strip, segment_size(PAGE(), i)) > 0;
        written &= TIFFWriteDirectory(tiff);
        TIFFClose(tiff);
        CHECK(!written);
        free(file.bytes.data);
    }
}
