/* The table of how time grows when a file has ten times the pixels, pages, tags or tiles. */
#include "bench.h"

static const char PATH[] = "growth.tif";
static const Workload PLAIN = {"", RGB8, BY_STRIP, COMPRESSION_NONE, 0, 0};
static const Image DOT = {1, 1, 1, 8, SAMPLEFORMAT_UINT, PHOTOMETRIC_MINISBLACK, 1, 1, NULL};
enum { FIRST_PRIVATE_TAG = 55000, JUMPS = 100 };

static TIFF *open_file(const Library *library, const char *mode) {
    TIFF *tiff = library->TIFFOpen(PATH, mode);
    REQUIRE(tiff);
    return tiff;
}

static void write_dot(const Library *library, TIFF *tiff, uint8_t value) {
    describe(library, tiff, &PLAIN, &DOT);
    REQUIRE(library->TIFFWriteEncodedStrip(tiff, 0, &value, 1) == 1 && library->TIFFWriteDirectory(tiff));
}

static void check_dot(const Library *library, TIFF *tiff, uint8_t value) {
    uint8_t found;
    REQUIRE(library->TIFFReadEncodedStrip(tiff, 0, &found, 1) == 1 && found == value);
}

static void write_rows(const Library *library, uint32_t count) {
    Image image = *image_of(RGB8);
    uint32_t period = image.height;
    uint8_t *row = malloc(image.row_size);
    TIFF *tiff = open_file(library, "w");
    image.height = count;
    describe(library, tiff, &(Workload){"", RGB8, BY_SCANLINE, COMPRESSION_LZW, 0, 0}, &image);
    for (uint32_t y = 0; y < count; y++)
        REQUIRE(library->TIFFWriteScanline(
                    tiff, memcpy(row, image.pixels + y % period * image.row_size, image.row_size), y, 0) == 1);
    library->TIFFClose(tiff);
    free(row);
}

static void read_rows(const Library *library, uint32_t count) {
    uint8_t *row = malloc(image_of(RGB8)->row_size);
    TIFF *tiff = open_file(library, "r");
    for (uint32_t y = 0; y < count; y++) REQUIRE(library->TIFFReadScanline(tiff, row, y, 0) == 1);
    library->TIFFClose(tiff);
    free(row);
}

static void write_pages(const Library *library, uint32_t count) {
    TIFF *tiff = open_file(library, "w");
    for (uint32_t page = 0; page < count; page++) write_dot(library, tiff, page);
    library->TIFFClose(tiff);
}

static void read_pages(const Library *library, uint32_t count) {
    TIFF *tiff = open_file(library, "r");
    for (uint32_t page = 0; page < count; page++) {
        REQUIRE(!page || library->TIFFReadDirectory(tiff));
        check_dot(library, tiff, page);
    }
    library->TIFFClose(tiff);
}

static void jump_among_pages(const Library *library, uint32_t count) {
    TIFF *tiff = open_file(library, "r");
    for (uint32_t jump = 1; jump <= JUMPS; jump++) {
        uint32_t page = jump * 2654435761u % count;
        REQUIRE(library->TIFFSetDirectory(tiff, page));
        check_dot(library, tiff, page);
    }
    library->TIFFClose(tiff);
}

static void write_tags(const Library *library, uint32_t count) {
    TIFF *tiff = open_file(library, "w");
    for (uint32_t tag = FIRST_PRIVATE_TAG; tag < FIRST_PRIVATE_TAG + count; tag++) {
        TIFFFieldInfo field = {tag, 1, 1, TIFF_LONG, FIELD_CUSTOM, 1, 0, "Private"};
        REQUIRE(!library->TIFFMergeFieldInfo(tiff, &field, 1) && library->TIFFSetField(tiff, tag, tag));
    }
    write_dot(library, tiff, 0);
    library->TIFFClose(tiff);
}

static void read_tags(const Library *library, uint32_t count) {
    TIFF *tiff = open_file(library, "r");
    for (uint32_t tag = FIRST_PRIVATE_TAG, length, *value; tag < FIRST_PRIVATE_TAG + count; tag++)
        REQUIRE(library->TIFFGetField(tiff, tag, &length, &value) && *value == tag);
    library->TIFFClose(tiff);
}

static uint8_t tile[TILE * TILE];

/* Only the last tile is present, which keeps the file small. */
static void write_sparse_tiles(const Library *library, uint32_t count) {
    Image image = DOT;
    TIFF *tiff = open_file(library, "w");
    image.width = 100 * TILE;
    image.height = count / 100 * TILE;
    describe(library, tiff, &(Workload){"", RGB8, BY_TILE, COMPRESSION_LZW, 0, 0}, &image);
    REQUIRE(library->TIFFWriteEncodedTile(tiff, count - 1, tile, sizeof tile) > 0);
    library->TIFFClose(tiff);
}

static void read_last_tile(const Library *library, uint32_t count) {
    TIFF *tiff = open_file(library, "r");
    REQUIRE(library->TIFFReadEncodedTile(tiff, count - 1, tile, sizeof tile) > 0);
    library->TIFFClose(tiff);
}

typedef struct {
    const char *name;
    uint32_t count;
    void (*make)(const Library *, uint32_t), (*run)(const Library *, uint32_t);
} Growth;

static const Growth GROWTHS[] = {
    {"write N rows, LZW", 400, NULL, write_rows},
    {"read N rows, LZW", 400, write_rows, read_rows},
    {"append N pages", 5000, NULL, write_pages},
    {"read N pages", 5000, write_pages, read_pages},
    {"jump 100 times among N pages", 5000, write_pages, jump_among_pages},
    {"write N tags", 400, NULL, write_tags},
    {"read N tags", 400, write_tags, read_tags},
    {"read one of N tiles", 100000, write_sparse_tiles, read_last_tile},
};

static void run_once(int side, void *data) {
    Growth *growth = data;
    growth->run(&libraries[side], growth->count);
}

static void time_growth(Growth *growth, double seconds[2]) {
    if (growth->make) growth->make(&libraries[LIBTIFF], growth->count);
    time_both((Task){NULL, run_once, growth}, seconds);
}

void report_growth(void) {
    printf("\nThe time for N over the time for a tenth of N; speed-up and peak memory added at N.\n\n"
           "| %-28s |       N | libtiff | ferrotiff | Speed-up | libtiff MB | ferrotiff MB |\n"
           "|---|--:|--:|--:|--:|--:|--:|\n",
           "Growth");
    for (size_t i = 0; i < COUNT(GROWTHS); i++) {
        Growth growth = GROWTHS[i];
        Task task = {NULL, run_once, &growth};
        double small[2], large[2];
        if (!strcasestr(growth.name, options.only)) continue;
        if (options.quick) growth.count /= 100;
        time_growth(&growth, small);
        growth.count *= 10;
        time_growth(&growth, large);
        printf("| %-28s | %7u | %7.1f | %9.1f | %8.2f | %10.1f | %12.1f |\n", growth.name, growth.count,
               large[LIBTIFF] / small[LIBTIFF], large[FERROTIFF] / small[FERROTIFF], large[LIBTIFF] / large[FERROTIFF],
               peak_memory(task, LIBTIFF), peak_memory(task, FERROTIFF));
        remove(PATH);
    }
}
