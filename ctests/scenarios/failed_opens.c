/* What handlers and `errno` tell a program about an open that fails. */
#include <errno.h>

#include "memory_file.h"

static MemoryFile file;
static int calls, strangers;

static void with_data(thandle_t data, const char *module, const char *format, va_list arguments) {
    (void)module, (void)format, (void)arguments;
    calls++;
    strangers += data != &file;
}

static int with_handle(TIFF *tiff, void *user, const char *module, const char *format, va_list arguments) {
    (void)user, (void)module, (void)format, (void)arguments;
    strangers += !tiff || TIFFClientdata(tiff) != &file || strcmp(TIFFFileName(tiff), "memory");
    return 0;
}

SCENARIO(failed_open_gives_handlers_the_handle_and_the_client_data) {
    static const Bytes contents[] = {
        {(uint8_t *)"", 0}, {(uint8_t *)"no TIFF file", 12}, {(uint8_t *)"II*\0\x40\0\0\0", 8}};
    TIFFOpenOptions *options = TIFFOpenOptionsAlloc();
    TIFFOpenOptionsSetErrorHandlerExtR(options, with_handle, NULL);
    TIFFSetErrorHandlerExt(with_data);
    FOR_EACH(bytes, contents) {
        context("%zu bytes", bytes->size);
        file = (MemoryFile){.bytes = *bytes};
        calls = strangers = 0;
        CHECK(!TIFFClientOpenExt("memory", "r", &file, MEMORY_CALLBACKS, options));
        CHECK(calls > 0 && !strangers && !file.closes);
    }
    context("a full disk");
    file = (MemoryFile){.capacity = 1};
    calls = strangers = 0;
    CHECK(!TIFFClientOpenExt("memory", "w", &file, MEMORY_CALLBACKS, options));
    CHECK(calls > 0 && !strangers);
    context("a bad mode");
    calls = strangers = 0;
    CHECK(!TIFFClientOpen("memory", "x", &file, MEMORY_CALLBACKS));
    CHECK(calls > 0 && !strangers);
    TIFFOpenOptionsFree(options);
}

#ifndef _WIN32
SCENARIO(failed_open_leaves_its_cause_in_errno) {
    TIFF *tiff = TIFFOpen("missing.tif", "r");
    CHECK(!tiff && errno == ENOENT);
    tiff = TIFFOpen(".", "w");
    CHECK(!tiff && errno == EISDIR);
    tiff = TIFFOpen("/dev/full", "w");
    CHECK(!tiff && errno == ENOSPC);
}
#endif
