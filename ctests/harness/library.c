#include "library.h"

#include <stdlib.h>

#include "system.h"

static void *handles[2];
static Side current;

void load_library(Side side, const char *path) {
    handles[side] = open_library(path);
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
    void *symbol = find_symbol(handles[current], name);
    if (!symbol) record_condition("not exported", name, false, true);
    return symbol;
}
