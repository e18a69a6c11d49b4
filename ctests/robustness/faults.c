/* A fault at every I/O call in turn gives an error or does no harm, and never a false success. */
#include <signal.h>
#ifndef _WIN32
#include <sys/resource.h>
#endif

#include "attempts.h"
#include "faulty_file.h"
#include "observe.h"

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

static void read_a_raster(FaultyFile *file, Page page, Bytes pixels) {
    uint32_t *raster = malloc(pixels.size * sizeof *raster);
    TIFF *tiff = open_faulty(file, "r");
    bool read = tiff && TIFFReadRGBAImageOriented(tiff, page.width, page.height, raster, ORIENTATION_TOPLEFT, 1);
    TIFFClose(tiff);
    CHECK(read == (take_messages().errors == 0) && (read || !is_harmless(file->fault)));
    size_t right = 0;
    while (read && right < pixels.size && TIFFGetR(raster[right]) == pixels.data[right]) right++;
    CHECK(!read || right == pixels.size);
    free(raster);
}

/* Closes as a program does that gives up after an error, and checks that an error came with each failure. */
static void end_writing(TIFF *tiff, bool written, Fault fault) {
    if (tiff && !written) TIFFSetMode(tiff, 0);
    TIFFClose(tiff);
    CHECK(written == (take_messages().errors == 0) && (written || !is_harmless(fault)));
}

static void create_a_bigtiff(FaultyFile *file, Page page, Bytes pixels) {
    file->file.bytes.size = 0;
    TIFF *tiff = open_faulty(file, "w8");
    int pages = 0;
    while (tiff && pages < 2 && try_writing(tiff, page, pixels)) pages++;
    end_writing(tiff, pages == 2, file->fault);
    if (pages) CHECK(whole_pages(file->file.bytes, page, pixels) == pages);
}

static void append_a_page(FaultyFile *file, Page page, Bytes pixels) {
    TIFF *tiff = open_faulty(file, "a");
    bool written = tiff && try_writing(tiff, page, pixels);
    end_writing(tiff, written, file->fault);
    CHECK(whole_pages(file->file.bytes, page, pixels) == 2 + written);
}

static void change_the_artist(FaultyFile *file, Page page, Bytes pixels, int (*write)(TIFF *)) {
    TIFF *tiff = open_faulty(file, "r+c");
    bool written = tiff && TIFFSetField(tiff, TIFFTAG_ARTIST, "someone else") && write(tiff);
    end_writing(tiff, written, file->fault);
    CHECK(whole_pages(file->file.bytes, page, pixels) == 2);
    ON_REFERENCE {
        const char *artist = "";
        tiff = open_memory(&file->file, "r");
        CHECK(TIFFGetField(tiff, TIFFTAG_ARTIST, &artist) && !strcmp(artist, "someone else") == written);
        TIFFClose(tiff);
    }
}

static void move_the_first_directory(FaultyFile *file, Page page, Bytes pixels) {
    change_the_artist(file, page, pixels, TIFFRewriteDirectory);
}

static void overwrite_the_first_directory(FaultyFile *file, Page page, Bytes pixels) {
    change_the_artist(file, page, pixels, TIFFWriteDirectory);
}

static void replace_the_pixels(FaultyFile *file, Page page, Bytes pixels) {
    /* A strip that is replaced goes to no other thread, so the large pages add nothing. */
    if (page.width > 100) return;
    Bytes inverse = {malloc(pixels.size), pixels.size};
    for (size_t i = 0; i < pixels.size; i++) inverse.data[i] = ~pixels.data[i];
    TIFF *tiff = open_faulty(file, "r+");
    bool written = tiff != NULL;
    for (int i = 0; written && i < 2; i++)
        written = TIFFSetDirectory(tiff, i) && try_writing_pixels(tiff, page, inverse) && TIFFFlush(tiff);
    end_writing(tiff, written, file->fault);
    if (written) CHECK(whole_pages(file->file.bytes, page, inverse) == 2);
    free(inverse.data);
}

TEST(faults_while_reading) {
    for (Fault fault = FAIL_ONCE; fault <= SHRINK; fault++) at_every_call(fault, read_both_pages);
}

TEST(faults_while_reading_a_raster) {
    for (Fault fault = FAIL_ONCE; fault <= SHRINK; fault++) at_every_call(fault, read_a_raster);
}

TEST(faults_while_creating) {
    for (Fault fault = FAIL_ONCE; fault < SHRINK; fault++) at_every_call(fault, create_a_bigtiff);
}

/* FAIL_FROM_ON leaves the file as a process killed at that call would. */
TEST(faults_while_appending) {
    for (Fault fault = FAIL_ONCE; fault < SHRINK; fault++) at_every_call(fault, append_a_page);
}

TEST(faults_while_rewriting) {
    for (Fault fault = FAIL_ONCE; fault < SHRINK; fault++) at_every_call(fault, move_the_first_directory);
}

TEST(faults_while_rewriting_in_place) {
    for (Fault fault = FAIL_ONCE; fault < SHRINK; fault++) at_every_call(fault, overwrite_the_first_directory);
}

TEST(faults_while_replacing_pixels) {
    for (Fault fault = FAIL_ONCE; fault < SHRINK; fault++) at_every_call(fault, replace_the_pixels);
}

#ifndef _WIN32
/* The system cuts short the write that meets the limit, and fails the next. */
TEST(faults_of_a_descriptor_on_a_full_disk) {
    Page page = PAGE();
    Bytes pixels = page_pixels(page), contents = two_pages(page, pixels);
    struct rlimit usual;
    REQUIRE(!getrlimit(RLIMIT_FSIZE, &usual) && signal(SIGXFSZ, SIG_IGN) != SIG_ERR);
    bool written = false;
    for (size_t room = 0; !written && CHECK(room < contents.size); room += 7) {
        context("room for %zu bytes", room);
        save_file("out.tif", contents.data, contents.size);
        REQUIRE(!setrlimit(RLIMIT_FSIZE, &(struct rlimit){contents.size + room, usual.rlim_max}));
        TIFF *tiff = TIFFOpen("out.tif", "a");
        written = tiff && try_writing(tiff, page, pixels);
        end_writing(tiff, written, FAIL_FROM_ON);
        REQUIRE(!setrlimit(RLIMIT_FSIZE, &usual));
        Bytes file = load_file("out.tif");
        CHECK(whole_pages(file, page, pixels) == 2 + written && (room > pixels.size || !written));
        free(file.data);
    }
    free(pixels.data);
    free(contents.data);
}
#endif

TEST(faults_let_a_raw_strip_be_written_again) {
    Page page = PAGE();
    Bytes pixels = page_pixels(page), contents = two_pages(page, pixels);
    FaultyFile file = faulty_file(contents, FAIL_ONCE, 0);
    TIFF *tiff = open_faulty(&file, "r+");
    tmsize_t size = segment_size(page, 0);
    CHECK(TIFFGetStrileByteCount(tiff, 0) == (uint64_t)size && TIFFWriteRawStrip(tiff, 1, pixels.data, size) == size);
    file.at = file.calls + 1;
    CHECK(TIFFWriteRawStrip(tiff, 0, pixels.data, size) == -1 && TIFFWriteRawStrip(tiff, 0, pixels.data, size) == size);
    CHECK(TIFFGetStrileByteCount(tiff, 0) == (uint64_t)size);
    TIFFClose(tiff);
    free(file.file.bytes.data);
    free(pixels.data);
    free(contents.data);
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
