/* TIFF/IT data, which libtiff cannot decode, through the calls that any program makes. */
#include "recipe.h"

enum { WIDTH = 3, HEIGHT = 2, INKS = 4, COLOR_ENTRY = 20 };
#define WHITE 0xffffffffu
#define RED 0xff0000ffu
#define CYAN 0xffffff00u
#define BLACK 0xff000000u

/* Every image here is this picture. */
static const uint32_t raster[HEIGHT][WIDTH] = {{WHITE, RED, RED}, {BLACK, BLACK, CYAN}};
static const uint8_t numbers[HEIGHT][WIDTH] = {{0, 1, 1}, {2, 2, 3}};
static const uint8_t pixels[HEIGHT][WIDTH * INKS] = {{0, 0, 0, 0, 0, 255, 255, 0, 0, 255, 255, 0},
                                                     {0, 0, 0, 255, 0, 0, 0, 255, 255, 0, 0, 0}};
/* Line by line and ink by ink, each padded to four bytes. */
static const uint8_t padded_lines[HEIGHT * INKS][4] = {{0, 0, 0},   {0, 255, 255}, {0, 255, 255}, {0, 0, 0},
                                                       {0, 0, 255}, {0, 0, 0},     {0, 0, 0},     {255, 255, 0}};

static const struct {
    uint8_t runs[16], table[4][COLOR_ENTRY];
} line_work = {
    {0, 0, 0, 1, 1, 2, 0, 0, 0, 0, 2, 2, 3, 1, 0, 0},
    /* Its number, where it is transparent, and its tints: clear, red, black that overprints, cyan. */
    {{0, 0, 0xff, 0xff}, {0, 1, 0xff, 0xf0, 0, 255, 255}, {0, 2, 0xff, 0xf7, 0, 0, 0, 255}, {0, 3, 0xff, 0xf0, 255}},
};

#define SEPARATED(compression, size) ONE_STRIP(WIDTH, HEIGHT, 8, compression, PHOTOMETRIC_SEPARATED, size)
#define FOUR_INKS(compression, size) SEPARATED(compression, size), SHORT(TIFFTAG_SAMPLESPERPIXEL, INKS)

static void check_file(const char *path, const void *rows, size_t row_bytes) {
    uint8_t decoded[sizeof pixels];
    uint32_t rgba[HEIGHT][WIDTH];
    uint16_t planar = 0;
    char refusal[1024];
    TIFF *tiff = open_file(path, "r");
    CHECK(TIFFGetFieldDefaulted(tiff, TIFFTAG_PLANARCONFIG, &planar) && planar == PLANARCONFIG_CONTIG);
    REQUIRE(TIFFScanlineSize(tiff) == (tmsize_t)row_bytes);
    for (int y = HEIGHT - 1; y >= 0; y--) CHECK(TIFFReadScanline(tiff, decoded + y * row_bytes, y, 0) == 1);
    CHECK(memcmp(decoded, rows, HEIGHT * row_bytes) == 0);
    memset(decoded, 9, sizeof decoded);
    CHECK(TIFFReadEncodedStrip(tiff, 0, decoded, -1) == (tmsize_t)(HEIGHT * row_bytes));
    CHECK(memcmp(decoded, rows, HEIGHT * row_bytes) == 0);
    CHECK(TIFFRGBAImageOK(tiff, refusal));
    CHECK(TIFFReadRGBAImageOriented(tiff, WIDTH, HEIGHT, *rgba, ORIENTATION_TOPLEFT, 1));
    CHECK(memcmp(rgba, raster, sizeof raster) == 0);
    CHECK(TIFFReadRGBAStrip(tiff, 0, *rgba) && memcmp(rgba[0], raster[1], sizeof *raster) == 0);
    TIFFClose(tiff);
}

TEST(it_line_work_reads_as_colour_numbers_and_as_rgba) {
    Entry entries[] = {SEPARATED(COMPRESSION_IT8LW, sizeof line_work.runs),
                       {TIFFTAG_IT8COLORTABLE, TIFF_BYTE, sizeof line_work.table, PAYLOAD + sizeof line_work.runs}};
    build_file("in.tif", &line_work, sizeof line_work, entries, COUNT(entries));
    check_file("in.tif", numbers, WIDTH);

    uint32_t count = 0;
    const uint8_t *table = NULL;
    TIFF *tiff = open_file("in.tif", "r");
    REQUIRE(TIFFGetField(tiff, TIFFTAG_IT8COLORTABLE, &count, &table));
    CHECK(count == sizeof line_work.table && memcmp(table, line_work.table, count) == 0);
    TIFFClose(tiff);
}

TEST(it_hc_reads_as_pixels_with_paper_where_it_is_transparent) {
    static const uint8_t runs[][2 + INKS] = {{0}, {0, 1, 0, 0, 0, 0},   {0, 2, 0, 255, 255, 0}, {0},
                                             {0}, {0, 2, 0, 0, 0, 255}, {0, 1, 255, 0, 0, 0},   {0}};
    /* The RGBA calls take another route for a set of inks that is not called CMYK. */
    for (uint32_t ink_set = INKSET_CMYK; ink_set <= INKSET_MULTIINK; ink_set++) {
        context("ink set %u", ink_set);
        Entry entries[] = {FOUR_INKS(COMPRESSION_IT8MP, sizeof runs),
                           SHORT(TIFFTAG_INKSET, ink_set),
                           {TIFFTAG_IT8TRANSPARENCYINDICATOR, TIFF_BYTE, 1, 1}};
        build_file("in.tif", runs, sizeof runs, entries, COUNT(entries));
        check_file("in.tif", pixels, sizeof *pixels);
    }
}

