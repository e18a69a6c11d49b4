/* Writing images and reading rectangles of them. */
#include "check.h"

static FTIFFTags *tiled_tags(uint32_t compression) {
    FTIFFTags *tags = picture_tags(compression);
    OK(FTIFFSetInteger(tags, TIFFTAG_TILEWIDTH, 32));
    OK(FTIFFSetInteger(tags, TIFFTAG_TILELENGTH, 16));
    return tags;
}

TEST(bands_go_in_and_rectangles_come_out_whatever_the_layout) {
    const uint32_t compressions[] = {COMPRESSION_NONE, COMPRESSION_LZW, COMPRESSION_ZSTD, COMPRESSION_JPEG};
    for (uint32_t variant = 0; variant < 4 * COUNT(compressions); variant++) {
        TIFF *tif = open_file("layout.tif", FTIFF_CREATE);
        FTIFFTags *tags = (variant & 1 ? tiled_tags : picture_tags)(compressions[variant / 4]), *finished;
        FTIFFImage *image;
        FTIFFLayout given = {.struct_size = sizeof given}, stored = given;
        OK(FTIFFSetInteger(tags, TIFFTAG_PLANARCONFIG, variant & 2 ? PLANARCONFIG_SEPARATE : PLANARCONFIG_CONTIG));
        OK(FTIFFBeginImage(tif, tags, SIZED(FTIFFCodecOptions, .jpeg_lossless_predictor = 4), &image));
        OK(FTIFFGetImageLayout(image, &given));
        for (size_t y = 0; y < HEIGHT; y += 25) OK(FTIFFWriteRows(image, 25, picture + y * ROW, 25 * ROW, ROW, 0, 0));
        OK(FTIFFFinishImage(image, &finished));
        FAILS(USAGE, "finished", FTIFFWriteRows(image, 1, picture, ROW, 0, NULL, NULL));
        FAILS(USAGE, "no pixels", FTIFFAddPage(tif, tags));
        OK(FTIFFAddPage(tif, finished));

        FTIFFPage *page = page_of(tif, 0);
        OK(FTIFFGetPageLayout(page, &stored));
        CHECK(!memcmp(&given, &stored, sizeof given) && stored.row_bytes == ROW && stored.pixel_bits == 24);
        CHECK(stored.is_tiled == (variant & 1) && stored.planes == (variant & 2 ? 3 : 1));
        uint8_t read[40][130];
        memset(read, 0xee, sizeof read);
        OK(FTIFFReadRegion(page, &(FTIFFRegion){57, 30, 43, 40}, read, sizeof read, 130, NULL, NULL));
        for (size_t y = 0; y < 40; y++)
            CHECK(!memcmp(read[y], picture + (30 + y) * ROW + 57 * 3, 129) && read[y][129] == 0xee);
        FAILS(USAGE, "outside", FTIFFReadRegion(page, &(FTIFFRegion){58, 30, 43, 40}, read, sizeof read, 0, 0, 0));
        FAILS(USAGE, "22500 are needed", FTIFFReadRegion(page, NULL, read, sizeof read, 0, NULL, NULL));
        FTIFFFreePage(page);
        FTIFFFreeImage(image);
        FTIFFFreeTags(tags);
        FTIFFFreeTags(finished);
        OK(FTIFFClose(tif));
    }
}

static uint64_t stored_size(uint32_t compression, const FTIFFCodecOptions *codec) {
    TIFF *tif = open_file("codec.tif", FTIFF_CREATE);
    FTIFFTags *tags = picture_tags(compression);
    uint64_t length;
    OK(FTIFFWritePage(tif, tags, codec, picture, BYTES, 0, NULL, NULL));
    FTIFFPage *page = page_of(tif, 0);
    OK(FTIFFGetSegment(page, 0, NULL, &length));
    FTIFFFreePage(page);
    FTIFFFreeTags(tags);
    OK(FTIFFClose(tif));
    return length;
}

