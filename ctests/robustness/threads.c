/* What FERROTIFF_THREADS promises, and handles on many threads of the caller's own. */
#include <dirent.h>
#include <pthread.h>
#include <stdatomic.h>
#ifndef _WIN32
#include <sys/wait.h>
#endif
#include <unistd.h>

#include "attempts.h"

#define LARGE .width = 2048, .height = 512, .rows_per_strip = 16, LZW

#ifndef _WIN32
static int thread_count(void) {
    int count = 0;
    DIR *tasks = opendir("/proc/self/task");
    for (struct dirent *task; (task = readdir(tasks));) count += task->d_name[0] != '.';
    closedir(tasks);
    return count;
}
#endif

static Bytes written_with(const char *threads, Page page) {
    setenv("FERROTIFF_THREADS", threads, 1);
    MemoryFile file = {0};
    TIFF *tiff = open_memory(&file, "w");
    write_page(tiff, page);
    TIFFClose(tiff);
    return file.bytes;
}

TEST(threads_write_the_same_bytes) {
    static const uint16_t SCHEMES[] = {COMPRESSION_LZW, COMPRESSION_ADOBE_DEFLATE, COMPRESSION_ZSTD, COMPRESSION_JPEG};
    static const Page PAGES[] = {PAGE(LARGE), PAGE(LARGE, .by_scanline = true),
                                 PAGE(LARGE, .tile_width = 128, .tile_length = 128)};
    FOR_EACH(scheme, SCHEMES) FOR_EACH(layout, PAGES) {
        context("compression %d, layout %td", *scheme, layout - PAGES);
        Page page = *layout;
        page.compression = *scheme;
        Bytes one = written_with("1", page), four = written_with("4", page);
        CHECK(one.size == four.size && !memcmp(one.data, four.data, one.size));
        free(one.data);
        free(four.data);
    }
}

#ifndef _WIN32
static void *wait_for_ever(void *unused) {
    while (pause()) continue;
    return unused;
}

TEST(threads_start_only_when_asked) {
    /* ThreadSanitizer starts a thread of its own beside the program's first. */
    pthread_t first;
    REQUIRE(!pthread_create(&first, NULL, wait_for_ever, NULL) && !pthread_detach(first));
    int before = thread_count();
    Page page = PAGE(LARGE);
    make_file("in.tif", "w", page);
    for (int asked = 0; asked < 2; asked++) {
        asked ? setenv("FERROTIFF_THREADS", "3", 1) : unsetenv("FERROTIFF_THREADS");
        TIFF *tiff = open_file("in.tif", "r");
        CHECK(thread_count() == before);
        check_pixels(tiff, page);
        CHECK(thread_count() == before + (asked ? 2 : 0));
        TIFFClose(tiff);
    }
}
#endif

TEST(threads_show_each_byte_count_at_once) {
    Page page = PAGE(LARGE);
    setenv("FERROTIFF_THREADS", "3", 1);
    TIFF *tiff = open_file("out.tif", "w");
    describe_page(tiff, page);
    uint64_t *counts = NULL;
    for (uint32_t i = 0; i < segment_count(page); i++) {
        write_segment(tiff, page, i);
        if (i == 9) CHECK(TIFFGetStrileByteCount(tiff, i) > 0 && TIFFGetStrileOffset(tiff, i - 1) > 0);
        if (i == 19) CHECK(TIFFGetField(tiff, TIFFTAG_STRIPBYTECOUNTS, &counts));
        if (counts) CHECK(counts[i] > 0);
    }
    TIFFClose(tiff);
}

TEST(threads_leave_an_error_with_its_own_call) {
    Page page = PAGE(LARGE);
    MemoryFile file = {.bytes = written_with("3", page)};
    TIFF *tiff = open_memory(&file, "r");
    memset(file.bytes.data + TIFFGetStrileOffset(tiff, 20) + 2, 0xff, 100);
    static uint8_t strip[2048 * 16];
    for (uint32_t i = 0; i < segment_count(page); i++) {
        bool failed = TIFFReadEncodedStrip(tiff, i, strip, -1) < 0;
        CHECK(take_messages().errors == (i == 20) && failed == (i == 20));
    }
    TIFFClose(tiff);
    free(file.bytes.data);
}

#ifndef _WIN32
TEST(threads_do_not_hang_a_child_after_fork) {
    Page page = PAGE(LARGE);
    Bytes pixels = page_pixels(page);
    MemoryFile in = {.bytes = written_with("3", page)}, out = {0};
    TIFF *reader = open_memory(&in, "r"), *writer = open_memory(&out, "w");
    describe_page(writer, page);
    static uint8_t strip[2048 * 16];
    pid_t child = 1;
    bool copied = true;
    for (uint32_t i = 0; i < segment_count(page); i++) {
        if (i == 14 && !(child = fork())) alarm(60);
        copied &= TIFFReadEncodedStrip(reader, i, strip, -1) > 0 &&
                  TIFFWriteEncodedStrip(writer, i, strip, sizeof strip) > 0;
    }
    TIFFClose(reader);
    TIFFClose(writer);
    copied &= whole_pages(out.bytes, page, pixels) == 1;
    /* The memory of the threads that a child lacks is lost to it, which a leak check at its exit would report. */
    if (!child) _exit(execlp(copied ? "true" : "false", "verdict", NULL));
    int status;
    CHECK(copied && waitpid(child, &status, 0) == child && status == 0);
    free(pixels.data);
    free(in.bytes.data);
    free(out.bytes.data);
}
#endif

enum { CALLERS = 4, ROUNDS = 200 };
static atomic_int heard, finished;

static void count(const char *module, const char *format, va_list arguments) {
    (void)module, (void)format, (void)arguments;
    heard++;
}

static void count_too(const char *module, const char *format, va_list arguments) { count(module, format, arguments); }

static void *fail_once_a_round(void *unused) {
    for (int i = 0; i < ROUNDS; i++) {
        uint8_t row[64];
        TIFF *tiff = TIFFOpen("in.tif", "r");
        if (TIFFReadScanline(tiff, row, 0, 0) == 1) TIFFReadScanline(tiff, row, 1000, 0);
        TIFFClose(tiff);
    }
    finished++;
    return unused;
}

TEST(threads_of_the_caller_lose_no_message_while_the_handler_changes) {
    make_file("in.tif", "w", PAGE(LZW));
    pthread_t callers[CALLERS];
    TIFFSetErrorHandler(count);
    FOR_EACH(caller, callers) REQUIRE(!pthread_create(caller, NULL, fail_once_a_round, NULL));
    for (unsigned turn = 0; finished < CALLERS; turn++, sched_yield())
        TIFFSetErrorHandler(turn % 2 ? count : count_too);
    FOR_EACH(caller, callers) pthread_join(*caller, NULL);
    CHECK(heard == CALLERS * ROUNDS);
}
