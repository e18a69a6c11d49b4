/* Makes programs: phrases that real programs use, broken up by single calls of any kind. */
#include "program.h"

typedef struct {
    Program program;
    uint64_t state;
    uint32_t favourite_tag;
} Generator;

/* SplitMix64. */
static uint32_t below(Generator *generator, uint32_t bound) {
    uint64_t mixed = generator->state += 0x9e3779b97f4a7c15;
    mixed = (mixed ^ mixed >> 30) * 0xbf58476d1ce4e5b9;
    mixed = (mixed ^ mixed >> 27) * 0x94d049bb133111eb;
    return (mixed ^ mixed >> 31) % bound;
}

static void add(Generator *generator, Action action) {
    Program *program = &generator->program;
    if (program->count == MAX_INSTRUCTIONS) return;
    uint32_t first = below(generator, 1 << 16), second = below(generator, 1 << 16);
    /* Half the calls on tags are for one of two neighbours, so that they meet. */
    if (action >= SET && action <= GET && below(generator, 2)) first = generator->favourite_tag + below(generator, 2);
    program->instructions[program->count++] = (Instruction){action, first, second};
}

enum { END = -1 };

static const int PHRASES[][8] = {
    {DESCRIBE, WRITE_ALL, WRITE_DIRECTORY, END},
    {DESCRIBE, SET, SET, WRITE_ALL, WRITE_DIRECTORY, END},
    {DESCRIBE, WRITE_ALL, FLUSH, END},
    {DESCRIBE, CHECKPOINT, WRITE_ALL, END},
    {DESCRIBE, WRITE_ROW, WRITE_ROW, END},
    {DESCRIBE, ANNOUNCE_SUB_IFDS, WRITE_ALL, WRITE_DIRECTORY, DESCRIBE, WRITE_ALL, WRITE_DIRECTORY, END},
    {WRITE_EXIF, CREATE_DIRECTORY, DESCRIBE, LINK_EXIF, WRITE_ALL, WRITE_DIRECTORY, END},
    {WRITE_EXIF, SET_DIRECTORY, LINK_EXIF, REWRITE_DIRECTORY, END},
    {SET_DIRECTORY, SET, REWRITE_DIRECTORY, END},
    {SET_DIRECTORY, WRITE_SEGMENT, FLUSH, END},
    {SET_DIRECTORY, GET_ALL, READ_SEGMENT, END},
    {SET, SET, UNSET, SET, GET_ALL, END},
    {SET, UNSET, FLUSH, GET, END},
    {OPEN, READ_DIRECTORY, ASK, END},
    {OPEN, END},
};

Program generate(uint64_t seed) {
    Generator generator = {.state = seed};
    generator.favourite_tag = below(&generator, 1 << 16);
    for (uint32_t phrases = 1 + below(&generator, 7); phrases > 0; phrases--) {
        /* The first phrase writes something, or most programs would have nothing to work on. */
        uint32_t choices = generator.program.count ? sizeof PHRASES / sizeof *PHRASES : 7;
        for (const int *action = PHRASES[below(&generator, choices)]; *action != END; action++) {
            add(&generator, *action);
            while (below(&generator, 4) == 0) add(&generator, below(&generator, READ_EXIF + 1));
        }
    }
    return generator.program;
}
