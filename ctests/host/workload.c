#include "workload.h"

#define KIND(scheme, ...)                                                                                              \
    {#scheme " " #__VA_ARGS__,                                                                                         \
     PAGE(.width = 320, .height = 256, .rows_per_strip = 256, .compression = COMPRESSION_##scheme, __VA_ARGS__)}
#define IN_FORM(tag, form) .writing = {{tag, form}}, .reading = {{tag, form}}
#define AS_FLOATS FLOAT(32), IN_FORM(TIFFTAG_SGILOGDATAFMT, SGILOGDATAFMT_FLOAT)
#define LOG_LUV .photometric = PHOTOMETRIC_LOGLUV, .samples = 3, AS_FLOATS
#define ALPHA .samples = 4, .alpha = EXTRASAMPLE_UNASSALPHA

void for_each_kind(void (*visit)(Page page)) {
    const struct {
        const char *name;
        Page page;
    } kinds[] = {
        KIND(NONE, RGB, .bits = 16, PLANAR),
        KIND(NONE, RGB, ALPHA),
        KIND(NONE, CMYK),
        KIND(NONE, YCBCR(2, 2)),
        KIND(NONE, .photometric = PHOTOMETRIC_PALETTE),
        KIND(NONE, .photometric = PHOTOMETRIC_CIELAB, .samples = 3),
        KIND(PACKBITS, .bits = 4),
        KIND(LZW, RGB, .predictor = 2),
        KIND(LZW, FLOAT(32), .predictor = 3, TILED),
        KIND(CCITTFAX3, BILEVEL, .writing = {{TIFFTAG_GROUP3OPTIONS, GROUP3OPT_2DENCODING}}),
        KIND(CCITTFAX4, BILEVEL),
        KIND(JBIG, BILEVEL),
        KIND(JPEG, CMYK),
        KIND(JPEG, YCBCR(2, 2), .as_rgb = true),
        KIND(ADOBE_DEFLATE, RGB, .writing = {{TIFFTAG_ZIPQUALITY, 1}}),
        KIND(ADOBE_DEFLATE, RGB),
        KIND(ADOBE_DEFLATE, RGB, .writing = {{TIFFTAG_ZIPQUALITY, 12}}),
        KIND(ZSTD, RGB),
        KIND(ZSTD, .writing = {{TIFFTAG_ZSTD_LEVEL, 19}}),
        KIND(LZMA, .bits = 8),
        KIND(WEBP, RGB, ALPHA),
        KIND(WEBP, RGB, .writing = {{TIFFTAG_WEBP_LOSSLESS, 1}}),
        KIND(LERC, RGB, ALPHA),
        KIND(LERC, FLOAT(32), .writing = {{TIFFTAG_LERC_MAXZERROR, 0.01}}),
        KIND(PIXARLOG, RGB, FLOAT(32), IN_FORM(TIFFTAG_PIXARLOGDATAFMT, PIXARLOGDATAFMT_FLOAT)),
        KIND(SGILOG, LOG_LUV),
        KIND(SGILOG24, LOG_LUV),
    };
    FOR_EACH(kind, kinds) {
        context("%s", kind->name);
        visit(kind->page);
    }
}

void write_and_read(Page page) {
    TIFF *tiff = open_file("out.tif", "w");
    CHECK(TIFFSetField(tiff, TIFFTAG_XRESOLUTION, 299.9994) && TIFFSetField(tiff, TIFFTAG_YRESOLUTION, 300.0));
    write_page(tiff, page);
    TIFFClose(tiff);

    tiff = open_file("out.tif", "rc");
    FILE *printed = fopen("printed.txt", "w");
    TIFFPrintDirectory(tiff, printed, ~0);
    fclose(printed);
    free(read_pixels(tiff, page).data);
    uint32_t *raster = calloc(page.width * page.height, sizeof *raster);
    if (!page.tile_width) CHECK(TIFFReadScanline(tiff, raster, 0, 0) == 1);
    char message[1024];
    if (TIFFRGBAImageOK(tiff, message)) CHECK(TIFFReadRGBAImage(tiff, page.width, page.height, raster, 1));
    free(raster);
    TIFFClose(tiff);
}
