/* Open modes, descriptors, and files that cannot be opened. */
#include <fcntl.h>
#include <unistd.h>

#include "observe.h"

static void see_handle(TIFF *tiff) {
    SEE(TIFFGetMode(tiff));
    SEE(TIFFIsBigEndian(tiff));
    SEE(TIFFIsByteSwapped(tiff));
    SEE(TIFFIsMSB2LSB(tiff));
    SEE(TIFFIsTiled(tiff));
    SEE(TIFFIsUpSampled(tiff));
    SEE(TIFFCurrentDirectory(tiff));
    SEE(TIFFCurrentRow(tiff));
    SEE(TIFFCurrentStrip(tiff));
    SEE_TEXT(TIFFFileName(tiff));
}

TEST(version_names_libtiff_then_ferrotiff) {
    const char *start = "LIBTIFF, Version 4.7.2\n";
    CHECK(!strncmp(TIFFGetVersion(), start, strlen(start)));
    CHECK(strstr(TIFFGetVersion(), "ferrotiff") != NULL);
    ON_REFERENCE CHECK(strstr(TIFFGetVersion(), "ferrotiff") == NULL);
}

SCENARIO(open_for_writing) {
    static const char *const modes[] = {"w", "wl", "wb", "w4", "w8", "wb8", "w8l", "w+", "wL", "wB", "wmc", "a", "a8b"};
    FOR_EACH(mode, modes) {
        context("%s", *mode);
        remove("out.tif");
        TIFF *tiff = open_file("out.tif", *mode);
        see_handle(tiff);
        SEE(TIFFCurrentDirOffset(tiff));
        write_page(tiff, PAGE(.bits = 16));
        TIFFClose(tiff);
        see_file("out.tif");
    }
}

SCENARIO(open_for_reading) {
    static const char *const modes[] = {"r", "r+", "rm", "rM", "rc", "rC", "rD", "rO", "rL", "rB", "rb", "rl", "r8"};
    static const char *const kinds[] = {"wl", "wb8"};
    FOR_EACH(kind, kinds)
        FOR_EACH(mode, modes) {
            context("%s of %s", *mode, *kind);
            make_file("in.tif", *kind, PAGE(.bits = 16));
            TIFF *tiff = open_file("in.tif", *mode);
            see_handle(tiff);
            SEE(TIFFCurrentDirOffset(tiff));
            SEE(TIFFIsBigTIFF(tiff));
            see_directory(tiff);
            TIFFClose(tiff);
        }
}

SCENARIO(open_header_only) {
    make_numbered_pages("in.tif", "wb", 2);
    TIFF *tiff = open_file("in.tif", "rh");
    SEE(TIFFIsBigEndian(tiff));
    SEE(page_number(tiff));
    CHECK(TIFFReadDirectory(tiff));
    SEE(page_number(tiff));
    CHECK(TIFFSetDirectory(tiff, 1));
    check_pixels(tiff, numbered_page(1));
    TIFFClose(tiff);
}

SCENARIO(open_to_append) {
    static const char *const kinds[] = {"wl", "wb", "wl8", "wb8"};
    FOR_EACH(kind, kinds) {
        context("%s", *kind);
        make_numbered_pages("pages.tif", *kind, 2);
        for (unsigned number = 2; number < 4; number++) {
            /* libtiff spoils a file of the machine's byte order if it is asked for the other one. */
            TIFF *tiff = open_file("pages.tif", number == 2 ? "a" : IS_BIG_ENDIAN ? "ab" : "al");
            SEE(page_number(tiff));
            SEE(TIFFNumberOfDirectories(tiff));
            write_page(tiff, PAGE(.bits = 16, .seed = number));
            TIFFClose(tiff);
        }
        TIFFClose(open_file("pages.tif", "a"));
        see_file("pages.tif");
    }
}

SCENARIO(open_truncates) {
    make_numbered_pages("out.tif", "w", 3);
    TIFFClose(open_file("out.tif", "wl"));
    Bytes file = load_file("out.tif");
    SEE_BYTES(file.data, file.size);
    free(file.data);
}

SCENARIO(open_fails) {
    static const struct {
        const char *name, *bytes;
        size_t size;
    } files[] = {
        {"empty", "", 0},
        {"short", "II*", 3},
        {"text", "not a picture", 13},
        {"version", "II\x2c\0\x08\0\0\0", 8},
        {"far", "II*\0\xff\xff\0\0", 8},
        {"cut", "MM\0*\0\0\0\x08\0\x05\x01", 11},
        {"offset-size", "II+\0\x04\0\0\0\x10\0\0\0\0\0\0\0", 16},
    };
    FOR_EACH(file, files) {
        context("%s", file->name);
        save_file(file->name, file->bytes, file->size);
        CHECK(TIFFOpen(file->name, "r") == NULL);
    }
    context("arguments");
    make_file("good.tif", "w", PAGE());
    CHECK(TIFFOpen("absent.tif", "r") == NULL);
    CHECK(TIFFOpen("absent.tif", "r+") == NULL);
    CHECK(TIFFOpen("no/folder.tif", "w") == NULL);
    CHECK(TIFFOpen("good.tif", "x") == NULL);
    CHECK(TIFFOpen("good.tif", "") == NULL);
    CHECK(TIFFOpen("text", "a") == NULL);
}

