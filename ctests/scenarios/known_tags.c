/* Every tag that the reference knows: its descriptor, its default, and a value set, written and read back. */
#include "observe.h"

enum { LAST_PSEUDO_TAG = 65600, MAX_VALUES = 256 };

typedef enum { IMAGE, EXIF, GPS } Family;

static bool is_among(uint32_t tag, const uint32_t *tags, size_t count) {
    while (count--)
        if (tags[count] == tag) return true;
    return false;
}
#define IS_AMONG(tag, ...) is_among(tag, (uint32_t[]){__VA_ARGS__}, COUNT(((uint32_t[]){__VA_ARGS__})))

static TIFF *start_directory(Family family, const char *mode) {
    remove("out.tif");
    TIFF *tiff = open_file("out.tif", mode);
    if (family == IMAGE) describe_page(tiff, PAGE(.width = 2, .height = 2));
    else write_page(tiff, PAGE(.width = 2, .height = 2));
    if (family != IMAGE) REQUIRE((family == EXIF ? TIFFCreateEXIFDirectory : TIFFCreateGPSDirectory)(tiff) == 0);
    return tiff;
}

static size_t known_tags(TIFF *tiff, uint32_t *tags) {
    size_t count = 0;
    __typeof__(&TIFFFindField) find = TIFFFindField;
    for (uint32_t tag = 0; tag <= LAST_PSEUDO_TAG; tag++)
        if (find(tiff, tag, TIFF_ANY)) tags[count++] = tag;
    return count;
}

static void see_descriptor(TIFF *tiff, uint32_t tag) {
    const TIFFField *field = TIFFFieldWithTag(tiff, tag);
    /* libtiff gave two names this prefix after 4.5. */
    const char *name = TIFFFieldName(field) + (strncmp(TIFFFieldName(field), "EP ", 3) ? 0 : 3);
    SEE_AS("descriptor", "%u %s type=%d read=%d write=%d pass=%d size=%d count-size=%d anonymous=%d",
           TIFFFieldTag(field), name, TIFFFieldDataType(field), TIFFFieldReadCount(field), TIFFFieldWriteCount(field),
           TIFFFieldPassCount(field), TIFFFieldSetGetSize(field), TIFFFieldSetGetCountSize(field),
           TIFFFieldIsAnonymous(field));
    const TIFFField *named = TIFFFieldWithName(tiff, TIFFFieldName(field));
    CHECK(named && !strcmp(TIFFFieldName(named), TIFFFieldName(field)));
    CHECK(TIFFFindField(tiff, tag, TIFFFieldDataType(field)) != NULL);
}

SCENARIO(tags_have_the_same_descriptors) {
    static uint32_t tags[LAST_PSEUDO_TAG];
    for (Family family = IMAGE; family <= GPS; family++) {
        context("family %d", family);
        TIFF *tiff = start_directory(family, "w");
        size_t count = known_tags(tiff, tags);
        CHECK(count > 30);
        for (size_t i = 0; i < count; i++) {
            context("family %d tag %u", family, tags[i]);
            see_descriptor(tiff, tags[i]);
        }
        TIFFClose(tiff);
    }
}

SCENARIO(tags_have_the_same_defaults) {
    static uint32_t tags[LAST_PSEUDO_TAG];
    const Page pages[] = {PAGE(),
                          PAGE(BILEVEL),
                          PAGE(RGB, .bits = 12),
                          PAGE(CMYK, LZW),
                          PAGE(TILED, .samples = 2, .alpha = 1),
                          PAGE(.samples = 3, .photometric = PHOTOMETRIC_YCBCR, .rows_per_strip = 0)};
    FOR_EACH(page, pages) {
        context("page %td", page - pages);
        TIFF *tiff = open_file("out.tif", "w");
        describe_page(tiff, *page);
        for (size_t i = 0, count = known_tags(tiff, tags); i < count; i++) see_defaulted_field(tiff, tags[i]);
        see_tags(tiff);
        TIFFClose(tiff);
    }
    context("nothing set");
    TIFF *tiff = open_file("out.tif", "w");
    for (size_t i = 0, count = known_tags(tiff, tags); i < count; i++) see_defaulted_field(tiff, tags[i]);
    see_tags(tiff);
    TIFFClose(tiff);
}

