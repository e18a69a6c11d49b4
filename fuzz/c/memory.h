/* A file of bounded size in memory, behind libtiff's client functions. */
#ifndef MEMORY_H
#define MEMORY_H

#include <tiffio.h>

enum { LARGEST_FILE = 1 << 20 };

typedef struct {
    uint64_t size, position;
    uint8_t bytes[LARGEST_FILE];
} Memory;

tmsize_t memory_read(thandle_t file, void *buffer, tmsize_t size);
tmsize_t memory_write(thandle_t file, void *buffer, tmsize_t size);
toff_t memory_seek(thandle_t file, toff_t offset, int whence);
int memory_close(thandle_t file);
toff_t memory_size(thandle_t file);

/* Changes a byte near the end, where the newest directory is, behind the back of an open handle. */
void memory_damage(Memory *file, uint32_t from_end, uint8_t value);

#define MEMORY_FUNCTIONS memory_read, memory_write, memory_seek, memory_close, memory_size, NULL, NULL

#endif
