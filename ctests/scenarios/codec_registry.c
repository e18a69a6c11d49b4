/* Asking which codecs there are, and registering another. */
#include "observe.h"

enum { PRIVATE_SCHEME = 60001 };

static bool is_listed(uint16_t scheme) {
    TIFFCodec *codecs = TIFFGetConfiguredCODECs();
    bool listed = false;
    for (const TIFFCodec *codec = codecs; codec->name; codec++) listed |= codec->scheme == scheme;
    _TIFFfree(codecs);
    return listed;
}

SCENARIO(codecs_are_listed) {
    __typeof__(&TIFFIsCODECConfigured) is_configured = TIFFIsCODECConfigured;
    for (uint32_t scheme = 0; scheme <= UINT16_MAX; scheme++) {
        if (!is_configured(scheme)) continue;
        context("scheme %u", scheme);
        const TIFFCodec *codec = TIFFFindCODEC(scheme);
        REQUIRE(codec && codec->scheme == scheme && codec->init);
        SEE_TEXT(codec->name);
        CHECK(is_listed(scheme));
    }
    context("unknown");
    CHECK(!TIFFFindCODEC(PRIVATE_SCHEME) && !is_configured(PRIVATE_SCHEME) && !is_listed(PRIVATE_SCHEME));
}

static int started_scheme;

static int start_codec(TIFF *tiff, int scheme) {
    started_scheme = tiff ? scheme : -1;
    return 1;
}

SCENARIO(codec_is_registered) {
    char name[] = "Private", data[8] = "";
    TIFFCodec *codec = TIFFRegisterCODEC(PRIVATE_SCHEME, name, start_codec);
    name[0] = 0;
    REQUIRE(codec && TIFFFindCODEC(PRIVATE_SCHEME) == codec && codec->init == start_codec);
    SEE_TEXT(codec->name);
    CHECK(TIFFIsCODECConfigured(PRIVATE_SCHEME) && is_listed(PRIVATE_SCHEME));

    TIFF *tiff = open_file("out.tif", "w");
    describe_page(tiff, PAGE(.height = 1, .compression = PRIVATE_SCHEME));
    SEE(started_scheme);
    SEE(TIFFWriteRawStrip(tiff, 0, "opaque", 7));
    TIFFClose(tiff);
    started_scheme = 0;
    tiff = open_file("out.tif", "r");
    SEE(started_scheme);
    TIFFClose(tiff);

    TIFFUnRegisterCODEC(codec);
    CHECK(!TIFFFindCODEC(PRIVATE_SCHEME) && !is_listed(PRIVATE_SCHEME));
    tiff = open_file("out.tif", "r");
    see_tags(tiff);
    SEE(TIFFReadEncodedStrip(tiff, 0, data, sizeof data));
    SEE(TIFFReadRawStrip(tiff, 0, data, sizeof data));
    SEE_TEXT(data);
    TIFFClose(tiff);
}

SCENARIO(codec_is_changed_before_writing) {
    TIFF *tiff = open_file("out.tif", "w");
    SEE(TIFFSetCompressionScheme(tiff, COMPRESSION_NONE));
    SEE(TIFFSetField(tiff, TIFFTAG_COMPRESSION, COMPRESSION_ZSTD));
    SEE(TIFFSetField(tiff, TIFFTAG_ZSTD_LEVEL, 3));
    SEE(TIFFSetField(tiff, TIFFTAG_COMPRESSION, COMPRESSION_ZSTD));
    see_field(tiff, TIFFTAG_ZSTD_LEVEL);
    write_page(tiff, PAGE(LZW, .predictor = PREDICTOR_HORIZONTAL));
    write_page(tiff, PAGE(LZW));
    TIFFClose(tiff);
    see_file("out.tif");
}

/* GDAL gets the shared tables from a tiny file and then writes tiles without any. */
SCENARIO(jpeg_tables_are_shared_between_files) {
    Page page = PAGE(.compression = COMPRESSION_JPEG, TILED, .smooth = true, .writing = {{TIFFTAG_JPEGQUALITY, 60}});
    uint32_t size = 0;
    uint8_t *tables = NULL;
    TIFF *first = open_file("first.tif", "w");
    describe_page(first, page);
    write_segment(first, page, 0);
    REQUIRE(TIFFGetField(first, TIFFTAG_JPEGTABLES, &size, &tables) && size > 64);
    CHECK(!memcmp(tables, "\xff\xd8", 2) && !memcmp(tables + size - 2, "\xff\xd9", 2));
    TIFF *tiff = open_file("out.tif", "w");
    describe_page(tiff, page);
    SEE(TIFFSetField(tiff, TIFFTAG_JPEGTABLES, size, tables));
    TIFFClose(first);
    SEE(TIFFWriteCheck(tiff, 1, "test") && TIFFWriteDirectory(tiff) && TIFFSetDirectory(tiff, 0));
    SEE(TIFFSetField(tiff, TIFFTAG_JPEGQUALITY, 60));
    write_pixels(tiff, page);
    TIFFClose(tiff);
    see_file("out.tif");
}
