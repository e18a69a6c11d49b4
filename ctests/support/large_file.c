/* Opens a file that may pass 2 GiB. */
#include <fcntl.h>
#include <unistd.h>

#include "page.h"

#if defined(__linux__) && UINTPTR_MAX == UINT32_MAX

static int descriptor(thandle_t data) { return (int)(intptr_t)data; }
static tmsize_t read_file(thandle_t data, void *buffer, tmsize_t size) { return read(descriptor(data), buffer, size); }
static tmsize_t write_file(thandle_t data, void *bytes, tmsize_t size) { return write(descriptor(data), bytes, size); }
static toff_t seek_file(thandle_t data, toff_t offset, int whence) { return lseek64(descriptor(data), offset, whence); }
static int close_file(thandle_t data) { return close(descriptor(data)); }

static toff_t measure_file(thandle_t data) {
    toff_t position = seek_file(data, 0, SEEK_CUR), size = seek_file(data, 0, SEEK_END);
    seek_file(data, position, SEEK_SET);
    return size;
}

/* Debian's 32-bit libtiff opens no file of 2 GiB, so it is given I/O functions. ferrotiff has to manage alone. */
TIFF *open_large_file(const char *path, const char *mode) {
    if (library_in_use() == CANDIDATE) return open_file(path, mode);
    thandle_t data = (thandle_t)(intptr_t)open64(path, O_RDWR);
    TIFF *tiff =
        TIFFClientOpen(path, mode, data, read_file, write_file, seek_file, close_file, measure_file, NULL, NULL);
    REQUIRE(tiff != NULL);
    return tiff;
}

#else

TIFF *open_large_file(const char *path, const char *mode) { return open_file(path, mode); }

#endif
