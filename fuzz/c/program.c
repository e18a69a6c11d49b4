#include "program.h"

enum { MOST_CALLS = 200 };
static const uint8_t *program, *program_end;
static int calls;
static _Alignas(8) uint8_t pattern[BUFFER], results[BUFFER];

void start_program(const uint8_t *data, size_t size) {
    program = data, program_end = data + size, calls = 0;
    for (size_t i = 0; i < 4096; i++) pattern[BUFFER - 1 - i] = i % 32 < 20 ? i / 32 : i * i;
}

bool has_call(void) { return program < program_end && calls++ < MOST_CALLS; }

uint32_t next(void) { return program < program_end ? *program++ : 0; }

uint32_t number(void) {
    static const uint32_t EDGES[] = {128, 256, 4096, 32768, 65535, 65536, 0x7fffffff, 0xffffffff};
    uint32_t choice = next();
    return choice < 248 ? choice % 49 : EDGES[choice - 248];
}

uint32_t any_tag(void) {
    static const uint32_t TAGS[] = {254,   256,   257,   258,   262,   266,   270,   274,   277,   278,   280,   282,
                                    284,   292,   296,   297,   317,   322,   323,   330,   333,   334,   336,   338,
                                    339,   340,   347,   530,   532,   700,   32995, 32996, 32997, 32998, 33434, 34019,
                                    34022, 34665, 50674, 65536, 65537, 65538, 65539, 65549, 65557, 65560, 65566};
    return PICK(TAGS);
}

uint32_t any_scheme(void) {
    static const uint32_t SCHEMES[] = {1,     2,     3,     4,     5,     6,     7,     8,     32773,
                                       32895, 32896, 32897, 32909, 34661, 34676, 34887, 50000, 50001};
    return PICK(SCHEMES);
}

Kind any_kind(void) {
    static const Kind KINDS[] = {{1, 1, 0}, {1, 8, 1},  {3, 8, 2},      {3, 8, 6},
                                 {4, 8, 5}, {2, 16, 1}, {3, 16, 32845}, {1, 12, 3}};
    return PICK(KINDS);
}

void *input(size_t size) { return pattern + BUFFER - size; }

void *output(size_t size) { return results + BUFFER - size; }
