/* Tags with rules of their own, and the life of a value. */
#include "observe.h"
#include "recipe.h"

static TIFF *start(Page page) {
    TIFF *tiff = open_file("out.tif", "w");
    describe_page(tiff, page);
    return tiff;
}

static void finish(TIFF *tiff, Page page) {
    see_tags(tiff);
    write_pixels(tiff, page);
    TIFFClose(tiff);
    see_file("out.tif");
}

SCENARIO(tag_values_out_of_range) {
    static const Setting settings[] = {
        {TIFFTAG_FILLORDER, 3},
        {TIFFTAG_ORIENTATION, 0},
        {TIFFTAG_ORIENTATION, 9},
        {TIFFTAG_PLANARCONFIG, 3},
        {TIFFTAG_RESOLUTIONUNIT, 4},
        {TIFFTAG_SAMPLESPERPIXEL, 0},
        {TIFFTAG_ROWSPERSTRIP, 0},
        {TIFFTAG_SAMPLEFORMAT, 7},
        {TIFFTAG_TILEDEPTH, 0},
        {TIFFTAG_DATATYPE, 9},
        {TIFFTAG_PREDICTOR, 2},
        {TIFFTAG_JPEGQUALITY, 50},
        {64321, 1},
    };
    TIFF *tiff = start(PAGE());
    FOR_EACH(setting, settings) {
        context("tag %u", setting->tag);
        SEE(TIFFSetField(tiff, setting->tag, (int)setting->value));
    }
    context("others");
    SEE(TIFFSetField(tiff, TIFFTAG_XRESOLUTION, -1.0));
    SEE(TIFFSetField(tiff, TIFFTAG_EXTRASAMPLES, 2, (uint16_t[]){0, 0}));
    SEE(TIFFSetField(tiff, TIFFTAG_EXTRASAMPLES, 1, (uint16_t[]){7}));
    SEE(TIFFGetField(tiff, 64321, &(uint64_t){0}));
    SEE(TIFFFindField(tiff, 64321, TIFF_ANY) != NULL);
    SEE(TIFFFindField(tiff, TIFFTAG_ARTIST, TIFF_DOUBLE) != NULL);
    finish(tiff, PAGE());
}

SCENARIO(tag_inks) {
    static const char names[] = "Cyan\0Magenta\0Yellow\0Black";
    char *found = NULL;
    TIFF *tiff = start(PAGE(CMYK));
    SEE(TIFFSetField(tiff, TIFFTAG_INKSET, INKSET_MULTIINK));
    SEE(TIFFSetField(tiff, TIFFTAG_INKNAMES, (int)sizeof names, names));
    SEE(TIFFSetField(tiff, TIFFTAG_DOTRANGE, 10, 240));
    finish(tiff, PAGE(CMYK));
    tiff = open_file("out.tif", "r");
    REQUIRE(TIFFGetField(tiff, TIFFTAG_INKNAMES, &found));
    CHECK(!memcmp(found, names, sizeof names));
    TIFFClose(tiff);
}

SCENARIO(tag_superseded_forms) {
    Page page = PAGE(RGB, .samples = 4);
    TIFF *tiff = start(page);
    see_field(tiff, TIFFTAG_MATTEING);
    SEE(TIFFSetField(tiff, TIFFTAG_MATTEING, 1));
    see_field(tiff, TIFFTAG_MATTEING);
    SEE(TIFFSetField(tiff, TIFFTAG_DATATYPE, 1));
    see_field(tiff, TIFFTAG_DATATYPE);
    finish(tiff, page);
}

SCENARIO(tag_sample_range_per_sample) {
    const Page pages[] = {PAGE(RGB), PAGE(RGB, .bits = 16, .format = SAMPLEFORMAT_INT), PAGE(RGB, FLOAT(32))};
    FOR_EACH(page, pages) {
        double *values = NULL;
        context("%u bits", page->bits);
        TIFF *tiff = start(*page);
        SEE(TIFFSetField(tiff, TIFFTAG_SMAXSAMPLEVALUE, 99.5));
        SEE(TIFFSetField(tiff, TIFFTAG_PERSAMPLE, PERSAMPLE_MULTI));
        SEE(TIFFSetField(tiff, TIFFTAG_SMINSAMPLEVALUE, (double[]){3, -1.5, 2}));
        SEE(TIFFSetField(tiff, TIFFTAG_PERSAMPLE, PERSAMPLE_MERGED));
        finish(tiff, *page);
        tiff = open_file("out.tif", "r");
        SEE(TIFFSetField(tiff, TIFFTAG_PERSAMPLE, PERSAMPLE_MULTI));
        REQUIRE(TIFFGetField(tiff, TIFFTAG_SMINSAMPLEVALUE, &values));
        SEE_AS("minima", "%g %g %g", values[0], values[1], values[2]);
        TIFFClose(tiff);
    }
}

