/* Writes a page, reads it back and prints its tags. An ordinary libtiff program. */
#include <stdio.h>
#include <string.h>
#include <tiffio.h>

enum { WIDTH = 256, HEIGHT = 128, SAMPLES = 3 };

static void paint_row(uint8_t *row, uint32_t y) {
    for (uint32_t x = 0; x < WIDTH; x++) {
        *row++ = (uint8_t)x;
        *row++ = (uint8_t)(2 * y);
        *row++ = (uint8_t)(x ^ y);
    }
}

static int write_page(const char *path) {
    uint8_t row[WIDTH * SAMPLES];
    TIFF *tiff = TIFFOpen(path, "w");
    if (!tiff) return 0;
    TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, WIDTH);
    TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, HEIGHT);
    TIFFSetField(tiff, TIFFTAG_SAMPLESPERPIXEL, SAMPLES);
    TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, 8);
    TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_RGB);
    TIFFSetField(tiff, TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG);
    TIFFSetField(tiff, TIFFTAG_COMPRESSION, COMPRESSION_LZW);
    TIFFSetField(tiff, TIFFTAG_PREDICTOR, PREDICTOR_HORIZONTAL);
    TIFFSetField(tiff, TIFFTAG_ROWSPERSTRIP, TIFFDefaultStripSize(tiff, 0));
    TIFFSetField(tiff, TIFFTAG_IMAGEDESCRIPTION, "A colour ramp");
    int written = 1;
    for (uint32_t y = 0; written && y < HEIGHT; y++) {
        paint_row(row, y);
        written = TIFFWriteScanline(tiff, row, y, 0) == 1;
    }
    written = written && TIFFWriteDirectory(tiff);
    TIFFClose(tiff);
    return written;
}

static int read_page(const char *path) {
    uint8_t row[WIDTH * SAMPLES], painted[WIDTH * SAMPLES];
    TIFF *tiff = TIFFOpen(path, "r");
    if (!tiff) return 0;
    TIFFPrintDirectory(tiff, stdout, TIFFPRINT_NONE);
    int same = TIFFScanlineSize(tiff) == sizeof row;
    for (uint32_t y = 0; same && y < HEIGHT; y++) {
        paint_row(painted, y);
        same = TIFFReadScanline(tiff, row, y, 0) == 1 && !memcmp(row, painted, sizeof row);
    }
    TIFFClose(tiff);
    return same;
}

int main(int argc, char **argv) {
    const char *path = argc > 1 ? argv[1] : "demo.tif";
    printf("%s\n\n", TIFFGetVersion());
    if (!write_page(path) || !read_page(path)) return 1;
    printf("\nThe pixels of %s came back unchanged.\n", path);
    return 0;
}
