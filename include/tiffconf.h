/* Part of ferrotiff. `make headers` generates this file from the Rust source. */
/* What libtiff's configuration would say of a build with the default features. TIFFIsCODECConfigured tells what the
 * library at hand has. */
#ifndef _TIFFCONF_
#define _TIFFCONF_

#include <inttypes.h>
#include <stddef.h>
#include <stdint.h>

#if UINTPTR_MAX > 0xffffffffu
#define TIFF_SSIZE_T int64_t
#else
#define TIFF_SSIZE_T int32_t
#endif

#define TIFF_INT8_T int8_t
#define TIFF_UINT8_T uint8_t
#define TIFF_INT16_T int16_t
#define TIFF_UINT16_T uint16_t
#define TIFF_INT32_T int32_t
#define TIFF_UINT32_T uint32_t
#define TIFF_INT64_T int64_t
#define TIFF_UINT64_T uint64_t

#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
#define HOST_BIGENDIAN 1
#else
#define HOST_BIGENDIAN 0
#endif
#define HOST_FILLORDER FILLORDER_LSB2MSB
#define HAVE_IEEEFP 1

/* `TIFFFdOpen` and `TIFFFileno` deal in a HANDLE, not in a C runtime's descriptor. */
#ifdef _WIN32
#define USE_WIN32_FILEIO 1
#endif

#define CCITT_SUPPORT 1
#define JBIG_SUPPORT 1
#define JPEG_SUPPORT 1
#define LERC_SUPPORT 1
#define LIBDEFLATE_SUPPORT 1
#define LOGLUV_SUPPORT 1
#define LZW_SUPPORT 1
#define MDI_SUPPORT 1
#define NEXT_SUPPORT 1
#define OJPEG_SUPPORT 1
#define PACKBITS_SUPPORT 1
#define PIXARLOG_SUPPORT 1
#define SUBIFD_SUPPORT 1
#define THUNDER_SUPPORT 1
#define ZIP_SUPPORT 1

#define CMYK_SUPPORT
#define COLORIMETRY_SUPPORT
#define ICC_SUPPORT
#define IPTC_SUPPORT
#define PHOTOSHOP_SUPPORT
#define YCBCR_SUPPORT

#define CHECK_JPEG_YCBCR_SUBSAMPLING 1
#define DEFAULT_EXTRASAMPLE_AS_ALPHA 1
#define STRIPCHOP_DEFAULT TIFF_STRIPCHOP

#endif
