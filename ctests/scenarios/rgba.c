/* Conversion to packed RGBA. */
#include "observe.h"

enum { WIDTH = 37, HEIGHT = 21, UNTOUCHED = 0xa5 };
static uint32_t raster[64 * 64];

#define SEE_RASTER(call)                                                                                               \
    (memset(raster, UNTOUCHED, sizeof raster),                                                                         \
     record_integer(HERE, #call, call) ? SEE_BYTES(raster, sizeof raster) : (void)0)
#define PALETTE .photometric = PHOTOMETRIC_PALETTE
#define WHITE_IS_ZERO .photometric = PHOTOMETRIC_MINISWHITE
#define LAB .samples = 3, .photometric = PHOTOMETRIC_CIELAB

static void see_whole_image(Page page) {
    char reason[1024];
    make_file("in.tif", "wb", page);
    TIFF *tiff = open_file("in.tif", "r");
    CHECK(TIFFRGBAImageOK(tiff, reason));
    SEE_RASTER(TIFFReadRGBAImage(tiff, page.width, page.height, raster, 1));
    TIFFClose(tiff);
}

SCENARIO(rgba_of_each_photometric) {
    const Page pages[] = {
        PAGE(BILEVEL),
        PAGE(.bits = 1),
        PAGE(.bits = 2),
        PAGE(.bits = 4, WHITE_IS_ZERO),
        PAGE(),
        PAGE(WHITE_IS_ZERO),
        PAGE(.bits = 16),
        PAGE(.bits = 16, WHITE_IS_ZERO),
        PAGE(.samples = 2, .alpha = EXTRASAMPLE_ASSOCALPHA),
        PAGE(.samples = 2, .alpha = EXTRASAMPLE_UNASSALPHA),
        PAGE(.samples = 2, .alpha = EXTRASAMPLE_UNASSALPHA, PLANAR),
        PAGE(PALETTE, .bits = 1),
        PAGE(PALETTE, .bits = 2),
        PAGE(PALETTE, .bits = 4),
        PAGE(PALETTE),
        PAGE(CMYK),
        PAGE(CMYK, PLANAR),
        PAGE(CMYK, .samples = 5),
        PAGE(LAB),
        PAGE(LAB, .bits = 16),
        PAGE(YCBCR(1, 1)),
        PAGE(YCBCR(1, 1), PLANAR),
        PAGE(YCBCR(2, 1)),
        PAGE(YCBCR(2, 2)),
        PAGE(YCBCR(1, 2)),
        PAGE(YCBCR(4, 1)),
        PAGE(YCBCR(4, 2)),
        PAGE(YCBCR(2, 2), .as_rgb = true, .compression = COMPRESSION_JPEG, .rows_per_strip = 16),
        PAGE(.compression = COMPRESSION_SGILOG, .photometric = PHOTOMETRIC_LOGL, FLOAT(32),
             .writing = {{TIFFTAG_SGILOGDATAFMT, 0}}),
        PAGE(.compression = COMPRESSION_SGILOG, .photometric = PHOTOMETRIC_LOGLUV, .samples = 3, FLOAT(32),
             .writing = {{TIFFTAG_SGILOGDATAFMT, 0}}),
    };
    FOR_EACH(kind, pages) {
        Page page = *kind;
        context("%ux%u-bit photometric=%u alpha=%u planar=%u ycbcr=%ux%u compression=%u", page.samples, page.bits,
                page.photometric, page.alpha, page.planar, page.subsampling[0], page.subsampling[1], page.compression);
        see_whole_image(page);
        /* Whole tiles across: libtiff misplaces the rows of a cut tile for some kinds of pixel. */
        subcontext("tiled");
        page.tile_width = page.tile_length = 16;
        page.width = 48;
        see_whole_image(page);
    }
}

SCENARIO(rgba_of_rgb) {
    for (uint16_t bits = 8; bits <= 16; bits += 8)
        for (uint16_t planar = 1; planar <= 2; planar++)
            for (int alpha = -1; alpha <= EXTRASAMPLE_UNASSALPHA; alpha++)
                for (uint32_t tile = 0; tile <= 16; tile += 16) {
                    context("%u-bit planar=%u alpha=%d tile=%u", bits, planar, alpha, tile);
                    see_whole_image(PAGE(RGB, .samples = alpha < 0 ? 3 : 4, .alpha = alpha < 0 ? 0 : alpha,
                                         .bits = bits, .planar = planar, .tile_width = tile, .tile_length = tile));
                }
}

SCENARIO(rgba_orientations) {
    for (int stored = ORIENTATION_TOPLEFT; stored <= ORIENTATION_LEFTBOT; stored++)
        for (uint32_t tile = 0; tile <= 16; tile += 16) {
            context("stored %d tile %u", stored, tile);
            make_file("in.tif", "w",
                      PAGE(RGB, .tile_width = tile, .tile_length = tile, .writing = {{TIFFTAG_ORIENTATION, stored}}));
            TIFF *tiff = open_file("in.tif", "r");
            for (int wanted = ORIENTATION_TOPLEFT; wanted <= ORIENTATION_LEFTBOT; wanted++)
                SEE_RASTER(TIFFReadRGBAImageOriented(tiff, WIDTH, HEIGHT, raster, wanted, 1));
            SEE_RASTER(tile ? TIFFReadRGBATile(tiff, 32, 16, raster) : TIFFReadRGBAStrip(tiff, 16, raster));
            TIFFClose(tiff);
        }
}

SCENARIO(rgba_into_another_size) {
    make_file("in.tif", "w", PAGE(RGB));
    TIFF *tiff = open_file("in.tif", "r");
    SEE_RASTER(TIFFReadRGBAImage(tiff, WIDTH, HEIGHT + 5, raster, 1));
    SEE_RASTER(TIFFReadRGBAImage(tiff, WIDTH - 7, HEIGHT, raster, 1));
    TIFFClose(tiff);
}

SCENARIO(rgba_of_one_segment) {
    make_file("strips.tif", "w", PAGE(RGB, LZW));
    make_file("tiles.tif", "w", PAGE(RGB, LZW, TILED));
    TIFF *strips = open_file("strips.tif", "r"), *tiles = open_file("tiles.tif", "r");
    SEE_RASTER(TIFFReadRGBAStrip(strips, 8, raster));
    SEE_RASTER(TIFFReadRGBAStripExt(strips, 16, raster, 1));
    SEE_RASTER(TIFFReadRGBAStrip(strips, 3, raster));
    SEE_RASTER(TIFFReadRGBAStrip(tiles, 0, raster));
    SEE_RASTER(TIFFReadRGBATile(tiles, 16, 0, raster));
    SEE_RASTER(TIFFReadRGBATileExt(tiles, 32, 0, raster, 1));
    SEE_RASTER(TIFFReadRGBATile(tiles, 0, 16, raster));
    SEE_RASTER(TIFFReadRGBATile(tiles, 1, 0, raster));
    SEE_RASTER(TIFFReadRGBATile(strips, 0, 0, raster));
    TIFFClose(strips);
    TIFFClose(tiles);
}

static TIFFRGBAImage begin(TIFF *tiff) {
    char reason[1024];
    TIFFRGBAImage image;
    REQUIRE(TIFFRGBAImageBegin(&image, tiff, 1, reason));
    return image;
}

SCENARIO(rgba_image_is_a_public_struct) {
    const Page pages[] = {PAGE(RGB), PAGE(RGB, TILED), PAGE(RGB, TILED, .samples = 4, .alpha = EXTRASAMPLE_UNASSALPHA),
                          PAGE(PALETTE), PAGE(YCBCR(2, 2), .as_rgb = true, .compression = COMPRESSION_JPEG, TILED)};
    FOR_EACH(page, pages) {
        context("page %td", page - pages);
        make_file("in.tif", "w", *page);
        TIFF *tiff = open_file("in.tif", "r");
        TIFFRGBAImage image = begin(tiff);
        CHECK(image.tif == tiff && image.get && image.put.any);
        SEE_AS("members",
               "stop=%d contiguous=%d alpha=%d %ux%u %ux%u-bit orientation=%u wanted=%u photometric=%u at %d,%d",
               image.stoponerr, image.isContig, image.alpha, image.width, image.height, image.samplesperpixel,
               image.bitspersample, image.orientation, image.req_orientation, image.photometric, image.col_offset,
               image.row_offset);
        SEE_BYTES(image.redcmap, 256 * sizeof *image.redcmap);
        SEE_RASTER(TIFFRGBAImageGet(&image, raster, WIDTH, HEIGHT));
        image.req_orientation = ORIENTATION_TOPLEFT;
        image.row_offset = 5;
        image.col_offset = 3;
        SEE_RASTER(TIFFRGBAImageGet(&image, raster, 20, 14));
        SEE_RASTER(image.get(&image, raster, 20, 14));
        TIFFRGBAImageEnd(&image);
        TIFFClose(tiff);
    }
}

static tileContigRoutine library_put;

/* Lets the library convert, then marks what it converted, as a viewer that draws bands does. */
static void put_and_mark(TIFFRGBAImage *image, uint32_t *out, uint32_t x, uint32_t y, uint32_t width, uint32_t height,
                         int32_t from_skew, int32_t to_skew, unsigned char *samples) {
    library_put(image, out, x, y, width, height, from_skew, to_skew, samples);
    SEE_AS("put", "%td: %u,%u %ux%u skews %d %d", out - raster, x, y, width, height, from_skew, to_skew);
    *out = 0x12345678;
}

static void put_planes(TIFFRGBAImage *image, uint32_t *out, uint32_t x, uint32_t y, uint32_t width, uint32_t height,
                       int32_t from_skew, int32_t to_skew, unsigned char *red, unsigned char *green,
                       unsigned char *blue, unsigned char *alpha) {
    (void)image, (void)x, (void)y, (void)alpha;
    for (uint32_t row = 0, at = 0; row < height; row++, at += from_skew, out += to_skew)
        for (uint32_t column = 0; column < width; column++, at++) *out++ = red[at] << 16 | green[at] << 8 | blue[at];
}

SCENARIO(rgba_put_is_replaced) {
    const Page pages[] = {PAGE(RGB), PAGE(RGB, TILED), PAGE(RGB, PLANAR), PAGE(RGB, PLANAR, TILED)};
    FOR_EACH(page, pages) {
        context("page %td", page - pages);
        make_file("in.tif", "w", *page);
        TIFF *tiff = open_file("in.tif", "r");
        TIFFRGBAImage image = begin(tiff);
        library_put = image.put.contig;
        if (image.isContig) image.put.contig = put_and_mark;
        else image.put.separate = put_planes;
        SEE_RASTER(TIFFRGBAImageGet(&image, raster, WIDTH, HEIGHT));
        TIFFRGBAImageEnd(&image);
        TIFFClose(tiff);
    }
}

SCENARIO(rgba_is_refused_with_a_reason) {
    char reason[1024] = "";
    TIFFRGBAImage image;
    make_file("in.tif", "w", PAGE(.samples = 3, .photometric = 77));
    TIFF *tiff = open_file("in.tif", "r");
    CHECK(!TIFFRGBAImageOK(tiff, reason) && *reason);
    *reason = 0;
    CHECK(!TIFFRGBAImageBegin(&image, tiff, 1, reason) && *reason);
    SEE_RASTER(TIFFReadRGBAImage(tiff, WIDTH, HEIGHT, raster, 0));
    TIFFClose(tiff);
}

SCENARIO(rgba_stops_on_error_if_asked) {
    ON_REFERENCE {
        TIFF *tiff = open_file("in.tif", "w");
        describe_page(tiff, PAGE(LZW));
        write_segment(tiff, PAGE(LZW), 0);
        TIFFWriteRawStrip(tiff, 1, "\x80\x7f\xff\xff\xff", 5);
        write_segment(tiff, PAGE(LZW), 2);
        TIFFClose(tiff);
    }
    TIFF *tiff = open_file("in.tif", "r");
    SEE(TIFFReadRGBAImageOriented(tiff, WIDTH, HEIGHT, raster, ORIENTATION_TOPLEFT, 1));
    SEE(TIFFReadRGBAImageOriented(tiff, WIDTH, HEIGHT, raster, ORIENTATION_TOPLEFT, 0));
    SEE_BYTES(raster, 8 * WIDTH * sizeof *raster);
    SEE_BYTES(raster + 16 * WIDTH, 5 * WIDTH * sizeof *raster);
    TIFFClose(tiff);
}
