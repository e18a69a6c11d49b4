/* libtiff 3.9's TIFFRGBAImage is shorter by the two pointers before its offsets. The library works on a full copy, and
 * the program's own `get` and `put` routines are given the program's struct. */
#include <string.h>

#include "adapter.h"

enum { COMMON_SIZE = offsetof(TIFFRGBAImage, UaToAa) };

/* The routines are declared with the new struct, whose first COMMON_SIZE bytes are the same. */
typedef TIFFRGBAImage OldImage;

typedef struct {
    TIFFRGBAImage image;
    OldImage *original;
} Copy;

static _Atomic(int (*)(TIFFRGBAImage *, uint32_t *, uint32_t, uint32_t)) own_get;
static _Atomic(tileContigRoutine) own_contig;
static _Atomic(tileSeparateRoutine) own_separate;

static int *offsets_of(OldImage *old) { return (int *)((char *)old + COMMON_SIZE); }

static Copy copy_of(OldImage *old) {
    Copy copy = {.original = old};
    memcpy(&copy.image, old, COMMON_SIZE);
    copy.image.row_offset = offsets_of(old)[0];
    copy.image.col_offset = offsets_of(old)[1];
    return copy;
}

#define AREA uint32_t *out, uint32_t x, uint32_t y, uint32_t width, uint32_t height, int32_t from_skew, int32_t to_skew
#define THAT_AREA out, x, y, width, height, from_skew, to_skew

/* The program finds these in its struct, and may call them or chain to them. */

static void put_contig(OldImage *old, AREA, uint8_t *samples) {
    Copy copy = copy_of(old);
    own_contig(&copy.image, THAT_AREA, samples);
}

static void put_separate(OldImage *old, AREA, uint8_t *red, uint8_t *green, uint8_t *blue, uint8_t *alpha) {
    Copy copy = copy_of(old);
    own_separate(&copy.image, THAT_AREA, red, green, blue, alpha);
}

/* The library finds these in the copy. */

static void relay_contig(TIFFRGBAImage *image, AREA, uint8_t *samples) {
    OldImage *old = ((Copy *)image)->original;
    copy_of(old).image.put.contig(old, THAT_AREA, samples);
}

static void relay_separate(TIFFRGBAImage *image, AREA, uint8_t *red, uint8_t *green, uint8_t *blue, uint8_t *alpha) {
    OldImage *old = ((Copy *)image)->original;
    copy_of(old).image.put.separate(old, THAT_AREA, red, green, blue, alpha);
}

static int relay_get(TIFFRGBAImage *image, uint32_t *raster, uint32_t width, uint32_t height) {
    OldImage *old = ((Copy *)image)->original;
    return copy_of(old).image.get(old, raster, width, height);
}

/* The library must find its own `put` where the program has left it, since it then takes a quicker way. */
static int get(OldImage *old, uint32_t *raster, uint32_t width, uint32_t height) {
    Copy copy = copy_of(old);
    TIFFRGBAPut *put = &copy.image.put;
    if (put->any && copy.image.isContig) put->contig = put->contig == put_contig ? own_contig : relay_contig;
    else if (put->any) put->separate = put->separate == put_separate ? own_separate : relay_separate;
    return own_get(&copy.image, raster, width, height);
}

int old_TIFFRGBAImageBegin(OldImage *old, TIFF *tiff, int stop, char *message) {
    if (!old) return TIFFRGBAImageBegin(NULL, tiff, stop, message);
    TIFFRGBAImage image;
    int has_begun = TIFFRGBAImageBegin(&image, tiff, stop, message);
    if (has_begun) {
        own_get = image.get;
        image.get = get;
        if (image.isContig) own_contig = image.put.contig;
        else own_separate = image.put.separate;
        image.put = image.isContig ? (TIFFRGBAPut){.contig = put_contig} : (TIFFRGBAPut){.separate = put_separate};
    }
    memcpy(old, &image, COMMON_SIZE);
    offsets_of(old)[0] = offsets_of(old)[1] = 0;
    return has_begun;
}

int old_TIFFRGBAImageGet(OldImage *old, uint32_t *raster, uint32_t width, uint32_t height) {
    if (!old) return TIFFRGBAImageGet(NULL, raster, width, height);
    Copy copy = copy_of(old);
    if (copy.image.get) copy.image.get = relay_get;
    return TIFFRGBAImageGet(&copy.image, raster, width, height);
}

void old_TIFFRGBAImageEnd(OldImage *old) {
    if (!old) return;
    Copy copy = copy_of(old);
    TIFFRGBAImageEnd(&copy.image);
    memcpy(old, &copy.image, COMMON_SIZE);
}
