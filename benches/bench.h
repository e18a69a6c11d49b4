/* What the parts of the benchmark share. */
#ifndef BENCH_H
#define BENCH_H

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <tiffio.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define REQUIRE(condition) ((condition) ? (void)0 : fail(__FILE__, __LINE__, #condition))
_Noreturn void fail(const char *file, int line, const char *condition);

/* Resolved once, so that a call costs what it does in a linked program. */
#define FUNCTIONS(X)                                                                                                   \
    X(TIFFOpen) X(TIFFClose) X(TIFFGetVersion) X(TIFFSetField) X(TIFFGetField) X(TIFFMergeFieldInfo)                   \
    X(TIFFSetWarningHandler) X(TIFFReadDirectory) X(TIFFSetDirectory) X(TIFFWriteDirectory) X(TIFFReadScanline)        \
    X(TIFFWriteScanline) X(TIFFReadEncodedStrip) X(TIFFWriteEncodedStrip) X(TIFFReadEncodedTile)                       \
    X(TIFFWriteEncodedTile) X(TIFFReadRGBAImageOriented) X(TIFFCheckpointDirectory) X(TIFFRewriteDirectory)            \
    X(TIFFFlush)
#define MEMBER(name) __typeof__(name) *name;
typedef struct {
    FUNCTIONS(MEMBER)
} Library;

enum { LIBTIFF, FERROTIFF };
extern Library libraries[2];

typedef struct {
    const char *photo, *scan, *jobs, *only;
    int rounds;
    bool quick;
} Options;
extern Options options;

/* images.c. Sides are multiples of TILE. */
enum { TILE = 256 };
typedef enum { RGB8, CMYK8, GRAY16, FLOAT32, PLATE, SCAN, IMAGE_KINDS } ImageKind;

typedef struct {
    uint32_t width, height;
    uint16_t samples, bits, format, photometric;
    size_t row_size, size;
    uint8_t *pixels;
} Image;

const Image *image_of(ImageKind kind);

/* transfer.c */
typedef enum { BY_SCANLINE, BY_STRIP, BY_TILE, AS_RGBA } Access;

typedef struct {
    const char *name;
    ImageKind image;
    Access access;
    uint16_t compression, predictor;
    uint32_t rows_per_strip; /* 0 for one strip */
} Workload;

void describe(const Library *library, TIFF *tiff, const Workload *workload, const Image *image);
/* Lays the pixels out in the order that the workload's calls take them. */
void arrange(const Workload *workload, const Image *image, uint8_t *out);
void write_page(const Library *library, TIFF *tiff, const Workload *workload, const Image *image, uint8_t *pixels);
void write_image(const Library *library, const Workload *workload, const Image *image, uint8_t *pixels, const char *path);
void read_image(const Library *library, const Workload *workload, const Image *image, uint8_t *pixels, const char *path);

/* measure.c */
typedef struct {
    void (*prepare)(void *data); /* not timed; may be NULL */
    void (*run)(int side, void *data);
    void *data;
} Task;

double now(void);
/* The best time of each library, in turns, so that both meet the same noise. */
void time_both(Task task, double seconds[2]);
/* How far one run raises the resident size, in MB. */
double peak_memory(Task task, int side);

void report_speed(void);
void report_growth(void);
void report_jobs(void);

#endif
