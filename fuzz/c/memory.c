#include "memory.h"

#include <string.h>

static tmsize_t room(const Memory *file, uint64_t end, tmsize_t size) {
    uint64_t left = file->position < end ? end - file->position : 0;
    return left < (uint64_t)size ? (tmsize_t)left : size;
}

tmsize_t memory_read(thandle_t handle, void *buffer, tmsize_t size) {
    Memory *file = handle;
    if ((size = room(file, file->size, size))) memcpy(buffer, file->bytes + file->position, size);
    file->position += size;
    return size;
}

tmsize_t memory_write(thandle_t handle, void *buffer, tmsize_t size) {
    Memory *file = handle;
    if (!(size = room(file, LARGEST_FILE, size))) return 0;
    if (file->position > file->size) memset(file->bytes + file->size, 0, file->position - file->size);
    memcpy(file->bytes + file->position, buffer, size);
    if ((file->position += size) > file->size) file->size = file->position;
    return size;
}

toff_t memory_seek(thandle_t handle, toff_t offset, int whence) {
    Memory *file = handle;
    file->position = whence == SEEK_SET ? 0 : whence == SEEK_END ? file->size : file->position;
    return file->position += offset;
}

int memory_close(thandle_t file) { return !file; }

toff_t memory_size(thandle_t file) { return ((Memory *)file)->size; }

void memory_damage(Memory *file, uint32_t from_end, uint8_t value) {
    if (file->size) file->bytes[file->size - 1 - from_end % file->size] = value;
}
