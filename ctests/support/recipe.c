#include "recipe.h"

#include "observe.h"

static uint8_t *put(uint8_t *out, uint32_t value, int size) {
    for (int i = 0; i < size; i++) *out++ = value >> 8 * i;
    return out;
}

uint8_t *put_entry(uint8_t *out, const Entry *entry) {
    return put(put(put(put(out, entry->tag, 2), entry->type, 2), entry->count, 4), entry->value, 4);
}

static int by_tag(const void *a, const void *b) { return ((const Entry *)a)->tag - ((const Entry *)b)->tag; }

/* The tests give SHORTs, LONGs and fractions as C arrays, which are in the machine's byte order. */
static void put_values(uint8_t *file, const uint8_t *payload, size_t size, const Entry *entry) {
    bool is_fraction = entry->type == TIFF_RATIONAL;
    size_t width = entry->type == TIFF_SHORT ? 2 : entry->type == TIFF_LONG || is_fraction ? 4 : 0;
    uint64_t length = (uint64_t)entry->count * width << is_fraction;
    if (length <= 4 || entry->value < PAYLOAD || entry->value + length > PAYLOAD + size) return;
    for (size_t at = entry->value; at < entry->value + length; at += width) {
        uint16_t narrow = 0;
        uint32_t wide = 0;
        memcpy(width == 2 ? (void *)&narrow : &wide, payload + at - PAYLOAD, width);
        put(file + at, narrow | wide, width);
    }
}

void build_file(const char *path, const void *payload, size_t size, Entry *entries, size_t count) {
    size_t directory = PAYLOAD + size + size % 2, total = directory + 2 + 12 * count + 4;
    uint8_t *file = calloc(total, 1);
    put(put(put(file, TIFF_LITTLEENDIAN, 2), TIFF_VERSION_CLASSIC, 2), directory, 4);
    memcpy(file + PAYLOAD, payload, size);
    for (size_t i = 0; i < count; i++) put_values(file, payload, size, &entries[i]);
    qsort(entries, count, sizeof *entries, by_tag);
    uint8_t *out = put(file + directory, count, 2);
    for (const Entry *entry = entries; entry < entries + count; entry++) out = put_entry(out, entry);
    save_file(path, file, total);
    free(file);
}
