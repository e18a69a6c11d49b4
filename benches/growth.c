/* The table of how time grows when a file has ten times the pixels, pages, tags or tiles. */
#include <sys/stat.h>

#include "bench.h"

static const char PATH[] = "growth.tif", COMMAND_MEMORY[] = "memory.txt";
static const Workload PLAIN = {"", RGB8, BY_STRIP, COMPRESSION_NONE, 0, 0};
static const Image DOT = {1, 1, 1, 8, SAMPLEFORMAT_UINT, PHOTOMETRIC_MINISBLACK, 1, 1, NULL};
enum { FIRST_PRIVATE_TAG = 55000, JUMPS = 100, FLUSHES = 1000, CHECKPOINT_ROWS = 20 };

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

static void write_sub_ifds(const Library *library, uint32_t count) {
    uint64_t *offsets = calloc(count, sizeof *offsets);
    TIFF *tiff = open_file(library, "w");
    REQUIRE(library->TIFFSetField(tiff, TIFFTAG_SUBIFD, count, offsets));
    for (uint32_t image = 0; image <= count; image++) write_dot(library, tiff, image);
    library->TIFFClose(tiff);
    free(offsets);
}

/* The image starts with one row, as that of a scanner does whose page has no known length. */
static void grow(const Library *library, uint32_t width, uint32_t rows, uint32_t rows_per_strip, bool checkpoints) {
    Image image = DOT;
    TIFF *tiff = open_file(library, "w");
    image.width = width;
    describe(library, tiff, &(Workload){"", RGB8, BY_SCANLINE, COMPRESSION_NONE, 0, rows_per_strip}, &image);
    for (uint32_t y = 0; y < rows; y++) {
        REQUIRE(library->TIFFWriteScanline(tiff, tile, y, 0) == 1);
        REQUIRE(!checkpoints || (y + 1) % CHECKPOINT_ROWS || library->TIFFCheckpointDirectory(tiff));
    }
    library->TIFFClose(tiff);
}

static void grow_with_checkpoints(const Library *library, uint32_t count) { grow(library, 512, count, 6, true); }

static void grow_one_strip(const Library *library, uint32_t count) { grow(library, 4096, count, UINT32_MAX, false); }

static void edit_first_page(const Library *library, uint32_t count) {
    TIFF *tiff = open_file(library, "r+");
    REQUIRE(library->TIFFSetField(tiff, TIFFTAG_PAGENUMBER, 0, count) && library->TIFFRewriteDirectory(tiff));
    library->TIFFClose(tiff);
}

static void write_small_tiles(const Library *library, uint32_t count) {
    Image image = DOT;
    TIFF *tiff = open_file(library, "w");
    image.width = 100 * 16;
    image.height = count / 100 * 16;
    describe(library, tiff, &(Workload){"", RGB8, BY_TILE, COMPRESSION_NONE, 0, 0}, &image);
    REQUIRE(library->TIFFSetField(tiff, TIFFTAG_TILEWIDTH, 16) && library->TIFFSetField(tiff, TIFFTAG_TILELENGTH, 16));
    for (uint32_t index = 0; index < count; index++) REQUIRE(library->TIFFWriteEncodedTile(tiff, index, tile, -1) > 0);
    library->TIFFClose(tiff);
}

static void flush_tiles(const Library *library, uint32_t count, uint32_t flushes) {
    TIFF *tiff = open_file(library, "r+");
    for (uint32_t flush = 1; flush <= flushes; flush++) {
        uint32_t index = flush * 2654435761u % count;
        REQUIRE(library->TIFFWriteEncodedTile(tiff, index, tile, -1) > 0 && library->TIFFFlush(tiff));
    }
    library->TIFFClose(tiff);
}

static void flush_one_tile(const Library *library, uint32_t count) { flush_tiles(library, count, 1); }

static void flush_single_tiles(const Library *library, uint32_t count) { flush_tiles(library, count, FLUSHES); }

static void write_tiny_strips(const Library *library, uint32_t count) {
    const Image *photo = image_of(RGB8);
    Image image = DOT;
    uint8_t strip[16];
    TIFF *tiff = open_file(library, "w");
    image.width = sizeof strip;
    image.height = count;
    describe(library, tiff, &(Workload){"", RGB8, BY_STRIP, COMPRESSION_ADOBE_DEFLATE, 0, 1}, &image);
    for (uint32_t y = 0; y < count; y++) {
        memcpy(strip, photo->pixels + y * sizeof strip % photo->size, sizeof strip);
        REQUIRE(library->TIFFWriteEncodedStrip(tiff, y, strip, sizeof strip) > 0);
    }
    library->TIFFClose(tiff);
}

