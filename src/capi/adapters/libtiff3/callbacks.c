/* The I/O functions and the handlers, in both directions. */
#include "adapter.h"

enum { LONGEST_TRANSFER = 1 << 30 };

/* The library calls these, and they call the program's. */

static Size capped(tmsize_t size) { return size < LONGEST_TRANSFER ? (Size)size : LONGEST_TRANSFER; }

static tmsize_t read_program(thandle_t data, void *buffer, tmsize_t size) {
    State *state = data;
    return state->procs.read(state->data, buffer, capped(size));
}

static tmsize_t write_program(thandle_t data, void *bytes, tmsize_t size) {
    State *state = data;
    return state->procs.write(state->data, bytes, capped(size));
}

static toff_t seek_program(thandle_t data, toff_t offset, int whence) {
    State *state = data;
    if (whence == SEEK_SET && offset > UINT32_MAX) {
        TIFFErrorExt(data, "TIFFSeekProc",
                     "offset %" PRIu64 " is too big for a program built for libtiff 3, whose offsets have 32 bits",
                     offset);
        return UINT64_MAX;
    }
    Offset reached = state->procs.seek(state->data, (Offset)offset, whence);
    return reached == UINT32_MAX ? UINT64_MAX : reached;
}

static int close_program(thandle_t data) {
    State *state = data;
    return state->procs.close(state->data);
}

static toff_t size_program(thandle_t data) {
    State *state = data;
    return state->procs.size(state->data);
}

/* A missing function stays missing, so that the library refuses it. */
TIFF *open_through(State *state, const char *name, const char *mode) {
    const Procs *procs = &state->procs;
    return TIFFClientOpen(name, mode, state, procs->read ? read_program : NULL, procs->write ? write_program : NULL,
                          procs->seek ? seek_program : NULL, procs->close ? close_program : NULL,
                          procs->size ? size_program : NULL, NULL, NULL);
}

thandle_t old_TIFFClientdata(TIFF *tiff) {
    State *state = state_of(tiff);
    return state && state->has_callbacks ? state->data : TIFFClientdata(tiff);
}

thandle_t old_TIFFSetClientdata(TIFF *tiff, thandle_t data) {
    State *state = state_of(tiff);
    if (!state || !state->has_callbacks) return TIFFSetClientdata(tiff, data);
    thandle_t before = state->data;
    /* This tells the library that the file may be another one now. */
    TIFFSetClientdata(tiff, state);
    state->data = data;
    return before;
}

/* The program calls these, and they call the library's functions for a descriptor, which are the same for each handle.
 */

static _Atomic(TIFFReadWriteProc) own_read, own_write;
static _Atomic(TIFFSeekProc) own_seek;
static _Atomic(TIFFSizeProc) own_size;

static Offset saturated(toff_t offset) { return offset < UINT32_MAX ? (Offset)offset : UINT32_MAX; }
static Size read_descriptor(thandle_t data, void *buffer, Size size) { return (Size)own_read(data, buffer, size); }
static Size write_descriptor(thandle_t data, void *bytes, Size size) { return (Size)own_write(data, bytes, size); }
static Offset size_descriptor(thandle_t data) { return saturated(own_size(data)); }

static Offset seek_descriptor(thandle_t data, Offset offset, int whence) {
    return saturated(own_seek(data, whence == SEEK_SET ? offset : (toff_t)(int32_t)offset, whence));
}

static int never_map(thandle_t data, void **start, Offset *size) { return (void)data, (void)start, (void)size, 0; }
static void never_unmap(thandle_t data, void *start, Offset size) { (void)data, (void)start, (void)size; }

static Procs procs_of(TIFF *tiff) {
    State *state = state_of(tiff);
    if (!state) return (Procs){0};
    if (state->has_callbacks) {
        Procs procs = state->procs;
        if (!procs.map) procs.map = never_map;
        if (!procs.unmap) procs.unmap = never_unmap;
        return procs;
    }
    own_read = TIFFGetReadProc(tiff);
    own_write = TIFFGetWriteProc(tiff);
    own_seek = TIFFGetSeekProc(tiff);
    own_size = TIFFGetSizeProc(tiff);
    TIFFCloseProc close = TIFFGetCloseProc(tiff);
    return (Procs){read_descriptor, write_descriptor, seek_descriptor, close, size_descriptor, never_map, never_unmap};
}

#define GETTER(name, member)                                                                                           \
    __typeof__(((Procs *)0)->member) old_TIFFGet##name##Proc(TIFF *tiff) { return procs_of(tiff).member; }

GETTER(Read, read)
GETTER(Write, write)
GETTER(Seek, seek)
GETTER(Close, close)
GETTER(Size, size)
GETTER(MapFile, map)
GETTER(UnmapFile, unmap)

/* These handlers get the client data, which must be the program's and not the adapter's. */
#define HANDLER(Level)                                                                                                 \
    static _Atomic(TIFFErrorHandlerExt) on##Level;                                                                     \
    static void relay##Level(thandle_t data, const char *module, const char *format, va_list list) {                   \
        TIFFErrorHandlerExt handler = on##Level;                                                                       \
        if (handler) handler(program_data(data), module, format, list);                                                \
    }                                                                                                                  \
    TIFFErrorHandlerExt old_TIFFSet##Level##HandlerExt(TIFFErrorHandlerExt handler) {                                  \
        TIFFErrorHandlerExt before = on##Level;                                                                        \
        on##Level = handler;                                                                                           \
        TIFFSet##Level##HandlerExt(handler ? relay##Level : NULL);                                                     \
        return before;                                                                                                 \
    }

HANDLER(Error)
HANDLER(Warning)
