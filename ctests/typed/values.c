/* Tags, their values and their children. */
#include "check.h"

enum { PRIVATE = 65000 };

static uint32_t type_of(const FTIFFTags *tags, uint32_t tag) {
    FTIFFTagInfo info = {.struct_size = sizeof info};
    OK(FTIFFGetTagInfo(tags, tag, &info));
    return info.field_type;
}

TEST(unregistered_tags_of_every_kind_survive_a_file) {
    const FTIFFRational fractions[] = {{4294967295, 4294967294}, {6, 4}, {0, 0}}, negative = {-1, 3};
    const int64_t integers[] = {-5, 32767};
    const uint64_t largest = UINT64_MAX;
    const float floats[] = {0.25f, -2};
    FTIFFTags *tags = picture_tags(COMPRESSION_NONE);
    OK(FTIFFSetRationals(tags, PRIVATE, FTIFF_TYPE_AUTO, fractions, 3));
    OK(FTIFFSetRationals(tags, PRIVATE + 1, FTIFF_TYPE_AUTO, &negative, 1));
    OK(FTIFFSetIntegers(tags, PRIVATE + 2, TIFF_SSHORT, integers, 2));
    OK(FTIFFSetUnsigneds(tags, PRIVATE + 3, FTIFF_TYPE_AUTO, &largest, 1));
    OK(FTIFFSetReal(tags, PRIVATE + 4, 0.1));
    OK(FTIFFSetText(tags, PRIVATE + 5, TEXT("one\0two")));
    OK(FTIFFSetBytes(tags, PRIVATE + 6, FTIFF_TYPE_AUTO, "\1\0\2", 3));
    OK(FTIFFSetBytes(tags, PRIVATE + 7, TIFF_FLOAT, floats, sizeof floats));
    OK(FTIFFSetInteger(tags, PRIVATE + 8, -7));
    TIFF *tif;
    FTIFFOpenOptions *options = SIZED(FTIFFOpenOptions, .size_class = FTIFF_SIZE_BIG, .byte_order = FTIFF_ORDER_BIG);
    OK(FTIFFOpen("values.tif", FTIFF_CREATE, options, &tif));
    add_picture(tif, tags);
    tags = tags_of(tif, 0);
    OK(FTIFFClose(tif));

    const uint32_t types[] = {TIFF_RATIONAL, TIFF_SRATIONAL, TIFF_SSHORT, TIFF_LONG8, TIFF_DOUBLE,
                              TIFF_ASCII,    TIFF_UNDEFINED, TIFF_FLOAT,  TIFF_SLONG};
    for (uint32_t at = 0; at < COUNT(types); at++) CHECK(type_of(tags, PRIVATE + at) == types[at]);
    FTIFFRational exact[3];
    int64_t whole[2];
    uint64_t wide;
    double reals[2];
    char bytes[8];
    OK(FTIFFGetRationals(tags, PRIVATE, exact, 3, NULL));
    CHECK(!memcmp(exact, fractions, sizeof exact));
    OK(FTIFFGetRationals(tags, PRIVATE + 7, exact, 3, NULL));
    CHECK(exact[0].numerator == 1 && exact[0].denominator == 4 && exact[1].numerator == -2);
    OK(FTIFFGetReal(tags, PRIVATE + 1, reals));
    CHECK(reals[0] == -1.0 / 3);
    OK(FTIFFGetIntegers(tags, PRIVATE + 2, whole, 2, NULL));
    CHECK(whole[0] == -5 && whole[1] == 32767 && integer_of(tags, PRIVATE + 8) == -7);
    OK(FTIFFGetUnsigneds(tags, PRIVATE + 3, &wide, 1, NULL));
    OK(FTIFFGetReals(tags, PRIVATE + 4, reals, 2, NULL));
    OK(FTIFFGetBytes(tags, PRIVATE + 5, bytes, sizeof bytes, NULL));
    CHECK(wide == largest && reals[0] == 0.1 && !memcmp(bytes, "one\0two", 8) && has_text(tags, PRIVATE + 5, "one"));

    FAILS(USAGE, "18446744073709551615 does not fit", FTIFFGetInteger(tags, PRIVATE + 3, whole));
    FAILS(USAGE, "-5 does not fit", FTIFFGetUnsigneds(tags, PRIVATE + 2, &wide, 1, NULL));
    FAILS(USAGE, "0.1 does not fit", FTIFFGetInteger(tags, PRIVATE + 4, whole));
    FAILS(USAGE, "2 values, not one", FTIFFGetInteger(tags, PRIVATE + 2, whole));
    FAILS(USAGE, "it is text", FTIFFGetReals(tags, PRIVATE + 5, reals, 2, NULL));
    FAILS(USAGE, "not text", FTIFFGetText(tags, PRIVATE + 4, bytes, sizeof bytes, NULL));
    FAILS(NOT_FOUND, "Artist (315)", FTIFFGetText(tags, TIFFTAG_ARTIST, bytes, sizeof bytes, NULL));
    FTIFFFreeTags(tags);
}

