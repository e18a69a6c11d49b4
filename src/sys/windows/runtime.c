/* All that the library shares with the program's C runtime. In the static library that is its own; dll.c chooses. */
#define __USE_MINGW_ANSI_STDIO 1 /* msvcrt.dll's printf knows neither %zu nor C99's exponents. */
#include "runtime.h"

#include <errno.h>
#include <locale.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef size_t (*Write)(const void *, size_t, size_t, FILE *);
typedef void (*Function)(void);

/* The program's runtime, and its functions. They are set once, while the DLL is loaded, and are otherwise NULL. */
static HMODULE shared;
static void *(*shared_realloc)(void *, size_t);
static void *(*shared_calloc)(size_t, size_t);
static void (*shared_free)(void *);
static int *(*shared_errno)(void);

static Function function_in(HMODULE module, const char *name) {
    return module ? (Function)GetProcAddress(module, name) : NULL;
}

/* Since Visual Studio 2012, every runtime allocates from the process's heap. */
static void heap_free(void *memory) {
    if (memory) HeapFree(GetProcessHeap(), 0, memory);
}

static void *heap_realloc(void *memory, size_t size) {
    if (!memory) return HeapAlloc(GetProcessHeap(), 0, size);
    if (size) return HeapReAlloc(GetProcessHeap(), 0, memory, size);
    heap_free(memory);
    return NULL;
}

static void *heap_calloc(size_t count, size_t size) {
    return size && count > (size_t)-1 / size ? NULL : HeapAlloc(GetProcessHeap(), HEAP_ZERO_MEMORY, count * size);
}

void ferrotiff_use_runtime(HMODULE runtime) {
    shared = runtime;
    shared_errno = (int *(*)(void))function_in(runtime, "_errno");
    shared_realloc = runtime ? (void *(*)(void *, size_t))function_in(runtime, "realloc") : heap_realloc;
    shared_calloc = runtime ? (void *(*)(size_t, size_t))function_in(runtime, "calloc") : heap_calloc;
    shared_free = runtime ? (void (*)(void *))function_in(runtime, "free") : heap_free;
}

void *ferrotiff_realloc(void *memory, size_t size) { return (shared_realloc ? shared_realloc : realloc)(memory, size); }
void *ferrotiff_malloc(size_t size) { return ferrotiff_realloc(NULL, size); }
void *ferrotiff_calloc(size_t count, size_t size) { return (shared_calloc ? shared_calloc : calloc)(count, size); }
void ferrotiff_free(void *memory) { (shared_free ? shared_free : free)(memory); }

int ferrotiff_replace_errno(int value) {
    int *place = shared_errno ? shared_errno() : &errno, old = *place;
    *place = value;
    return old;
}

/* A runtime keeps its first streams in its own image, which so names their owner. The others are on a heap. */
size_t ferrotiff_fwrite(const void *data, size_t size, size_t count, FILE *stream) {
    DWORD flags = GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT;
    HMODULE owner;
    if (!GetModuleHandleExA(flags, (const char *)stream, &owner)) owner = shared;
    Write write = (Write)function_in(owner, "fwrite");
    return (write ? write : fwrite)(data, size, count, stream);
}

/* The program may have reopened its `stderr`, which no other runtime's would follow. */
static FILE *error_stream(void) {
    /* The size of a `FILE` before the Universal CRT, whose standard streams are an array. */
    const size_t old_size = sizeof(void *) == 8 ? 48 : 32;
    FILE *(*numbered)(unsigned) = (FILE * (*)(unsigned)) function_in(shared, "__acrt_iob_func");
    char *(*array)(void) = (char *(*)(void))function_in(shared, "__iob_func");
    return numbered ? numbered(2) : array ? (FILE *)(array() + 2 * old_size) : stderr;
}

void ferrotiff_print_to_stderr(const char *format, va_list list) {
    va_list copy;
    va_copy(copy, list);
    int length = vsnprintf(NULL, 0, format, copy);
    va_end(copy);
    char *text = length > 0 ? malloc((size_t)length + 1) : NULL;
    if (!text) return;
    vsnprintf(text, (size_t)length + 1, format, list);
    ferrotiff_fwrite(text, 1, (size_t)length, error_stream());
    free(text);
}

void ferrotiff_format_real(char *text, size_t size, const char *format, double number) {
    struct lconv *(*conventions)(void) = (struct lconv * (*)(void)) function_in(shared, "localeconv");
    snprintf(text, size, format, number);
    char *point = strchr(text, *localeconv()->decimal_point);
    if (point && conventions) *point = *conventions()->decimal_point;
}
