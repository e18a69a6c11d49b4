/* Opening and closing: paths, memory, callbacks, pipes, options. */
#include <stdlib.h>
#ifndef _WIN32
#include <sys/wait.h>
#endif
#include <unistd.h>

#include "check.h"

/* On Windows, a name in UTF-8 is not the same to the C library, and the system's words are Wine's. */
#ifdef _WIN32
#define EXISTS(name) (!strcmp(name, "\xc3\xa9t\xc3\xa9.tif") ? !_waccess(L"\xe9t\xe9.tif", R_OK) : !access(name, R_OK))
#define NO_FILE "File not found"
#else
#define EXISTS(name) !access(name, R_OK)
#define NO_FILE "No such file"
#endif

static void expect_bytes_of_picture(const void *data, size_t size, uint32_t pages) {
    TIFF *tif;
    OK(FTIFFOpenMemory(data, size, FTIFF_READ, NULL, &tif));
    CHECK(pages_of(tif) == pages);
    expect_picture(tif, pages - 1);
    OK(FTIFFClose(tif));
}

TEST(memory_is_written_appended_to_and_read) {
    TIFF *tif;
    void *first, *second;
    size_t first_size, second_size;
    OK(FTIFFOpenMemory(NULL, 0, FTIFF_CREATE, SIZED(FTIFFOpenOptions, .byte_order = FTIFF_ORDER_BIG), &tif));
    add_picture(tif, picture_tags(COMPRESSION_LZW));
    OK(FTIFFCloseToMemory(tif, &first, &first_size));
    CHECK(!memcmp(first, "MM\0*", 4));

    FAILS(USAGE, "must be empty", FTIFFOpenMemory(first, first_size, FTIFF_CREATE, NULL, &tif));
    OK(FTIFFOpenMemory(first, first_size, FTIFF_APPEND, NULL, &tif));
    add_picture(tif, picture_tags(COMPRESSION_PACKBITS));
    OK(FTIFFCloseToMemory(tif, &second, &second_size));
    expect_bytes_of_picture(first, first_size, 1);
    expect_bytes_of_picture(second, second_size, 2);
    FTIFFFree(first);
    FTIFFFree(second);
}

TEST(callbacks_are_written_and_read_and_their_failure_is_named) {
    Store store = {0};
    FTIFFCallbacks callbacks = callbacks_of(&store);
    TIFF *tif;
    FTIFFTags *tags = picture_tags(COMPRESSION_NONE);
    OK(FTIFFOpenCallbacks(&callbacks, FTIFF_CREATE, NULL, &tif));
    add_picture(tif, picture_tags(COMPRESSION_ADOBE_DEFLATE));
    store.is_broken = 1;
    FAILS(IO, "write_at callback", FTIFFWritePage(tif, tags, NULL, picture, BYTES, 0, NULL, NULL));
    OK(FTIFFClose(tif));
    FAILS(IO, "read_at callback", FTIFFOpenCallbacks(&callbacks, FTIFF_READ, NULL, &tif));
    expect_bytes_of_picture(store.bytes, store.size, 1);

    callbacks.write_at = NULL;
    FAILS(USAGE, "write_at callback is NULL", FTIFFOpenCallbacks(&callbacks, FTIFF_UPDATE, NULL, &tif));
    FTIFFFreeTags(tags);
    free(store.bytes);
}

static int32_t append(void *user, const void *data, size_t size) {
    Store *store = user;
    return callbacks_of(store).write_at(store, store->size, data, size);
}

static TIFF *stream_with_picture(Store *store) {
    TIFF *tif;
    OK(FTIFFCreateStream(append, store, NULL, &tif));
    add_picture(tif, picture_tags(COMPRESSION_LZW));
    return tif;
}

TEST(a_stream_is_sent_by_either_close_and_not_when_discarded) {
    Store store = {0};
    FTIFFDiscard(stream_with_picture(&store));
    CHECK(store.size == 0);
    TIFFClose(stream_with_picture(&store));
    expect_bytes_of_picture(store.bytes, store.size, 1);
    store.size = 0;
    OK(FTIFFClose(stream_with_picture(&store)));
    expect_bytes_of_picture(store.bytes, store.size, 1);
    store.is_broken = 1;
    FAILS(IO, "write callback", FTIFFClose(stream_with_picture(&store)));
    free(store.bytes);
}

