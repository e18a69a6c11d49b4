#include "tags.h"

typedef enum { SHORT, LONG, REAL, TEXT, PAIR, SHORTS, BYTES } Form;

static const struct Tag {
    uint32_t number;
    const char *name;
    Form form;
    uint32_t values[3];
} TAGS[] = {
#define TAG(name, form, ...)                                                                                           \
    {                                                                                                                  \
        TIFFTAG_##name, #name, form, { __VA_ARGS__ }                                                                   \
    }
    TAG(ARTIST, TEXT, 2, 9, 40),
    TAG(IMAGEDESCRIPTION, TEXT, 30, 3, 90),
    TAG(XRESOLUTION, REAL, 72, 300, 1),
    TAG(YRESOLUTION, REAL, 72, 300, 1),
    TAG(XPOSITION, REAL, 1, 2, 0),
    TAG(YPOSITION, REAL, 1, 2, 0),
    TAG(RESOLUTIONUNIT, SHORT, 2, 3, 9),
    TAG(ORIENTATION, SHORT, 1, 4, 0),
    TAG(SUBFILETYPE, LONG, 0, 1, 2),
    TAG(PAGENUMBER, PAIR, 0, 1, 7),
    TAG(MAXSAMPLEVALUE, SHORT, 255, 1, 100),
    TAG(ICCPROFILE, BYTES, 20, 3, 60),
    TAG(EXTRASAMPLES, SHORTS, 0, 1, 2),
    TAG(PHOTOMETRIC, SHORT, 1, 0, 2),
    TAG(SAMPLEFORMAT, SHORT, 1, 2, 1),
    TAG(PREDICTOR, SHORT, 1, 2, 2),
    TAG(COMPRESSION, SHORT, COMPRESSION_NONE, COMPRESSION_LZW, COMPRESSION_PACKBITS),
    TAG(PLANARCONFIG, SHORT, 1, 2, 1),
    TAG(BITSPERSAMPLE, SHORT, 8, 16, 8),
    TAG(SAMPLESPERPIXEL, SHORT, 1, 3, 4),
    TAG(ROWSPERSTRIP, LONG, 2, 1, 100),
    TAG(IMAGEWIDTH, LONG, 4, 20, 33),
    TAG(IMAGELENGTH, LONG, 4, 5, 20),
    TAG(TILEWIDTH, LONG, 16, 32, 16),
    TAG(TILELENGTH, LONG, 16, 32, 16),
};
enum { TAG_COUNT = sizeof TAGS / sizeof *TAGS };

uint32_t chosen_tag(uint32_t choice) { return TAGS[choice % TAG_COUNT].number; }

static const struct Tag *find(uint32_t number) {
    const struct Tag *tag = TAGS;
    while (tag->number != number) tag++;
    return tag;
}

static int set_value(TIFF *tiff, const struct Tag *tag, uint32_t value) {
    char text[100] = "";
    uint16_t kind = value;
    if (tag->form == TEXT || tag->form == BYTES) memset(text, 'a' + value % 26, value);
    switch (tag->form) {
    case REAL: return TIFFSetField(tiff, tag->number, (double)value);
    case TEXT: return TIFFSetField(tiff, tag->number, text);
    case PAIR: return TIFFSetField(tiff, tag->number, value, 9);
    case SHORTS: return TIFFSetField(tiff, tag->number, 1, &kind);
    case BYTES: return TIFFSetField(tiff, tag->number, value, text);
    default: return TIFFSetField(tiff, tag->number, value);
    }
}

bool set_tag(TIFF *tiff, uint32_t number, uint32_t choice) {
    const struct Tag *tag = find(number);
    char call[100];
    snprintf(call, sizeof call, "TIFFSetField(%s, %u)", tag->name, tag->values[choice % 3]);
    return record_integer(HERE, call, set_value(tiff, tag, tag->values[choice % 3]));
}

