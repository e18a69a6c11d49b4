/* Part of ferrotiff. `make headers` generates this file from the Rust source. */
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

/* The `TIFFPRINT_*` bits ask `TIFFPrintDirectory` for long values in full. */
#define TIFFPRINT_NONE 0
#define TIFFPRINT_STRIPS 1
#define TIFFPRINT_CURVES 2
#define TIFFPRINT_COLORMAP 4
#define TIFFPRINT_JPEGQTABLES 256
#define TIFFPRINT_JPEGACTABLES 512
#define TIFFPRINT_JPEGDCTABLES 512
/* Makes `TIFFFindField` accept a field of any type. */
#define TIFF_ANY TIFF_NOTYPE
/* A field with any number of values, counted in a `uint16_t`. */
#define TIFF_VARIABLE -1
/* A field with one value for each sample. */
#define TIFF_SPP -2
/* A field with any number of values, counted in a `uint32_t`. */
#define TIFF_VARIABLE2 -3
/* The `field_bit` of a field whose value the library stores for the caller. */
#define FIELD_CUSTOM 65
/* The white of daylight at 6500 K, in CIE XYZ. */
#define D65_X0 95.047F
#define D65_Y0 100.0F
#define D65_Z0 108.8827F
/* The white of daylight at 5000 K, in CIE XYZ. */
#define D50_X0 96.425F
#define D50_Y0 100.0F
#define D50_Z0 82.468F
/* The last index of the tables in `TIFFCIELabToRGB`. */
#define CIELABTORGB_TABLE_RANGE 1500
/* With `V_NEU`, the chromaticity of gray in LogLuv. */
#define U_NEU 0.210526316
#define V_NEU 0.473684211
/* Steps to a unit of chromaticity in 32-bit LogLuv. */
#define UVSCALE 410.0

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

/* Settings for a handle that is about to be opened. The handle keeps a copy. */
typedef struct TIFFOpenOptions TIFFOpenOptions;

/* The caller's own handle to a file, passed back to its I/O functions. */
typedef void *thandle_t;

/* Works like `read` or `write`. */
typedef tmsize_t (*TIFFReadWriteProc)(thandle_t, void*, tmsize_t);

/* An offset in a file. */
typedef uint64_t toff_t;

/* Works like `lseek`. */
typedef toff_t (*TIFFSeekProc)(thandle_t, toff_t, int);

/* Works like `close`. */
typedef int (*TIFFCloseProc)(thandle_t);

/* Gives the file's size. */
typedef toff_t (*TIFFSizeProc)(thandle_t);

/* Maps the file. It is kept for `TIFFGetMapFileProc` and never called: files are read by position. */
typedef int (*TIFFMapFileProc)(thandle_t, void**, toff_t*);

/* Undoes a `TIFFMapFileProc`. */
typedef void (*TIFFUnmapFileProc)(thandle_t, void*, toff_t);

/* A directory number. */
typedef uint32_t tdir_t;

/* Is called when a registered compression scheme is chosen. It returns 0 to refuse. */
typedef int (*TIFFInitMethod)(TIFF*, int);

/* A compression scheme. */
typedef struct {
  char *name;
  uint16_t scheme;
  TIFFInitMethod init;
} TIFFCodec;

/* A tag number. */
typedef uint32_t ttag_t;

/* A tag of the program's own, for `TIFFMergeFieldInfo`. */
typedef struct {
  ttag_t field_tag;
  /* A number, `TIFF_VARIABLE`, `TIFF_VARIABLE2` or `TIFF_SPP`. */
  short field_readcount;
  short field_writecount;
  TIFFDataType field_type;
  /* `FIELD_CUSTOM`, or 0 to hide the tag. */
  unsigned short field_bit;
  /* Whether it may be set after pixels have been written. */
  unsigned char field_oktochange;
  /* Whether a count goes before the values in `TIFFSetField` and `TIFFGetField`. */
  unsigned char field_passcount;
  char *field_name;
} TIFFFieldInfo;

/* Is called before each image directory is read or begun, to register the program's own tags. */
typedef void (*TIFFExtendProc)(TIFF*);

/* Does the work of `TIFFVSetField`. */
typedef int (*TIFFVSetMethod)(TIFF*, uint32_t, va_list);

/* Does the work of `TIFFVGetField`. */
typedef int (*TIFFVGetMethod)(TIFF*, uint32_t, va_list);

/* Adds to the output of `TIFFPrintDirectory`. */
typedef void (*TIFFPrintMethod)(TIFF*, FILE*, long);

/* The functions behind a handle's tags. An extender may replace them and chain to the old ones. */
typedef struct {
  TIFFVSetMethod vsetfield;
  TIFFVGetMethod vgetfield;
  TIFFPrintMethod printdir;
} TIFFTagMethods;

/* Receives a message: the function that reports it, a `printf` format and its arguments. */
typedef void (*TIFFErrorHandler)(const char*, const char*, va_list);

