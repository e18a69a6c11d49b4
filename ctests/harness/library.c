#include "library.h"

#include <dlfcn.h>
#include <stdlib.h>

#include "transcript.h"

static void *handles[2];
static Side current;

void load_library(Side side, const char *path) {
    handles[side] = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (!handles[side]) {
        fprintf(stderr, "%s\n", dlerror());
        exit(2);
    }
    if (handles[REFERENCE] == handles[CANDIDATE]) {
        fprintf(stderr, "%s cannot be its own reference\n", path);
        exit(2);
    }
}

Side use_library(Side side) {
    Side previous = current;
    current = side;
    return previous;
}

Side library_in_use(void) { return current; }

void *library_symbol(const char *name) {
    void *symbol = dlsym(handles[current], name);
    if (!symbol) record_condition("not exported", name, false, true);
    return symbol;
}