TEST(a_pipe_gets_the_file_and_stays_open) {
    int ends[2];
    TIFF *tif;
    uint8_t received[2 * BYTES];
    CHECK(pipe(ends) == 0);
    OK(FTIFFCreatePipe(ends[1], NULL, &tif));
    add_picture(tif, picture_tags(COMPRESSION_ADOBE_DEFLATE));
    OK(FTIFFClose(tif));
    CHECK(close(ends[1]) == 0);
    expect_bytes_of_picture(received, (size_t)read(ends[0], received, sizeof received), 1);
    close(ends[0]);
}

TEST(a_failed_open_names_the_file_and_the_cause) {
    TIFF *tif = (TIFF *)picture;
    FAILS(IO, "missing.tif: " NO_FILE, FTIFFOpen("missing.tif", FTIFF_READ, NULL, &tif));
    CHECK(tif == NULL);
    FAILS(FORMAT, "not a TIFF", FTIFFOpenMemory(picture, BYTES, FTIFF_READ, NULL, &tif));
    FAILS(FORMAT, "no directory", FTIFFOpenMemory("II*\0\0\0\0\0", 8, FTIFF_READ, NULL, &tif));
    FAILS(USAGE, "the mode is 9", FTIFFOpen("missing.tif", 9, NULL, &tif));
}

TEST(wrong_options_leave_the_file_alone) {
    TIFF *tif;
    write_picture("kept.tif", picture_tags(COMPRESSION_NONE));
    FAILS(USAGE, "size_class", FTIFFOpen("kept.tif", FTIFF_CREATE, SIZED(FTIFFOpenOptions, .size_class = 3), &tif));
    FAILS(USAGE, "result is NULL", FTIFFOpen("kept.tif", FTIFF_CREATE, NULL, NULL));
    expect_picture(tif = open_file("kept.tif", FTIFF_READ), 0);
    OK(FTIFFClose(tif));
}

TEST(any_bytes_serve_as_a_name_and_a_percent_sign_stays_text) {
    const char *names[] = {" two  words .tif", "\xc3\xa9t\xc3\xa9.tif", "latin-\xe9\xff.tif", "100%s%n%d.tif"};
    TIFF *tif;
    for (size_t at = 0; at < COUNT(names); at++) {
        FTIFFTags *tags = picture_tags(COMPRESSION_NONE);
        OK(FTIFFSetText(tags, TIFFTAG_ARTIST, names[at], strlen(names[at])));
        write_picture(names[at], tags);
        CHECK(EXISTS(names[at]));
        expect_picture(tif = open_file(names[at], FTIFF_UPDATE), 0);
        CHECK(!strcmp(TIFFFileName(tif), names[at]) && has_text(FTIFFCurrentTags(tif), TIFFTAG_ARTIST, names[at]));
        OK(FTIFFClose(tif));
    }
    FAILS(IO, "no %s%n%d \xc3\xa9: " NO_FILE, FTIFFOpen("no %s%n%d \xc3\xa9", FTIFF_READ, NULL, &tif));
    FAILS(IO, "no \xef\xbf\xbd: " NO_FILE, FTIFFOpen("no \xff", FTIFF_READ, NULL, &tif));
    FAILS(NOT_FOUND, "\"%s%n\"", FTIFFFindTag(FTIFF_FAMILY_IMAGE, "%s%n", &(uint32_t){0}));
}

/* A hole stands in for 4 GB of pages. */
static TIFF *past_four_gigabytes(uint32_t size_class) {
    TIFF *tif;
    OK(FTIFFOpen("large.tif", FTIFF_CREATE, SIZED(FTIFFOpenOptions, .size_class = size_class), &tif));
    add_picture(tif, picture_tags(COMPRESSION_LZW));
    CHECK(!TIFFIsBigTIFF(tif));
    CHECK(ftruncate(TIFFFileno(tif), (off_t)1 << 32) == 0);
    return tif;
}