/* The same, after the file's client data. */
typedef void (*TIFFErrorHandlerExt)(thandle_t, const char*, const char*, va_list);

/* The same for one handle, with user data. It returns nonzero to keep the message from the global handlers. */
typedef int (*TIFFErrorHandlerExtR)(TIFF*, void*, const char*, const char*, va_list);

/*
 Converts chunky samples. After the image come the first pixel of the raster, its x and y, the width and height, the
 pixels to skip after each row of the samples and of the raster, and the samples.
 */
typedef void (*tileContigRoutine)(TIFFRGBAImage*,
                                  uint32_t*,
                                  uint32_t,
                                  uint32_t,
                                  uint32_t,
                                  uint32_t,
                                  int32_t,
                                  int32_t,
                                  unsigned char*);

/* The same for the planes of red, green, blue and alpha. */
typedef void (*tileSeparateRoutine)(TIFFRGBAImage*,
                                    uint32_t*,
                                    uint32_t,
                                    uint32_t,
                                    uint32_t,
                                    uint32_t,
                                    int32_t,
                                    int32_t,
                                    unsigned char*,
                                    unsigned char*,
                                    unsigned char*,
                                    unsigned char*);

/* The routine that converts decoded samples. `isContig` says which member counts. */
typedef union {
  void (*any)(TIFFRGBAImage*);
  tileContigRoutine contig;
  tileSeparateRoutine separate;
} TIFFRGBAPut;

/* The tables that turn YCbCr into RGB. They lie right behind it, in the same allocation. */
typedef struct {
  /* Limits -256 to 767 to 8 bits. */
  TIFFRGBValue *clamptab;
  int *Cr_r_tab;
  int *Cb_b_tab;
  int32_t *Cr_g_tab;
  int32_t *Cb_g_tab;
  int32_t *Y_tab;
} TIFFYCbCrToRGB;

/* A display. */
typedef struct {
  /* From XYZ to the light of red, green and blue. */
  float d_mat[3][3];
  /* The light of each primary in white. */
  float d_YCR;
  float d_YCG;
  float d_YCB;
  /* The pixel values of white. */
  uint32_t d_Vrwr;
  uint32_t d_Vrwg;
  uint32_t d_Vrwb;
  /* The light of each primary in black. */
  float d_Y0R;
  float d_Y0G;
  float d_Y0B;
  float d_gammaR;
  float d_gammaG;
  float d_gammaB;
} TIFFDisplay;

/* What turns CIE L*a*b* into a display's RGB. */
typedef struct {
  /* The steps of light above black, and their size for each primary. */
  int range;
  float rstep;
  float gstep;
  float bstep;
  /* The reference white. */
  float X0;
  float Y0;
  float Z0;
  TIFFDisplay display;
  /* The pixel value for each step of light. */
  float Yr2r[1501];
  float Yg2g[1501];
  float Yb2b[1501];
} TIFFCIELabToRGB;

/* An image that is being read as RGBA. Set the offsets and `req_orientation`, or replace `get` or `put`. */
struct _TIFFRGBAImage {
  TIFF *tif;
  int stoponerr;
  /* This and the next five, and `photometric`, describe the samples that `put` is given. */
  int isContig;
  int alpha;
  uint32_t width;
  uint32_t height;
  uint16_t bitspersample;
  uint16_t samplesperpixel;
  uint16_t orientation;
  /* The corner at which the raster starts. */
  uint16_t req_orientation;
  uint16_t photometric;
  /* A palette's colours, from 0 to 255. */
  uint16_t *redcmap;
  uint16_t *greencmap;
  uint16_t *bluecmap;
  /* Fills a raster of the given width and height. */
  int (*get)(TIFFRGBAImage*, uint32_t*, uint32_t, uint32_t);
  TIFFRGBAPut put;
  /* The library's own. */
  TIFFRGBValue *Map;
  /* NULL, like `PALmap`, `UaToAa` and `Bitdepth16To8`. */
  uint32_t **BWmap;
  uint32_t **PALmap;
  TIFFYCbCrToRGB *ycbcr;
  TIFFCIELabToRGB *cielab;
  uint8_t *UaToAa;
  uint8_t *Bitdepth16To8;
  /* The first row and column to read. */
  int row_offset;
  int col_offset;
};

/* The name that the handle was opened with. */
const char *TIFFFileName(TIFF *tif);

/* Replaces the name, which is not copied, and returns the old one. */
const char *TIFFSetFileName(TIFF *tif, const char *name);

/* The file descriptor. */
int TIFFFileno(TIFF *tif);

/* Replaces what `TIFFFileno` gives, and returns the old value. */
int TIFFSetFileno(TIFF *tif, int fd);

/* The value that the I/O functions get. */
thandle_t TIFFClientdata(TIFF *tif);

/* Replaces the value that the I/O functions get, and returns the old one. */
thandle_t TIFFSetClientdata(TIFF *tif, thandle_t data);