/* A text that fills a fixed count, which includes the NUL. */
static const char *sample_text(int count) {
    static char text[MAX_VALUES];
    snprintf(text, count > 0 ? count : MAX_VALUES, "2001:02:03 04:05:06, and more for the longest");
    return text;
}

/* Small numbers that every type holds exactly, and that suit tags with a narrow range. */
static int set_sample_value(TIFF *tiff, const TIFFField *field) {
    static _Alignas(8) uint8_t values[8 * MAX_VALUES];
    Shape shape = shape_of(tiff, field);
    uint32_t tag = TIFFFieldTag(field);
    for (int i = 0; i < MAX_VALUES; i++) {
        if (shape.real && shape.size == 4) ((float *)values)[i] = i + 1.25f;
        else if (shape.real) ((double *)values)[i] = i + 1.25;
        else if (shape.size == 8) ((uint64_t *)values)[i] = i + 2;
        else if (shape.size == 4) ((uint32_t *)values)[i] = i + 2;
        else if (shape.size == 2) ((uint16_t *)values)[i] = i + 2;
        else values[i] = i == 2 && TIFFFieldDataType(field) == TIFF_ASCII ? 0 : 'a' + i % 26;
    }
    switch (shape.convention) {
    case AS_PAIR: return TIFFSetField(tiff, tag, 1, 2);
    case AS_TEXT: return TIFFSetField(tiff, tag, sample_text(TIFFFieldWriteCount(field)));
    case AS_ARRAY: return TIFFSetField(tiff, tag, values);
    case AS_COUNTED: return TIFFSetField(tiff, tag, 3, values);
    case AS_TABLES: return TIFFSetField(tiff, tag, values, values + 2, values + 4);
    case AS_SCALAR: break;
    }
    if (tag == TIFFTAG_NUMBEROFINKS) return TIFFSetField(tiff, tag, 1);
    return shape.real        ? TIFFSetField(tiff, tag, 1.25)
           : shape.size == 8 ? TIFFSetField(tiff, tag, (uint64_t)2)
                             : TIFFSetField(tiff, tag, 2);
}

/* These shape the pixels or the file, and have scenarios of their own. */
static bool is_structural(uint32_t tag) {
    return IS_AMONG(tag, TIFFTAG_IMAGEWIDTH, TIFFTAG_IMAGELENGTH, TIFFTAG_BITSPERSAMPLE, TIFFTAG_COMPRESSION,
                    TIFFTAG_PHOTOMETRIC, TIFFTAG_STRIPOFFSETS, TIFFTAG_STRIPBYTECOUNTS, TIFFTAG_SAMPLESPERPIXEL,
                    TIFFTAG_TILEWIDTH, TIFFTAG_TILELENGTH, TIFFTAG_TILEOFFSETS, TIFFTAG_TILEBYTECOUNTS, TIFFTAG_SUBIFD,
                    TIFFTAG_INKNAMES, TIFFTAG_EXTRASAMPLES, TIFFTAG_MATTEING, TIFFTAG_IMAGEDEPTH, TIFFTAG_TILEDEPTH,
                    TIFFTAG_PERSAMPLE);
}

static void see_written_value(Family family, uint64_t offset, uint32_t tag, const char *reader) {
    subcontext("read by %s", reader);
    TIFF *tiff = open_file("out.tif", "r");
    if (family != IMAGE) CHECK((family == EXIF ? TIFFReadEXIFDirectory : TIFFReadGPSDirectory)(tiff, offset));
    see_field(tiff, tag);
    TIFFClose(tiff);
}

static void set_and_read_back(Family family, uint32_t tag, const char *mode) {
    uint64_t offset = 0;
    context("family %d tag %u %s", family, tag, mode);
    TIFF *tiff = start_directory(family, mode);
    if (!MAY_SUCCEED(set_sample_value(tiff, TIFFFieldWithTag(tiff, tag)))) {
        TIFFClose(tiff);
        return;
    }
    see_field(tiff, tag);
    if (family == IMAGE) write_pixels(tiff, PAGE(.width = 2, .height = 2));
    SEE(family == IMAGE ? TIFFWriteDirectory(tiff) : TIFFWriteCustomDirectory(tiff, &offset));
    if (family != IMAGE) TIFFCreateDirectory(tiff);
    TIFFClose(tiff);
    ON_REFERENCE see_written_value(family, offset, tag, "the reference");
    see_written_value(family, offset, tag, "its writer");
}

