/* A fault at every I/O call in turn gives an error or does no harm, and never a false success. */
#include "attempts.h"
#include "faulty_file.h"

/* Large enough for read-ahead and write-behind to start. */
#define LARGE .width = 2048, .height = 256, .rows_per_strip = 32, .smooth = true
static const Page PAGES[] = {PAGE(), PAGE(LZW, .by_scanline = true), PAGE(LARGE, .compression = COMPRESSION_PACKBITS),
                             PAGE(LARGE, .compression = COMPRESSION_PACKBITS, .by_scanline = true)};
static const char *const THREADS[] = {"1", "3"};

static bool is_harmless(Fault fault) { return fault == SHORT_ONCE || fault == INTERRUPTED; }

static Bytes two_pages(Page page, Bytes pixels) {
    MemoryFile file = {0};
    TIFF *tiff = open_memory(&file, "w");
    REQUIRE(try_writing(tiff, page, pixels) && try_writing(tiff, page, pixels));
    TIFFClose(tiff);
    return file.bytes;
}

/* Runs `attempt` on a file of two pages once for each call that it makes. */
static void at_every_call(Fault fault, void (*attempt)(FaultyFile *, Page, Bytes)) {
    FOR_EACH(threads, THREADS) FOR_EACH(page, PAGES) {
        setenv("FERROTIFF_THREADS", *threads, 1);
        Bytes pixels = page_pixels(*page), contents = two_pages(*page, pixels);
        for (int at = 1, calls = 1; at <= calls; at++) {
            context("fault %d at call %d, page %td, %s threads", fault, at, page - PAGES, *threads);
            FaultyFile file = faulty_file(contents, fault, at);
            attempt(&file, *page, pixels);
            CHECK(!file.called_from_another_thread);
            calls = file.calls < at ? 0 : at + 1;
            free(file.file.bytes.data);
        }
        free(pixels.data);
        free(contents.data);
    }
}

static void read_both_pages(FaultyFile *file, Page page, Bytes pixels) {
    bool wrong = false;
    TIFF *tiff = open_faulty(file, "rc");
    bool read = tiff && try_reading(tiff, page, pixels, &wrong) && TIFFReadDirectory(tiff) &&
                try_reading(tiff, page, pixels, &wrong);
    TIFFClose(tiff);
    Messages messages = take_messages();
    /* A file that has lost a tag's value, or a directory's tail, says so in a warning. */
    CHECK(read || messages.errors > 0 || (file->fault == SHRINK && messages.warnings > 0));
    CHECK(!wrong && (read || !is_harmless(file->fault)));
}

static void append_a_page(FaultyFile *file, Page page, Bytes pixels) {
    TIFF *tiff = open_faulty(file, "a");
    bool written = tiff && try_writing(tiff, page, pixels);
    /* A program that has met an error gives the page up. */
    if (tiff && !written) TIFFSetMode(tiff, 0);
    TIFFClose(tiff);
    CHECK(written == (take_messages().errors == 0) && (written || !is_harmless(file->fault)));
    CHECK(whole_pages(file->file.bytes, page, pixels) == 2 + written);
}

static void rewrite_the_first_directory(FaultyFile *file, Page page, Bytes pixels) {
    TIFF *tiff = open_faulty(file, "r+");
    bool written = tiff && TIFFSetField(tiff, TIFFTAG_COPYRIGHT, "a new tag") && TIFFRewriteDirectory(tiff);
    TIFFClose(tiff);
    CHECK(written == (take_messages().errors == 0) && (written || !is_harmless(file->fault)));
    CHECK(whole_pages(file->file.bytes, page, pixels) == 2);
}

TEST(faults_while_reading) {
    for (Fault fault = FAIL_ONCE; fault <= SHRINK; fault++) at_every_call(fault, read_both_pages);
}

/* FAIL_FROM_ON leaves the file as a process killed at that call would. */
TEST(faults_while_appending) {
    for (Fault fault = FAIL_ONCE; fault < SHRINK; fault++) at_every_call(fault, append_a_page);
}

TEST(faults_while_rewriting) {
    for (Fault fault = FAIL_ONCE; fault < SHRINK; fault++) at_every_call(fault, rewrite_the_first_directory);
}

TEST(faults_at_close_reach_the_handler) {
    FOR_EACH(threads, THREADS) {
        setenv("FERROTIFF_THREADS", *threads, 1);
        Page page = PAGE(LZW);
        MemoryFile file = {0};
        TIFF *tiff = open_memory(&file, "w");
        describe_page(tiff, page);
        write_pixels(tiff, page);
        file.capacity = file.bytes.size;
        TIFFClose(tiff);
        CHECK(take_messages().errors > 0);
        free(file.bytes.data);
    }
}

TEST(faults_leave_a_growing_directory_and_parked_rows_whole) {
    Page page = PAGE();
    Bytes pixels = page_pixels(page);
    MemoryFile file = {.bytes = two_pages(page, pixels)};
    file.capacity = file.bytes.size;
    TIFF *tiff = open_memory(&file, "r+");
    CHECK(TIFFSetDirectory(tiff, 1) && TIFFSetField(tiff, TIFFTAG_COPYRIGHT, "new") && !TIFFWriteDirectory(tiff));
    CHECK(whole_pages(file.bytes, page, pixels) == 2);

    uint8_t row[64] = {0};
    CHECK(TIFFSetDirectory(tiff, 0) && TIFFWriteScanline(tiff, row, 3, 0) == 1);
    file.capacity = 1;
    CHECK(!TIFFFlush(tiff));
    file.capacity = 0;
    CHECK(TIFFFlush(tiff) && TIFFSetDirectory(tiff, 0));
    CHECK(TIFFReadScanline(tiff, memset(row, 1, sizeof row), 3, 0) == 1 && row[5] == 0);
    TIFFClose(tiff);
    free(file.bytes.data);
    free(pixels.data);
}
