/* Part of ferrotiff. `make headers` generates this file from the Rust source. */
/*
 * ferrotiff's typed interface. docs/typed-api.md is its manual.
 *
 * It works on libtiff's handle: a TIFF from TIFFOpen takes every call here, and one from FTIFFOpen takes libtiff's.
 * These rules hold for every function.
 *
 * Status     A call that can fail returns an FTIFFStatus, and FTIFFLastError has the message. It prints nothing and
 *            calls none of libtiff's error or warning handlers.
 * NULL       Options, formats, regions and progress callbacks may be NULL for their defaults, and so may an empty
 *            array. Closing or freeing NULL does nothing. Any other NULL is FTIFF_ERROR_USAGE, unless the function
 *            says otherwise.
 * Ownership  An object that comes back through a pointer to a pointer is the caller's, and is NULL after a failure.
 *            Close a TIFF; give any other object to its FTIFFFree function. Objects may be freed in any order, and one
 *            whose file has been closed gives FTIFF_ERROR_USAGE where it needs the file. Arguments are copied, so no
 *            pointer is kept after a call, but for the memory and the callbacks of an open file.
 * Structs    One that starts with struct_size may get more members. Zero it and set struct_size to its sizeof, whether
 *            the caller or the library fills it in. Zero is each member's default.
 * Arrays     A function that gives an array stores at most `capacity` items, and in `*count` how many there are, so
 *            NULL and 0 ask for the size. If `count` is NULL, too small a capacity is an error.
 * Buffers    Pixels are `size` bytes with rows `stride` bytes apart, at any alignment. A stride of 0 means no gaps.
 *            While a call fills a buffer, no other call or thread may use any of its `size` bytes.
 * Threads    Any number of threads may use a file that is open for reading, and its pages. A file that is open for
 *            writing, with all its objects, is for one thread at a time, and so are libtiff's calls. No call may be
 *            running when its file is closed.
 * Callbacks  They get the `user` pointer that came with them. They must return: no longjmp, no exception.
 */
#ifndef FERROTIFF_H
#define FERROTIFF_H

#include <stddef.h>
#include <stdint.h>

#include "tiffio.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A status: the call did what was asked. */
#define FTIFF_OK 0
/* The file is damaged or is not TIFF. */
#define FTIFF_ERROR_FORMAT 1
/* The file or the request is valid, but needs something that this library lacks. */
#define FTIFF_ERROR_UNSUPPORTED 2
/* Reading or writing failed. */
#define FTIFF_ERROR_IO 3
/* A limit of `FTIFFOpenOptions` was reached, or memory ran out. */
#define FTIFF_ERROR_LIMIT 4
/* The call is wrong: a NULL pointer, a short buffer, a value out of range, a closed file. */
#define FTIFF_ERROR_USAGE 5
/* The progress callback asked to stop. */
#define FTIFF_ERROR_CANCELLED 6
/* A fault in this library. */
#define FTIFF_ERROR_INTERNAL 7
/* There is no such tag, child, page or item. */
#define FTIFF_ERROR_NOT_FOUND 8
/* A mode: read a file. Like libtiff's "r". */
#define FTIFF_READ 0
/* Start a file, replacing any that is there. Like "w". */
#define FTIFF_CREATE 1
/* Add, change and remove pages of a file that exists. Like "r+". */
#define FTIFF_UPDATE 2
/* Like `FTIFF_UPDATE`, but a missing or empty file is started, and libtiff's calls begin at a new directory. Like "a". */
#define FTIFF_APPEND 3
/*
 For `FTIFFOpen` only: start a file that takes the path's place when it is closed with a page in it. Until then the
 old file is untouched, and may be the one that is being read. `FTIFFDiscard` removes the new one.
 */
#define FTIFF_REPLACE 4
/* For `threads`: one for each core. */
#define FTIFF_THREADS_AUTO -1
/* A byte order: the machine's. */
#define FTIFF_ORDER_NATIVE 0
/* "II". */
#define FTIFF_ORDER_LITTLE 1
/* "MM". */
#define FTIFF_ORDER_BIG 2
/* A size class: classic TIFF. Passing 4 GB is an error that leaves the earlier pages whole. */
#define FTIFF_SIZE_CLASSIC 0
/* BigTIFF. */
#define FTIFF_SIZE_BIG 1
/*
 Classic, unless the file passes 4 GB. Only the writing calls of this header make it BigTIFF: `TIFFWriteScanline`,
 `TIFFWriteDirectory` and libtiff's other calls fail at 4 GB while the file is still classic.
 */
#define FTIFF_SIZE_BIG_IF_NEEDED 2
/* A family, which is a kind of directory with tag numbers of its own: a page or a SubIFD. */
#define FTIFF_FAMILY_IMAGE 0
/* The child under `TIFFTAG_EXIFIFD`. */
#define FTIFF_FAMILY_EXIF 1
/* The child under `TIFFTAG_GPSIFD`. */
#define FTIFF_FAMILY_GPS 2
/* An Exif directory's child under `TIFFTAG_INTEROPERABILITYIFD`. */
#define FTIFF_FAMILY_INTEROPERABILITY 3
/* In place of a field type such as `TIFF_SHORT`: the type that the tag's standard gives it. */
#define FTIFF_TYPE_AUTO 0
/* The channels of a decoded pixel: red, green, blue and alpha. */
#define FTIFF_CHANNELS_RGBA 0
/* Red, green and blue. */
#define FTIFF_CHANNELS_RGB 1
/* Gray, with 0 for black. */
#define FTIFF_CHANNELS_GRAY 2
/* Gray and alpha. */
#define FTIFF_CHANNELS_GRAY_ALPHA 3
/* Cyan, magenta, yellow and black, with 0 for no ink. */
#define FTIFF_CHANNELS_CMYK 4
/* The page's own samples, scaled to the depth but not interpreted. Palette indices keep their values. */
#define FTIFF_CHANNELS_NATIVE 5
/* The depth of a decoded sample: `uint8_t`. */
#define FTIFF_DEPTH_U8 0
/* `uint16_t`, in the machine's byte order. */
#define FTIFF_DEPTH_U16 1
/* `float`, nominally 0 to 1. */
#define FTIFF_DEPTH_F32 2
/* A flag of `FTIFFFormat`: colours are multiplied by alpha. Otherwise alpha is straight. */
#define FTIFF_PREMULTIPLIED 1
/* Apply the Orientation tag, so that the first pixel is the picture's top left one. */
#define FTIFF_UPRIGHT 2
/* Convert to sRGB through the page's ICC profile or, lacking one, its colorimetry tags. Inks stay as they are in CMYK. */
#define FTIFF_SRGB 4
/* A flag of `FTIFFCodecOptions`: `level` holds a level. */
#define FTIFF_CODEC_LEVEL 1
/* Group 3 rows may be coded against the row above. */
#define FTIFF_CODEC_FAX_2D 2
/* Group 3 EOL codes end on a byte boundary. */
#define FTIFF_CODEC_FAX_FILL_BITS 4
/* The caller's samples are YCbCr where a JPEG page's are. Otherwise they are RGB. */
#define FTIFF_CODEC_JPEG_YCBCR 8
/* Each JPEG segment has all its tables, and there is no JPEGTables tag. */
#define FTIFF_CODEC_JPEG_OWN_TABLES 16
/* WebP is lossless. */
#define FTIFF_CODEC_WEBP_LOSSLESS 32
/* The caller's SGI Log and PixarLog samples are `float`, whatever the tags say. */
#define FTIFF_CODEC_LOG_FLOAT 64
/* For `rows_per_strip` in `FTIFFCopyOptions`: strips of a height that suits the codec. */
#define FTIFF_ROWS_AUTO 4294967295
/* For `threshold` in `FTIFFCopyOptions`: each page gets the level that best parts its ink from its paper. */
#define FTIFF_THRESHOLD_AUTO 4294967295
/* A flag of `FTIFFCopyOptions`: instead of one compression, Group 4 for bilevel images and Deflate for the rest. */
#define FTIFF_COPY_AUTO_COMPRESSION 1
/* Tile each page, and follow it with overviews. `FTIFFCopyImage` makes them its SubIFDs. */
#define FTIFF_COPY_PYRAMID 2
/* Write a pyramid as a cloud-optimized GeoTIFF. It is for `FTIFFCopyFile` into an empty file. */
#define FTIFF_COPY_CLOUD_OPTIMIZED 4
/* `width` and `height` are bounds: a larger page is reduced, in proportion, to fit them. */
#define FTIFF_COPY_FIT 8

/* A profile of the checker: TIFF/EP or TIFF/IT if the file's tags indicate one, and otherwise TIFF 6.0 or BigTIFF. */
#define FTIFF_PROFILE_AUTO 0
/* Part 1 of TIFF 6.0, which every reader takes. */
#define FTIFF_PROFILE_BASELINE 1
/* All of TIFF 6.0, with Technical Note 2. */
#define FTIFF_PROFILE_TIFF6 2
/* TIFF/EP (ISO 12234-2). */
#define FTIFF_PROFILE_EP 3
/* TIFF/IT (ISO 12639) at its full level. The next two are its other levels. */
#define FTIFF_PROFILE_IT 4
#define FTIFF_PROFILE_IT_P1 5
#define FTIFF_PROFILE_IT_P2 6
/* A flag of `FTIFFCheck`: read no image data. */
#define FTIFF_CHECK_TAGS_ONLY 1
/* A type of TIFF/IT file: a colour continuous-tone picture. */
#define FTIFF_IT_CT 1
/* Colour line work: runs of numbers in a colour table. */
#define FTIFF_IT_LW 2
/* High-resolution continuous tone: runs of whole pixels. */
#define FTIFF_IT_HC 3
/* A monochrome continuous-tone picture. */
#define FTIFF_IT_MP 4
/* A binary picture. */
#define FTIFF_IT_BP 5
/* Binary line work. */
#define FTIFF_IT_BL 6
/* Screened data: one bitmap for each ink. */
#define FTIFF_IT_SD 7
/* A final page, which places other files. */
#define FTIFF_IT_FP 8
/* A flag of `FTIFFITColors`, for HC: a sample of 0 lets the image beneath show in that ink. */
#define FTIFF_IT_ZERO_IS_TRANSPARENT 1
/* The bytes of a composed pixel: a tint of each ink. Cyan, magenta, yellow and black come first. */
#define FTIFF_OUTPUT_SEPARATIONS 0
/* Cyan, magenta, yellow and black, with spot inks printed in their equivalents. */
#define FTIFF_OUTPUT_CMYK 1
/* Red, green and blue for a proof: sRGB, through the page's ICC profile or a component's, if there is one. */
#define FTIFF_OUTPUT_RGB 2
/* A flag of `FTIFFComposeOptions`: go on without the components that are not found. */
#define FTIFF_COMPOSE_SKIP_MISSING 1
/* An image of a TIFF/EP frame: the one at full resolution. */
#define FTIFF_FRAME_MAIN 0
/* The one at reduced resolution. */
#define FTIFF_FRAME_THUMBNAIL 1
/* The coding of a frame's main image: none. */
#define FTIFF_CODING_UNCOMPRESSED 0
/* Baseline JPEG, for samples of 8 bits. RGB is stored as YCbCr. */
#define FTIFF_CODING_JPEG 1
/* Lossless JPEG, for samples of 2 to 16 bits. */
#define FTIFF_CODING_LOSSLESS_JPEG 2
/* A flag of `FTIFFFrameOptions`: mandatory camera data that is missing becomes "unknown", and is no error. */
#define FTIFF_FRAME_FILL_UNKNOWN 1

