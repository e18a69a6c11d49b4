/* The table of throughput and memory. Both libraries read libtiff's file, and each row checks its pixels. */
#include <math.h>
#include <sys/stat.h>

#include "bench.h"

static const Workload WORKLOADS[] = {
    {"none, CMYK, scanlines", CMYK8, BY_SCANLINE, COMPRESSION_NONE, 0, 1},
    {"PackBits, CMYK, scanlines", CMYK8, BY_SCANLINE, COMPRESSION_PACKBITS, 0, 1},
    {"PackBits, halftone, strips", PLATE, BY_STRIP, COMPRESSION_PACKBITS, 0, 64},
    {"LZW, RGB, predictor, strips", RGB8, BY_STRIP, COMPRESSION_LZW, 2, 16},
    {"LZW, CMYK, scanlines", CMYK8, BY_SCANLINE, COMPRESSION_LZW, 0, 1},
    {"LZW, CMYK, scanlines of one strip", CMYK8, BY_SCANLINE, COMPRESSION_LZW, 0, 0},
    {"LZW, 16-bit, predictor, tiles", GRAY16, BY_TILE, COMPRESSION_LZW, 2, 0},
    {"LZW, halftone, strips", PLATE, BY_STRIP, COMPRESSION_LZW, 0, 64},
    {"Group 4, scan, one strip", SCAN, BY_STRIP, COMPRESSION_CCITTFAX4, 0, 0},
    {"Group 4, halftone, scanlines", PLATE, BY_SCANLINE, COMPRESSION_CCITTFAX4, 0, 0},
    {"Group 3, scan, scanlines", SCAN, BY_SCANLINE, COMPRESSION_CCITTFAX3, 0, 0},
    {"Deflate, RGB, predictor, tiles", RGB8, BY_TILE, COMPRESSION_ADOBE_DEFLATE, 2, 0},
    {"Deflate, CMYK, predictor, scanlines", CMYK8, BY_SCANLINE, COMPRESSION_ADOBE_DEFLATE, 2, 32},
    {"Deflate, float, predictor, tiles", FLOAT32, BY_TILE, COMPRESSION_ADOBE_DEFLATE, 3, 0},
    {"Zstandard, 16-bit, predictor, tiles", GRAY16, BY_TILE, COMPRESSION_ZSTD, 2, 0},
    {"JPEG, YCbCr, tiles", RGB8, BY_TILE, COMPRESSION_JPEG, 0, 0},
    {"JPEG, CMYK, strips", CMYK8, BY_STRIP, COMPRESSION_JPEG, 0, 64},
    {"RGB as RGBA", RGB8, AS_RGBA, COMPRESSION_NONE, 0, 16},
    {"CMYK as RGBA", CMYK8, AS_RGBA, COMPRESSION_NONE, 0, 16},
    {"Group 4 scan as RGBA", SCAN, AS_RGBA, COMPRESSION_CCITTFAX4, 0, 0},
};

static const char *const PATHS[] = {"libtiff.tif", "ferrotiff.tif"};

typedef struct {
    const Workload *workload;
    const Image *image;
    size_t size;
    uint8_t *source, *decoded[2];
} Run;

/* libtiff may alter the pixels that it is given. */
static void restore_source(void *data) {
    Run *run = data;
    arrange(run->workload, run->image, run->source);
}

static void write_once(int side, void *data) {
    Run *run = data;
    write_image(&libraries[side], run->workload, run->image, run->source, PATHS[side]);
}

static void read_once(int side, void *data) {
    Run *run = data;
    read_image(&libraries[side], run->workload, run->image, run->decoded[side], PATHS[LIBTIFF]);
}

static void copy_once(int side, void *data) {
    Run *run = data;
    memcpy(run->decoded[side], run->decoded[!side], run->size);
}

static double file_size(int side) {
    struct stat status;
    REQUIRE(!stat(PATHS[side], &status));
    return status.st_size;
}

static double squared_error(const Run *run, const uint8_t *pixels) {
    double sum = 0;
    for (size_t i = 0; i < run->size; i++) sum += (pixels[i] - run->source[i]) * (pixels[i] - run->source[i]);
    return sum;
}

static double log_speedups;
static int rows;

static void print_row(const char *verb, Task task, double copy_seconds) {
    Run *run = task.data;
    double seconds[2];
    time_both(task, seconds);
    printf("| %-5s %-35s | %7.0f | %9.0f | %8.2f | %7.1f | %10.1f | %12.1f |", verb, run->workload->name,
           run->size / seconds[LIBTIFF] / 1e6, run->size / seconds[FERROTIFF] / 1e6,
           seconds[LIBTIFF] / seconds[FERROTIFF], seconds[FERROTIFF] / copy_seconds, peak_memory(task, LIBTIFF),
           peak_memory(task, FERROTIFF));
    if (task.run == write_once) printf(" %5.3f |\n", file_size(FERROTIFF) / file_size(LIBTIFF));
    else printf("       |\n");
    log_speedups += log(seconds[LIBTIFF] / seconds[FERROTIFF]);
    rows++;
}

static void measure(const Workload *workload) {
    const Image *image = image_of(workload->image);
    size_t size = workload->access == AS_RGBA ? (size_t)image->width * image->height * 4 : image->size;
    Run run = {workload, image, size, malloc(image->size), {malloc(size), malloc(size)}};
    double copy_seconds[2];
    REQUIRE(run.source && run.decoded[LIBTIFF] && run.decoded[FERROTIFF]);
    memset(run.decoded[LIBTIFF], 1, size);
    memset(run.decoded[FERROTIFF], 2, size);
    time_both((Task){NULL, copy_once, &run}, copy_seconds);
    double copy = fmin(copy_seconds[0], copy_seconds[1]);

    restore_source(&run);
    write_once(LIBTIFF, &run);
    print_row("read", (Task){NULL, read_once, &run}, copy);
    REQUIRE(!memcmp(run.decoded[LIBTIFF], run.decoded[FERROTIFF], size));
    if (workload->access != AS_RGBA) {
        print_row("write", (Task){restore_source, write_once, &run}, copy);
        restore_source(&run);
        read_image(&libraries[LIBTIFF], workload, image, run.decoded[FERROTIFF], PATHS[FERROTIFF]);
        REQUIRE(squared_error(&run, run.decoded[FERROTIFF]) <= 1.02 * squared_error(&run, run.decoded[LIBTIFF]));
    }
    free(run.source);
    for (int side = LIBTIFF; side <= FERROTIFF; side++) free(run.decoded[side]), remove(PATHS[side]);
}

void report_speed(void) {
    printf(
        "\nMB/s of pixels; ferrotiff's time as a multiple of memcpy's; peak memory added; file size over libtiff's.\n\n"
        "| %-41s | libtiff | ferrotiff | Speed-up |  Copies | libtiff MB | ferrotiff MB |  Size |\n"
        "|---|--:|--:|--:|--:|--:|--:|--:|\n",
        "Workload");
    for (size_t i = 0; i < COUNT(WORKLOADS); i++)
        if (strcasestr(WORKLOADS[i].name, options.only)) measure(&WORKLOADS[i]);
    if (rows) printf("\nGeometric mean of the speed-ups: %.2f\n", exp(log_speedups / rows));
}