TEST(known_tags_get_their_own_types_and_refuse_what_those_cannot_hold) {
    FTIFFTags *tags = new_tags(FTIFF_FAMILY_IMAGE), *exif = new_tags(FTIFF_FAMILY_EXIF);
    OK(FTIFFSetInteger(tags, TIFFTAG_XRESOLUTION, 300));
    OK(FTIFFSetInteger(tags, TIFFTAG_IMAGEWIDTH, 70000));
    OK(FTIFFSetInteger(tags, TIFFTAG_ORIENTATION, 6));
    OK(FTIFFSetText(exif, EXIFTAG_EXIFVERSION, TEXT("0232")));
    CHECK(type_of(tags, TIFFTAG_XRESOLUTION) == TIFF_RATIONAL && type_of(tags, TIFFTAG_IMAGEWIDTH) == TIFF_LONG);
    CHECK(type_of(exif, EXIFTAG_EXIFVERSION) == TIFF_UNDEFINED);

    const FTIFFRational mixed[] = {{-1, 1}, {4000000000, 1}}, fine = {4000000000, 4000000001}, unknown = {0, 0};
    FAILS(USAGE, "Orientation (274): 70000 does not fit", FTIFFSetInteger(tags, TIFFTAG_ORIENTATION, 70000));
    FAILS(USAGE, "1.5 does not fit", FTIFFSetReal(tags, TIFFTAG_ORIENTATION, 1.5));
    FAILS(USAGE, "0/0 does not fit", FTIFFSetRationals(tags, TIFFTAG_ORIENTATION, FTIFF_TYPE_AUTO, &unknown, 1));
    FAILS(USAGE, "-1 does not fit", FTIFFSetReal(tags, TIFFTAG_XRESOLUTION, -1));
    FAILS(USAGE, "takes text", FTIFFSetInteger(tags, TIFFTAG_ARTIST, 65));
    FAILS(USAGE, "takes numbers", FTIFFSetText(tags, TIFFTAG_ORIENTATION, TEXT("1")));
    FAILS(USAGE, "count must be 2, not 1", FTIFFSetInteger(tags, TIFFTAG_PAGENUMBER, 1));
    FAILS(USAGE, "neither RATIONAL nor", FTIFFSetRationals(tags, PRIVATE, FTIFF_TYPE_AUTO, mixed, 2));
    FAILS(USAGE, "does not fit", FTIFFSetRationals(tags, PRIVATE, TIFF_SRATIONAL, &fine, 1));
    FAILS(USAGE, "16777217 does not fit", FTIFFSetIntegers(tags, PRIVATE, TIFF_FLOAT, &(int64_t){16777217}, 1));
    FAILS(USAGE, "not whole", FTIFFSetBytes(tags, PRIVATE, TIFF_SHORT, "abc", 3));
    FAILS(USAGE, "type 14 is unknown", FTIFFSetBytes(tags, PRIVATE, 14, "abcd", 4));
    FAILS(USAGE, "out of range", FTIFFSetInteger(tags, TIFFTAG_JPEGQUALITY, 90));
    FAILS(USAGE, "library fills in", FTIFFSetInteger(tags, TIFFTAG_EXIFIFD, 8));
    FAILS(USAGE, "library fills in", FTIFFSetInteger(tags, TIFFTAG_STRIPOFFSETS, 8));
    CHECK(integer_of(tags, TIFFTAG_ORIENTATION) == 6);
    FTIFFFreeTags(tags);
    FTIFFFreeTags(exif);
}