bool unset_tag(TIFF *tiff, uint32_t number) {
    char call[100];
    snprintf(call, sizeof call, "TIFFUnsetField(%s)", find(number)->name);
    return record_integer(HERE, call, TIFFUnsetField(tiff, number));
}

void get_tag(TIFF *tiff, uint32_t number, bool defaulted) {
    const struct Tag *tag = find(number);
    int (*get)(TIFF *, uint32_t, ...) = defaulted ? TIFFGetFieldDefaulted : TIFFGetField;
    union {
        uint16_t shorts[2];
        uint32_t count;
        float real;
    } value = {0};
    const void *values = NULL;
    char call[100];
    snprintf(call, sizeof call, "TIFFGetField%s(%s)", defaulted ? "Defaulted" : "", tag->name);
    int found = tag->form == TEXT   ? get(tiff, number, &values)
                : tag->form == PAIR ? get(tiff, number, &value.shorts[0], &value.shorts[1])
                                    : get(tiff, number, &value, &values);
    if (!found) SEE_AS(call, "absent");
    else if (tag->form == TEXT) record_text(HERE, call, values);
    else if (tag->form == REAL) SEE_AS(call, "%g", value.real);
    else if (tag->form == BYTES) record_bytes(HERE, call, values, value.count);
    else if (tag->form == SHORTS) record_bytes(HERE, call, values, 2 * value.shorts[0]);
    else if (tag->form == LONG) SEE_AS(call, "%u", value.count);
    else SEE_AS(call, "%u %u", value.shorts[0], value.shorts[1]);
}

void get_all_tags(TIFF *tiff) {
    for (size_t i = 0; i < TAG_COUNT; i++) get_tag(tiff, TAGS[i].number, false);
}

void describe_image(TIFF *tiff, uint32_t kind, uint32_t shape) {
    static const uint16_t SCHEMES[] = {COMPRESSION_NONE, COMPRESSION_LZW, COMPRESSION_PACKBITS,
                                       COMPRESSION_ADOBE_DEFLATE};
    static const uint32_t SIDES[] = {4, 5, 20}, STRIP_ROWS[] = {2, 1, 100, 0, 0};
    uint32_t scheme = SCHEMES[kind % 4], samples = kind / 4 % 3 ? 2 + kind / 4 % 3 : 1,
             bits = kind / 12 % 4 == 3 ? 16 : 8;
    uint32_t planar = samples > 1 && kind / 48 % 3 == 2 ? PLANARCONFIG_SEPARATE : PLANARCONFIG_CONTIG;
    uint32_t width = SIDES[shape % 3], height = SIDES[shape / 3 % 3], rows = STRIP_ROWS[shape / 9 % 5];
    const uint32_t fields[][2] = {
        {TIFFTAG_IMAGEWIDTH, width},
        {TIFFTAG_IMAGELENGTH, height},
        {TIFFTAG_BITSPERSAMPLE, bits},
        {TIFFTAG_SAMPLESPERPIXEL, samples},
        {TIFFTAG_PHOTOMETRIC, samples == 1 ? PHOTOMETRIC_MINISBLACK : PHOTOMETRIC_RGB},
        {TIFFTAG_PLANARCONFIG, planar},
        {TIFFTAG_COMPRESSION, scheme},
        {rows ? TIFFTAG_ROWSPERSTRIP : TIFFTAG_TILEWIDTH, rows ? rows : 16},
        {rows ? TIFFTAG_ROWSPERSTRIP : TIFFTAG_TILELENGTH, rows ? rows : 16},
    };
    char call[200], results[16] = "";
    for (size_t i = 0; i < sizeof fields / sizeof *fields; i++)
        results[i] = '0' + TIFFSetField(tiff, fields[i][0], fields[i][1]);
    snprintf(call, sizeof call, "describe(%u by %u, %u samples of %u bits, planar %u, compression %u, %s %u)", width,
             height, samples, bits, planar, scheme, rows ? "strips of" : "tiles of", rows ? rows : 16);
    SEE_AS(call, "%s", results);
}
