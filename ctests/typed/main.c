/* usage: run [PART-OF-A-NAME]. The tests write into the current folder. */
#include "check.h"

static struct {
    const char *name;
    void (*body)(void);
} tests[256];
static size_t test_count;
static const char *running = "registering";

void register_test(const char *name, void (*body)(void)) {
    CHECK(test_count < COUNT(tests));
    tests[test_count].name = name;
    tests[test_count++].body = body;
}

void fail(const char *file, int line, const char *what) {
    fprintf(stderr, "%s:%d: %s: %s\n    last error: %s\n", file, line, running, what, FTIFFLastError(NULL));
    _Exit(1);
}

int main(int count, char **arguments) {
    for (size_t at = 0; at < BYTES; at++) picture[at] = (uint8_t)(at % ROW / 3 + at / ROW + at % 3 * 40);
    size_t passed = 0;
    for (size_t at = 0; at < test_count; at++) {
        if (count > 1 && !strstr(tests[at].name, arguments[1])) continue;
        running = tests[at].name;
        tests[at].body();
        passed++;
    }
    printf("%zu tests of ferrotiff.h passed\n", passed);
    return passed == 0;
}
