/* Callbacks that do not return: they throw, jump, or are where their thread is cancelled. */
#include <pthread.h>
#include <setjmp.h>
#include <unistd.h>

#include "../robustness/attempts.h"
#include "exceptions.h"
#include "observe.h"

typedef enum { THROW, JUMP, CANCEL } Way;

/* Windows cancels no threads, and GCC's exceptions cannot enter a 32-bit DLL. */
#if defined(_WIN64)
static const Way FIRST_WAY = THROW, LAST_WAY = JUMP;
#elif defined(_WIN32)
static const Way FIRST_WAY = JUMP, LAST_WAY = JUMP;
#else
static const Way FIRST_WAY = THROW, LAST_WAY = CANCEL;
#endif

static Way way;
static jmp_buf landing;
/* How many callbacks return before one escapes. */
static int countdown = -1;
static bool has_escaped;
static int late_calls;

static TIFF *handle;
static MemoryFile file;
static TIFFRGBAImage image;

static void callback(void) {
    late_calls += has_escaped;
    if (countdown < 0 || countdown--) return;
    has_escaped = true;
    if (way == THROW) throw_exception();
    if (way == JUMP) longjmp(landing, 1);
    pthread_cancel(pthread_self());
    pthread_testcancel();
}

static void *run_body(void *body) {
    ((void (*)(void))body)();
    return NULL;
}

/* Runs `body`, and gives whether an escape arrived where it should. */
static bool arrives(void (*body)(void)) {
    if (way == THROW) return catches_exception(body);
    if (way == JUMP) {
        if (setjmp(landing)) return true;
        body();
        return false;
    }
    pthread_t thread;
    void *result;
    REQUIRE(!pthread_create(&thread, NULL, run_body, body) && !pthread_join(thread, &result));
    return result == PTHREAD_CANCELED;
}

static tmsize_t on_read(thandle_t data, void *buffer, tmsize_t size) {
    return callback(), memory_read(data, buffer, size);
}

static tmsize_t on_write(thandle_t data, void *bytes, tmsize_t size) {
    return callback(), memory_write(data, bytes, size);
}

static toff_t on_seek(thandle_t data, toff_t offset, int whence) {
    return callback(), memory_seek(data, offset, whence);
}

static toff_t on_size(thandle_t data) { return callback(), memory_size(data); }

/* The handle is gone by now. */
static int on_close(thandle_t data) {
    handle = NULL;
    memory_close(data);
    callback();
    return 0;
}

static void open_handle(const char *mode) {
    file.position = 0;
    handle = TIFFClientOpen("memory", mode, &file, on_read, on_write, on_seek, on_close, on_size, NULL, NULL);
}

/* Has `body` escape in each way from each of its callbacks in turn. Its handle must then close. */
static void escape_everywhere(void (*body)(void), Bytes contents) {
    static const char *const names[] = {"throw", "jump", "cancel"};
    for (way = FIRST_WAY; way <= LAST_WAY; way++)
        for (int turn = 0;; turn++) {
            context("%s from callback %d", names[way], turn);
            file = (MemoryFile){.bytes = {memcpy(malloc(contents.size), contents.data, contents.size), contents.size}};
            handle = NULL, countdown = turn, has_escaped = false, late_calls = 0;
            bool has_arrived = arrives(body), is_past_the_last = !has_escaped;
            CHECK(has_arrived == has_escaped && !late_calls);
            countdown = -1;
            if (image.tif) TIFFRGBAImageEnd(&image);
            image.tif = NULL;
            if (handle) {
                TIFFClose(handle);
                CHECK(file.closes == 1);
            }
            free(file.bytes.data);
            if (is_past_the_last && CHECK(turn > 0)) break;
            REQUIRE(!is_past_the_last);
        }
}

static const Page PAGE_IN_ROWS = PAGE(LZW, .by_scanline = true);
static Bytes pixels;
static uint32_t raster[64 * 64];

static void write_pages(void) {
    open_handle("w");
    try_writing(handle, PAGE(LZW), pixels);
    try_writing(handle, PAGE_IN_ROWS, pixels);
    TIFFSetDirectory(handle, 0);
    TIFFSetField(handle, TIFFTAG_SOFTWARE, "a text that makes the directory grow");
    TIFFClose(handle);
}

static void read_pages(void) {
    bool wrong = false;
    char message[1024];
    open_handle("r");
    try_reading(handle, PAGE_IN_ROWS, pixels, &wrong);
    TIFFSetDirectory(handle, 0);
    TIFFReadRGBAImage(handle, 37, 21, raster, 1);
    TIFFRGBAImageOK(handle, message);
    TIFFLastDirectory(handle);
    TIFFNumberOfDirectories(handle);
    TIFFClose(handle);
}

static Bytes file_of(Page page) {
    make_file("in.tif", "w", page);
    return load_file("in.tif");
}

TEST(escape_from_an_io_function_while_writing) {
    pixels = page_pixels(PAGE_IN_ROWS);
    escape_everywhere(write_pages, (Bytes){(uint8_t *)"", 0});
}

TEST(escape_from_an_io_function_while_reading) {
    pixels = page_pixels(PAGE_IN_ROWS);
    escape_everywhere(read_pages, file_of(PAGE_IN_ROWS));
}

