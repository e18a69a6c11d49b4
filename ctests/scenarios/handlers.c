/* Global and per-handle message handlers. */
#include <setjmp.h>
#include <unistd.h>

#include "memory_file.h"
#include "observe.h"

static char heard[1024];

static void hear(const char *who, const char *module, const char *format, va_list arguments) {
    size_t used = strlen(heard);
    used += snprintf(heard + used, sizeof heard - used, "[%s %s ", who, module ? module : "-");
    if (used < sizeof heard) vsnprintf(heard + used, sizeof heard - used, format, arguments);
}

#define SEE_HEARD() (SEE_TEXT(heard), heard[0] = 0)

static void plain(const char *module, const char *format, va_list arguments) {
    hear("plain", module, format, arguments);
}

static thandle_t heard_handle;

static void extended(thandle_t handle, const char *module, const char *format, va_list arguments) {
    heard_handle = handle;
    hear("extended", module, format, arguments);
}

typedef struct {
    int result, calls;
    TIFF *tiff;
} Listener;

static int per_handle(TIFF *tiff, void *data, const char *module, const char *format, va_list arguments) {
    Listener *listener = data;
    listener->calls++;
    listener->tiff = tiff;
    hear("own", module, format, arguments);
    return listener->result;
}

SCENARIO(handlers_global) {
    int handle;
    CHECK(TIFFSetErrorHandler(plain) != NULL && TIFFSetWarningHandler(NULL) != NULL);
    TIFFError("module", "%d %s %.2f %llu %%", -3, "text", 1.5, 1ull << 40);
    TIFFWarning("module", "unheard");
    SEE_HEARD();
    CHECK(TIFFSetErrorHandlerExt(extended) == NULL);
    TIFFErrorExt(&handle, NULL, "%d %g", 7, 0.25);
    CHECK(heard_handle == &handle);
    SEE_HEARD();
    TIFFError("module", "no handle");
    CHECK(heard_handle == NULL);
    SEE_HEARD();
    CHECK(TIFFSetErrorHandler(NULL) == plain && TIFFSetErrorHandlerExt(NULL) == extended);
    CHECK(TIFFSetWarningHandler(plain) == NULL && TIFFSetWarningHandlerExt(extended) == NULL);
    TIFFError("module", "unheard");
    TIFFWarning("one", "%s", "first");
    TIFFWarningExt(&handle, "two", "%s", "second");
    TIFFWarningExtR(NULL, "three", "%s", "third");
    SEE_HEARD();
}

SCENARIO(handlers_print_by_default) {
    REQUIRE(freopen("stderr.txt", "w", stderr) != NULL);
    restore_default_handlers();
    TIFFError("module", "error %d", 1);
    TIFFError(NULL, "error %d", 2);
    TIFFWarning("module", "warning %d", 3);
    TIFFWarning(NULL, "warning %d", 4);
    fflush(stderr);
    Bytes text = load_file("stderr.txt");
    SEE_TEXT((char *)text.data);
    free(text.data);
}

static TIFF *open_with_listeners(const char *path, Listener *errors, Listener *warnings) {
    TIFFOpenOptions *options = TIFFOpenOptionsAlloc();
    TIFFOpenOptionsSetErrorHandlerExtR(options, per_handle, errors);
    TIFFOpenOptionsSetWarningHandlerExtR(options, per_handle, warnings);
    TIFF *tiff = TIFFOpenExt(path, "r", options);
    TIFFOpenOptionsFree(options);
    return tiff;
}

SCENARIO(handlers_per_handle) {
    uint8_t buffer[512];
    make_file("in.tif", "w", PAGE());
    TIFFSetErrorHandler(plain);
    TIFFSetWarningHandler(plain);
    for (int handled = 0; handled < 2; handled++) {
        context("the handler returns %d", handled);
        Listener errors = {.result = handled}, warnings = {.result = handled};
        TIFF *tiff = open_with_listeners("in.tif", &errors, &warnings);
        REQUIRE(tiff != NULL);
        TIFFErrorExtR(tiff, "module", "%s %d", "error", 1);
        TIFFWarningExtR(tiff, "module", "%s %d", "warning", 2);
        SEE_HEARD();
        CHECK(errors.calls == 1 && warnings.calls == 1 && errors.tiff == tiff && warnings.tiff == tiff);
        CHECK(TIFFReadEncodedStrip(tiff, 99, buffer, -1) == -1);
        CHECK(errors.calls == 2 && errors.tiff == tiff);
        SEE(strstr(heard, "[plain") != NULL);
        TIFFClose(tiff);

        heard[0] = 0;
        CHECK(open_with_listeners("absent.tif", &errors, &warnings) == NULL);
        CHECK(errors.calls == 3 && errors.tiff == NULL && strstr(heard, "absent.tif"));
        SEE(strstr(heard, "[plain") != NULL);
        heard[0] = 0;
    }
}

SCENARIO(handlers_get_the_client_handle) {
    uint8_t buffer[512];
    make_file("in.tif", "w", PAGE());
    MemoryFile file = {.bytes = load_file("in.tif")};
    TIFF *tiff = open_memory(&file, "r");
    TIFFSetErrorHandlerExt(extended);
    CHECK(TIFFReadEncodedStrip(tiff, 99, buffer, -1) == -1);
    CHECK(heard_handle == &file);
    TIFFClose(tiff);
    free(file.bytes.data);
}

TEST(handlers_hear_the_file_and_the_cause) {
    uint8_t buffer[512];
    make_file("100%s.tif", "w", PAGE());
    TIFF *tiff = open_file("100%s.tif", "r");
    TIFFSetErrorHandler(plain);
    CHECK(TIFFReadEncodedStrip(tiff, 987, buffer, -1) == -1);
    CHECK(strstr(heard, "100%s.tif") && strstr(heard, "987"));
    heard[0] = 0;
    CHECK(!TIFFSetField(tiff, 64321, 1));
    CHECK(strstr(heard, "100%s.tif") && strstr(heard, "64321"));
    TIFFClose(tiff);
}

static TIFF *in_trouble;
static jmp_buf escape;

static void reentering(const char *module, const char *format, va_list arguments) {
    (void)module, (void)format, (void)arguments;
    snprintf(heard, sizeof heard, "%s %d %u", TIFFFileName(in_trouble), page_number(in_trouble),
             TIFFNumberOfStrips(in_trouble));
}

static void jumping(const char *module, const char *format, va_list arguments) {
    (void)module, (void)format, (void)arguments;
    longjmp(escape, 1);
}

SCENARIO(handlers_reenter_or_jump) {
    static uint8_t buffer[512];
    make_numbered_pages("in.tif", "w", 1);
    in_trouble = open_file("in.tif", "r");
    TIFFSetErrorHandler(reentering);
    CHECK(TIFFReadEncodedStrip(in_trouble, 99, buffer, -1) == -1);
    SEE_HEARD();
    TIFFSetErrorHandler(jumping);
    for (volatile int i = 0; i < 3; i++)
        if (!setjmp(escape)) {
            TIFFReadEncodedStrip(in_trouble, 99, buffer, -1);
            CHECK(!"the handler jumps");
        }
    collect_messages();
    check_pixels(in_trouble, numbered_page(0));
    TIFFClose(in_trouble);
}
