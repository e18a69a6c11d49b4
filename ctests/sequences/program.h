/* A random program over libtiff's calls. Any part of one is a program too, which is what lets it be shrunk. */
#ifndef PROGRAM_H
#define PROGRAM_H

#include <stddef.h>
#include <stdint.h>

typedef enum {
    OPEN, /* closes the handle that is open first */
    DESCRIBE,
    SET,
    UNSET,
    GET,
    GET_ALL,
    ASK,
    WRITE_ALL,
    WRITE_ROW,
    WRITE_SEGMENT,
    WRITE_RAW,
    READ_ROW,
    READ_SEGMENT,
    READ_RAW,
    FLUSH,
    FLUSH_DATA,
    CHECKPOINT,
    WRITE_DIRECTORY,
    REWRITE_DIRECTORY,
    CREATE_DIRECTORY,
    UNLINK,
    READ_DIRECTORY,
    SET_DIRECTORY,
    ANNOUNCE_SUB_IFDS,
    ENTER_SUB_IFD,
    WRITE_EXIF,
    LINK_EXIF,
    READ_EXIF,
} Action;

/* Each action takes its choices from the two numbers, for which 0 is always the plainest. */
typedef struct {
    Action action;
    uint32_t first, second;
} Instruction;

/* What ASK asks. */
enum { CURRENT_DIRECTORY, CURRENT_OFFSET, DIRECTORY_COUNT, IS_LAST, IS_TILED, QUESTIONS };

enum { MAX_INSTRUCTIONS = 48 };

typedef struct {
    size_t count;
    Instruction instructions[MAX_INSTRUCTIONS];
} Program;

Program generate(uint64_t seed);
/* Runs the program on the library in use, in the current folder, and records each call and the file that it leaves. */
void execute(const Program *program);

#endif
