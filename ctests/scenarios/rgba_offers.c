/* TIFFRGBAImageOK, by which programs choose between RGBA and reading the samples themselves. */
#include "observe.h"
#include "recipe.h"

enum { ABSENT = 0xffff, MOST_SAMPLES = 6 };
static const uint16_t PHOTOMETRICS[] = {0, 1, 2, 3, 4, 5, 6, 8, 9, 10, 32803, 32844, 32845, 34892, ABSENT};

typedef struct {
    uint16_t photometric, bits, samples, extra, format, planar, compression, inks;
} Kind;

/* The tags are set on a new directory, where no repair can change them. */
static int answer(TIFF *tiff, Kind kind) {
    static const uint16_t unspecified[MOST_SAMPLES];
    char reason[1024] = "";
    TIFFCreateDirectory(tiff);
    TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, 4), TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, 4);
    TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, kind.bits), TIFFSetField(tiff, TIFFTAG_SAMPLESPERPIXEL, kind.samples);
    TIFFSetField(tiff, TIFFTAG_SAMPLEFORMAT, kind.format), TIFFSetField(tiff, TIFFTAG_PLANARCONFIG, kind.planar);
    TIFFSetField(tiff, TIFFTAG_COMPRESSION, kind.compression);
    if (kind.photometric != ABSENT) TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC, kind.photometric);
    if (kind.extra) TIFFSetField(tiff, TIFFTAG_EXTRASAMPLES, kind.extra, unspecified);
    if (kind.inks) TIFFSetField(tiff, TIFFTAG_INKSET, kind.inks);
    return TIFFRGBAImageOK(tiff, reason) ? 'y' : *reason ? 'n' : '?';
}

/* One letter for each count of samples and of extra ones, chunky and in planes. */
static void see_answers(TIFF *tiff, Kind kind) {
    char answers[64] = "", *next = answers;
    for (kind.planar = 1; kind.planar <= 2; kind.planar++)
        for (kind.samples = 1; kind.samples <= MOST_SAMPLES; kind.samples++)
            for (kind.extra = 0; kind.extra < kind.samples && kind.extra < 4; kind.extra++) *next++ = answer(tiff, kind);
    context("photometric %u, %u bits, format %u, compression %u, inks %u", kind.photometric, kind.bits, kind.format,
            kind.compression, kind.inks);
    SEE_TEXT(answers);
}

SCENARIO(rgba_is_offered_for_the_same_tags) {
    static const uint16_t depths[] = {1, 2, 3, 4, 8, 12, 16, 24, 32, 64};
    static const uint16_t schemes[] = {COMPRESSION_SGILOG, COMPRESSION_SGILOG24, COMPRESSION_JPEG, COMPRESSION_JP2000};
    TIFF *tiff = open_file("out.tif", "w");
    FOR_EACH(photometric, PHOTOMETRICS) {
        Kind kind = {.photometric = *photometric, .format = SAMPLEFORMAT_UINT, .compression = COMPRESSION_NONE};
        FOR_EACH(bits, depths) kind.bits = *bits, see_answers(tiff, kind);
        kind.bits = 16;
        for (kind.format = SAMPLEFORMAT_INT; kind.format <= SAMPLEFORMAT_COMPLEXIEEEFP; kind.format++)
            see_answers(tiff, kind);
        kind.format = SAMPLEFORMAT_UINT, kind.bits = 8;
        for (kind.inks = INKSET_CMYK; kind.inks <= INKSET_MULTIINK; kind.inks++) see_answers(tiff, kind);
        kind.inks = 0;
        FOR_EACH(scheme, schemes) kind.compression = *scheme, see_answers(tiff, kind);
    }
    TIFFCreateDirectory(tiff);
    TIFFClose(tiff);
}

/* On reading, libtiff counts surplus channels as extra samples. What it can begin to read must begin here too. */
SCENARIO(rgba_is_offered_for_the_same_files) {
    static const uint16_t depths[] = {1, 4, 8, 16};
    static uint8_t payload[6 << 16];
    char reason[1024];
    FOR_EACH(photometric, PHOTOMETRICS) FOR_EACH(bits, depths) for (int samples = 1; samples <= MOST_SAMPLES; samples++) {
        context("photometric %u, %d samples of %u bits", *photometric, samples, *bits);
        bool has_map = *photometric == PHOTOMETRIC_PALETTE;
        Entry entries[] = {ONE_STRIP(2, 2, *bits, COMPRESSION_NONE, *photometric, 64),
                           SHORT(TIFFTAG_SAMPLESPERPIXEL, samples),
                           {TIFFTAG_COLORMAP, TIFF_SHORT, 3 << *bits, PAYLOAD}};
        if (*photometric == ABSENT) entries[4] = (Entry)SHORT(TIFFTAG_ORIENTATION, ORIENTATION_TOPLEFT);
        build_file("in.tif", payload, has_map ? sizeof payload : 64, entries, COUNT(entries) - !has_map);
        TIFF *tiff = TIFFOpen("in.tif", "r");
        if (!MAY_SUCCEED(tiff != NULL)) continue;
        TIFFRGBAImage image;
        SEE(TIFFRGBAImageOK(tiff, reason));
        if (MAY_SUCCEED(TIFFRGBAImageBegin(&image, tiff, 1, reason))) TIFFRGBAImageEnd(&image);
        TIFFClose(tiff);
    }
}
