/* Which flaws the handlers hear of, and the words that programs look for. Every check holds on libtiff too. */
#include <unistd.h>

#include "observe.h"
#include "recipe.h"

static uint8_t data[1 << 15], pixels[1 << 15];

/* Whether the file opens and gives all its strips or tiles without a message. */
static bool is_read_quietly(void) {
    TIFF *tiff = TIFFOpen("in.tif", "rm");
    bool is_read = tiff != NULL;
    for (uint32_t i = 0; is_read && i < TIFFNumberOfStrips(tiff); i++)
        is_read = (TIFFIsTiled(tiff) ? TIFFReadEncodedTile : TIFFReadEncodedStrip)(tiff, i, pixels, sizeof pixels) > 0;
    if (tiff) TIFFClose(tiff);
    Messages messages = take_messages();
    return is_read && !messages.errors && !messages.warnings;
}

/* Builds a gray page from the first `size` bytes of `data`. A change replaces or adds an entry; type 0 removes it. */
static void build_changed(size_t size, const Entry *changes) {
    Entry entries[20] = {ONE_STRIP(16, 16, 8, COMPRESSION_NONE, PHOTOMETRIC_MINISBLACK, size)};
    size_t count = 8;
    for (const Entry *change = changes; change->tag; change++) {
        size_t at = 0;
        while (at < count && entries[at].tag != change->tag) at++;
        count += at == count;
        entries[at] = change->type ? *change : entries[--count];
    }
    build_file("in.tif", data, size, entries, count);
}

#define BUILD(size, ...) build_changed(size, (const Entry[]){__VA_ARGS__, {0}})
#define QUIET(name, size, ...) (context(name), BUILD(size, __VA_ARGS__), CHECK(is_read_quietly()))
#define LOUD(name, size, ...) (context(name), BUILD(size, __VA_ARGS__), CHECK(!is_read_quietly()))
#define WITHOUT(number) {.tag = number}
#define TWO_SHORTS(tag, first, second) {tag, TIFF_SHORT, 2, (first) | (second) << 16}
#define SIZE(width, height) LONG(TIFFTAG_IMAGEWIDTH, width), LONG(TIFFTAG_IMAGELENGTH, height)
#define SCHEME(name) SHORT(TIFFTAG_COMPRESSION, COMPRESSION_##name)
#define FAX(name, height) SCHEME(name), SIZE(8, height), SHORT(TIFFTAG_BITSPERSAMPLE, 1)
#define IS_PALETTE SHORT(TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_PALETTE)
#define BYTES(text) (memcpy(data, text, sizeof text), sizeof text - 1)

SCENARIO(warnings_about_directories) {
    data[0] = 200;
    QUIET("wrong-type", 256, SHORT(TIFFTAG_XRESOLUTION, 72));
    QUIET("short-bits-per-sample", 768, SHORT(TIFFTAG_SAMPLESPERPIXEL, 3), SHORT(TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_RGB));
    QUIET("no-photometric", 256, WITHOUT(TIFFTAG_PHOTOMETRIC));
    QUIET("corel-alpha", 512, SHORT(TIFFTAG_SAMPLESPERPIXEL, 2), SHORT(TIFFTAG_EXTRASAMPLES, 999));
    QUIET("8-bit-color-map", 2048, IS_PALETTE, {TIFFTAG_COLORMAP, TIFF_SHORT, 768, PAYLOAD});
    QUIET("no-color-map", 256, IS_PALETTE);
    QUIET("wrong-byte-counts", 256, LONG(TIFFTAG_ROWSPERSTRIP, 8),
          TWO_SHORTS(TIFFTAG_STRIPOFFSETS, PAYLOAD, PAYLOAD + 128), TWO_SHORTS(TIFFTAG_STRIPBYTECOUNTS, 100, 100));
    QUIET("half-tile-size", 256, LONG(TIFFTAG_TILEWIDTH, 16));
    QUIET("segment-tags-mixed-up", 256, LONG(TIFFTAG_TILEWIDTH, 16), LONG(TIFFTAG_TILELENGTH, 16));
    QUIET("segment-tags-doubled", 256, LONG(TIFFTAG_TILEOFFSETS, PAYLOAD), LONG(TIFFTAG_TILEBYTECOUNTS, 256));

    LOUD("unreadable-tag", 256, {TIFFTAG_ARTIST, TIFF_ASCII, 10, 1 << 20});
    LOUD("unended-text", 256, {TIFFTAG_ARTIST, TIFF_ASCII, 1, 'a'});
    LOUD("impossible-value", 256, SHORT(TIFFTAG_PLANARCONFIG, 7));
    LOUD("color-map-size", 256, IS_PALETTE, {TIFFTAG_COLORMAP, TIFF_SHORT, 6, PAYLOAD});
    LOUD("no-rows-per-strip", BYTES("\xf1\x07\xf1\x07"), SCHEME(PACKBITS), SIZE(16, 2), WITHOUT(TIFFTAG_ROWSPERSTRIP),
         TWO_SHORTS(TIFFTAG_STRIPOFFSETS, PAYLOAD, PAYLOAD + 2), TWO_SHORTS(TIFFTAG_STRIPBYTECOUNTS, 2, 2));
    LOUD("no-byte-counts", 256, WITHOUT(TIFFTAG_STRIPBYTECOUNTS));
    LOUD("zero-byte-counts", 256, LONG(TIFFTAG_STRIPBYTECOUNTS, 0));
    LOUD("too-few-segments", 256, LONG(TIFFTAG_ROWSPERSTRIP, 8));
}

