/* Runs the examples of docs/typed-api.md, which the Makefile gathers in examples.h. */
#include "check.h"

#include "examples.h"

TEST(the_manuals_examples_work) {
    TIFF *tif = open_file("manual.tif", FTIFF_CREATE);
    FTIFFTags *tags = picture_tags(COMPRESSION_LZW), *exif;
    OK(describe(tags));
    OK(write_in_bands(tif, tags, picture, ROW, HEIGHT));
    FTIFFFreeTags(tags);
    expect_picture(tif, 0);
    OK(FTIFFGetChild(tags = tags_of(tif, 0), TIFFTAG_EXIFIFD, 0, &exif));
    CHECK(integer_of(tags, TIFFTAG_XRESOLUTION) == 300);

    FTIFFPictureSize size = {0};
    FTIFFPage *page = page_of(tif, 0);
    uint8_t *rgba = decode(page, &size);
    CHECK(rgba && size.width == WIDTH && !memcmp(rgba + size.row_bytes, picture + ROW, 3));
    free(rgba);
    FTIFFFreePage(page);
    FTIFFFreeTags(tags);
    FTIFFFreeTags(exif);

    OK(make_plate(tif, "manual.ct"));
    TIFF *plate = open_file("manual.ct", FTIFF_READ);
    uint32_t type, level;
    OK(FTIFFIdentifyIT(plate, &type, &level));
    CHECK(type == FTIFF_IT_CT && level == FTIFF_PROFILE_IT_P1);
    OK(FTIFFClose(plate));
    OK(FTIFFClose(tif));
}
