/* A page as it is meant to be seen. */
#include "check.h"

static TIFF *one_picture(void) {
    write_picture("seen.tif", picture_tags(COMPRESSION_LZW));
    return open_file("seen.tif", FTIFF_READ);
}

TEST(a_picture_gives_its_rows_once_in_any_portions) {
    static uint8_t rows[BYTES];
    TIFF *tif = one_picture();
    FTIFFPicture *seen;
    OK(FTIFFNewPicture(tif, 0, NULL, NULL, NULL, &seen));
    FTIFFPictureInfo info = {.struct_size = sizeof info};
    OK(FTIFFGetPictureInfo(seen, &info));
    CHECK(info.width == WIDTH && info.height == HEIGHT && info.row_bytes == ROW && info.channels == FTIFF_CHANNELS_RGB);
    FAILS(USAGE, "buffer", FTIFFReadPicture(seen, 2, rows, ROW, 0, NULL, NULL));
    OK(FTIFFReadPicture(seen, 7, rows, BYTES, 0, NULL, NULL));
    OK(FTIFFReadPicture(seen, HEIGHT - 7, rows + 7 * ROW, BYTES - 7 * ROW, 0, NULL, NULL));
    CHECK(memcmp(rows, picture, BYTES) == 0);
    FAILS(USAGE, "0 left", FTIFFReadPicture(seen, 1, rows, BYTES, 0, NULL, NULL));
    OK(FTIFFClose(tif));
    FAILS(USAGE, "closed", FTIFFReadPicture(seen, 0, rows, BYTES, 0, NULL, NULL));
    FTIFFFreePicture(seen);
}

TEST(the_options_of_a_picture_are_followed_or_refused) {
    TIFF *tif = one_picture();
    FTIFFPicture *seen;
    FTIFFPictureOptions options = {.struct_size = sizeof options, .max_width = 20, .channels = FTIFF_CHANNELS_GRAY};
    FAILS(USAGE, "without FTIFF_PICTURE_CHANNELS", FTIFFNewPicture(tif, 0, &options, NULL, NULL, &seen));
    options.flags = FTIFF_PICTURE_CHANNELS;
    FAILS(NOT_FOUND, "no page 1", FTIFFNewPicture(tif, 1, &options, NULL, NULL, &seen));
    OK(FTIFFNewPicture(tif, 0, &options, NULL, NULL, &seen));
    FTIFFPictureInfo info = {.struct_size = sizeof info};
    OK(FTIFFGetPictureInfo(seen, &info));
    CHECK(info.width == 20 && info.height == 15 && info.row_bytes == 20);
    FTIFFFreePicture(seen);
    options.color = SIZED(FTIFFColorOptions, .cmyk_profile = "text", .cmyk_profile_size = 4);
    FAILS(USAGE, "not an ICC profile", FTIFFNewPicture(tif, 0, &options, NULL, NULL, &seen));
    OK(FTIFFClose(tif));
}