SCENARIO(open_odd_names) {
    static const char *const names[] = {"two words.tif", "caf\xc3\xa9.tif", "latin\xe9\xff.tif", "100%s%n.tif"};
    FOR_EACH(name, names) {
        CHECK(TIFFOpen(*name, "r") == NULL);
        TIFF *tiff = open_file(*name, "w");
        SEE_TEXT(TIFFFileName(tiff));
        write_page(tiff, PAGE());
        TIFFClose(tiff);
        see_file(*name);
    }
}

static bool is_open(int descriptor) { return fcntl(descriptor, F_GETFD) != -1; }

SCENARIO(open_descriptor) {
    int descriptor = open("out.tif", O_RDWR | O_CREAT, 0600);
    TIFF *tiff = TIFFFdOpen(descriptor, "by descriptor", "w");
    REQUIRE(tiff != NULL);
    CHECK(TIFFFileno(tiff) == descriptor);
    /* libtiff keeps the descriptor in the first bytes of the pointer. */
    CHECK((int)(intptr_t)TIFFClientdata(tiff) == descriptor || (IS_BIG_ENDIAN && library_in_use() == REFERENCE));
    describe_page(tiff, PAGE());
    write_pixels(tiff, PAGE());
    TIFFCleanup(tiff);
    CHECK(is_open(descriptor));
    see_file("out.tif");

    lseek(descriptor, 0, SEEK_SET);
    tiff = TIFFFdOpenExt(descriptor, "again", "r", NULL);
    REQUIRE(tiff != NULL);
    check_pixels(tiff, PAGE());
    TIFFClose(tiff);
    CHECK(!is_open(descriptor));

    save_file("text", "not a picture", 13);
    descriptor = open("text", O_RDONLY);
    CHECK(TIFFFdOpen(descriptor, "text", "r") == NULL);
    CHECK(close(descriptor) == 0);
}

SCENARIO(open_gives_working_procedures) {
    uint8_t header[4];
    make_file("in.tif", "wb", PAGE());
    TIFF *tiff = open_file("in.tif", "r");
    thandle_t handle = TIFFClientdata(tiff);
    int descriptor = TIFFFileno(tiff);
    SEE(TIFFGetSizeProc(tiff)(handle));
    SEE(TIFFGetSeekProc(tiff)(handle, 0, SEEK_SET));
    SEE(TIFFGetReadProc(tiff)(handle, header, sizeof header));
    SEE_BYTES(header, sizeof header);
    SEE(TIFFGetSeekProc(tiff)(handle, 0, SEEK_END));
    CHECK(TIFFGetWriteProc(tiff) && TIFFGetCloseProc(tiff) && TIFFGetMapFileProc(tiff) && TIFFGetUnmapFileProc(tiff));
    check_pixels(tiff, PAGE());
    CHECK(is_open(descriptor));
    TIFFClose(tiff);
    CHECK(!is_open(descriptor));
}

SCENARIO(handle_setters) {
    int first, second;
    make_file("in.tif", "w", PAGE());
    TIFF *tiff = open_file("in.tif", "r");
    const char *name = TIFFSetFileName(tiff, "another name");
    SEE_TEXT(name);
    SEE_TEXT(TIFFFileName(tiff));
    TIFFSetFileName(tiff, name);
    int descriptor = TIFFSetFileno(tiff, 99);
    SEE(TIFFFileno(tiff));
    SEE(TIFFSetFileno(tiff, descriptor));
    SEE(TIFFSetMode(tiff, O_RDWR));
    SEE(TIFFSetMode(tiff, O_RDONLY));
    thandle_t handle = TIFFSetClientdata(tiff, &first);
    CHECK(TIFFClientdata(tiff) == &first);
    CHECK(TIFFSetClientdata(tiff, handle) == &first);

    CHECK(TIFFGetClientInfo(tiff, "first") == NULL);
    TIFFSetClientInfo(tiff, &first, "first");
    TIFFSetClientInfo(tiff, &second, "second");
    CHECK(TIFFGetClientInfo(tiff, "first") == &first && TIFFGetClientInfo(tiff, "second") == &second);
    TIFFSetClientInfo(tiff, &second, "first");
    CHECK(TIFFSetDirectory(tiff, 0) && TIFFGetClientInfo(tiff, "first") == &second);
    TIFFClose(tiff);
}