SCENARIO(warnings_about_runs_and_codes) {
    QUIET("lzw-no-end-code", BYTES("\x80\x01\xc0"), SCHEME(LZW), SIZE(1, 1));
    LOUD("lzw-no-clear-code", BYTES("\x03\xc0\x40"), SCHEME(LZW), SIZE(1, 1));
    LOUD("lzw-old-style", BYTES("\x00\x0f\x04\x04"), SCHEME(LZW), SIZE(1, 1));
    QUIET("packbits-run-crosses-rows", BYTES("\xf9\x07"), SCHEME(PACKBITS), SIZE(4, 2));
    LOUD("packbits-overlong-run", BYTES("\xf9\x07"), SCHEME(PACKBITS), SIZE(4, 1));
    LOUD("thunderscan-overlong-run", BYTES("\xc1\x09"), SCHEME(THUNDERSCAN), SIZE(4, 1), SHORT(TIFFTAG_BITSPERSAMPLE, 4));
    QUIET("next-missing-rows", BYTES("\x00\x1b"), SCHEME(NEXT), SIZE(4, 2), SHORT(TIFFTAG_BITSPERSAMPLE, 2));

    LOUD("fax-stray-eol", BYTES("\x80\x0c\x00\x40\x04"), FAX(CCITTFAX4, 2));
    LOUD("fax-missing-rows, after the end of the page", BYTES("\x80\x08\x00\x80"), FAX(CCITTFAX4, 3));
    LOUD("fax-missing-rows, after the end of the data", BYTES("\x98\xb0"), FAX(CCITTRLE, 2));
    LOUD("fax-no-eol", BYTES("\x98\x98"), FAX(CCITTFAX3, 2));
    LOUD("fax-short-row", BYTES("\x00\x1b\x00\x19\x80"), FAX(CCITTFAX3, 2));
    LOUD("fax-long-row", BYTES("\xa0\x98"), FAX(CCITTRLE, 2));
    LOUD("fax-bad-code", BYTES("\x00\x10\x08\x00\x19\x80"), FAX(CCITTFAX3, 2));
}

/* Puts the first strip of a page that the reference has written into `data`, and returns its size. */
static size_t encode(Page page) {
    tmsize_t size = 0;
    make_file("whole.tif", "w", page);
    ON_REFERENCE {
        TIFF *tiff = open_file("whole.tif", "r");
        size = TIFFReadRawStrip(tiff, 0, data, sizeof data);
        TIFFClose(tiff);
    }
    return size;
}

