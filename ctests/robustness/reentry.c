/* Handlers and I/O functions that call back into the library, and handlers that never return. */
#include <setjmp.h>

#include "memory_file.h"
#include "observe.h"

static TIFF *handle;
static uint8_t strip[512];
static int answers, refusals;

static tmsize_t inquisitive_read(thandle_t file, void *buffer, tmsize_t size) {
    if (handle) {
        answers += page_number(handle) == 0 && TIFFClientdata(handle) == file && TIFFStripSize(handle) > 0;
        refusals += TIFFReadEncodedStrip(handle, 0, strip, -1) == -1 && strstr(take_messages().last, "own I/O");
    }
    return memory_read(file, buffer, size);
}

TEST(reentry_from_an_io_function_gets_tags_and_no_pixels) {
    make_numbered_pages("in.tif", "w", 1);
    MemoryFile file = {.bytes = load_file("in.tif")};
    handle = TIFFClientOpen("memory", "r", &file, inquisitive_read, memory_write, memory_seek, memory_close,
                            memory_size, NULL, NULL);
    check_pixels(handle, numbered_page(0));
    CHECK(answers > 0 && refusals == answers);
    TIFFClose(handle);
    free(file.bytes.data);
}

static jmp_buf escape;
static int depth, deepest;

/* Fails again twice over, moves to another page, and leaves all three calls at once. */
static int restless(TIFF *tiff, void *data, const char *module, const char *format, va_list arguments) {
    (void)data, (void)module, (void)format, (void)arguments;
    if ((deepest = ++depth) < 3) TIFFReadEncodedStrip(tiff, 99, strip, -1);
    TIFFSetDirectory(tiff, 1);
    longjmp(escape, 1);
}

TEST(reentry_from_a_handler_may_fail_again_and_jump) {
    make_numbered_pages("in.tif", "w", 2);
    TIFFOpenOptions *options = TIFFOpenOptionsAlloc();
    TIFFOpenOptionsSetErrorHandlerExtR(options, restless, NULL);
    TIFFOpenOptionsSetWarningHandlerExtR(options, restless, NULL);
    handle = TIFFOpenExt("in.tif", "r", options);
    TIFFOpenOptionsFree(options);
    for (volatile int call = 0; call < 3; call++) {
        context("call %d", call);
        depth = deepest = 0;
        CHECK(TIFFSetDirectory(handle, 0));
        if (!setjmp(escape)) {
            if (call == 0) TIFFReadScanline(handle, strip, 1000, 0);
            if (call == 1) TIFFSetField(handle, TIFFTAG_ORIENTATION, 9);
            if (call == 2) TIFFFieldWithName(handle, "a warning");
        }
        CHECK(deepest == 3 && page_number(handle) == 1);
        check_pixels(handle, numbered_page(1));
    }
    TIFFClose(handle);
}