SCENARIO(tag_transfer_function) {
    uint16_t curves[3][256];
    for (int i = 0; i < 3 * 256; i++) curves[i / 256][i % 256] = i * 85;
    for (int alike = 0; alike < 2; alike++) {
        context("alike %d", alike);
        TIFF *tiff = start(PAGE(RGB));
        SEE(TIFFSetField(tiff, TIFFTAG_TRANSFERFUNCTION, curves[0], curves[alike ? 0 : 1], curves[alike ? 0 : 2]));
        finish(tiff, PAGE(RGB));
    }
}

SCENARIO(tag_rationals_keep_their_value) {
    static const double values[] = {0, 1, 72, 299.9994, 1.0 / 3, 118.11, 2540, 0.0001, 1e7};
    FOR_EACH(value, values) {
        context("%g", *value);
        TIFF *tiff = start(PAGE());
        SEE(TIFFSetField(tiff, TIFFTAG_XRESOLUTION, *value) && TIFFSetField(tiff, TIFFTAG_YRESOLUTION, 300.0));
        SEE(TIFFSetField(tiff, TIFFTAG_WHITEPOINT, (float[]){*value, 0.329f}));
        SEE(TIFFSetField(tiff, TIFFTAG_BASELINEEXPOSURE, -*value - 1));
        finish(tiff, PAGE());
    }
}

SCENARIO(tag_text_is_kept_byte_for_byte) {
    static char long_text[70001];
    memset(long_text, 'x', sizeof long_text - 1);
    const char *const texts[] = {"",          "abc",    "abcd", "1234567", "12345678", "caf\xc3\xa9 \xe9\xff",
                                 "100%s\n\t", long_text};
    FOR_EACH(text, texts) {
        context("text %td", text - texts);
        TIFF *tiff = start(PAGE());
        SEE(TIFFSetField(tiff, TIFFTAG_IMAGEDESCRIPTION, *text));
        finish(tiff, PAGE());
    }
}

SCENARIO(tag_is_replaced_and_unset) {
    TIFF *tiff = start(PAGE());
    TIFFSetField(tiff, TIFFTAG_SOFTWARE, "first");
    TIFFSetField(tiff, TIFFTAG_ARTIST, "second");
    TIFFSetField(tiff, TIFFTAG_MAKE, "third");
    TIFFSetField(tiff, TIFFTAG_SOFTWARE, "replaced");
    TIFFSetField(tiff, TIFFTAG_ORIENTATION, ORIENTATION_BOTLEFT);
    see_tags(tiff);
    SEE(TIFFUnsetField(tiff, TIFFTAG_ARTIST));
    SEE(TIFFUnsetField(tiff, TIFFTAG_ORIENTATION));
    SEE(TIFFUnsetField(tiff, TIFFTAG_MODEL));
    SEE(TIFFGetTagListEntry(tiff, TIFFGetTagListCount(tiff)));
    SEE(TIFFGetTagListEntry(tiff, -1));
    finish(tiff, PAGE());
}

SCENARIO(tag_pointers_stay_valid) {
    char *artist = NULL, text[] = "copied";
    float *white = NULL;
    uint16_t *red = NULL, *green, *blue;
    Page page = PAGE(.photometric = PHOTOMETRIC_PALETTE);
    TIFF *tiff = start(page);
    TIFFSetField(tiff, TIFFTAG_ARTIST, text);
    text[0] = 0;
    TIFFSetField(tiff, TIFFTAG_WHITEPOINT, (float[]){0.25f, 0.5f});
    REQUIRE(TIFFGetField(tiff, TIFFTAG_ARTIST, &artist) && TIFFGetField(tiff, TIFFTAG_WHITEPOINT, &white));
    REQUIRE(TIFFGetField(tiff, TIFFTAG_COLORMAP, &red, &green, &blue));
    for (uint32_t tag = TIFFTAG_DOCUMENTNAME; tag <= TIFFTAG_MODEL; tag++) TIFFSetField(tiff, tag, "more");
    see_tags(tiff);
    write_pixels(tiff, page);
    SEE_TEXT(artist);
    SEE_BYTES(white, 2 * sizeof *white);
    SEE_BYTES(red, 256 * sizeof *red);
    CHECK((uintptr_t)white % sizeof *white == 0);
    TIFFClose(tiff);
}

