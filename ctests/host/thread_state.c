/* The calling thread's floating-point traps and `errno`, which are the program's. */
#include <errno.h>
#include <fenv.h>
#include <math.h>
#include <setjmp.h>
#include <signal.h>

#include "memory_file.h"
#include "workload.h"

static sigjmp_buf landing;

static void on_trap(int number) { siglongjmp(landing, number); }

static void turn_traps_on(void) {
    signal(SIGFPE, on_trap);
    feclearexcept(FE_ALL_EXCEPT);
    feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
}

/* Whether a division by zero has the same end as before the library was called. */
static bool traps_are_as_they_were(bool were_on) {
    static volatile double zero = 0, quotient;
    sigjmp_buf outer;
    memcpy(outer, landing, sizeof outer);
    volatile bool has_trapped = true;
    if (!sigsetjmp(landing, 1)) quotient = 1 / zero, has_trapped = quotient < 0;
    memcpy(landing, outer, sizeof outer);
    turn_traps_on();
    return has_trapped == were_on;
}

/* Runs `body` with traps on. Many processors have none, and the body must work there all the same. */
static void with_traps(void (*body)(void)) {
    turn_traps_on();
    bool are_on = fegetexcept() > 0;
    if (sigsetjmp(landing, 1)) REQUIRE(!"no call raises SIGFPE");
    body();
    CHECK(traps_are_as_they_were(are_on));
}

static void set_real_tags(void) {
    static const double values[] = {0, 72, 299.9994, 1e-30, 4294967296.0, 1e30, 1e300, -1, INFINITY, NAN};
    static const uint32_t tags[] = {TIFFTAG_XRESOLUTION, TIFFTAG_XPOSITION, TIFFTAG_SMAXSAMPLEVALUE, TIFFTAG_STONITS};
    FOR_EACH(value, values) {
        TIFF *tiff = open_file("out.tif", "w");
        FOR_EACH(tag, tags) TIFFSetField(tiff, *tag, *value);
        write_page(tiff, PAGE());
        TIFFClose(tiff);
        _TIFFClampDoubleToUInt32(*value);
        LogL16fromY(*value, SGILOGENCODE_NODITHER);
        uv_encode(*value, *value, SGILOGENCODE_NODITHER);
    }
}

TEST(traps_are_not_raised_by_tags) { with_traps(set_real_tags); }

static void use_every_codec(void) { for_each_kind(write_and_read); }

TEST(traps_are_not_raised_by_codecs) { with_traps(use_every_codec); }

static jmp_buf escape;

static tmsize_t jump(thandle_t file, void *buffer, tmsize_t size) {
    (void)file, (void)buffer, (void)size;
    longjmp(escape, 1);
}

static void jump_from_a_read(void) {
    static MemoryFile file;
    if (!setjmp(escape))
        TIFFClientOpen("memory", "r", &file, jump, jump, memory_seek, memory_close, memory_size, NULL, NULL);
}

TEST(traps_stay_on_after_a_jump_from_an_io_function) { with_traps(jump_from_a_read); }

static void keep_errno(Page page) {
    MemoryFile file = {0};
    errno = EDOM;
    write_and_read(page);
    TIFF *tiff = open_memory(&file, "w");
    write_page(tiff, page);
    TIFFClose(tiff);
    tiff = open_memory(&file, "rc");
    free(read_pixels(tiff, page).data);
    TIFFClose(tiff);
    CHECK(errno != 0);
}

TEST(errno_is_never_cleared) { for_each_kind(keep_errno); }
