/* Opening and closing, and the state that lives between them. */
#include <fcntl.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "adapter.h"

static const char STATE_NAME[] = "ferrotiff's adapter for libtiff 3";

/* Every state is listed, since a handler's client data may be a state or any value of the program's. */
static State *states;
static pthread_mutex_t states_lock = PTHREAD_MUTEX_INITIALIZER;
/* The state of the handle that this thread is opening, which a tag extender sees before the open call returns. */
static __thread State *opening;
static TIFFExtendProc program_extender;

static void lock_states(void) { pthread_mutex_lock(&states_lock); }
static void unlock_states(void) { pthread_mutex_unlock(&states_lock); }

static State *new_state(const char *name) {
    State *state = calloc(1, sizeof *state);
    if (!state) return TIFFError("TIFFOpen", "%s: there is no memory for the handle", name), NULL;
    lock_states();
    state->next = states;
    if (states) states->previous = state;
    states = state;
    unlock_states();
    return state;
}

static void free_state(State *state) {
    if (!state) return;
    lock_states();
    *(state->previous ? &state->previous->next : &states) = state->next;
    if (state->next) state->next->previous = state->previous;
    unlock_states();
    forget_columns(state);
    forget_descriptions(state);
    free(state);
}

State *state_of(TIFF *tiff) {
    if (!tiff) return NULL;
    State *state = TIFFGetClientInfo(tiff, STATE_NAME);
    if (!state) TIFFSetClientInfo(tiff, state = opening, STATE_NAME);
    return state;
}

thandle_t program_data(thandle_t data) {
    lock_states();
    State *state = states;
    while (state && state != data) state = state->next;
    unlock_states();
    return state ? state->data : data;
}

/* The library calls this for each image directory, which is when the arrays of the last one end. */
static void enter_directory(TIFF *tiff) {
    forget_columns(state_of(tiff));
    if (program_extender) program_extender(tiff);
}

TIFFExtendProc old_TIFFSetTagExtender(TIFFExtendProc extender) {
    return __atomic_exchange_n(&program_extender, extender, __ATOMIC_RELAXED);
}

__attribute__((constructor)) static void set_up(void) {
    ferrotiff_use_libtiff3_conventions();
    TIFFSetTagExtender(enter_directory);
    pthread_atfork(lock_states, unlock_states, unlock_states);
}

/* Why 32-bit offsets cannot serve this file, or NULL. A classic file has no others. */
static const char *objection(TIFF *tiff) {
    if (!TIFFIsBigTIFF(tiff)) return NULL;
    if (TIFFGetMode(tiff) != O_RDONLY) return "a BigTIFF file cannot be changed";
    return TIFFGetSizeProc(tiff)(TIFFClientdata(tiff)) > UINT32_MAX ? "a file of 4 GiB or more is too big" : NULL;
}

typedef enum { BY_NAME, BY_DESCRIPTOR, BY_CALLBACKS } Way;

static TIFF *open_with(State *state, Way way, int descriptor, const char *name, const char *given_mode) {
    if (!state) return NULL;
    /* libtiff 3.9 ignores the letter that asks for BigTIFF. */
    char mode[given_mode ? strlen(given_mode) + 1 : 1];
    strcpy(mode, given_mode ? given_mode : "");
    for (char *letter = mode; (letter = strchr(letter, '8'));) *letter = '4';

    State *outer = opening;
    opening = state;
    TIFF *tiff = way == BY_NAME         ? TIFFOpen(name, mode)
                 : way == BY_DESCRIPTOR ? TIFFFdOpen(descriptor, name, mode)
                                        : open_through(state, name, mode);
    opening = outer;
    if (tiff) {
        TIFFSetClientInfo(tiff, state, STATE_NAME);
        const char *cause = objection(tiff);
        if (!cause) return tiff;
        TIFFErrorExtR(tiff, "TIFFOpen", "%s: %s for a program built for libtiff 3, whose offsets have 32 bits",
                      TIFFFileName(tiff), cause);
        (way == BY_NAME ? TIFFClose : TIFFCleanup)(tiff);
    }
    free_state(state);
    return NULL;
}

TIFF *old_TIFFOpen(const char *name, const char *mode) { return open_with(new_state(name), BY_NAME, -1, name, mode); }

TIFF *old_TIFFFdOpen(int descriptor, const char *name, const char *mode) {
    return open_with(new_state(name), BY_DESCRIPTOR, descriptor, name, mode);
}

#define PROC(name) __typeof__(((Procs *)0)->name) name

TIFF *old_TIFFClientOpen(const char *name, const char *mode, thandle_t data, PROC(read), PROC(write), PROC(seek),
                         PROC(close), PROC(size), PROC(map), PROC(unmap)) {
    State *state = new_state(name);
    if (!state) return NULL;
    state->has_callbacks = true;
    state->procs = (Procs){read, write, seek, close, size, map, unmap};
    state->data = data;
    return open_with(state, BY_CALLBACKS, -1, name, mode);
}

void old_TIFFClose(TIFF *tiff) {
    State *state = state_of(tiff);
    TIFFClose(tiff);
    free_state(state);
}

void old_TIFFCleanup(TIFF *tiff) {
    State *state = state_of(tiff);
    TIFFCleanup(tiff);
    free_state(state);
}
