/* Conversion to a profile, and the alpha rule. */
#include "check.h"

static TIFF *two_pictures(void) {
    TIFF *tif = open_file("two.tif", FTIFF_CREATE);
    add_picture(tif, picture_tags(COMPRESSION_LZW));
    add_picture(tif, picture_tags(COMPRESSION_ADOBE_DEFLATE));
    OK(FTIFFClose(tif));
    return open_file("two.tif", FTIFF_READ);
}

static int32_t stop_halfway(void *last, double fraction) {
    *(double *)last = fraction;
    return fraction >= 0.5;
}

TEST(a_converted_file_conforms_and_its_changes_are_warnings) {
    TIFF *from = two_pictures(), *tif = open_file("baseline.tif", FTIFF_CREATE);
    OK(FTIFFConvertFile(tif, from, FTIFF_PROFILE_BASELINE, NULL, NULL, NULL, NULL));
    CHECK(warned(tif, "profile-default-resolution") && pages_of(tif) == 2);
    expect_conformance(tif, FTIFF_PROFILE_BASELINE, "baseline TIFF");
    expect_picture(tif, 1);
    OK(FTIFFClose(tif));

    tif = open_file("plate.ct", FTIFF_CREATE);
    FTIFFCopyOptions options = {.struct_size = sizeof options, .compression = COMPRESSION_JPEG};
    OK(FTIFFConvertPage(tif, from, 1, FTIFF_PROFILE_IT_P2, &options, NULL, NULL, NULL));
    CHECK(warned(tif, "profile-colors-converted") && pages_of(tif) == 1);
    expect_conformance(tif, FTIFF_PROFILE_IT, "TIFF/IT-CT/P2");
    OK(FTIFFClose(tif));
    OK(FTIFFClose(from));
}

TEST(a_conversion_that_cannot_go_on_says_why) {
    TIFF *from = two_pictures(), *tif = open_file("failed.tif", FTIFF_CREATE);
    double last = 0;
    FAILS(USAGE, "particular profile", FTIFFConvertFile(tif, from, FTIFF_PROFILE_AUTO, NULL, NULL, NULL, NULL));
    FAILS(USAGE, "profile is 7", FTIFFConvertFile(tif, from, 7, NULL, NULL, NULL, NULL));
    FAILS(NOT_FOUND, "no page 2", FTIFFConvertPage(tif, from, 2, FTIFF_PROFILE_IT, NULL, NULL, NULL, NULL));
    FAILS(CANCELLED, "cancelled", FTIFFConvertFile(tif, from, FTIFF_PROFILE_IT_P1, NULL, NULL, stop_halfway, &last));
    CHECK(last == 0.5 && warned(tif, "profile-colors-converted") && pages_of(tif) == 0);
    FTIFFCopyOptions lzw = {.struct_size = sizeof lzw, .compression = COMPRESSION_LZW};
    FAILS(UNSUPPORTED, "baseline-compression",
          FTIFFConvertFile(tif, from, FTIFF_PROFILE_BASELINE, &lzw, NULL, NULL, NULL));
    FTIFFDiscard(tif);
    OK(FTIFFClose(from));
}

TEST(losses_are_told_from_changes) {
    CHECK(FTIFFIsLoss("samples-clipped") == 1 && FTIFFIsLoss("not-copied") == 1);
    CHECK(!FTIFFIsLoss("profile-tag-left-out") && !FTIFFIsLoss("") && !FTIFFIsLoss("\xff") && !FTIFFIsLoss(NULL));
}

/* The size of the first page as a JPEG frame of TIFF/EP. */
static size_t frame_size(TIFF *from, uint32_t quality) {
    TIFF *tif;
    void *bytes;
    size_t size;
    OK(FTIFFOpenMemory(NULL, 0, FTIFF_CREATE, NULL, &tif));
    OK(FTIFFConvertPage(tif, from, 0, FTIFF_PROFILE_EP, SIZED(FTIFFCopyOptions, .compression = COMPRESSION_JPEG),
                        SIZED(FTIFFCodecOptions, .quality = quality), NULL, NULL));
    OK(FTIFFCloseToMemory(tif, &bytes, &size));
    FTIFFFree(bytes);
    return size;
}

TEST(a_conversion_to_a_camera_file_has_a_quality_of_90_by_default) {
    TIFF *from = two_pictures();
    CHECK(frame_size(from, 0) == frame_size(from, 90) && frame_size(from, 0) > frame_size(from, 75));
    OK(FTIFFClose(from));
}

TEST(alpha_is_found_with_or_without_its_tag) {
    const struct {
        uint32_t samples, bits, photometric;
        int extra_sample, has_alpha;
        uint32_t channels;
    } cases[] = {
        {4, 8, PHOTOMETRIC_RGB, -1, 1, FTIFF_CHANNELS_RGBA},
        {4, 8, PHOTOMETRIC_RGB, EXTRASAMPLE_UNSPECIFIED, 0, FTIFF_CHANNELS_RGB},
        {2, 16, PHOTOMETRIC_MINISBLACK, EXTRASAMPLE_ASSOCALPHA, 1, FTIFF_CHANNELS_GRAY_ALPHA},
    };
    for (size_t at = 0; at < COUNT(cases); at++) {
        TIFF *tif = open_file("alpha.tif", FTIFF_CREATE);
        FTIFFTags *tags;
        OK(FTIFFNewImageTags(1, 1, cases[at].samples, cases[at].bits, cases[at].photometric, &tags));
        if (cases[at].extra_sample >= 0) OK(FTIFFSetInteger(tags, TIFFTAG_EXTRASAMPLES, cases[at].extra_sample));
        add_picture(tif, tags);
        FTIFFPage *page = page_of(tif, 0);
        uint32_t sample, is_premultiplied;
        if (cases[at].has_alpha) {
            OK(FTIFFGetAlpha(page, &sample, &is_premultiplied));
            CHECK(sample == cases[at].samples - 1);
            CHECK(is_premultiplied == (cases[at].extra_sample == EXTRASAMPLE_ASSOCALPHA));
        } else {
            FAILS(NOT_FOUND, "no alpha", FTIFFGetAlpha(page, NULL, NULL));
        }
        FTIFFFormat format = {.struct_size = sizeof format, .flags = FTIFF_SRGB};
        OK(FTIFFGetNaturalFormat(page, &format));
        CHECK(format.channels == cases[at].channels && format.flags == 0);
        CHECK(format.depth == (cases[at].bits == 16 ? FTIFF_DEPTH_U16 : FTIFF_DEPTH_U8));
        FTIFFFreePage(page);
        OK(FTIFFClose(tif));
    }
}
