/* EXIF, GPS and custom directories, and SubIFDs. */
#include "observe.h"

static const char *const MODES[] = {"wl", "wb", "wl8", "wb8"};

static uint64_t write_exif(TIFF *tiff) {
    uint64_t offset = 0;
    SEE(TIFFSetField(tiff, EXIFTAG_EXPOSURETIME, 1.0 / 128));
    SEE(TIFFSetField(tiff, EXIFTAG_EXIFVERSION, "0231"));
    SEE(TIFFSetField(tiff, EXIFTAG_DATETIMEORIGINAL, "2001:02:03 04:05:06"));
    SEE(TIFFSetField(tiff, EXIFTAG_EXPOSUREBIASVALUE, -0.5));
    SEE(TIFFSetField(tiff, EXIFTAG_MAKERNOTE, 5, "\1\2\0\3\4"));
    SEE(TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, 1));
    SEE(TIFFWriteCustomDirectory(tiff, &offset));
    CHECK(offset && offset % 2 == 0);
    return offset;
}

static uint64_t write_gps(TIFF *tiff) {
    uint64_t offset = 0;
    SEE(TIFFSetField(tiff, GPSTAG_VERSIONID, "\2\2\0\0"));
    SEE(TIFFSetField(tiff, GPSTAG_LATITUDEREF, "N"));
    SEE(TIFFSetField(tiff, GPSTAG_LATITUDE, (double[]){51, 28, 38.25}));
    SEE(TIFFSetField(tiff, GPSTAG_ALTITUDE, 46.5));
    SEE(TIFFWriteCustomDirectory(tiff, &offset));
    return offset;
}

static void see_metadata(const char *reader) {
    uint64_t exif = 0, gps = 0;
    subcontext("read by %s", reader);
    TIFF *tiff = open_file("out.tif", "r");
    REQUIRE(TIFFGetField(tiff, TIFFTAG_EXIFIFD, &exif) && TIFFGetField(tiff, TIFFTAG_GPSIFD, &gps));
    SEE(TIFFReadEXIFDirectory(tiff, exif));
    see_listed_tags(tiff);
    SEE(TIFFReadGPSDirectory(tiff, gps));
    see_listed_tags(tiff);
    SEE(TIFFReadCustomDirectory(tiff, exif, _TIFFGetExifFields()));
    see_listed_tags(tiff);
    SEE(TIFFReadCustomDirectory(tiff, gps, _TIFFGetGpsFields()));
    see_listed_tags(tiff);
    SEE(TIFFReadEXIFDirectory(tiff, 1 << 30));
    SEE(TIFFSetDirectory(tiff, 0));
    check_pixels(tiff, PAGE());
    TIFFClose(tiff);
}

static void see_file_and_metadata(void) {
    see_file("out.tif");
    ON_REFERENCE see_metadata("the reference");
    see_metadata("its writer");
}

SCENARIO(exif_and_gps_before_the_page) {
    FOR_EACH(mode, MODES) {
        context("%s", *mode);
        TIFF *tiff = open_file("out.tif", *mode);
        SEE(TIFFCreateEXIFDirectory(tiff));
        uint64_t exif = write_exif(tiff);
        SEE(TIFFCreateCustomDirectory(tiff, _TIFFGetGpsFields()));
        uint64_t gps = write_gps(tiff);
        TIFFFreeDirectory(tiff);
        SEE(TIFFCreateDirectory(tiff));
        SEE(TIFFSetField(tiff, TIFFTAG_EXIFIFD, exif) && TIFFSetField(tiff, TIFFTAG_GPSIFD, gps));
        write_page(tiff, PAGE());
        TIFFClose(tiff);
        see_file_and_metadata();
    }
}

SCENARIO(exif_and_gps_after_the_page) {
    FOR_EACH(mode, MODES) {
        context("%s", *mode);
        TIFF *tiff = open_file("out.tif", *mode);
        SEE(TIFFSetField(tiff, TIFFTAG_EXIFIFD, (uint64_t)0) && TIFFSetField(tiff, TIFFTAG_GPSIFD, (uint64_t)0));
        write_page(tiff, PAGE());
        SEE(TIFFCreateEXIFDirectory(tiff));
        uint64_t exif = write_exif(tiff);
        SEE(TIFFCreateGPSDirectory(tiff));
        uint64_t gps = write_gps(tiff);
        SEE(TIFFSetDirectory(tiff, 0));
        SEE(TIFFSetField(tiff, TIFFTAG_EXIFIFD, exif) && TIFFSetField(tiff, TIFFTAG_GPSIFD, gps));
        SEE(TIFFWriteDirectory(tiff));
        write_page(tiff, numbered_page(1));
        TIFFClose(tiff);
        see_file_and_metadata();
    }
}

static void see_children(const char *reader) {
    uint16_t count = 0;
    uint64_t *stored, offsets[2];
    subcontext("read by %s", reader);
    TIFF *tiff = open_file("out.tif", "r");
    CHECK(TIFFSetDirectory(tiff, 1));
    REQUIRE(TIFFGetField(tiff, TIFFTAG_SUBIFD, &count, &stored) && count == 2);
    memcpy(offsets, stored, sizeof offsets);
    for (int i = count - 1; i >= 0; i--) {
        CHECK(TIFFSetSubDirectory(tiff, offsets[i]));
        CHECK(TIFFCurrentDirOffset(tiff) == offsets[i] && page_number(tiff) == 10 + i);
        see_directory(tiff);
    }
    SEE(TIFFReadDirectory(tiff));
    SEE(page_number(tiff));
    SEE(TIFFLastDirectory(tiff));
    SEE(TIFFNumberOfDirectories(tiff));
    SEE(TIFFSetDirectory(tiff, 2));
    SEE(page_number(tiff));
    SEE(TIFFCurrentDirectory(tiff));
    TIFFClose(tiff);
}

SCENARIO(sub_directories) {
    FOR_EACH(mode, MODES) {
        context("%s", *mode);
        TIFF *tiff = open_file("out.tif", *mode);
        write_page(tiff, numbered_page(0));
        SEE(TIFFSetField(tiff, TIFFTAG_SUBIFD, 2, (uint64_t[]){0, 0}));
        write_page(tiff, numbered_page(1));
        for (unsigned i = 10; i < 12; i++) {
            TIFFSetField(tiff, TIFFTAG_SUBFILETYPE, FILETYPE_REDUCEDIMAGE);
            write_page(tiff, numbered_page(i));
        }
        write_page(tiff, numbered_page(2));
        TIFFClose(tiff);
        see_file("out.tif");
        ON_REFERENCE see_children("the reference");
        see_children("its writer");
    }
}

TEST(field_arrays_look_empty_to_a_program_that_peeks) {
    static const uint64_t zeros[3];
    CHECK(_TIFFGetExifFields() != _TIFFGetGpsFields());
    CHECK(!memcmp(_TIFFGetExifFields(), zeros, sizeof zeros) && !memcmp(_TIFFGetGpsFields(), zeros, sizeof zeros));
}
