#include "memory_file.h"

tmsize_t memory_read(thandle_t handle, void *buffer, tmsize_t size) {
    MemoryFile *file = handle;
    file->reads++;
    if (file->position >= file->bytes.size) return 0;
    if ((size_t)size > file->bytes.size - file->position) size = file->bytes.size - file->position;
    memcpy(buffer, file->bytes.data + file->position, size);
    file->position += size;
    file->bytes_read += size;
    return size;
}

tmsize_t memory_write(thandle_t handle, void *buffer, tmsize_t size) {
    MemoryFile *file = handle;
    size_t end = file->position + size;
    file->writes++;
    if (file->capacity && end > file->capacity) return -1;
    if (end > file->bytes.size) {
        file->bytes.data = realloc(file->bytes.data, end);
        memset(file->bytes.data + file->bytes.size, 0, end - file->bytes.size);
        file->bytes.size = end;
    }
    if (size) memcpy(file->bytes.data + file->position, buffer, size);
    file->position = end;
    file->bytes_written += size;
    return size;
}

toff_t memory_seek(thandle_t handle, toff_t offset, int whence) {
    MemoryFile *file = handle;
    return file->position = offset + (whence == SEEK_SET ? 0 : whence == SEEK_CUR ? file->position : file->bytes.size);
}

int memory_close(thandle_t handle) {
    ((MemoryFile *)handle)->closes++;
    return 0;
}

toff_t memory_size(thandle_t handle) { return ((MemoryFile *)handle)->bytes.size; }

int memory_map(thandle_t handle, void **base, toff_t *size) {
    MemoryFile *file = handle;
    if (!file->mappable) return 0;
    file->maps++;
    *base = file->bytes.data;
    *size = file->bytes.size;
    return 1;
}

void memory_unmap(thandle_t handle, void *base, toff_t size) {
    (void)base, (void)size;
    ((MemoryFile *)handle)->unmaps++;
}

TIFF *open_memory(MemoryFile *file, const char *mode) {
    file->position = 0;
    TIFF *tiff = TIFFClientOpen("memory", mode, file, MEMORY_CALLBACKS);
    REQUIRE(tiff != NULL);
    return tiff;
}
