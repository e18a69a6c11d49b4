#include "check.h"

uint8_t picture[BYTES];

FTIFFTags *picture_tags(uint32_t compression) {
    FTIFFTags *tags;
    OK(FTIFFNewImageTags(WIDTH, HEIGHT, 3, 8, PHOTOMETRIC_RGB, &tags));
    OK(FTIFFSetInteger(tags, TIFFTAG_COMPRESSION, compression));
    return tags;
}

void add_picture(TIFF *tif, FTIFFTags *tags) {
    OK(FTIFFWritePage(tif, tags, NULL, picture, BYTES, 0, NULL, NULL));
    FTIFFFreeTags(tags);
}

void write_picture(const char *path, FTIFFTags *tags) {
    TIFF *tif = open_file(path, FTIFF_CREATE);
    add_picture(tif, tags);
    OK(FTIFFClose(tif));
}

void expect_picture(TIFF *tif, uint32_t index) {
    uint8_t read[BYTES];
    FTIFFPage *page = page_of(tif, index);
    OK(FTIFFReadRegion(page, NULL, read, BYTES, 0, NULL, NULL));
    CHECK(!memcmp(read, picture, BYTES));
    FTIFFFreePage(page);
}

TIFF *open_file(const char *path, uint32_t mode) {
    TIFF *tif;
    OK(FTIFFOpen(path, mode, NULL, &tif));
    return tif;
}

FTIFFPage *page_of(TIFF *tif, uint32_t index) {
    FTIFFPage *page;
    OK(FTIFFGetPage(tif, index, &page));
    return page;
}

uint32_t pages_of(TIFF *tif) {
    uint32_t count;
    OK(FTIFFCountPages(tif, &count));
    return count;
}

FTIFFTags *tags_of(TIFF *tif, uint32_t index) {
    FTIFFTags *tags;
    FTIFFPage *page = page_of(tif, index);
    OK(FTIFFGetPageTags(page, &tags));
    FTIFFFreePage(page);
    return tags;
}

FTIFFTags *new_tags(uint32_t family) {
    FTIFFTags *tags;
    OK(FTIFFNewTags(family, &tags));
    return tags;
}

int64_t integer_of(const FTIFFTags *tags, uint32_t tag) {
    int64_t value;
    OK(FTIFFGetInteger(tags, tag, &value));
    return value;
}

int has_text(const FTIFFTags *tags, uint32_t tag, const char *text) {
    char stored[100];
    return FTIFFGetText(tags, tag, stored, sizeof stored, NULL) == FTIFF_OK && !strcmp(stored, text);
}

int warned(TIFF *tif, const char *name) {
    int found = 0;
    for (const char *next; FTIFFNextWarning(tif, &next);) found += !strcmp(next, name);
    return found;
}

static int64_t read_at(void *user, uint64_t offset, void *buffer, size_t size) {
    Store *store = user;
    if (store->is_broken) return -1;
    if (offset >= store->size) return 0;
    if (size > store->size - offset) size = store->size - offset;
    memcpy(buffer, store->bytes + offset, size);
    store->bytes_read += size;
    return (int64_t)size;
}

static int32_t write_at(void *user, uint64_t offset, const void *data, size_t size) {
    Store *store = user;
    if (store->is_broken) return -1;
    if (offset + size > store->size) {
        CHECK(store->bytes = realloc(store->bytes, offset + size));
        memset(store->bytes + store->size, 0, offset + size - store->size);
        store->size = offset + size;
    }
    memcpy(store->bytes + offset, data, size);
    return 0;
}

static int64_t size_of(void *user) { return (int64_t)((Store *)user)->size; }

FTIFFCallbacks callbacks_of(Store *store) {
    return (FTIFFCallbacks){sizeof(FTIFFCallbacks), store, read_at, write_at, size_of};
}

uint8_t *entry_of(const Store *store, uint32_t tag) {
    uint32_t offset;
    memcpy(&offset, store->bytes + 4, sizeof offset);
    for (offset += 2; memcmp(store->bytes + offset, &(uint16_t){tag}, 2); offset += 12)
        CHECK(offset + 24 < store->size);
    return store->bytes + offset;
}

void expect_conformance(TIFF *tif, uint32_t profile, const char *designation) {
    FTIFFReport *report;
    FTIFFVerdict verdict = {.struct_size = sizeof verdict};
    OK(FTIFFCheck(tif, profile, 0, &report));
    OK(FTIFFGetVerdict(report, &verdict));
    CHECK(verdict.conforms && !strcmp(verdict.designation, designation));
    FTIFFFreeReport(report);
}
