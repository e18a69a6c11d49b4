/* Wrong calls get an error. null_calls.h, which the Makefile makes from the header, calls each function with zeros. */
#include "check.h"

#define WITH_NULLS(call) CHECK(call == FTIFF_ERROR_USAGE)

TEST(every_call_refuses_null) {
#include "null_calls.h"
    OK(FTIFFClose(NULL));
    FAILS(USAGE, "is NULL", FTIFFDescribeValue(FTIFF_FAMILY_IMAGE, TIFFTAG_COMPRESSION, 1, NULL, 9, NULL));
    CHECK(!FTIFFCurrentTags(NULL) && !FTIFFNextWarning(NULL, NULL) && *FTIFFVersion());
}

TEST(null_is_refused_beside_a_good_object_too) {
    TIFF *tif = open_file("null.tif", FTIFF_CREATE);
    FTIFFTags *tags = picture_tags(COMPRESSION_NONE);
    FAILS(USAGE, "tags object is NULL", FTIFFWritePage(tif, NULL, NULL, picture, BYTES, 0, NULL, NULL));
    FAILS(USAGE, "buffer is NULL", FTIFFWritePage(tif, tags, NULL, NULL, BYTES, 0, NULL, NULL));
    FAILS(USAGE, "is NULL", FTIFFGetInteger(tags, TIFFTAG_IMAGEWIDTH, NULL));
    FAILS(USAGE, "is NULL", FTIFFGetIntegers(tags, TIFFTAG_IMAGEWIDTH, NULL, 1, NULL));
    FAILS(USAGE, "is NULL", FTIFFSetText(tags, TIFFTAG_ARTIST, NULL, 1));
    FAILS(USAGE, "is NULL", FTIFFAddChild(tags, TIFFTAG_EXIFIFD, NULL));
    FAILS(USAGE, "is NULL", FTIFFCopyPage(tif, NULL, NULL, NULL, NULL, NULL));
    FAILS(USAGE, "is NULL", FTIFFCopyFile(tif, NULL, NULL, NULL, NULL, NULL));
    add_picture(tif, tags);
    FAILS(USAGE, "is NULL", FTIFFGetPage(tif, 0, NULL));
    FTIFFPage *page = page_of(tif, 0);
    FAILS(USAGE, "is NULL", FTIFFGetPageLayout(page, NULL));
    FAILS(USAGE, "is NULL", FTIFFReadRegion(page, NULL, NULL, BYTES, 0, NULL, NULL));
    FTIFFFreePage(page);
    OK(FTIFFClose(tif));
}

TEST(objects_outlive_their_file_and_say_so) {
    TIFF *tif = open_file("closed.tif", FTIFF_CREATE);
    FTIFFTags *tags = picture_tags(COMPRESSION_LZW), *finished;
    FTIFFImage *image;
    uint8_t read[BYTES];
    OK(FTIFFBeginImage(tif, tags, NULL, &image));
    OK(FTIFFWriteRows(image, 5, picture, BYTES, 0, NULL, NULL));
    add_picture(tif, tags);
    FTIFFPage *page = page_of(tif, 0);
    OK(FTIFFReadRegion(page, NULL, read, BYTES, 0, NULL, NULL));
    TIFFClose(tif);
    FAILS(USAGE, "closed", FTIFFReadRegion(page, NULL, read, BYTES, 0, NULL, NULL));
    FAILS(USAGE, "closed", FTIFFWriteRows(image, 5, picture, BYTES, 0, NULL, NULL));
    FAILS(USAGE, "closed", FTIFFFinishImage(image, &finished));
    FTIFFFreePage(page);
    FTIFFFreeImage(image);
}

TEST(structs_of_a_later_release_work_as_far_as_they_can) {
    write_picture("sized.tif", picture_tags(COMPRESSION_NONE));
    struct {
        FTIFFOpenOptions known;
        uint64_t later;
    } options = {{.struct_size = sizeof options}, 1};
    struct {
        FTIFFLayout known;
        uint64_t later;
    } layout = {{.struct_size = sizeof layout}, 1};
    TIFF *tif;
    FAILS(USAGE, "sizeof(FTIFFOpenOptions)", FTIFFOpen("sized.tif", FTIFF_READ, &(FTIFFOpenOptions){0}, &tif));
    FAILS(UNSUPPORTED, "later release", FTIFFOpen("sized.tif", FTIFF_READ, &options.known, &tif));
    options.later = 0;
    OK(FTIFFOpen("sized.tif", FTIFF_READ, &options.known, &tif));
    FTIFFPage *page = page_of(tif, 0);
    OK(FTIFFGetPageLayout(page, &layout.known));
    CHECK(layout.known.struct_size == sizeof layout && layout.known.width == WIDTH && layout.later == 0);
    FTIFFFreePage(page);
    OK(FTIFFClose(tif));
}

static TIFF *reentered;
static FTIFFStatus inner_status;

static int64_t read_and_reenter(void *user, uint64_t offset, void *buffer, size_t size) {
    uint32_t count;
    if (reentered) inner_status = FTIFFCountPages(reentered, &count);
    return callbacks_of(user).read_at(user, offset, buffer, size);
}

static int32_t write_again(void *image, double fraction) {
    (void)fraction;
    inner_status = FTIFFWriteRows(image, 1, picture, ROW, 0, NULL, NULL);
    return 0;
}

TEST(a_callback_that_calls_back_gets_an_error_and_no_deadlock) {
    Store store = {0};
    FTIFFCallbacks callbacks = callbacks_of(&store);
    FTIFFTags *tags = picture_tags(COMPRESSION_NONE);
    FTIFFImage *image;
    TIFF *tif;
    OK(FTIFFOpenCallbacks(&callbacks, FTIFF_CREATE, NULL, &tif));
    OK(FTIFFBeginImage(tif, tags, NULL, &image));
    OK(FTIFFWriteRows(image, 1, picture, ROW, 0, write_again, image));
    CHECK(inner_status == FTIFF_ERROR_USAGE);
    FTIFFFreeImage(image);
    add_picture(tif, tags);
    OK(FTIFFClose(tif));

    callbacks.read_at = read_and_reenter;
    OK(FTIFFOpenCallbacks(&callbacks, FTIFF_READ, NULL, &tif));
    inner_status = FTIFF_OK;
    CHECK(pages_of(reentered = tif) == 1 && inner_status == FTIFF_ERROR_USAGE);
    OK(FTIFFClose(tif));
    free(store.bytes);
}

TEST(an_empty_directory_which_would_end_the_file_for_libtiff_is_no_page) {
    TIFF *tif = open_file("empty.tif", FTIFF_CREATE);
    FTIFFTags *tags = new_tags(FTIFF_FAMILY_IMAGE);
    FAILS(USAGE, "no tags", FTIFFAddPage(tif, tags));
    add_picture(tif, picture_tags(COMPRESSION_NONE));
    CHECK(TIFFNumberOfDirectories(tif) == 1);
    FTIFFFreeTags(tags);
    OK(FTIFFClose(tif));
}
