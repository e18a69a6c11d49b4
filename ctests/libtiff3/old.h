/* What the tests use of libtiff 3.9, declared as programs of that time saw it, and the tests' own support. */
#ifndef OLD_H
#define OLD_H

#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "../installed/programs/require.h"

typedef struct tiff TIFF;

typedef struct {
    uint32_t tag;
    short read_count, write_count;
    int type;
    unsigned short bit;
    unsigned char may_change, passes_count;
    const char *name;
} FieldInfo;

typedef struct Image Image;
typedef void (*Put)(Image *, uint32_t *, uint32_t, uint32_t, uint32_t, uint32_t, int32_t, int32_t, uint8_t *);

struct Image {
    TIFF *tiff;
    int stops, is_chunky, alpha;
    uint32_t width, height;
    uint16_t bits, samples, orientation, wanted_orientation, photometric;
    uint16_t *color_map[3];
    int (*get)(Image *, uint32_t *, uint32_t, uint32_t);
    Put put;
    void *tables[5];
    int row_offset, column_offset;
};

typedef int32_t (*Transfer)(void *, void *, int32_t);
typedef uint32_t (*Seek)(void *, uint32_t, int);
typedef uint32_t (*Measure)(void *);
typedef void (*Handler)(const char *, const char *, va_list);
typedef void (*ClientHandler)(void *, const char *, const char *, va_list);
typedef void (*Extender)(TIFF *);

const char *TIFFGetVersion(void);
TIFF *TIFFOpen(const char *, const char *);
TIFF *TIFFClientOpen(const char *, const char *, void *, Transfer, Transfer, Seek, int (*)(void *), Measure, void *,
                     void *);
void TIFFClose(TIFF *);
void *TIFFClientdata(TIFF *);
Transfer TIFFGetReadProc(TIFF *);
Seek TIFFGetSeekProc(TIFF *);
Measure TIFFGetSizeProc(TIFF *);
Handler TIFFSetErrorHandler(Handler);
Handler TIFFSetWarningHandler(Handler);
ClientHandler TIFFSetErrorHandlerExt(ClientHandler);
Extender TIFFSetTagExtender(Extender);
int TIFFSetField(TIFF *, uint32_t, ...);
int TIFFGetField(TIFF *, uint32_t, ...);
void TIFFMergeFieldInfo(TIFF *, const FieldInfo *, int);
const FieldInfo *TIFFFindFieldInfo(TIFF *, uint32_t, int);
const FieldInfo *TIFFFindFieldInfoByName(TIFF *, const char *, int);
const FieldInfo *TIFFFieldWithTag(TIFF *, uint32_t);
int TIFFWriteDirectory(TIFF *);
int TIFFReadDirectory(TIFF *);
int TIFFSetSubDirectory(TIFF *, uint32_t);
int TIFFReadEXIFDirectory(TIFF *, uint32_t);
int TIFFReadCustomDirectory(TIFF *, uint32_t, const FieldInfo *, size_t);
uint32_t TIFFCurrentDirOffset(TIFF *);
int32_t TIFFStripSize(TIFF *);
int32_t TIFFScanlineSize(TIFF *);
int32_t TIFFReadEncodedStrip(TIFF *, uint32_t, void *, int32_t);
int32_t TIFFWriteEncodedStrip(TIFF *, uint32_t, void *, int32_t);
int TIFFWriteScanline(TIFF *, void *, uint32_t, uint16_t);
int TIFFRGBAImageBegin(Image *, TIFF *, int, char *);
int TIFFRGBAImageGet(Image *, uint32_t *, uint32_t, uint32_t);
void TIFFRGBAImageEnd(Image *);

enum { BYTE = 1, ASCII, SHORT, LONG, UNDEFINED = 7, IFD = 13, CUSTOM_BIT = 65 };
enum { WIDTH = 256, LENGTH, BITS, PHOTOMETRIC = 262, OFFSETS = 273, ROWS_PER_STRIP = 278, BYTE_COUNTS, SUB_IFDS = 330 };

/* A grey page of SIDE by SIDE pixels in strips of two rows, whose pixel number n has the value `first` + n. */
enum { SIDE = 8, STRIPS = SIDE / 2, STRIP_BYTES = 2 * SIDE };
void describe_page(TIFF *tiff);
void write_strip(TIFF *tiff, uint32_t strip, int first);
void write_page(TIFF *tiff, int first);
void require_page(TIFF *tiff, int first);

/* All errors that the library has reported in this test. */
extern char errors[4096];

void add_test(const char *name, void (*body)(void));
#define TEST(name)                                                                                                     \
    static void name(void);                                                                                            \
    __attribute__((constructor)) static void add_##name(void) { add_test(#name, name); }                               \
    static void name(void)

#endif