TEST(codec_options_reach_the_codec_and_wrong_ones_are_refused) {
    CHECK(stored_size(COMPRESSION_ADOBE_DEFLATE, SIZED(FTIFFCodecOptions, .flags = FTIFF_CODEC_LEVEL)) > BYTES);
    CHECK(stored_size(COMPRESSION_ADOBE_DEFLATE, NULL) < BYTES / 4);
    CHECK(stored_size(COMPRESSION_JPEG, SIZED(FTIFFCodecOptions, .quality = 100)) > stored_size(COMPRESSION_JPEG, 0));
    CHECK(stored_size(COMPRESSION_LERC, SIZED(FTIFFCodecOptions, .lerc_max_error = 60)) <
          stored_size(COMPRESSION_LERC, NULL));
    TIFF *tif = open_file("codec.tif", FTIFF_CREATE);
    FTIFFTags *tags = picture_tags(COMPRESSION_ADOBE_DEFLATE);
    FTIFFImage *image;
    FAILS(USAGE, "quality is 101", FTIFFBeginImage(tif, tags, SIZED(FTIFFCodecOptions, .quality = 101), &image));
    FAILS(USAGE, "without FTIFF_CODEC_LEVEL", FTIFFBeginImage(tif, tags, SIZED(FTIFFCodecOptions, .level = 9), &image));
    FAILS(USAGE, "0x8000", FTIFFBeginImage(tif, tags, SIZED(FTIFFCodecOptions, .flags = 0x8000), &image));
    FTIFFFreeTags(tags);
    OK(FTIFFClose(tif));
}

TEST(jpeg_gives_rgb_or_the_stored_ycbcr) {
    FTIFFTags *tags = picture_tags(COMPRESSION_JPEG);
    OK(FTIFFSetInteger(tags, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_YCBCR));
    write_picture("ycbcr.tif", tags);
    TIFF *tif = open_file("ycbcr.tif", FTIFF_READ);
    FTIFFPage *page = page_of(tif, 0), *stored;
    FTIFFLayout layout = {.struct_size = sizeof layout};
    uint8_t pixel[3];
    OK(FTIFFReadRegion(page, &(FTIFFRegion){50, 30, 1, 1}, pixel, 3, 0, NULL, NULL));
    CHECK(abs(pixel[0] - 80) < 4 && abs(pixel[2] - 160) < 4);
    OK(FTIFFGetPageWithOptions(page, SIZED(FTIFFCodecOptions, .flags = FTIFF_CODEC_JPEG_YCBCR), &stored));
    OK(FTIFFGetPageLayout(stored, &layout));
    OK(FTIFFReadRegion(stored, &(FTIFFRegion){50, 30, 1, 1}, pixel, 3, 0, NULL, NULL));
    CHECK(layout.photometric == PHOTOMETRIC_YCBCR && abs(pixel[0] - 113) < 4);
    FTIFFFreePage(page);
    FTIFFFreePage(stored);
    OK(FTIFFClose(tif));
}

TEST(an_absent_tile_is_told_and_reads_as_fill) {
    TIFF *tif = open_file("sparse.tif", FTIFF_CREATE);
    FTIFFTags *tags = tiled_tags(COMPRESSION_NONE), *finished;
    FTIFFImage *image;
    OK(FTIFFSetText(tags, TIFFTAG_GDAL_NODATA, TEXT("9")));
    OK(FTIFFBeginImage(tif, tags, NULL, &image));
    OK(FTIFFWriteSegment(image, 1, picture, 32 * 16 * 3));
    OK(FTIFFWriteRawSegment(image, 5, picture + 1, 32 * 16 * 3));
    OK(FTIFFFinishImage(image, &finished));
    OK(FTIFFAddPage(tif, finished));

    FTIFFPage *page = page_of(tif, 0);
    uint64_t offset, length;
    uint8_t pair[6], raw[32 * 16 * 3];
    OK(FTIFFGetSegment(page, 0, &offset, &length));
    CHECK(offset == 0 && length == 0);
    OK(FTIFFGetSegment(page, 1, &offset, &length));
    CHECK(offset > 0 && length == sizeof raw);
    OK(FTIFFReadRegion(page, &(FTIFFRegion){31, 0, 2, 1}, pair, sizeof pair, 0, NULL, NULL));
    OK(FTIFFReadRawSegment(page, 5, raw, sizeof raw, NULL));
    CHECK(!memcmp(pair, "\11\11\11", 3) && !memcmp(pair + 3, picture, 3) && !memcmp(raw, picture + 1, sizeof raw));
    FTIFFFreePage(page);
    FTIFFFreeImage(image);
    FTIFFFreeTags(tags);
    FTIFFFreeTags(finished);
    OK(FTIFFClose(tif));
}

