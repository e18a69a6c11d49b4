/* RGBA where libtiff 4.5 is no guide: it refuses the image, misplaces pixels, or writes outside the raster. */
#include "observe.h"

enum { WIDTH = 37, HEIGHT = 21, SIDE = 64 };
static const uint32_t UNTOUCHED = 0xa5a5a5a5;
static uint32_t whole[HEIGHT][WIDTH], part[SIDE * SIDE];

#define LAB(kind) .samples = 3, .photometric = PHOTOMETRIC_##kind
static TIFFRGBAImage library;

static void chain_chunky(TIFFRGBAImage *image, uint32_t *out, uint32_t x, uint32_t y, uint32_t width, uint32_t height,
                         int32_t from_skew, int32_t to_skew, unsigned char *samples) {
    library.put.contig(image, out, x, y, width, height, from_skew, to_skew, samples);
}

static void chain_planes(TIFFRGBAImage *image, uint32_t *out, uint32_t x, uint32_t y, uint32_t width, uint32_t height,
                         int32_t from_skew, int32_t to_skew, unsigned char *red, unsigned char *green,
                         unsigned char *blue, unsigned char *alpha) {
    library.put.separate(image, out, x, y, width, height, from_skew, to_skew, red, green, blue, alpha);
}

/* A raster that is too large has the image at the left of its last rows. */
static bool part_matches(TIFFRGBAImage *image, int width, int height) {
    int across = WIDTH - image->col_offset, down = HEIGHT - image->row_offset, wrong = 0;
    across = across < width ? across : width, down = down < height ? down : height;
    bool mirrored = image->req_orientation == ORIENTATION_BOTRIGHT;
    bool inverted = image->req_orientation != ORIENTATION_TOPLEFT;
    memset(part, 0xa5, sizeof part);
    if (!TIFFRGBAImageGet(image, part, width, height)) return false;
    for (int at = 0; at < SIDE * SIDE; at++) {
        int x = at % width, y = at / width - (height - down);
        bool is_inside = x < across && y >= 0 && y < down;
        x = image->col_offset + (mirrored ? across - 1 - x : x), y = image->row_offset + (inverted ? down - 1 - y : y);
        wrong += part[at] != (is_inside ? whole[y][x] : UNTOUCHED);
    }
    return !wrong;
}

static void check_parts(Page page) {
    static const int windows[][4] = {{0, 0, WIDTH, HEIGHT}, {3, 5, 20, 9}, {17, 2, 50, 40}, {36, 20, 1, 1}};
    static const int corners[] = {ORIENTATION_TOPLEFT, ORIENTATION_BOTLEFT, ORIENTATION_BOTRIGHT};
    char reason[1024];
    make_file("in.tif", "w", page);
    TIFF *tiff = open_file("in.tif", "r");
    REQUIRE(TIFFReadRGBAImageOriented(tiff, WIDTH, HEIGHT, *whole, ORIENTATION_TOPLEFT, 1));
    REQUIRE(TIFFRGBAImageBegin(&library, tiff, 1, reason));
    TIFFRGBAImage images[] = {library, library};
    if (library.isContig) images[1].put.contig = chain_chunky;
    else images[1].put.separate = chain_planes;
    FOR_EACH(image, images)
        FOR_EACH(window, windows)
            FOR_EACH(corner, corners) {
                subcontext("tile %u put %td window %td corner %d", page.tile_width, image - images, window - windows,
                           *corner);
                image->col_offset = (*window)[0], image->row_offset = (*window)[1], image->req_orientation = *corner;
                CHECK(part_matches(image, (*window)[2], (*window)[3]));
            }
    library.row_offset = HEIGHT;
    CHECK(!TIFFRGBAImageGet(&library, part, 1, 1));
    library.row_offset = 0, library.col_offset = -1;
    CHECK(!TIFFRGBAImageGet(&library, part, 1, 1));
    TIFFRGBAImageEnd(&library);
    TIFFClose(tiff);
}

TEST(rgba_of_a_part_is_that_part_of_the_whole) {
    const Page pages[] = {
        PAGE(BILEVEL),
        PAGE(.bits = 4, .photometric = PHOTOMETRIC_PALETTE),
        PAGE(.samples = 2, .photometric = PHOTOMETRIC_PALETTE),
        PAGE(.bits = 16, .samples = 2),
        PAGE(.samples = 2, .alpha = EXTRASAMPLE_UNASSALPHA, PLANAR),
        PAGE(RGB, LZW),
        PAGE(RGB, .bits = 16, .samples = 5, .alpha = EXTRASAMPLE_UNASSALPHA),
        PAGE(CMYK, .bits = 16, PLANAR),
        PAGE(YCBCR(2, 2)),
        PAGE(YCBCR(4, 4)),
        PAGE(LAB(CIELAB)),
        PAGE(LAB(ICCLAB), PLANAR),
        PAGE(RGB, .bits = 12),
    };
    FOR_EACH(kind, pages) {
        Page page = *kind;
        context("page %td", kind - pages);
        check_parts(page);
        page.tile_width = page.tile_length = 16;
        check_parts(page);
    }
}

