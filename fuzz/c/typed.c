/* Reads the input as a program of ferrotiff.h's calls, on objects that it frees in any order. */
#include <ferrotiff.h>

#include "memory.h"
#include "program.h"

static Memory file;
static TIFF *tiff;
static FTIFFTags *tags;
static FTIFFPage *page;
static FTIFFImage *image;

static int64_t read_at(void *user, uint64_t offset, void *buffer, size_t size) {
    memory_seek(user, offset, SEEK_SET);
    return memory_read(user, buffer, size);
}

static int32_t write_at(void *user, uint64_t offset, const void *data, size_t size) {
    memory_seek(user, offset, SEEK_SET);
    return memory_write(user, (void *)data, size) == (tmsize_t)size ? 0 : -1;
}

static int64_t size_of(void *user) { return memory_size(user); }

/* Cancels now and then. */
static int32_t progress(void *user, double fraction) { return user && fraction > 0.5; }
#define PROGRESS progress, next() % 8 == 7 ? &file : NULL

static void open_file(uint32_t mode) {
    FTIFFCallbacks callbacks = {sizeof callbacks, &file, read_at, write_at, size_of};
    FTIFFOpenOptions options = {.struct_size = sizeof options, .threads = 1, .max_allocation = 2 << 20};
    options.byte_order = next() % 3, options.size_class = next() % 3;
    if (mode == FTIFF_CREATE) file.size = 0;
    FTIFFOpenCallbacks(&callbacks, mode, &options, &tiff);
}

static void take_tags(FTIFFTags *other) {
    if (other) FTIFFFreeTags(tags), tags = other;
}

static void use_tags(void) {
    FTIFFTags *target = next() % 4 ? tags : FTIFFCurrentTags(tiff), *other = NULL;
    uint32_t call = next() % 12, tag = any_tag(), value = number(), type = next() % 19, count = next() % 9;
    Kind kind = any_kind();
    size_t found;
    switch (call) {
    case 0:
        FTIFFNewImageTags(value, number(), kind.samples, kind.bits, kind.photometric, &other);
        FTIFFSetInteger(other, TIFFTAG_COMPRESSION, any_scheme());
        break;
    case 1: FTIFFSetInteger(target, tag, value); break;
    case 2: FTIFFSetIntegers(target, tag, type, (int64_t[]){value, number(), number()}, count % 4); break;
    case 3: FTIFFSetReals(target, tag, type, (double[]){value / 7.0, -1.0 / number()}, count % 3); break;
    case 4: FTIFFSetBytes(target, tag, type, input(value % 64), value % 64); break;
    case 5: FTIFFRemoveTag(target, tag); break;
    case 6: FTIFFAddChild(target, tag, tags); break;
    case 7: FTIFFGetChild(target, tag, count, &other); break;
    case 8: FTIFFGetRationals(target, tag, output(count * sizeof(FTIFFRational)), count, &found); break;
    case 9: FTIFFGetText(target, tag, output(count), count, &found); break;
    case 10: FTIFFGetBytes(target, tag, output(count), count, &found); break;
    default: (value % 2 ? FTIFFGetPageTags : FTIFFGetStoredTags)(page, &other);
    }
    take_tags(other);
}

/* Decoding takes time in proportion to the pixels. */
static bool page_is_small(void) {
    FTIFFLayout layout = {.struct_size = sizeof layout};
    return FTIFFGetPageLayout(page, &layout) == FTIFF_OK && layout.segment_count < 1000 &&
           (double)layout.row_bytes * layout.height < BUFFER;
}

static void read_pixels(void) {
    FTIFFRegion part = {number(), number(), number(), number()}, *region = next() % 2 ? &part : NULL;
    FTIFFFormat format = {sizeof format, next() % 6, next() % 3, next() % 8, 0};
    size_t size = number() * number() % BUFFER, stride = next() % 2 ? 0 : number(), found;
    if (!page_is_small()) return;
    switch (next() % 5) {
    case 0: FTIFFReadRegion(page, region, output(size), size, stride, PROGRESS); break;
    case 1: FTIFFDecodeRegion(page, &format, region, output(size), size, stride, PROGRESS); break;
    case 2: FTIFFReadRawSegment(page, part.x, output(size), size, &found); break;
    case 3: FTIFFReadRawSamples(page, region, output(size / 2 * 2), size / 2); break;
    default: FTIFFReadRuns(page, part.y, output(size), size, (uint32_t[8]){0}, 8, &found);
    }
}

static void write_pixels(void) {
    FTIFFCodecOptions codec = {.struct_size = sizeof codec, .flags = next() % 128, .level = next() % 10};
    FTIFFCopyOptions copy = {.struct_size = sizeof copy};
    FTIFFTags *finished = NULL;
    uint32_t index = number();
    size_t size = number() * number() % BUFFER, stride = next() % 2 ? 0 : number();
    switch (next() % 8) {
    case 0: FTIFFWritePage(tiff, tags, &codec, input(size), size, stride, PROGRESS); break;
    case 1: FTIFFFreeImage(image), FTIFFBeginImage(tiff, tags, &codec, &image); break;
    case 2: FTIFFWriteRows(image, index, input(size), size, stride, PROGRESS); break;
    case 3: FTIFFWriteSegment(image, index, input(size), size); break;
    case 4: FTIFFWriteRawSegment(image, index, input(size), size); break;
    case 5: FTIFFWriteRuns(image, input(size), size, (uint32_t[]){index, number()}, 2); break;
    case 6: FTIFFFinishImage(image, &finished), take_tags(finished); break;
    default:
        if (next() % 2) copy.compression = any_scheme(), copy.predictor = next() % 4, copy.planar = next() % 3;
        if (next() % 2) copy.rows_per_strip = index;
        else copy.tile_width = copy.tile_height = next() % 3 * 16;
        if (page_is_small()) FTIFFCopyPage(tiff, page, &copy, &codec, PROGRESS);
    }
}

static void use_file(void) {
    static int (*const LIBTIFF[])(TIFF *) = {TIFFWriteDirectory, TIFFRewriteDirectory, TIFFReadDirectory, TIFFFlush};
    uint32_t index = next() % 3, removed = any_tag();
    FTIFFPage *other = NULL;
    switch (next() % 9) {
    case 0: FTIFFGetPage(tiff, index, &other); break;
    case 1: FTIFFGetSubPage(page, index, &other); break;
    case 2: FTIFFAddPage(tiff, tags); break;
    case 3: FTIFFUpdatePage(tiff, index, next() % 2 ? tags : NULL, &removed, 1); break;
    case 4: FTIFFRemovePage(tiff, index); break;
    case 5: PICK(LIBTIFF)(tiff); break;
    case 6: FTIFFNextWarning(tiff, NULL); break;
    case 7: memory_damage(&file, next(), next()); break;
    default: FTIFFClose(tiff), open_file(next() % 4);
    }
    if (other) FTIFFFreePage(page), page = other;
}

void fuzz_typed(const uint8_t *data, size_t size) {
    static void (*const STEPS[])(void) = {use_tags, read_pixels, write_pixels, use_file};
    start_program(data, size);
    TIFFSetErrorHandler(NULL), TIFFSetWarningHandler(NULL);
    tags = NULL, page = NULL, image = NULL;
    open_file(FTIFF_CREATE);
    while (tiff && has_call()) PICK(STEPS)();
    FTIFFClose(tiff), FTIFFFreeImage(image), FTIFFFreePage(page), FTIFFFreeTags(tags);
}