#if defined(_WIN64) || !defined(_WIN32)
static void read_first_strip(void) { TIFFReadEncodedStrip(handle, 0, raster, -1); }

TEST(escape_by_exception_sends_no_message_and_spoils_no_later_read) {
    file = (MemoryFile){.bytes = file_of(PAGE(LZW))};
    open_handle("r");
    countdown = 0;
    CHECK(catches_exception(read_first_strip) && !take_messages().errors);
    check_pixels(handle, PAGE(LZW));
    TIFFClose(handle);
}
#endif

static TIFFTagMethods inherited;

static int on_set(TIFF *tiff, uint32_t tag, va_list list) { return callback(), inherited.vsetfield(tiff, tag, list); }
static int on_get(TIFF *tiff, uint32_t tag, va_list list) { return callback(), inherited.vgetfield(tiff, tag, list); }
static void on_print(TIFF *tiff, FILE *stream, long flags) { (void)tiff, (void)stream, (void)flags, callback(); }
static int on_init(TIFF *tiff, int scheme) { return (void)tiff, (void)scheme, callback(), 1; }

static void on_extend(TIFF *tiff) {
    callback();
    inherited = *TIFFAccessTagMethods(tiff);
    *TIFFAccessTagMethods(tiff) = (TIFFTagMethods){on_set, on_get, on_print};
}

static void on_error(const char *module, const char *format, va_list list) {
    (void)module, (void)format, (void)list, callback();
}

static void on_fill(unsigned char *row, uint32_t *runs, uint32_t *end, uint32_t width) {
    (void)row, (void)runs, (void)end, (void)width, callback();
}

static void on_put(TIFFRGBAImage *from, uint32_t *out, uint32_t x, uint32_t y, uint32_t width, uint32_t height,
                   int32_t from_skew, int32_t to_skew, unsigned char *samples) {
    (void)from, (void)out, (void)x, (void)y, (void)width, (void)height, (void)from_skew, (void)to_skew, (void)samples;
    callback();
}

static void use_hooks(void) {
    static FILE *sink;
    char message[1024];
    uint32_t width;
    handle = TIFFClientOpen("memory", "r", &file, MEMORY_CALLBACKS);
    TIFFSetDirectory(handle, 0);
    TIFFGetField(handle, TIFFTAG_IMAGEWIDTH, &width);
    TIFFPrintDirectory(handle, sink = sink ? sink : fopen("printed.txt", "w"), 0);
    TIFFReadEncodedStrip(handle, 99, raster, -1);
    TIFFRGBAImageBegin(&image, handle, 1, message);
    image.put.contig = on_put;
    TIFFRGBAImageGet(&image, raster, 37, 21);
    TIFFSetField(handle, TIFFTAG_FAXFILLFUNC, on_fill);
    TIFFReadScanline(handle, raster, 0, 0);
    TIFFSetField(handle, TIFFTAG_COMPRESSION, 40000);
}

TEST(escape_from_each_hook) {
    Bytes contents = file_of(PAGE(BILEVEL, .compression = COMPRESSION_CCITTFAX4));
    TIFFSetTagExtender(on_extend);
    TIFFSetErrorHandler(on_error);
    TIFFRegisterCODEC(40000, "own", on_init);
    escape_everywhere(use_hooks, contents);
}

#ifndef _WIN32
/* The cancellation is pending from the start, or from the step that `countdown` names. */
static void step(void) {
    if (countdown-- == 0) pthread_cancel(pthread_self());
}

static void use_descriptor(void) {
    bool wrong = false;
    step(), handle = TIFFOpen("out.tif", "w");
    step(), try_writing(handle, PAGE(LZW), pixels);
    step(), try_writing(handle, PAGE_IN_ROWS, pixels);
    step(), TIFFSetDirectory(handle, 0);
    step(), try_reading(handle, PAGE(LZW), pixels, &wrong);
}

TEST(cancellation_takes_effect_at_the_librarys_own_io) {
    pixels = page_pixels(PAGE_IN_ROWS);
    way = CANCEL;
    for (int threads = 1; threads <= 2; threads++)
        for (int turn = 0; turn < 5; turn++) {
            context("%d threads, step %d", threads, turn);
            setenv("FERROTIFF_THREADS", threads == 1 ? "1" : "auto", 1);
            int free_descriptor = dup(0);
            close(free_descriptor);
            handle = NULL, countdown = turn;
            CHECK(arrives(use_descriptor) && countdown == -1);
            if (handle) TIFFClose(handle);
            CHECK(dup(0) == free_descriptor && !close(free_descriptor));
        }
}

static void use_no_descriptor(void) {
    pthread_cancel(pthread_self());
    TIFF *tiff = TIFFClientOpen("memory", "w", &file, MEMORY_CALLBACKS);
    try_writing(tiff, PAGE(LZW, .width = 1024, .height = 1024), pixels);
    TIFFClose(tiff);
    pthread_testcancel();
}

TEST(cancellation_waits_while_the_library_starts_and_ends_its_threads) {
    pixels = page_pixels(PAGE(.width = 1024, .height = 1024));
    way = CANCEL;
    static const char *const settings[] = {"3", "auto"};
    FOR_EACH(threads, settings) {
        setenv("FERROTIFF_THREADS", *threads, 1);
        file = (MemoryFile){0};
        CHECK(arrives(use_no_descriptor) && file.closes == 1);
    }
}
#endif
