/* A process near its limit on memory. The runner's allocator replaces the C library's for both libraries. */
#include <errno.h>
#include <inttypes.h>
#include <malloc.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../robustness/attempts.h"
#include "workload.h"

/* Smaller requests are bookkeeping and small tables, which the library cannot do without. */
enum { LARGE = 256 << 10 };

/* The bytes that large blocks may still take, or `UNLIMITED`. */
#define UNLIMITED (INT64_MAX / 2)
static int64_t room = UNLIMITED;
/* How many bytes the first refused request lacked. The runner reads it from its child. */
static int64_t *lacking;

void *__libc_malloc(size_t), *__libc_calloc(size_t, size_t), *__libc_realloc(void *, size_t);
void *__libc_memalign(size_t, size_t), __libc_free(void *);

static int64_t weight(void *block) { return malloc_usable_size(block) >= LARGE ? malloc_usable_size(block) : 0; }

static bool is_refused(size_t size, void *replaced) {
    int64_t lack = (int64_t)size - weight(replaced) - room;
    if (size < LARGE || lack <= 0) return false;
    if (lacking && !*lacking) *lacking = lack;
    return true;
}

static void *counted(void *block) {
    room -= weight(block);
    return block;
}

void *malloc(size_t size) { return is_refused(size, NULL) ? NULL : counted(__libc_malloc(size)); }

void *calloc(size_t count, size_t size) {
    return is_refused(count * size, NULL) ? NULL : counted(__libc_calloc(count, size));
}

void *realloc(void *old, size_t size) {
    if (is_refused(size, old)) return NULL;
    room += weight(old);
    return counted(__libc_realloc(old, size));
}

int posix_memalign(void **block, size_t alignment, size_t size) {
    return (*block = is_refused(size, NULL) ? NULL : counted(__libc_memalign(alignment, size))) ? 0 : ENOMEM;
}

void free(void *block) {
    room += weight(block);
    __libc_free(block);
}

static Bytes pixels;
static void *buffer;

static void write_once(Page page, int64_t granted) {
    TIFF *tiff = open_file("refused.tif", "w");
    describe_page(tiff, page);
    room = granted;
    if (page.tile_width) TIFFWriteEncodedTile(tiff, 0, pixels.data, -1);
    else try_writing_pixels(tiff, page, pixels);
    TIFFClose(tiff);
}

static void read_once(Page page, int64_t granted) {
    room = granted;
    TIFF *tiff = TIFFOpen("out.tif", "r");
    if (!tiff) return;
    (page.tile_width ? TIFFReadEncodedTile : TIFFReadEncodedStrip)(tiff, 0, buffer, -1);
    TIFFReadRGBAImage(tiff, page.width, page.height, buffer, 1);
    TIFFClose(tiff);
}

static int refusals;

/* Runs `work` in a process of its own, each time with just enough room for the request that was refused before. */
static void refuse_each(const char *name, void (*work)(Page, int64_t), Page page) {
    for (int64_t granted = 0;; granted += *lacking, refusals++) {
        subcontext("%s with %" PRId64 " bytes", name, granted);
        *lacking = 0;
        pid_t child = fork();
        if (!child) work(page, granted), _exit(0);
        int status;
        REQUIRE(waitpid(child, &status, 0) == child);
        CHECK(WIFEXITED(status));
        if (!*lacking) return;
    }
}

static void refuse_for(Page page) {
    write_and_read(page);
    pixels = page_pixels(page);
    buffer = malloc(pixels.size + sizeof(uint32_t) * page.width * page.height);
    refuse_each("writing", write_once, page);
    refuse_each("reading", read_once, page);
    page.by_scanline = !page.tile_width && plane_count(page) == 1;
    if (page.by_scanline) refuse_each("writing rows", write_once, page);
    free(pixels.data);
    free(buffer);
}

TEST(refused_memory_does_not_end_the_process) {
    lacking = mmap(NULL, sizeof *lacking, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    setenv("FERROTIFF_THREADS", "1", 1);
    for_each_kind(refuse_for);
    CHECK(refusals > 0);
}