/* The rendering intents, by the ICC's numbers. This one squeezes all colours into the gamut. */
#define FTIFF_INTENT_PERCEPTUAL 0
/* Keeps the colours within the gamut, relative to the paper's white. */
#define FTIFF_INTENT_RELATIVE_COLORIMETRIC 1
/* Keeps colours vivid. */
#define FTIFF_INTENT_SATURATION 2
/* Like the relative one, but the paper's own colour shows. */
#define FTIFF_INTENT_ABSOLUTE_COLORIMETRIC 3
/* The darkest neutral of one profile becomes that of the other. */
#define FTIFF_COLOR_BLACK_POINT 1
/*
 Which image a picture shows: the page's own, but a camera's main image for its thumbnail, and a composed final page
 for its preview.
 */
#define FTIFF_IMAGE_MAIN 0
/* The page's own image, whatever it is. */
#define FTIFF_IMAGE_OWN 1
/* The image in the SubIFD that `sub_image` counts. */
#define FTIFF_IMAGE_SUB 2
/* Take `channels` from the options. Otherwise a picture is gray or RGB, with alpha if the page has any, or a mask. */
#define FTIFF_PICTURE_CHANNELS 1
/* Take `depth` from the options. Otherwise a picture has 16 bits if the page has more than 8. */
#define FTIFF_PICTURE_DEPTH 2
/* Put the picture on white paper, so that it needs no alpha. */
#define FTIFF_PICTURE_OPAQUE 4
/* Leave pixels that are not square as they are. */
#define FTIFF_PICTURE_STORED_ASPECT 8
/*
 Show measurements from `black` to `white`, or from the least to the greatest if both are 0. Pixels that are NaN or
 have the value of GDAL_NODATA become transparent.
 */
#define FTIFF_PICTURE_STRETCH 16
/* Make warnings of damaged data and of missing components. */
#define FTIFF_PICTURE_KEEP_GOING 32
/* One page as its picture. */
#define FTIFF_EXPORT_PNG 1
/* One page, with its Exif and XMP. JPEG data in strips passes through. */
#define FTIFF_EXPORT_JPEG 2
/* Any number of pages, each at its true size. Group 4 and JPEG data pass through, and the rest is lossless. */
#define FTIFF_EXPORT_PDF 3

/* The kind of a note: the path of a file that was written. */
#define FTIFF_NOTE_FILE 0
/* A warning. `FTIFFIsLoss` takes its name. */
#define FTIFF_NOTE_WARNING 1
/* Two files differ in their number of pages or SubIFDs, or in the size of an image or the form of its samples. */
#define FTIFF_NOTE_STRUCTURE 2
/* Two images differ in their samples. */
#define FTIFF_NOTE_SAMPLES 3
/* Two pages differ in a tag. */
#define FTIFF_NOTE_TAG 4
/* A flag of `FTIFFEditFile`: a file that has to be written anew is replaced even if a warning is a loss. */
#define FTIFF_EDIT_ALLOW_LOSS 1
/* A flag of `FTIFFCompareOptions`: only the samples are compared. */
#define FTIFF_COMPARE_IGNORE_TAGS 1
/* The comparison stops at the first difference, and does not count the pixels that differ. */
#define FTIFF_COMPARE_FIRST_ONLY 2
/* What plates are merged into: line work or a final page if the output ends in ".lw" or ".fp", and else a page. */
#define FTIFF_FORM_AUTO 0
/* A separated TIFF page with a sample for each ink. */
#define FTIFF_FORM_PAGE 1
/* TIFF/IT line work, which holds up to 255 mixtures of inks beside bare paper. */
#define FTIFF_FORM_LINE_WORK 2
/* A TIFF/IT final page. Its one component lies beside it, and is LW if the plates fit that and else CT. */
#define FTIFF_FORM_FINAL_PAGE 3

/* Composes rectangles of a page. It holds a few lines of each component, and is for one thread at a time. */
typedef struct FTIFFComposer FTIFFComposer;

/* The contents of an FP file, apart from its preview, which is its page 0. Its strings are valid until it is freed. */
typedef struct FTIFFFinalPage FTIFFFinalPage;

/* The outcomes for the files under a path. The strings and reports that it returns are valid until it is freed. */
typedef struct FTIFFFolderReport FTIFFFolderReport;

/* A frame that is being written. It holds only a few rows at a time. */
typedef struct FTIFFFrameWriter FTIFFFrameWriter;

/* The shots of a camera's file, in the order in which they were taken: one, or a burst. */
typedef struct FTIFFFrames FTIFFFrames;

/* An image that is being written. Nothing in the file points to it until its finished tags are added as a page. */
typedef struct FTIFFImage FTIFFImage;

/* The files that a job wrote and its warnings, or the differences that a comparison found. */
typedef struct FTIFFNotes FTIFFNotes;

/* One image of an open file. It never changes, and any number of threads may use it at once. */
typedef struct FTIFFPage FTIFFPage;

/* Gives the rows of a page's picture once, from the top. It is for one thread at a time. */
typedef struct FTIFFPicture FTIFFPicture;

/* What a check found. The strings that it returns are valid until it is freed. */
typedef struct FTIFFReport FTIFFReport;

/*
 A directory that is independent of any file: tags with their values, and children under pointer tags such as
 `TIFFTAG_EXIFIFD`.
 */
typedef struct FTIFFTags FTIFFTags;

/* `FTIFF_OK`, or one of the `FTIFF_ERROR` codes. Later releases may add codes. */
typedef int32_t FTIFFStatus;

/* How to open a file. */
typedef struct {
  size_t struct_size;
  /* How many threads work on one call, or `FTIFF_THREADS_AUTO`. 0 means what FERROTIFF_THREADS says, or else one. */
  int32_t threads;
  /* For a new file: an `FTIFF_ORDER` value. */
  uint32_t byte_order;
  /* For a new file: an `FTIFF_SIZE` value. */
  uint32_t size_class;
  /* Must be 0: no flag is defined yet. */
  uint32_t flags;
  /* The most directories in one chain or tree. 0 means 1,048,576. */
  uint32_t max_directories;
  /* The deepest nesting of child directories. 0 means 32. More than 256 counts as 256. */
  uint32_t max_depth;
  /* The largest single allocation, in bytes. 0 means 4 GiB. */
  size_t max_allocation;
  /* The most memory held at one time, in bytes. 0 means 8 GiB. */
  size_t max_memory;
} FTIFFOpenOptions;

/* Reads up to `size` bytes at `offset`. It returns how many came, 0 at the end of the file, or -1 on failure. */
typedef int64_t (*FTIFFReadAt)(void *user, uint64_t offset, void *buffer, size_t size);

/* Writes all `size` bytes at `offset`, which may lie past the end. It returns 0, or -1 on failure. */
typedef int32_t (*FTIFFWriteAt)(void *user, uint64_t offset, const void *data, size_t size);

/* Returns the size of the file as it is now, or -1 on failure. */
typedef int64_t (*FTIFFGetSize)(void *user);

/*
 A file that the library reaches through the caller's functions. If several threads read the file, they call these at
 the same time.
 */
typedef struct {
  size_t struct_size;
  void *user;
  FTIFFReadAt read_at;
  /* May be NULL for `FTIFF_READ`. */
  FTIFFWriteAt write_at;
  FTIFFGetSize size;
} FTIFFCallbacks;

/* Reads up to `size` of the next bytes. It returns how many came, 0 at the end, or -1 on failure. */
typedef int64_t (*FTIFFRead)(void *user, void *buffer, size_t size);

/* Writes all of the next `size` bytes. It returns 0, or -1 on failure. */
typedef int32_t (*FTIFFWrite)(void *user, const void *data, size_t size);

/* One tag of a directory. */
typedef struct {
  size_t struct_size;
  /* Its name in its standard, such as "ImageWidth", or "" if it is unknown. The text is static. */
  const char *name;
  /* How many values it has; for text, bytes with the NULs. For a pointer tag, how many children. */
  size_t count;
  uint32_t tag;
  /* Its field type, such as `TIFF_SHORT`. `TIFF_IFD` means that it has children and no values. */
  uint32_t field_type;
} FTIFFTagInfo;

/* A RATIONAL or an SRATIONAL, exactly as stored: it is not reduced, and 0/0 stays 0/0. */
typedef struct {
  int64_t numerator;
  int64_t denominator;
} FTIFFRational;

/*
 The settings of all codecs. Each codec ignores those of the others. The codec itself and the predictor are chosen by
 tags.
 */