static void set_each_tag(Family family) {
    static uint32_t tags[LAST_PSEUDO_TAG];
    TIFF *tiff = start_directory(family, "w");
    size_t count = known_tags(tiff, tags);
    TIFFClose(tiff);
    for (size_t i = 0; i < count; i++) {
        if (family == IMAGE && is_structural(tags[i])) continue;
        set_and_read_back(family, tags[i], "wl");
        set_and_read_back(family, tags[i], "wb8");
    }
}

SCENARIO(tags_of_an_image_are_set_and_read_back) { set_each_tag(IMAGE); }

SCENARIO(tags_of_exif_are_set_and_read_back) { set_each_tag(EXIF); }

SCENARIO(tags_of_gps_are_set_and_read_back) { set_each_tag(GPS); }

static const uint16_t SCHEMES[] = {
    COMPRESSION_NONE,   COMPRESSION_CCITTRLE, COMPRESSION_CCITTFAX3, COMPRESSION_CCITTFAX4,     COMPRESSION_LZW,
    COMPRESSION_JPEG,   COMPRESSION_PACKBITS, COMPRESSION_DEFLATE,   COMPRESSION_ADOBE_DEFLATE, COMPRESSION_PIXARLOG,
    COMPRESSION_SGILOG, COMPRESSION_SGILOG24, COMPRESSION_JBIG,      COMPRESSION_LERC,          COMPRESSION_LZMA,
    COMPRESSION_ZSTD,   COMPRESSION_WEBP,     COMPRESSION_CCITTRLEW,
};

SCENARIO(tags_of_a_codec_come_with_it) {
    static const uint32_t tags[] = {
        TIFFTAG_PREDICTOR,
        TIFFTAG_GROUP3OPTIONS,
        TIFFTAG_GROUP4OPTIONS,
        TIFFTAG_BADFAXLINES,
        TIFFTAG_CLEANFAXDATA,
        TIFFTAG_FAXMODE,
        TIFFTAG_CONSECUTIVEBADFAXLINES,
        TIFFTAG_JPEGQUALITY,
        TIFFTAG_JPEGCOLORMODE,
        TIFFTAG_JPEGTABLESMODE,
        TIFFTAG_ZIPQUALITY,
        TIFFTAG_DEFLATE_SUBCODEC,
        TIFFTAG_SGILOGDATAFMT,
        TIFFTAG_PIXARLOGDATAFMT,
        TIFFTAG_PIXARLOGQUALITY,
        TIFFTAG_LZMAPRESET,
        TIFFTAG_ZSTD_LEVEL,
        TIFFTAG_LERC_VERSION,
        TIFFTAG_LERC_ADD_COMPRESSION,
        TIFFTAG_LERC_MAXZERROR,
        TIFFTAG_WEBP_LEVEL,
        TIFFTAG_WEBP_LOSSLESS,
    };
    FOR_EACH(scheme, SCHEMES) {
        context("compression %u", *scheme);
        TIFF *tiff = open_file("out.tif", "w");
        CHECK(TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, 8) && TIFFSetField(tiff, TIFFTAG_COMPRESSION, *scheme));
        FOR_EACH(tag, tags) {
            subcontext("tag %u", *tag);
            see_field(tiff, *tag);
            if (!TIFFFindField(tiff, *tag, TIFF_ANY)) continue;
            see_defaulted_field(tiff, *tag);
            int value = *tag == TIFFTAG_LERC_VERSION ? LERC_VERSION_2_4 : 1;
            SEE(*tag == TIFFTAG_LERC_MAXZERROR ? TIFFSetField(tiff, *tag, 0.5) : TIFFSetField(tiff, *tag, value));
            see_field(tiff, *tag);
        }
        TIFFClose(tiff);
    }
}
