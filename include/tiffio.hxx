/* ferrotiff: TIFF files in C++ streams. Link with -ltiffxx -ltiff. */
#ifndef _TIFFIO_HXX_
#define _TIFFIO_HXX_

#include <iostream>

#include "tiffio.h"

/* The file starts at the stream's present position. The stream must be seekable and outlive the handle; TIFFClose
 * leaves it open. The name is only for messages. */
TIFF *TIFFStreamOpen(const char *name, std::ostream *stream);
TIFF *TIFFStreamOpen(const char *name, std::istream *stream);

#endif
