/* The arithmetic of strips and tiles. */
#include "observe.h"

static void see_strip_sizes(TIFF *tiff, Page page) {
    SEE(TIFFStripSize(tiff));
    SEE(TIFFStripSize64(tiff));
    SEE(TIFFVStripSize(tiff, 3));
    SEE(TIFFVStripSize64(tiff, UINT32_MAX));
    SEE(TIFFNumberOfStrips(tiff));
    if (page.tile_width) return;
    SEE(TIFFComputeStrip(tiff, page.height - 1, page.samples - 1));
    SEE(TIFFComputeStrip(tiff, 0, page.samples));
}

static void see_tile_sizes(TIFF *tiff, Page page) {
    SEE(TIFFTileSize(tiff));
    SEE(TIFFTileSize64(tiff));
    SEE(TIFFTileRowSize(tiff));
    SEE(TIFFTileRowSize64(tiff));
    SEE(TIFFVTileSize(tiff, 3));
    SEE(TIFFVTileSize64(tiff, 5));
    SEE(TIFFNumberOfTiles(tiff));
    SEE(TIFFComputeTile(tiff, page.width - 1, page.height - 1, 0, page.samples - 1));
    SEE(TIFFCheckTile(tiff, page.width - 1, page.height - 1, 0, page.samples - 1));
    SEE(TIFFCheckTile(tiff, page.width, 0, 0, 0));
    SEE(TIFFCheckTile(tiff, 0, page.height, 0, 0));
    SEE(TIFFCheckTile(tiff, 0, 0, 1, 0));
    SEE(TIFFCheckTile(tiff, 0, 0, 0, page.samples));
}

static void see_sizes(TIFF *tiff, Page page) {
    static const uint32_t requests[] = {0, 1, 100, UINT32_MAX};
    SEE(TIFFScanlineSize(tiff));
    SEE(TIFFScanlineSize64(tiff));
    SEE(TIFFRasterScanlineSize(tiff));
    SEE(TIFFRasterScanlineSize64(tiff));
    SEE(TIFFIsUpSampled(tiff));
    see_strip_sizes(tiff, page);
    /* Programs ask a page of strips for its tile size too. */
    see_tile_sizes(tiff, page);
    FOR_EACH(request, requests) {
        uint32_t width = *request, length = *request;
        TIFFDefaultTileSize(tiff, &width, &length);
        SEE_AS("defaults", "strip %u, tile %ux%u", TIFFDefaultStripSize(tiff, *request), width, length);
    }
}

SCENARIO(sizes_of_pages) {
#define JPEG .compression = COMPRESSION_JPEG, .rows_per_strip = 16
    const Page pages[] = {
        PAGE(),
        PAGE(BILEVEL),
        PAGE(RGB, .bits = 5),
        PAGE(RGB, PLANAR, .bits = 12),
        PAGE(.rows_per_strip = 0),
        PAGE(.rows_per_strip = 1000),
        PAGE(TILED),
        PAGE(TILED, CMYK, PLANAR, .bits = 1),
        PAGE(YCBCR(2, 2)),
        PAGE(YCBCR(4, 2), TILED),
        PAGE(YCBCR(2, 1)),
        PAGE(JPEG),
        PAGE(JPEG, YCBCR(2, 2), .as_rgb = true),
        PAGE(JPEG, YCBCR(2, 2), .as_rgb = true, TILED),
        PAGE(.width = 20000),
    };
    FOR_EACH(page, pages) {
        context("page %td", page - pages);
        make_file("in.tif", "w", *page);
        subcontext("reading");
        TIFF *tiff = open_file("in.tif", "r");
        see_sizes(tiff, *page);
        TIFFClose(tiff);
        subcontext("writing");
        tiff = open_file("out.tif", "w");
        describe_page(tiff, *page);
        /* Until then libtiff's TIFFComputeStrip takes every plane for the first. */
        SEE(TIFFSetupStrips(tiff));
        see_sizes(tiff, *page);
        write_pixels(tiff, *page);
        TIFFClose(tiff);
    }
}

SCENARIO(sizes_that_overflow) {
    TIFF *tiff = open_file("out.tif", "w");
    describe_page(tiff, PAGE(.width = UINT32_MAX, .height = UINT32_MAX, .rows_per_strip = UINT32_MAX, .bits = 64));
    SEE(TIFFScanlineSize64(tiff));
    SEE(TIFFStripSize64(tiff));
    SEE(TIFFStripSize(tiff));
    SEE(TIFFVStripSize(tiff, 1 << 28));
    SEE(TIFFDefaultStripSize(tiff, 0));
    TIFFSetField(tiff, TIFFTAG_TILEWIDTH, 16);
    TIFFSetField(tiff, TIFFTAG_TILELENGTH, 16);
    uint32_t tiles = TIFFNumberOfTiles(tiff);
    TIFFClose(tiff);
    take_messages();
    SEE(tiles);
}

SCENARIO(tiles_of_a_volume) {
    uint8_t tile[16 * 16 * 2];
    TIFF *tiff = open_file("out.tif", "w");
    describe_page(tiff, PAGE(TILED, .width = 20, .height = 10));
    SEE(TIFFSetField(tiff, TIFFTAG_IMAGEDEPTH, 4) && TIFFSetField(tiff, TIFFTAG_TILEDEPTH, 2));
    SEE(TIFFNumberOfTiles(tiff));
    REQUIRE(SEE(TIFFTileSize(tiff)) <= (tmsize_t)sizeof tile);
    for (uint32_t z = 0; z < 4; z += 2)
        for (uint32_t x = 0; x < 20; x += 16) {
            memset(tile, 1 + x + z, sizeof tile);
            SEE(TIFFComputeTile(tiff, x, 0, z, 0));
            SEE(TIFFWriteTile(tiff, tile, x, 0, z, 0));
        }
    TIFFClose(tiff);
    see_file("out.tif");
}
