#include "fields.h"

#include <inttypes.h>

static uint16_t short_field(TIFF *tiff, uint32_t tag) {
    uint16_t value = 0;
    TIFFGetFieldDefaulted(tiff, tag, &value);
    return value;
}

Shape shape_of(TIFF *tiff, const TIFFField *field) {
    TIFFDataType type = TIFFFieldDataType(field);
    int count = TIFFFieldReadCount(field);
    Shape shape = {AS_SCALAR, TIFFFieldSetGetSize(field), TIFFFieldSetGetCountSize(field), count,
                   type == TIFF_RATIONAL || type == TIFF_SRATIONAL || type == TIFF_FLOAT || type == TIFF_DOUBLE};
    bool of_image = TIFFFindField(tiff, TIFFTAG_IMAGEWIDTH, TIFF_ANY);
    switch (of_image ? TIFFFieldTag(field) : 0) {
    case TIFFTAG_BITSPERSAMPLE:
    case TIFFTAG_COMPRESSION:
    case TIFFTAG_MINSAMPLEVALUE:
    case TIFFTAG_MAXSAMPLEVALUE:
    case TIFFTAG_SAMPLEFORMAT:
    case TIFFTAG_DATATYPE: return (Shape){AS_SCALAR, 2, 0, 1, false};
    case TIFFTAG_XRESOLUTION:
    case TIFFTAG_YRESOLUTION:
    case TIFFTAG_XPOSITION:
    case TIFFTAG_YPOSITION: return (Shape){AS_SCALAR, 4, 0, 1, true};
    case TIFFTAG_SMINSAMPLEVALUE:
    case TIFFTAG_SMAXSAMPLEVALUE:
    case TIFFTAG_LERC_MAXZERROR: return (Shape){AS_SCALAR, 8, 0, 1, true};
    case TIFFTAG_PAGENUMBER:
    case TIFFTAG_HALFTONEHINTS:
    case TIFFTAG_YCBCRSUBSAMPLING:
    case TIFFTAG_DOTRANGE: return (Shape){AS_PAIR, 2, 0, 2, false};
    case TIFFTAG_COLORMAP:
    case TIFFTAG_TRANSFERFUNCTION:
        return (Shape){AS_TABLES, 2, 0, 1u << short_field(tiff, TIFFTAG_BITSPERSAMPLE) % 32, false};
    case TIFFTAG_INKNAMES: return (Shape){AS_TEXT, 1, 0, 0, false};
    }
    if (TIFFFieldTag(field) > UINT16_MAX) return (Shape){AS_SCALAR, sizeof(int), 0, 1, false};
    if (TIFFFieldPassCount(field)) shape.convention = AS_COUNTED;
    else if (type == TIFF_ASCII) shape.convention = AS_TEXT;
    else if (count != 1) shape.convention = AS_ARRAY;
    if (count < 0) shape.count = count == TIFF_SPP ? short_field(tiff, TIFFTAG_SAMPLESPERPIXEL) : 1;
    return shape;
}

/* The first values in full, and a hash of them all. */
static void append_values(char *text, Shape shape, const void *data, uint32_t count) {
    enum { SHOWN = 3 };
    uint32_t hash = 0;
    for (uint32_t i = 0; data && i < count; i++) {
        union {
            uint8_t u8;
            uint16_t u16;
            uint32_t u32;
            uint64_t u64;
            float f32;
            double f64;
        } value;
        char word[32];
        memcpy(&value, (const char *)data + (size_t)i * shape.size, shape.size);
        uint64_t whole = shape.size == 1   ? value.u8
                         : shape.size == 2 ? value.u16
                         : shape.size == 4 ? value.u32
                                           : value.u64;
        hash = 31 * hash + (whole ^ whole >> 32);
        if (i >= SHOWN) continue;
        if (shape.real) sprintf(word, " %.9g", shape.size == 4 ? value.f32 : value.f64);
        else sprintf(word, " %" PRIu64, whole);
        strcat(text, word);
    }
    if (count > SHOWN) sprintf(text + strlen(text), " ...%08" PRIx32, hash);
}

bool field_text(TIFF *tiff, const TIFFField *field, Getter get, char text[FIELD_TEXT_SIZE]) {
    static const uint8_t UNTOUCHED[8] = {0xa5, 0xa5, 0xa5, 0xa5, 0xa5, 0xa5, 0xa5, 0xa5};
    Shape shape = shape_of(tiff, field);
    uint32_t tag = TIFFFieldTag(field), long_count = 0;
    uint16_t short_count = 0, pair[2];
    _Alignas(8) uint8_t scalar[16];
    void *data[3] = {0};
    strcpy(text, "unset");
    switch (shape.convention) {
    case AS_SCALAR:
        memset(scalar, UNTOUCHED[0], sizeof scalar);
        if (!get(tiff, tag, scalar)) return false;
        strcpy(text, memcmp(scalar + shape.size, UNTOUCHED, sizeof UNTOUCHED) ? "stored too wide:" : "value");
        append_values(text, shape, scalar, 1);
        break;
    case AS_PAIR:
        if (!get(tiff, tag, &pair[0], &pair[1])) return false;
        sprintf(text, "pair %u %u", pair[0], pair[1]);
        break;
    case AS_TEXT:
        if (!get(tiff, tag, data)) return false;
        snprintf(text, FIELD_TEXT_SIZE, "text of %zu: %s", strlen(data[0]), (char *)data[0]);
        break;
    case AS_ARRAY:
        if (!get(tiff, tag, data)) return false;
        strcpy(text, "array");
        append_values(text, shape, data[0], shape.count);
        break;
    case AS_COUNTED:
        if (!get(tiff, tag, shape.count_size == 2 ? (void *)&short_count : &long_count, data)) return false;
        sprintf(text, "%" PRIu32 " of", long_count + short_count);
        append_values(text, shape, data[0], long_count + short_count);
        break;
    case AS_TABLES:
        if (!get(tiff, tag, &data[0], &data[1], &data[2])) return false;
        strcpy(text, "tables");
        FOR_EACH(table, data)
            if (*table) append_values(text, shape, *table, shape.count);
        break;
    }
    return true;
}

static void see_through(TIFF *tiff, uint32_t tag, Getter get, const char *how) {
    char label[40], text[FIELD_TEXT_SIZE] = "unknown";
    const TIFFField *field = TIFFFindField(tiff, tag, TIFF_ANY);
    if (field) field_text(tiff, field, get, text);
    sprintf(label, "%stag %" PRIu32, how, tag);
    SEE_AS(label, "%s", text);
}

void see_field(TIFF *tiff, uint32_t tag) { see_through(tiff, tag, TIFFGetField, ""); }

void see_defaulted_field(TIFF *tiff, uint32_t tag) { see_through(tiff, tag, TIFFGetFieldDefaulted, "defaulted "); }
