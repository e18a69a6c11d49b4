#include "attempts.h"

static uint32_t call_count(Page page) { return page.by_scanline ? page.height : segment_count(page); }

static size_t call_size(Page page, Bytes pixels, uint32_t call) {
    return page.by_scanline ? pixels.size / page.height : segment_size(page, call);
}

bool try_writing_pixels(TIFF *tiff, Page page, Bytes pixels) {
    uint8_t *data = pixels.data;
    for (uint32_t i = 0; i < call_count(page); data += call_size(page, pixels, i++))
        if ((page.by_scanline ? TIFFWriteScanline(tiff, data, i, 0)
                              : TIFFWriteEncodedStrip(tiff, i, data, call_size(page, pixels, i))) < 0)
            return false;
    return true;
}

bool try_writing(TIFF *tiff, Page page, Bytes pixels) {
    TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, page.width);
    TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, page.height);
    TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, page.bits);
    TIFFSetField(tiff, TIFFTAG_COMPRESSION, page.compression);
    TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC, page.photometric);
    TIFFSetField(tiff, TIFFTAG_ROWSPERSTRIP, page.rows_per_strip);
    TIFFSetField(tiff, TIFFTAG_ARTIST, "long enough to lie outside its entry");
    return try_writing_pixels(tiff, page, pixels) && TIFFWriteDirectory(tiff);
}

bool try_reading(TIFF *tiff, Page page, Bytes pixels, bool *wrong) {
    uint8_t *expected = pixels.data, *out = malloc(call_size(page, pixels, 0));
    bool read = true;
    for (uint32_t i = 0; read && i < call_count(page); expected += call_size(page, pixels, i++)) {
        read = (page.by_scanline ? TIFFReadScanline(tiff, out, i, 0) : TIFFReadEncodedStrip(tiff, i, out, -1)) > 0;
        *wrong |= read && memcmp(out, expected, call_size(page, pixels, i));
    }
    free(out);
    return read;
}

int whole_pages(Bytes file, Page page, Bytes pixels) {
    int count = 0;
    ON_REFERENCE {
        MemoryFile memory = {.bytes = file};
        TIFF *tiff = open_memory(&memory, "rc");
        bool wrong = false;
        while (tiff && (!count || TIFFReadDirectory(tiff)) && try_reading(tiff, page, pixels, &wrong) && !wrong)
            count++;
        if (tiff) TIFFClose(tiff);
    }
    take_messages();
    return count;
}
