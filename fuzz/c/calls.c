/* Reads the input as a program of libtiff calls. Each keeps to its contract, so any panic is the library's fault. */
#include <string.h>

#include "memory.h"
#include "program.h"

static Memory file;

static TIFF *open_file(const char *mode) {
    if (*mode == 'w') file.size = 0;
    TIFFOpenOptions *options = TIFFOpenOptionsAlloc();
    TIFFOpenOptionsSetMaxSingleMemAlloc(options, 2 << 20);
    TIFF *tiff = TIFFClientOpenExt("fuzz", mode, &file, MEMORY_FUNCTIONS, options);
    TIFFOpenOptionsFree(options);
    return tiff;
}

/* Sets a tag by its descriptor. */
static void set_tag(TIFF *tiff) {
    uint32_t tag = any_tag(), value = number();
    const TIFFField *field = TIFFFieldWithTag(tiff, tag);
    if (!field) return;
    TIFFDataType type = TIFFFieldDataType(field);
    bool is_real = type == TIFF_RATIONAL || tag == TIFFTAG_SMINSAMPLEVALUE;
    void *values = next() % 2 ? input(72) : memset(output(72), 0, 72);
    if (TIFFFieldPassCount(field)) TIFFSetField(tiff, tag, value % 9, values);
    else if (type == TIFF_ASCII) TIFFSetField(tiff, tag, &"text of several lengths"[value % 24]);
    else if (TIFFFieldWriteCount(field) == 2) TIFFSetField(tiff, tag, value, number());
    else if (TIFFFieldWriteCount(field) > 2) TIFFSetField(tiff, tag, values);
    else if (is_real) TIFFSetField(tiff, tag, value / 7.0);
    else if (type == TIFF_IFD8) TIFFSetField(tiff, tag, (uint64_t)value);
    else TIFFSetField(tiff, tag, value);
}

static void describe(TIFF *tiff) {
    Kind kind = any_kind();
    /* In an Exif directory these numbers have other conventions. */
    const TIFFField *width = TIFFFindField(tiff, TIFFTAG_IMAGEWIDTH, TIFF_ANY);
    if (!width || TIFFFieldIsAnonymous(width)) return;
    TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, number());
    TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, number());
    TIFFSetField(tiff, TIFFTAG_SAMPLESPERPIXEL, kind.samples);
    TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, kind.bits);
    TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC, kind.photometric);
    TIFFSetField(tiff, TIFFTAG_COMPRESSION, any_scheme());
}

static void move_pixels(TIFF *tiff) {
    uint32_t call = next() % 12, index = number(), sample = next() % 5, count = next() % 40;
    tmsize_t size = next() % 2 ? (tmsize_t)next() : TIFFIsTiled(tiff) ? TIFFTileSize(tiff) : TIFFStripSize(tiff);
    uint64_t line = TIFFScanlineSize64(tiff), tile = TIFFTileSize64(tiff);
    /* An image in strips has a tile size too, which may be of billions of rows. */
    if (size > BUFFER || line > BUFFER || (tile > BUFFER && (TIFFIsTiled(tiff) || call == 4 || call == 10))) return;
    /* The time that a call takes follows from the size of its strip. */
    if (TIFFStripSize64(tiff) > 8 * BUFFER || (call == 0 && index > 65536)) return;
    void *pixels = input(size), *results = output(size);
    switch (call) {
    case 0: while (count-- && TIFFWriteScanline(tiff, input(line), index++, sample) == 1) continue; break;
    case 1: while (count-- && TIFFReadScanline(tiff, output(line), index++, sample) == 1) continue; break;
    case 2: TIFFWriteEncodedStrip(tiff, index, pixels, size); break;
    case 3: TIFFReadEncodedStrip(tiff, index, results, size); break;
    case 4: TIFFWriteEncodedTile(tiff, index, size ? pixels : input(tile), size); break;
    case 5: TIFFReadEncodedTile(tiff, index, results, size); break;
    case 6: (TIFFIsTiled(tiff) ? TIFFWriteRawTile : TIFFWriteRawStrip)(tiff, index, pixels, size); break;
    case 7: (TIFFIsTiled(tiff) ? TIFFReadRawTile : TIFFReadRawStrip)(tiff, index, results, size); break;
    case 8: TIFFReadFromUserBuffer(tiff, index, input(count), count, results, size); break;
    case 9: TIFFReadRGBAImageOriented(tiff, index % 64, count, output(index % 64 * count * 4), 1 + sample, count % 2); break;
    case 10: TIFFReadTile(tiff, output(tile), index, count, 0, sample); break;
    default: TIFFGetStrileOffset(tiff, index);
    }
}

static void step(TIFF *tiff, uint32_t call) {
    static int (*const PLAIN[])(TIFF *) = {
        TIFFWriteDirectory, TIFFCheckpointDirectory, TIFFRewriteDirectory, TIFFReadDirectory, TIFFFlush, TIFFFlushData,
        TIFFCreateDirectory, TIFFCreateEXIFDirectory, TIFFSetupStrips, TIFFDeferStrileArrayWriting,
        TIFFForceStrileArrayWriting, TIFFGetTagListCount};
    static FILE *nowhere;
    static uint64_t noted;
    void *out[3];
    switch (call) {
    case 0: describe(tiff); break;
    case 1: case 2: set_tag(tiff); break;
    case 3: case 4: case 5: move_pixels(tiff); break;
    case 6: case 7: PICK(PLAIN)(tiff); break;
    case 8: TIFFGetFieldDefaulted(tiff, any_tag(), out, out + 1, out + 2); break;
    case 9: TIFFUnsetField(tiff, any_tag()); break;
    case 10: (next() % 4 ? TIFFSetDirectory : TIFFUnlinkDirectory)(tiff, next() % 4); break;
    case 11: noted = TIFFCurrentDirOffset(tiff), TIFFWriteCustomDirectory(tiff, &noted), TIFFReadEXIFDirectory(tiff, noted); break;
    case 12: TIFFSetSubDirectory(tiff, next() % 2 ? TIFFCurrentDirOffset(tiff) : number()); break;
    case 13: TIFFPrintDirectory(tiff, nowhere ? nowhere : (nowhere = fopen("/dev/null", "w")), 0); break;
    default: memory_damage(&file, next(), next());
    }
}

void fuzz_calls(const uint8_t *data, size_t size) {
    static const char *const MODES[] = {"w", "wb8", "wL", "r", "r+", "a", "rh", "r+c"};
    start_program(data, size);
    TIFFSetErrorHandler(NULL), TIFFSetWarningHandler(NULL);
    TIFF *tiff = open_file(MODES[next() % 3]);
    while (tiff && has_call()) {
        uint32_t call = next() % 16;
        if (call < 15) step(tiff, call);
        else TIFFClose(tiff), tiff = open_file(PICK(MODES));
    }
    TIFFClose(tiff);
}
