/* A file in memory whose I/O goes wrong at one chosen call. */
#ifndef FAULTY_FILE_H
#define FAULTY_FILE_H

#include "memory_file.h"

typedef enum {
    FAIL_ONCE,     /* a call returns -1, and later ones work */
    FAIL_FROM_ON,  /* a full or lost disk; for a writer, also the end of its process */
    ZERO_ONCE,     /* a call does nothing and returns 0, as fread does on an error */
    NO_MORE_READS, /* every read returns 0 from then on */
    SHORT_ONCE,    /* half of the bytes are moved */
    SHORT_END,     /* the file's end or size is given as half of what it is */
    INTERRUPTED,   /* EINTR */
    SHRINK         /* the file loses its second half */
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
