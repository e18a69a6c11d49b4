/* What a test file needs. Any .c file in round_trips/ or scenarios/ is built in, and its tests register themselves.
 *
 * A SCENARIO runs twice, each time in a fresh process and an empty folder: on the reference libtiff, then on ferrotiff.
 * Every step that the first run recorded must come out the same in the second: the same value, an error message or
 * none alike, and no warning where the reference was silent. A TEST runs on ferrotiff alone. */
#ifndef HARNESS_H
#define HARNESS_H

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "library.h"
#include "messages.h"
#include "transcript.h"

typedef struct {
    const char *name;
    void (*body)(void);
    bool compared;
} Test;

void register_test(Test test);

#define REGISTERED(name, compared)                                                                                     \
    static void name(void);                                                                                            \
    __attribute__((constructor)) static void register_##name(void) { register_test((Test){#name, name, compared}); }   \
    static void name(void)
#define SCENARIO(name) REGISTERED(name, true)
#define TEST(name) REGISTERED(name, false)

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define FOR_EACH(item, array) for (__typeof__(&(array)[0]) item = (array); item < (array) + COUNT(array); item++)

#endif