typedef struct {
  size_t struct_size;
  /* `FTIFF_CODEC` flags. */
  uint32_t flags;
  /*
   The level, if `FTIFF_CODEC_LEVEL` is set: for Deflate and PixarLog (0 to 12), Zstandard (1 to 22) or LZMA (0 to
   9).
   */
  int32_t level;
  /* The quality of JPEG and WebP, 1 to 100. 0 means 75. */
  uint32_t quality;
  /* 1 to 7 writes lossless JPEG with that predictor. */
  uint32_t jpeg_lossless_predictor;
  /* The largest error that LERC may make in a sample. */
  double lerc_max_error;
  /* A second compression around LERC: 0 none, 1 Deflate, 2 Zstandard. */
  uint32_t lerc_wrapper;
  /* Must be 0. */
  uint32_t reserved;
} FTIFFCodecOptions;

/*
 The shape of an image's samples, as `FTIFFReadRegion` gives them and `FTIFFWriteRows` takes them.

 A pixel's samples are together, however the file keeps them. Those of 8, 16, 24, 32 and 64 bits are in the machine's
 byte order. Others are packed, highest bit first, and each row starts on a byte.
 */
typedef struct {
  size_t struct_size;
  /* The bytes of one whole row. */
  size_t row_bytes;
  uint32_t width;
  uint32_t height;
  /* Samples in a pixel. */
  uint32_t samples;
  /* The bits of a sample; of the widest, if they differ. */
  uint32_t bits;
  /* The bits of all the samples of a pixel. */
  uint32_t pixel_bits;
  /* A `SAMPLEFORMAT` value. */
  uint32_t sample_format;
  /* A `PHOTOMETRIC` value. It is RGB where JPEG turns YCbCr into that. */
  uint32_t photometric;
  /* How many of the last samples are extra ones, such as alpha. */
  uint32_t extra_samples;
  /* A `COMPRESSION` value. */
  uint32_t compression;
  /* The sets of segments: `samples` if the file keeps them apart, else 1. */
  uint32_t planes;
  /* 1 if the segments are tiles, 0 if they are strips. */
  uint32_t is_tiled;
  uint32_t segment_width;
  uint32_t segment_height;
  /* Segments are numbered across, then down, then through the planes. */
  uint32_t segment_count;
} FTIFFLayout;

/* What to decode a page to. All zeros: 8-bit RGBA with straight alpha, rows as stored, no colour management. */
typedef struct {
  size_t struct_size;
  /* An `FTIFF_CHANNELS` value. */
  uint32_t channels;
  /* An `FTIFF_DEPTH` value. */
  uint32_t depth;
  /* `FTIFF_PREMULTIPLIED`, `FTIFF_UPRIGHT`, `FTIFF_SRGB`. */
  uint32_t flags;
  /* Must be 0. */
  uint32_t reserved;
} FTIFFFormat;

/* A rectangle of pixels. */
typedef struct {
  uint32_t x;
  uint32_t y;
  uint32_t width;
  uint32_t height;
} FTIFFRegion;

/* Receives the fraction done, from 0 to 1, on the calling thread. Return 0 to go on, and anything else to cancel. */
typedef int32_t (*FTIFFProgress)(void *user, double fraction);

/* The size of a picture in some format. */
typedef struct {
  size_t struct_size;
  /* The bytes of one whole row. */
  size_t row_bytes;
  /* With `FTIFF_UPRIGHT`, width and height may have changed places. */
  uint32_t width;
  uint32_t height;
  /* Samples in a pixel. */
  uint32_t channels;
  /* The bytes of a pixel. */
  uint32_t pixel_bytes;
} FTIFFPictureSize;

/* How colours go through ICC profiles. */
typedef struct {
  size_t struct_size;
  /*
   The ICC profile of a press, or NULL. Colours that become CMYK are separated for it, and CMYK without a profile
   of its own is taken to be for it. The bytes are copied.
   */
  const void *cmyk_profile;
  size_t cmyk_profile_size;
  /* An `FTIFF_INTENT` value. */
  uint32_t intent;
  /* `FTIFF_COLOR_BLACK_POINT`. */
  uint32_t flags;
} FTIFFColorOptions;

/* How to make the picture of a page. */
typedef struct {
  size_t struct_size;
  /* Where the components of a final page are looked up. NULL means beside the file, if it has a path. */
  const char *folder;
  /* NULL means the perceptual intent, and no profile but the page's own. */
  const FTIFFColorOptions *color;
  /* With `FTIFF_IMAGE_SUB`: which SubIFD, counted from 0. */
  size_t sub_image;
  /* With `FTIFF_PICTURE_STRETCH`: the values that become black and white. */
  double black;
  double white;
  /* An `FTIFF_IMAGE` value. */
  uint32_t image;
  /* An `FTIFF_CHANNELS` value other than the native ones. Without alpha, the picture lies on white paper. */
  uint32_t channels;
  /* An `FTIFF_DEPTH` value. */
  uint32_t depth;
  /* Reduces the picture, in proportion, until it is no wider and no higher than this. 0 means no limit. */
  uint32_t max_width;
  uint32_t max_height;
  /* `FTIFF_PICTURE` flags. */
  uint32_t flags;
} FTIFFPictureOptions;

/* Describes a picture. */
typedef struct {
  size_t struct_size;
  /* The bytes of one whole row. */
  size_t row_bytes;
  /* Pixels an inch, or 0 if the page does not say how large it is. */
  double x_resolution;
  double y_resolution;
  /* The values that are shown as black and white, or both 0 if the picture is not stretched. */
  double black;
  double white;
  uint32_t width;
  uint32_t height;
  /* An `FTIFF_CHANNELS` value. Alpha is straight. */
  uint32_t channels;
  /* An `FTIFF_DEPTH` value. */
  uint32_t depth;
} FTIFFPictureInfo;

/* What a copy changes, in SubIFDs too. Zero keeps the page's own; with all zeros the compressed bytes are copied. */
typedef struct {
  size_t struct_size;
  /* A `COMPRESSION` value: compress anew, even if it is the page's own. */
  uint32_t compression;
  /* A `PREDICTOR` value. */
  uint32_t predictor;
  /* A `PLANARCONFIG` value. */
  uint32_t planar;
  /* Strips of this height, or `FTIFF_ROWS_AUTO`. */
  uint32_t rows_per_strip;
  /* Tiles of this width and of `tile_height`. */
  uint32_t tile_width;
  uint32_t tile_height;
  /* `FTIFF_COPY` flags. */
  uint32_t flags;
  /* Keep this rectangle of each page as it is shown. The crop, the rotation and the new size follow in this order. */
  uint32_t crop_x;
  uint32_t crop_y;
  uint32_t crop_width;
  uint32_t crop_height;
  /* Turn clockwise by this multiple of 90 degrees. 360 only stores the page upright. */
  int32_t rotation;
  /* Resample to this size. A side that is 0 keeps the proportions. */
  uint32_t width;
  uint32_t height;
  /* Resample by this factor instead. */
  float scale;
  /* Make pages black and white. Pixels darker than this, from 1 to 255, become black. Or `FTIFF_THRESHOLD_AUTO`. */
  uint32_t threshold;
  /* With a `cmyk_profile`, separate each colour page for that press, and embed the profile. It may be NULL. */
  const FTIFFColorOptions *color;
} FTIFFCopyOptions;

/* What to export. */
typedef struct {
  size_t struct_size;
  /* The pages' indices. Without any, PDF gets all but masks and overviews, and the other formats get the first. */
  const uint32_t *pages;
  size_t page_count;
  /* How a page becomes a picture, or NULL. */
  const FTIFFPictureOptions *picture;
  /* From 1 to 100, to compress pixels anew as JPEG. With 0, PDF is lossless and a JPEG file has 90. */
  uint32_t quality;
  uint32_t reserved;
} FTIFFExportOptions;

/* The outcome of a check. */
typedef struct {
  size_t struct_size;
  /* What the file conforms to, or else fails to, in the standard's own words: "TIFF/IT-LW/P1", "baseline TIFF". */
  const char *designation;
  size_t finding_count;
  /* 1 if no finding is an error. */
  uint32_t conforms;
  /* The profile whose rules were applied. */
  uint32_t profile;
  /* The strictest level of the same standard that the file meets, or 0. */
  uint32_t strictest;
  uint32_t reserved;
} FTIFFVerdict;

/* One rule that one directory breaks. */
typedef struct {
  size_t struct_size;
  /* The rule's stable name, such as "tags-ascending". */
  const char *rule;
  /* The standard and the clause that the rule comes from. */
  const char *clause;
  /* The directory, such as "IFD 0", or "file". */
  const char *place;
  /* What is wrong there. Text from the file is escaped. */
  const char *message;
  /* 1 if it makes the file fail, 0 for a warning. */
  uint32_t is_error;
  /* How many later directories break the rule too, and are not listed. */
  uint32_t unlisted;
} FTIFFFinding;

/* One requirement of a standard. Its strings are static. */
typedef struct {
  size_t struct_size;
  const char *id;
  const char *clause;
  /* What it requires. */
  const char *summary;
  uint32_t is_error;
  /* Bit `1 << profile` is set for each profile that has it. */
  uint32_t profiles;
} FTIFFRule;

/* How many files had each outcome. */
typedef struct {
  size_t struct_size;
  /* The sum of `conforming`, `nonconforming` and `unreadable`. */
  size_t file_count;
  uint64_t conforming;
  /* Those of the conforming files that have a warning. */
  uint64_t with_warnings;
  uint64_t nonconforming;
  /* The files that could not be checked, and the folders that could not be listed. */
  uint64_t unreadable;
  /* The files that are not TIFF. */
  uint64_t skipped;
} FTIFFFolderSummary;

/* The outcome for one file. */
typedef struct {
  size_t struct_size;
  const char *path;
  /* For `FTIFFGetVerdict` and `FTIFFGetFinding`, or NULL if the file could not be checked. Do not free it. */
  const FTIFFReport *report;
  /* Why the file could not be checked, or NULL. */
  const char *error;
} FTIFFCheckedFile;