TEST(a_file_becomes_bigtiff_only_if_it_may_and_must) {
    TIFF *tif = past_four_gigabytes(FTIFF_SIZE_CLASSIC);
    FTIFFTags *tags = picture_tags(COMPRESSION_NONE);
    CHECK(FTIFFWritePage(tif, tags, NULL, picture, BYTES, 0, NULL, NULL) != FTIFF_OK);
    CHECK(strstr(FTIFFLastError(tif), "BigTIFF") && pages_of(tif) == 1);
    OK(FTIFFClose(tif));

    add_picture(tif = past_four_gigabytes(FTIFF_SIZE_BIG_IF_NEEDED), tags);
    CHECK(TIFFIsBigTIFF(tif));
    TIFFSetField(tif, TIFFTAG_IMAGEWIDTH, WIDTH);
    TIFFSetField(tif, TIFFTAG_IMAGELENGTH, HEIGHT);
    TIFFSetField(tif, TIFFTAG_BITSPERSAMPLE, 8);
    TIFFSetField(tif, TIFFTAG_SAMPLESPERPIXEL, 3);
    CHECK(TIFFWriteEncodedStrip(tif, 0, picture, BYTES) == BYTES);
    OK(FTIFFClose(tif));

    CHECK(pages_of(tif = open_file("large.tif", FTIFF_READ)) == 3 && TIFFIsBigTIFF(tif));
    for (uint32_t index = 0; index < 3; index++) expect_picture(tif, index);
    OK(FTIFFClose(tif));
    unlink("large.tif");
}

#ifndef _WIN32
static TIFF *open_at_exit;

static void count_pages_at_exit(void) {
    uint32_t count = 0;
    int is_right = FTIFFCountPages(open_at_exit, &count) == FTIFF_OK && count == 1;
    _exit(FTIFFClose(open_at_exit) == FTIFF_OK && is_right ? 0 : 1);
}

TEST(an_exit_handler_can_still_read) {
    TIFF *tif = open_file("exit.tif", FTIFF_CREATE);
    add_picture(tif, picture_tags(COMPRESSION_NONE));
    OK(FTIFFClose(tif));
    int status = -1;
    CHECK(pages_of(open_at_exit = open_file("exit.tif", FTIFF_READ)) == 1);
    fflush(NULL);
    pid_t child = fork();
    if (child == 0) {
        atexit(count_pages_at_exit);
        exit(2);
    }
    CHECK(waitpid(child, &status, 0) == child && status == 0);
    OK(FTIFFClose(open_at_exit));
}
#endif

TEST(a_damaged_first_page_does_not_hide_the_second) {
    Store store = {0};
    FTIFFCallbacks callbacks = callbacks_of(&store);
    TIFF *tif;
    FTIFFPage *page;
    OK(FTIFFOpenCallbacks(&callbacks, FTIFF_CREATE, NULL, &tif));
    add_picture(tif, picture_tags(COMPRESSION_NONE));
    add_picture(tif, picture_tags(COMPRESSION_NONE));
    OK(FTIFFClose(tif));
    memset(entry_of(&store, TIFFTAG_IMAGEWIDTH) + 8, 0, 4);

    OK(FTIFFOpenCallbacks(&callbacks, FTIFF_READ, NULL, &tif));
    CHECK(warned(tif, "no-first-image") == 1);
    FAILS(FORMAT, "page 0: ImageWidth", FTIFFGetPage(tif, 0, &page));
    expect_picture(tif, 1);
    OK(FTIFFClose(tif));
    free(store.bytes);
}

TEST(the_frames_of_a_stack_are_pages) {
    const uint8_t frames[] = {1, 2, 3};
    TIFF *tif = open_file("stack.tif", FTIFF_CREATE);
    FTIFFTags *tags;
    /* The strip gets three rows, of which the directory then claims only the first. */
    OK(FTIFFNewImageTags(1, 3, 1, 8, PHOTOMETRIC_MINISBLACK, &tags));
    OK(FTIFFWritePage(tif, tags, NULL, frames, sizeof frames, 0, NULL, NULL));
    OK(FTIFFSetInteger(tags, TIFFTAG_IMAGELENGTH, 1));
    OK(FTIFFSetText(tags, TIFFTAG_IMAGEDESCRIPTION, TEXT("ImageJ=1.53\nimages=3\n")));
    OK(FTIFFUpdatePage(tif, 0, tags, NULL, 0));
    FTIFFFreeTags(tags);
    CHECK(pages_of(tif) == 3);
    FAILS(USAGE, "frame of a stack", FTIFFRemovePage(tif, 2));
    FTIFFPage *page = page_of(tif, 2);
    uint8_t sample;
    OK(FTIFFReadRegion(page, NULL, &sample, 1, 0, NULL, NULL));
    CHECK(sample == 3);
    FTIFFFreePage(page);
    FAILS(NOT_FOUND, "the file has 3", FTIFFGetPage(tif, 3, &page));
    OK(FTIFFClose(tif));
}
