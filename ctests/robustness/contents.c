#include "contents.h"

enum { WIDTH = 8, STRIPS = 3 };

void describe_numbered(TIFF *tiff, unsigned number) {
    TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, WIDTH);
    TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, STRIPS);
    TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, 8);
    TIFFSetField(tiff, TIFFTAG_COMPRESSION, COMPRESSION_PACKBITS);
    TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK);
    TIFFSetField(tiff, TIFFTAG_ROWSPERSTRIP, 1);
    TIFFSetField(tiff, TIFFTAG_PAGENUMBER, number, 0);
    TIFFSetField(tiff, TIFFTAG_ARTIST, "long enough to lie outside its entry");
}

bool try_numbered_pixels(TIFF *tiff, unsigned number) {
    uint8_t row[WIDTH];
    for (int strip = 0; strip < STRIPS; strip++)
        if (TIFFWriteEncodedStrip(tiff, strip, memset(row, number, WIDTH), WIDTH) < 0) return false;
    return true;
}

bool try_numbered(TIFF *tiff, unsigned number) {
    describe_numbered(tiff, number);
    return try_numbered_pixels(tiff, number) && TIFFWriteDirectory(tiff);
}

Bytes numbered_file(const char *mode, unsigned count) {
    MemoryFile file = {0};
    ON_REFERENCE {
        TIFF *tiff = open_memory(&file, mode);
        for (unsigned number = 0; number < count; number++) REQUIRE(try_numbered(tiff, number));
        TIFFClose(tiff);
    }
    return file.bytes;
}

bool try_listing_page(TIFF *tiff, char **end) {
    uint16_t number = 999, total;
    uint8_t row[WIDTH], expected[WIDTH];
    const char *text;
    bool read = true, right = true;
    TIFFGetField(tiff, TIFFTAG_PAGENUMBER, &number, &total);
    for (int strip = 0; read && strip < STRIPS; strip++) {
        read = TIFFReadEncodedStrip(tiff, strip, row, WIDTH) == WIDTH;
        right &= read && !memcmp(row, memset(expected, number, WIDTH), WIDTH);
    }
    *end += sprintf(*end, "%u%s%s%s", number, TIFFGetField(tiff, TIFFTAG_COPYRIGHT, &text) ? "*" : "",
                    TIFFGetField(tiff, TIFFTAG_ARTIST, &text) ? "" : "-", right ? "" : "?");
    return read;
}

static void list_children(Bytes file, TIFF *parent, char **end) {
    MemoryFile memory = {.bytes = file};
    uint16_t count = 0;
    uint64_t *offsets, exif;
    TIFF *tiff = open_memory(&memory, "r");
    TIFFGetField(parent, TIFFTAG_SUBIFD, &count, &offsets);
    for (int i = 0; i < count; i++) {
        *(*end)++ = '[';
        if (offsets[i] && TIFFSetSubDirectory(tiff, offsets[i])) try_listing_page(tiff, end);
        *(*end)++ = ']';
    }
    if (TIFFGetField(parent, TIFFTAG_EXIFIFD, &exif) && TIFFReadEXIFDirectory(tiff, exif)) *(*end)++ = 'e';
    TIFFClose(tiff);
}

Contents contents_of(Bytes file) {
    Contents contents = {""};
    char *end = contents.text;
    ON_REFERENCE {
        MemoryFile memory = {.bytes = file};
        TIFF *tiff = TIFFClientOpen("memory", "r", &memory, MEMORY_CALLBACKS);
        for (bool more = tiff != NULL; more; more = TIFFReadDirectory(tiff)) {
            try_listing_page(tiff, &end);
            list_children(file, tiff, &end);
            *end++ = ' ';
        }
        if (tiff) TIFFClose(tiff);
    }
    take_messages();
    return contents;
}
