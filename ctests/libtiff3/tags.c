/* The tags whose arguments differ from libtiff 4's, and their descriptions. */
#include "old.h"

enum { INDEXED = 346, IPTC = 33723, EXIF = 34665, LAYERS = 37724, LENS_MODEL = 42036, GUARD = 0x5a5a };

static TIFF *reopened(TIFF *tiff) {
    TIFFClose(tiff);
    tiff = TIFFOpen("tags.tif", "r");
    REQUIRE(tiff);
    return tiff;
}

TEST(the_version_is_3_9) { REQUIRE(!strncmp(TIFFGetVersion(), "LIBTIFF, Version 3.9.", 21)); }

TEST(offsets_and_byte_counts_have_32_bits_on_every_page) {
    TIFF *tiff = TIFFOpen("tags.tif", "w");
    write_page(tiff, 0);
    write_page(tiff, 100);
    tiff = reopened(tiff);
    FILE *file = fopen("tags.tif", "rb");
    for (int first = 0; first <= 100; first += 100) {
        uint32_t *offsets, *counts;
        REQUIRE(TIFFGetField(tiff, OFFSETS, &offsets) && TIFFGetField(tiff, BYTE_COUNTS, &counts));
        for (int strip = 0; strip < STRIPS; strip++) {
            REQUIRE(counts[strip] == STRIP_BYTES && !fseek(file, offsets[strip], SEEK_SET));
            REQUIRE(fgetc(file) == first + strip * STRIP_BYTES);
        }
        REQUIRE(TIFFReadDirectory(tiff) == !first);
    }
    fclose(file);
    TIFFClose(tiff);
}

TEST(byte_counts_that_the_program_holds_follow_its_writes) {
    TIFF *tiff = TIFFOpen("tags.tif", "w");
    describe_page(tiff);
    write_strip(tiff, 0, 0);
    uint32_t *counts;
    REQUIRE(TIFFGetField(tiff, BYTE_COUNTS, &counts) && counts[0] == STRIP_BYTES && counts[1] == 0);
    write_strip(tiff, 1, 0);
    REQUIRE(counts[1] == STRIP_BYTES && counts[2] == 0);
    uint8_t row[SIDE] = {0};
    for (uint32_t y = 4; y < SIDE; y++) REQUIRE(TIFFWriteScanline(tiff, row, y, 0) == 1);
    REQUIRE(counts[2] == STRIP_BYTES);
    TIFFClose(tiff);
}

TEST(sub_ifds_have_32_bits) {
    TIFF *tiff = TIFFOpen("tags.tif", "w");
    uint32_t places[2] = {0}, *found;
    REQUIRE(TIFFSetField(tiff, SUB_IFDS, 2, places));
    for (int first = 0; first < 3; first++) write_page(tiff, first);
    tiff = reopened(tiff);
    uint16_t count;
    REQUIRE(TIFFGetField(tiff, SUB_IFDS, &count, &found) && count == 2);
    memcpy(places, found, sizeof places);
    for (int child = 0; child < 2; child++) {
        REQUIRE(TIFFSetSubDirectory(tiff, places[child]) && TIFFCurrentDirOffset(tiff) == places[child]);
        require_page(tiff, child + 1);
    }
    TIFFClose(tiff);
}

/* A file whose Exif pointer leads to a table with LensModel, which libtiff 3.9 does not know, and with tag 1. */
static TIFF *with_child_directory(void) {
    TIFF *tiff = TIFFOpen("tags.tif", "w");
    REQUIRE(TIFFSetField(tiff, EXIF, 4096));
    write_page(tiff, 0);
    TIFFClose(tiff);
    struct __attribute__((packed)) {
        uint16_t count, tag, type;
        uint32_t values;
        uint16_t value[2], lens_tag, lens_type;
        uint32_t lens_length;
        char lens[4];
        uint32_t next;
    } table = {2, 1, SHORT, 1, {7}, LENS_MODEL, ASCII, 4, "f/2", 0};
    FILE *file = fopen("tags.tif", "r+b");
    REQUIRE(!fseek(file, 4096, SEEK_SET) && fwrite(&table, sizeof table, 1, file) && !fclose(file));
    return TIFFOpen("tags.tif", "r");
}

