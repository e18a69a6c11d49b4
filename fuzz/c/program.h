/* The fuzzer's input, read as the choices of a program, and the buffers that its calls get. */
#ifndef PROGRAM_H
#define PROGRAM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define PICK(array) (array)[next() % (sizeof(array) / sizeof *(array))]

enum { BUFFER = 1 << 18 };

void start_program(const uint8_t *data, size_t size);
/* Whether there is input left for one more call, and time. */
bool has_call(void);
/* The next byte; 0 after the last. */
uint32_t next(void);
/* Mostly small, sometimes at an edge. */
uint32_t number(void);
uint32_t any_tag(void);
uint32_t any_scheme(void);

typedef struct {
    uint32_t samples, bits, photometric;
} Kind;
Kind any_kind(void);

/* At most BUFFER bytes of a pattern, and room for as many. The sanitizer sees any access past their ends. */
void *input(size_t size);
void *output(size_t size);

#endif
