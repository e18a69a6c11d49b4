/* Checkpoints, rewriting, unlinking and updates in place. */
#include "observe.h"

static const char *const KINDS[] = {"wl", "wb8"};

static size_t file_size(const char *path) {
    Bytes file = load_file(path);
    free(file.data);
    return file.size;
}

SCENARIO(checkpoint_leaves_a_readable_file) {
    /* In BigTIFF, libtiff's own checkpoints overwrite this page's first strip. */
    static const char *const classic_kinds[] = {"wl", "wb"};
    Page page = PAGE(LZW);
    FOR_EACH(kind, classic_kinds) {
        context("%s", *kind);
        TIFF *tiff = open_file("out.tif", *kind);
        describe_page(tiff, page);
        for (uint32_t i = 0; i < segment_count(page); i++) {
            write_segment(tiff, page, i);
            SEE(TIFFCheckpointDirectory(tiff));
            if (i) see_file("out.tif");
        }
        SEE(TIFFWriteDirectory(tiff));
        write_page(tiff, numbered_page(1));
        TIFFClose(tiff);
        see_file("out.tif");
    }
}

/* Ghostscript's order of calls, which puts each directory before its pixels. */
SCENARIO(checkpoint_before_the_rows) {
    Page page = PAGE(BILEVEL, .compression = COMPRESSION_CCITTFAX4, .by_scanline = true);
    TIFF *tiff = open_file("out.tif", "w");
    for (page.seed = 0; page.seed < 2; page.seed++) {
        describe_page(tiff, page);
        TIFFSetField(tiff, TIFFTAG_SOFTWARE, "a printer driver");
        SEE(TIFFCheckpointDirectory(tiff));
        write_pixels(tiff, page);
        SEE(TIFFWriteDirectory(tiff));
    }
    TIFFCleanup(tiff);
    see_file("out.tif");
}

SCENARIO(rewrite_a_directory) {
    FOR_EACH(kind, KINDS)
        for (tdir_t number = 0; number < 3; number++) {
            context("%s page %u", *kind, number);
            make_numbered_pages("pages.tif", *kind, 3);
            TIFF *tiff = open_file("pages.tif", "r+");
            CHECK(TIFFSetDirectory(tiff, number));
            SEE(TIFFSetField(tiff, TIFFTAG_IMAGEDESCRIPTION, "a text that makes the directory grow"));
            SEE(TIFFRewriteDirectory(tiff));
            SEE(TIFFSetDirectory(tiff, number));
            see_field(tiff, TIFFTAG_IMAGEDESCRIPTION);
            TIFFClose(tiff);
            see_file("pages.tif");
        }
}

SCENARIO(rewrite_on_flush_or_close) {
    for (int flush = 0; flush < 2; flush++) {
        context("flush %d", flush);
        make_numbered_pages("pages.tif", "w", 2);
        TIFF *tiff = open_file("pages.tif", "r+");
        SEE(TIFFSetField(tiff, TIFFTAG_ARTIST, "saved without asking"));
        if (flush) SEE(TIFFFlush(tiff));
        if (flush) see_file("pages.tif");
        TIFFClose(tiff);
        see_file("pages.tif");
    }
}

SCENARIO(update_without_a_change_writes_nothing) {
    make_numbered_pages("pages.tif", "w", 2);
    TIFF *tiff = open_file("pages.tif", "r+");
    do see_directory(tiff);
    while (TIFFReadDirectory(tiff));
    SEE(TIFFFlush(tiff));
    TIFFClose(tiff);
    Bytes file = load_file("pages.tif");
    SEE_BYTES(file.data, file.size);
    free(file.data);
}

SCENARIO(unlink_a_directory) {
    FOR_EACH(kind, KINDS)
        for (tdir_t number = 1; number <= 4; number++) {
            context("%s directory %u", *kind, number);
            make_numbered_pages("pages.tif", *kind, 3);
            TIFF *tiff = open_file("pages.tif", "r+");
            SEE(TIFFUnlinkDirectory(tiff, number));
            TIFFClose(tiff);
            see_file("pages.tif");
        }
    context("then append");
    TIFF *tiff = open_file("pages.tif", "r+");
    SEE(TIFFUnlinkDirectory(tiff, 3));
    write_page(tiff, numbered_page(7));
    TIFFClose(tiff);
    see_file("pages.tif");
}

SCENARIO(update_segments_in_place) {
    const Page pages[] = {PAGE(), PAGE(TILED), PAGE(LZW, .smooth = true), PAGE(LZW, TILED, .smooth = true),
                          PAGE(LZW, .seed = 1)};
    FOR_EACH(kind, KINDS)
        FOR_EACH(page, pages) {
            context("%s page %td", *kind, page - pages);
            make_file("out.tif", *kind, *page);
            make_file("out.tif", "a", numbered_page(1));
            size_t size = file_size("out.tif");
            Page changed = *page;
            changed.seed = 5;
            changed.smooth = !page->smooth;
            TIFF *tiff = open_file("out.tif", "r+");
            see_segments(tiff);
            write_segment(tiff, changed, 1);
            see_segments(tiff);
            write_segment(tiff, changed, 0);
            TIFFClose(tiff);
            if (page->compression == COMPRESSION_NONE) CHECK(file_size("out.tif") == size);
            see_file("out.tif");
        }
}