/* A TIFF/IT image that is to be written. From `y_resolution` on, zero gives the plainest image of the type. */
typedef struct {
  size_t struct_size;
  /* An `FTIFF_IT` type other than FP. */
  uint32_t file_type;
  /* The level that it must meet: `FTIFF_PROFILE_IT`, `FTIFF_PROFILE_IT_P1` or `FTIFF_PROFILE_IT_P2`. */
  uint32_t level;
  uint32_t width;
  uint32_t height;
  /* Pixels an inch. */
  double x_resolution;
  /* 0 means the same as `x_resolution`. */
  double y_resolution;
  /* CT and MP may have 16. */
  uint32_t bits;
  /* A `PHOTOMETRIC` value. CT may be RGB, CIE Lab, or YCbCr in JPEG. */
  uint32_t photometric;
  /* A `COMPRESSION` value. CT and MP may be JPEG or Deflate; BP and SD Group 4 or Deflate. */
  uint32_t compression;
  /* A `PLANARCONFIG` value. CT may be interleaved by plane, or by line (32768). */
  uint32_t planar;
  /* Uncompressed CT and MP lines are padded to 2 to this power in bytes: 0, 1, 2, 9 or 10. */
  uint32_t raster_padding;
  /* Must be 0. */
  uint32_t reserved;
} FTIFFITSpec;

/* One separation. */
typedef struct {
  /* "Cyan", "Magenta", "Yellow", "Black", or the name of a spot ink, in UTF-8. */
  const char *name;
  /* The process colour that best matches a solid of it; zeros if that is not known. */
  uint8_t cmyk[4];
} FTIFFInk;

/* A tint of each ink of an image. */
typedef struct {
  /* 0 is no ink and 255 a solid. */
  uint8_t tints[16];
  /* Where bit n is set, the image beneath shows in ink n. */
  uint16_t transparent;
} FTIFFColor;

/* What the samples of a TIFF/IT image stand for. */
typedef struct {
  size_t struct_size;
  /* In the order of the samples or of a colour's tints. A new image without any gets the process inks. */
  const FTIFFInk *inks;
  size_t ink_count;
  /* LW: the colour for each colour number. */
  const FTIFFColor *table;
  size_t table_count;
  /* MP, BP, BL: the image's colour, or NULL for black. */
  const FTIFFColor *image;
  /* BP, BL: the background's colour, or NULL for bare paper. */
  const FTIFFColor *background;
  /* `FTIFF_IT_ZERO_IS_TRANSPARENT`. */
  uint32_t flags;
  /* Must be 0. */
  uint32_t reserved;
} FTIFFITColors;

/* A final page as a whole. */
typedef struct {
  size_t struct_size;
  /* The name that the file was made with. */
  const char *name;
  size_t component_count;
  /* In inches. */
  double width;
  double height;
} FTIFFFinalPageInfo;

/* One image of a final page, as the FP file describes it. */
typedef struct {
  size_t struct_size;
  /* The name of its file. It comes from the FP file, so it may be anything: never use it as a path. */
  const char *name;
  /* Pixels an inch. */
  double x_resolution;
  double y_resolution;
  /* Inches from the page's top left corner to its own. */
  double x;
  double y;
  /* In pixels. */
  uint32_t width;
  uint32_t height;
  /* An `FTIFF_IT` type, or 0. */
  uint32_t file_type;
  uint32_t reserved;
} FTIFFComponent;

/* A finished image, and where a final page puts it. */
typedef struct {
  /* The name of its file, which must lie beside the FP file. */
  const char *name;
  /* The first page of that file. */
  const FTIFFPage *page;
  /* Inches from the page's top left corner to its own. */
  double x;
  double y;
} FTIFFPlacement;

/* How to compose a page. */
typedef struct {
  size_t struct_size;
  /* Where the components are looked up, ignoring letter case. NULL means beside the FP file, if it has a path. */
  const char *folder;
  /* Pixels an inch. 0 means that of the finest component. */
  double resolution;
  /* Lowers the resolution, if need be, so that neither side has more pixels than this. 0 means no limit. */
  uint32_t max_size;
  /* An `FTIFF_OUTPUT` value. */
  uint32_t output;
  /* `FTIFF_COMPOSE_SKIP_MISSING`. */
  uint32_t flags;
  /* Must be 0. */
  uint32_t reserved;
} FTIFFComposeOptions;

/*
 Stores the open file of a component, or NULL if there is none. It returns 0, or -1 on failure.

 The file stays the caller's, who keeps it open as long as the composer is used.
 */
typedef int32_t (*FTIFFResolver)(void *user, const FTIFFComponent *component, TIFF **tif);

/* Describes a composed page. The pointers are valid until the composer is freed. */
typedef struct {
  size_t struct_size;
  /* The bytes of one whole row. */
  size_t row_bytes;
  /* The four process inks, then each spot ink of the components. */
  const FTIFFInk *inks;
  size_t ink_count;
  /* The names of the components that were left out. */
  const char *const *missing;
  size_t missing_count;
  /* Pixels an inch. */
  double x_resolution;
  double y_resolution;
  uint32_t width;
  uint32_t height;
  /* The bytes of a pixel. */
  uint32_t channels;
  uint32_t reserved;
} FTIFFComposition;

/* How to store a frame. */
typedef struct {
  size_t struct_size;
  /* An `FTIFF_CODING` value. */
  uint32_t coding;
  /* The quality of baseline JPEG, 1 to 100. 0 means 90. */
  uint32_t quality;
  /*
   Store colour as YCbCr, with this many pixels across and down for each chroma sample. With 0 and 0, baseline JPEG
   takes 2 by 2 as far as that divides the size, and the other codings keep the samples.
   */
  uint32_t subsampling_x;
  uint32_t subsampling_y;
  /* The thumbnail's longer side at most, 1 to 256. 0 means 160. */
  uint32_t thumbnail_size;
  /* `FTIFF_FRAME_FILL_UNKNOWN`. */
  uint32_t flags;
} FTIFFFrameOptions;

/* One item of `FTIFFNotes`. Its strings live as long as those do. */
typedef struct {
  size_t struct_size;
  /* The path, the warning's message, or the difference in words. */
  const char *text;
  /* The name of a warning, and otherwise "". */
  const char *name;
  /* An `FTIFF_NOTE` value. */
  uint32_t kind;
  /* How many pixels differ, and the largest difference between two samples. */
  uint64_t pixels;
  double largest;
  /* The page that differs, or -1. */
  int32_t page;
  /* The tag that differs. */
  uint32_t tag;
} FTIFFNote;

/* One change to a tag. */
typedef struct {
  /* The tag, such as "Artist", "315", "Exif:LensModel" or "65000:short". "GPS" and "Exif" can be removed whole. */
  const char *name;
  /* The value as a person would type it, or the bytes of a profile or a packet. NULL removes the tag. */
  const void *value;
  /* The bytes of the value, without a closing NUL. */
  size_t size;
} FTIFFTagEdit;

/* What a comparison overlooks. */
typedef struct {
  size_t struct_size;
  /* The tags that may differ, with commas between them, such as "DateTime,Exif". It may be NULL. */
  const char *ignored;
  /* By how much a sample may differ, in the units of the samples. */
  double tolerance;
  /* `FTIFF_COMPARE` flags. */
  uint32_t flags;
  /* Must be 0. */
  uint32_t reserved;
} FTIFFCompareOptions;

/* How to merge, split or flatten plates. Each job ignores what does not concern it, and each string may be NULL. */
typedef struct {
  size_t struct_size;
  /* The ink of each plate that is merged, one on a line. By default its file's name or its PageName says. */
  const char *names;
  /* What spot inks look like in per cent of the process inks, one on a line, such as "Gold=0,20,100,5". */
  const char *inks;
  /* The pages to take, such as "2,5-last". By default all are. */
  const char *pages;
  /* The pixels an inch to flatten or split at. 0 means those of the finest component. */
  double resolution;
  /* An `FTIFF_FORM` value. */
  uint32_t form;
  /* A `COMPRESSION` value. 0 means LZW, or Group 4 for one bit. */
  uint32_t compression;
} FTIFFPlateOptions;

/* Returns the release of ferrotiff, such as "0.1.0". */
const char *FTIFFVersion(void);

/*
 Returns the message of the last failure on `tif`, its pages or its images, by any thread and through either header.

 With NULL, it returns that of the calling thread's last failed FTIFF call, whatever it was about: use this after a
 failed open or close, and where threads share a file. The text is empty if nothing has failed, and never NULL. It is
 valid until the same thread's next failure or next call of this function.
 */
const char *FTIFFLastError(TIFF *tif);

/*
 Takes the file's oldest warning and returns its message, or NULL if none is waiting. At most 100 wait, each once.

 `name`, which may be NULL, gets the repair's name in docs/repairs.md, or "" if it has none. Both strings are valid
 until the same thread's next call of this function.
 */
const char *FTIFFNextWarning(TIFF *tif, const char **name);

/*
 Returns 1 if a warning of this name means that a copy or a conversion lacks something of its original, and else 0.

 Such a result should not replace the original. A change that was asked for, such as lossy compression, is no loss.
 After the warning "too-many-warnings", a loss may be among those that were dropped.
 */
int32_t FTIFFIsLoss(const char *name);

/*
 Opens the file at `path`. `mode` is `FTIFF_READ`, `FTIFF_CREATE`, `FTIFF_UPDATE`, `FTIFF_APPEND` or
 `FTIFF_REPLACE`.

 Unlike `TIFFOpen`, it succeeds if the first page is damaged, so that the others can be read. On Windows, the paths
 that this header takes are in UTF-8.
 */
FTIFFStatus FTIFFOpen(const char *path, uint32_t mode, const FTIFFOpenOptions *options, TIFF **tif);

/*
 Opens a file in memory.

 `FTIFF_READ` borrows `data` until the file is closed. The other modes work on a copy of it, which
 `FTIFFCloseToMemory` hands over; `FTIFF_CREATE` takes NULL and 0.
 */
FTIFFStatus FTIFFOpenMemory(const void *data, size_t size, uint32_t mode, const FTIFFOpenOptions *options, TIFF **tif);

/* Opens a file through callbacks, which are not called once it is closed. For `FTIFF_CREATE` it must be empty. */
FTIFFStatus FTIFFOpenCallbacks(const FTIFFCallbacks *callbacks,
                               uint32_t mode,
                               const FTIFFOpenOptions *options,
                               TIFF **tif);

/*
 Opens for reading a file whose bytes come from `read` in order, as from a pipe or a socket.

 TIFF is read out of order, so this call takes them all. It keeps 16 MiB in memory, and a larger file in a temporary
 file without a name.
 */
FTIFFStatus FTIFFOpenStream(FTIFFRead read, void *user, const FTIFFOpenOptions *options, TIFF **tif);

