/* The shorter TIFFRGBAImage. */
#include "old.h"

typedef struct {
    Image image;
    uint32_t guard[4];
    Put parent;
    int rows_put;
} Holder;

static void count_rows(Image *image, uint32_t *out, uint32_t x, uint32_t y, uint32_t width, uint32_t height,
                       int32_t from_skew, int32_t to_skew, uint8_t *samples) {
    Holder *holder = (Holder *)image;
    holder->rows_put += height;
    holder->parent(image, out, x, y, width, height, from_skew, to_skew, samples);
}

TEST(an_rgba_image_keeps_its_size_its_offsets_and_its_routines) {
    TIFF *tiff = TIFFOpen("rgba.tif", "w");
    write_page(tiff, 0);
    TIFFClose(tiff);
    tiff = TIFFOpen("rgba.tif", "r");
    for (int is_hooked = 0; is_hooked < 2; is_hooked++) {
        Holder holder = {.guard = {1, 2, 3, 4}};
        char message[1024];
        REQUIRE(TIFFRGBAImageBegin(&holder.image, tiff, 1, message) && holder.image.width == SIDE);
        holder.image.row_offset = 3;
        holder.image.wanted_orientation = 1;
        holder.parent = holder.image.put;
        if (is_hooked) holder.image.put = count_rows;
        uint32_t raster[4 * SIDE];
        REQUIRE(TIFFRGBAImageGet(&holder.image, raster, SIDE, 4) && holder.rows_put == 4 * is_hooked);
        for (uint32_t i = 0; i < 4 * SIDE; i++) REQUIRE(raster[i] == (0xff000000 | (3 * SIDE + i) * 0x010101));
        TIFFRGBAImageEnd(&holder.image);
        for (uint32_t i = 0; i < 4; i++) REQUIRE(holder.guard[i] == i + 1);
    }
    TIFFClose(tiff);
}

TEST(three_samples_without_photometric_are_rgb) {
    enum { SAMPLES = 277, PLANAR = 284 };
    TIFF *tiff = TIFFOpen("rgba.tif", "w");
    REQUIRE(TIFFSetField(tiff, WIDTH, 1) && TIFFSetField(tiff, LENGTH, 1) && TIFFSetField(tiff, BITS, 8));
    REQUIRE(TIFFSetField(tiff, SAMPLES, 3) && TIFFSetField(tiff, PLANAR, 1));
    REQUIRE(TIFFWriteScanline(tiff, (uint8_t[]){1, 2, 3}, 0, 0) == 1);
    TIFFClose(tiff);
    Image image;
    char message[1024];
    uint32_t pixel;
    REQUIRE(TIFFRGBAImageBegin(&image, tiff = TIFFOpen("rgba.tif", "r"), 1, message));
    REQUIRE(TIFFRGBAImageGet(&image, &pixel, 1, 1) && pixel == 0xff030201);
    TIFFRGBAImageEnd(&image);
    TIFFClose(tiff);
}
