/* I/O functions, sizes and offsets of 32 bits, and the files that are too big for them. */
#include <unistd.h>

#include "old.h"

/* On x86-64 and ARM, the upper half of a register that holds a 32-bit argument or result may have anything in it. */
#if defined(__x86_64__) || defined(__aarch64__)
static uintptr_t dirty(uint32_t number) { return UINT64_C(0xabcd1234) << 32 | number; }
#else
static uintptr_t dirty(uint32_t number) { return number; }
#endif
#define AS(type, function) ((type)(void (*)(void))function)

static uintptr_t read_file(void *file, void *buffer, int32_t size) { return dirty(fread(buffer, 1, size, file)); }
static uintptr_t write_file(void *file, void *bytes, int32_t size) { return dirty(fwrite(bytes, 1, size, file)); }
static int close_file(void *file) { return fclose(file); }

static uintptr_t seek_file(void *file, uint32_t offset, int whence) {
    return dirty(fseeko(file, offset, whence) ? UINT32_MAX : (uint32_t)ftello(file));
}

static uintptr_t measure_file(void *file) {
    off_t position = ftello(file);
    uintptr_t size = seek_file(file, 0, SEEK_END);
    fseeko(file, position, SEEK_SET);
    return size;
}

static TIFF *open_through(FILE *file, const char *mode) {
    REQUIRE(file);
    return TIFFClientOpen("file", mode, file, AS(Transfer, read_file), AS(Transfer, write_file), AS(Seek, seek_file),
                          close_file, AS(Measure, measure_file), NULL, NULL);
}

static void *reported_data;

static void note_data(void *data, const char *module, const char *format, va_list list) {
    (void)module, (void)format, (void)list;
    reported_data = data;
}

TEST(the_programs_functions_and_handlers_get_its_own_data) {
    TIFF *tiff = open_through(fopen("file.tif", "w+b"), "w");
    write_page(tiff, 3);
    TIFFClose(tiff);
    FILE *file = fopen("file.tif", "rb");
    require_page(tiff = open_through(file, "rm"), 3);
    REQUIRE(TIFFClientdata(tiff) == file && TIFFGetSeekProc(tiff) == AS(Seek, seek_file));
    REQUIRE(!TIFFSetErrorHandlerExt(note_data));
    uint8_t strip[STRIP_BYTES];
    REQUIRE(TIFFReadEncodedStrip(tiff, STRIPS, strip, -1) == -1 && reported_data == file);
    TIFFClose(tiff);
    REQUIRE(!open_through(file = fopen("empty.tif", "w+b"), "rm") && reported_data == file && !fclose(file));
    REQUIRE(TIFFSetErrorHandlerExt(NULL) == note_data);
}

TEST(the_librarys_functions_take_32_bits) {
    TIFF *tiff = TIFFOpen("file.tif", "w");
    write_page(tiff, 0);
    TIFFClose(tiff);
    void *data = TIFFClientdata(tiff = TIFFOpen("file.tif", "r"));
    uint8_t bytes[STRIP_BYTES];
    REQUIRE(AS(uint32_t(*)(void *, uintptr_t, int), TIFFGetSeekProc(tiff))(data, dirty(2), SEEK_SET) == 2);
    REQUIRE(AS(int32_t(*)(void *, void *, uintptr_t), TIFFGetReadProc(tiff))(data, bytes, dirty(2)) == 2);
    REQUIRE(bytes[0] + bytes[1] == 42 && TIFFGetSizeProc(tiff)(data) == TIFFGetSeekProc(tiff)(data, 0, SEEK_END));
    int32_t (*volatile read)(TIFF *, uint32_t, void *, uintptr_t) = AS(__typeof__(read), TIFFReadEncodedStrip);
    REQUIRE(read(tiff, 1, bytes, dirty(3)) == 3 && read(tiff, 1, bytes, dirty(STRIP_BYTES + 1)) == STRIP_BYTES);
    TIFFClose(tiff);
}

