/* The steps that a test records. Each takes along the messages sent since the step before. */
#ifndef TRANSCRIPT_H
#define TRANSCRIPT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "messages.h"

#define STRINGIFY_(text) #text
#define STRINGIFY(text) STRINGIFY_(text)
#define HERE __FILE__ ":" STRINGIFY(__LINE__)

/* A value that both libraries must agree on. SEE returns it. */
#define SEE(integer) record_integer(HERE, #integer, (int64_t)(integer))
#define SEE_REAL(real) record(HERE, #real, "%.9g", (double)(real))
#define SEE_TEXT(text) record_text(HERE, #text, text)
#define SEE_BYTES(data, size) record_bytes(HERE, #data, data, size)
#define SEE_AS(label, ...) record(HERE, label, __VA_ARGS__)
/* A condition that must hold on both. CHECK returns it; REQUIRE ends the test without it. */
#define CHECK(condition) record_condition(HERE, #condition, condition, false)
#define REQUIRE(condition) record_condition(HERE, #condition, condition, true)
/* A call that the reference refuses and ferrotiff need not. Returns whether it succeeded. */
#define MAY_SUCCEED(succeeded) record_refusal(HERE, #succeeded, succeeded)

/* Names the case that the following steps belong to. */
void context(const char *format, ...) __attribute__((format(__printf__, 1, 2)));
/* Names a part of that case, until the next call of either. */
void subcontext(const char *format, ...) __attribute__((format(__printf__, 1, 2)));

void record(const char *place, const char *label, const char *format, ...) __attribute__((format(__printf__, 3, 4)));
int64_t record_integer(const char *place, const char *label, int64_t value);
void record_text(const char *place, const char *label, const char *text);
void record_bytes(const char *place, const char *label, const void *data, size_t size);
bool record_condition(const char *place, const char *label, bool holds, bool fatal);
bool record_refusal(const char *place, const char *label, bool succeeded);

typedef enum { STEP_VALUE, STEP_BROKEN, STEP_REFUSAL } StepKind;

typedef struct {
    StepKind kind;
    const char *key, *value, *message;
    bool error, warning;
} Step;

enum { MAX_STEPS = 1 << 19, MAX_TRANSCRIPT_TEXT = 1 << 27 };

/* Lives in memory shared with the runner, so the steps before a crash survive it. */
typedef struct {
    size_t count, text_used;
    bool finished;
    Step steps[MAX_STEPS];
    char text[MAX_TRANSCRIPT_TEXT];
} Transcript;

void record_into(Transcript *transcript);

#endif
