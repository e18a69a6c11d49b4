/* JPEG as Technical Note 2 has it. */
#include "round_trip.h"

#define JPEG .compression = COMPRESSION_JPEG, .smooth = true

SCENARIO(round_trip_jpeg_without_conversion) {
    const Page kinds[] = {PAGE(JPEG), PAGE(JPEG, RGB), PAGE(JPEG, CMYK), PAGE(JPEG, YCBCR(1, 1)),
                          PAGE(JPEG, RGB, .samples = 4, .alpha = EXTRASAMPLE_UNASSALPHA)};
    FOR_EACH(kind, kinds) round_trip_layouts(*kind, ALL_LAYOUTS, LOSSY);
}

SCENARIO(round_trip_jpeg_two_samples) { round_trip_layouts(PAGE(JPEG, .samples = 2), ALL_LAYOUTS, LOSSY); }

SCENARIO(round_trip_jpeg_as_rgb) {
    const Page kinds[] = {PAGE(JPEG, YCBCR(1, 1)), PAGE(JPEG, YCBCR(2, 1)), PAGE(JPEG, YCBCR(1, 2)),
                          PAGE(JPEG, YCBCR(2, 2)), PAGE(JPEG, .samples = 3, .photometric = PHOTOMETRIC_YCBCR)};
    FOR_EACH(kind, kinds) {
        Page page = *kind;
        page.as_rgb = true;
        round_trip_layouts(page, STRIPS | SCANLINES | TILES, LOSSY);
    }
}

SCENARIO(round_trip_jpeg_raw_ycbcr) {
    for (uint16_t down = 1; down <= 2; down++) {
        round_trip(PAGE(JPEG, YCBCR(2, down), .width = 48, .height = 32, .rows_per_strip = 16), "w", LOSSY);
        round_trip(PAGE(JPEG, YCBCR(2, down), .width = 38, .height = 22, .rows_per_strip = 16), "wb", LOSSY);
    }
    round_trip(PAGE(JPEG, YCBCR(2, 2), TILED), "w8", LOSSY);
}

SCENARIO(round_trip_jpeg_settings) {
    static const int qualities[] = {1, 20, 90, 100};
    FOR_EACH(quality, qualities)
        for (int tables = 0; tables <= (JPEGTABLESMODE_QUANT | JPEGTABLESMODE_HUFF); tables++)
            round_trip(PAGE(JPEG, YCBCR(2, 2), .as_rgb = true, .smooth = *quality < 90, .rows_per_strip = 16,
                            .writing = {{TIFFTAG_JPEGQUALITY, *quality}, {TIFFTAG_JPEGTABLESMODE, tables}}),
                       "w", LOSSY);
}
