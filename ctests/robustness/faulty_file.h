/* A file in memory whose I/O goes wrong at one chosen call. */
#ifndef FAULTY_FILE_H
#define FAULTY_FILE_H

#include "memory_file.h"

typedef enum {
    FAIL_ONCE,    /* a read, write or seek fails, and later ones work */
    FAIL_FROM_ON, /* a full or lost disk; for a writer, also the end of its process */
    SHORT_ONCE,   /* half of the bytes are moved */
    INTERRUPTED,  /* EINTR */
    SHRINK        /* the file loses its second half */
} Fault;

typedef struct {
    MemoryFile file;
    Fault fault;
    int at, calls; /* the call that meets the fault, from 1, and how many there have been */
    unsigned long thread;
    bool called_from_another_thread;
} FaultyFile;

/* A copy of `contents` with a fault. `at` may be 0, for none. */
FaultyFile faulty_file(Bytes contents, Fault fault, int at);
TIFF *open_faulty(FaultyFile *file, const char *mode);

#endif
