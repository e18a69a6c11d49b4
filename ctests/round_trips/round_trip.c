#include "round_trip.h"

#include <math.h>

static void name_case(Page page, const char *mode) {
    char layout[64], settings[128] = "";
    if (page.tile_width) sprintf(layout, "tiles %ux%u", page.tile_width, page.tile_length);
    else sprintf(layout, "%s/%u", page.by_scanline ? "scanlines" : "strips", page.rows_per_strip);
    if (page.subsampling[0]) sprintf(settings, " ycbcr=%ux%u", page.subsampling[0], page.subsampling[1]);
    if (page.as_rgb) strcat(settings, " as-rgb");
    FOR_EACH(setting, page.writing)
        if (setting->tag) sprintf(settings + strlen(settings), " %u=%g", setting->tag, setting->value);
    context("%s %ux%u %s %ux%u-bit format=%u photometric=%u planar=%u fill=%u compression=%u predictor=%u%s", mode,
            page.width, page.height, layout, page.samples, page.bits, page.format, page.photometric, page.planar,
            page.fill_order, page.compression, page.predictor, settings);
}

static double sample_at(Page page, const uint8_t *data, size_t index) {
    if (page.bits == 8) return data[index] / 255.0;
    if (page.bits == 16) return ((const uint16_t *)data)[index] / 65535.0;
    if (page.format != SAMPLEFORMAT_IEEEFP) return ((const uint32_t *)data)[index] / 0x1p32;
    return page.bits == 32 ? ((const float *)data)[index] : ((const double *)data)[index];
}

/* The root mean square, as a fraction of full scale. */
static double error_between(Page page, Bytes a, Bytes b) {
    size_t count = a.size / (page.bits / 8);
    double sum = 0;
    for (size_t i = 0; i < count; i++) sum += pow(sample_at(page, a.data, i) - sample_at(page, b.data, i), 2);
    return sqrt(sum / count);
}

static Bytes read_back(const char *path, Page page) {
    TIFF *tiff = TIFFOpen(path, "r");
    if (!CHECK(tiff != NULL)) return (Bytes){0};
    SEE_AS("header", "big-endian %d, BigTIFF %d", TIFFIsBigEndian(tiff), TIFFIsBigTIFF(tiff));
    see_tags(tiff);
    Bytes pixels = read_pixels(tiff, page);
    see_geometry(tiff);
    TIFFClose(tiff);
    return pixels;
}

static bool same(Bytes a, Bytes b) { return a.data && b.data && !memcmp(a.data, b.data, a.size); }

static Bytes reference_result(Page page) {
    Bytes pixels;
    subcontext("the reference reads its own");
    ON_REFERENCE pixels = read_back("theirs.tif", page);
    return pixels;
}

static void judge_lossy(Page page, Bytes source, Bytes exported, Bytes imported) {
    /* The slack is for pictures so small that one rounding step decides the figure. */
    const double ratio = 1.25, slack = 1.5 / 255;
    Bytes expected = reference_result(page);
#ifdef __FP_FAST_FMA
    /* Here the reference multiplies and adds in one step, which changes the last bit of LERC's doubles. */
    bool is_fused = page.compression == COMPRESSION_LERC && page.bits == 64 && imported.data && expected.data;
    CHECK(is_fused ? error_between(page, imported, expected) < 1e-12 : same(imported, expected));
#else
    CHECK(same(imported, expected));
#endif
    CHECK(exported.data && expected.data &&
          error_between(page, source, exported) <= ratio * error_between(page, source, expected) + slack);
    free(expected.data);
}

/* libtiff loses the first pixel of each PixarLog row unless a segment has three or four samples, so what it reads is
 * no measure. Its files of the other byte order do not hold the source either. */
static void judge_thin_pixarlog(Page page, bool is_swapped, Bytes source, Bytes imported) {
    const double slack = 1.5 / 255;
    subcontext("ferrotiff reads its own");
    Bytes own = read_back("ours.tif", page);
    CHECK(library_in_use() == REFERENCE || (own.data && error_between(page, source, own) <= slack));
    CHECK(library_in_use() == REFERENCE || is_swapped ||
          (imported.data && error_between(page, source, imported) <= slack));
    free(own.data);
}

/* libtiff 4.5 swaps the bytes once too often when it writes these. It reads them correctly. */
static bool reference_writes_wrongly(Page page, bool is_swapped) {
    return is_swapped && page.predictor == PREDICTOR_FLOATINGPOINT;
}

