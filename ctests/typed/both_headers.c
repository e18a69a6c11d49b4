/* libtiff's calls and the typed ones on one handle. */
#include "check.h"

static void describe_picture(TIFF *tif) {
    TIFFSetField(tif, TIFFTAG_IMAGEWIDTH, WIDTH);
    TIFFSetField(tif, TIFFTAG_IMAGELENGTH, HEIGHT);
    TIFFSetField(tif, TIFFTAG_BITSPERSAMPLE, 8);
    TIFFSetField(tif, TIFFTAG_SAMPLESPERPIXEL, 3);
    TIFFSetField(tif, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_RGB);
}

static void write_scanlines(TIFF *tif, uint32_t first, uint32_t end) {
    for (uint32_t y = first; y < end; y++) CHECK(TIFFWriteScanline(tif, picture + y * ROW, y, 0) == 1);
}

TEST(the_current_tags_are_those_of_tiffgetfield_and_are_written_with_children) {
    TIFF *tif = TIFFOpen("current.tif", "w");
    FTIFFTags *current = FTIFFCurrentTags(tif), *exif = new_tags(FTIFF_FAMILY_EXIF);
    uint16_t predictor;
    char *artist;
    describe_picture(tif);
    OK(FTIFFSetInteger(current, TIFFTAG_COMPRESSION, COMPRESSION_LZW));
    OK(FTIFFSetInteger(current, TIFFTAG_PREDICTOR, 2));
    TIFFSetField(tif, TIFFTAG_ARTIST, "before");
    CHECK(has_text(current, TIFFTAG_ARTIST, "before") && integer_of(current, TIFFTAG_IMAGEWIDTH) == WIDTH);
    OK(FTIFFSetText(current, TIFFTAG_ARTIST, TEXT("after")));
    CHECK(TIFFGetField(tif, TIFFTAG_ARTIST, &artist) && !strcmp(artist, "after"));
    CHECK(TIFFGetField(tif, TIFFTAG_PREDICTOR, &predictor) && predictor == 2);
    FAILS(USAGE, "not a valid value", FTIFFSetInteger(current, TIFFTAG_ROWSPERSTRIP, 0));
    OK(FTIFFSetInteger(current, 65000, 5));
    OK(FTIFFSetReal(exif, EXIFTAG_FNUMBER, 2.8));
    OK(FTIFFAddChild(current, TIFFTAG_EXIFIFD, exif));
    FTIFFFreeTags(exif);
    write_scanlines(tif, 0, HEIGHT);
    FAILS(USAGE, "once pixels have been written", FTIFFSetInteger(current, TIFFTAG_IMAGEWIDTH, 1));
    FTIFFFreeTags(current);
    TIFFClose(tif);

    double f_number;
    uint64_t offset;
    float seen;
    current = FTIFFCurrentTags(tif = open_file("current.tif", FTIFF_READ));
    expect_picture(tif, 0);
    OK(FTIFFGetChild(current, TIFFTAG_EXIFIFD, 0, &exif));
    OK(FTIFFGetReal(exif, EXIFTAG_FNUMBER, &f_number));
    CHECK(f_number == 2.8 && integer_of(current, 65000) == 5);
    CHECK(TIFFGetField(tif, TIFFTAG_EXIFIFD, &offset) && TIFFReadEXIFDirectory(tif, offset));
    CHECK(TIFFGetField(tif, EXIFTAG_FNUMBER, &seen) && seen == 2.8f);
    OK(FTIFFGetReal(current, EXIFTAG_FNUMBER, &f_number));
    FTIFFFreeTags(exif);
    OK(FTIFFClose(tif));
}

TEST(pages_of_both_kinds_follow_one_another_even_in_mid_strip) {
    TIFF *tif;
    void *data;
    size_t size;
    uint8_t row[ROW];
    OK(FTIFFOpenMemory(NULL, 0, FTIFF_CREATE, NULL, &tif));
    describe_picture(tif);
    write_scanlines(tif, 0, 40);
    CHECK(TIFFCheckpointDirectory(tif));
    add_picture(tif, picture_tags(COMPRESSION_LZW));
    write_scanlines(tif, 40, HEIGHT);
    CHECK(TIFFWriteDirectory(tif));
    describe_picture(tif);
    CHECK(FTIFFWritePage(tif, FTIFFCurrentTags(tif), NULL, picture, 10, 0, NULL, NULL) == FTIFF_ERROR_USAGE);
    add_picture(tif, FTIFFCurrentTags(tif));
    OK(FTIFFCloseToMemory(tif, &data, &size));

    OK(FTIFFOpenMemory(data, size, FTIFF_READ, NULL, &tif));
    CHECK(pages_of(tif) == 3 && TIFFNumberOfDirectories(tif) == 3);
    for (uint32_t index = 0; index < 3; index++) expect_picture(tif, index);
    CHECK(TIFFCurrentDirectory(tif) == 0 && TIFFReadDirectory(tif));
    CHECK(TIFFReadScanline(tif, row, 9, 0) == 1 && !memcmp(row, picture + 9 * ROW, ROW));

    FTIFFPage *page;
    FTIFFLayout layout = {.struct_size = sizeof layout};
    OK(FTIFFGetPageAt(tif, TIFFCurrentDirOffset(tif), &page));
    OK(FTIFFGetPageLayout(page, &layout));
    CHECK(layout.compression == COMPRESSION_LZW);
    FTIFFFreePage(page);

    thandle_t client = TIFFClientdata(tif);
    CHECK(TIFFGetSizeProc(tif)(client) == size && TIFFGetSeekProc(tif)(client, (toff_t)-4, SEEK_END) == size - 4);
    CHECK(TIFFGetReadProc(tif)(client, row, 9) == 4 && !memcmp(row, (char *)data + size - 4, 4));
    TIFFClose(tif);
    FTIFFFree(data);
}