static void read_tiny_strips(const Library *library, uint32_t count) {
    uint8_t strip[16];
    TIFF *tiff = open_file(library, "r");
    for (uint32_t y = 0; y < count; y++) REQUIRE(library->TIFFReadEncodedStrip(tiff, y, strip, -1) == sizeof strip);
    library->TIFFClose(tiff);
}

static void write_large_tag(const Library *library, uint32_t count) {
    uint8_t *value = calloc(count, 1);
    TIFF *tiff = open_file(library, "w");
    TIFFFieldInfo field = {FIRST_PRIVATE_TAG, TIFF_VARIABLE2, TIFF_VARIABLE2, TIFF_BYTE, FIELD_CUSTOM, 1, 1, "Private"};
    REQUIRE(!library->TIFFMergeFieldInfo(tiff, &field, 1));
    REQUIRE(library->TIFFSetField(tiff, FIRST_PRIVATE_TAG, count, value));
    write_dot(library, tiff, 0);
    library->TIFFClose(tiff);
    free(value);
}

/* A process inherits the peak memory of the one that starts it, so GNU time stands between. */
static void print_tags(const Library *library, uint32_t count) {
    char line[256];
    (void)count;
    snprintf(line, sizeof line, "env time -f %%M -o %s %s %s >/dev/null 2>&1", COMMAND_MEMORY,
             library == &libraries[LIBTIFF] ? "tiffinfo" : "ferrotiff info --json --all", PATH);
    REQUIRE(!system(line));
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
    {"write N SubIFDs", 500, NULL, write_sub_ifds},
    {"grow N rows, with checkpoints", 6000, NULL, grow_with_checkpoints},
    {"grow one strip by N rows", 5000, NULL, grow_one_strip},
    {"edit the first of N pages", 2000, write_pages, edit_first_page},
    {"open and flush 1 of N tiles", 20000, write_small_tiles, flush_one_tile},
    {"flush 1000 of N tiles singly", 20000, write_small_tiles, flush_single_tiles},
    {"write N tiny Deflate strips", 10000, NULL, write_tiny_strips},
    {"read N tiny Deflate strips", 10000, write_tiny_strips, read_tiny_strips},
    {"print a tag of N bytes", 2000000, write_large_tag, print_tags},
    {"print N SubIFDs", 2000, write_sub_ifds, print_tags},
};

static void run_once(int side, void *data) {
    Growth *growth = data;
    growth->run(&libraries[side], growth->count);
}

static void time_growth(Growth *growth, double seconds[2]) {
    if (growth->make) growth->make(&libraries[LIBTIFF], growth->count);
    time_both((Task){NULL, run_once, growth}, seconds);
}

typedef struct {
    double memory, file;
} Megabytes;

static Megabytes weigh(Growth *growth, int side) {
    struct stat file;
    double memory = peak_memory((Task){NULL, run_once, growth}, side);
    if (growth->run == print_tags) {
        FILE *report = fopen(COMMAND_MEMORY, "r");
        REQUIRE(report && fscanf(report, "%lf", &memory) == 1 && !fclose(report) && !remove(COMMAND_MEMORY));
        memory *= 1024 / 1e6;
    }
    REQUIRE(!stat(PATH, &file));
    return (Megabytes){memory, file.st_size / 1e6};
}

void report_growth(void) {
    printf("\nThe time for N over the time for a tenth of N; speed-up, peak memory added and size of the file at N.\n\n"
           "| %-29s |        N | libtiff | ferrotiff | Speed-up | libtiff MB | ferrotiff MB | libtiff's file | Ours |\n"
           "|---|--:|--:|--:|--:|--:|--:|--:|--:|\n",
           "Growth");
    for (size_t i = 0; i < COUNT(GROWTHS); i++) {
        Growth growth = GROWTHS[i];
        double small[2], large[2];
        /* The command is on the path only when the jobs are timed too. */
        if (!strcasestr(growth.name, options.only) || (growth.run == print_tags && !options.jobs)) continue;
        if (options.quick) growth.count /= 100;
        time_growth(&growth, small);
        growth.count *= 10;
        time_growth(&growth, large);
        Megabytes theirs = weigh(&growth, LIBTIFF), ours = weigh(&growth, FERROTIFF);
        printf("| %-29s | %8u | %7.1f | %9.1f | %8.2f | %10.1f | %12.1f | %14.1f | %4.1f |\n", growth.name,
               growth.count, large[LIBTIFF] / small[LIBTIFF], large[FERROTIFF] / small[FERROTIFF],
               large[LIBTIFF] / large[FERROTIFF], theirs.memory, ours.memory, theirs.file, ours.file);
        remove(PATH);
    }
}
