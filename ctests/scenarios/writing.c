/* The calls that write pixels, with unusual sizes, orders and mistakes. */
#include "observe.h"

static uint8_t buffer[4096];

static TIFF *start(Page page) {
    TIFF *tiff = open_file("out.tif", "w");
    describe_page(tiff, page);
    for (size_t i = 0; i < sizeof buffer; i++) buffer[i] = i * i / 7;
    return tiff;
}

static void finish(TIFF *tiff) {
    TIFFClose(tiff);
    see_file("out.tif");
}

/* A scanner or fax receiver learns the height only at the end. */
SCENARIO(write_rows_of_an_unknown_height) {
    const Page pages[] = {
        PAGE(.height = 0), PAGE(.height = 1, LZW), PAGE(.height = 0, .rows_per_strip = UINT32_MAX, LZW),
        PAGE(.height = 0, BILEVEL, .width = 64, .rows_per_strip = UINT32_MAX, .compression = COMPRESSION_CCITTFAX3)};
    FOR_EACH(page, pages) {
        context("page %td", page - pages);
        TIFF *tiff = start(*page);
        for (uint32_t row = 0; row < 19; row++) SEE(TIFFWriteScanline(tiff, buffer + 40 * row, row, 0));
        SEE(TIFFCurrentRow(tiff));
        SEE(TIFFCurrentStrip(tiff));
        see_field(tiff, TIFFTAG_IMAGELENGTH);
        finish(tiff);
    }
}

SCENARIO(write_strips_past_the_end) {
    TIFF *tiff = start(PAGE(.height = 8, LZW));
    for (uint32_t i = 0; i < 3; i++) SEE(TIFFWriteEncodedStrip(tiff, i, buffer + 300 * i, 37 * 8));
    SEE(TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, 24));
    finish(tiff);
}

SCENARIO(write_segments_in_any_order) {
    const Page pages[] = {PAGE(), PAGE(LZW, RGB, PLANAR), PAGE(LZW, TILED)};
    FOR_EACH(page, pages) {
        context("page %td", page - pages);
        TIFF *tiff = start(*page);
        Page other = *page;
        other.smooth = true;
        for (uint32_t i = segment_count(*page); i--;) write_segment(tiff, other, i);
        write_segment(tiff, *page, 1);
        finish(tiff);
    }
}

SCENARIO(write_a_whole_buffer_for_the_last_strip) {
    static const uint16_t schemes[] = {COMPRESSION_NONE, COMPRESSION_LZW, COMPRESSION_ZSTD};
    FOR_EACH(scheme, schemes) {
        context("compression %u", *scheme);
        TIFF *tiff = start(PAGE(.compression = *scheme));
        for (uint32_t i = 0; i < 3; i++) SEE(TIFFWriteEncodedStrip(tiff, i, buffer + 300 * i, 37 * 8));
        TIFFClose(tiff);
        ON_REFERENCE {
            tiff = open_file("out.tif", "r");
            see_segments(tiff);
            TIFFClose(tiff);
        }
    }
}

SCENARIO(write_tiles_by_position) {
    TIFF *tiff = start(PAGE(TILED, .samples = 2, PLANAR, LZW, .width = 17, .height = 16));
    /* libtiff checks the kind of call only until the first write. */
    SEE(TIFFWriteEncodedStrip(tiff, 0, buffer, 256));
    SEE(TIFFWriteScanline(tiff, buffer, 0, 0));
    for (uint16_t plane = 0; plane < 2; plane++) SEE(TIFFWriteTile(tiff, buffer + plane, 3, 15, 0, plane));
    SEE(TIFFWriteEncodedTile(tiff, 1, buffer, -1));
    SEE(TIFFWriteEncodedTile(tiff, 3, buffer, sizeof buffer));
    SEE(TIFFCurrentTile(tiff));
    SEE(TIFFWriteTile(tiff, buffer, 17, 0, 0, 0));
    SEE(TIFFWriteEncodedTile(tiff, 4, buffer, 256));
    SEE(TIFFWriteRawTile(tiff, 4, buffer, 256));
    finish(tiff);
}

SCENARIO(write_raw_copies) {
    const Page pages[] = {PAGE(LZW, .predictor = 2), PAGE(TILED, .compression = COMPRESSION_ADOBE_DEFLATE),
                          PAGE(BILEVEL, .compression = COMPRESSION_CCITTFAX4, .fill_order = FILLORDER_LSB2MSB),
                          PAGE(TILED, YCBCR(2, 2), .as_rgb = true, .compression = COMPRESSION_JPEG)};
    FOR_EACH(page, pages) {
        uint32_t table_size;
        void *tables;
        context("page %td", page - pages);
        make_file("in.tif", "w", *page);
        TIFF *in = open_file("in.tif", "r"), *out = start(*page);
        if (page->as_rgb)
            CHECK(TIFFGetField(in, TIFFTAG_JPEGTABLES, &table_size, &tables) &&
                  TIFFSetField(out, TIFFTAG_JPEGTABLES, table_size, tables));
        for (uint32_t i = 0; i < segment_count(*page); i++) {
            tmsize_t size = (page->tile_width ? TIFFReadRawTile : TIFFReadRawStrip)(in, i, buffer, sizeof buffer);
            SEE((page->tile_width ? TIFFWriteRawTile : TIFFWriteRawStrip)(out, i, buffer, size));
        }
        TIFFClose(in);
        finish(out);
    }
}

