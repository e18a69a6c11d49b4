/* libtiff's interface. libtiff's manual describes it in full; docs/compatibility.md lists the differences. */
#ifndef _TIFFIO_
#define _TIFFIO_

#include <stdarg.h>
#include <stdio.h>

#include "tiff.h"
#include "tiffvers.h"

/* An open file, with a current directory. One thread at a time may use it. */
typedef struct tiff TIFF;
/* The description of one tag, and a set of them. */
typedef struct _TIFFField TIFFField;
typedef struct _TIFFFieldArray TIFFFieldArray;
typedef struct _TIFFRGBAImage TIFFRGBAImage;

/* A size in memory. It is signed, so that -1 can mean failure or "all". */
typedef TIFF_SSIZE_T tmsize_t;
#define TIFF_TMSIZE_T_MAX ((tmsize_t)(SIZE_MAX >> 1))

/* Names that older programs use. */
typedef tmsize_t tsize_t;
typedef void *tdata_t;
typedef uint16_t tsample_t;
typedef uint32_t tstrile_t;
typedef uint32_t tstrip_t;
typedef uint32_t ttile_t;
typedef unsigned char TIFFRGBValue;

typedef struct {
  uint32_t uNum;
  uint32_t uDenom;
} TIFFRational_t;

@constants src/compat/constants/interface.rs

/* The parts of a pixel from the RGBA calls. */
#define TIFFGetR(pixel) (0xff & (pixel))
#define TIFFGetG(pixel) (0xff & ((pixel) >> 8))
#define TIFFGetB(pixel) (0xff & ((pixel) >> 16))
#define TIFFGetA(pixel) (0xff & ((pixel) >> 24))

#ifndef LOGLUV_PUBLIC
#define LOGLUV_PUBLIC 1
#endif

#if defined(__GNUC__) || defined(__clang__)
#define TIFF_ATTRIBUTE(list) __attribute__(list)
#else
#define TIFF_ATTRIBUTE(list)
#endif

#ifdef __cplusplus
extern "C" {
#endif

@omit va_list TIFFDataType
@omit TIFFFaxFillFunc TIFFSetCompressionScheme _TIFFCheckMalloc _TIFFCheckRealloc _TIFFClampDoubleToUInt32
@omit _TIFFGetExifFields _TIFFGetGpsFields _TIFFMultiply32 _TIFFMultiply64 _TIFFRewriteField
@omit _TIFFAdd64 _TIFFAddSSize _TIFFCastUInt64ToSSize _TIFFCastUInt64ToUInt32 _TIFFComputeBitOffset
@omit _TIFFComputeRowOffset _TIFFComputeRowSize64 _TIFFMultiplySSize
@omit TIFFOpenW TIFFOpenWExt
@declarations src/capi/types.rs src/capi/libtiff/mod.rs

#ifdef _WIN32
/* `TIFFOpen` and `TIFFOpenExt` with a name in UTF-16. Those two take theirs in the system's code page. */
TIFF *TIFFOpenW(const wchar_t *name, const char *mode);
TIFF *TIFFOpenWExt(const wchar_t *name, const char *mode, TIFFOpenOptions *opts);
#endif

/* Each tag has its own arguments: values to set, or pointers to fill. Each call returns 1, or 0 on failure. */
int TIFFSetField(TIFF *tif, uint32_t tag, ...);
int TIFFGetField(TIFF *tif, uint32_t tag, ...);
int TIFFGetFieldDefaulted(TIFF *tif, uint32_t tag, ...);

/* These send a message of the program's own to the handlers. */
void TIFFError(const char *source, const char *format, ...) TIFF_ATTRIBUTE((__format__(__printf__, 2, 3)));
void TIFFWarning(const char *source, const char *format, ...) TIFF_ATTRIBUTE((__format__(__printf__, 2, 3)));
void TIFFErrorExt(thandle_t, const char *source, const char *format, ...) TIFF_ATTRIBUTE((__format__(__printf__, 3, 4)));
void TIFFWarningExt(thandle_t, const char *source, const char *format, ...) TIFF_ATTRIBUTE((__format__(__printf__, 3, 4)));
void TIFFErrorExtR(TIFF *, const char *source, const char *format, ...) TIFF_ATTRIBUTE((__format__(__printf__, 3, 4)));
void TIFFWarningExtR(TIFF *, const char *source, const char *format, ...) TIFF_ATTRIBUTE((__format__(__printf__, 3, 4)));

#ifdef __cplusplus
/* Declared again to give C++ its default arguments. */
void TIFFPrintDirectory(TIFF *, FILE *, long = TIFFPRINT_NONE);
int TIFFReadScanline(TIFF *, void *, uint32_t, uint16_t = 0);
int TIFFWriteScanline(TIFF *, void *, uint32_t, uint16_t = 0);
int TIFFReadRGBAImage(TIFF *, uint32_t, uint32_t, uint32_t *, int = 0);
int TIFFReadRGBAImageOriented(TIFF *, uint32_t, uint32_t, uint32_t *, int = ORIENTATION_BOTLEFT, int = 0);
int LogL10fromY(double, int = SGILOGENCODE_NODITHER);
int LogL16fromY(double, int = SGILOGENCODE_NODITHER);
int uv_encode(double, double, int = SGILOGENCODE_NODITHER);
uint32_t LogLuv24fromXYZ(float *, int = SGILOGENCODE_NODITHER);
uint32_t LogLuv32fromXYZ(float *, int = SGILOGENCODE_NODITHER);
}
#endif

#endif
