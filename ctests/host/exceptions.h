/* C++ exceptions for tests in C. */
#ifndef EXCEPTIONS_H
#define EXCEPTIONS_H

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

void throw_exception(void);
/* Whether `body` ends in that exception, which must arrive whole and be destroyed once. */
bool catches_exception(void (*body)(void));

#ifdef __cplusplus
}
#endif

#endif