TEST(it_padded_lines_read_without_their_fill) {
    uint8_t lines[HEIGHT][512];
    memset(lines, 0xee, sizeof lines);
    for (int y = 0; y < HEIGHT; y++) memcpy(lines[y], pixels[y], sizeof *pixels);
    Entry entries[] = {FOUR_INKS(COMPRESSION_IT8CTPAD, sizeof lines), SHORT(TIFFTAG_IT8RASTERPADDING, 9)};
    build_file("in.tif", lines, sizeof lines, entries, COUNT(entries));
    check_file("in.tif", pixels, sizeof *pixels);
}

TEST(it_line_interleave_reads_as_contiguous_pixels) {
    uint8_t lines[HEIGHT * INKS][WIDTH];
    for (size_t line = 0; line < COUNT(lines); line++) memcpy(lines[line], padded_lines[line], WIDTH);
    Entry entries[] = {FOUR_INKS(COMPRESSION_NONE, sizeof lines), SHORT(TIFFTAG_PLANARCONFIG, 32768)};
    build_file("in.tif", lines, sizeof lines, entries, COUNT(entries));
    check_file("in.tif", pixels, sizeof *pixels);
}

static TIFF *create(uint16_t compression, uint16_t samples) {
    TIFF *tiff = open_file("out.tif", "w");
    describe_page(tiff, PAGE(CMYK, .width = WIDTH, .height = HEIGHT, .samples = samples, .compression = compression));
    return tiff;
}

static void write_and_check(TIFF *tiff, const void *rows, size_t row_bytes, const void *stored, size_t size) {
    uint8_t bytes[64];
    for (uint32_t y = 0; y < HEIGHT; y++)
        CHECK(TIFFWriteScanline(tiff, memcpy(bytes, (const uint8_t *)rows + y * row_bytes, row_bytes), y, 0) == 1);
    TIFFClose(tiff);
    tiff = open_file("out.tif", "r");
    CHECK(TIFFReadRawStrip(tiff, 0, bytes, sizeof bytes) == (tmsize_t)size && memcmp(bytes, stored, size) == 0);
    TIFFClose(tiff);
    check_file("out.tif", rows, row_bytes);
}

TEST(it_line_work_is_written_by_scanline) {
    TIFF *tiff = create(COMPRESSION_IT8LW, 1);
    CHECK(TIFFSetField(tiff, TIFFTAG_IT8COLORTABLE, (uint32_t)sizeof line_work.table, line_work.table));
    write_and_check(tiff, numbers, WIDTH, line_work.runs, sizeof line_work.runs);
}

TEST(it_padded_line_interleave_is_written_from_contiguous_pixels) {
    static const uint16_t to_four_bytes = 2;
    TIFF *tiff = create(COMPRESSION_IT8CTPAD, INKS);
    CHECK(TIFFSetField(tiff, TIFFTAG_PLANARCONFIG, 32768));
    CHECK(TIFFSetField(tiff, TIFFTAG_IT8RASTERPADDING, (uint32_t)1, &to_four_bytes));
    write_and_check(tiff, pixels, sizeof *pixels, padded_lines, sizeof padded_lines);
}

TEST(it_binary_line_work_is_refused_with_the_reason_but_can_be_copied) {
    static const uint8_t data[] = {1, 2, 3, 4};
    uint8_t bytes[sizeof data];
    Entry entries[] = {ONE_STRIP(WIDTH, HEIGHT, 1, COMPRESSION_IT8BL, PHOTOMETRIC_MINISWHITE, sizeof data)};
    build_file("in.tif", data, sizeof data, entries, COUNT(entries));
    TIFF *tiff = open_file("in.tif", "r");
    int outcome = TIFFReadScanline(tiff, bytes, 0, 0);
    Messages messages = take_messages();
    CHECK(outcome == -1 && strstr(messages.last, "no public source") != NULL);
    CHECK(TIFFReadRawStrip(tiff, 0, bytes, sizeof bytes) == sizeof data && memcmp(bytes, data, sizeof data) == 0);
    TIFFClose(tiff);
}

/* The RGBA calls leave the colours of MP and BP aside, because libtiff reads those files. */
SCENARIO(it_monochrome_colours_do_not_change_the_raster) {
    uint32_t rgba[HEIGHT][WIDTH];
    for (uint32_t bits = 1; bits <= 8; bits += 7) {
        Entry entries[] = {ONE_STRIP(WIDTH, HEIGHT, bits, COMPRESSION_NONE, PHOTOMETRIC_MINISWHITE, WIDTH * HEIGHT),
                           {TIFFTAG_IT8IMAGECOLORINDICATOR, TIFF_BYTE, 1, 1},
                           {TIFFTAG_IT8IMAGECOLORVALUE, TIFF_BYTE, INKS, 0x00ffff00}};
        build_file("in.tif", pixels[0] + INKS, WIDTH * HEIGHT, entries, COUNT(entries));
        TIFF *tiff = open_file("in.tif", "r");
        CHECK(TIFFReadRGBAImage(tiff, WIDTH, HEIGHT, *rgba, 1));
        SEE_BYTES(rgba, sizeof rgba);
        TIFFClose(tiff);
    }
}
