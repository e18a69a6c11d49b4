#include "observe.h"

/* libtiff keeps these outside its tag list. */
static const uint32_t UNLISTED_TAGS[] = {
    TIFFTAG_SUBFILETYPE,     TIFFTAG_IMAGEWIDTH,       TIFFTAG_IMAGELENGTH,      TIFFTAG_BITSPERSAMPLE,
    TIFFTAG_COMPRESSION,     TIFFTAG_PHOTOMETRIC,      TIFFTAG_THRESHHOLDING,    TIFFTAG_FILLORDER,
    TIFFTAG_ORIENTATION,     TIFFTAG_SAMPLESPERPIXEL,  TIFFTAG_ROWSPERSTRIP,     TIFFTAG_MINSAMPLEVALUE,
    TIFFTAG_MAXSAMPLEVALUE,  TIFFTAG_XRESOLUTION,      TIFFTAG_YRESOLUTION,      TIFFTAG_PLANARCONFIG,
    TIFFTAG_XPOSITION,       TIFFTAG_YPOSITION,        TIFFTAG_GROUP3OPTIONS,    TIFFTAG_GROUP4OPTIONS,
    TIFFTAG_RESOLUTIONUNIT,  TIFFTAG_PAGENUMBER,       TIFFTAG_TRANSFERFUNCTION, TIFFTAG_PREDICTOR,
    TIFFTAG_COLORMAP,        TIFFTAG_HALFTONEHINTS,    TIFFTAG_TILEWIDTH,        TIFFTAG_TILELENGTH,
    TIFFTAG_BADFAXLINES,     TIFFTAG_CLEANFAXDATA,     TIFFTAG_INKNAMES,         TIFFTAG_CONSECUTIVEBADFAXLINES,
    TIFFTAG_NUMBEROFINKS,    TIFFTAG_EXTRASAMPLES,     TIFFTAG_SAMPLEFORMAT,     TIFFTAG_SMINSAMPLEVALUE,
    TIFFTAG_SMAXSAMPLEVALUE, TIFFTAG_YCBCRSUBSAMPLING, TIFFTAG_YCBCRPOSITIONING, TIFFTAG_REFERENCEBLACKWHITE,
    TIFFTAG_IMAGEDEPTH,      TIFFTAG_TILEDEPTH,
};

static bool is_offset(uint32_t tag) { return tag == TIFFTAG_EXIFIFD || tag == TIFFTAG_GPSIFD; }

void see_listed_tags(TIFF *tiff) {
    char list[1024] = "";
    for (int i = 0; i < TIFFGetTagListCount(tiff); i++) {
        uint32_t tag = TIFFGetTagListEntry(tiff, i);
        snprintf(list + strlen(list), sizeof list - strlen(list), " %u", tag);
        if (!is_offset(tag)) see_field(tiff, tag);
    }
    SEE_AS("tag list", "%s", list);
}

void see_tags(TIFF *tiff) {
    char list[1024] = "", text[FIELD_TEXT_SIZE];
    FOR_EACH(tag, UNLISTED_TAGS) {
        const TIFFField *field = TIFFFindField(tiff, *tag, TIFF_ANY);
        if (!field || !field_text(tiff, field, TIFFGetField, text)) continue;
        sprintf(list + strlen(list), " %u", *tag);
        see_field(tiff, *tag);
    }
    SEE_AS("other tags that are set", "%s", list);
    see_listed_tags(tiff);
}

void see_geometry(TIFF *tiff) {
    SEE_AS("scanline size", "%td", (ptrdiff_t)TIFFScanlineSize(tiff));
    if (TIFFIsTiled(tiff)) SEE_AS("layout", "%u tiles of %td", TIFFNumberOfTiles(tiff), (ptrdiff_t)TIFFTileSize(tiff));
    else SEE_AS("layout", "%u strips of %td", TIFFNumberOfStrips(tiff), (ptrdiff_t)TIFFStripSize(tiff));
}

void see_segments(TIFF *tiff) {
    bool tiled = TIFFIsTiled(tiff);
    uint32_t count = tiled ? TIFFNumberOfTiles(tiff) : TIFFNumberOfStrips(tiff);
    size_t size = tiled ? TIFFTileSize(tiff) : TIFFStripSize(tiff), total = 0;
    uint8_t *pixels = calloc(count + 1, size);
    for (uint32_t i = 0; i < count; i++) {
        if (!TIFFGetStrileByteCount(tiff, i)) {
            SEE_AS("absent segment", "%u", i);
            continue;
        }
        tmsize_t read = (tiled ? TIFFReadEncodedTile : TIFFReadEncodedStrip)(tiff, i, pixels + total, -1);
        if (read < 0) CHECK(!"every segment that is present decodes");
        else total += read;
    }
    SEE_BYTES(pixels, total);
    free(pixels);
}

void see_directory(TIFF *tiff) {
    see_tags(tiff);
    see_geometry(tiff);
    see_segments(tiff);
}

static void see_pages(const char *path, const char *reader) {
    subcontext("%s read by %s", path, reader);
    TIFF *tiff = TIFFOpen(path, "r");
    if (!CHECK(tiff != NULL)) return;
    SEE_AS("header", "big-endian %d, BigTIFF %d", TIFFIsBigEndian(tiff), TIFFIsBigTIFF(tiff));
    SEE(TIFFNumberOfDirectories(tiff));
    int page = 0;
    do {
        subcontext("%s page %d read by %s", path, page++, reader);
        see_directory(tiff);
    } while (TIFFReadDirectory(tiff));
    TIFFClose(tiff);
}

void see_file(const char *path) {
    ON_REFERENCE see_pages(path, "the reference");
    see_pages(path, "its writer");
    subcontext("after %s", path);
}

Bytes load_file(const char *path) {
    FILE *file = fopen(path, "rb");
    if (!file || fseek(file, 0, SEEK_END)) REQUIRE(!"the file can be read");
    size_t size = ftell(file);
    Bytes bytes = {calloc(size + 1, 1), 0};
    rewind(file);
    bytes.size = fread(bytes.data, 1, size, file);
    fclose(file);
    return bytes;
}

void save_file(const char *path, const void *data, size_t size) {
    FILE *file = fopen(path, "wb");
    if (!file || fwrite(data, 1, size, file) != size || fclose(file)) REQUIRE(!"the file can be written");
}