/* `O_RDONLY` or `O_RDWR`. */
int TIFFGetMode(TIFF *tif);

/* Replaces the mode and returns the old one. With `O_RDONLY`, closing writes nothing. */
int TIFFSetMode(TIFF *tif, int mode);

/* Whether the current image is tiled. */
int TIFFIsTiled(TIFF *tif);

/* Whether the file's byte order is not the machine's. */
int TIFFIsByteSwapped(TIFF *tif);

/* Whether subsampled YCbCr is given as RGB, which `JPEGCOLORMODE_RGB` asks for. */
int TIFFIsUpSampled(TIFF *tif);

/* Whether the caller's bytes have their highest bit first. */
int TIFFIsMSB2LSB(TIFF *tif);

/* Whether the file is big-endian. */
int TIFFIsBigEndian(TIFF *tif);

/* Whether the file is BigTIFF. */
int TIFFIsBigTIFF(TIFF *tif);

/* The handle's read function. */
TIFFReadWriteProc TIFFGetReadProc(TIFF *tif);

/* The handle's write function. */
TIFFReadWriteProc TIFFGetWriteProc(TIFF *tif);

/* The handle's seek function. */
TIFFSeekProc TIFFGetSeekProc(TIFF *tif);

/* The handle's close function. */
TIFFCloseProc TIFFGetCloseProc(TIFF *tif);

/* The handle's size function. */
TIFFSizeProc TIFFGetSizeProc(TIFF *tif);

/* The handle's map function. */
TIFFMapFileProc TIFFGetMapFileProc(TIFF *tif);

/* The handle's unmap function. */
TIFFUnmapFileProc TIFFGetUnmapFileProc(TIFF *tif);

/* The number of the current directory, or of the one last written; -1 if there is none. */
tdir_t TIFFCurrentDirectory(TIFF *tif);

/* Where the current directory is in the file; 0 if it has not been written. */
uint64_t TIFFCurrentDirOffset(TIFF *tif);

/* The row that is next to be read or written. */
uint32_t TIFFCurrentRow(TIFF *tif);

/* The strip that was last read or written. */
uint32_t TIFFCurrentStrip(TIFF *tif);

/* The tile that was last read or written. */
uint32_t TIFFCurrentTile(TIFF *tif);

/* The pointer that was stored under `name`, or NULL. */
void *TIFFGetClientInfo(TIFF *tif, const char *name);

/* Stores a pointer of the caller's in the handle, under a copy of `name`. */
void TIFFSetClientInfo(TIFF *tif, void *data, const char *name);

/* The description of a scheme, or NULL. The latest one registered comes before those built in. */
const TIFFCodec *TIFFFindCODEC(uint16_t scheme);

/* Whether a scheme is registered or in this build. */
int TIFFIsCODECConfigured(uint16_t scheme);

/* All configured schemes, ended by one whose name is NULL. Free the array with `_TIFFfree`. */
TIFFCodec *TIFFGetConfiguredCODECs(void);

/* Adds a scheme under a copy of `name`. `init` is called whenever a directory chooses it. */
TIFFCodec *TIFFRegisterCODEC(uint16_t scheme, const char *name, TIFFInitMethod init);

/* Removes and frees what `TIFFRegisterCODEC` returned. */
void TIFFUnRegisterCODEC(TIFFCodec *codec);

/* The most decoded bytes that a stored byte can give under the current compression, or 0 if that is not known. */
uint64_t TIFFGetMaxCompressionRatio(TIFF *tif);

/* The descriptor of `tag`, if there is one of type `dt`, which may be `TIFF_ANY`. Otherwise NULL, without a message. */
const TIFFField *TIFFFindField(TIFF *tif, uint32_t tag, TIFFDataType dt);

/* The descriptor of `tag`. Otherwise NULL, with a warning. */
const TIFFField *TIFFFieldWithTag(TIFF *tif, uint32_t tag);

/* The descriptor with this name. Otherwise NULL, with a warning. */
const TIFFField *TIFFFieldWithName(TIFF *tif, const char *name);

/* Registers `n` tags for the current directory. One that has a descriptor keeps it. 0 on success, else -1. */
int TIFFMergeFieldInfo(TIFF *tif, const TIFFFieldInfo *info, uint32_t n);

/* The bytes that one value takes in a file; 0 for an unknown type. */
int TIFFDataWidth(TIFFDataType dt);

/* The tag's name. */
const char *TIFFFieldName(const TIFFField *field);

/* The tag's number. */
uint32_t TIFFFieldTag(const TIFFField *field);

/* The tag's type in a file. */
TIFFDataType TIFFFieldDataType(const TIFFField *field);

/* Whether a count goes before the values. */
int TIFFFieldPassCount(const TIFFField *field);

