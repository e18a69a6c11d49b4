/* What a running program knows of its handle and its file. It is the same on both libraries while their results are. */
#ifndef SESSION_H
#define SESSION_H

#include "harness.h"
#include "program.h"

typedef struct {
    bool is_exif;
    bool has_new_tags; /* since the directory was read or begun */
    bool has_unset_tags;
    bool has_new_pixels; /* since the last flush */
    bool was_written_to; /* by any call that writes pixels */
    bool has_raw_data;   /* from a call that writes a raw strip or tile */
    bool has_open_rows;  /* libtiff holds scanlines that are not in the file */
    bool has_old_pixels; /* the directory was read from the file */
    bool was_read;       /* by any call that reads pixels */
    bool was_read_whole; /* by strip or tile */
    bool is_past_the_end;
    uint32_t rows_written;
    uint32_t sub_ifds; /* how many the program has announced */
} Directory;

typedef struct {
    TIFF *tiff;
    Directory current;
    uint32_t sub_ifds_due;
    uint64_t exif;       /* the offset of the last Exif directory that was written */
    bool has_lost_count; /* a directory was written that is not the next page */
    bool reads_table_on_demand;
    bool is_confused; /* libtiff's idea of the file is no longer true */
} Handle;

typedef struct {
    Handle handle;
    uint32_t pages;
    bool has_imageless_directory, has_shared_segments;
} Session;

/* A tag's value, or 0. */
uint32_t tag_value(TIFF *tiff, uint32_t tag);
bool is_described(TIFF *tiff);
bool has_table(TIFF *tiff);
bool has_tag(TIFF *tiff, uint32_t tag);
/* The offset of one of the SubIFDs, or 0. */
uint64_t sub_ifd(TIFF *tiff, uint32_t choice);

const char *open_mode(Instruction instruction);
bool writes_rows(TIFF *tiff, Instruction instruction);
bool writes_pixels(Action action);
bool uses_pixels(Action action);
bool reads_directory(Action action);
/* Whether the action leaves the current directory without writing it. */
bool abandons_directory(Action action);
bool writes_directory(const Handle *handle, Action action);

/* Runs `perform`, which says whether it succeeded, and brings the session up to date. */
void follow(Session *session, Instruction instruction, bool (*perform)(Handle *, Instruction));

#endif