SCENARIO(tag_changes_after_the_first_row) {
    uint8_t row[37] = {1};
    TIFF *tiff = start(PAGE(.height = 1));
    SEE(TIFFWriteScanline(tiff, row, 0, 0));
    SEE(TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, 40));
    SEE(TIFFSetField(tiff, TIFFTAG_COMPRESSION, COMPRESSION_LZW));
    SEE(TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, 16));
    SEE(TIFFSetField(tiff, TIFFTAG_ARTIST, "late"));
    SEE(TIFFSetField(tiff, TIFFTAG_PAGENUMBER, 0, 1));
    TIFFClose(tiff);
    see_file("out.tif");
}

SCENARIO(tag_is_set_on_a_file_being_read) {
    make_file("in.tif", "w", PAGE());
    TIFF *tiff = open_file("in.tif", "r");
    SEE(TIFFSetField(tiff, TIFFTAG_ARTIST, "for now"));
    SEE(TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISWHITE));
    see_directory(tiff);
    TIFFClose(tiff);
    see_file("in.tif");
}

static int through_list(int (*call)(TIFF *, uint32_t, va_list), TIFF *tiff, uint32_t tag, ...) {
    va_list arguments;
    va_start(arguments, tag);
    int result = call(tiff, tag, arguments);
    va_end(arguments);
    return result;
}

SCENARIO(tag_calls_take_a_va_list) {
    uint16_t page = 0, total = 0, unit = 0;
    float resolution = 0;
    TIFF *tiff = start(PAGE());
    SEE(through_list(TIFFVSetField, tiff, TIFFTAG_PAGENUMBER, 3, 9));
    SEE(through_list(TIFFVSetField, tiff, TIFFTAG_XRESOLUTION, 150.5));
    SEE(through_list(TIFFVGetField, tiff, TIFFTAG_PAGENUMBER, &page, &total));
    SEE(through_list(TIFFVGetField, tiff, TIFFTAG_XRESOLUTION, &resolution));
    SEE(through_list(TIFFVGetField, tiff, TIFFTAG_RESOLUTIONUNIT, &unit));
    SEE(through_list(TIFFVGetFieldDefaulted, tiff, TIFFTAG_RESOLUTIONUNIT, &unit));
    SEE_AS("values", "%u %u %g %u", page, total, resolution, unit);
    finish(tiff, PAGE());
}

SCENARIO(tag_unknown_to_the_reader) {
    static const uint32_t payload[] = {1, 2, 3, 4, 0, 0x40040000};
    /* libtiff drops a 64-bit integer of a classic file unless it fits in 32 bits. */
    static const uint32_t small_integers[COUNT(payload)] = {1, 0, 2, 0, 3, 0};
    for (uint16_t type = TIFF_BYTE; type <= TIFF_IFD8; type++) {
        if (!SEE(TIFFDataWidth((TIFFDataType)type))) continue;
        context("type %u", type);
        Entry entries[] = {ONE_STRIP(2, 2, 8, COMPRESSION_NONE, PHOTOMETRIC_MINISBLACK, 4),
                           {65000, type, TIFFDataWidth((TIFFDataType)type) == 1 ? 8 : 3, PAYLOAD}};
        build_file("in.tif", type >= TIFF_LONG8 ? small_integers : payload, sizeof payload, entries, COUNT(entries));
        TIFF *tiff = open_file("in.tif", "r");
        const TIFFField *field = TIFFFindField(tiff, 65000, TIFF_ANY);
        REQUIRE(field != NULL);
        SEE_AS("descriptor", "%s type=%d read=%d write=%d pass=%d anonymous=%d", TIFFFieldName(field),
               TIFFFieldDataType(field), TIFFFieldReadCount(field), TIFFFieldWriteCount(field),
               TIFFFieldPassCount(field), TIFFFieldIsAnonymous(field));
        see_listed_tags(tiff);
        TIFFClose(tiff);
    }
}