/* How many values `TIFFGetField` gives, or `TIFF_VARIABLE`, `TIFF_VARIABLE2` or `TIFF_SPP`. */
int TIFFFieldReadCount(const TIFFField *field);

/* How many values `TIFFSetField` takes, or `TIFF_VARIABLE`, `TIFF_VARIABLE2` or `TIFF_SPP`. */
int TIFFFieldWriteCount(const TIFFField *field);

/* The bytes of one value in the caller's memory: 4 or 8 for a fraction. */
int TIFFFieldSetGetSize(const TIFFField *field);

/* The bytes of the count that goes before the values: 0, 2 or 4. */
int TIFFFieldSetGetCountSize(const TIFFField *field);

/* Whether the descriptor was made up for a tag that nobody registered. */
int TIFFFieldIsAnonymous(const TIFFField *field);

/* Reads the next directory that holds an image. 0 at the end, or on failure. */
int TIFFReadDirectory(TIFF *tif);

/* Reads directory `dirn` of the main chain, counted from 0. */
int TIFFSetDirectory(TIFF *tif, tdir_t dirn);

/* Reads the image directory at `diroff`, such as a SubIFD. */
int TIFFSetSubDirectory(TIFF *tif, uint64_t diroff);

/* Whether no directory follows the current one. */
int TIFFLastDirectory(TIFF *tif);

/* How many directories the main chain has. */
tdir_t TIFFNumberOfDirectories(TIFF *tif);

/* Takes directory `dirn`, counted from 1, off the chain and starts a new one. Its bytes stay in the file. */
int TIFFUnlinkDirectory(TIFF *tif, tdir_t dirn);

/* Starts a new image directory, dropping unwritten changes. 0 on success. */
int TIFFCreateDirectory(TIFF *tif);

/* Forgets the values of the current directory. */
void TIFFFreeDirectory(TIFF *tif);

/* Writes the current directory and starts a new one. */
int TIFFWriteDirectory(TIFF *tif);

/* Writes the current directory as far as it has come, and keeps it current. */
int TIFFCheckpointDirectory(TIFF *tif);

/* `TIFFWriteDirectory`, but a directory that is in the file moves to its end. It keeps its place on the chain. */
int TIFFRewriteDirectory(TIFF *tif);

/* Writes pending pixels, and the directory if it has changed. */
int TIFFFlush(TIFF *tif);

/* Has the current directory written with its offsets and byte counts left out, for `TIFFForceStrileArrayWriting`. */
int TIFFDeferStrileArrayWriting(TIFF *tif);

/* Writes the offsets and byte counts of a directory that is in the file, and nothing else of it. */
int TIFFForceStrileArrayWriting(TIFF *tif);

/* Reads the directory at `diroff` with the tags of `infoarray`. */
int TIFFReadCustomDirectory(TIFF *tif, toff_t diroff, const TIFFFieldArray *infoarray);

/* Reads the Exif directory at `diroff`. */
int TIFFReadEXIFDirectory(TIFF *tif, toff_t diroff);

/* Reads the GPS directory at `diroff`. */
int TIFFReadGPSDirectory(TIFF *tif, toff_t diroff);

/* Starts a directory with the tags of `infoarray`. 0 on success. */
int TIFFCreateCustomDirectory(TIFF *tif, const TIFFFieldArray *infoarray);

/* Starts an Exif directory. 0 on success. */
int TIFFCreateEXIFDirectory(TIFF *tif);

/* Starts a GPS directory. 0 on success. */
int TIFFCreateGPSDirectory(TIFF *tif);

/* Writes the current directory without linking to it, and stores its offset for the caller to put in a pointer tag. */
int TIFFWriteCustomDirectory(TIFF *tif, uint64_t *pdiroff);

/* Replaces the function that is called before each image directory, and returns the old one for it to chain to. */
TIFFExtendProc TIFFSetTagExtender(TIFFExtendProc extender);

/* The handle's tag methods, for an extender to replace. They are reset for each directory. */
TIFFTagMethods *TIFFAccessTagMethods(TIFF *tif);

/* `TIFFSetField` with a `va_list`. */
int TIFFVSetField(TIFF *tif, uint32_t tag, va_list ap);

/* `TIFFGetField` with a `va_list`. */
int TIFFVGetField(TIFF *tif, uint32_t tag, va_list ap);

/* `TIFFGetFieldDefaulted` with a `va_list`. */
int TIFFVGetFieldDefaulted(TIFF *tif, uint32_t tag, va_list ap);

/* Removes a tag from the current directory. 0 if the tag is unknown. */
int TIFFUnsetField(TIFF *tif, uint32_t tag);

/* How many tags `TIFFGetTagListEntry` has: those of the current directory that are not built in. */
int TIFFGetTagListCount(TIFF *tif);

/* One tag of that list, or -1 past its end. */
uint32_t TIFFGetTagListEntry(TIFF *tif, int tag_index);

/* The luminance of a 16-bit LogL code. */
double LogL16toY(int code);

