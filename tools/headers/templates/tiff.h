/* The numbers of the TIFF format, under libtiff's names. */
#ifndef _TIFF_
#define _TIFF_

#include "tiffconf.h"

#ifdef __GNUC__
#define TIFF_GCC_DEPRECATED __attribute__((deprecated))
#else
#define TIFF_GCC_DEPRECATED
#endif
#define TIFF_MSC_DEPRECATED

/* The integer names of libtiff before 4.3. */
#ifndef TIFF_DISABLE_DEPRECATED
typedef int8_t int8 TIFF_GCC_DEPRECATED;
typedef uint8_t uint8 TIFF_GCC_DEPRECATED;
typedef int16_t int16 TIFF_GCC_DEPRECATED;
typedef uint16_t uint16 TIFF_GCC_DEPRECATED;
typedef int32_t int32 TIFF_GCC_DEPRECATED;
typedef uint32_t uint32 TIFF_GCC_DEPRECATED;
typedef int64_t int64 TIFF_GCC_DEPRECATED;
typedef uint64_t uint64 TIFF_GCC_DEPRECATED;
#endif

/* What a uint16_t becomes in a variadic call. */
typedef int uint16_vap;

/* The first bytes of a file. */
@constants src/compat/constants/file_header.rs

typedef struct {
  uint16_t tiff_magic;
  uint16_t tiff_version;
} TIFFHeaderCommon;

typedef struct {
  uint16_t tiff_magic;
  uint16_t tiff_version;
  uint32_t tiff_diroff;
} TIFFHeaderClassic;

typedef struct {
  uint16_t tiff_magic;
  uint16_t tiff_version;
  uint16_t tiff_offsetsize;
  uint16_t tiff_unused;
  uint64_t tiff_diroff;
} TIFFHeaderBig;

/* How a field's values are stored. */
typedef enum {
@enumerators src/compat/constants/data_types.rs
} TIFFDataType;

/* TIFF 6.0 and its technical notes: each tag, then its values. */

@constants src/compat/constants/image_tags.rs

/* Compression schemes. */

@constants src/compat/constants/compression.rs

/* Tags that vendors and other standards registered. */

@constants src/compat/constants/extension_tags.rs

/* DNG. */

@constants src/compat/constants/dng_tags.rs

/* TIFF/EP. */

@constants src/compat/constants/ep_tags.rs

/* Codec settings, which are set and read like tags and never stored. */

@constants src/compat/constants/pseudo_tags.rs

/* EXIF directories. */

@constants src/compat/constants/exif_tags.rs

/* GPS directories. */

@constants src/compat/constants/gps_tags.rs

#endif