#define SQUARE(scheme, ...)                                                                                            \
    PAGE(.width = 16, .height = 16, .rows_per_strip = 16, .compression = COMPRESSION_##scheme, __VA_ARGS__)

SCENARIO(warnings_about_the_ends_of_streams) {
    QUIET("lzw-extra-data", encode(SQUARE(LZW, )), SCHEME(LZW), SIZE(16, 10));
    QUIET("deflate-extra-data", encode(SQUARE(ADOBE_DEFLATE, )), SCHEME(ADOBE_DEFLATE), SIZE(16, 10));
    QUIET("zstd-extra-data", encode(SQUARE(ZSTD, )), SCHEME(ZSTD), SIZE(16, 10));
    QUIET("lzma-extra-data", encode(SQUARE(LZMA, )), SCHEME(LZMA), SIZE(16, 10));
    QUIET("lzma-no-end", encode(SQUARE(LZMA, )) - 4, SCHEME(LZMA));
    LOUD("picture-extra-rows", encode(SQUARE(LERC, )), SCHEME(LERC), SIZE(16, 10));
    LOUD("jbig-other-size", encode(SQUARE(JBIG, BILEVEL)), SCHEME(JBIG), SIZE(16, 20), LONG(TIFFTAG_ROWSPERSTRIP, 20),
         SHORT(TIFFTAG_BITSPERSAMPLE, 1));
}

/* Removes the marker segments with this code from the JPEG header in `data`, and returns the new size. */
static size_t without_marker(size_t size, uint8_t code) {
    for (size_t at = 2; data[at + 1] != 0xda;) {
        size_t length = 2 + (data[at + 2] << 8 | data[at + 3]);
        if (data[at + 1] == code) memmove(data + at, data + at + length, (size -= length) - at);
        else at += length;
    }
    return size;
}

SCENARIO(warnings_about_jpeg) {
    const Page page = SQUARE(JPEG, .writing = {{TIFFTAG_JPEGTABLESMODE, JPEGTABLESMODE_HUFF}});
    const Page whole = SQUARE(JPEG, .writing = {{TIFFTAG_JPEGTABLESMODE, 0}});
    QUIET("jpeg-no-huffman-tables", encode(page), SCHEME(JPEG));
    LOUD("jpeg-short-data", encode(whole) - 20, SCHEME(JPEG));
    LOUD("jpeg-small-frame", encode(whole), SCHEME(JPEG), SIZE(24, 16));
    LOUD("jpeg-large-frame", encode(whole), SCHEME(JPEG), SIZE(16, 10));
    LOUD("jpeg-missing-tag", encode(whole), SCHEME(JPEG), WITHOUT(TIFFTAG_BITSPERSAMPLE));
    LOUD("jpeg-other-samples", encode(whole), SCHEME(JPEG), SHORT(TIFFTAG_SAMPLESPERPIXEL, 3),
         SHORT(TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_RGB));

    static const uint8_t bad_table[] = {0xff, 0xd8, 0xff, 0xdb, 0, 4, 0x0f, 1, 0xff, 0xd9};
    size_t size = encode(whole);
    memcpy(data + size, bad_table, sizeof bad_table);
    LOUD("jpeg-bad-shared-tables", size + sizeof bad_table, SCHEME(JPEG),
         {TIFFTAG_JPEGTABLES, TIFF_UNDEFINED, sizeof bad_table, PAYLOAD + size});

    size_t first = encode(whole), second = without_marker(without_marker(first, 0xdb), 0xc4);
    memcpy(pixels, data, second);
    memcpy(data + encode(whole), pixels, second);
    QUIET("jpeg-tables-in-first-segment", first + second, SCHEME(JPEG), SIZE(16, 32),
          TWO_SHORTS(TIFFTAG_STRIPOFFSETS, PAYLOAD, PAYLOAD + first), TWO_SHORTS(TIFFTAG_STRIPBYTECOUNTS, first, second));
}

static struct {
    char module[64], format[2048], text[2048];
} heard;

/* Keeps the first message. */
static void listen(const char *module, const char *format, va_list arguments) {
    if (*heard.format) return;
    snprintf(heard.module, sizeof heard.module, "%s", module);
    snprintf(heard.format, sizeof heard.format, "%s", format);
    vsnprintf(heard.text, sizeof heard.text, format, arguments);
}

static void start_listening(void) {
    *heard.format = 0;
    TIFFSetWarningHandler(listen);
    TIFFSetErrorHandler(listen);
}

SCENARIO(warnings_have_the_words_that_gdal_looks_for) {
    BUILD(256, {TIFFTAG_ARTIST, TIFF_ASCII, 1, 'a'});
    start_listening();
    is_read_quietly();
    CHECK(strstr(heard.format, "does not end in null byte"));
}

SCENARIO(warning_of_an_unknown_tag_has_libtiffs_format) {
    BUILD(256, SHORT(65000, 1));
    TIFFOpenOptions *options = TIFFOpenOptionsAlloc();
    /* libtiff 4.5 always gives this warning, and lacks the call. */
    if (library_in_use() == CANDIDATE) TIFFOpenOptionsSetWarnAboutUnknownTags(options, 1);
    start_listening();
    TIFFClose(TIFFOpenExt("in.tif", "r", options));
    TIFFOpenOptionsFree(options);
    SEE_AS("message", "%s: %s: %s", heard.module, heard.format, heard.text);
}

SCENARIO(error_of_a_full_classic_file_has_libtiffs_format) {
    Page page = PAGE(.rows_per_strip = 21);
    for (int by_scanline = 0; by_scanline < 2; by_scanline++) {
        make_file("out.tif", "w", page);
        REQUIRE(!truncate("out.tif", ((off_t)1 << 32) - 10));
        TIFF *tiff = open_large_file("out.tif", "a");
        describe_page(tiff, page);
        start_listening();
        for (uint32_t row = 0; by_scanline && row < page.height; row++) TIFFWriteScanline(tiff, pixels, row, 0);
        if (!by_scanline) TIFFWriteEncodedStrip(tiff, 0, pixels, page.width * page.height);
        TIFFClose(tiff);
        SEE_AS("message", "%s: %s", heard.module, heard.format);
    }
}