TEST(the_current_directory_follows_typed_changes_and_loses_nothing) {
    FTIFFTags *tags = picture_tags(COMPRESSION_LZW), *changes = new_tags(FTIFF_FAMILY_IMAGE);
    OK(FTIFFSetText(tags, TIFFTAG_SOFTWARE, TEXT("old")));
    write_picture("update.tif", tags);
    TIFF *tif = open_file("update.tif", FTIFF_UPDATE);
    FTIFFTags *current = FTIFFCurrentTags(tif);
    add_picture(tif, picture_tags(COMPRESSION_NONE));
    CHECK(!TIFFLastDirectory(tif));
    OK(FTIFFSetText(changes, TIFFTAG_ARTIST, TEXT("a name that makes the directory move")));
    FAILS(USAGE, "StripOffsets", FTIFFUpdatePage(tif, 0, NULL, &(uint32_t){TIFFTAG_STRIPOFFSETS}, 1));
    FAILS(USAGE, "ImageWidth", FTIFFUpdatePage(tif, 0, NULL, &(uint32_t){TIFFTAG_IMAGEWIDTH}, 1));
    OK(FTIFFUpdatePage(tif, 0, changes, &(uint32_t){TIFFTAG_SOFTWARE}, 1));
    CHECK(has_text(current, TIFFTAG_ARTIST, "a name that makes the directory move"));
    CHECK(!has_text(current, TIFFTAG_SOFTWARE, "old"));

    TIFFSetField(tif, TIFFTAG_MAKE, "pending");
    FAILS(USAGE, "not written", FTIFFUpdatePage(tif, 0, changes, NULL, 0));
    FAILS(USAGE, "not written", FTIFFRemovePage(tif, 0));
    FAILS(NOT_FOUND, "no page 2", FTIFFRemovePage(tif, 2));
    OK(FTIFFClose(tif));

    CHECK(pages_of(tif = open_file("update.tif", FTIFF_UPDATE)) == 2);
    CHECK(has_text(FTIFFCurrentTags(tif), TIFFTAG_MAKE, "pending"));
    expect_picture(tif, 0);
    OK(FTIFFRemovePage(tif, 0));
    OK(FTIFFClose(tif));
    CHECK(pages_of(tif = open_file("update.tif", FTIFF_READ)) == 1);
    CHECK(integer_of(FTIFFCurrentTags(tif), TIFFTAG_COMPRESSION) == COMPRESSION_NONE);
    OK(FTIFFClose(tif));
    FTIFFFreeTags(changes);
}

static int handled;

static void count_message(const char *module, const char *format, va_list arguments) {
    (void)module, (void)format, (void)arguments;
    handled++;
}

TEST(typed_calls_keep_messages_and_only_libtiffs_call_the_handlers) {
    TIFFErrorHandler errors = TIFFSetErrorHandler(count_message), warnings = TIFFSetWarningHandler(count_message);
    /* The only directory links back to itself. */
    Store store = {0};
    FTIFFCallbacks callbacks = callbacks_of(&store);
    TIFF *tif;
    OK(FTIFFOpenCallbacks(&callbacks, FTIFF_CREATE, SIZED(FTIFFOpenOptions, .byte_order = FTIFF_ORDER_LITTLE), &tif));
    add_picture(tif, picture_tags(COMPRESSION_NONE));
    OK(FTIFFClose(tif));
    uint8_t *directory = store.bytes + store.bytes[4] + 256 * store.bytes[5];
    memcpy(directory + 2 + 12 * directory[0], store.bytes + 4, 4);

    FTIFFPage *page;
    OK(FTIFFOpenCallbacks(&callbacks, FTIFF_READ, NULL, &tif));
    CHECK(!*FTIFFLastError(tif) && pages_of(tif) == 1);
    FAILS(NOT_FOUND, "no page 3", FTIFFGetPage(tif, 3, &page));
    CHECK(warned(tif, "directory-loop") == 1 && !FTIFFNextWarning(tif, NULL));
    CHECK(strstr(FTIFFLastError(tif), "no page 3") && handled == 0);
    CHECK(!TIFFSetField(tif, 65000, 1) && strstr(FTIFFLastError(tif), "not registered") && handled == 1);
    OK(FTIFFClose(tif));
    free(store.bytes);
    TIFFSetErrorHandler(errors);
    TIFFSetWarningHandler(warnings);
}

static size_t room;

static int32_t write_within_room(void *user, uint64_t offset, const void *data, size_t size) {
    return offset + size > room ? -1 : callbacks_of(user).write_at(user, offset, data, size);
}

TEST(the_current_tags_stay_if_the_disk_fills_behind_their_pixels) {
    Store store = {0};
    FTIFFCallbacks callbacks = callbacks_of(&store);
    TIFF *tif;
    callbacks.write_at = write_within_room;
    room = 8 + BYTES;
    OK(FTIFFOpenCallbacks(&callbacks, FTIFF_CREATE, NULL, &tif));
    describe_picture(tif);
    FAILS(IO, "write_at", FTIFFWritePage(tif, FTIFFCurrentTags(tif), NULL, picture, BYTES, 0, NULL, NULL));
    CHECK(store.size == room);
    room = SIZE_MAX;
    add_picture(tif, FTIFFCurrentTags(tif));
    expect_picture(tif, 0);
    OK(FTIFFClose(tif));
    free(store.bytes);
}
