/* usage: gdal GDAL.dll LIBTIFF_NAME write FOLDER    makes a file with each set of options below
 *        gdal GDAL.dll LIBTIFF_NAME read FILE...    prints the checksum of each band and overview */
#include "peer.h"

#include <string.h>

enum { TYPE_BYTE = 1, TYPE_UINT16 = 2, TYPE_FLOAT32 = 6 };
enum { WIDTH = 300, HEIGHT = 200, WRITE = 1, UPDATE = 1 };

static const struct {
    const char *name;
    int bands, type;
    const char *options[5];
} FILES[] = {
    {"plain", 3, TYPE_BYTE, {NULL}},
    {"lzw", 3, TYPE_BYTE, {"COMPRESS=LZW", "PREDICTOR=2", "TILED=YES"}},
    {"packbits", 4, TYPE_BYTE, {"COMPRESS=PACKBITS", "INTERLEAVE=BAND"}},
    {"deflate", 2, TYPE_UINT16, {"COMPRESS=DEFLATE", "BIGTIFF=YES", "ENDIANNESS=BIG"}},
    {"threads", 3, TYPE_BYTE, {"COMPRESS=DEFLATE", "NUM_THREADS=2", "BLOCKYSIZE=8"}},
    {"zstd", 1, TYPE_UINT16, {"COMPRESS=ZSTD", "NBITS=12"}},
    {"lzma", 1, TYPE_BYTE, {"COMPRESS=LZMA"}},
    {"lerc", 1, TYPE_FLOAT32, {"COMPRESS=LERC_ZSTD"}},
    {"webp", 3, TYPE_BYTE, {"COMPRESS=WEBP", "WEBP_LOSSLESS=YES"}},
    {"fax", 1, TYPE_BYTE, {"COMPRESS=CCITTFAX4", "NBITS=1"}},
    {"lossy-jpeg", 3, TYPE_BYTE, {"COMPRESS=JPEG", "PHOTOMETRIC=YCBCR", "TILED=YES"}},
    {"grid-tiled", 1, TYPE_FLOAT32, {"COMPRESS=DEFLATE", "PREDICTOR=3", "TILED=YES"}},
    {"grid-strips", 1, TYPE_FLOAT32, {"COMPRESS=LZW", "BIGTIFF=YES"}},
};

static void write_file(const char *folder, size_t number) {
    static unsigned char pixels[HEIGHT][WIDTH];
    char path[MAX_PATH];
    snprintf(path, sizeof path, "%s/%s.tif", folder, FILES[number].name);
    void *file = CALL(void *, GDALCreate, CALL(void *, GDALGetDriverByName, "GTiff"), path, WIDTH, HEIGHT,
                      FILES[number].bands, FILES[number].type, FILES[number].options);
    REQUIRE(file && !CALL(int, GDALSetGeoTransform, file, (double[]){0, 0.1, 0, 60, 0, -0.1}));
    int mask = strcmp(FILES[number].name, "fax") ? 255 : 1;
    for (int band = 1; band <= FILES[number].bands; band++) {
        for (int y = 0; y < HEIGHT; y++)
            for (int x = 0; x < WIDTH; x++) pixels[y][x] = (x / 3 + y * band + x * y / 97) & mask;
        REQUIRE(!CALL(int, GDALRasterIO, CALL(void *, GDALGetRasterBand, file, band), WRITE, 0, 0, WIDTH, HEIGHT,
                      pixels, WIDTH, HEIGHT, TYPE_BYTE, 0, 0));
    }
    REQUIRE(!CALL(int, GDALClose, file));
    REQUIRE(file = CALL(void *, GDALOpen, path, UPDATE));
    REQUIRE(!CALL(int, GDALSetMetadataItem, file, "NOTE", "a text that makes the directory grow", NULL));
    REQUIRE(!CALL(int, GDALBuildOverviews, file, "NEAREST", 2, (int[]){2, 4}, 0, NULL, NULL, NULL));
    REQUIRE(!CALL(int, GDALClose, file));
}

static void print_checksum(void *band) {
    int width = CALL(int, GDALGetRasterBandXSize, band), height = CALL(int, GDALGetRasterBandYSize, band);
    printf(" %d", CALL(int, GDALChecksumImage, band, 0, 0, width, height));
}

static void read_file(const char *path) {
    void *file = CALL(void *, GDALOpen, path, 0);
    printf("%s:", path);
    for (int number = 1; file && number <= CALL(int, GDALGetRasterCount, file); number++) {
        void *band = CALL(void *, GDALGetRasterBand, file, number);
        print_checksum(band);
        for (int at = 0; at < CALL(int, GDALGetOverviewCount, band); at++)
            print_checksum(CALL(void *, GDALGetOverview, band, at));
    }
    puts(file ? "" : " -1");
    if (file) CALL(int, GDALClose, file);
}

int main(int count, char **arguments) {
    REQUIRE(count > 4);
    load_peer(arguments[1], arguments[2]);
    CALL(void, GDALRegister_GTiff);
    if (!strcmp(arguments[3], "write"))
        for (size_t number = 0; number < sizeof FILES / sizeof *FILES; number++) write_file(arguments[4], number);
    else
        for (int at = 4; at < count; at++) read_file(arguments[at]);
    return 0;
}