/* One pixel, whose samples lie one after another even if they are planes. */
static uint32_t convert(Page page, const void *samples) {
    page.width = page.height = 1;
    TIFF *tiff = open_file("in.tif", "w");
    describe_page(tiff, page);
    size_t size = segment_size(page, 0);
    for (uint32_t plane = 0; plane < plane_count(page); plane++)
        CHECK(TIFFWriteRawStrip(tiff, plane, (char *)samples + plane * size, size) > 0);
    TIFFClose(tiff);
    uint32_t pixel = UNTOUCHED;
    CHECK(TIFFReadRGBAImage(tiff = open_file("in.tif", "r"), 1, 1, &pixel, 1));
    TIFFClose(tiff);
    return pixel;
}

TEST(rgba_of_what_libtiff_refuses_looks_like_its_8_bit_twin) {
    CHECK(convert(PAGE(.bits = 10), "\x55\x40") == 0xff555555);
    CHECK(convert(PAGE(.bits = 14, .photometric = PHOTOMETRIC_MINISWHITE), "\x55\x54") == 0xffaaaaaa);
    CHECK(convert(PAGE(RGB, .bits = 12), "\x11\x12\x22\x33\x30") == 0xff332211);
    CHECK(convert(PAGE(RGB, .bits = 24, PLANAR), "\x11\x11\x11\x22\x22\x22\x33\x33\x33") == 0xff332211);
    CHECK(convert(PAGE(RGB, .bits = 32), (uint32_t[]){0x11111111, 0x22222222, 0x33333333}) == 0xff332211);
    CHECK(convert(PAGE(RGB, FLOAT(32), .samples = 4, .alpha = EXTRASAMPLE_UNASSALPHA), (float[]){1, 0.5f, -1, 0.8f}) ==
          0xcc0066cc);
    uint32_t inks = convert(PAGE(CMYK), "\x11\x22\x33\x44"), lab = convert(PAGE(LAB(CIELAB)), "\x90\x20\xd0");
    CHECK(convert(PAGE(CMYK, .bits = 16), "\x11\x11\x22\x22\x33\x33\x44\x44") == inks);
    CHECK(convert(PAGE(CMYK, .samples = 5, PLANAR), "\x11\x22\x33\x44\x55") == inks);
    CHECK(convert(PAGE(LAB(CIELAB), PLANAR), "\x90\x20\xd0") == lab);
    CHECK(convert(PAGE(LAB(ICCLAB)), "\x90\xa0\x50") == lab);
    CHECK(convert(PAGE(YCBCR(2, 2), PLANAR), "\x90\x60\xa0") == convert(PAGE(YCBCR(1, 1)), "\x90\x60\xa0"));
}

/* Enough pixels for every rounding to show, for rows to be cut into pieces, and for threads to share them. */
SCENARIO(rgba_of_large_images) {
    enum { LARGE = 600 };
    const Page pages[] = {PAGE(BILEVEL),     PAGE(RGB, PLANAR),  PAGE(CMYK, LZW),
                          PAGE(YCBCR(2, 2)), PAGE(LAB(CIELAB)), PAGE(LAB(CIELAB), .bits = 16)};
    static uint32_t raster[LARGE * LARGE];
    FOR_EACH(kind, pages) {
        Page page = *kind;
        page.width = page.height = LARGE, page.rows_per_strip = 200;
        make_file("in.tif", "w", page);
        context("page %td", kind - pages);
        setenv("FERROTIFF_THREADS", (kind - pages) % 2 ? "3" : "1", 1);
        TIFF *tiff = open_file("in.tif", "r");
        CHECK(TIFFReadRGBAImage(tiff, LARGE, LARGE, raster, 1));
        /* The x87 keeps more bits than a float has, so there the reference rounds 16-bit Lab in a way of its own. */
        if (__FLT_EVAL_METHOD__ == 0 || page.bits != 16) SEE_BYTES(raster, sizeof raster);
        TIFFClose(tiff);
    }
}

SCENARIO(rgba_where_tags_are_missing) {
    const Page pages[] = {PAGE(RGB), PAGE(RGB, .samples = 5), PAGE(CMYK, PLANAR)};
    const uint32_t tags[] = {TIFFTAG_PHOTOMETRIC, TIFFTAG_EXTRASAMPLES};
    FOR_EACH(page, pages)
        FOR_EACH(tag, tags) {
            context("page %td without %u", page - pages, *tag);
            ON_REFERENCE {
                TIFF *tiff = open_file("in.tif", "w");
                describe_page(tiff, *page);
                write_pixels(tiff, *page);
                TIFFUnsetField(tiff, *tag);
                TIFFClose(tiff);
            }
            TIFF *tiff = open_file("in.tif", "r");
            CHECK(TIFFReadRGBAImage(tiff, WIDTH, HEIGHT, *whole, 1));
            SEE_BYTES(whole, sizeof whole);
            TIFFClose(tiff);
        }
}
