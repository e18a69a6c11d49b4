/* TIFF/EP. */
#include "check.h"

static const FTIFFRational curve[] = {{-3, 2}, {10, 1}, {1, 2}, {200, 1}};
static const uint8_t bayer[] = {0, 1, 1, 2};
static uint16_t sensor[32][48];

/* A burst of a 12-bit mosaic and a picture, in the byte order that the machine may not have. */
static void write_burst(uint32_t byte_order) {
    for (size_t at = 0; at < 32 * 48; at++) sensor[at / 48][at % 48] = at * 37 % 4096;
    FTIFFTags *mosaic, *gps, *camera = new_tags(FTIFF_FAMILY_IMAGE), *rgb = picture_tags(COMPRESSION_NONE);
    OK(FTIFFNewImageTags(48, 32, 1, 12, PHOTOMETRIC_CFA, &mosaic));
    OK(FTIFFSetCFAPattern(mosaic, 2, 2, bayer, 4));
    OK(FTIFFSetText(camera, TIFFTAG_MAKE, TEXT("Acme")));
    OK(FTIFFSetReals(camera, TIFFTAG_EP_FNUMBER, FTIFF_TYPE_AUTO, (double[]){2.8, 4}, 2));
    OK(FTIFFSetTable(camera, TIFFTAG_EP_OECF, (const char *[]){"log H", "G"}, 2, curve, 4));
    FAILS(USAGE, "does not fit", FTIFFSetTable(camera, TIFFTAG_EP_NOISE, (const char *[]){"x"}, 1, curve, 4));
    OK(FTIFFNewGPSTags(-33.5, 151.25, &gps));
    OK(FTIFFAddChild(camera, TIFFTAG_GPSIFD, gps));

    TIFF *tif;
    FTIFFFrameWriter *writer;
    FTIFFFrameOptions *options =
        SIZED(FTIFFFrameOptions, .coding = FTIFF_CODING_LOSSLESS_JPEG, .flags = FTIFF_FRAME_FILL_UNKNOWN);
    OK(FTIFFOpen("burst.tif", FTIFF_CREATE, SIZED(FTIFFOpenOptions, .byte_order = byte_order), &tif));
    FAILS(USAGE, "Model", FTIFFBeginFrame(tif, mosaic, camera, NULL, &writer));
    OK(FTIFFBeginFrame(tif, mosaic, camera, options, &writer));
    OK(FTIFFWriteFrameSamples(writer, sensor[0], 32 * 48));
    OK(FTIFFAddFrame(tif, writer));
    FTIFFFreeFrameWriter(writer);
    options->thumbnail_size = 20;
    OK(FTIFFBeginFrame(tif, rgb, camera, options, &writer));
    OK(FTIFFWriteFrameRows(writer, HEIGHT, picture, BYTES, 0));
    OK(FTIFFAddFrame(tif, writer));
    FTIFFFreeFrameWriter(writer);
    OK(FTIFFClose(tif));
    FTIFFTags *all[] = {mosaic, gps, camera, rgb};
    for (size_t at = 0; at < COUNT(all); at++) FTIFFFreeTags(all[at]);
}