/*
 Starts a file whose bytes go to `write` in order.

 A TIFF file starts with an offset that is known only at its end, so all are sent when it is closed. Until then
 16 MiB wait in memory, and a larger file in a temporary file without a name.
 */
FTIFFStatus FTIFFCreateStream(FTIFFWrite write, void *user, const FTIFFOpenOptions *options, TIFF **tif);

/*
 Works like `FTIFFCreateStream`, but writes to a blocking file descriptor, such as a pipe's. The descriptor is not
 closed. On Windows it is a `HANDLE`.
 */
FTIFFStatus FTIFFCreatePipe(int32_t fd, const FTIFFOpenOptions *options, TIFF **tif);

/*
 Works like `TIFFClose`, but returns a status. It writes what is pending, sends a stream its bytes, and frees the
 handle even on failure.
 */
FTIFFStatus FTIFFClose(TIFF *tif);

/* Frees the handle and writes nothing more: a stream is sent nothing, and a file keeps the pages that it has. */
void FTIFFDiscard(TIFF *tif);

/* Closes a file that `FTIFFOpenMemory` opened for writing, and returns its bytes. Free them with `FTIFFFree`. */
FTIFFStatus FTIFFCloseToMemory(TIFF *tif, void **data, size_t *size);

/* Frees the bytes from `FTIFFCloseToMemory`. It is the C library's `free`. */
void FTIFFFree(void *data);

/* Makes an empty directory of an `FTIFF_FAMILY`. */
FTIFFStatus FTIFFNewTags(uint32_t family, FTIFFTags **tags);

/* Makes the tags that every image needs, uncompressed. `photometric` is a `PHOTOMETRIC` value. */
FTIFFStatus FTIFFNewImageTags(uint32_t width,
                              uint32_t height,
                              uint32_t samples,
                              uint32_t bits,
                              uint32_t photometric,
                              FTIFFTags **tags);

/*
 Returns a view of libtiff's current directory, the one that `TIFFGetField` and `TIFFSetField` use. It follows the
 handle from one directory to the next.

 What is set on it is written by `TIFFWriteDirectory`, children too. It belongs to `tif`, and like libtiff's calls it
 is for one thread at a time. NULL gives NULL.

 It lacks the segments' offsets and byte counts, which `TIFFGetStrileOffset` and `TIFFGetStrileByteCount` give. If a
 new directory is given to `FTIFFWritePage` or `FTIFFBeginImage` instead, libtiff starts another.
 */
FTIFFTags *FTIFFCurrentTags(TIFF *tif);

/* Makes a copy of `tags` and its children. */
FTIFFStatus FTIFFCloneTags(const FTIFFTags *tags, FTIFFTags **copy);

/* Frees tags. It leaves those of `FTIFFCurrentTags` alone. */
void FTIFFFreeTags(FTIFFTags *tags);

/* Removes a tag, or the children under it. It need not be there. */
FTIFFStatus FTIFFRemoveTag(FTIFFTags *tags, uint32_t tag);

/* Gets the numbers of all the tags, pointer tags included, as an array in ascending order. */
FTIFFStatus FTIFFListTags(const FTIFFTags *tags, uint32_t *numbers, size_t capacity, size_t *count);

/* Gets a tag's name, type and count. */
FTIFFStatus FTIFFGetTagInfo(const FTIFFTags *tags, uint32_t tag, FTIFFTagInfo *info);

/* Returns the name of a tag of an `FTIFF_FAMILY`, or "" if it is unknown. The text is static. */
const char *FTIFFTagName(uint32_t family, uint32_t tag);

/* Finds the number of the tag with this name, ignoring letter case. */
FTIFFStatus FTIFFFindTag(uint32_t family, const char *name, uint32_t *tag);

/*
 Describes a coded value of a tag in words, such as a Compression or a Flash. The text is stored as by
 `FTIFFGetText`.
 */
FTIFFStatus FTIFFDescribeValue(uint32_t family,
                               uint32_t tag,
                               uint64_t value,
                               char *text,
                               size_t capacity,
                               size_t *length);

/* Gets a copy of child `index` under a pointer tag. Exif and GPS have only child 0. */
FTIFFStatus FTIFFGetChild(const FTIFFTags *tags, uint32_t tag, size_t index, FTIFFTags **child);

/*
 Adds a copy of `child` under a pointer tag: `TIFFTAG_EXIFIFD`, `TIFFTAG_GPSIFD`, `TIFFTAG_SUBIFD` or one of the
 caller's own. It is written with its parent, and the library fills in the offsets.
 */
FTIFFStatus FTIFFAddChild(FTIFFTags *tags, uint32_t tag, const FTIFFTags *child);

/* Gets the value of a tag that has just one, if it is a whole number. */
FTIFFStatus FTIFFGetInteger(const FTIFFTags *tags, uint32_t tag, int64_t *value);

/* Gets the value of a tag that has just one, of any numeric type. */
FTIFFStatus FTIFFGetReal(const FTIFFTags *tags, uint32_t tag, double *value);

/* Gets a tag's values as an array, if all are whole numbers that `int64_t` holds. */
FTIFFStatus FTIFFGetIntegers(const FTIFFTags *tags, uint32_t tag, int64_t *values, size_t capacity, size_t *count);

/* Gets a tag's values as an array, if all are whole numbers that `uint64_t` holds. */
FTIFFStatus FTIFFGetUnsigneds(const FTIFFTags *tags, uint32_t tag, uint64_t *values, size_t capacity, size_t *count);

/* Gets a tag's values as an array, of any numeric type. A fraction over 0 gives 0. */
FTIFFStatus FTIFFGetReals(const FTIFFTags *tags, uint32_t tag, double *values, size_t capacity, size_t *count);

/* Gets a tag's values as an array, if all are fractions exactly. */
FTIFFStatus FTIFFGetRationals(const FTIFFTags *tags,
                              uint32_t tag,
                              FTIFFRational *values,
                              size_t capacity,
                              size_t *count);

/*
 Gets a tag's text up to its first NUL, byte for byte, as an array. The stored text always ends in a NUL, which
 `length` does not count.

 UTF-16, as in XPTitle and UserComment, comes as UTF-8, and a comment comes without the name of its encoding.
 */
FTIFFStatus FTIFFGetText(const FTIFFTags *tags, uint32_t tag, char *text, size_t capacity, size_t *length);

/* Gets all the bytes of a tag of any type, in the machine's byte order, as an array. */
FTIFFStatus FTIFFGetBytes(const FTIFFTags *tags, uint32_t tag, void *bytes, size_t capacity, size_t *count);

/* Sets a tag to one whole number, as `FTIFFSetIntegers` does with `FTIFF_TYPE_AUTO`. */
FTIFFStatus FTIFFSetInteger(FTIFFTags *tags, uint32_t tag, int64_t value);

/* Sets a tag to one real number, as `FTIFFSetReals` does with `FTIFF_TYPE_AUTO`. */
FTIFFStatus FTIFFSetReal(FTIFFTags *tags, uint32_t tag, double value);

/*
 Sets any tag, registered or not, to whole numbers. A value that the type cannot hold is refused.

 `field_type` is a type such as `TIFF_SHORT`, which is used as given. With `FTIFF_TYPE_AUTO` a known tag gets the
 first of its standard's types that holds the values, and its count is checked; any other gets LONG, SLONG, LONG8 or
 SLONG8.
 */
FTIFFStatus FTIFFSetIntegers(FTIFFTags *tags, uint32_t tag, uint32_t field_type, const int64_t *values, size_t count);

/* Works like `FTIFFSetIntegers`, from `uint64_t`. */
FTIFFStatus FTIFFSetUnsigneds(FTIFFTags *tags, uint32_t tag, uint32_t field_type, const uint64_t *values, size_t count);

/* Works like `FTIFFSetIntegers`, from `double`. A rational type gets the nearest fraction. An unknown tag gets DOUBLE. */
FTIFFStatus FTIFFSetReals(FTIFFTags *tags, uint32_t tag, uint32_t field_type, const double *values, size_t count);

/*
 Works like `FTIFFSetIntegers`, from fractions, which are kept exactly or refused. An unknown tag gets RATIONAL or
 SRATIONAL.
 */
FTIFFStatus FTIFFSetRationals(FTIFFTags *tags,
                              uint32_t tag,
                              uint32_t field_type,
                              const FTIFFRational *values,
                              size_t count);

/*
 Sets a tag to `length` bytes of text in any encoding. ASCII gets a NUL unless it ends in one.

 UTF-8 for a tag with an encoding of its own, such as XPTitle or UserComment, is put into that encoding.
 */
FTIFFStatus FTIFFSetText(FTIFFTags *tags, uint32_t tag, const char *text, size_t length);

/*
 Sets a tag from `size` bytes that hold values of `field_type` in the machine's byte order. With `FTIFF_TYPE_AUTO`
 they are plain bytes, and an unknown tag gets UNDEFINED.
 */
FTIFFStatus FTIFFSetBytes(FTIFFTags *tags, uint32_t tag, uint32_t field_type, const void *bytes, size_t size);

/* Counts the file's pages, which are the directories of its main chain that hold an image. */
FTIFFStatus FTIFFCountPages(TIFF *tif, uint32_t *count);

/* Gets page `index`, counted from 0. libtiff's current directory stays as it is. */
FTIFFStatus FTIFFGetPage(TIFF *tif, uint32_t index, FTIFFPage **page);

/* Gets the image whose directory is at `offset`, such as the one that `TIFFCurrentDirOffset` gives. */
FTIFFStatus FTIFFGetPageAt(TIFF *tif, uint64_t offset, FTIFFPage **page);

/* Counts the images in the page's SubIFDs: reduced sizes, masks, or a camera's main image. */
FTIFFStatus FTIFFCountSubPages(const FTIFFPage *page, uint32_t *count);

/* Gets image `index` of the page's SubIFDs, as a page of its own. */
FTIFFStatus FTIFFGetSubPage(const FTIFFPage *page, uint32_t index, FTIFFPage **sub_page);

/*
 Gets the same image as a new page, whose samples are read in another form: see `FTIFF_CODEC_JPEG_YCBCR` and
 `FTIFF_CODEC_LOG_FLOAT`.
 */