TEST(the_size_is_asked_and_the_picture_decoded_upright_in_any_depth) {
    const uint8_t gray_alpha[2][3][2] = {{{10, 255}, {20, 255}, {30, 255}}, {{255, 51}, {50, 255}, {60, 255}}};
    TIFF *tif = open_file("format.tif", FTIFF_CREATE);
    FTIFFTags *tags;
    OK(FTIFFNewImageTags(3, 2, 2, 8, PHOTOMETRIC_MINISBLACK, &tags));
    OK(FTIFFSetInteger(tags, TIFFTAG_EXTRASAMPLES, EXTRASAMPLE_UNASSALPHA));
    OK(FTIFFSetInteger(tags, TIFFTAG_ORIENTATION, ORIENTATION_RIGHTTOP));
    OK(FTIFFWritePage(tif, tags, NULL, gray_alpha, sizeof gray_alpha, 0, NULL, NULL));
    FTIFFPage *page = page_of(tif, 0);

    uint8_t bytes[2][3][4];
    OK(FTIFFDecodeRegion(page, NULL, NULL, bytes, sizeof bytes, 0, NULL, NULL));
    CHECK(!memcmp(bytes[0][1], "\24\24\24\377", 4) && !memcmp(bytes[1][0], "\377\377\377\63", 4));

    FTIFFFormat *format = SIZED(FTIFFFormat, .channels = FTIFF_CHANNELS_GRAY_ALPHA, .depth = FTIFF_DEPTH_U16,
                                .flags = FTIFF_UPRIGHT | FTIFF_PREMULTIPLIED);
    FTIFFPictureSize size = {.struct_size = sizeof size};
    uint16_t words[3][2][2];
    OK(FTIFFGetDecodedSize(page, format, &size));
    CHECK(size.width == 2 && size.height == 3 && size.channels == 2 && size.pixel_bytes == 4 && size.row_bytes == 8);
    OK(FTIFFDecodeRegion(page, format, NULL, words, sizeof words, 0, NULL, NULL));
    CHECK(words[0][0][0] == 51 * 257 && words[0][0][1] == 51 * 257 && words[2][1][0] == 30 * 257);

    float real;
    format = SIZED(FTIFFFormat, .channels = FTIFF_CHANNELS_GRAY, .depth = FTIFF_DEPTH_F32);
    OK(FTIFFDecodeRegion(page, format, &(FTIFFRegion){0, 1, 1, 1}, &real, sizeof real, 0, NULL, NULL));
    CHECK(real == 1);
    FAILS(USAGE, "depth is 3", FTIFFGetDecodedSize(page, SIZED(FTIFFFormat, .depth = 3), &size));
    FTIFFFreePage(page);
    FTIFFFreeTags(tags);
    OK(FTIFFClose(tif));
}

typedef struct {
    double done, stop_at;
} Watch;

static int32_t watch(void *user, double fraction) {
    Watch *watched = user;
    CHECK(fraction >= watched->done && fraction <= 1);
    watched->done = fraction;
    return fraction >= watched->stop_at;
}

static int32_t stop_at_once(void *first, double fraction) {
    if (*(double *)first < 0) *(double *)first = fraction;
    return 1;
}

TEST(writing_a_page_stops_inside_a_slow_strip) {
    enum { SIDE = 1024 };
    static uint8_t samples[SIDE * SIDE];
    double first = -1;
    TIFF *tif;
    FTIFFTags *tags;
    OK(FTIFFOpenMemory(NULL, 0, FTIFF_CREATE, NULL, &tif));
    OK(FTIFFNewImageTags(SIDE, SIDE, 1, 8, PHOTOMETRIC_MINISBLACK, &tags));
    OK(FTIFFSetInteger(tags, TIFFTAG_COMPRESSION, COMPRESSION_LZMA));
    OK(FTIFFSetInteger(tags, TIFFTAG_ROWSPERSTRIP, SIDE));
    FAILS(CANCELLED, "cancelled", FTIFFWritePage(tif, tags, NULL, samples, sizeof samples, 0, stop_at_once, &first));
    CHECK(first == 0);
    FTIFFFreeTags(tags);
    FTIFFDiscard(tif);
}

