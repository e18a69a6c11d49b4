/* What only Windows has: names in three encodings, handles, and several C runtimes in one process.
 *
 * This program uses the Universal CRT, as those built by MSVC do. The DLL is linked to msvcrt.dll. */
#include <float.h>
#include <locale.h>
#include <math.h>
#define NOGDI
#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#include "../host/workload.h"
#include "memory_file.h"
#include "observe.h"

#define TIFFOpenW SYMBOL(TIFFOpenW)
#define TIFFOpenWExt SYMBOL(TIFFOpenWExt)

static bool exists(const wchar_t *name) { return GetFileAttributesW(name) != INVALID_FILE_ATTRIBUTES; }

SCENARIO(windows_wide_names_open_in_every_mode) {
    static const wchar_t *const names[] = {L"plain.tif", L"caf\u00e9.tif", L"\u9875 \u0416\U0001F4C4.tif"};
    FOR_EACH(name, names) {
        context("name %td", name - names);
        CHECK(!TIFFOpenW(*name, "r") && !TIFFOpenW(*name, "r+") && !exists(*name));
        for (unsigned number = 0; number < 2; number++) {
            TIFF *tiff = TIFFOpenW(*name, number ? "a" : "w");
            REQUIRE(tiff && exists(*name));
            SEE_TEXT(TIFFFileName(tiff));
            write_page(tiff, numbered_page(number));
            TIFFClose(tiff);
        }
        TIFF *tiff = TIFFOpenWExt(*name, "r", NULL);
        REQUIRE(tiff && TIFFSetDirectory(tiff, 1));
        check_pixels(tiff, numbered_page(1));
        TIFFClose(tiff);
    }
}

static int count_error(TIFF *tiff, void *count, const char *module, const char *format, va_list list) {
    (void)tiff, (void)module, (void)format, (void)list;
    return ++*(int *)count;
}

SCENARIO(windows_wide_open_uses_its_options) {
    int errors = 0;
    TIFFOpenOptions *options = TIFFOpenOptionsAlloc();
    TIFFOpenOptionsSetErrorHandlerExtR(options, count_error, &errors);
    CHECK(!TIFFOpenWExt(L"missing.tif", "r", options) && errors == 1);
    TIFFOpenOptionsFree(options);
}

SCENARIO(windows_narrow_name_means_what_it_does_to_fopen) {
    static const char *const names[] = {"caf\xe9.tif", "caf\xc3\xa9.tif"};
    FOR_EACH(name, names) {
        make_file(*name, "w", PAGE());
        FILE *file = fopen(*name, "rb");
        CHECK(file && !fclose(file));
    }
}

TEST(windows_typed_name_is_in_utf8) {
    int (*open_typed)(const char *, uint32_t, const void *, TIFF **) = library_symbol("FTIFFOpen");
    TIFF *tiff = TIFFOpenW(L"\u9875\U0001F4C4.tif", "w");
    write_page(tiff, PAGE());
    TIFFClose(tiff);
    enum { READ = 0 };
    REQUIRE(!open_typed("\u9875\U0001F4C4.tif", READ, NULL, &tiff));
    check_pixels(tiff, PAGE());
    TIFFClose(tiff);
}

TEST(windows_failed_open_leaves_its_cause_for_get_last_error) {
    TIFFSetErrorHandler(NULL);
    TIFF *tiff = TIFFOpen("missing.tif", "r");
    CHECK(!tiff && GetLastError() == ERROR_FILE_NOT_FOUND);
    tiff = TIFFOpenW(L"missing\\out.tif", "w");
    CHECK(!tiff && GetLastError() == ERROR_PATH_NOT_FOUND);
}

SCENARIO(windows_invalid_handle_is_refused) {
    CHECK(!TIFFFdOpen(-1, "none", "r"));
    CHECK(!TIFFFdOpen(0, "none", "w"));
}

SCENARIO(windows_file_may_be_open_twice) {
    TIFF *writer = open_file("out.tif", "w");
    write_page(writer, PAGE());
    TIFF *reader = open_file("out.tif", "r");
    check_pixels(reader, PAGE());
    TIFFClose(reader);
    TIFFClose(writer);
}

static size_t block_size(void *memory) { return _msize(memory); }

