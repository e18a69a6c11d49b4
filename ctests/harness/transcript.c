#include "transcript.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static Transcript *active;
static char case_name[256], part_name[128];

void record_into(Transcript *transcript) { active = transcript; }

void context(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(case_name, sizeof case_name, format, arguments);
    va_end(arguments);
    part_name[0] = 0;
}

void subcontext(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(part_name, sizeof part_name, format, arguments);
    va_end(arguments);
}

static const char *keep_text(const char *text) {
    size_t size = strlen(text) + 1;
    if (size > MAX_TRANSCRIPT_TEXT - active->text_used) abort();
    active->text_used += size;
    return memcpy(active->text + active->text_used - size, text, size);
}

static void add_step(StepKind kind, const char *place, const char *label, const char *value) {
    char key[1024];
    Messages messages = take_messages();
    snprintf(key, sizeof key, "%s: [%s%s%s] %s", place, case_name, *case_name && *part_name ? "; " : "", part_name,
             label);
    if (active->count == MAX_STEPS) abort();
    active->steps[active->count++] =
        (Step){kind, keep_text(key), keep_text(value), keep_text(messages.last), messages.errors, messages.warnings};
}

void record(const char *place, const char *label, const char *format, ...) {
    char value[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(value, sizeof value, format, arguments);
    va_end(arguments);
    add_step(STEP_VALUE, place, label, value);
}

int64_t record_integer(const char *place, const char *label, int64_t value) {
    record(place, label, "%" PRId64, value);
    return value;
}

void record_text(const char *place, const char *label, const char *text) {
    add_step(STEP_VALUE, place, label, text ? text : "(null)");
}

void record_bytes(const char *place, const char *label, const void *data, size_t size) {
    enum { SHOWN = 12 };
    const uint8_t *bytes = data;
    uint64_t hash = 0xcbf29ce484222325;
    char start[3 * SHOWN + 1] = "";
    if (!data) size = 0;
    for (size_t i = 0; i < size; i++) hash = (hash ^ bytes[i]) * 0x100000001b3;
    for (size_t i = 0; i < size && i < SHOWN; i++) sprintf(start + 3 * i, " %02x", bytes[i]);
    record(place, label, "%zu bytes%s, hash %016" PRIx64, size, start, hash);
}

bool record_condition(const char *place, const char *label, bool holds, bool fatal) {
    add_step(holds ? STEP_VALUE : STEP_BROKEN, place, label, holds ? "true" : "false");
    if (fatal && !holds) _exit(0);
    return holds;
}

bool record_refusal(const char *place, const char *label, bool succeeded) {
    add_step(STEP_REFUSAL, place, label, succeeded ? "succeeded" : "refused");
    return succeeded;
}
