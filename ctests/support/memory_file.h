/* A file in memory behind libtiff's client I/O callbacks. */
#ifndef MEMORY_FILE_H
#define MEMORY_FILE_H

#include "page.h"

typedef struct {
    Bytes bytes;
    uint64_t position;
    size_t capacity; /* writes past it fail, as on a full disk; 0 for no limit */
    bool mappable;
    size_t bytes_read, bytes_written;
    int reads, writes, closes, maps, unmaps;
} MemoryFile;

tmsize_t memory_read(thandle_t handle, void *buffer, tmsize_t size);
tmsize_t memory_write(thandle_t handle, void *buffer, tmsize_t size);
toff_t memory_seek(thandle_t handle, toff_t offset, int whence);
int memory_close(thandle_t handle);
toff_t memory_size(thandle_t handle);
int memory_map(thandle_t handle, void **base, toff_t *size);
void memory_unmap(thandle_t handle, void *base, toff_t size);

#define MEMORY_CALLBACKS memory_read, memory_write, memory_seek, memory_close, memory_size, memory_map, memory_unmap

/* Rewinds the file and opens it with the library in use. */
TIFF *open_memory(MemoryFile *file, const char *mode);

#endif