TEST(arrays_tell_their_size_and_are_never_cut_silently) {
    FTIFFTags *tags = picture_tags(COMPRESSION_NONE);
    int64_t bits[2] = {0, -1};
    char text[4];
    size_t count;
    OK(FTIFFGetIntegers(tags, TIFFTAG_BITSPERSAMPLE, NULL, 0, &count));
    CHECK(count == 3);
    OK(FTIFFGetIntegers(tags, TIFFTAG_BITSPERSAMPLE, bits, 1, &count));
    CHECK(count == 3 && bits[0] == 8 && bits[1] == -1);
    FAILS(USAGE, "room for 2", FTIFFGetIntegers(tags, TIFFTAG_BITSPERSAMPLE, bits, 2, NULL));
    OK(FTIFFSetText(tags, TIFFTAG_ARTIST, "four and more", 4));
    OK(FTIFFGetText(tags, TIFFTAG_ARTIST, text, sizeof text, &count));
    CHECK(count == 4 && !strcmp(text, "fou"));
    FAILS(USAGE, "needs 5 bytes", FTIFFGetText(tags, TIFFTAG_ARTIST, text, sizeof text, NULL));
    FTIFFFreeTags(tags);
}

TEST(tags_are_listed_in_order_with_names_and_words) {
    FTIFFTags *tags = new_tags(FTIFF_FAMILY_IMAGE), *gps = new_tags(FTIFF_FAMILY_GPS), *copy;
    OK(FTIFFSetInteger(tags, PRIVATE, 1));
    OK(FTIFFAddChild(tags, TIFFTAG_GPSIFD, gps));
    OK(FTIFFSetText(tags, TIFFTAG_ARTIST, TEXT("me")));
    OK(FTIFFCloneTags(tags, &copy));
    OK(FTIFFRemoveTag(tags, TIFFTAG_GPSIFD));
    uint32_t numbers[3], found;
    size_t count;
    OK(FTIFFListTags(tags, NULL, 0, &count));
    OK(FTIFFListTags(copy, numbers, 3, NULL));
    CHECK(count == 2 && numbers[0] == TIFFTAG_ARTIST && numbers[1] == TIFFTAG_GPSIFD && numbers[2] == PRIVATE);

    FTIFFTagInfo info = {.struct_size = sizeof info};
    OK(FTIFFGetTagInfo(copy, TIFFTAG_ARTIST, &info));
    CHECK(!strcmp(info.name, "Artist") && info.count == 3 && info.tag == TIFFTAG_ARTIST);
    OK(FTIFFGetTagInfo(copy, TIFFTAG_GPSIFD, &info));
    CHECK(info.field_type == TIFF_IFD && info.count == 1);
    CHECK(!strcmp(FTIFFTagName(FTIFF_FAMILY_GPS, 2), "GPSLatitude") && !*FTIFFTagName(FTIFF_FAMILY_IMAGE, PRIVATE));
    OK(FTIFFFindTag(FTIFF_FAMILY_EXIF, "fnumber", &found));
    CHECK(found == EXIFTAG_FNUMBER);
    FAILS(NOT_FOUND, "nothing", FTIFFFindTag(FTIFF_FAMILY_EXIF, "nothing", &found));
    char words[40];
    OK(FTIFFDescribeValue(FTIFF_FAMILY_IMAGE, TIFFTAG_COMPRESSION, COMPRESSION_LZW, words, sizeof words, NULL));
    CHECK(!strcmp(words, "LZW"));
    FTIFFFreeTags(tags);
    FTIFFFreeTags(gps);
    FTIFFFreeTags(copy);
}

