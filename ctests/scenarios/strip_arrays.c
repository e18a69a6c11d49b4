/* Offsets and byte counts: deferred writing, lazy loading and strip chopping. */
#include "memory_file.h"
#include "observe.h"

static void see_arrays(TIFF *tiff) {
    bool tiled = TIFFIsTiled(tiff);
    uint32_t count = tiled ? TIFFNumberOfTiles(tiff) : TIFFNumberOfStrips(tiff);
    uint64_t *offsets = NULL, *sizes = NULL;
    int failed = 7;
    SEE(TIFFGetStrileOffsetWithErr(tiff, count - 1, &failed));
    SEE(failed);
    SEE(TIFFGetStrileByteCountWithErr(tiff, count - 1, &failed));
    SEE(failed);
    SEE(TIFFGetField(tiff, tiled ? TIFFTAG_TILEOFFSETS : TIFFTAG_STRIPOFFSETS, &offsets));
    SEE(TIFFGetField(tiff, tiled ? TIFFTAG_TILEBYTECOUNTS : TIFFTAG_STRIPBYTECOUNTS, &sizes));
    SEE_BYTES(offsets, count * sizeof *offsets);
    SEE_BYTES(sizes, count * sizeof *sizes);
    /* Either pair of tags serves either layout. */
    SEE(TIFFGetField(tiff, tiled ? TIFFTAG_STRIPOFFSETS : TIFFTAG_TILEOFFSETS, &offsets));
    SEE_BYTES(offsets, count * sizeof *offsets);
}

SCENARIO(arrays_are_read) {
    static const char *const modes[] = {"r", "rD", "rO", "r+O"};
    const Page pages[] = {PAGE(LZW), PAGE(TILED, RGB, PLANAR), PAGE(LZW, .rows_per_strip = 21)};
    FOR_EACH(page, pages)
        FOR_EACH(mode, modes) {
            context("page %td %s", page - pages, *mode);
            make_file("in.tif", (page - pages) % 2 ? "wb8" : "wl", *page);
            TIFF *tiff = open_file("in.tif", *mode);
            see_arrays(tiff);
            check_pixels(tiff, *page);
            int failed = 0;
            uint64_t beyond = TIFFGetStrileOffsetWithErr(tiff, 1000, &failed);
            take_messages();
            CHECK(!beyond && failed);
            TIFFClose(tiff);
        }
}

SCENARIO(arrays_load_on_demand) {
    Page page = PAGE(.width = 1, .height = 100000, .rows_per_strip = 1);
    uint8_t pixel;
    MemoryFile file = {0};
    make_file("in.tif", "w", page);
    file.bytes = load_file("in.tif");
    TIFF *tiff = open_memory(&file, "rO");
    SEE(TIFFReadEncodedStrip(tiff, 77777, &pixel, 1));
    SEE(pixel);
    CHECK(file.bytes_read < 2 * page.height);
    see_arrays(tiff);
    TIFFClose(tiff);
    free(file.bytes.data);
}

/* GDAL keeps the pointer and reads each new byte count through it. */
SCENARIO(arrays_follow_the_writes) {
    Page page = PAGE(TILED);
    uint64_t *sizes = NULL;
    TIFF *tiff = open_file("out.tif", "w");
    describe_page(tiff, page);
    SEE(TIFFSetupStrips(tiff));
    REQUIRE(TIFFGetField(tiff, TIFFTAG_TILEBYTECOUNTS, &sizes));
    SEE_BYTES(sizes, segment_count(page) * sizeof *sizes);
    write_segment(tiff, page, 3);
    SEE_BYTES(sizes, segment_count(page) * sizeof *sizes);
    SEE(TIFFGetStrileOffset(tiff, 3));
    SEE(TIFFGetStrileOffset(tiff, 2));
    write_pixels(tiff, page);
    TIFFClose(tiff);
    see_file("out.tif");
}

/* The layout of a cloud-optimised GeoTIFF: directories, then arrays, then tiles. */
SCENARIO(arrays_are_deferred) {
    static const char *const modes[] = {"wl", "wb8"};
    const Page pages[] = {PAGE(TILED, LZW), PAGE(TILED, LZW, .width = 18, .height = 10),
                          PAGE(TILED, .width = 9, .height = 5)};
    FOR_EACH(mode, modes) {
        context("%s", *mode);
        TIFF *tiff = open_file("out.tif", *mode);
        FOR_EACH(page, pages) {
            describe_page(tiff, *page);
            SEE(TIFFDeferStrileArrayWriting(tiff));
            SEE(TIFFWriteCheck(tiff, 1, "test"));
            SEE(TIFFWriteDirectory(tiff));
        }
        FOR_EACH(page, pages) SEE(TIFFSetDirectory(tiff, page - pages) && TIFFForceStrileArrayWriting(tiff));
        Bytes front = load_file("out.tif");
        free(front.data);
        for (int i = COUNT(pages) - 1; i >= 0; i--) {
            SEE(TIFFSetDirectory(tiff, i));
            write_pixels(tiff, pages[i]);
            SEE(TIFFFlush(tiff));
        }
        TIFFClose(tiff);
        see_file("out.tif");
        tiff = open_file("out.tif", "r");
        do CHECK(TIFFCurrentDirOffset(tiff) < front.size && TIFFGetStrileOffset(tiff, 0) >= front.size);
        while (TIFFReadDirectory(tiff));
        TIFFClose(tiff);
    }
}

SCENARIO(strips_are_chopped) {
    static const char *const modes[] = {"r", "rC", "rc", "r+", "rO"};
#define WHOLE .width = 301, .height = 100, .rows_per_strip = 100
    const Page pages[] = {PAGE(WHOLE),
                          PAGE(WHOLE, .rows_per_strip = 0),
                          PAGE(WHOLE, RGB),
                          PAGE(WHOLE, RGB, PLANAR),
                          PAGE(WHOLE, LZW),
                          PAGE(WHOLE, YCBCR(2, 2)),
                          PAGE(WHOLE, BILEVEL),
                          PAGE(WHOLE, .width = 9000),
                          PAGE(WHOLE, .rows_per_strip = 50)};
    FOR_EACH(page, pages) {
        context("page %td", page - pages);
        make_file("in.tif", "w", *page);
        FOR_EACH(mode, modes) {
            subcontext("%s", *mode);
            TIFF *tiff = open_file("in.tif", *mode);
            see_field(tiff, TIFFTAG_ROWSPERSTRIP);
            see_geometry(tiff);
            see_arrays(tiff);
            see_segments(tiff);
            TIFFClose(tiff);
        }
    }
}
