#include "faulty_file.h"

#include <errno.h>
#include <pthread.h>

FaultyFile faulty_file(Bytes contents, Fault fault, int at) {
    FaultyFile file = {.file.bytes = {malloc(contents.size + 1), contents.size}, .fault = fault, .at = at};
    if (contents.size) memcpy(file.file.bytes.data, contents.data, contents.size);
    file.thread = pthread_self();
    return file;
}

/* Counts the call, and says whether it fails. `size` is NULL for a seek. */
static bool fails(FaultyFile *file, tmsize_t *size) {
    file->called_from_another_thread |= file->thread != pthread_self();
    bool now = ++file->calls == file->at;
    errno = file->fault == INTERRUPTED ? EINTR : ENOSPC;
    switch (file->fault) {
    case FAIL_ONCE: return now;
    case FAIL_FROM_ON: return file->at && file->calls >= file->at;
    case INTERRUPTED: return now && size;
    case SHORT_ONCE:
        if (now && size) *size = (*size + 1) / 2;
        return false;
    case SHRINK:
        if (now) file->file.bytes.size /= 2;
        return false;
    }
    abort();
}

static tmsize_t faulty_read(thandle_t file, void *buffer, tmsize_t size) {
    return fails(file, &size) ? -1 : memory_read(file, buffer, size);
}

static tmsize_t faulty_write(thandle_t file, void *buffer, tmsize_t size) {
    return fails(file, &size) ? -1 : memory_write(file, buffer, size);
}

static toff_t faulty_seek(thandle_t file, toff_t offset, int whence) {
    return fails(file, NULL) ? (toff_t)-1 : memory_seek(file, offset, whence);
}

TIFF *open_faulty(FaultyFile *file, const char *mode) {
    return TIFFClientOpen("faulty", mode, file, faulty_read, faulty_write, faulty_seek, memory_close, memory_size, NULL,
                          NULL);
}