FTIFFStatus FTIFFGetPageWithOptions(const FTIFFPage *page, const FTIFFCodecOptions *codec, FTIFFPage **other);

/* Frees a page and the decoders that it keeps. */
void FTIFFFreePage(FTIFFPage *page);

/* Gets the page's size and the form of its samples. */
FTIFFStatus FTIFFGetPageLayout(const FTIFFPage *page, FTIFFLayout *layout);

/*
 Finds the sample that `FTIFFDecodeRegion` takes for alpha, or returns `FTIFF_ERROR_NOT_FOUND` if there is none.

 It is the first one that ExtraSamples calls alpha. Many writers leave that tag out, so without it the fourth of four
 RGB samples and the second of two gray ones count as straight alpha.

 `sample` gets its index, counted from 0. `is_premultiplied` gets 1 if the stored colours are multiplied by it, and
 otherwise 0. Either may be NULL.
 */
FTIFFStatus FTIFFGetAlpha(const FTIFFPage *page, uint32_t *sample, uint32_t *is_premultiplied);

/*
 Gets the plainest format for showing the page: gray or RGB, with alpha if it has any, and 16 bits if it has over 8.

 No flag is set. Add those that you want, and pass the format to `FTIFFDecodeRegion`.
 */
FTIFFStatus FTIFFGetNaturalFormat(const FTIFFPage *page, FTIFFFormat *format);

/*
 Gets a copy of the page's tags, repaired, with Exif, GPS and the like as children. The copy can describe a new image
 in any file, because it lacks the SubIFDs and the tags that locate strips, tiles, free space and old-style JPEG
 data.
 */
FTIFFStatus FTIFFGetPageTags(const FTIFFPage *page, FTIFFTags **tags);

/* Gets a copy of all the page's tags as the file has them, with all its children, SubIFDs too. */
FTIFFStatus FTIFFGetStoredTags(const FTIFFPage *page, FTIFFTags **tags);

/*
 Reads a rectangle of the page's own samples, in the form that `FTIFFLayout` describes. A NULL `region` is all of it.

 The page keeps its decoders, so a band that starts where the last one ended decodes nothing twice, on any number of
 threads. An absent segment reads as the GDAL_NODATA value, or else as zero. Damaged data gives `FTIFF_ERROR_FORMAT`,
 but only after all that can be read has been; the rest is zero.
 */
FTIFFStatus FTIFFReadRegion(const FTIFFPage *page,
                            const FTIFFRegion *region,
                            void *buffer,
                            size_t size,
                            size_t stride,
                            FTIFFProgress progress,
                            void *user);

/* Gets the size of the page's picture in `format`. It fails if the page's colours cannot be converted to that format. */
FTIFFStatus FTIFFGetDecodedSize(const FTIFFPage *page, const FTIFFFormat *format, FTIFFPictureSize *size);

/*
 Works like `FTIFFReadRegion`, but converts the pixels to `format`, whatever the page's depth and colours.

 `region` lies in the decoded picture. Where `FTIFF_UPRIGHT` turns a large picture, bands of its whole width go
 through a temporary file, so that nothing is decoded twice.
 */
FTIFFStatus FTIFFDecodeRegion(const FTIFFPage *page,
                              const FTIFFFormat *format,
                              const FTIFFRegion *region,
                              void *buffer,
                              size_t size,
                              size_t stride,
                              FTIFFProgress progress,
                              void *user);

/*
 Gets the offset and the length of a strip or tile. Both are 0 if it is absent, as in a sparse file. Either result
 may be NULL.
 */
FTIFFStatus FTIFFGetSegment(const FTIFFPage *page, uint32_t index, uint64_t *offset, uint64_t *length);

/* Reads a strip's or tile's bytes as stored, as an array. */
FTIFFStatus FTIFFReadRawSegment(const FTIFFPage *page, uint32_t index, void *bytes, size_t capacity, size_t *count);

/*
 Prepares the picture of page `index`: its main image, upright, in sRGB, with square pixels and its mask as alpha.

 Only stretching to the least and the greatest value reads pixels here, and reports to `progress`.
 */
FTIFFStatus FTIFFNewPicture(TIFF *tif,
                            uint32_t index,
                            const FTIFFPictureOptions *options,
                            FTIFFProgress progress,
                            void *user,
                            FTIFFPicture **picture);

/* Gets the size and the format of a picture. */
FTIFFStatus FTIFFGetPictureInfo(FTIFFPicture *picture, FTIFFPictureInfo *info);

/*
 Reads the next `rows` of a picture. `progress` gets the fraction of the whole picture that is done.

 After an error in reading, or a cancellation, there are no more rows.
 */
FTIFFStatus FTIFFReadPicture(FTIFFPicture *picture,
                             uint32_t rows,
                             void *buffer,
                             size_t size,
                             size_t stride,
                             FTIFFProgress progress,
                             void *user);

/* Frees a picture, and closes the components that it opened. */
void FTIFFFreePicture(FTIFFPicture *picture);

/*
 Makes a picture of page `index` that fits `max_width` by `max_height`: upright, in sRGB, as 8-bit RGBA with straight
 alpha. It reads only the smallest overview that is large enough, and enlarges nothing.

 The rows go into `buffer` without gaps, so `4 * max_width * max_height` bytes always suffice. `width` and `height`
 get the picture's size, even if the buffer is too small.
 */
FTIFFStatus FTIFFReadThumbnail(TIFF *tif,
                               uint32_t index,
                               uint32_t max_width,
                               uint32_t max_height,
                               void *buffer,
                               size_t size,
                               uint32_t *width,
                               uint32_t *height,
                               FTIFFProgress progress,
                               void *user);

/*
 Writes a whole page and its children, and makes it the file's last. If that fails, the file has its earlier pages.

 `tags` gives the size, samples, compression, predictor and tiles; RowsPerStrip and the codec's own tags are chosen
 if it lacks them. `pixels` has the form that `FTIFFLayout` describes.
 */
FTIFFStatus FTIFFWritePage(TIFF *tif,
                           const FTIFFTags *tags,
                           const FTIFFCodecOptions *codec,
                           const void *pixels,
                           size_t size,
                           size_t stride,
                           FTIFFProgress progress,
                           void *user);

/* Starts the image that `tags` describes, to be written in bands of rows or segment by segment. */
FTIFFStatus FTIFFBeginImage(TIFF *tif, const FTIFFTags *tags, const FTIFFCodecOptions *codec, FTIFFImage **image);

/* Gets the image's size and the form in which it takes its samples. */
FTIFFStatus FTIFFGetImageLayout(FTIFFImage *image, FTIFFLayout *layout);

/* Writes the next `rows` rows, from the top down, however the image is cut into strips, tiles and planes. */
FTIFFStatus FTIFFWriteRows(FTIFFImage *image,
                           uint32_t rows,
                           const void *pixels,
                           size_t size,
                           size_t stride,
                           FTIFFProgress progress,
                           void *user);

/* Encodes one whole strip or tile, in any order. One that is never written stays absent. */
FTIFFStatus FTIFFWriteSegment(FTIFFImage *image, uint32_t index, const void *samples, size_t size);

/* Stores one strip or tile that is compressed already. */
FTIFFStatus FTIFFWriteRawSegment(FTIFFImage *image, uint32_t index, const void *bytes, size_t size);

/*
 Ends the image and returns its complete tags, for `FTIFFAddPage`, or for `FTIFFAddChild` under `TIFFTAG_SUBIFD`. The
 image takes no more pixels afterwards, even if this fails.
 */
FTIFFStatus FTIFFFinishImage(FTIFFImage *image, FTIFFTags **tags);

/* Frees an image, finished or not. */
void FTIFFFreeImage(FTIFFImage *image);

/* Writes the tags of a finished image, with their children, as the file's last page. */
FTIFFStatus FTIFFAddPage(TIFF *tif, const FTIFFTags *tags);

/*
 Changes page `index` without moving its pixels: takes out the `removed_count` tags in `removed`, and then puts in
 the tags and children of `changes`, which may be NULL. Children replace those under the same tag.

 Tags that describe the pixels, such as Compression, are not checked against them, so that wrong ones can be
 corrected.
 */
FTIFFStatus FTIFFUpdatePage(TIFF *tif,
                            uint32_t index,
                            const FTIFFTags *changes,
                            const uint32_t *removed,
                            size_t removed_count);

/* Takes page `index` off the file's chain. Its bytes stay in the file. The only page cannot be removed. */
FTIFFStatus FTIFFRemovePage(TIFF *tif, uint32_t index);

/*
 Adds a copy of `page`, which may be of any file, with all its tags and children, unknown ones included.

 Whatever cannot be carried over exactly is a warning on `tif`.
 */
FTIFFStatus FTIFFCopyPage(TIFF *tif,
                          const FTIFFPage *page,
                          const FTIFFCopyOptions *options,
                          const FTIFFCodecOptions *codec,
                          FTIFFProgress progress,
                          void *user);

/*
 Copies only a page's data, and returns its tags as `FTIFFFinishImage` does. Change them at will, and pass them to
 `FTIFFAddPage` or `FTIFFAddChild`.
 */
FTIFFStatus FTIFFCopyImage(TIFF *tif,
                           const FTIFFPage *page,
                           const FTIFFCopyOptions *options,
                           const FTIFFCodecOptions *codec,
                           FTIFFProgress progress,
                           void *user,
                           FTIFFTags **tags);

/* Adds a copy of every directory on the main chain of `from`, those without an image too. */
FTIFFStatus FTIFFCopyFile(TIFF *tif,
                          TIFF *from,
                          const FTIFFCopyOptions *options,
                          const FTIFFCodecOptions *codec,
                          FTIFFProgress progress,
                          void *user);

/*
 Adds a PNG or JPEG file as a page, with its ICC profile, resolution, Exif and XMP. `read` is called to the end.

 By default a JPEG is wrapped without recoding, and a PNG gets Deflate. Whatever is left out is a warning on `tif`.
 */
FTIFFStatus FTIFFImport(TIFF *tif,
                        FTIFFRead read,
                        void *read_user,
                        const FTIFFCopyOptions *options,
                        const FTIFFCodecOptions *codec,
                        FTIFFProgress progress,
                        void *user);

