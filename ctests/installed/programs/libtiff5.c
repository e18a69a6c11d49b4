/* Declares what it uses as libtiff 4.0 to 4.4 did, and includes no libtiff header. */
#include <stddef.h>
#include <stdint.h>

#include "require.h"

typedef struct tiff TIFF;
TIFF *TIFFOpen(const char *, const char *);
void TIFFClose(TIFF *);
int TIFFSetField(TIFF *, uint32_t, ...);
int TIFFWriteScanline(TIFF *, void *, uint32_t, uint16_t);
int TIFFReadScanline(TIFF *, void *, uint32_t, uint16_t);
int TIFFWriteDirectory(TIFF *);
int TIFFIsBigTIFF(TIFF *);
void *_TIFFcalloc(ptrdiff_t, ptrdiff_t);
void _TIFFfree(void *);
uint16_t TIFFCurrentDirectory(TIFF *);
uint16_t TIFFNumberOfDirectories(TIFF *);
int TIFFSetDirectory(TIFF *, uint16_t);
int TIFFUnlinkDirectory(TIFF *, uint16_t);

enum { IMAGE_WIDTH = 256, IMAGE_LENGTH = 257, BITS_PER_SAMPLE = 258, PHOTOMETRIC = 262 };

/* Calls with other bits above the sixteen, as the calling convention allows an old binary to. */
static int with_dirty_register(int (*function)(TIFF *, uint16_t), TIFF *tiff, uint16_t number) {
    int (*volatile wide)(TIFF *, uint32_t) = (int (*)(TIFF *, uint32_t))(void (*)(void))function;
    return wide(tiff, 0xabcd0000 | number);
}

static void write_numbered_pages(const char *path, uint32_t count) {
    TIFF *tiff = TIFFOpen(path, "w");
    REQUIRE(tiff && !TIFFIsBigTIFF(tiff));
    for (uint32_t page = 0; page < count; page++) {
        TIFFSetField(tiff, IMAGE_WIDTH, 1);
        TIFFSetField(tiff, IMAGE_LENGTH, 1);
        TIFFSetField(tiff, BITS_PER_SAMPLE, 32);
        TIFFSetField(tiff, PHOTOMETRIC, 1);
        REQUIRE(TIFFWriteScanline(tiff, &page, 0, 0) == 1 && TIFFWriteDirectory(tiff));
    }
    TIFFClose(tiff);
}

static uint32_t pixel_of(TIFF *tiff) {
    uint32_t *buffer = _TIFFcalloc(1, sizeof *buffer);
    REQUIRE(buffer && TIFFReadScanline(tiff, buffer, 0, 0) == 1);
    uint32_t pixel = *buffer;
    _TIFFfree(buffer);
    return pixel;
}

int main(void) {
    write_numbered_pages("few.tif", 3);
    TIFF *tiff = TIFFOpen("few.tif", "r+");
    REQUIRE(tiff && TIFFNumberOfDirectories(tiff) == 3);
    REQUIRE(with_dirty_register(TIFFSetDirectory, tiff, 2) && TIFFCurrentDirectory(tiff) == 2 && pixel_of(tiff) == 2);
    REQUIRE(with_dirty_register(TIFFUnlinkDirectory, tiff, 2));
    TIFFClose(tiff);
    tiff = TIFFOpen("few.tif", "r");
    REQUIRE(tiff && TIFFNumberOfDirectories(tiff) == 2 && TIFFSetDirectory(tiff, 1) && pixel_of(tiff) == 2);
    TIFFClose(tiff);

    write_numbered_pages("many.tif", 65540);
    tiff = TIFFOpen("many.tif", "r");
    REQUIRE(tiff && TIFFNumberOfDirectories(tiff) == 65535);
    REQUIRE(TIFFSetDirectory(tiff, 65534) && TIFFCurrentDirectory(tiff) == 65534 && pixel_of(tiff) == 65534);
    TIFFClose(tiff);
    return 0;
}
