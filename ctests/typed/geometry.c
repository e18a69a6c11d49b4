/* Geometry, thresholds and pyramids as options of a copy, and thumbnails. */
#include "check.h"
#include <stddef.h>

static TIFF *copy_of_picture(const FTIFFCopyOptions *options) {
    write_picture("picture.tif", picture_tags(COMPRESSION_LZW));
    TIFF *from = open_file("picture.tif", FTIFF_READ), *tif = open_file("changed.tif", FTIFF_CREATE);
    OK(FTIFFCopyFile(tif, from, options, NULL, NULL, NULL));
    OK(FTIFFClose(tif));
    OK(FTIFFClose(from));
    return open_file("changed.tif", FTIFF_READ);
}

static void expect_page(TIFF *tif, uint32_t index, int64_t width, int64_t height, int64_t compression) {
    FTIFFTags *tags = tags_of(tif, index);
    CHECK(integer_of(tags, TIFFTAG_IMAGEWIDTH) == width && integer_of(tags, TIFFTAG_IMAGELENGTH) == height);
    CHECK(integer_of(tags, TIFFTAG_COMPRESSION) == compression);
    FTIFFFreeTags(tags);
}

static void expect_copy(const FTIFFCopyOptions *options, int64_t width, int64_t height, int64_t compression) {
    TIFF *tif = copy_of_picture(options);
    expect_page(tif, 0, width, height, compression);
    OK(FTIFFClose(tif));
}

TEST(a_copy_is_cropped_rotated_resized_and_thresholded) {
    TIFF *tif = copy_of_picture(
        SIZED(FTIFFCopyOptions, .crop_x = 7, .crop_y = 9, .crop_width = 2, .crop_height = 1, .rotation = -90));
    uint8_t pixels[8];
    uint32_t width, height;
    OK(FTIFFReadThumbnail(tif, 0, 9, 9, pixels, sizeof pixels, &width, &height, NULL, NULL));
    const uint8_t *left = picture + 9 * ROW + 7 * 3;
    CHECK(width == 1 && height == 2 && !memcmp(pixels, left + 3, 3) && !memcmp(pixels + 4, left, 3));
    OK(FTIFFClose(tif));

    expect_copy(SIZED(FTIFFCopyOptions, .width = 30, .height = 90), 30, 90, COMPRESSION_LZW);
    expect_copy(SIZED(FTIFFCopyOptions, .width = 40, .height = 90, .flags = FTIFF_COPY_FIT), 40, 30, COMPRESSION_LZW);
    expect_copy(SIZED(FTIFFCopyOptions, .height = 15, .threshold = 100), 20, 15, COMPRESSION_CCITTFAX4);
    expect_copy(SIZED(FTIFFCopyOptions, .scale = 2, .flags = FTIFF_COPY_AUTO_COMPRESSION), 200, 150,
                COMPRESSION_ADOBE_DEFLATE);
    /* A program that was built before these members existed has a shorter struct. */
    FTIFFCopyOptions earlier = {.struct_size = offsetof(FTIFFCopyOptions, flags), .rotation = 90};
    expect_copy(&earlier, WIDTH, HEIGHT, COMPRESSION_LZW);
}

TEST(a_pyramid_gives_a_thumbnail) {
    FTIFFCopyOptions options = {.struct_size = sizeof options, .tile_width = 32, .tile_height = 32};
    options.flags = FTIFF_COPY_CLOUD_OPTIMIZED;
    TIFF *tif = copy_of_picture(&options), *other = open_file("page.tif", FTIFF_CREATE);
    CHECK(pages_of(tif) == 3);
    expect_page(tif, 2, 25, 19, COMPRESSION_LZW);
    uint8_t pixels[4 * 20 * 20];
    uint32_t width, height;
    FAILS(USAGE, "1200 are needed", FTIFFReadThumbnail(tif, 0, 20, 20, pixels, 9, &width, &height, NULL, NULL));
    FAILS(NOT_FOUND, "no page 3", FTIFFReadThumbnail(tif, 3, 20, 20, pixels, 9, NULL, NULL, NULL, NULL));
    OK(FTIFFReadThumbnail(tif, 0, 20, 20, pixels, sizeof pixels, NULL, NULL, NULL, NULL));
    CHECK(width == 20 && height == 15 && abs(pixels[1] - picture[2 * ROW + 2 * 3 + 1]) <= 1 && pixels[3] == 255);

    FTIFFPage *page = page_of(tif, 0);
    FAILS(USAGE, "as a whole", FTIFFCopyPage(other, page, &options, NULL, NULL, NULL));
    FAILS(USAGE, "multiple of 90",
          FTIFFCopyPage(other, page, SIZED(FTIFFCopyOptions, .rotation = 1), NULL, NULL, NULL));
    options.flags = FTIFF_COPY_PYRAMID;
    OK(FTIFFCopyPage(other, page, &options, NULL, NULL, NULL));
    CHECK(pages_of(other) == 3);
    FTIFFFreePage(page);
    OK(FTIFFClose(other));
    OK(FTIFFClose(tif));
}