SCENARIO(write_a_raw_strip_in_pieces) {
    TIFF *tiff = start(PAGE(.height = 16));
    SEE(TIFFWriteRawStrip(tiff, 0, buffer, 100));
    SEE(TIFFWriteRawStrip(tiff, 0, buffer + 100, 37 * 8 - 100));
    SEE(TIFFWriteRawStrip(tiff, 1, buffer + 500, 37 * 8));
    SEE(TIFFGetStrileByteCount(tiff, 0));
    finish(tiff);
}

SCENARIO(write_with_a_chosen_buffer) {
    static uint8_t own[1024];
    Page page = PAGE(LZW, RGB, .height = 100, .rows_per_strip = 50, .by_scanline = true);
    for (int choice = 0; choice < 3; choice++) {
        context("choice %d", choice);
        TIFF *tiff = start(page);
        SEE(TIFFWriteBufferSetup(tiff, choice == 2 ? own : NULL, choice ? (tmsize_t)sizeof own : -1));
        write_pixels(tiff, page);
        SEE(TIFFFlushData(tiff));
        TIFFSetWriteOffset(tiff, 0);
        finish(tiff);
    }
}

/* The fewest tags that libtiff accepts. */
SCENARIO(write_with_defaults) {
    TIFF *tiff = start(
        PAGE(.bits = 0, .samples = 0, .planar = 0, .compression = 0, .rows_per_strip = 0, .width = 16, .height = 3));
    for (uint32_t row = 0; row < 3; row++) SEE(TIFFWriteScanline(tiff, buffer + 9 * row, row, 0));
    finish(tiff);
}

SCENARIO(write_is_refused) {
    TIFF *tiff = open_file("out.tif", "w");
    SEE(TIFFWriteScanline(tiff, buffer, 0, 0));
    SEE(TIFFWriteEncodedStrip(tiff, 0, buffer, 10));
    SEE(TIFFWriteCheck(tiff, 0, "test"));
    describe_page(tiff, PAGE(RGB, PLANAR));
    SEE(TIFFWriteCheck(tiff, 1, "test"));
    SEE(TIFFWriteEncodedTile(tiff, 0, buffer, 10));
    SEE(TIFFWriteScanline(tiff, buffer, 0, 3));
    SEE(TIFFWriteScanline(tiff, buffer, 21, 0));
    SEE(TIFFWriteEncodedStrip(tiff, 9, buffer, 10));
    write_pixels(tiff, PAGE(RGB, PLANAR));
    finish(tiff);
}

SCENARIO(write_what_a_codec_cannot_hold) {
    const Page pages[] = {PAGE(.compression = COMPRESSION_CCITTFAX4),
                          PAGE(LZW, .predictor = 3),
                          PAGE(LZW, .predictor = 7),
                          PAGE(.compression = COMPRESSION_JPEG, .bits = 32),
                          PAGE(.compression = COMPRESSION_SGILOG),
                          PAGE(.compression = COMPRESSION_JP2000)};
    FOR_EACH(page, pages) {
        context("page %td", page - pages);
        TIFF *tiff = start(*page);
        tmsize_t written = TIFFWriteEncodedStrip(tiff, 0, buffer, segment_size(*page, 0));
        CHECK(take_messages().errors > 0);
        /* For a scheme that it lacks, libtiff reports the error and then returns success. */
        if (library_in_use() == CANDIDATE || page->compression != COMPRESSION_JP2000) CHECK(written == -1);
        TIFFClose(tiff);
        take_messages();
    }
}

SCENARIO(a_strip_of_no_bytes_stays_as_it_was) {
    static const char *const threads[] = {"1", "3"};
    static const uint16_t schemes[] = {COMPRESSION_NONE, COMPRESSION_PACKBITS};
    FOR_EACH(count, threads)
        FOR_EACH(scheme, schemes)
            for (uint32_t empty = 0; empty < 2; empty++) {
                context("%s threads, compression %u, strip %u", *count, *scheme, empty);
                setenv("FERROTIFF_THREADS", *count, 1);
                uint8_t strip[37 * 8];
                TIFF *tiff = open_file("out.tif", "w");
                describe_page(tiff, PAGE(.height = 24, .compression = *scheme));
                memset(strip, 7, sizeof strip);
                for (uint32_t i = 0; i < 3; i++)
                    SEE(TIFFWriteEncodedStrip(tiff, i, strip, i == empty ? 0 : sizeof strip));
                SEE(TIFFGetStrileOffset(tiff, empty));
                SEE(TIFFWriteEncodedStrip(tiff, 2, strip, 0));
                SEE(TIFFGetStrileByteCount(tiff, 2) > 0);
                TIFFClose(tiff);
                tiff = open_file("out.tif", "r");
                TIFFReadEncodedStrip(tiff, empty, memset(strip, 0, sizeof strip), -1);
                take_messages();
                CHECK(strip[0] != 7);
                TIFFClose(tiff);
            }
}
