/* A Windows process may hold several C runtimes, each with its own heap, streams, `errno` and locale. */
#ifndef FERROTIFF_RUNTIME_H
#define FERROTIFF_RUNTIME_H

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

/* Makes the library share memory, streams, `errno` and the locale with `runtime`, and not with the one it was linked
 * to. NULL stands for a runtime that is linked into the program, of which only the heap can be reached. */
void ferrotiff_use_runtime(HMODULE runtime);

#endif
