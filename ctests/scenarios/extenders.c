/* Tags that the caller defines, and tag methods that the caller overrides. */
#include "observe.h"

enum {
    TAG_TEXT = 65000,
    TAG_BYTE,
    TAG_SHORT,
    TAG_LONG,
    TAG_SIGNED,
    TAG_FLOAT,
    TAG_DOUBLE,
    TAG_RATIONAL,
    TAG_FIXED,
    TAG_VARIABLE,
    TAG_VARIABLE2,
    TAG_BLOB,
    TAG_COUNTED_TEXT,
    TAG_RATIONALS,
    TAG_VIRTUAL = 70000
};

static const TIFFFieldInfo FIELDS[] = {
    {TAG_TEXT, TIFF_VARIABLE, TIFF_VARIABLE, TIFF_ASCII, FIELD_CUSTOM, 1, 0, "Text"},
    {TAG_BYTE, 1, 1, TIFF_BYTE, FIELD_CUSTOM, 1, 0, "Byte"},
    {TAG_SHORT, 1, 1, TIFF_SHORT, FIELD_CUSTOM, 1, 0, "Short"},
    {TAG_LONG, 1, 1, TIFF_LONG, FIELD_CUSTOM, 0, 0, "Long"},
    {TAG_SIGNED, 1, 1, TIFF_SSHORT, FIELD_CUSTOM, 1, 0, "Signed"},
    {TAG_FLOAT, 1, 1, TIFF_FLOAT, FIELD_CUSTOM, 1, 0, "Float"},
    {TAG_DOUBLE, 1, 1, TIFF_DOUBLE, FIELD_CUSTOM, 1, 0, "Double"},
    {TAG_RATIONAL, 1, 1, TIFF_RATIONAL, FIELD_CUSTOM, 1, 0, "Rational"},
    {TAG_FIXED, 3, 3, TIFF_SLONG, FIELD_CUSTOM, 1, 0, "Fixed"},
    {TAG_VARIABLE, TIFF_VARIABLE, TIFF_VARIABLE, TIFF_DOUBLE, FIELD_CUSTOM, 1, 1, "Variable"},
    {TAG_VARIABLE2, TIFF_VARIABLE2, TIFF_VARIABLE2, TIFF_SHORT, FIELD_CUSTOM, 1, 1, "Variable2"},
    {TAG_BLOB, TIFF_VARIABLE2, TIFF_VARIABLE2, TIFF_UNDEFINED, FIELD_CUSTOM, 1, 1, "Blob"},
    {TAG_COUNTED_TEXT, TIFF_VARIABLE2, TIFF_VARIABLE2, TIFF_ASCII, FIELD_CUSTOM, 1, 1, "CountedText"},
    {TAG_RATIONALS, TIFF_VARIABLE, TIFF_VARIABLE, TIFF_SRATIONAL, FIELD_CUSTOM, 1, 1, "Rationals"},
};

static void set_custom_tags(TIFF *tiff) {
    SEE(TIFFSetField(tiff, TAG_TEXT, "some text"));
    SEE(TIFFSetField(tiff, TAG_BYTE, 200));
    SEE(TIFFSetField(tiff, TAG_SHORT, 60000));
    SEE(TIFFSetField(tiff, TAG_LONG, 4000000000u));
    SEE(TIFFSetField(tiff, TAG_SIGNED, -5));
    SEE(TIFFSetField(tiff, TAG_FLOAT, 1.5));
    SEE(TIFFSetField(tiff, TAG_DOUBLE, 0.1));
    SEE(TIFFSetField(tiff, TAG_RATIONAL, 0.75));
    SEE(TIFFSetField(tiff, TAG_FIXED, (int32_t[]){-1, 0, 1 << 30}));
    SEE(TIFFSetField(tiff, TAG_VARIABLE, 2, (double[]){1e300, -0.5}));
    SEE(TIFFSetField(tiff, TAG_VARIABLE2, 5, (uint16_t[]){1, 2, 3, 4, 5}));
    SEE(TIFFSetField(tiff, TAG_BLOB, 3, "\0\1\2"));
    SEE(TIFFSetField(tiff, TAG_COUNTED_TEXT, 6, "ab\0cd"));
    SEE(TIFFSetField(tiff, TAG_RATIONALS, 2, (float[]){-0.25f, 8}));
}

static int extender_calls;

static void add_fields(TIFF *tiff) {
    extender_calls++;
    if (TIFFMergeFieldInfo(tiff, FIELDS, COUNT(FIELDS))) CHECK(!"the fields merge");
}