/* Works like `FTIFFImport`, for the file at `path`. */
FTIFFStatus FTIFFImportFile(TIFF *tif,
                            const char *path,
                            const FTIFFCopyOptions *options,
                            const FTIFFCodecOptions *codec,
                            FTIFFProgress progress,
                            void *user);

/* Sends pages to `write` in order, in an `FTIFF_EXPORT` format. After a failure, what was sent is no whole file. */
FTIFFStatus FTIFFExport(TIFF *tif,
                        uint32_t format,
                        const FTIFFExportOptions *options,
                        FTIFFWrite write,
                        void *write_user,
                        FTIFFProgress progress,
                        void *user);

/* Works like `FTIFFExport`, for the file at `path`, which is replaced only once the new one is whole. */
FTIFFStatus FTIFFExportFile(TIFF *tif,
                            uint32_t format,
                            const FTIFFExportOptions *options,
                            const char *path,
                            FTIFFProgress progress,
                            void *user);

/*
 Checks whether the file, as stored and before any repair, conforms to an `FTIFF_PROFILE`. `flags` is 0 or
 `FTIFF_CHECK_TAGS_ONLY`.

 What is wrong with the file is in the report. A failure means that it could not be checked.
 */
FTIFFStatus FTIFFCheck(TIFF *tif, uint32_t profile, uint32_t flags, FTIFFReport **report);

/* Gets the verdict: whether the file conforms, and to what. */
FTIFFStatus FTIFFGetVerdict(const FTIFFReport *report, FTIFFVerdict *verdict);

/* Gets finding `index`. The errors come first, then the warnings, each in the file's order. */
FTIFFStatus FTIFFGetFinding(const FTIFFReport *report, size_t index, FTIFFFinding *finding);

/* Frees a report. */
void FTIFFFreeReport(FTIFFReport *report);

/* Gets rule `index` of all the checker's rules. After the last one it returns `FTIFF_ERROR_NOT_FOUND`. */
FTIFFStatus FTIFFGetRule(size_t index, FTIFFRule *rule);

/*
 Checks every TIFF file in a folder and its subfolders, or the one file that `path` names, as `FTIFFCheck` does. The
 report of a TIFF/IT final page also covers its components' files.

 All files share the threads and the limits of `options`. Here 0 threads mean one for each core.

 A file or folder that cannot be read, even `path` itself, is an outcome in the report and no failure of the call.
 */
FTIFFStatus FTIFFCheckFolder(const char *path,
                             uint32_t profile,
                             uint32_t flags,
                             const FTIFFOpenOptions *options,
                             FTIFFProgress progress,
                             void *user,
                             FTIFFFolderReport **report);

/* Gets the numbers of files by their outcome. */
FTIFFStatus FTIFFGetFolderSummary(const FTIFFFolderReport *report, FTIFFFolderSummary *summary);

/* Gets the outcome for file `index`. Each folder's files are in the order of their names. */
FTIFFStatus FTIFFGetCheckedFile(const FTIFFFolderReport *report, size_t index, FTIFFCheckedFile *file);

/* Frees a folder's report, and the reports of its files. */
void FTIFFFreeFolderReport(FTIFFFolderReport *report);

/*
 Adds every page of `from` to `tif`, changed as far as an `FTIFF_PROFILE` demands, and then checks all of `tif`.

 `tif` must be classic TIFF, and `profile` may be any but `FTIFF_PROFILE_AUTO`. `options` and `codec` choose among
 what the profile allows. TIFF/EP takes only a compression and a quality, which for it is 90 by default.

 Each change is a warning on `tif`. docs/conversion.md lists them, and `FTIFFIsLoss` says which are losses.

 A result that does not conform gives `FTIFF_ERROR_UNSUPPORTED`. After any failure `tif` may hold pages that do not
 conform, so convert into a new file.
 */
FTIFFStatus FTIFFConvertFile(TIFF *tif,
                             TIFF *from,
                             uint32_t profile,
                             const FTIFFCopyOptions *options,
                             const FTIFFCodecOptions *codec,
                             FTIFFProgress progress,
                             void *user);

/* Works like `FTIFFConvertFile`, but converts only page `index` of `from`. */
FTIFFStatus FTIFFConvertPage(TIFF *tif,
                             TIFF *from,
                             uint32_t index,
                             uint32_t profile,
                             const FTIFFCopyOptions *options,
                             const FTIFFCodecOptions *codec,
                             FTIFFProgress progress,
                             void *user);

/*
 Finds the `FTIFF_IT` type that the file's tags indicate, or returns `FTIFF_ERROR_NOT_FOUND`. A plain CMYK image is a
 CT.

 `level` gets the strictest `FTIFF_PROFILE_IT` level that its tags meet, or 0 if they meet none. Either result may be
 NULL.
 */
FTIFFStatus FTIFFIdentifyIT(TIFF *tif, uint32_t *file_type, uint32_t *level);

/*
 Makes the tags of a TIFF/IT image, for `FTIFFWritePage` or `FTIFFBeginImage`. NULL `colors` are the process inks.

 It is an error to ask for what the type or the level forbids.
 */
FTIFFStatus FTIFFNewITTags(const FTIFFITSpec *spec, const FTIFFITColors *colors, FTIFFTags **tags);

/* Gets the inks and colours of a TIFF/IT page, with DotRange applied. The pointers are valid until the page is freed. */
FTIFFStatus FTIFFGetITColors(const FTIFFPage *page, FTIFFITColors *colors);

/*
 Reads line `y` of an LW or HC page as an array of runs. `lengths` gets the length of each run, and the `size` bytes
 of `pixels` get its pixel.

 A pixel is a colour number in LW, and a byte for each ink in HC. A line has at most as many runs as pixels. Lines
 that are asked for in order are decoded once.
 */
FTIFFStatus FTIFFReadRuns(const FTIFFPage *page,
                          uint32_t y,
                          uint8_t *pixels,
                          size_t size,
                          uint32_t *lengths,
                          size_t capacity,
                          size_t *count);

/* Writes the next row as `count` runs, whose lengths add up to the width. `pixels` has one for each, in `size` bytes. */
FTIFFStatus FTIFFWriteRuns(FTIFFImage *image,
                           const uint8_t *pixels,
                           size_t size,
                           const uint32_t *lengths,
                           size_t count);

/* Reads an FP file. No component's file is opened. */
FTIFFStatus FTIFFReadFinalPage(TIFF *tif, FTIFFFinalPage **final_page);

/* Gets a final page's name, its size and the number of its components. */
FTIFFStatus FTIFFGetFinalPageInfo(const FTIFFFinalPage *final_page, FTIFFFinalPageInfo *info);

/* Gets component `index`, in the file's order. */
FTIFFStatus FTIFFGetComponent(const FTIFFFinalPage *final_page, size_t index, FTIFFComponent *component);

/* Frees a final page. */
void FTIFFFreeFinalPage(FTIFFFinalPage *final_page);

/*
 Fills an empty file with a final page of `width` by `height` inches: a preview composed from the components, and
 their places. `name` is the FP file's own.
 */
FTIFFStatus FTIFFWriteFinalPage(TIFF *tif,
                                const char *name,
                                double width,
                                double height,
                                const FTIFFPlacement *components,
                                size_t count);

/*
 Prepares to compose an FP file, or else the file's first image alone. `resolver` may be NULL.

 A missing component is `FTIFF_ERROR_IO` with a message that names it, unless `FTIFF_COMPOSE_SKIP_MISSING` is set.
 */
FTIFFStatus FTIFFNewComposer(TIFF *tif,
                             const FTIFFComposeOptions *options,
                             FTIFFResolver resolver,
                             void *user,
                             FTIFFComposer **composer);

/* Prepares to compose one image on bare paper. This is the quick way to reduce line work. */
FTIFFStatus FTIFFNewPageComposer(const FTIFFPage *page, const FTIFFComposeOptions *options, FTIFFComposer **composer);

/* Gets the size and the inks of the composed page. */
FTIFFStatus FTIFFGetComposition(FTIFFComposer *composer, FTIFFComposition *composition);

/*
 Composes a rectangle. Each pixel is the exact average of the area that it covers, and bands that follow one another
 down the page are decoded once.
 */
FTIFFStatus FTIFFCompose(FTIFFComposer *composer,
                         const FTIFFRegion *region,
                         void *buffer,
                         size_t size,
                         size_t stride,
                         FTIFFProgress progress,
                         void *user);

/* Frees a composer, and closes the components that it opened itself. */
void FTIFFFreeComposer(FTIFFComposer *composer);

/*
 Finds each frame's main image, thumbnail and camera data. The file need not call itself TIFF/EP.

 A damaged frame is counted, and gives its error when it is asked for.
 */
FTIFFStatus FTIFFReadFrames(TIFF *tif, FTIFFFrames **frames);

/* Counts the frames. */
FTIFFStatus FTIFFCountFrames(const FTIFFFrames *frames, uint32_t *count);

/*
 Gets a frame's `FTIFF_FRAME_MAIN` image, or its `FTIFF_FRAME_THUMBNAIL` if it has one.

 The main image has the frame's orientation, ICC profile and white balance among its tags, so `FTIFFDecodeRegion`
 shows it correctly. For a colour filter array that is a plain demosaiced preview.
 */
FTIFFStatus FTIFFGetFrameImage(const FTIFFFrames *frames, uint32_t index, uint32_t which, FTIFFPage **page);

/*
 Gets a frame's camera data, under the tag numbers and codes of ISO 12234-2 table 1, with GPS as a child.

 What only an Exif directory has is there too, as far as TIFF/EP can express it. In camera data, here and for
 writing, the tables and the IPTC record are in the machine's byte order, whatever the file's.
 */
FTIFFStatus FTIFFGetFrameCamera(const FTIFFFrames *frames, uint32_t index, FTIFFTags **camera);

/* Gets the index of the page that holds a frame's camera data, for `FTIFFEditCamera`. */
FTIFFStatus FTIFFGetFramePageIndex(const FTIFFFrames *frames, uint32_t index, uint32_t *page_index);

/* Frees the frames. Pages and tags that came from them stay valid. */
void FTIFFFreeFrames(FTIFFFrames *frames);