static void expect_first_frame(TIFF *tif, const char *make) {
    FTIFFReport *report;
    FTIFFVerdict verdict = {.struct_size = sizeof verdict};
    OK(FTIFFCheck(tif, FTIFF_PROFILE_EP, 0, &report));
    OK(FTIFFGetVerdict(report, &verdict));
    CHECK(verdict.conforms);
    FTIFFFreeReport(report);

    FTIFFFrames *frames;
    FTIFFPage *main_image;
    FTIFFTags *camera, *gps, *image;
    OK(FTIFFReadFrames(tif, &frames));
    OK(FTIFFGetFrameImage(frames, 0, FTIFF_FRAME_MAIN, &main_image));
    OK(FTIFFGetFrameCamera(frames, 0, &camera));
    FTIFFFreeFrames(frames);

    uint16_t samples[32][48];
    uint32_t rows, columns;
    uint8_t filters[4];
    OK(FTIFFReadRawSamples(main_image, NULL, samples[0], 32 * 48));
    OK(FTIFFGetPageTags(main_image, &image));
    OK(FTIFFGetCFAPattern(image, &rows, &columns, filters, 4, NULL));
    CHECK(!memcmp(samples, sensor, sizeof sensor) && rows == 2 && columns == 2 && !memcmp(filters, bayer, 4));

    char headings[8];
    FTIFFRational cells[4];
    double range[2], north, east;
    OK(FTIFFGetTableHeadings(camera, TIFFTAG_EP_OECF, headings, sizeof headings, NULL));
    OK(FTIFFGetTableCells(camera, TIFFTAG_EP_OECF, cells, 4, NULL));
    CHECK(!memcmp(headings, "log H\0G", 8) && !memcmp(cells, curve, sizeof cells));
    OK(FTIFFGetReals(camera, TIFFTAG_EP_FNUMBER, range, 2, NULL));
    OK(FTIFFGetChild(camera, TIFFTAG_GPSIFD, 0, &gps));
    OK(FTIFFGetGPSPosition(gps, &north, &east));
    CHECK(range[0] == 2.8 && range[1] == 4 && north == -33.5 && east == 151.25 && has_text(camera, TIFFTAG_MAKE, make));
    FTIFFTags *all[] = {camera, gps, image};
    for (size_t at = 0; at < COUNT(all); at++) FTIFFFreeTags(all[at]);
    FTIFFFreePage(main_image);
}

TEST(a_burst_gives_back_its_samples_and_camera_data_in_both_byte_orders) {
    for (uint32_t order = FTIFF_ORDER_LITTLE; order <= FTIFF_ORDER_BIG; order++) {
        write_burst(order);
        TIFF *tif = open_file("burst.tif", FTIFF_READ);
        expect_first_frame(tif, "Acme");
        FTIFFFrames *frames;
        FTIFFPage *thumbnail;
        FTIFFLayout layout = {.struct_size = sizeof layout};
        uint32_t count, page_index;
        OK(FTIFFReadFrames(tif, &frames));
        OK(FTIFFCountFrames(frames, &count));
        OK(FTIFFGetFramePageIndex(frames, 1, &page_index));
        FAILS(NOT_FOUND, "no frame 2", FTIFFGetFrameImage(frames, 2, FTIFF_FRAME_MAIN, &thumbnail));
        OK(FTIFFGetFrameImage(frames, 1, FTIFF_FRAME_THUMBNAIL, &thumbnail));
        OK(FTIFFGetPageLayout(thumbnail, &layout));
        CHECK(count == 2 && page_index == 1 && layout.width == 20 && layout.height == 15);
        FTIFFFreePage(thumbnail);
        FTIFFFreeFrames(frames);
        OK(FTIFFClose(tif));
    }
}

TEST(a_frame_is_edited_within_the_rules_and_copied) {
    write_burst(FTIFF_ORDER_BIG);
    TIFF *tif = open_file("burst.tif", FTIFF_UPDATE), *copy = open_file("frame.tif", FTIFF_CREATE);
    FTIFFTags *changes = new_tags(FTIFF_FAMILY_IMAGE);
    FTIFFFrames *frames;
    OK(FTIFFSetText(changes, TIFFTAG_MAKE, TEXT("Another maker")));
    OK(FTIFFEditCamera(tif, 0, changes, NULL, 0));
    FAILS(USAGE, "Model", FTIFFEditCamera(tif, 0, NULL, &(uint32_t){TIFFTAG_MODEL}, 1));
    expect_first_frame(tif, "Another maker");
    OK(FTIFFReadFrames(tif, &frames));
    OK(FTIFFCopyFrame(copy, frames, 0, NULL, NULL, NULL));
    expect_first_frame(copy, "Another maker");
    FTIFFFreeFrames(frames);
    FTIFFFreeTags(changes);
    OK(FTIFFClose(tif));
    OK(FTIFFClose(copy));
}
