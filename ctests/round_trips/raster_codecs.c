/* WebP and LERC. */
#include "round_trip.h"

#define WEBP .compression = COMPRESSION_WEBP
#define LERC .compression = COMPRESSION_LERC

SCENARIO(round_trip_webp_lossless) {
    const Setting lossless = {TIFFTAG_WEBP_LOSSLESS, 1};
    round_trip_layouts(PAGE(WEBP, RGB, .writing = {lossless}), STRIPS | SCANLINES | TILES, LOSSLESS);
    /* Smooth pixels are never fully transparent, where the colour may be dropped. */
    round_trip_layouts(
        PAGE(WEBP, RGB, .samples = 4, .alpha = EXTRASAMPLE_UNASSALPHA, .smooth = true, .writing = {lossless}),
        STRIPS | SCANLINES | TILES, LOSSLESS);
}

SCENARIO(round_trip_webp_lossy) {
    round_trip_layouts(PAGE(WEBP, RGB, .smooth = true), STRIPS | SCANLINES | TILES, LOSSY);
    round_trip_layouts(PAGE(WEBP, RGB, .samples = 4, .alpha = EXTRASAMPLE_UNASSALPHA, .smooth = true), STRIPS | TILES,
                       LOSSY);
    for (int level = 10; level <= 100; level += 45)
        round_trip(PAGE(WEBP, RGB, .smooth = true, .writing = {{TIFFTAG_WEBP_LEVEL, level}}), "w", LOSSY);
}

SCENARIO(round_trip_lerc_lossless) {
    const Page kinds[] = {
        PAGE(LERC),
        PAGE(LERC, RGB),
        PAGE(LERC, RGB, .samples = 4, .alpha = EXTRASAMPLE_UNASSALPHA),
        PAGE(LERC, .format = SAMPLEFORMAT_INT),
        PAGE(LERC, .bits = 16, .samples = 2),
        PAGE(LERC, .bits = 16, .format = SAMPLEFORMAT_INT),
        PAGE(LERC, .bits = 32),
        PAGE(LERC, .bits = 32, .format = SAMPLEFORMAT_INT),
        PAGE(LERC, FLOAT(32)),
        PAGE(LERC, FLOAT(64)),
    };
    FOR_EACH(kind, kinds)
        for (int added = LERC_ADD_COMPRESSION_NONE; added <= LERC_ADD_COMPRESSION_ZSTD; added++) {
            Page page = *kind;
            page.writing[0] = (Setting){TIFFTAG_LERC_ADD_COMPRESSION, added};
            round_trip_layouts(page, added ? TILES : STRIPS | SCANLINES | TILES | PLANES, LOSSLESS);
        }
}

SCENARIO(round_trip_lerc_lossy) {
    round_trip_layouts(PAGE(LERC, .writing = {{TIFFTAG_LERC_MAXZERROR, 3}}), STRIPS | TILES, LOSSY);
    round_trip(PAGE(LERC, .bits = 16, .writing = {{TIFFTAG_LERC_MAXZERROR, 500}}), "wl", LOSSY);
    round_trip(PAGE(LERC, FLOAT(32), .writing = {{TIFFTAG_LERC_MAXZERROR, 0.01}}), "wl", LOSSY);
    round_trip(PAGE(LERC, FLOAT(64), TILED, .writing = {{TIFFTAG_LERC_MAXZERROR, 0.001}}), "wl8", LOSSY);
}
