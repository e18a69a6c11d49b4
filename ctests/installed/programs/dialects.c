/* Leans on the corners of libtiff's headers, in the common ground of C89 and C++. */
struct tiff;
typedef struct tiff *EarlyHandle;

#include <tiffio.h>

#include "require.h"

#ifdef WITH_VERSION
#if !TIFFLIB_AT_LEAST(4, 7, 2) || TIFFLIB_AT_LEAST(4, 7, 3) || TIFFLIB_VERSION != 20260627
#error "the version is for the preprocessor to compare"
#endif
const char version[] = "" TIFFLIB_VERSION_STR;
#endif
#if !defined(_TIFFIO_) || !defined(_TIFF_) || !defined(_TIFFCONF_) || !defined(TIFFTAG_ZSTD_LEVEL) || !JPEG_SUPPORT
#error "programs test for these"
#endif
#if HOST_FILLORDER != FILLORDER_LSB2MSB || HOST_BIGENDIAN > 1 || TIFF_VARIABLE2 != -3
#error "and compare these"
#endif

static const TIFFFieldInfo fields[] = {
    {65000, TIFF_VARIABLE, TIFF_VARIABLE, TIFF_ASCII, FIELD_CUSTOM, 1, 0, (char *)"Own"}};

static void put(struct _TIFFRGBAImage *image, uint32 *out, uint32 x, uint32 y, uint32 width, uint32 height,
                int32 from_skew, int32 to_skew, unsigned char *samples) {
    (void)image, (void)out, (void)x, (void)y, (void)width, (void)height, (void)from_skew, (void)to_skew, (void)samples;
}

static void ignore(const char *module, const char *format, va_list arguments) {
    (void)module, (void)format, (void)arguments;
}

static int width_of(TIFFDataType type) {
    switch (type) {
    case TIFF_SHORT: return 2;
    default: return TIFFDataWidth(type);
    }
}

int main(void) {
    EarlyHandle tiff = TIFFOpen("dialects.tif", "w");
    const struct _TIFFField *field;
    TIFFRGBAImage image;
    tileContigRoutine routine = put;
    TIFFErrorHandler previous = TIFFSetWarningHandler(ignore);
    uint8 pixel = 7;
    tdata_t buffer = &pixel;
    tsize_t size = 1;
    tsample_t sample = 0;
    tstrip_t strip = 0;
    ttag_t tag = TIFFTAG_IMAGEWIDTH;
    uint16_vap bits = 8;
    TIFF_SSIZE_T *same_type = &size;

    image.put.contig = routine;
    REQUIRE(tiff && previous && image.put.any && *same_type < TIFF_TMSIZE_T_MAX);
    REQUIRE(sizeof(TIFFHeaderClassic) == 8 && sizeof(TIFFHeaderBig) == 16 && sizeof(toff_t) == 8);
    REQUIRE(sizeof D65_X0 == sizeof(float) && sizeof UVSCALE == sizeof(double) && sizeof TIFFTAG_ARTIST == sizeof(int));
    REQUIRE(TIFFGetR(0x04030201) == 1 && TIFFGetG(0x04030201) == 2 && TIFFGetB(0x04030201) == 3 &&
            TIFFGetA(0x04030201) == 4);
    REQUIRE(TIFFMergeFieldInfo(tiff, fields, 1) == 0);
    field = TIFFFindField(tiff, 65000, TIFF_ANY);
    REQUIRE(field && width_of(TIFFFieldDataType(field)) == 1);
    TIFFWarning("dialects", "%" PRIu32 " %" PRId64, tag, (int64_t)size);
    REQUIRE(TIFFSetField(tiff, tag, 1) && TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, 1));
    REQUIRE(TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, bits) &&
            TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK));
    REQUIRE(TIFFWriteScanline(tiff, buffer, strip, sample) == 1);
    TIFFClose(tiff);
#ifdef WITH_VERSION
    REQUIRE(!_TIFFmemcmp(TIFFGetVersion(), version, sizeof version - 1));
#endif
#ifdef __cplusplus
    {
        uint32_t top = 0, bottom = 0;
        tiff = TIFFOpen("dialects.tif", "r");
        REQUIRE(TIFFReadScanline(tiff, buffer, 0) == 1 && TIFFReadRGBAImage(tiff, 1, 1, &top));
        REQUIRE(TIFFReadRGBAImageOriented(tiff, 1, 1, &bottom) && top == bottom && TIFFGetG(top) == 7);
        TIFFPrintDirectory(tiff, stdout);
        TIFFClose(tiff);
    }
#endif
    return 0;
}