TEST(progress_rises_to_one_and_cancelling_adds_no_page) {
    TIFF *tif = open_file("progress.tif", FTIFF_CREATE);
    FTIFFTags *tags = tiled_tags(COMPRESSION_LZW);
    uint8_t read[BYTES / 3 * 4];
    Watch whole = {0, 2};
    OK(FTIFFWritePage(tif, tags, NULL, picture, BYTES, 0, watch, &whole));
    CHECK(whole.done == 1);
    FTIFFPage *page = page_of(tif, 0);
    FAILS(CANCELLED, "writing", FTIFFWritePage(tif, tags, NULL, picture, BYTES, 0, watch, &(Watch){0, 0.3}));
    FAILS(CANCELLED, "reading", FTIFFReadRegion(page, NULL, read, BYTES, 0, watch, &(Watch){0, 0.3}));
    FAILS(CANCELLED, "reading", FTIFFDecodeRegion(page, NULL, NULL, read, sizeof read, 0, watch, &(Watch){0, 0.3}));
    FAILS(CANCELLED, "copying", FTIFFCopyPage(tif, page, NULL, NULL, watch, &(Watch){0, 0}));
    CHECK(pages_of(tif) == 1);
    OK(FTIFFReadRegion(page, NULL, read, BYTES, 0, NULL, NULL));
    CHECK(!memcmp(read, picture, BYTES));
    FTIFFFreePage(page);
    FTIFFFreeTags(tags);
    OK(FTIFFClose(tif));
}

TEST(a_copy_keeps_the_tree_raw_or_recompressed) {
    FTIFFTags *tags = picture_tags(COMPRESSION_LZW), *exif = new_tags(FTIFF_FAMILY_EXIF);
    OK(FTIFFSetInteger(exif, 65001, 7));
    OK(FTIFFAddChild(tags, TIFFTAG_EXIFIFD, exif));
    FTIFFFreeTags(exif);
    write_picture("original.tif", tags);
    TIFF *from = open_file("original.tif", FTIFF_READ), *to = open_file("copy.tif", FTIFF_CREATE);
    FTIFFPage *page = page_of(from, 0);
    FTIFFCopyOptions *options = SIZED(FTIFFCopyOptions, .compression = COMPRESSION_ADOBE_DEFLATE, .tile_width = 16);
    FAILS(USAGE, "both tile_width", FTIFFCopyPage(to, page, options, NULL, NULL, NULL));
    options->tile_height = 32;
    OK(FTIFFCopyPage(to, page, NULL, NULL, NULL, NULL));
    OK(FTIFFCopyImage(to, page, options, NULL, NULL, NULL, &tags));
    OK(FTIFFSetText(tags, TIFFTAG_ARTIST, TEXT("a copyist")));
    OK(FTIFFAddPage(to, tags));
    FTIFFFreeTags(tags);
    OK(FTIFFCopyFile(to, from, options, NULL, NULL, NULL));
    FAILS(USAGE, "not open for writing", FTIFFCopyPage(from, page, NULL, NULL, NULL, NULL));
    for (uint32_t index = 0; index < 3; index++) {
        expect_picture(to, index);
        OK(FTIFFGetChild(tags = tags_of(to, index), TIFFTAG_EXIFIFD, 0, &exif));
        CHECK(integer_of(exif, 65001) == 7 && has_text(tags, TIFFTAG_ARTIST, "a copyist") == (index == 1));
        CHECK(integer_of(tags, TIFFTAG_COMPRESSION) == (index ? COMPRESSION_ADOBE_DEFLATE : COMPRESSION_LZW));
        CHECK(index == 0 || integer_of(tags, TIFFTAG_TILELENGTH) == 32);
        FTIFFFreeTags(tags);
        FTIFFFreeTags(exif);
    }
    FTIFFFreePage(page);
    OK(FTIFFClose(from));
    OK(FTIFFClose(to));
}
