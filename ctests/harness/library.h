/* The two libraries. Each libtiff function name is a macro that calls whichever library is in use. */
#ifndef LIBRARY_H
#define LIBRARY_H

#include <stdbool.h>
#include <tiffio.h>

typedef enum { REFERENCE, CANDIDATE } Side;

void load_library(Side side, const char *path);
/* Returns the side that was in use. */
Side use_library(Side side);
Side library_in_use(void);
/* Ends the test if the library in use lacks the symbol. */
void *library_symbol(const char *name);

/* Runs the next statement on the reference: to make input, or to judge output. */
#define ON_REFERENCE for (int outer_ = use_library(REFERENCE), once_ = 1; once_; once_ = 0, use_library((Side)outer_))

/* Exported, but absent from the header of libtiff 4.5. */
const TIFFFieldArray *_TIFFGetExifFields(void);
const TIFFFieldArray *_TIFFGetGpsFields(void);
int _TIFFRewriteField(TIFF *, uint16_t, TIFFDataType, tmsize_t, void *);
int TIFFSetCompressionScheme(TIFF *, int);
uint32_t _TIFFMultiply32(TIFF *, uint32_t, uint32_t, const char *);
uint64_t _TIFFMultiply64(TIFF *, uint64_t, uint64_t, const char *);
void *_TIFFCheckMalloc(TIFF *, tmsize_t, tmsize_t, const char *);
void *_TIFFCheckRealloc(TIFF *, void *, tmsize_t, tmsize_t, const char *);
uint32_t _TIFFClampDoubleToUInt32(double);
void TIFFOpenOptionsSetMaxCumulatedMemAlloc(TIFFOpenOptions *, tmsize_t);
void TIFFOpenOptionsSetWarnAboutUnknownTags(TIFFOpenOptions *, int);
uint64_t TIFFGetMaxCompressionRatio(TIFF *);
uint64_t _TIFFAdd64(TIFF *, uint64_t, uint64_t, const char *);
tmsize_t _TIFFAddSSize(TIFF *, tmsize_t, tmsize_t, const char *);
tmsize_t _TIFFMultiplySSize(TIFF *, tmsize_t, tmsize_t, const char *);
tmsize_t _TIFFCastUInt64ToSSize(TIFF *, uint64_t, const char *);
uint32_t _TIFFCastUInt64ToUInt32(TIFF *, uint64_t, const char *);
tmsize_t _TIFFComputeRowOffset(TIFF *, tmsize_t, uint32_t, const char *);
uint64_t _TIFFComputeBitOffset(TIFF *, uint32_t, uint16_t, uint16_t, const char *);
uint64_t _TIFFComputeRowSize64(TIFF *, uint32_t, uint16_t, uint16_t, const char *);

#define SYMBOL(name) (*(__typeof__(&name))library_symbol(#name))
/* Made from the version script: one `#define TIFFOpen SYMBOL(TIFFOpen)` for each export. */
#include "symbols.h"

#endif