/* The 16-bit LogL code of a luminance. */
int LogL16fromY(double y, int em);

/* The luminance of a 10-bit LogL code. */
double LogL10toY(int code);

/* The 10-bit LogL code of a luminance. */
int LogL10fromY(double y, int em);

/* Stores the X, Y and Z of a 24-bit LogLuv pixel. */
void LogLuv24toXYZ(uint32_t pixel, float *xyz);

/* The 24-bit LogLuv pixel of an X, a Y and a Z. */
uint32_t LogLuv24fromXYZ(float *xyz, int em);

/* Stores the X, Y and Z of a 32-bit LogLuv pixel. */
void LogLuv32toXYZ(uint32_t pixel, float *xyz);

/* The 32-bit LogLuv pixel of an X, a Y and a Z. */
uint32_t LogLuv32fromXYZ(float *xyz, int em);

/* Stores the R, G and B that display an X, a Y and a Z. */
void XYZtoRGB24(float *xyz, uint8_t *rgb);

/* Stores the u' and v' of a 14-bit chroma code. -1 if there is no such code, else 0. */
int uv_decode(double *u, double *v, int code);

/* The 14-bit chroma code of a u' and a v'. */
int uv_encode(double u, double v, int em);

/* `malloc`, but NULL for 0 bytes. */
void *_TIFFmalloc(tmsize_t s);

/* `calloc`, but NULL for 0 bytes. */
void *_TIFFcalloc(tmsize_t nmemb, tmsize_t siz);

/* `realloc`. */
void *_TIFFrealloc(void *p, tmsize_t s);

/* `free`. */
void _TIFFfree(void *p);

/* `memset`. */
void _TIFFmemset(void *p, int v, tmsize_t c);

/* `memcpy`. */
void _TIFFmemcpy(void *d, const void *s, tmsize_t c);

/* `memcmp`. */
int _TIFFmemcmp(const void *p1, const void *p2, tmsize_t c);

/* Replaces the global error handler, which prints to `stderr` at first, and returns the old one. NULL silences it. */
TIFFErrorHandler TIFFSetErrorHandler(TIFFErrorHandler handler);

/* Replaces the second global error handler, which also gets the file's client data, and returns the old one. */
TIFFErrorHandlerExt TIFFSetErrorHandlerExt(TIFFErrorHandlerExt handler);

/* `TIFFSetErrorHandler` for warnings. */
TIFFErrorHandler TIFFSetWarningHandler(TIFFErrorHandler handler);

/* `TIFFSetErrorHandlerExt` for warnings. */
TIFFErrorHandlerExt TIFFSetWarningHandlerExt(TIFFErrorHandlerExt handler);

/* Opens the file at `name`. `mode` starts with `r`, `r+`, `w` or `a`. NULL on failure. */
TIFF *TIFFOpen(const char *name, const char *mode);

/* `TIFFOpen` with options, which may be NULL. */
TIFF *TIFFOpenExt(const char *name, const char *mode, TIFFOpenOptions *opts);

/* Opens a file descriptor, which `TIFFClose` closes. `name` is for messages. On Windows `fd` is a `HANDLE`. */
TIFF *TIFFFdOpen(int fd, const char *name, const char *mode);

/* `TIFFFdOpen` with options, which may be NULL. */
TIFF *TIFFFdOpenExt(int fd, const char *name, const char *mode, TIFFOpenOptions *opts);

/* Opens a file through the caller's functions, which get `clientdata`. Only `mapproc` and `unmapproc` may be NULL. */
TIFF *TIFFClientOpen(const char *name,
                     const char *mode,
                     thandle_t clientdata,
                     TIFFReadWriteProc readproc,
                     TIFFReadWriteProc writeproc,
                     TIFFSeekProc seekproc,
                     TIFFCloseProc closeproc,
                     TIFFSizeProc sizeproc,
                     TIFFMapFileProc mapproc,
                     TIFFUnmapFileProc unmapproc);

/* `TIFFClientOpen` with options, which may be NULL. */
TIFF *TIFFClientOpenExt(const char *name,
                        const char *mode,
                        thandle_t clientdata,
                        TIFFReadWriteProc readproc,
                        TIFFReadWriteProc writeproc,
                        TIFFSeekProc seekproc,
                        TIFFCloseProc closeproc,
                        TIFFSizeProc sizeproc,
                        TIFFMapFileProc mapproc,
                        TIFFUnmapFileProc unmapproc,
                        TIFFOpenOptions *opts);

/* Writes what is pending and frees the handle, but leaves its file open. */
void TIFFCleanup(TIFF *tif);

/* Writes what is pending, frees the handle and closes its file. A failure goes to the error handlers. */
void TIFFClose(TIFF *tif);

/* The version of libtiff whose interface this is, in libtiff's words, and then ferrotiff's own. */
const char *TIFFGetVersion(void);

