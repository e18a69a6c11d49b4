/* The libtiff release whose interface this is. */
#ifndef _TIFFVERS_
#define _TIFFVERS_

@constants src/compat/constants/version.rs
#define TIFFLIB_VERSION_STR_MAJ_MIN_MIC "4.7.2"
/* How TIFFGetVersion's text starts. Build systems read the version from this line. */
#define TIFFLIB_VERSION_STR "LIBTIFF, Version 4.7.2\nferrotiff"

#define TIFFLIB_AT_LEAST(major, minor, micro) \
  ((TIFFLIB_MAJOR_VERSION * 1000L + TIFFLIB_MINOR_VERSION) * 1000 + TIFFLIB_MICRO_VERSION >= \
   ((major) * 1000L + (minor)) * 1000 + (micro))

#endif
