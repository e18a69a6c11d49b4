/* The calls whose sizes and offsets have 32 bits. Their callers leave the rest of a 64-bit register undefined. */
#include <string.h>

#include "adapter.h"

static bool fits(TIFF *tiff, const char *function, tmsize_t size) {
    if (size == (Size)size) return true;
    TIFFErrorExtR(tiff, function,
                  "%s: %jd bytes are too many for a program built for libtiff 3, whose sizes end at 2 GiB",
                  TIFFFileName(tiff), (intmax_t)size);
    return false;
}

static Size narrowed(TIFF *tiff, const char *function, tmsize_t size) {
    return fits(tiff, function, size) ? (Size)size : 0;
}

#define SIZE(name)                                                                                                     \
    Size old_##name(TIFF *tiff) { return narrowed(tiff, #name, name(tiff)); }

SIZE(TIFFScanlineSize)
SIZE(TIFFRasterScanlineSize)
SIZE(TIFFStripSize)
SIZE(TIFFTileRowSize)
SIZE(TIFFTileSize)

Size old_TIFFVStripSize(TIFF *tiff, uint32_t rows) {
    return narrowed(tiff, "TIFFVStripSize", TIFFVStripSize(tiff, rows));
}
Size old_TIFFVTileSize(TIFF *tiff, uint32_t rows) { return narrowed(tiff, "TIFFVTileSize", TIFFVTileSize(tiff, rows)); }
Size old_TIFFNewScanlineSize(TIFF *tiff) { return old_TIFFScanlineSize(tiff); }

/* This one takes no account of subsampling. */
Size old_TIFFOldScanlineSize(TIFF *tiff) {
    uint16_t planar = PLANARCONFIG_CONTIG;
    TIFFGetField(tiff, TIFFTAG_PLANARCONFIG, &planar);
    return planar == PLANARCONFIG_CONTIG ? old_TIFFRasterScanlineSize(tiff) : old_TIFFScanlineSize(tiff);
}

Size old_TIFFRawStripSize(TIFF *tiff, uint32_t strip) {
    tmsize_t size = TIFFRawStripSize(tiff, strip);
    return fits(tiff, "TIFFRawStripSize", size) ? (Size)size : -1;
}

/* A size of -1 asks for a whole segment, for which no buffer of the program's may be large enough. */
#define READER(name, whole)                                                                                            \
    Size old_##name(TIFF *tiff, uint32_t segment, void *buffer, Size size) {                                           \
        if (size < 0 && tiff && !fits(tiff, #name, whole)) return -1;                                                  \
        return (Size)name(tiff, segment, buffer, size);                                                                \
    }

static tmsize_t stored_size(TIFF *tiff, uint32_t segment) {
    uint64_t size = TIFFGetStrileByteCount(tiff, segment);
    return size < (uint64_t)TIFF_TMSIZE_T_MAX ? (tmsize_t)size : TIFF_TMSIZE_T_MAX;
}

READER(TIFFReadEncodedStrip, TIFFIsTiled(tiff) ? 0 : TIFFStripSize(tiff))
READER(TIFFReadEncodedTile, TIFFIsTiled(tiff) ? TIFFTileSize(tiff) : 0)
READER(TIFFReadRawStrip, stored_size(tiff, segment))
READER(TIFFReadRawTile, stored_size(tiff, segment))

#define WRITER(name)                                                                                                   \
    Size old_##name(TIFF *tiff, uint32_t segment, void *bytes, Size size) {                                            \
        Size written = (Size)name(tiff, segment, bytes, size);                                                         \
        refresh_columns(tiff, segment);                                                                                \
        return written;                                                                                                \
    }

WRITER(TIFFWriteEncodedStrip)
WRITER(TIFFWriteEncodedTile)
WRITER(TIFFWriteRawStrip)
WRITER(TIFFWriteRawTile)

Size old_TIFFReadTile(TIFF *tiff, void *buffer, uint32_t x, uint32_t y, uint32_t z, uint16_t sample) {
    if (TIFFIsTiled(tiff) && !fits(tiff, "TIFFReadTile", TIFFTileSize(tiff))) return -1;
    return (Size)TIFFReadTile(tiff, buffer, x, y, z, sample);
}

Size old_TIFFWriteTile(TIFF *tiff, void *bytes, uint32_t x, uint32_t y, uint32_t z, uint16_t sample) {
    if (TIFFIsTiled(tiff) && !fits(tiff, "TIFFWriteTile", TIFFTileSize(tiff))) return -1;
    Size written = (Size)TIFFWriteTile(tiff, bytes, x, y, z, sample);
    if (written >= 0) refresh_columns(tiff, TIFFComputeTile(tiff, x, y, z, sample));
    return written;
}

int old_TIFFReadBufferSetup(TIFF *tiff, void *buffer, Size size) { return TIFFReadBufferSetup(tiff, buffer, size); }
int old_TIFFWriteBufferSetup(TIFF *tiff, void *buffer, Size size) { return TIFFWriteBufferSetup(tiff, buffer, size); }

Offset old_TIFFCurrentDirOffset(TIFF *tiff) { return (Offset)TIFFCurrentDirOffset(tiff); }
int old_TIFFSetSubDirectory(TIFF *tiff, Offset offset) { return TIFFSetSubDirectory(tiff, offset); }
int old_TIFFReadEXIFDirectory(TIFF *tiff, Offset offset) { return TIFFReadEXIFDirectory(tiff, offset); }
void old_TIFFSetWriteOffset(TIFF *tiff, Offset offset) { TIFFSetWriteOffset(tiff, offset); }

void *old__TIFFmalloc(Size size) { return _TIFFmalloc(size); }
void *old__TIFFrealloc(void *block, Size size) { return _TIFFrealloc(block, size); }
void old__TIFFmemset(void *start, int byte, Size size) { _TIFFmemset(start, byte, size); }
void old__TIFFmemcpy(void *to, const void *from, Size size) { _TIFFmemcpy(to, from, size); }
int old__TIFFmemcmp(const void *a, const void *b, Size size) { return _TIFFmemcmp(a, b, size); }

/* Programs choose their prototypes by the first line. */
static char version[64];

__attribute__((constructor)) static void name_version(void) {
    snprintf(version, sizeof version, "LIBTIFF, Version 3.9.7%s", strchr(TIFFGetVersion(), '\n'));
}

const char *old_TIFFGetVersion(void) { return version; }