SCENARIO(update_fills_a_sparse_file) {
    Page page = PAGE(TILED, LZW);
    FOR_EACH(kind, KINDS) {
        context("%s", *kind);
        TIFF *tiff = open_file("out.tif", *kind);
        describe_page(tiff, page);
        SEE(TIFFWriteCheck(tiff, 1, "test"));
        SEE(TIFFWriteDirectory(tiff));
        SEE(TIFFSetDirectory(tiff, 0));
        write_segment(tiff, page, 4);
        write_segment(tiff, page, 1);
        TIFFClose(tiff);
        see_file("out.tif");

        tiff = open_file("out.tif", "r+");
        uint64_t offset = TIFFCurrentDirOffset(tiff);
        write_segment(tiff, page, 0);
        SEE(TIFFFlush(tiff));
        write_segment(tiff, page, 5);
        TIFFClose(tiff);
        see_file("out.tif");
        tiff = open_file("out.tif", "r");
        CHECK(TIFFCurrentDirOffset(tiff) == offset);
        TIFFClose(tiff);
    }
}

SCENARIO(update_one_field_in_the_file) {
    FOR_EACH(kind, KINDS) {
        context("%s", *kind);
        make_file("out.tif", *kind, PAGE(.height = 16));
        TIFF *tiff = open_file("out.tif", "r+");
        uint64_t swapped[] = {TIFFGetStrileOffset(tiff, 1), TIFFGetStrileOffset(tiff, 0)};
        SEE(_TIFFRewriteField(tiff, TIFFTAG_STRIPOFFSETS, TIFF_LONG8, 2, swapped));
        SEE(_TIFFRewriteField(tiff, TIFFTAG_ARTIST, TIFF_ASCII, 2, "a"));
        TIFFClose(tiff);
        see_file("out.tif");
    }
}

SCENARIO(update_is_refused_when_reading) {
    uint8_t buffer[512] = {0};
    make_numbered_pages("in.tif", "w", 2);
    TIFF *tiff = open_file("in.tif", "r");
    SEE(TIFFWriteScanline(tiff, buffer, 0, 0));
    SEE(TIFFWriteEncodedStrip(tiff, 0, buffer, 10));
    SEE(TIFFWriteRawStrip(tiff, 0, buffer, 10));
    SEE(TIFFWriteCheck(tiff, 0, "test"));
    SEE(TIFFUnlinkDirectory(tiff, 1));
    SEE(TIFFDeferStrileArrayWriting(tiff));
    SEE(TIFFForceStrileArrayWriting(tiff));
    SEE(TIFFFlush(tiff));
    SEE(TIFFWriteDirectory(tiff));
    TIFFClose(tiff);
    see_file("in.tif");
}

TEST(update_of_an_exif_directory_at_the_end_keeps_its_place) {
    uint64_t first = 0, shrunk = 0, grown = 0;
    const char *text;
    TIFF *tiff = open_file("out.tif", "w");
    write_page(tiff, PAGE());
    CHECK(!TIFFCreateEXIFDirectory(tiff) && TIFFSetField(tiff, EXIFTAG_LENSMAKE, "a long name") &&
          TIFFWriteCustomDirectory(tiff, &first));
    CHECK(TIFFReadEXIFDirectory(tiff, first) && TIFFSetField(tiff, EXIFTAG_LENSMAKE, "a new name") &&
          TIFFWriteCustomDirectory(tiff, &shrunk));
    CHECK(TIFFReadEXIFDirectory(tiff, first) && TIFFSetField(tiff, EXIFTAG_FLASH, 1) &&
          TIFFWriteCustomDirectory(tiff, &grown));
    CHECK(shrunk == first && grown == first && TIFFReadEXIFDirectory(tiff, first));
    CHECK(TIFFGetField(tiff, EXIFTAG_LENSMAKE, &text) && !strcmp(text, "a new name"));
    TIFFClose(tiff);
}

SCENARIO(two_handles_append_to_one_file) {
    TIFF *first = open_file("out.tif", "w");
    write_page(first, numbered_page(0));
    TIFF *second = open_file("out.tif", "a");
    write_page(second, numbered_page(1));
    TIFFClose(second);
    write_page(first, numbered_page(2));
    TIFFClose(first);
    see_file("out.tif");
}

SCENARIO(a_flush_keeps_the_directory_of_a_chopped_strip_that_is_updated_in_place) {
    static const uint32_t heights[] = {4, 100};
    FOR_EACH(height, heights) {
        context("%u rows", *height);
        make_file("out.tif", "w", PAGE(.width = 301, .height = *height, .rows_per_strip = 100));
        size_t size = file_size("out.tif");
        TIFF *tiff = open_file("out.tif", "r+");
        tmsize_t bytes = TIFFRawStripSize(tiff, 0);
        uint8_t *strip = calloc((size_t)bytes, 1);
        SEE(TIFFWriteEncodedStrip(tiff, 0, strip, bytes));
        SEE(TIFFFlush(tiff));
        SEE(TIFFCurrentDirOffset(tiff) != 0);
        see_geometry(tiff);
        see_segments(tiff);
        TIFFClose(tiff);
        free(strip);
        SEE(file_size("out.tif") == size);
        see_file("out.tif");
    }
}