/* Makes default options, to be freed with `TIFFOpenOptionsFree`. */
TIFFOpenOptions *TIFFOpenOptionsAlloc(void);

/* Frees options, which a handle opened with them does not need. */
void TIFFOpenOptionsFree(TIFFOpenOptions *opts);

/* Limits each allocation of the handle, in bytes. 0 lifts the limit. */
void TIFFOpenOptionsSetMaxSingleMemAlloc(TIFFOpenOptions *opts, tmsize_t max_single_mem_alloc);

/* Limits the memory that the handle holds at one time, in bytes. 0 lifts the limit. */
void TIFFOpenOptionsSetMaxCumulatedMemAlloc(TIFFOpenOptions *opts, tmsize_t max_cumulated_mem_alloc);

/* Asks for a warning about each tag that is not registered. There is none by default. */
void TIFFOpenOptionsSetWarnAboutUnknownTags(TIFFOpenOptions *opts, int warn_about_unknown_tags);

/* Gives the handle an error handler of its own, which is called before the global ones. */
void TIFFOpenOptionsSetErrorHandlerExtR(TIFFOpenOptions *opts, TIFFErrorHandlerExtR handler, void *user_data);

/* Gives the handle a warning handler of its own, which is called before the global ones. */
void TIFFOpenOptionsSetWarningHandlerExtR(TIFFOpenOptions *opts, TIFFErrorHandlerExtR handler, void *user_data);

/* Prints the current directory's tags. `flags` are the `TIFFPRINT_` bits that ask for long tables. */
void TIFFPrintDirectory(TIFF *tif, FILE *fd, long flags);

/* Decodes one row, of one plane if the samples are apart. Rows may be read in any order. 1 on success, else -1. */
int TIFFReadScanline(TIFF *tif, void *buf, uint32_t row, uint16_t sample);

/* Decodes up to `size` bytes of a strip, or all of it for -1. Returns how many, or -1. */
tmsize_t TIFFReadEncodedStrip(TIFF *tif, uint32_t strip, void *buf, tmsize_t size);

/* Decodes up to `size` bytes of a tile, or all of it for -1. Returns how many, or -1. */
tmsize_t TIFFReadEncodedTile(TIFF *tif, uint32_t tile, void *buf, tmsize_t size);

/* Decodes the tile that holds a pixel of sample `s`. Returns its size, or -1. */
tmsize_t TIFFReadTile(TIFF *tif, void *buf, uint32_t x, uint32_t y, uint32_t z, uint16_t s);

/* Reads up to `size` stored bytes of a strip, or all of them for -1. Returns how many, or -1. */
tmsize_t TIFFReadRawStrip(TIFF *tif, uint32_t strip, void *buf, tmsize_t size);

/* Reads up to `size` stored bytes of a tile, or all of them for -1. Returns how many, or -1. */
tmsize_t TIFFReadRawTile(TIFF *tif, uint32_t tile, void *buf, tmsize_t size);

/* Decodes a strip or tile whose stored bytes the caller has fetched. They are not changed. */
int TIFFReadFromUserBuffer(TIFF *tif, uint32_t strile, void *inbuf, tmsize_t insize, void *outbuf, tmsize_t outsize);

/* Frees the buffers for reading. The next read sizes its own, so `bp` is never used and stays the caller's. */
int TIFFReadBufferSetup(TIFF *tif, void *bp, tmsize_t size);

/*
 1 if libtiff offers the current image as RGBA. Otherwise 0, with the reason in the 1024 bytes of `emsg`.

 The RGBA calls read more kinds of image than this accepts.
 */
int TIFFRGBAImageOK(TIFF *tif, char *emsg);

/*
 Sets `img` up for the current image and returns 1, or 0 with the reason in `emsg`. With `stop`, damage ends a read.

 It sets JPEGCOLORMODE to RGB and SGILOGDATAFMT to 8 bits where those apply.
 */
int TIFFRGBAImageBegin(TIFFRGBAImage *img, TIFF *tif, int stop, char *emsg);

/* Fills a raster of `w` by `h` pixels from the offsets on. What the image does not reach is left alone. 1 on success. */
int TIFFRGBAImageGet(TIFFRGBAImage *img, uint32_t *raster, uint32_t w, uint32_t h);

/* Frees what `TIFFRGBAImageBegin` allocated. */
void TIFFRGBAImageEnd(TIFFRGBAImage *img);

/* Fills `cielab` for a display and the X, Y and Z of a reference white. 0 on success, else -1. */
int TIFFCIELabToRGBInit(TIFFCIELabToRGB *cielab, const TIFFDisplay *display, float *refWhite);

/* Converts an L* from 0 to 255 and a signed a* and b*. */
void TIFFCIELabToXYZ(TIFFCIELabToRGB *cielab, uint32_t l, int32_t a, int32_t b, float *X, float *Y, float *Z);

