#include "faulty_file.h"

#include <errno.h>
#include <pthread.h>

FaultyFile faulty_file(Bytes contents, Fault fault, int at) {
    FaultyFile file = {.file.bytes = {malloc(contents.size + 1), contents.size}, .fault = fault, .at = at};
    if (contents.size) memcpy(file.file.bytes.data, contents.data, contents.size);
    file.thread = pthread_self();
    return file;
}

typedef enum { READ, WRITE, SEEK, SIZE } Operation;

/* Counts the call, and says whether it is refused with `*answer`. It may shorten a read or a write instead. */
static bool refuses(FaultyFile *file, Operation operation, tmsize_t *size, int64_t *answer) {
    file->called_from_another_thread |= file->thread != pthread_self();
    bool now = ++file->calls == file->at, since = file->at && file->calls >= file->at;
    errno = file->fault == INTERRUPTED ? EINTR : ENOSPC;
    *answer = -1;
    switch (file->fault) {
    case FAIL_ONCE: return now;
    case FAIL_FROM_ON: return since;
    case ZERO_ONCE: return *answer = 0, now;
    case NO_MORE_READS: return *answer = 0, since && operation == READ;
    case INTERRUPTED: return now && size;
    case SHORT_ONCE:
        if (now && size) *size = (*size + 1) / 2;
        return false;
    case SHORT_END: return *answer = file->file.bytes.size / 2, now && !size;
    case SHRINK:
        if (now) file->file.bytes.size /= 2;
        return false;
    }
    abort();
}

static tmsize_t faulty_read(thandle_t file, void *buffer, tmsize_t size) {
    int64_t answer;
    return refuses(file, READ, &size, &answer) ? answer : memory_read(file, buffer, size);
}

static tmsize_t faulty_write(thandle_t file, void *buffer, tmsize_t size) {
    int64_t answer;
    return refuses(file, WRITE, &size, &answer) ? answer : memory_write(file, buffer, size);
}

static toff_t faulty_seek(thandle_t file, toff_t offset, int whence) {
    int64_t answer;
    bool refused = refuses(file, SEEK, NULL, &answer);
    /* Nobody could tell a seek that gives the right answer from one that has worked. */
    if (refused && !(whence == SEEK_SET && (toff_t)answer == offset)) return answer;
    return memory_seek(file, offset, whence);
}

static toff_t faulty_size(thandle_t file) {
    int64_t answer;
    return refuses(file, SIZE, NULL, &answer) ? (toff_t)answer : memory_size(file);
}

TIFF *open_faulty(FaultyFile *file, const char *mode) {
    return TIFFClientOpen("faulty", mode, file, faulty_read, faulty_write, faulty_seek, memory_close, faulty_size, NULL,
                          NULL);
}
