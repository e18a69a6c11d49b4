/* Scanlines in orders that libtiff refuses or garbles. The reference judges the files. */
#include "observe.h"

static const uint16_t SCHEMES[] = {COMPRESSION_NONE, COMPRESSION_LZW, COMPRESSION_ADOBE_DEFLATE};

static void check_file(Page page) {
    ON_REFERENCE {
        TIFF *tiff = open_file("out.tif", "r");
        check_pixels(tiff, page);
        TIFFClose(tiff);
    }
}

static uint8_t *row_of(Page page, Bytes pixels, uint32_t row, uint32_t plane) {
    return pixels.data + (plane * page.height + row) * (pixels.size / page.height / plane_count(page));
}

TEST(scanlines_go_upwards_with_planes_alternating) {
    FOR_EACH(scheme, SCHEMES) for (int upwards = 0; upwards < 2; upwards++) {
        context("compression %d, upwards %d", *scheme, upwards);
        Page page = PAGE(RGB, PLANAR, .compression = *scheme);
        Bytes pixels = page_pixels(page);
        for (int reading = 0; reading < 2; reading++) {
            TIFF *tiff = open_file("out.tif", reading ? "r" : "w");
            if (!reading) describe_page(tiff, page);
            for (uint32_t i = 0; i < 3 * page.height; i++) {
                uint32_t row = upwards ? page.height - 1 - i / 3 : i / 3;
                uint8_t out[64], *samples = row_of(page, pixels, row, i % 3);
                CHECK(reading ? TIFFReadScanline(tiff, out, row, i % 3) == 1 && !memcmp(out, samples, page.width)
                              : TIFFWriteScanline(tiff, samples, row, i % 3) == 1);
            }
            TIFFClose(tiff);
        }
        check_file(page);
        free(pixels.data);
    }
}

TEST(scanlines_go_on_after_a_flush_or_a_checkpoint) {
    FOR_EACH(scheme, SCHEMES) for (int known_height = 0; known_height < 2; known_height++) {
        context("compression %d, known height %d", *scheme, known_height);
        Page page = PAGE(.compression = *scheme), described = page;
        described.height *= known_height;
        Bytes pixels = page_pixels(page);
        TIFF *tiff = open_file("out.tif", "w");
        describe_page(tiff, described);
        for (uint32_t row = 0; row < page.height; row++) {
            CHECK(TIFFWriteScanline(tiff, row_of(page, pixels, row, 0), row, 0) == 1);
            if (row % 5 == 2) CHECK(row % 2 ? TIFFCheckpointDirectory(tiff) : TIFFFlushData(tiff));
        }
        TIFFClose(tiff);
        check_file(page);
        free(pixels.data);
    }
}

TEST(scanline_replaced_in_a_file_spares_the_rest_of_its_strip) {
    FOR_EACH(scheme, SCHEMES) {
        Page page = PAGE(.compression = *scheme);
        make_file("out.tif", "w", page);
        Bytes pixels = page_pixels(page);
        uint8_t *changed = memset(row_of(page, pixels, 10, 0), 0x5a, page.width);
        TIFF *tiff = open_file("out.tif", "r+");
        CHECK(TIFFWriteScanline(tiff, changed, 10, 0) == 1);
        TIFFClose(tiff);
        ON_REFERENCE {
            Bytes read = read_pixels(tiff = open_file("out.tif", "r"), page);
            CHECK(!memcmp(read.data, pixels.data, pixels.size));
            TIFFClose(tiff);
            free(read.data);
        }
        free(pixels.data);
    }
}

TEST(scanlines_flushed_one_by_one_leave_a_small_file) {
    Page page = PAGE(.height = 200, .rows_per_strip = 200);
    Bytes pixels = page_pixels(page);
    TIFF *tiff = open_file("out.tif", "w");
    describe_page(tiff, page);
    for (uint32_t row = 0; row < page.height; row++)
        CHECK(TIFFWriteScanline(tiff, row_of(page, pixels, row, 0), row, 0) == 1 && TIFFFlushData(tiff));
    TIFFClose(tiff);
    check_file(page);
    Bytes file = load_file("out.tif");
    CHECK(file.size < pixels.size + 1000);
    free(file.data);
    free(pixels.data);
}

TEST(scanlines_out_of_order_may_follow_a_flush) {
    static const uint32_t ORDER[] = {0, 1, 2, 5, 3, 4, 7, 6};
    Page page = PAGE(.height = 8);
    Bytes pixels = page_pixels(page);
    TIFF *tiff = open_file("out.tif", "w");
    describe_page(tiff, page);
    FOR_EACH(row, ORDER) {
        CHECK(TIFFWriteScanline(tiff, row_of(page, pixels, *row, 0), *row, 0) == 1);
        if (*row == 1) CHECK(TIFFFlushData(tiff));
    }
    TIFFClose(tiff);
    check_file(page);
    free(pixels.data);
}

TEST(scanline_with_a_stray_number_costs_no_other) {
    for (int upwards = 0; upwards < 2; upwards++) for (uint32_t rows = 0; rows <= 8; rows += 8) {
        context("upwards %d, RowsPerStrip %u", upwards, rows);
        Page page = PAGE(.height = 8, .rows_per_strip = rows, LZW);
        Bytes pixels = page_pixels(page);
        TIFF *tiff = open_file("out.tif", "w");
        describe_page(tiff, page);
        for (uint32_t i = 0; i < page.height; i++) {
            uint32_t row = upwards ? page.height - 1 - i : i;
            CHECK(TIFFWriteScanline(tiff, row_of(page, pixels, row, 0), row, 0) == 1);
            if (i == 4) CHECK(TIFFWriteScanline(tiff, pixels.data, 4000000000u, 0) == -1);
        }
        uint32_t height;
        CHECK(TIFFGetField(tiff, TIFFTAG_IMAGELENGTH, &height) && height == page.height);
        TIFFClose(tiff);
        check_file(page);
        free(pixels.data);
    }
}

TEST(scanlines_of_jpeg_may_outgrow_the_image) {
    for (uint32_t announced = 0; announced <= 10; announced += 10) {
        context("%u rows announced", announced);
        uint8_t row[64];
        TIFF *tiff = open_file("out.tif", "w");
        describe_page(tiff,
                      PAGE(.width = 64, .height = announced, .rows_per_strip = 0, .compression = COMPRESSION_JPEG));
        for (uint32_t y = 0; y < 40; y++) CHECK(TIFFWriteScanline(tiff, memset(row, 5 * y, sizeof row), y, 0) == 1);
        TIFFClose(tiff);
        ON_REFERENCE {
            tiff = open_file("out.tif", "r");
            for (int y = 0; y < 40; y++) CHECK(TIFFReadScanline(tiff, row, y, 0) == 1 && abs(row[9] - 5 * y) < 8);
            TIFFClose(tiff);
        }
    }
}
