/* A system that refuses memory. The runner's allocator replaces the C library's for both libraries. */
#include <errno.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../robustness/attempts.h"
#include "workload.h"

/* Smaller requests are bookkeeping, which the library cannot do without. */
enum { LARGE = 64 << 10 };

/* How many large requests are granted before one is refused. None is refused if it is negative. */
static int countdown = -1;

void *__libc_malloc(size_t), *__libc_calloc(size_t, size_t), *__libc_realloc(void *, size_t);
void *__libc_memalign(size_t, size_t);

static bool is_refused(size_t size) { return size >= LARGE && countdown >= 0 && countdown-- == 0; }

void *malloc(size_t size) { return is_refused(size) ? NULL : __libc_malloc(size); }
void *calloc(size_t count, size_t size) { return is_refused(count * size) ? NULL : __libc_calloc(count, size); }
void *realloc(void *old, size_t size) { return is_refused(size) ? NULL : __libc_realloc(old, size); }

int posix_memalign(void **memory, size_t alignment, size_t size) {
    return (*memory = is_refused(size) ? NULL : __libc_memalign(alignment, size)) ? 0 : ENOMEM;
}

static Bytes pixels;
static void *buffer;

static void write_once(Page page, int granted) {
    TIFF *tiff = open_file("refused.tif", "w");
    describe_page(tiff, page);
    countdown = granted;
    if (page.tile_width) TIFFWriteEncodedTile(tiff, 0, pixels.data, -1);
    else try_writing_pixels(tiff, page, pixels);
    TIFFClose(tiff);
}

static void read_once(Page page, int granted) {
    countdown = granted;
    TIFF *tiff = TIFFOpen("out.tif", "r");
    if (!tiff) return;
    (page.tile_width ? TIFFReadEncodedTile : TIFFReadEncodedStrip)(tiff, 0, buffer, -1);
    TIFFReadRGBAImage(tiff, page.width, page.height, buffer, 1);
    TIFFClose(tiff);
}

static int refusals;

/* Refuses each of the large requests of `work` in turn, in a process of its own. */
static void refuse_each(const char *name, void (*work)(Page, int), Page page) {
    enum { REFUSED, ALL_GRANTED };
    for (int granted = 0, status;; granted++, refusals++) {
        subcontext("%s, request %d", name, granted);
        pid_t child = fork();
        if (!child) {
            work(page, granted);
            _exit(countdown < 0 ? REFUSED : ALL_GRANTED);
        }
        REQUIRE(waitpid(child, &status, 0) == child);
        if (CHECK(WIFEXITED(status)) && WEXITSTATUS(status) == ALL_GRANTED) return;
    }
}

static void refuse_for(Page page) {
    write_and_read(page);
    pixels = page_pixels(page);
    buffer = malloc(pixels.size + sizeof(uint32_t) * page.width * page.height);
    refuse_each("writing", write_once, page);
    refuse_each("reading", read_once, page);
    free(pixels.data);
    free(buffer);
}

TEST(refused_memory_does_not_end_the_process) {
    for_each_kind(refuse_for);
    CHECK(refusals > 0);
}
