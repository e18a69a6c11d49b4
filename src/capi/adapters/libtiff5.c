/* Where libtiff.so.5 differs from libtiff.so.6: directory numbers have 16 bits. A caller of the old prototypes leaves
 * the rest of the register undefined. The build renames the library's own functions to wide_*. */
#include <stdint.h>

typedef struct tiff TIFF;

uint32_t wide_TIFFCurrentDirectory(TIFF *tiff);
uint32_t wide_TIFFNumberOfDirectories(TIFF *tiff);
int wide_TIFFSetDirectory(TIFF *tiff, uint32_t number);
int wide_TIFFUnlinkDirectory(TIFF *tiff, uint32_t number);

static uint16_t saturated(uint32_t number) { return number < UINT16_MAX ? (uint16_t)number : UINT16_MAX; }

uint16_t TIFFCurrentDirectory(TIFF *tiff) { return saturated(wide_TIFFCurrentDirectory(tiff)); }

uint16_t TIFFNumberOfDirectories(TIFF *tiff) { return saturated(wide_TIFFNumberOfDirectories(tiff)); }

int TIFFSetDirectory(TIFF *tiff, uint16_t number) { return wide_TIFFSetDirectory(tiff, number); }

int TIFFUnlinkDirectory(TIFF *tiff, uint16_t number) { return wide_TIFFUnlinkDirectory(tiff, number); }
