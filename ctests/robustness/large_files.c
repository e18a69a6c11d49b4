/* Offsets around 2 and 4 GB, in sparse files, and files that change or lie under a tight address space. */
#ifndef _WIN32
#include <sys/resource.h>
#endif
#include <unistd.h>

#include "attempts.h"
#include "recipe.h"

#define GB ((off_t)1 << 30)

/* Appends numbered page `number` after stretching the file to `size`. */
static bool append_at(off_t size, unsigned number) {
    Page page = numbered_page(number);
    Bytes pixels = page_pixels(page);
    REQUIRE(!truncate("out.tif", size));
    TIFF *tiff = open_file("out.tif", "a");
    bool written = try_writing(tiff, page, pixels);
    TIFFClose(tiff);
    free(pixels.data);
    return written;
}

static void check_pages(unsigned count) {
    for (Side side = REFERENCE; side <= CANDIDATE; side++) {
        use_library(side);
        TIFF *tiff = open_large_file("out.tif", "r");
        CHECK(TIFFNumberOfDirectories(tiff) == count);
        for (unsigned i = 0; i < count && CHECK(TIFFSetDirectory(tiff, i)); i++) check_pixels(tiff, numbered_page(i));
        TIFFClose(tiff);
    }
}

TEST(classic_file_works_up_to_4_gb_and_then_fails_clearly) {
    make_numbered_pages("out.tif", "w", 1);
    CHECK(append_at(2 * GB - 100, 1) && append_at(4 * GB - 10000, 2));
    /* The strips fit and the directory does not; then nothing fits. */
    for (off_t room = 300; room > 0; room -= 290) {
        bool written = append_at(4 * GB - room, 4);
        CHECK(!written && strstr(take_messages().last, "Maximum TIFF file size exceeded"));
    }
    check_pages(3);
}

TEST(bigtiff_works_past_4_gb) {
    make_numbered_pages("out.tif", "w8", 1);
    CHECK(append_at(4 * GB - 100, 1) && append_at(100 * GB, 2));
    check_pages(3);
}

TEST(file_that_shrinks_gives_an_error) {
    Page page = PAGE(.width = 4096, .height = 64);
    make_file("out.tif", "w", page);
    TIFF *tiff = open_file("out.tif", "r");
    static uint8_t strip[4096 * 8];
    REQUIRE(!truncate("out.tif", 100000));
    CHECK(TIFFReadEncodedStrip(tiff, 0, strip, -1) == sizeof strip);
    CHECK(TIFFReadEncodedStrip(tiff, 7, strip, -1) == -1 && strstr(take_messages().last, "strip 7: the file ends"));
    TIFFClose(tiff);
}

#ifndef _WIN32
TEST(lack_of_address_space_is_an_error) {
    static const uint16_t SCHEMES[] = {COMPRESSION_NONE, COMPRESSION_LZW,  COMPRESSION_ADOBE_DEFLATE,
                                       COMPRESSION_ZSTD, COMPRESSION_LERC, COMPRESSION_JPEG};
    struct rlimit limit;
    unsigned long pages = 0;
    FILE *status = fopen("/proc/self/statm", "r");
    REQUIRE(status && fscanf(status, "%lu", &pages) == 1 && !fclose(status) && !getrlimit(RLIMIT_AS, &limit));
    limit.rlim_cur = pages * getpagesize() + GB / 4;
    REQUIRE(!setrlimit(RLIMIT_AS, &limit));
    FOR_EACH(scheme, SCHEMES) {
        context("compression %d", *scheme);
        /* One row of a gigabyte, of which the caller wants ten bytes. */
        uint8_t bytes[64] = {0x80};
        Entry entries[] = {ONE_STRIP(1u << 30, 1, 8, *scheme, PHOTOMETRIC_MINISBLACK, sizeof bytes)};
        build_file("in.tif", bytes, sizeof bytes, entries, COUNT(entries));
        TIFF *tiff = open_file("in.tif", "r");
        bool failed = TIFFReadEncodedStrip(tiff, 0, bytes, 10) == -1;
        Messages messages = take_messages();
        CHECK(failed ? messages.errors == 1 && !strstr(messages.last, "internal") : *scheme == COMPRESSION_NONE);
        TIFFClose(tiff);
    }
}
#endif
