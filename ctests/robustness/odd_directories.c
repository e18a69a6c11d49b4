/* What the libtiff interface makes of directories that libtiff stops at or strips. */
#include "observe.h"
#include "recipe.h"

TEST(directory_without_an_image_hides_no_page) {
    TIFF *tiff = open_file("out.tif", "w");
    for (unsigned i = 0; i < 2; i++) {
        CHECK(TIFFSetField(tiff, TIFFTAG_ARTIST, "no image here") && TIFFWriteDirectory(tiff));
        write_page(tiff, numbered_page(i));
    }
    TIFFClose(tiff);
    tiff = open_file("out.tif", "r");
    CHECK(page_number(tiff) == 0 && TIFFCurrentDirectory(tiff) == 1 && TIFFNumberOfDirectories(tiff) == 4);
    bool read = TIFFReadDirectory(tiff);
    CHECK(take_messages().warnings == 1 && read && page_number(tiff) == 1 && !TIFFReadDirectory(tiff));
    TIFFClose(tiff);
}

TEST(rewrite_keeps_what_the_interface_cannot_express) {
    /* A fraction that no float holds, then an Orientation that libtiff refuses and a tag that it ignores. */
    uint32_t payload[] = {4000000001u, 3};
    Entry entries[] = {ONE_STRIP(8, 1, 8, COMPRESSION_NONE, PHOTOMETRIC_MINISBLACK, 8),
                       {TIFFTAG_XPOSITION, TIFF_RATIONAL, 1, PAYLOAD},
                       SHORT(TIFFTAG_ORIENTATION, 9),
                       SHORT(TIFFTAG_GRAYRESPONSEUNIT, 3)};
    build_file("out.tif", payload, sizeof payload, entries, COUNT(entries));
    TIFF *tiff = open_file("out.tif", "r+");
    CHECK(TIFFSetField(tiff, TIFFTAG_ARTIST, "new") && TIFFRewriteDirectory(tiff) && TIFFSetDirectory(tiff, 0));
    uint64_t offset = TIFFCurrentDirOffset(tiff);
    TIFFClose(tiff);
    Bytes file = load_file("out.tif");
    FOR_EACH(entry, entries)
        if (entry->tag == TIFFTAG_XPOSITION || entry->tag == TIFFTAG_ORIENTATION ||
            entry->tag == TIFFTAG_GRAYRESPONSEUNIT) {
            uint8_t stored[12];
            put_entry(stored, entry);
            CHECK(memmem(file.data + offset, file.size - offset, stored, sizeof stored) != NULL);
        }
    free(file.data);
}

/* Leaves a page in out.tif whose link leads `beyond` bytes past the end, or for a negative number is cut short. */
static void make_bad_last_link(int beyond) {
    uint8_t row[8] = {0};
    Entry entries[] = {ONE_STRIP(8, 1, 8, COMPRESSION_NONE, PHOTOMETRIC_MINISBLACK, 8)};
    build_file("out.tif", row, sizeof row, entries, COUNT(entries));
    Bytes file = load_file("out.tif");
    uint32_t link = beyond < 0 ? 0 : file.size + beyond;
    memcpy(file.data + file.size - sizeof link, &link, sizeof link);
    save_file("out.tif", file.data, file.size + (beyond < 0 ? beyond : 0));
    free(file.data);
}

TEST(what_is_added_after_a_bad_last_link_is_not_taken_for_a_directory) {
    const int damages[] = {0, 10, -2, -4};
    uint8_t black[64] = {0}, read[sizeof black];
    FOR_EACH(beyond, damages)
        for (int updates_first = 0; updates_first < 2; updates_first++) {
            make_bad_last_link(*beyond);
            TIFF *tiff = TIFFOpen("out.tif", updates_first ? "r+" : "a");
            REQUIRE(tiff);
            if (updates_first) CHECK(TIFFSetField(tiff, TIFFTAG_ARTIST, "someone") && TIFFRewriteDirectory(tiff));
            describe_page(tiff, PAGE(.width = 8, .height = 8));
            CHECK(TIFFWriteEncodedStrip(tiff, 0, black, sizeof black) == sizeof black && TIFFWriteDirectory(tiff));
            TIFFClose(tiff);
            CHECK(take_messages().errors == 0);
            tiff = open_file("out.tif", "r");
            CHECK(TIFFNumberOfDirectories(tiff) == 2 && TIFFReadDirectory(tiff));
            CHECK(TIFFReadEncodedStrip(tiff, 0, read, -1) == sizeof read && !memcmp(read, black, sizeof read));
            TIFFClose(tiff);
        }
}