TEST(exif_and_sub_ifds_are_written_and_read_as_children) {
    TIFF *tif = open_file("children.tif", FTIFF_CREATE), *other = open_file("other.tif", FTIFF_CREATE);
    FTIFFTags *tags = picture_tags(COMPRESSION_LZW), *exif = new_tags(FTIFF_FAMILY_EXIF), *reduced, *child;
    FTIFFImage *image;
    OK(FTIFFBeginImage(tif, tags, NULL, &image));
    OK(FTIFFWriteRows(image, HEIGHT, picture, BYTES, 0, NULL, NULL));
    OK(FTIFFFinishImage(image, &reduced));
    FTIFFFreeImage(image);
    OK(FTIFFSetRationals(exif, EXIFTAG_EXPOSURETIME, FTIFF_TYPE_AUTO, &(FTIFFRational){10, 1250}, 1));
    FAILS(USAGE, "Exif family", FTIFFAddChild(tags, TIFFTAG_GPSIFD, exif));
    FAILS(USAGE, "no pixels", FTIFFAddChild(tags, TIFFTAG_SUBIFD, tags));
    OK(FTIFFAddChild(tags, TIFFTAG_EXIFIFD, exif));
    FAILS(USAGE, "already", FTIFFAddChild(tags, TIFFTAG_EXIFIFD, exif));
    OK(FTIFFAddChild(tags, TIFFTAG_SUBIFD, reduced));
    FAILS(USAGE, "another file", FTIFFWritePage(other, tags, NULL, picture, BYTES, 0, NULL, NULL));
    FAILS(USAGE, "another file", FTIFFAddPage(other, reduced));
    add_picture(tif, tags);
    OK(FTIFFClose(tif));

    uint8_t read[BYTES];
    uint32_t count;
    FTIFFRational time;
    FTIFFPage *page = page_of(tif = open_file("children.tif", FTIFF_READ), 0), *sub_page;
    OK(FTIFFCountSubPages(page, &count));
    FAILS(NOT_FOUND, "no sub-page 1", FTIFFGetSubPage(page, 1, &sub_page));
    OK(FTIFFGetSubPage(page, 0, &sub_page));
    OK(FTIFFReadRegion(sub_page, NULL, read, BYTES, 0, NULL, NULL));
    CHECK(count == 1 && pages_of(tif) == 1 && !memcmp(read, picture, BYTES));
    OK(FTIFFGetStoredTags(page, &tags));
    CHECK(type_of(tags, TIFFTAG_SUBIFD) == TIFF_IFD && integer_of(tags, TIFFTAG_STRIPOFFSETS) > 0);
    FTIFFFreeTags(tags);

    /* A page's own tags describe a new image anywhere. */
    add_picture(other, tags_of(tif, 0));
    OK(FTIFFGetChild(tags = tags_of(other, 0), TIFFTAG_EXIFIFD, 0, &child));
    OK(FTIFFGetRationals(child, EXIFTAG_EXPOSURETIME, &time, 1, NULL));
    CHECK(time.numerator == 10 && time.denominator == 1250);
    FTIFFTags *all[] = {tags, exif, reduced, child};
    for (size_t at = 0; at < COUNT(all); at++) FTIFFFreeTags(all[at]);
    FTIFFFreePage(page);
    FTIFFFreePage(sub_page);
    OK(FTIFFClose(tif));
    OK(FTIFFClose(other));
}

TEST(tags_for_a_new_image_hold_no_offset_into_the_old_file) {
    const uint32_t locating[] = {TIFFTAG_FREEOFFSETS, TIFFTAG_JPEGIFOFFSET, TIFFTAG_JPEGQTABLES};
    FTIFFTags *tags = picture_tags(COMPRESSION_NONE), *stored;
    for (size_t at = 0; at < COUNT(locating); at++) OK(FTIFFSetInteger(tags, locating[at], 8));
    write_picture("offsets.tif", tags);
    TIFF *tif = open_file("offsets.tif", FTIFF_READ);
    FTIFFPage *page = page_of(tif, 0);
    OK(FTIFFGetPageTags(page, &tags));
    OK(FTIFFGetStoredTags(page, &stored));
    for (size_t at = 0; at < COUNT(locating); at++) {
        FAILS(NOT_FOUND, "is not set", FTIFFGetInteger(tags, locating[at], &(int64_t){0}));
        CHECK(integer_of(stored, locating[at]) == 8);
    }
    FTIFFFreeTags(tags);
    FTIFFFreeTags(stored);
    FTIFFFreePage(page);
    OK(FTIFFClose(tif));
}