/*
 Reads a rectangle of unsigned samples of up to 16 bits, such as a sensor's, as one number each and row after row.

 No level or curve is applied. `count` is how many numbers there is room for.
 */
FTIFFStatus FTIFFReadRawSamples(const FTIFFPage *page, const FTIFFRegion *region, uint16_t *samples, size_t count);

/*
 Starts a TIFF/EP frame, and makes its thumbnail as the rows are written. Several frames make a burst.

 `image` describes the rows that will be given: `FTIFFNewImageTags` for gray, RGB, YCbCr at full size, or a colour
 filter array with `FTIFFSetCFAPattern`. `camera` has tags like those from `FTIFFGetFrameCamera`. Nothing is written
 unless TIFF/EP allows all the tags, and Make, Model, Software, ImageDescription, Copyright, DateTime and
 DateTimeOriginal are there.
 */
FTIFFStatus FTIFFBeginFrame(TIFF *tif,
                            const FTIFFTags *image,
                            const FTIFFTags *camera,
                            const FTIFFFrameOptions *options,
                            FTIFFFrameWriter **writer);

/* Writes the next `rows` rows of the main image, in the form that `FTIFFLayout` describes. */
FTIFFStatus FTIFFWriteFrameRows(FTIFFFrameWriter *writer,
                                uint32_t rows,
                                const void *pixels,
                                size_t size,
                                size_t stride);

/* Writes the next whole rows as `count` numbers, one for each sample, whatever its bits. */
FTIFFStatus FTIFFWriteFrameSamples(FTIFFFrameWriter *writer, const uint16_t *samples, size_t count);

/* Ends the frame, and makes it the last of the file that it was begun in. */
FTIFFStatus FTIFFAddFrame(TIFF *tif, FTIFFFrameWriter *writer);

/* Frees a frame writer, whether or not its frame was added. */
void FTIFFFreeFrameWriter(FTIFFFrameWriter *writer);

/*
 Adds frame `index` of any TIFF file as one of TIFF/EP, with a new thumbnail.

 Mandatory camera data that it lacks becomes "unknown". A tag that TIFF/EP does not allow is left out, with a warning.
 */
FTIFFStatus FTIFFCopyFrame(TIFF *tif,
                           const FTIFFFrames *frames,
                           uint32_t index,
                           const FTIFFFrameOptions *options,
                           FTIFFProgress progress,
                           void *user);

/*
 Changes a frame's camera data, as `FTIFFUpdatePage` changes tags. It writes only what TIFF/EP allows, and warns of a
 newer version.
 */
FTIFFStatus FTIFFEditCamera(TIFF *tif,
                            uint32_t page_index,
                            const FTIFFTags *changes,
                            const uint32_t *removed,
                            size_t removed_count);

/*
 Gets the pattern of colour filters that repeats over a sensor from its first stored pixel, as an array, row after
 row.

 A filter is 0 for red, 1 green, 2 blue, 3 cyan, 4 magenta, 5 yellow or 6 white. `rows` and `columns` may be NULL.
 */
FTIFFStatus FTIFFGetCFAPattern(const FTIFFTags *image,
                               uint32_t *rows,
                               uint32_t *columns,
                               uint8_t *filters,
                               size_t capacity,
                               size_t *count);

/* Sets CFARepeatPatternDim and CFAPattern from `count` filters, which is `rows` times `columns`. */
FTIFFStatus FTIFFSetCFAPattern(FTIFFTags *image, uint32_t rows, uint32_t columns, const uint8_t *filters, size_t count);

/*
 Gets the column headings of OECF, SpatialFrequencyResponse or Noise, as an array of bytes in which each heading ends
 with a NUL.
 */
FTIFFStatus FTIFFGetTableHeadings(const FTIFFTags *camera,
                                  uint32_t tag,
                                  char *headings,
                                  size_t capacity,
                                  size_t *count);

/* Gets the values of OECF, SpatialFrequencyResponse or Noise as an array, row after row. */
FTIFFStatus FTIFFGetTableCells(const FTIFFTags *camera,
                               uint32_t tag,
                               FTIFFRational *cells,
                               size_t capacity,
                               size_t *count);

/*
 Sets OECF, SpatialFrequencyResponse or Noise in camera data from `columns` headings and `count` values, row after
 row.
 */
FTIFFStatus FTIFFSetTable(FTIFFTags *camera,
                          uint32_t tag,
                          const char *const *headings,
                          size_t columns,
                          const FTIFFRational *cells,
                          size_t count);

/* Makes a GPS directory, for `FTIFFAddChild`, from degrees north and east. */
FTIFFStatus FTIFFNewGPSTags(double latitude, double longitude, FTIFFTags **gps);

/* Gets the position in a GPS directory, in degrees north and east. */
FTIFFStatus FTIFFGetGPSPosition(const FTIFFTags *gps, double *latitude, double *longitude);

/* Gets note `index`, or fails with `FTIFF_ERROR_NOT_FOUND` after the last. */
FTIFFStatus FTIFFGetNote(const FTIFFNotes *notes, size_t index, FTIFFNote *note);

/* Frees the notes of a job. */
void FTIFFFreeNotes(FTIFFNotes *notes);

/*
 Makes `count` edits, in their order, to the tags of the file at `path`, and erases the old values from its bytes.

 The values are checked, and the file gets all the edits or none. `pages` is a list such as "2,5-last", or NULL for
 all. `flags` is 0 or `FTIFF_EDIT_ALLOW_LOSS`. `notes`, which may be NULL, gets the warnings.
 */
FTIFFStatus FTIFFEditFile(const char *path,
                          const FTIFFTagEdit *edits,
                          size_t count,
                          const char *pages,
                          uint32_t flags,
                          FTIFFProgress progress,
                          void *user,
                          FTIFFNotes **notes);

/* Fills `tif`, which must have no pages, with a copy of `from` that is edited as by `FTIFFEditFile`. */
FTIFFStatus FTIFFCopyEdited(TIFF *tif,
                            TIFF *from,
                            const FTIFFTagEdit *edits,
                            size_t count,
                            const char *pages,
                            FTIFFProgress progress,
                            void *user);

/*
 Adds copies of some pages of `from`, each with its masks, overviews and thumbnails. PageNumber stays true.

 `pages` is a list such as "2,0-1" or "3-last", counted from 0, or NULL for all. The options are those of
 `FTIFFCopyFile`.
 */
FTIFFStatus FTIFFCopyPages(TIFF *tif,
                           TIFF *from,
                           const char *pages,
                           const FTIFFCopyOptions *options,
                           const FTIFFCodecOptions *codec,
                           FTIFFProgress progress,
                           void *user);

/*
 Works like `FTIFFCopyPages`, but puts the copies before page `index`, which may be the number of pages. After a
 failure the file has the pages that it had.
 */
FTIFFStatus FTIFFInsertPages(TIFF *tif,
                             uint32_t index,
                             TIFF *from,
                             const char *pages,
                             const FTIFFCopyOptions *options,
                             const FTIFFCodecOptions *codec,
                             FTIFFProgress progress,
                             void *user);

/* Moves page `from`, with its masks, overviews and thumbnails, to the place that page `to` has now. */
FTIFFStatus FTIFFMovePage(TIFF *tif, uint32_t from, uint32_t to);

/*
 Takes the listed pages off the chain, with their masks, overviews and thumbnails. One page at least must remain.
 Their bytes stay in the file.
 */
FTIFFStatus FTIFFDeletePages(TIFF *tif, const char *pages);

/* Adds all the pages of the `count` files at `paths`, of which one is open at a time. PageNumber stays true. */
FTIFFStatus FTIFFMergeFiles(TIFF *tif,
                            const char *const *paths,
                            size_t count,
                            const FTIFFCopyOptions *options,
                            const FTIFFCodecOptions *codec,
                            FTIFFProgress progress,
                            void *user);

/*
 Writes each of the listed pages to a file of its own, with its masks, overviews and thumbnails.

 "%d" or "%03d" in `pattern` stands for the page's number. No file gets its name until all are whole. `notes`, which
 may be NULL, gets the paths and the warnings.
 */
FTIFFStatus FTIFFSplitFile(TIFF *tif,
                           const char *pattern,
                           const char *pages,
                           const FTIFFCopyOptions *options,
                           const FTIFFCodecOptions *codec,
                           FTIFFProgress progress,
                           void *user,
                           FTIFFNotes **notes);

/*
 Lists how two files differ: first in structure and samples, then in tags. `notes` is empty if they do not.

 How the samples are stored is no difference: compression, tiles, planes, byte order or BigTIFF.
 */
FTIFFStatus FTIFFCompare(TIFF *first,
                         TIFF *second,
                         const FTIFFCompareOptions *options,
                         FTIFFProgress progress,
                         void *user,
                         FTIFFNotes **notes);

/*
 Joins `count` plates, which are gray or bilevel files such as Ghostscript's tiffsep writes, into the file `output`.

 A CMYK composite among them shows what the spot inks look like. `open` gives the limits and the threads. No file
 gets its name until all are whole. `notes`, which may be NULL, gets the paths and the warnings.
 */
FTIFFStatus FTIFFMergePlates(const char *const *paths,
                             size_t count,
                             const char *output,
                             const FTIFFPlateOptions *options,
                             const FTIFFOpenOptions *open,
                             FTIFFProgress progress,
                             void *user,
                             FTIFFNotes **notes);

/*
 Writes a plate for each ink of the separated page, line work or final page at `path`. "%s" in `pattern` stands for
 the ink's name. The other arguments are those of `FTIFFMergePlates`.
 */
FTIFFStatus FTIFFSplitPlates(const char *path,
                             const char *pattern,
                             const FTIFFPlateOptions *options,
                             const FTIFFOpenOptions *open,
                             FTIFFProgress progress,
                             void *user,
                             FTIFFNotes **notes);

/*
 Writes the final page, line work or page of many inks at `path` as plain CMYK TIFF. The other arguments are those of
 `FTIFFMergePlates`.
 */
FTIFFStatus FTIFFFlatten(const char *path,
                         const char *output,
                         const FTIFFPlateOptions *options,
                         const FTIFFOpenOptions *open,
                         FTIFFProgress progress,
                         void *user,
                         FTIFFNotes **notes);

#ifdef __cplusplus
}
#endif

#endif
