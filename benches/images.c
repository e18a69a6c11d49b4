/* The images: all but the scan derive from one photo. Both originals are synthetic unless the user gives them. */
#include <math.h>

#include "bench.h"

typedef struct {
    uint32_t width, height, *rgba;
} Original;

static double random_at(uint32_t x, uint32_t y, uint32_t layer) {
    uint64_t bits = (x + ((uint64_t)y << 24) + ((uint64_t)layer << 48) + 1) * 0x9e3779b97f4a7c15;
    bits = (bits ^ bits >> 31) * 0xbf58476d1ce4e5b9;
    return (double)((bits ^ bits >> 29) >> 40) / (1 << 24);
}

/* Random heights on a grid of the given spacing, joined by slopes. */
static double hills(uint32_t x, uint32_t y, uint32_t spacing, uint32_t layer) {
    uint32_t column = x / spacing, row = y / spacing;
    double across = (double)(x % spacing) / spacing, down = (double)(y % spacing) / spacing;
    double top = random_at(column, row, layer) * (1 - across) + random_at(column + 1, row, layer) * across;
    double bottom = random_at(column, row + 1, layer) * (1 - across) + random_at(column + 1, row + 1, layer) * across;
    return top * (1 - down) + bottom * down - 0.5;
}

/* Broad shapes with hard edges, texture in places, and a little grain. */
static uint32_t photo_pixel(uint32_t x, uint32_t y) {
    double shape = hills(x, y, 300, 0), roughness = fmax(0, 3 * hills(x, y, 200, 1));
    double light =
        0.5 + 0.4 * shape + (shape > 0.1 ? 0.1 : 0) + 0.15 * hills(x, y, 40, 2) + 0.2 * roughness * hills(x, y, 4, 3);
    uint32_t pixel = 0;
    for (int channel = 0; channel < 3; channel++) {
        double value = light + 0.2 * hills(x, y, 250, 4 + channel) + 0.012 * random_at(x, y, 7 + channel);
        pixel |= (uint32_t)(255 * fmin(1, fmax(0, value))) << 8 * channel;
    }
    return pixel;
}

/* Lines of letter-like blots with ragged edges. */
static uint32_t scan_pixel(uint32_t x, uint32_t y) {
    double letter = random_at(x / 22, y / 50, 10);
    bool in_letter = x > 100 && y % 50 < 28 && x % 22 < 18 && letter > 0.18;
    double ink = hills(x % 22 + 30 * (uint32_t)(letter * 40), y % 50, 6, 11) + 0.1 * random_at(x, y, 12);
    return in_letter && ink > 0.08 ? 0 : 0xffffff;
}

static Original make_original(const char *path, uint32_t (*pixel)(uint32_t, uint32_t), uint32_t width,
                              uint32_t height) {
    const Library *library = &libraries[LIBTIFF];
    TIFF *tiff = path ? library->TIFFOpen(path, "r") : NULL;
    if (options.quick) width = height = TILE;
    if (path)
        REQUIRE(tiff && library->TIFFGetField(tiff, TIFFTAG_IMAGEWIDTH, &width) &&
                library->TIFFGetField(tiff, TIFFTAG_IMAGELENGTH, &height));
    Original original = {width, height, malloc((size_t)width * height * sizeof(uint32_t))};
    REQUIRE(original.rgba && width >= TILE && height >= TILE);
    if (tiff) {
        REQUIRE(library->TIFFReadRGBAImageOriented(tiff, width, height, original.rgba, ORIENTATION_TOPLEFT, 1));
        library->TIFFClose(tiff);
    } else {
        for (size_t i = 0; i < (size_t)width * height; i++) original.rgba[i] = pixel(i % width, i / width);
    }
    return original;
}

static const Original *original_of(ImageKind kind) {
    static Original photo, scan;
    if (kind == SCAN && !scan.rgba) scan = make_original(options.scan, scan_pixel, 2560, 3328);
    if (kind != SCAN && !photo.rgba) photo = make_original(options.photo, photo_pixel, 2048, 1536);
    return kind == SCAN ? &scan : &photo;
}

/* A round dot on a screen at 45 degrees. */
static double screen_threshold(uint32_t x, uint32_t y) {
    static double cell[16][16];
    double *threshold = &cell[y % 16][x % 16];
    if (!*threshold) *threshold = 0.501 + 0.25 * (cos(M_PI * (x + y) / 8) + cos(M_PI * ((double)x - y) / 8));
    return *threshold;
}

static void put_pixel(ImageKind kind, uint8_t *row, uint32_t x, uint32_t y, uint32_t rgba) {
    uint8_t colour[] = {TIFFGetR(rgba), TIFFGetG(rgba), TIFFGetB(rgba)};
    double gray = (0.299 * colour[0] + 0.587 * colour[1] + 0.114 * colour[2]) / 255;
    switch (kind) {
    case RGB8: memcpy(row + 3 * x, colour, 3); break;
    case CMYK8: {
        uint8_t lightest = fmax(colour[0], fmax(colour[1], colour[2]));
        memcpy(row + 4 * x,
               (uint8_t[]){lightest - colour[0], lightest - colour[1], lightest - colour[2], 255 - lightest}, 4);
        break;
    }
    case GRAY16: ((uint16_t *)row)[x] = 4095 * gray; break;
    case FLOAT32: ((float *)row)[x] = 1000 * gray; break;
    default: row[x / 8] |= (gray < (kind == PLATE ? screen_threshold(x, y) : 0.5)) << (7 - x % 8);
    }
}

const Image *image_of(ImageKind kind) {
    static Image images[IMAGE_KINDS] = {
        [RGB8] = {.samples = 3, .bits = 8, .format = SAMPLEFORMAT_UINT, .photometric = PHOTOMETRIC_RGB},
        [CMYK8] = {.samples = 4, .bits = 8, .format = SAMPLEFORMAT_UINT, .photometric = PHOTOMETRIC_SEPARATED},
        [GRAY16] = {.samples = 1, .bits = 16, .format = SAMPLEFORMAT_UINT, .photometric = PHOTOMETRIC_MINISBLACK},
        [FLOAT32] = {.samples = 1, .bits = 32, .format = SAMPLEFORMAT_IEEEFP, .photometric = PHOTOMETRIC_MINISBLACK},
        [PLATE] = {.samples = 1, .bits = 1, .format = SAMPLEFORMAT_UINT, .photometric = PHOTOMETRIC_MINISWHITE},
        [SCAN] = {.samples = 1, .bits = 1, .format = SAMPLEFORMAT_UINT, .photometric = PHOTOMETRIC_MINISWHITE},
    };
    Image *image = &images[kind];
    if (image->pixels) return image;
    const Original *original = original_of(kind);
    uint32_t scale = kind == PLATE ? 4 : 1;
    image->width = original->width / TILE * TILE * scale;
    image->height = original->height / TILE * TILE * scale;
    image->row_size = (size_t)image->width * image->samples * image->bits / 8;
    image->size = image->row_size * image->height;
    REQUIRE((image->pixels = calloc(image->size, 1)));
    for (uint32_t y = 0; y < image->height; y++)
        for (uint32_t x = 0; x < image->width; x++)
            put_pixel(kind, image->pixels + y * image->row_size, x, y,
                      original->rgba[(size_t)(y / scale) * original->width + x / scale]);
    return image;
}
