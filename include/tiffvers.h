/* Part of ferrotiff. `make headers` generates this file from the Rust source. */
/* The libtiff release whose interface this is. */
#ifndef _TIFFVERS_
#define _TIFFVERS_

/* The date of the release, as YYYYMMDD. */
#define TIFFLIB_VERSION 20260627
#define TIFFLIB_MAJOR_VERSION 4
#define TIFFLIB_MINOR_VERSION 7
#define TIFFLIB_MICRO_VERSION 2
#define TIFFLIB_VERSION_STR_MAJ_MIN_MIC "4.7.2"
/* How TIFFGetVersion's text starts. Build systems read the version from this line. */
#define TIFFLIB_VERSION_STR "LIBTIFF, Version 4.7.2\nferrotiff"

#define TIFFLIB_AT_LEAST(major, minor, micro) \
  ((TIFFLIB_MAJOR_VERSION * 1000L + TIFFLIB_MINOR_VERSION) * 1000 + TIFFLIB_MICRO_VERSION >= \
   ((major) * 1000L + (minor)) * 1000 + (micro))

#endif
