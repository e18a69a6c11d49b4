/*
 * What the bindings' tests compare with: the C library, with no binding in between.
 *
 *   reference write FILE                                 the pages below, through libtiff's calls
 *   reference read FILE PAGE                             a page's own samples, to standard output
 *   reference decode FILE PAGE CHANNELS DEPTH FLAGS      its pixels in an FTIFFFormat
 */
#include <ferrotiff.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

#define REQUIRE(condition) \
    if (!(condition)) { \
        fprintf(stderr, "reference: %s failed: %s\n", #condition, FTIFFLastError(NULL)); \
        exit(1); \
    }

enum { WIDTH = 97, HEIGHT = 61 };

static const struct page {
    uint16_t samples, bits, photometric, compression, alpha, orientation;
} pages[] = {
    {3, 8, PHOTOMETRIC_RGB, COMPRESSION_LZW, 0, ORIENTATION_TOPLEFT},
    {1, 16, PHOTOMETRIC_MINISBLACK, COMPRESSION_ADOBE_DEFLATE, 0, ORIENTATION_TOPLEFT},
    {4, 8, PHOTOMETRIC_RGB, COMPRESSION_PACKBITS, EXTRASAMPLE_UNASSALPHA, ORIENTATION_RIGHTTOP},
    {4, 8, PHOTOMETRIC_SEPARATED, COMPRESSION_NONE, 0, ORIENTATION_TOPLEFT},
    {1, 1, PHOTOMETRIC_MINISWHITE, COMPRESSION_CCITTFAX4, 0, ORIENTATION_BOTLEFT},
    {4, 16, PHOTOMETRIC_RGB, COMPRESSION_LZW, EXTRASAMPLE_ASSOCALPHA, ORIENTATION_TOPLEFT},
};

static void write_page(TIFF *tif, const struct page *page) {
    TIFFSetField(tif, TIFFTAG_IMAGEWIDTH, WIDTH);
    TIFFSetField(tif, TIFFTAG_IMAGELENGTH, HEIGHT);
    TIFFSetField(tif, TIFFTAG_SAMPLESPERPIXEL, page->samples);
    TIFFSetField(tif, TIFFTAG_BITSPERSAMPLE, page->bits);
    TIFFSetField(tif, TIFFTAG_PHOTOMETRIC, page->photometric);
    TIFFSetField(tif, TIFFTAG_COMPRESSION, page->compression);
    TIFFSetField(tif, TIFFTAG_ORIENTATION, page->orientation);
    TIFFSetField(tif, TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG);
    TIFFSetField(tif, TIFFTAG_ROWSPERSTRIP, 8);
    TIFFSetField(tif, TIFFTAG_ARTIST, "reference");
    if (page->alpha) TIFFSetField(tif, TIFFTAG_EXTRASAMPLES, 1, &page->alpha);
    for (uint32_t y = 0; y < HEIGHT; y++) {
        uint8_t row[WIDTH * 8];
        for (size_t i = 0; i < sizeof row; i++) row[i] = (uint8_t)(i * 7 + y * 13 + i * y / 5);
        REQUIRE(TIFFWriteScanline(tif, row, y, 0) == 1);
    }
    REQUIRE(TIFFWriteDirectory(tif));
}

static void print_pixels(const char *path, int index, const FTIFFFormat *format) {
    TIFF *tif;
    FTIFFPage *page;
    FTIFFLayout layout = {.struct_size = sizeof layout};
    FTIFFPictureSize picture = {.struct_size = sizeof picture};
    REQUIRE(!FTIFFOpen(path, FTIFF_READ, NULL, &tif) && !FTIFFGetPage(tif, index, &page));
    REQUIRE(format ? !FTIFFGetDecodedSize(page, format, &picture) : !FTIFFGetPageLayout(page, &layout));
    size_t size = format ? picture.row_bytes * picture.height : layout.row_bytes * layout.height;
    void *pixels = calloc(size, 1);
    REQUIRE(format ? !FTIFFDecodeRegion(page, format, NULL, pixels, size, 0, NULL, NULL)
                   : !FTIFFReadRegion(page, NULL, pixels, size, 0, NULL, NULL));
    REQUIRE(fwrite(pixels, 1, size, stdout) == size);
    free(pixels);
    FTIFFFreePage(page);
    FTIFFDiscard(tif);
}

int main(int count, char **arguments) {
#ifdef _WIN32
    _setmode(_fileno(stdout), _O_BINARY);
#endif
    if (count == 3 && !strcmp(arguments[1], "write")) {
        TIFF *tif = TIFFOpen(arguments[2], "w");
        REQUIRE(tif);
        for (size_t i = 0; i < sizeof pages / sizeof *pages; i++) write_page(tif, &pages[i]);
        TIFFClose(tif);
    } else if (count == 4 && !strcmp(arguments[1], "read")) {
        print_pixels(arguments[2], atoi(arguments[3]), NULL);
    } else {
        REQUIRE(count == 7 && !strcmp(arguments[1], "decode"));
        FTIFFFormat format = {sizeof format, atoi(arguments[4]), atoi(arguments[5]), atoi(arguments[6]), 0};
        print_pixels(arguments[2], atoi(arguments[3]), &format);
    }
    return 0;
}