TEST(percent_signs_stay_text_in_messages) {
    TIFF *tiff = open_file("100%s %n.tif", "w");
    bool found = TIFFFieldWithName(tiff, "%s%s%n") != NULL;
    CHECK(strstr(take_messages().last, "100%s %n.tif: no tag is named \"%s%s%n\"") && !found);
    TIFFClose(tiff);
}

TEST(percent_signs_stay_text_in_tags) {
    char payload[] = "%s%n%s%n";
    Entry entries[] = {ONE_STRIP(8, 1, 8, COMPRESSION_NONE, PHOTOMETRIC_MINISBLACK, 8),
                       {TIFFTAG_ARTIST, TIFF_ASCII, sizeof payload, PAYLOAD},
                       {TIFFTAG_SAMPLEFORMAT, TIFF_ASCII, sizeof payload, PAYLOAD}};
    build_file("in.tif", payload, sizeof payload, entries, COUNT(entries));
    TIFF *tiff = TIFFOpen("in.tif", "r");
    REQUIRE(strstr(take_messages().last, "ASCII \"%s%n%s%n") && tiff);
    FILE *file = fopen("printed.txt", "wb");
    TIFFPrintDirectory(tiff, file, 0);
    fclose(file);
    Bytes text = load_file("printed.txt");
    CHECK(strstr((char *)text.data, "Artist: %s%n%s%n\n") != NULL);
    free(text.data);
    TIFFClose(tiff);
}

TEST(descriptor_outlives_the_one_that_replaces_it) {
    enum { SITE = 34016 };
    TIFF *tiff = open_file("out.tif", "w");
    const TIFFField *old = TIFFFieldWithTag(tiff, SITE);
    CHECK(!TIFFMergeFieldInfo(tiff, &(TIFFFieldInfo){SITE, -1, -1, TIFF_ASCII, FIELD_CUSTOM, 1, 0, "Mine"}, 1));
    CHECK(!strcmp(TIFFFieldName(TIFFFieldWithTag(tiff, SITE)), "Mine") && !strcmp(TIFFFieldName(old), "Site"));
    TIFFClose(tiff);
}

TEST(image_calls_on_an_exif_directory_fail_cleanly) {
    uint8_t row[8] = {0};
    Entry entries[] = {ONE_STRIP(8, 1, 8, COMPRESSION_NONE, PHOTOMETRIC_MINISBLACK, 8)};
    build_file("out.tif", row, sizeof row, entries, COUNT(entries));
    TIFF *tiff = open_file("out.tif", "r+");
    CHECK(TIFFReadEXIFDirectory(tiff, TIFFCurrentDirOffset(tiff)));
    CHECK(TIFFSetField(tiff, TIFFTAG_ROWSPERSTRIP, 1, (uint32_t[]){0}) && TIFFNumberOfStrips(tiff) == 1);
    for (int writing = 0; writing < 2; writing++) {
        int result = (writing ? TIFFWriteScanline : TIFFReadScanline)(tiff, row, 0, 0);
        CHECK(strstr(take_messages().last, "not an image's") && result == -1);
    }
    TIFFClose(tiff);
}

TEST(metadata_is_set_after_the_pixels) {
    TIFF *tiff = open_file("out.tif", "w");
    describe_page(tiff, PAGE());
    write_pixels(tiff, PAGE());
    CHECK(TIFFSetField(tiff, TIFFTAG_XMLPACKET, 5, "<xmp>") && TIFFSetField(tiff, TIFFTAG_ICCPROFILE, 4, "none"));
    TIFFClose(tiff);
}