/* Converts XYZ to the display's pixel values. */
void TIFFXYZToRGB(TIFFCIELabToRGB *cielab, float X, float Y, float Z, uint32_t *r, uint32_t *g, uint32_t *b);

/*
 Reads the current image into a raster whose first row is the bottom one. With `stop`, damage ends the read.
 A smaller raster crops the image. 1 on success.
 */
int TIFFReadRGBAImage(TIFF *tif, uint32_t width, uint32_t height, uint32_t *raster, int stop);

/* The same for a raster that starts at the corner that `orientation` names. Rows and columns are never exchanged. */
int TIFFReadRGBAImageOriented(TIFF *tif, uint32_t width, uint32_t height, uint32_t *raster, int orientation, int stop);

/* Reads the strip that starts at `row`, bottom row first, going on after damage. 1 on success. */
int TIFFReadRGBAStrip(TIFF *tif, uint32_t row, uint32_t *raster);

/* The same, with the choice to stop at damage. */
int TIFFReadRGBAStripExt(TIFF *tif, uint32_t row, uint32_t *raster, int stop_on_error);

/*
 Reads the tile whose top left corner is given, bottom row first, going on after damage. What lies outside the image
 is zero. 1 on success.
 */
int TIFFReadRGBATile(TIFF *tif, uint32_t col, uint32_t row, uint32_t *raster);

/* The same, with the choice to stop at damage. */
int TIFFReadRGBATileExt(TIFF *tif, uint32_t col, uint32_t row, uint32_t *raster, int stop_on_error);

/*
 Fills `ycbcr`, which needs room for 1024 bytes and 5 * 256 `int`s behind it, from the 3 values of
 YCbCrCoefficients and the 6 of ReferenceBlackWhite. 0 on success, else -1.
 */
int TIFFYCbCrToRGBInit(TIFFYCbCrToRGB *ycbcr, float *luma, float *refBlackWhite);

/* Converts one pixel. Each code is first limited to 0 to 255. */
void TIFFYCbCrtoRGB(TIFFYCbCrToRGB *ycbcr, uint32_t Y, int32_t Cb, int32_t Cr, uint32_t *r, uint32_t *g, uint32_t *b);

/* The bytes of one scanline, of one plane if the samples are apart. 0 on failure. */
tmsize_t TIFFScanlineSize(TIFF *tif);

/* `TIFFScanlineSize` in 64 bits. */
uint64_t TIFFScanlineSize64(TIFF *tif);

/* The bytes of one scanline of all planes. 0 on failure. */
tmsize_t TIFFRasterScanlineSize(TIFF *tif);

/* `TIFFRasterScanlineSize` in 64 bits. */
uint64_t TIFFRasterScanlineSize64(TIFF *tif);

/* The decoded bytes of a whole strip. 0 on failure. */
tmsize_t TIFFStripSize(TIFF *tif);

/* `TIFFStripSize` in 64 bits. */
uint64_t TIFFStripSize64(TIFF *tif);

/* The decoded bytes of a strip of `nrows`. 0 on failure. */
tmsize_t TIFFVStripSize(TIFF *tif, uint32_t nrows);

/* `TIFFVStripSize` in 64 bits. */
uint64_t TIFFVStripSize64(TIFF *tif, uint32_t nrows);

/* The bytes of one row of a tile. 0 on failure. */
tmsize_t TIFFTileRowSize(TIFF *tif);

/* `TIFFTileRowSize` in 64 bits. */
uint64_t TIFFTileRowSize64(TIFF *tif);

/* The decoded bytes of a tile. 0 on failure. */
tmsize_t TIFFTileSize(TIFF *tif);

/* `TIFFTileSize` in 64 bits. */
uint64_t TIFFTileSize64(TIFF *tif);

/* The decoded bytes of a tile of `nrows`. 0 on failure. */
tmsize_t TIFFVTileSize(TIFF *tif, uint32_t nrows);

/* `TIFFVTileSize` in 64 bits. */
uint64_t TIFFVTileSize64(TIFF *tif, uint32_t nrows);

/* The stored bytes of a strip or tile. -1 on failure. */
tmsize_t TIFFRawStripSize(TIFF *tif, uint32_t strip);

/* `TIFFRawStripSize` in 64 bits. */
uint64_t TIFFRawStripSize64(TIFF *tif, uint32_t strip);

/* How many strips the image has, in all planes. */
uint32_t TIFFNumberOfStrips(TIFF *tif);

/* How many tiles the image has, in all planes. */
uint32_t TIFFNumberOfTiles(TIFF *tif);

/* The strip that holds a row of a sample. */
uint32_t TIFFComputeStrip(TIFF *tif, uint32_t row, uint16_t sample);

/* The tile that holds a pixel of sample `s`. */
uint32_t TIFFComputeTile(TIFF *tif, uint32_t x, uint32_t y, uint32_t z, uint16_t s);

