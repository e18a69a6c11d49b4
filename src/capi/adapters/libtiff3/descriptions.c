/* libtiff 3.9 describes a tag with a struct that programs read, where libtiff 4 has an opaque one. */
#include <stdlib.h>
#include <string.h>

#include "adapter.h"

/* It lives as long as its handle, since programs keep the description of a built-in tag across directories. */
typedef struct Description {
    struct Description *next;
    TIFFFieldInfo info;
    char name[];
} Description;

void forget_descriptions(State *state) {
    for (int bucket = 0; bucket < DESCRIPTION_BUCKETS; bucket++)
        for (Description *next, *known = state->descriptions[bucket]; known; known = next) {
            next = known->next;
            free(known);
        }
}

static bool is_same(const TIFFFieldInfo *a, const TIFFFieldInfo *b) {
    return !memcmp(a, b, offsetof(TIFFFieldInfo, field_name)) && !strcmp(a->field_name, b->field_name);
}

_Static_assert(offsetof(TIFFFieldInfo, field_name) == 16, "is_same compares no padding");

static const TIFFFieldInfo *describe(TIFF *tiff, const TIFFField *field) {
    if (!field) return NULL;
    TIFFFieldInfo info;
    ferrotiff_describe_field(field, &info);
    Description **bucket = &state_of(tiff)->descriptions[info.field_tag % DESCRIPTION_BUCKETS];
    for (Description *known = *bucket; known; known = known->next)
        if (is_same(&known->info, &info)) return &known->info;

    Description *added = malloc(sizeof *added + strlen(info.field_name) + 1);
    if (!added) return TIFFErrorExtR(tiff, "TIFFFindFieldInfo", "there is no memory to describe a tag"), NULL;
    info.field_name = strcpy(added->name, info.field_name);
    added->info = info;
    added->next = *bucket;
    *bucket = added;
    return &added->info;
}

const TIFFFieldInfo *old_TIFFFieldWithTag(TIFF *tiff, uint32_t tag) {
    return describe(tiff, TIFFFieldWithTag(tiff, tag));
}

const TIFFFieldInfo *old_TIFFFieldWithName(TIFF *tiff, const char *name) {
    return describe(tiff, TIFFFieldWithName(tiff, name));
}

const TIFFFieldInfo *old_TIFFFindFieldInfo(TIFF *tiff, uint32_t tag, TIFFDataType type) {
    return describe(tiff, TIFFFindField(tiff, tag, type));
}

const TIFFFieldInfo *old_TIFFFindFieldInfoByName(TIFF *tiff, const char *name, TIFFDataType type) {
    const TIFFField *field = ferrotiff_find_field_by_name(tiff, name);
    return field && (type == TIFF_ANY || type == TIFFFieldDataType(field)) ? describe(tiff, field) : NULL;
}

/* libtiff 3.9 knows no GPS tag, so a directory of that family has only the tags that the program describes. */
int old_TIFFReadCustomDirectory(TIFF *tiff, Offset offset, const TIFFFieldInfo info[], size_t count) {
    return TIFFReadCustomDirectory(tiff, offset, _TIFFGetGpsFields()) &&
           !TIFFMergeFieldInfo(tiff, info, (uint32_t)count);
}

/* A set of tag numbers for the program's own use. libtiff 3.9 never consults it either. */
int old_TIFFReassignTagToIgnore(int task, int tag) {
    enum { STORE, EXTRACT, EMPTY };
    static bool is_stored[UINT16_MAX + 1];
    if (task == EMPTY) return memset(is_stored, 0, sizeof is_stored), 1;
    if (tag < 0 || tag > UINT16_MAX) return 0;
    if (task == STORE) is_stored[tag] = true;
    return (task == STORE || task == EXTRACT) && is_stored[tag];
}
