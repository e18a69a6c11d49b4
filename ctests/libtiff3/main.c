/* Runs the tests whose name holds the argument, and ends at the first failure. */
#include "old.h"

static struct {
    const char *name;
    void (*body)(void);
} tests[64];
static size_t test_count;
char errors[4096];

void add_test(const char *name, void (*body)(void)) {
    REQUIRE(test_count < sizeof tests / sizeof *tests);
    tests[test_count].name = name;
    tests[test_count++].body = body;
}

void describe_page(TIFF *tiff) {
    REQUIRE(tiff && TIFFSetField(tiff, WIDTH, SIDE) && TIFFSetField(tiff, LENGTH, SIDE) && TIFFSetField(tiff, BITS, 8));
    enum { PLANAR = 284 };
    REQUIRE(TIFFSetField(tiff, PHOTOMETRIC, 1) && TIFFSetField(tiff, ROWS_PER_STRIP, 2) &&
            TIFFSetField(tiff, PLANAR, 1));
}

void write_strip(TIFF *tiff, uint32_t strip, int first) {
    uint8_t pixels[STRIP_BYTES];
    for (int i = 0; i < STRIP_BYTES; i++) pixels[i] = (uint8_t)(first + strip * STRIP_BYTES + i);
    REQUIRE(TIFFWriteEncodedStrip(tiff, strip, pixels, STRIP_BYTES) == STRIP_BYTES);
}

void write_page(TIFF *tiff, int first) {
    describe_page(tiff);
    for (uint32_t strip = 0; strip < STRIPS; strip++) write_strip(tiff, strip, first);
    REQUIRE(TIFFWriteDirectory(tiff));
}

void require_page(TIFF *tiff, int first) {
    uint8_t pixels[STRIP_BYTES];
    REQUIRE(tiff && TIFFStripSize(tiff) == STRIP_BYTES);
    for (uint32_t strip = 0; strip < STRIPS; strip++) {
        REQUIRE(TIFFReadEncodedStrip(tiff, strip, pixels, -1) == STRIP_BYTES);
        for (int i = 0; i < STRIP_BYTES; i++) REQUIRE(pixels[i] == (uint8_t)(first + strip * STRIP_BYTES + i));
    }
}

static void keep_error(const char *module, const char *format, va_list list) {
    (void)module;
    size_t length = strlen(errors);
    vsnprintf(errors + length, sizeof errors - length, format, list);
}

int main(int argc, char **argv) {
    TIFFSetErrorHandler(keep_error);
    TIFFSetWarningHandler(NULL);
    int passed = 0;
    for (size_t i = 0; i < test_count; i++) {
        if (argc > 1 && !strstr(tests[i].name, argv[1])) continue;
        *errors = 0;
        tests[i].body();
        passed++;
    }
    printf("%d passed\n", passed);
    return !passed;
}
