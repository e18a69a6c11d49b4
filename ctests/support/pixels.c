/* Makes up the pixels of a page, in the layout that libtiff's caller sees. */
#include "page.h"

typedef struct {
    uint32_t left, top, width, height, plane;
} Area;

static uint32_t divide_up(uint32_t a, uint32_t b) { return a / b + (a % b != 0); }

static uint32_t segment_width(Page page) { return page.tile_width ? page.tile_width : page.width; }

static uint32_t segment_height(Page page) {
    return page.tile_width ? page.tile_length : page.rows_per_strip ? page.rows_per_strip : page.height;
}

uint32_t plane_count(Page page) { return page.planar == PLANARCONFIG_SEPARATE ? page.samples : 1; }

uint32_t segment_count(Page page) {
    return divide_up(page.width, segment_width(page)) * divide_up(page.height, segment_height(page)) *
           plane_count(page);
}

static Area segment_area(Page page, uint32_t segment) {
    uint32_t per_plane = segment_count(page) / plane_count(page), across = divide_up(page.width, segment_width(page));
    Area area = {.width = segment_width(page), .height = segment_height(page), .plane = segment / per_plane};
    area.left = segment % per_plane % across * area.width;
    area.top = segment % per_plane / across * area.height;
    if (!page.tile_width && area.height > page.height - area.top) area.height = page.height - area.top;
    return area;
}

static bool is_in_blocks(Page page) { return page.subsampling[0] && !page.as_rgb && plane_count(page) == 1; }

static size_t row_size(Page page, Area area) {
    return divide_up(area.width * (page.samples / plane_count(page)) * page.bits, 8);
}

size_t segment_size(Page page, uint32_t segment) {
    Area area = segment_area(page, segment);
    uint32_t across = page.subsampling[0], down = page.subsampling[1];
    if (!is_in_blocks(page)) return row_size(page, area) * area.height;
    return (size_t)divide_up(area.width, across) * divide_up(area.height, down) * (across * down + 2);
}

/* Patches of flat colour, ramps and noise, so that a codec meets runs, matches and literals. */
static uint64_t level(const Page *page, uint32_t x, uint32_t y, uint32_t channel) {
    uint32_t phase = (3 * x + 2 * y + 70 * channel + 11 * page->seed) % 384;
    uint64_t ramp = (uint64_t)(32 + (phase < 192 ? phase : 383 - phase)) * 0x0101010101010101;
    uint64_t noise = (x + 1 + ((uint64_t)y << 20) + ((uint64_t)(channel + 8 * page->seed) << 40)) * 0x9e3779b97f4a7c15;
    noise = (noise ^ noise >> 29) * 0xbf58476d1ce4e5b9;
    uint32_t patch = page->smooth ? 0 : (x / 13 + y / 5) % 4;
    return patch == 0 ? ramp : patch == 1 ? noise ^ noise >> 32 : patch == 2 ? 0 : UINT64_MAX;
}

static void put_sample(const Page *page, uint8_t *row, size_t index, uint64_t level) {
    /* LogLuv's u' and v' stay below 0.5. */
    if (page->photometric == PHOTOMETRIC_LOGLUV && page->bits == 16 && index % 3) level /= 4;
    uint64_t value = level >> (64 - page->bits);
    double wide = (double)level / 0x1p64;
    float narrow = (float)wide;
    bool real = page->format == SAMPLEFORMAT_IEEEFP;
    if (page->bits == 8) row[index] = value;
    else if (page->bits == 16) memcpy(row + 2 * index, &(uint16_t){value}, 2);
    else if (page->bits == 32) memcpy(row + 4 * index, real ? (void *)&narrow : &(uint32_t){value}, 4);
    else if (page->bits == 64) memcpy(row + 8 * index, real ? (void *)&wide : &value, 8);
    else
        for (size_t bit = 0, at = index * page->bits; bit < page->bits; bit++, at++)
            row[at / 8] |= (value >> (page->bits - 1 - bit) & 1) << (7 - at % 8);
}

static void fill_blocks(const Page *page, Area area, uint8_t *out) {
    uint32_t across = page->subsampling[0], down = page->subsampling[1];
    for (uint32_t y = area.top; y < area.top + area.height; y += down)
        for (uint32_t x = area.left; x < area.left + area.width; x += across) {
            for (uint32_t i = 0; i < across * down; i++) *out++ = level(page, x + i % across, y + i / across, 0) >> 56;
            for (uint32_t chroma = 1; chroma <= 2; chroma++) *out++ = level(page, x, y, chroma) >> 56;
        }
}

void fill_segment(Page page, uint32_t segment, uint8_t *out) {
    Area area = segment_area(page, segment);
    uint32_t samples = page.samples / plane_count(page);
    memset(out, 0, segment_size(page, segment));
    if (is_in_blocks(page)) {
        fill_blocks(&page, area, out);
        return;
    }
    for (uint32_t y = 0; y < area.height; y++, out += row_size(page, area))
        for (uint32_t i = 0; i < area.width * samples; i++)
            put_sample(&page, out, i, level(&page, area.left + i / samples, area.top + y, area.plane + i % samples));
}

Bytes page_pixels(Page page) {
    Bytes pixels = {malloc(segment_size(page, 0) * segment_count(page)), 0};
    for (uint32_t i = 0; i < segment_count(page); pixels.size += segment_size(page, i++))
        fill_segment(page, i, pixels.data + pixels.size);
    return pixels;
}