TEST(tags_belong_to_their_file_for_as_long_as_they_point_to_its_pixels) {
    TIFF *tif = open_file("tied.tif", FTIFF_CREATE), *other = open_file("other.tif", FTIFF_CREATE);
    FTIFFTags *tags = picture_tags(COMPRESSION_NONE), *exif = new_tags(FTIFF_FAMILY_EXIF), *preview, *found[2];
    FTIFFFrames *frames;
    write_picture("preview.tif", picture_tags(COMPRESSION_NONE));
    TIFF *source = open_file("preview.tif", FTIFF_READ);
    FTIFFPage *page = page_of(source, 0);
    OK(FTIFFCopyImage(tif, page, NULL, NULL, NULL, NULL, &preview));
    OK(FTIFFAddChild(exif, PRIVATE, preview));
    OK(FTIFFAddChild(tags, TIFFTAG_EXIFIFD, exif));
    OK(FTIFFWritePage(tif, tags, NULL, picture, BYTES, 0, NULL, NULL));
    add_picture(other, picture_tags(COMPRESSION_NONE));

    OK(FTIFFReadFrames(tif, &frames));
    OK(FTIFFGetFrameCamera(frames, 0, &found[0]));
    FAILS(USAGE, "another file", FTIFFUpdatePage(other, 0, found[0], NULL, 0));
    FTIFFTags *plain = picture_tags(COMPRESSION_NONE);
    OK(FTIFFGetChild(tags, TIFFTAG_EXIFIFD, 0, &found[1]));
    OK(FTIFFAddChild(plain, TIFFTAG_EXIFIFD, found[1]));
    FAILS(USAGE, "another file", FTIFFWritePage(other, plain, NULL, picture, BYTES, 0, NULL, NULL));
    OK(FTIFFRemoveTag(found[0], TIFFTAG_EXIFIFD));
    OK(FTIFFUpdatePage(other, 0, found[0], NULL, 0));

    FTIFFTags *all[] = {tags, exif, preview, plain, found[0], found[1]};
    for (size_t at = 0; at < COUNT(all); at++) FTIFFFreeTags(all[at]);
    FTIFFFreeFrames(frames);
    FTIFFFreePage(page);
    TIFF *files[] = {tif, other, source};
    for (size_t at = 0; at < COUNT(files); at++) OK(FTIFFClose(files[at]));
}

TEST(a_sub_page_that_cannot_be_read_gives_a_warning) {
    Store store = {0};
    FTIFFCallbacks callbacks = callbacks_of(&store);
    FTIFFTags *tags = picture_tags(COMPRESSION_NONE), *child = new_tags(FTIFF_FAMILY_IMAGE);
    TIFF *tif;
    OK(FTIFFSetText(child, TIFFTAG_ARTIST, TEXT("someone")));
    OK(FTIFFAddChild(tags, TIFFTAG_SUBIFD, child));
    OK(FTIFFOpenCallbacks(&callbacks, FTIFF_CREATE, NULL, &tif));
    add_picture(tif, tags);
    OK(FTIFFClose(tif));
    memset(entry_of(&store, TIFFTAG_SUBIFD) + 8, 0x7f, 4);

    uint32_t count;
    OK(FTIFFOpenCallbacks(&callbacks, FTIFF_READ, NULL, &tif));
    FTIFFPage *page = page_of(tif, 0);
    OK(FTIFFCountSubPages(page, &count));
    CHECK(count == 0 && warned(tif, "unreadable-child"));
    FTIFFFreePage(page);
    FTIFFFreeTags(child);
    OK(FTIFFClose(tif));
    free(store.bytes);
}
