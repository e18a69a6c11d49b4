/* Writes and reads one image with the calls that a workload names. */
#include "bench.h"

static bool is_ycbcr(const Workload *workload) {
    return workload->compression == COMPRESSION_JPEG && workload->image == RGB8;
}

static uint32_t rows_per_strip(const Workload *workload, const Image *image) {
    return workload->rows_per_strip ? workload->rows_per_strip : image->height;
}

void describe(const Library *library, TIFF *tiff, const Workload *workload, const Image *image) {
    bool tiled = workload->access == BY_TILE;
    /* A zero leaves the tag out. */
    const uint32_t tags[][2] = {
        {TIFFTAG_IMAGEWIDTH, image->width},
        {TIFFTAG_IMAGELENGTH, image->height},
        {TIFFTAG_SAMPLESPERPIXEL, image->samples},
        {TIFFTAG_BITSPERSAMPLE, image->bits},
        {TIFFTAG_SAMPLEFORMAT, image->format},
        {TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG},
        {TIFFTAG_COMPRESSION, workload->compression},
        {TIFFTAG_PREDICTOR, workload->predictor},
        {TIFFTAG_JPEGCOLORMODE, is_ycbcr(workload) ? JPEGCOLORMODE_RGB : 0},
        {TIFFTAG_TILEWIDTH, tiled ? TILE : 0},
        {TIFFTAG_TILELENGTH, tiled ? TILE : 0},
        {TIFFTAG_ROWSPERSTRIP, tiled ? 0 : rows_per_strip(workload, image)},
    };
    REQUIRE(
        library->TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC, is_ycbcr(workload) ? PHOTOMETRIC_YCBCR : image->photometric));
    for (size_t i = 0; i < COUNT(tags); i++)
        REQUIRE(!tags[i][1] || library->TIFFSetField(tiff, tags[i][0], tags[i][1]));
}

static size_t tile_row_size(const Image *image) { return image->row_size / (image->width / TILE); }

void arrange(const Workload *workload, const Image *image, uint8_t *out) {
    size_t span = workload->access == BY_TILE ? tile_row_size(image) : image->row_size;
    for (size_t top = 0; top < image->height; top += TILE)
        for (size_t left = 0; left < image->row_size; left += span)
            for (size_t y = top; y < top + TILE; y++, out += span)
                memcpy(out, image->pixels + y * image->row_size + left, span);
}

typedef int RowCall(TIFF *, void *, uint32_t, uint16_t);
typedef tmsize_t SegmentCall(TIFF *, uint32_t, void *, tmsize_t);

static void transfer(TIFF *tiff, const Workload *workload, const Image *image, uint8_t *pixels, RowCall *row,
                     SegmentCall *strip, SegmentCall *tile) {
    if (workload->access == BY_SCANLINE) {
        for (uint32_t y = 0; y < image->height; y++) REQUIRE(row(tiff, pixels + y * image->row_size, y, 0) == 1);
        return;
    }
    bool tiled = workload->access == BY_TILE;
    size_t full = tiled ? tile_row_size(image) * TILE : image->row_size * rows_per_strip(workload, image);
    for (size_t done = 0; done < image->size; done += full) {
        tmsize_t size = image->size - done < full ? image->size - done : full;
        REQUIRE((tiled ? tile : strip)(tiff, done / full, pixels + done, size) == size);
    }
}

void write_page(const Library *library, TIFF *tiff, const Workload *workload, const Image *image, uint8_t *pixels) {
    describe(library, tiff, workload, image);
    transfer(tiff, workload, image, pixels, library->TIFFWriteScanline, library->TIFFWriteEncodedStrip,
             library->TIFFWriteEncodedTile);
    REQUIRE(library->TIFFWriteDirectory(tiff));
}

void write_image(const Library *library, const Workload *workload, const Image *image, uint8_t *pixels,
                 const char *path) {
    TIFF *tiff = library->TIFFOpen(path, "w");
    REQUIRE(tiff);
    write_page(library, tiff, workload, image, pixels);
    library->TIFFClose(tiff);
}

void read_image(const Library *library, const Workload *workload, const Image *image, uint8_t *pixels,
                const char *path) {
    TIFF *tiff = library->TIFFOpen(path, "r");
    REQUIRE(tiff);
    if (is_ycbcr(workload)) REQUIRE(library->TIFFSetField(tiff, TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB));
    if (workload->access == AS_RGBA)
        REQUIRE(library->TIFFReadRGBAImageOriented(tiff, image->width, image->height, (uint32_t *)pixels,
                                                   ORIENTATION_TOPLEFT, 1));
    else
        transfer(tiff, workload, image, pixels, library->TIFFReadScanline, library->TIFFReadEncodedStrip,
                 library->TIFFReadEncodedTile);
    library->TIFFClose(tiff);
}
