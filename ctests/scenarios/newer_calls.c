/* The calls that came with libtiff 4.7.2, which the reference lacks. The values are those of that release. */
#include "page.h"

static bool is_error(uint64_t result) { return take_messages().errors == 1 && result == 0; }

static bool gives(uint64_t result, uint64_t expected) { return !take_messages().errors && result == expected; }

TEST(newer_arithmetic_reports_overflow_only_with_a_handle_and_a_name) {
    const tmsize_t most = SIZE_MAX / 2;
    TIFF *tiff = open_file("out.tif", "w");
    CHECK(gives(_TIFFAdd64(tiff, UINT64_MAX - 1, 1, "sum"), UINT64_MAX));
    CHECK(is_error(_TIFFAdd64(tiff, UINT64_MAX, 2, "sum")));
    CHECK(gives(_TIFFAdd64(NULL, UINT64_MAX, 2, "sum"), 0) && gives(_TIFFAdd64(tiff, UINT64_MAX, 2, NULL), 0));
    CHECK(gives(_TIFFAddSSize(tiff, most, 0, "sum"), most));
    CHECK(is_error(_TIFFAddSSize(tiff, most, 1, "sum")) && is_error(_TIFFAddSSize(tiff, 5, -1, "sum")));
    CHECK(gives(_TIFFMultiplySSize(tiff, most / 2, 2, "product"), most - 1));
    CHECK(is_error(_TIFFMultiplySSize(tiff, most, 2, "product")));
    CHECK(is_error(_TIFFMultiplySSize(tiff, 0, 2, "product")));
    CHECK(is_error(_TIFFMultiplySSize(tiff, -2, -2, "product")));
    CHECK(gives(_TIFFCastUInt64ToSSize(tiff, most, "size"), most));
    CHECK(is_error(_TIFFCastUInt64ToSSize(tiff, (uint64_t)most + 1, "size")));
    CHECK(gives(_TIFFCastUInt64ToUInt32(tiff, UINT32_MAX, "count"), UINT32_MAX));
    CHECK(is_error(_TIFFCastUInt64ToUInt32(tiff, UINT32_MAX + 2ull, "count")));
    CHECK(gives(_TIFFComputeRowOffset(tiff, 7, 3, "row"), 21) && gives(_TIFFComputeRowOffset(tiff, -1, 0, "row"), 0));
    CHECK(is_error(_TIFFComputeRowOffset(tiff, most, 2, "row")));
    CHECK(gives(_TIFFComputeBitOffset(tiff, UINT32_MAX, 65535, 65535, "column"), UINT32_MAX * 65535ull * 65535));
    CHECK(gives(_TIFFComputeRowSize64(tiff, 5, 3, 1, "row"), 2));
    CHECK(gives(_TIFFComputeRowSize64(tiff, 0, 3, 8, "row"), 0));
    TIFFClose(tiff);
}

TEST(newer_compression_ratio_bounds_a_blank_page) {
    const struct {
        Page page;
        uint64_t ratio;
    } cases[] = {
        {PAGE(), 1},
        {PAGE(LZW), 1400},
        {PAGE(.compression = COMPRESSION_PACKBITS), 64},
        {PAGE(.compression = COMPRESSION_ADOBE_DEFLATE), 1032},
        {PAGE(.compression = COMPRESSION_PIXARLOG), 4128},
        {PAGE(.compression = COMPRESSION_LZMA), 7000},
        {PAGE(.compression = COMPRESSION_ZSTD), 0},
        {PAGE(.compression = COMPRESSION_JPEG), 256},
        {PAGE(.compression = COMPRESSION_JPEG, YCBCR(2, 2), .as_rgb = true), 512},
        {PAGE(.compression = COMPRESSION_JPEG, YCBCR(2, 1), .as_rgb = true), 0},
        {PAGE(.compression = COMPRESSION_CCITTFAX3, BILEVEL), 250},
        {PAGE(.compression = COMPRESSION_CCITTFAX4, BILEVEL), 512},
        {PAGE(.compression = COMPRESSION_CCITTFAX4, BILEVEL, TILED), 16},
    };
    FOR_EACH(known, cases) {
        context("case %td", known - cases);
        Page page = known->page;
        page.width = page.height = page.rows_per_strip = 512;
        TIFF *tiff = open_file("out.tif", "w");
        describe_page(tiff, page);
        tmsize_t size = segment_size(page, 0);
        void *blank = calloc(size, 1);
        CHECK((page.tile_width ? TIFFWriteEncodedTile : TIFFWriteEncodedStrip)(tiff, 0, blank, size) == size);
        CHECK(TIFFGetMaxCompressionRatio(tiff) == known->ratio);
        CHECK(!known->ratio || TIFFGetStrileByteCount(tiff, 0) * known->ratio >= (uint64_t)size);
        free(blank);
        TIFFClose(tiff);
    }
}