SCENARIO(windows_memory_is_the_programs_own) {
    char *memory = _TIFFmalloc(100);
    CHECK(HeapValidate((HANDLE)_get_heap_handle(), 0, memory) && block_size(memory) == 100);
    free(realloc(memory, 200));
    memory = _TIFFrealloc(strdup("kept"), 5000);
    CHECK(memory && !strcmp(memory, "kept") && block_size(memory) == 5000);
    _TIFFfree(memory);
    /* The reference does not export the next call. */
    if (library_in_use() == REFERENCE) return;
    memory = _TIFFcalloc(3, 7);
    CHECK(HeapValidate((HANDLE)_get_heap_handle(), 0, memory) && !memory[20]);
    free(memory);
}

static char *text_of(const char *path) {
    FILE *file = fopen(path, "ab");
    REQUIRE(file && fputc(0, file) == 0 && !fclose(file));
    return (char *)load_file(path).data;
}

static TIFF *page_with_a_real_number(void) {
    TIFF *tiff = open_file("out.tif", "w");
    describe_page(tiff, PAGE());
    TIFFSetField(tiff, TIFFTAG_XRESOLUTION, 72.5);
    TIFFSetField(tiff, TIFFTAG_YRESOLUTION, 1e-5);
    return tiff;
}

SCENARIO(windows_printing_uses_the_programs_streams_and_locale) {
    /* A runtime keeps only its first streams in its own image. */
    FILE *stream = NULL;
    for (int count = 0; count < 30; count++) stream = fopen("printed.txt", "w");
    REQUIRE(stream && setlocale(LC_NUMERIC, "German"));
    TIFFPrintDirectory(page_with_a_real_number(), stream, 0);
    fclose(stream);
    CHECK(strstr(text_of("printed.txt"), "Resolution: 72,5, 1e-05\r\n") != NULL);
}

TEST(windows_printing_takes_a_stream_of_another_runtime) {
    HMODULE old = LoadLibraryA("msvcr100.dll");
    REQUIRE(old != NULL);
    FILE *(*open_stream)(const char *, const char *) = (void *)GetProcAddress(old, "fopen");
    int (*close_stream)(FILE *) = (void *)GetProcAddress(old, "fclose");
    FILE *stream = open_stream("printed.txt", "w");
    TIFFPrintDirectory(page_with_a_real_number(), stream, 0);
    close_stream(stream);
    CHECK(strstr(text_of("printed.txt"), "Resolution: 72.5") != NULL);
}

SCENARIO(windows_default_handler_follows_a_reopened_stderr) {
    restore_default_handlers();
    REQUIRE(freopen("errors.txt", "w", stderr) != NULL);
    TIFFError("module", "%zu and %llu", (size_t)7, 1ull << 40);
    fclose(stderr);
    CHECK(!strcmp(text_of("errors.txt"), "module: 7 and 1099511627776.\r\n"));
}

static tmsize_t write_to_a_full_disk(thandle_t uses_errno, void *bytes, tmsize_t size) {
    (void)bytes, (void)size;
    if (*(bool *)uses_errno) errno = ENOSPC;
    else SetLastError(ERROR_DISK_FULL);
    return -1;
}

static toff_t stay_at_the_start(thandle_t data, toff_t offset, int whence) { return (void)data, (void)whence, offset; }
static toff_t no_size(thandle_t data) { return (void)data, 0; }
static int do_nothing(thandle_t data) { return (void)data, 0; }

TEST(windows_io_function_names_its_cause_in_either_way) {
    static bool ways[] = {true, false};
    FOR_EACH(uses_errno, ways) {
        TIFF *tiff = TIFFClientOpen("disk", "w", uses_errno, write_to_a_full_disk, write_to_a_full_disk,
                                    stay_at_the_start, do_nothing, no_size, NULL, NULL);
        Messages messages = take_messages();
        CHECK(!tiff && strstr(messages.last, *uses_errno ? "no storage space" : "os error 112"));
    }
}

/* Delphi's programs run like this. */
TEST(windows_floating_point_traps_are_not_raised_and_stay_on) {
    static const double values[] = {1e300, -1, INFINITY, NAN};
    _clearfp();
    unsigned control = _controlfp(_MCW_EM & ~(_EM_INVALID | _EM_ZERODIVIDE | _EM_OVERFLOW), _MCW_EM);
    FOR_EACH(value, values) {
        TIFF *tiff = open_file("out.tif", "w");
        TIFFSetField(tiff, TIFFTAG_XRESOLUTION, *value);
        write_page(tiff, PAGE());
        TIFFClose(tiff);
        _TIFFClampDoubleToUInt32(*value);
        LogL16fromY(*value, SGILOGENCODE_NODITHER);
    }
    for_each_kind(write_and_read);
    CHECK(_controlfp(0, 0) == control && !(control & _EM_INVALID));
}
