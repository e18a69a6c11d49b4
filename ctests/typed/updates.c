/* What FTIFFUpdatePage lets a caller say about pixels that are in the file. */
#include "check.h"

typedef struct {
    uint32_t compression, rows_per_strip, tag;
    int64_t value;
} Change;

/* The picture in `store`, open for updating. The tag's value is overwritten with `wrong`, unless that is 0. */
static TIFF *open_picture(Store *store, Change change, uint16_t wrong) {
    FTIFFCallbacks callbacks = callbacks_of(store);
    FTIFFTags *tags = picture_tags(change.compression);
    TIFF *tif;
    OK(FTIFFSetInteger(tags, TIFFTAG_ROWSPERSTRIP, change.rows_per_strip));
    OK(FTIFFOpenCallbacks(&callbacks, FTIFF_CREATE, NULL, &tif));
    add_picture(tif, tags);
    OK(FTIFFClose(tif));
    if (wrong) memcpy(entry_of(store, change.tag) + 8, &wrong, sizeof wrong);
    OK(FTIFFOpenCallbacks(&callbacks, FTIFF_UPDATE, NULL, &tif));
    return tif;
}

static FTIFFStatus update(TIFF *tif, Change change) {
    FTIFFTags *changes = new_tags(FTIFF_FAMILY_IMAGE);
    OK(FTIFFSetInteger(changes, change.tag, change.value));
    FTIFFStatus status = FTIFFUpdatePage(tif, 0, changes, NULL, 0);
    FTIFFFreeTags(changes);
    return status;
}

static void close_picture(TIFF *tif, Store *store) {
    OK(FTIFFClose(tif));
    free(store->bytes);
}

TEST(a_page_may_contradict_its_pixels_between_two_updates) {
    const struct {
        Change right;
        int64_t wrong;
    } cases[] = {
        {{COMPRESSION_LZW, 16, TIFFTAG_COMPRESSION, COMPRESSION_LZW}, COMPRESSION_ADOBE_DEFLATE},
        {{COMPRESSION_NONE, HEIGHT, TIFFTAG_IMAGEWIDTH, WIDTH}, WIDTH - 1},
        {{COMPRESSION_LZW, 16, TIFFTAG_IMAGELENGTH, HEIGHT}, HEIGHT + 1},
    };
    for (size_t at = 0; at < COUNT(cases); at++) {
        Store store = {0};
        Change wrong = cases[at].right;
        wrong.value = cases[at].wrong;
        TIFF *tif = open_picture(&store, cases[at].right, 0);
        OK(update(tif, wrong));
        OK(update(tif, cases[at].right));
        expect_picture(tif, 0);
        close_picture(tif, &store);
    }
}

TEST(a_child_does_not_replace_a_table_of_segments) {
    FTIFFTags *changes = new_tags(FTIFF_FAMILY_IMAGE), *child = new_tags(FTIFF_FAMILY_IMAGE);
    FAILS(USAGE, "StripOffsets", FTIFFAddChild(changes, TIFFTAG_STRIPOFFSETS, child));
    FTIFFFreeTags(changes);
    FTIFFFreeTags(child);
}

TEST(an_update_mends_a_wrong_tag) {
    const struct {
        Change right;
        uint16_t wrong;
    } cases[] = {
        {{COMPRESSION_LZW, 16, TIFFTAG_COMPRESSION, COMPRESSION_LZW}, COMPRESSION_NONE},
        {{COMPRESSION_LZW, HEIGHT, TIFFTAG_COMPRESSION, COMPRESSION_LZW}, COMPRESSION_ZSTD},
        {{COMPRESSION_NONE, HEIGHT, TIFFTAG_IMAGEWIDTH, WIDTH}, WIDTH - 1},
        {{COMPRESSION_NONE, 16, TIFFTAG_IMAGEWIDTH, WIDTH}, WIDTH + 1},
        {{COMPRESSION_LZW, 16, TIFFTAG_IMAGELENGTH, HEIGHT}, 16},
        {{COMPRESSION_LZW, 16, TIFFTAG_IMAGELENGTH, HEIGHT}, 200},
        {{COMPRESSION_LZW, 16, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_RGB}, PHOTOMETRIC_CIELAB},
    };
    for (size_t at = 0; at < COUNT(cases); at++) {
        Store store = {0};
        TIFF *tif = open_picture(&store, cases[at].right, cases[at].wrong);
        OK(update(tif, cases[at].right));
        expect_picture(tif, 0);
        close_picture(tif, &store);
    }
}

TEST(a_page_is_added_after_a_link_that_leads_past_the_end) {
    Store store = {0};
    FTIFFCallbacks callbacks = callbacks_of(&store);
    TIFF *tif = open_picture(&store, (Change){.compression = COMPRESSION_NONE, .rows_per_strip = HEIGHT}, 0);
    OK(FTIFFClose(tif));
    uint32_t directory, end = store.size;
    uint16_t entries;
    memcpy(&directory, store.bytes + 4, sizeof directory);
    memcpy(&entries, store.bytes + directory, sizeof entries);
    memcpy(store.bytes + directory + 2 + 12 * entries, &end, sizeof end);

    /* Zeros would pass for a directory without entries, whose link would then be written into them. */
    static uint8_t black[BYTES], read[BYTES];
    FTIFFTags *tags = picture_tags(COMPRESSION_NONE);
    OK(FTIFFOpenCallbacks(&callbacks, FTIFF_UPDATE, NULL, &tif));
    OK(FTIFFWritePage(tif, tags, NULL, black, BYTES, 0, NULL, NULL));
    FTIFFPage *page = page_of(tif, 1);
    OK(FTIFFReadRegion(page, NULL, read, BYTES, 0, NULL, NULL));
    CHECK(!memcmp(read, black, BYTES));
    FTIFFFreePage(page);
    FTIFFFreeTags(tags);
    close_picture(tif, &store);
}
