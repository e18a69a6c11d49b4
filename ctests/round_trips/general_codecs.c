/* The codecs that take any kind of sample. */
#include "round_trip.h"

static void round_trip_depths(Page base) {
    const Page kinds[] = {
        PAGE(BILEVEL),
        PAGE(.bits = 2),
        PAGE(.bits = 4, .photometric = PHOTOMETRIC_PALETTE),
        PAGE(RGB, .bits = 5),
        PAGE(),
        PAGE(RGB),
        PAGE(CMYK),
        PAGE(CMYK, .samples = 5, .alpha = EXTRASAMPLE_UNASSALPHA),
        PAGE(.bits = 12, .samples = 2),
        PAGE(.bits = 16, .format = SAMPLEFORMAT_INT),
        PAGE(RGB, .bits = 16),
        PAGE(.bits = 24),
        PAGE(.bits = 32, .samples = 2),
        PAGE(.bits = 64),
        PAGE(FLOAT(16)),
        PAGE(FLOAT(24)),
        PAGE(RGB, FLOAT(32)),
        PAGE(FLOAT(64)),
        PAGE(.bits = 32, .format = SAMPLEFORMAT_COMPLEXINT),
        PAGE(.bits = 64, .format = SAMPLEFORMAT_COMPLEXIEEEFP),
    };
    FOR_EACH(kind, kinds) {
        bool whole_word = kind->bits >= 8 && !(kind->bits & (kind->bits - 1));
        if (base.predictor == PREDICTOR_HORIZONTAL && !whole_word) continue;
        if (base.predictor == PREDICTOR_FLOATINGPOINT && kind->format != SAMPLEFORMAT_IEEEFP) continue;
        Page page = *kind;
        page.compression = base.compression;
        page.predictor = base.predictor;
        page.writing[0] = base.writing[0];
        round_trip_layouts(page, ALL_LAYOUTS, LOSSLESS);
    }
}

static void round_trip_general(Page base, int last_predictor) {
    static const uint16_t factors[][2] = {{1, 1}, {2, 1}, {2, 2}, {4, 1}, {4, 2}};
    for (base.predictor = 0; base.predictor <= last_predictor; base.predictor += base.predictor ? 1 : 2)
        round_trip_depths(base);
    FOR_EACH(factor, factors) {
        Page page =
            PAGE(YCBCR((*factor)[0], (*factor)[1]), .compression = base.compression, .writing = {base.writing[0]});
        round_trip_layouts(page, STRIPS | TILES | FILL_ORDERS | ((*factor)[1] == 1 ? SCANLINES : 0), LOSSLESS);
    }
    /* Large enough to fill a code table, a window and libtiff's write buffer several times over. */
    Page large = PAGE(RGB, .width = 701, .height = 203, .rows_per_strip = 0, .compression = base.compression,
                      .writing = {base.writing[0]});
    large.rows_per_strip = base.compression == COMPRESSION_NONE ? 3 : large.height;
    round_trip(large, "w", LOSSLESS);
    large.by_scanline = true;
    round_trip(large, "w", LOSSLESS);
}

static void round_trip_levels(uint16_t compression, uint32_t tag, int first, int last, int step) {
    for (int level = first; level <= last; level += step)
        round_trip(PAGE(RGB, .rows_per_strip = 21, .compression = compression, .writing = {{tag, level}}), "w",
                   LOSSLESS);
}

SCENARIO(round_trip_uncompressed) { round_trip_general(PAGE(), PREDICTOR_NONE); }

SCENARIO(round_trip_packbits) { round_trip_general(PAGE(.compression = COMPRESSION_PACKBITS), PREDICTOR_NONE); }

SCENARIO(round_trip_lzw) { round_trip_general(PAGE(LZW), PREDICTOR_FLOATINGPOINT); }

SCENARIO(round_trip_deflate) {
    round_trip_general(PAGE(.compression = COMPRESSION_ADOBE_DEFLATE), PREDICTOR_FLOATINGPOINT);
    round_trip_layouts(PAGE(RGB, .compression = COMPRESSION_DEFLATE, .predictor = 2), ALL_LAYOUTS, LOSSLESS);
    round_trip_levels(COMPRESSION_ADOBE_DEFLATE, TIFFTAG_ZIPQUALITY, -1, 12, 1);
    round_trip_levels(COMPRESSION_ADOBE_DEFLATE, TIFFTAG_DEFLATE_SUBCODEC, 0, 1, 1);
}

/* The default levels of the next two spend their time setting up, so the sweep runs at the lowest. */
SCENARIO(round_trip_zstd) {
    round_trip_general(PAGE(.compression = COMPRESSION_ZSTD, .writing = {{TIFFTAG_ZSTD_LEVEL, 1}}),
                       PREDICTOR_FLOATINGPOINT);
    round_trip(PAGE(RGB, .compression = COMPRESSION_ZSTD), "w", LOSSLESS);
    round_trip_levels(COMPRESSION_ZSTD, TIFFTAG_ZSTD_LEVEL, 3, 19, 4);
}

SCENARIO(round_trip_lzma) {
    round_trip_general(PAGE(.compression = COMPRESSION_LZMA, .writing = {{TIFFTAG_LZMAPRESET, 0}}),
                       PREDICTOR_FLOATINGPOINT);
    round_trip(PAGE(RGB, .compression = COMPRESSION_LZMA), "w", LOSSLESS);
    round_trip_levels(COMPRESSION_LZMA, TIFFTAG_LZMAPRESET, 1, 7, 3);
}