TEST(the_exif_pointer_has_32_bits_and_later_tags_are_unknown_ones) {
    TIFF *tiff = with_child_directory();
    uint32_t offset[2] = {0, GUARD}, count;
    REQUIRE(TIFFGetField(tiff, EXIF, offset) && offset[0] == 4096 && offset[1] == GUARD);
    char *lens;
    REQUIRE(TIFFReadEXIFDirectory(tiff, offset[0]) && TIFFGetField(tiff, LENS_MODEL, &count, &lens));
    REQUIRE(count == 4 && !strcmp(lens, "f/2"));
    TIFFClose(tiff);
}

TEST(a_custom_directory_has_the_tags_that_the_program_describes) {
    static const FieldInfo fields[] = {{1, 1, 1, SHORT, CUSTOM_BIT, 1, 0, "One"},
                                       {LENS_MODEL, -1, -1, ASCII, CUSTOM_BIT, 1, 0, "Lens"}};
    TIFF *tiff = with_child_directory();
    uint16_t one;
    char *lens;
    REQUIRE(TIFFReadCustomDirectory(tiff, 4096, fields, 2) && TIFFGetField(tiff, 1, &one) && one == 7);
    REQUIRE(TIFFGetField(tiff, LENS_MODEL, &lens) && !strcmp(lens, "f/2"));
    TIFFClose(tiff);
}

TEST(iptc_is_counted_in_longs_in_either_byte_order) {
    for (int is_big = 0; is_big < 2; is_big++) {
        TIFF *tiff = TIFFOpen("tags.tif", is_big ? "wb" : "wl");
        uint32_t data[2] = {0x1c020000, 0x02000200}, count, *found;
        REQUIRE(TIFFSetField(tiff, IPTC, 2, data));
        write_page(tiff, 0);
        tiff = reopened(tiff);
        REQUIRE(TIFFGetField(tiff, IPTC, &count, &found) && count == 2 && !memcmp(found, data, sizeof data));
        TIFFClose(tiff);
    }
}

static void add_later_tags(TIFF *tiff) {
    static const FieldInfo fields[] = {{LAYERS, -1, -1, UNDEFINED, CUSTOM_BIT, 1, 1, "Layers"},
                                       {INDEXED, 1, 1, SHORT, CUSTOM_BIT, 1, 0, "MyIndexed"}};
    REQUIRE(!TIFFFindFieldInfo(tiff, LAYERS, 0));
    TIFFMergeFieldInfo(tiff, fields, 2);
}

TEST(a_tag_that_libtiff_4_added_takes_the_programs_description) {
    REQUIRE(!TIFFSetTagExtender(add_later_tags));
    TIFF *tiff = TIFFOpen("tags.tif", "w");
    REQUIRE(TIFFSetField(tiff, LAYERS, 5, "8BIM") && TIFFSetField(tiff, INDEXED, 1));
    write_page(tiff, 0);
    tiff = reopened(tiff);
    uint16_t count[2] = {0, GUARD};
    char *layers;
    REQUIRE(TIFFGetField(tiff, LAYERS, count, &layers) && count[0] == 5 && count[1] == GUARD &&
            !strcmp(layers, "8BIM"));
    REQUIRE(TIFFFindFieldInfoByName(tiff, "MyIndexed", 0)->tag == INDEXED);
    TIFFClose(tiff);
    REQUIRE(TIFFSetTagExtender(NULL) == add_later_tags);
    tiff = TIFFOpen("tags.tif", "r");
    uint32_t values;
    uint16_t *indexed;
    REQUIRE(TIFFGetField(tiff, INDEXED, &values, &indexed) && values == 1 && *indexed == 1);
    TIFFClose(tiff);
}

TEST(a_description_is_a_struct_that_outlives_its_directory) {
    TIFF *tiff = TIFFOpen("tags.tif", "w");
    const FieldInfo *artist = TIFFFieldWithTag(tiff, 315), *children = TIFFFindFieldInfo(tiff, SUB_IFDS, 0);
    write_page(tiff, 0);
    REQUIRE(artist->type == ASCII && artist->bit == CUSTOM_BIT && !artist->passes_count && artist->may_change);
    REQUIRE(!strcmp(artist->name, "Artist") && TIFFFindFieldInfoByName(tiff, "Artist", ASCII) == artist);
    REQUIRE(children->type == IFD && children->passes_count && children->read_count == -1);
    REQUIRE(!TIFFFindFieldInfo(tiff, 315, SHORT) && !TIFFFindFieldInfoByName(tiff, "Nobody", 0) && !*errors);
    TIFFClose(tiff);
}