/* libtiff misreads some of its own files of these kinds. */
static bool reference_reads_wrongly(Page page, bool is_swapped) {
    return page.compression == COMPRESSION_CCITTRLE || (is_swapped && page.compression == COMPRESSION_SGILOG) ||
           (is_swapped && page.compression == COMPRESSION_LERC && page.format == SAMPLEFORMAT_IEEEFP);
}

static void judge_lossless(Page page, bool is_swapped, Bytes source, Bytes exported, Bytes imported) {
    bool bad_writer = reference_writes_wrongly(page, is_swapped),
         bad_reader = reference_reads_wrongly(page, is_swapped);
    Bytes flawed = bad_writer || bad_reader ? reference_result(page) : (Bytes){0};
    bool export_may_be_flawed = bad_reader || library_in_use() == REFERENCE;
    subcontext("pixels");
    CHECK(same(exported, source) || (export_may_be_flawed && same(exported, flawed)));
    CHECK(same(imported, source) || same(imported, flawed));
    free(flawed.data);
}

void round_trip(Page page, const char *mode, Fidelity fidelity) {
    Bytes source = page_pixels(page), exported, imported;
    name_case(page, mode);
    subcontext("ferrotiff writes");
    TIFF *tiff = open_file("ours.tif", mode);
    write_page(tiff, page);
    TIFFClose(tiff);
    subcontext("the reference reads ferrotiff's");
    ON_REFERENCE exported = read_back("ours.tif", page);

    subcontext("the reference writes");
    make_file("theirs.tif", mode, page);
    subcontext("ferrotiff reads the reference's");
    imported = read_back("theirs.tif", page);
    if (fidelity == LOSSLESS) judge_lossless(page, strchr(mode, IS_BIG_ENDIAN ? 'l' : 'b'), source, exported, imported);
    else if (page.compression == COMPRESSION_PIXARLOG && page.samples / plane_count(page) < 3)
        judge_thin_pixarlog(page, strchr(mode, IS_BIG_ENDIAN ? 'l' : 'b'), source, imported);
    else judge_lossy(page, source, exported, imported);
    free(source.data);
    free(exported.data);
    free(imported.data);
    /* Truncating a file makes some file systems wait for the disk. */
    remove("ours.tif");
    remove("theirs.tif");
}

/* One pixel; widths off a byte and a tile edge; a short last strip; an exact fit; more rows to a strip than there are.
 */
static const struct {
    uint32_t width, height, rows_per_strip, tile_width, tile_length;
} SIZES[] = {{37, 21, 8, 16, 16}, {1, 1, 1, 16, 16}, {65, 35, 16, 32, 16}, {32, 32, 16, 16, 32}, {7, 19, 64, 48, 16}};

static void round_trip_variant(Page page, int access, int layouts, Fidelity fidelity, bool is_swapped) {
    static unsigned turn;
    turn++;
    __typeof__(SIZES[0]) size = SIZES[turn % COUNT(SIZES)];
    page.seed = turn;
    page.width = size.width;
    page.height = size.height;
    /* JPEG wants whole blocks of rows in each strip but the last. */
    page.rows_per_strip = page.compression == COMPRESSION_JPEG && size.height > 8 ? (size.rows_per_strip + 15) / 16 * 16
                                                                                  : size.rows_per_strip;
    page.by_scanline = access == SCANLINES;
    if (access == TILES) page.tile_width = size.tile_width, page.tile_length = size.tile_length;
    if (layouts & FILL_ORDERS && turn % 3 == 0) page.fill_order = FILLORDER_LSB2MSB;
    round_trip(page, (char[]){'w', is_swapped != IS_BIG_ENDIAN ? 'b' : 'l', turn % 7 < 3 ? '8' : 0, 0}, fidelity);
}

void round_trip_layouts(Page page, int layouts, Fidelity fidelity) {
    int last_planar = layouts & PLANES && page.samples > 1 ? PLANARCONFIG_SEPARATE : PLANARCONFIG_CONTIG;
    for (int access = STRIPS; access <= TILES; access *= 2)
        for (page.planar = PLANARCONFIG_CONTIG; access & layouts && page.planar <= last_planar; page.planar++)
            for (int is_swapped = 0; is_swapped < 2; is_swapped++)
                round_trip_variant(page, access, layouts, fidelity, is_swapped);
}
