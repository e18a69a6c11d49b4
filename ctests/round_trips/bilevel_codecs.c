/* CCITT and JBIG. */
#include "round_trip.h"

static void round_trip_fax(uint16_t compression, Setting first, Setting second) {
    Page page = PAGE(BILEVEL, .compression = compression, .writing = {first, second});
    for (int i = 0; i < 3; i++) round_trip_layouts(page, ALL_LAYOUTS, LOSSLESS);
    page.photometric = PHOTOMETRIC_MINISBLACK;
    round_trip_layouts(page, ALL_LAYOUTS, LOSSLESS);
    /* A fax's width, then rows wider than 16 bits can count. */
    static const uint32_t widths[] = {1728, 70001};
    FOR_EACH(width, widths) {
        page.width = *width;
        page.height = 9;
        page.smooth = *width > 2000;
        round_trip(page, "w", LOSSLESS);
    }
}

static const Setting NONE;

SCENARIO(round_trip_modified_huffman) { round_trip_fax(COMPRESSION_CCITTRLE, NONE, NONE); }

/* libtiff often fails to read its own files of this scheme, so ferrotiff must write the same bytes and read them. */
SCENARIO(round_trip_modified_huffman_in_words) {
    static const uint32_t widths[] = {1, 7, 37, 65, 1728};
    static uint8_t raw[1 << 14];
    FOR_EACH(width, widths)
        for (unsigned variant = 0; variant < 4; variant++) {
            Page page = PAGE(BILEVEL, .compression = COMPRESSION_CCITTRLEW, .width = *width,
                             .by_scanline = variant == 1, .fill_order = variant == 2 ? FILLORDER_LSB2MSB : 0);
            if (variant == 3) page.tile_width = page.tile_length = 32;
            context("width %u variant %u", *width, variant);
            TIFF *tiff = open_file("ours.tif", variant % 2 ? "wb8" : "wl");
            write_page(tiff, page);
            TIFFClose(tiff);
            tiff = open_file("ours.tif", "r");
            for (uint32_t i = 0; i < segment_count(page); i++) {
                tmsize_t size = (page.tile_width ? TIFFReadRawTile : TIFFReadRawStrip)(tiff, i, raw, sizeof raw);
                if (CHECK(size > 0)) SEE_BYTES(raw, size);
            }
            if (library_in_use() == CANDIDATE) check_pixels(tiff, page);
            TIFFClose(tiff);
        }
}

SCENARIO(round_trip_group_3) {
    static const int options[] = {0, GROUP3OPT_2DENCODING, GROUP3OPT_FILLBITS,
                                  GROUP3OPT_2DENCODING | GROUP3OPT_FILLBITS};
    round_trip_fax(COMPRESSION_CCITTFAX3, NONE, NONE);
    FOR_EACH(option, options) {
        Setting setting = {TIFFTAG_GROUP3OPTIONS, *option};
        round_trip_fax(COMPRESSION_CCITTFAX3, setting, (Setting){TIFFTAG_FAXMODE, FAXMODE_CLASSIC});
        round_trip_fax(COMPRESSION_CCITTFAX3, setting, (Setting){TIFFTAG_FAXMODE, FAXMODE_CLASSF});
    }
}

SCENARIO(round_trip_group_4) {
    round_trip_fax(COMPRESSION_CCITTFAX4, NONE, NONE);
    round_trip_fax(COMPRESSION_CCITTFAX4, (Setting){TIFFTAG_GROUP4OPTIONS, 0}, NONE);
}

/* libtiff takes JBIG only as one strip. */
SCENARIO(round_trip_jbig) {
    static const uint32_t sizes[][2] = {{1, 1}, {37, 21}, {64, 64}, {1728, 300}};
    static const char *const modes[] = {"wl", "wb8"};
    FOR_EACH(size, sizes)
        FOR_EACH(mode, modes)
            for (uint16_t fill_order = 0; fill_order <= FILLORDER_LSB2MSB; fill_order++)
                round_trip(PAGE(BILEVEL, .compression = COMPRESSION_JBIG, .width = (*size)[0], .height = (*size)[1],
                                .rows_per_strip = (*size)[1], .fill_order = fill_order),
                           *mode, LOSSLESS);
}
