/* Reads the input as a program of libtiff calls. Each keeps to its contract, so any panic is the library's fault. */
#include <stdbool.h>
#include <string.h>

#include "memory.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define PICK(array) (array)[next() % COUNT(array)]

enum { BUFFER = 1 << 18, MOST_CALLS = 200 };
static const uint8_t *program, *program_end;
static Memory file;
static _Alignas(8) uint8_t pixels[BUFFER], results[BUFFER];

static uint32_t next(void) { return program < program_end ? *program++ : 0; }

/* Mostly small, sometimes at an edge. */
static uint32_t number(void) {
    static const uint32_t EDGES[] = {128, 256, 4096, 32768, 65535, 65536, 0x7fffffff, 0xffffffff};
    uint32_t choice = next();
    return choice < 248 ? choice % 49 : EDGES[choice - 248];
}

static TIFF *open_file(const char *mode) {
    if (*mode == 'w') file.size = 0;
    TIFFOpenOptions *options = TIFFOpenOptionsAlloc();
    TIFFOpenOptionsSetMaxSingleMemAlloc(options, 2 << 20);
    TIFF *tiff = TIFFClientOpenExt("fuzz", mode, &file, MEMORY_FUNCTIONS, options);
    TIFFOpenOptionsFree(options);
    return tiff;
}

static const uint32_t TAGS[] = {254, 256, 257, 258, 262, 266, 270, 274, 277, 278, 280, 282, 284, 292, 296, 297, 317, 322,
                                323, 330, 333, 334, 336, 338, 339, 340, 347, 530, 532, 700, 32995, 32996, 32997, 32998,
                                33434, 34019, 34022, 34665, 50674, 65536, 65537, 65538, 65539, 65549, 65557, 65560, 65566};

/* Sets a tag by its descriptor. */
static void set_tag(TIFF *tiff) {
    uint32_t tag = PICK(TAGS), value = number();
    const TIFFField *field = TIFFFieldWithTag(tiff, tag);
    if (!field) return;
    TIFFDataType type = TIFFFieldDataType(field);
    bool is_real = type == TIFF_RATIONAL || tag == TIFFTAG_SMINSAMPLEVALUE;
    if (TIFFFieldPassCount(field)) TIFFSetField(tiff, tag, value % 9, next() % 2 ? pixels : memset(results, 0, 72));
    else if (type == TIFF_ASCII) TIFFSetField(tiff, tag, "text of several lengths" + value % 24);
    else if (TIFFFieldWriteCount(field) == 2) TIFFSetField(tiff, tag, value, number());
    else if (TIFFFieldWriteCount(field) > 2) TIFFSetField(tiff, tag, pixels);
    else if (is_real) TIFFSetField(tiff, tag, value / 7.0);
    else if (type == TIFF_IFD8) TIFFSetField(tiff, tag, (uint64_t)value);
    else TIFFSetField(tiff, tag, value);
}

static void describe(TIFF *tiff) {
    static const int SCHEMES[] = {1, 2, 3, 4, 5, 6, 7, 8, 32773, 32895, 32896, 32897, 32909, 34661, 34676, 34887, 50000, 50001};
    static const int KINDS[][3] = {{1, 1, 0}, {1, 8, 1}, {3, 8, 2}, {3, 8, 6}, {4, 8, 5}, {2, 16, 1}, {3, 16, 32845}, {1, 12, 3}};
    const int *kind = PICK(KINDS);
    /* In an Exif directory these numbers have other conventions. */
    const TIFFField *width = TIFFFindField(tiff, TIFFTAG_IMAGEWIDTH, TIFF_ANY);
    if (!width || TIFFFieldIsAnonymous(width)) return;
    TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, number());
    TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, number());
    TIFFSetField(tiff, TIFFTAG_SAMPLESPERPIXEL, kind[0]);
    TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, kind[1]);
    TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC, kind[2]);
    TIFFSetField(tiff, TIFFTAG_COMPRESSION, PICK(SCHEMES));
}

static void move_pixels(TIFF *tiff) {
    uint32_t call = next() % 12, index = number(), sample = next() % 5, count = next() % 40;
    tmsize_t size = next() % 2 ? (tmsize_t)next() : TIFFIsTiled(tiff) ? TIFFTileSize(tiff) : TIFFStripSize(tiff);
    if (size > BUFFER || TIFFScanlineSize64(tiff) > BUFFER || (TIFFIsTiled(tiff) && TIFFTileSize64(tiff) > BUFFER)) return;
    /* The time that a call takes follows from the size of its strip. */
    if (TIFFStripSize64(tiff) > 8 * BUFFER || (call == 0 && index > 65536)) return;
    switch (call) {
    case 0: while (count-- && TIFFWriteScanline(tiff, pixels, index++, sample) == 1) continue; break;
    case 1: while (count-- && TIFFReadScanline(tiff, results, index++, sample) == 1) continue; break;
    case 2: TIFFWriteEncodedStrip(tiff, index, pixels, size); break;
    case 3: TIFFReadEncodedStrip(tiff, index, results, size); break;
    case 4: TIFFWriteEncodedTile(tiff, index, pixels, size ? size : 1); break;
    case 5: TIFFReadEncodedTile(tiff, index, results, size); break;
    case 6: (TIFFIsTiled(tiff) ? TIFFWriteRawTile : TIFFWriteRawStrip)(tiff, index, pixels, size); break;
    case 7: (TIFFIsTiled(tiff) ? TIFFReadRawTile : TIFFReadRawStrip)(tiff, index, results, size); break;
    case 8: TIFFReadFromUserBuffer(tiff, index, pixels, count, results, size); break;
    case 9: TIFFReadRGBAImageOriented(tiff, index % 64, count, (uint32_t *)results, 1 + sample, count % 2); break;
    case 10: TIFFReadTile(tiff, results, index, count, 0, sample); break;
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
    case 8: TIFFGetFieldDefaulted(tiff, PICK(TAGS), out, out + 1, out + 2); break;
    case 9: TIFFUnsetField(tiff, PICK(TAGS)); break;
    case 10: (next() % 4 ? TIFFSetDirectory : TIFFUnlinkDirectory)(tiff, next() % 4); break;
    case 11: noted = TIFFCurrentDirOffset(tiff), TIFFWriteCustomDirectory(tiff, &noted), TIFFReadEXIFDirectory(tiff, noted); break;
    case 12: TIFFSetSubDirectory(tiff, next() % 2 ? TIFFCurrentDirOffset(tiff) : number()); break;
    case 13: TIFFPrintDirectory(tiff, nowhere ? nowhere : (nowhere = fopen("/dev/null", "w")), 0); break;
    default: /* Damage to the file under the handle. */
        if (file.size) file.bytes[file.size - 1 - next() % file.size] = next();
    }
}

void fuzz_calls(const uint8_t *data, size_t size) {
    static const char *const MODES[] = {"w", "wb8", "wL", "r", "r+", "a", "rh", "r+c"};
    program = data, program_end = data + size;
    for (size_t i = 0; i < 4096; i++) pixels[i] = i % 32 < 20 ? i / 32 : i * i;
    TIFFSetErrorHandler(NULL), TIFFSetWarningHandler(NULL);
    TIFF *tiff = open_file(MODES[next() % 3]);
    for (int calls = 0; tiff && program < program_end && calls < MOST_CALLS; calls++) {
        uint32_t call = next() % 16;
        if (call < 15) step(tiff, call);
        else TIFFClose(tiff), tiff = open_file(PICK(MODES));
    }
    TIFFClose(tiff);
}