/* Whether a pixel and a sample lie within the image. If not, an error says why. */
int TIFFCheckTile(TIFF *tif, uint32_t x, uint32_t y, uint32_t z, uint16_t s);

/* A RowsPerStrip that suits the codec: near `request`, or for strips of about 8 KB if that is 0. */
uint32_t TIFFDefaultStripSize(TIFF *tif, uint32_t request);

/* Rounds a tile size up to one that the format and the codec allow. 0 becomes 256. */
void TIFFDefaultTileSize(TIFF *tif, uint32_t *tw, uint32_t *th);

/* The offset of a strip or tile; 0 if there is none. Only the part of the table that holds it is read. */
uint64_t TIFFGetStrileOffset(TIFF *tif, uint32_t strile);

/* The byte count of a strip or tile; 0 if there is none. */
uint64_t TIFFGetStrileByteCount(TIFF *tif, uint32_t strile);

/* `TIFFGetStrileOffset`, which also stores whether it failed. */
uint64_t TIFFGetStrileOffsetWithErr(TIFF *tif, uint32_t strile, int *failed);

/* `TIFFGetStrileByteCount`, which also stores whether it failed. */
uint64_t TIFFGetStrileByteCountWithErr(TIFF *tif, uint32_t strile, int *failed);

/* Reverses the 2 bytes of one value. */
void TIFFSwabShort(uint16_t *value);

/* Reverses the 2 bytes of each of `n` values. */
void TIFFSwabArrayOfShort(uint16_t *values, tmsize_t n);

/* Reverses the 4 bytes of one value. */
void TIFFSwabLong(uint32_t *value);

/* Reverses the 4 bytes of each of `n` values. */
void TIFFSwabArrayOfLong(uint32_t *values, tmsize_t n);

/* Reverses the 8 bytes of one value. */
void TIFFSwabLong8(uint64_t *value);

/* Reverses the 8 bytes of each of `n` values. */
void TIFFSwabArrayOfLong8(uint64_t *values, tmsize_t n);

/* Reverses the 4 bytes of one value. */
void TIFFSwabFloat(float *value);

/* Reverses the 4 bytes of each of `n` values. */
void TIFFSwabArrayOfFloat(float *values, tmsize_t n);

/* Reverses the 8 bytes of one value. */
void TIFFSwabDouble(double *value);

/* Reverses the 8 bytes of each of `n` values. */
void TIFFSwabArrayOfDouble(double *values, tmsize_t n);

/* Reverses the 3 bytes of each of `n` values. */
void TIFFSwabArrayOfTriples(uint8_t *values, tmsize_t n);

/* Reverses the bits of each of `n` bytes. */
void TIFFReverseBits(uint8_t *bytes, tmsize_t n);

/* A table of 256 bytes: each index with its bits reversed, or as it is if `reversed` is 0. */
const unsigned char *TIFFGetBitRevTable(int reversed);

/* Encodes one row, of one plane if the samples are apart. A row past ImageLength raises it. 1 on success, else -1. */
int TIFFWriteScanline(TIFF *tif, void *buf, uint32_t row, uint16_t sample);

/* Encodes `cc` bytes as a strip, replacing any that was there. `data` is not changed. Returns `cc`, or -1. */
tmsize_t TIFFWriteEncodedStrip(TIFF *tif, uint32_t strip, void *data, tmsize_t cc);

/* Encodes `cc` bytes, or a whole tile's for -1, as a tile. Returns how many, or -1. */
tmsize_t TIFFWriteEncodedTile(TIFF *tif, uint32_t tile, void *data, tmsize_t cc);

/* Encodes the tile that holds a pixel of sample `s`. Returns its size, or -1. */
tmsize_t TIFFWriteTile(TIFF *tif, void *buf, uint32_t x, uint32_t y, uint32_t z, uint16_t s);

/* Stores `cc` compressed bytes as a strip. Calls in a row for one strip add to it. Returns `cc`, or -1. */
tmsize_t TIFFWriteRawStrip(TIFF *tif, uint32_t strip, void *data, tmsize_t cc);

/* `TIFFWriteRawStrip` for a tile. */
tmsize_t TIFFWriteRawTile(TIFF *tif, uint32_t tile, void *data, tmsize_t cc);

/* Makes the next raw write start its segment afresh, unless `off` is where the last one ended. */
void TIFFSetWriteOffset(TIFF *tif, toff_t off);

/* Does the checks of a first write, of tiles if `tiles` is not 0. Its errors name `module`. */
int TIFFWriteCheck(TIFF *tif, int tiles, const char *module);

/* Gives a new image its table of strips or tiles, as the first write would. */
int TIFFSetupStrips(TIFF *tif);

/* Writes out what the buffers hold. They size themselves, so the caller's is never used and stays the caller's. */
int TIFFWriteBufferSetup(TIFF *tif, void *_bp, tmsize_t _size);

/* Writes pending pixels, and not the directory. */
int TIFFFlushData(TIFF *tif);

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
