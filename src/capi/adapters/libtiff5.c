/* Where libtiff.so.5 differs from libtiff.so.6, as libtiff.so.3 does too: directory numbers have 16 bits. A caller of
 * the old prototypes leaves the rest of the register undefined. tools/link-adapter exports each old_X as X. */
#include <tiffio.h>

static uint16_t saturated(uint32_t number) { return number < UINT16_MAX ? (uint16_t)number : UINT16_MAX; }

uint16_t old_TIFFCurrentDirectory(TIFF *tiff) { return saturated(TIFFCurrentDirectory(tiff)); }

uint16_t old_TIFFNumberOfDirectories(TIFF *tiff) { return saturated(TIFFNumberOfDirectories(tiff)); }

int old_TIFFSetDirectory(TIFF *tiff, uint16_t number) { return TIFFSetDirectory(tiff, number); }

int old_TIFFUnlinkDirectory(TIFF *tiff, uint16_t number) { return TIFFUnlinkDirectory(tiff, number); }