/* Appends a page behind a hole, and gives whether all of it was written. */
static bool appends_at(off_t size) {
    TIFF *tiff = TIFFOpen("large.tif", "w8");
    write_page(tiff, 0);
    TIFFClose(tiff);
    REQUIRE(!truncate("large.tif", size));
    describe_page(tiff = TIFFOpen("large.tif", "a"));
    uint8_t pixels[STRIP_BYTES];
    bool is_written = true;
    for (uint32_t strip = 0; strip < STRIPS; strip++) {
        for (int i = 0; i < STRIP_BYTES; i++) pixels[i] = (uint8_t)(9 + strip * STRIP_BYTES + i);
        is_written &= TIFFWriteEncodedStrip(tiff, strip, pixels, STRIP_BYTES) == STRIP_BYTES;
    }
    is_written &= TIFFWriteDirectory(tiff);
    TIFFClose(tiff);
    return is_written;
}

TEST(a_file_may_pass_2_gib_but_not_4) {
    const uint32_t far = UINT32_C(3) << 30;
    REQUIRE(appends_at(far));
    TIFF *ways[] = {TIFFOpen("large.tif", "r"), open_through(fopen("large.tif", "rb"), "rm")};
    for (int way = 0; way < 2; way++) {
        uint32_t *offsets;
        REQUIRE(TIFFReadDirectory(ways[way]) && TIFFCurrentDirOffset(ways[way]) > far);
        REQUIRE(TIFFGetField(ways[way], OFFSETS, &offsets) && offsets[0] == far);
        require_page(ways[way], 9);
        TIFFClose(ways[way]);
    }
    REQUIRE(!appends_at(UINT32_MAX - 21) && strstr(errors, "Maximum TIFF file size exceeded"));
    TIFF *tiff = TIFFOpen("large.tif", "r");
    require_page(tiff, 0);
    TIFFClose(tiff);
    REQUIRE(!remove("large.tif"));
}

/* A BigTIFF file with one row of `width` pixels at `offset`. */
static void write_big_tiff(uint64_t width, uint64_t offset, off_t size) {
    const uint16_t header[] = {*(const uint8_t *)&(uint16_t){1} ? 0x4949 : 0x4d4d, 43, 8, 0}, long8 = 16;
    const uint64_t tags[][2] = {{WIDTH, width},   {LENGTH, 1},       {BITS, 8},
                                {PHOTOMETRIC, 1}, {OFFSETS, offset}, {BYTE_COUNTS, width}};
    const uint64_t start[] = {16, sizeof tags / sizeof *tags};
    FILE *file = fopen("big.tif", "wb");
    REQUIRE(fwrite(header, sizeof header, 1, file) && fwrite(start, sizeof start, 1, file));
    for (size_t i = 0; i < start[1]; i++) {
        REQUIRE(fwrite((uint16_t[]){(uint16_t)tags[i][0], long8}, 4, 1, file));
        REQUIRE(fwrite((uint64_t[]){1, tags[i][1]}, 16, 1, file));
    }
    REQUIRE(!fclose(file) && !truncate("big.tif", size));
}

TEST(bigtiff_is_read_while_it_fits_and_otherwise_refused_with_the_cause) {
    uint8_t row[SIDE];
    write_big_tiff(SIDE, 16, 4096);
    TIFF *tiff = TIFFOpen("big.tif", "r");
    REQUIRE(tiff && TIFFReadEncodedStrip(tiff, 0, row, -1) == SIDE && row[0] + row[7] == 6);
    TIFFClose(tiff);
    REQUIRE(!TIFFOpen("big.tif", "a") && strstr(errors, "cannot be changed for a program built for libtiff 3"));

    write_big_tiff(SIDE, UINT64_C(5) << 30, (off_t)6 << 30);
    REQUIRE(!TIFFOpen("big.tif", "r") && strstr(errors, "big.tif: a file of 4 GiB or more is too big"));
    /* The program's own functions cannot tell the size. */
    tiff = open_through(fopen("big.tif", "rb"), "rm");
    REQUIRE(tiff && TIFFReadEncodedStrip(tiff, 0, row, -1) == -1);
    TIFFClose(tiff);
    REQUIRE(!remove("big.tif"));
}

TEST(a_strip_of_2_gib_has_no_size) {
    TIFF *tiff = TIFFOpen("file.tif", "w");
    describe_page(tiff);
    REQUIRE(TIFFSetField(tiff, WIDTH, 1 << 30) && TIFFScanlineSize(tiff) == 1 << 30);
    REQUIRE(TIFFStripSize(tiff) == 0 && strstr(errors, "2147483648 bytes"));
    TIFFClose(tiff);
}