SCENARIO(extender_defines_tags) {
    static const char *const modes[] = {"wl", "wb8"};
    CHECK(TIFFSetTagExtender(add_fields) == NULL);
    ON_REFERENCE TIFFSetTagExtender(add_fields);
    FOR_EACH(mode, modes) {
        context("%s", *mode);
        TIFF *tiff = open_file("out.tif", *mode);
        FOR_EACH(info, FIELDS) {
            const TIFFField *field = TIFFFieldWithName(tiff, info->field_name);
            REQUIRE(field != NULL);
            SEE_AS(info->field_name, "%u type=%d read=%d write=%d pass=%d size=%d count-size=%d anonymous=%d",
                   TIFFFieldTag(field), TIFFFieldDataType(field), TIFFFieldReadCount(field), TIFFFieldWriteCount(field),
                   TIFFFieldPassCount(field), TIFFFieldSetGetSize(field), TIFFFieldSetGetCountSize(field),
                   TIFFFieldIsAnonymous(field));
        }
        for (unsigned i = 0; i < 2; i++) {
            set_custom_tags(tiff);
            see_listed_tags(tiff);
            write_page(tiff, numbered_page(i));
        }
        TIFFClose(tiff);
        see_file("out.tif");
    }
    CHECK(TIFFSetTagExtender(NULL) == add_fields);
}

SCENARIO(extender_runs_for_each_directory) {
    make_numbered_pages("in.tif", "w", 2);
    TIFFSetTagExtender(add_fields);
    TIFF *tiff = open_file("in.tif", "r");
    SEE(extender_calls);
    CHECK(TIFFReadDirectory(tiff));
    SEE(extender_calls);
    CHECK(TIFFFindField(tiff, TAG_BLOB, TIFF_ANY) != NULL);
    TIFFClose(tiff);
    tiff = open_file("out.tif", "w");
    SEE(extender_calls);
    write_page(tiff, PAGE());
    SEE(extender_calls);
    TIFFClose(tiff);
}

/* Pillow merges one field at a time, from a descriptor on its stack. */
SCENARIO(fields_merged_without_an_extender) {
    TIFF *tiff = open_file("out.tif", "w");
    FOR_EACH(field, FIELDS) {
        TIFFFieldInfo copy = *field;
        SEE(TIFFMergeFieldInfo(tiff, &copy, 1));
        memset(&copy, 0xff, sizeof copy);
    }
    SEE(TIFFMergeFieldInfo(tiff, &(TIFFFieldInfo){TIFFTAG_ARTIST, 1, 1, TIFF_SHORT, FIELD_CUSTOM, 1, 0, "Again"}, 1));
    SEE(TIFFSetField(tiff, TIFFTAG_ARTIST, "still text"));
    set_custom_tags(tiff);
    write_page(tiff, PAGE());
    SEE(TIFFFindField(tiff, TAG_BLOB, TIFF_ANY) != NULL);
    TIFFClose(tiff);
    see_file("out.tif");
}

static TIFFTagMethods parent;
static int virtual_value, artist_sets, width_sets;

static int set_field(TIFF *tiff, uint32_t tag, va_list arguments) {
    artist_sets += tag == TIFFTAG_ARTIST;
    width_sets += tag == TIFFTAG_IMAGEWIDTH;
    if (tag == TIFFTAG_MAKE) return 0;
    if (tag != TAG_VIRTUAL) return parent.vsetfield(tiff, tag, arguments);
    virtual_value = va_arg(arguments, int);
    return 1;
}

static int get_field(TIFF *tiff, uint32_t tag, va_list arguments) {
    if (tag != TAG_VIRTUAL) return parent.vgetfield(tiff, tag, arguments);
    *va_arg(arguments, int *) = 2 * virtual_value;
    return 1;
}

static void print_directory(TIFF *tiff, FILE *file, long flags) {
    fprintf(file, "  Virtual: %d, flags %ld\n", virtual_value, flags);
    if (parent.printdir) parent.printdir(tiff, file, flags);
}

static void override_methods(TIFF *tiff) {
    static const TIFFFieldInfo field = {TAG_VIRTUAL, 0, 0, TIFF_ANY, 0, 1, 0, "Virtual"};
    TIFFMergeFieldInfo(tiff, &field, 1);
    TIFFTagMethods *methods = TIFFAccessTagMethods(tiff);
    parent = *methods;
    *methods = (TIFFTagMethods){set_field, get_field, print_directory};
}

SCENARIO(tag_methods_are_overridden) {
    Page page = PAGE(LZW, .predictor = PREDICTOR_HORIZONTAL);
    TIFFSetTagExtender(override_methods);
    TIFF *tiff = open_file("out.tif", "w");
    describe_page(tiff, page);
    SEE(TIFFSetField(tiff, TAG_VIRTUAL, 21));
    SEE(TIFFSetField(tiff, TIFFTAG_ARTIST, "passed on"));
    SEE(TIFFSetField(tiff, TIFFTAG_MAKE, "held back"));
    see_field(tiff, TAG_VIRTUAL);
    see_tags(tiff);
    SEE_AS("sets seen while writing", "%d %d", artist_sets, width_sets);
    write_pixels(tiff, page);
    TIFFClose(tiff);

    artist_sets = width_sets = 0;
    tiff = open_file("out.tif", "r");
    SEE_AS("sets seen while reading", "%d %d", artist_sets, width_sets);
    see_directory(tiff);
    FILE *file = fopen("printed.txt", "wb");
    TIFFPrintDirectory(tiff, file, TIFFPRINT_CURVES);
    fclose(file);
    Bytes text = load_file("printed.txt");
    CHECK(strstr((char *)text.data, "  Virtual: 21, flags 2\n") != NULL);
    free(text.data);
    TIFFClose(tiff);
}
