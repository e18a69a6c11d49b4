/* Moving among the pages of a file. */
#include "observe.h"

static void see_position(TIFF *tiff) {
    SEE_AS("position", "page %d, directory %u at %ju, last %d", page_number(tiff), (unsigned)TIFFCurrentDirectory(tiff),
           (uintmax_t)TIFFCurrentDirOffset(tiff), TIFFLastDirectory(tiff));
}

SCENARIO(navigate_in_any_order) {
    static const char *const kinds[] = {"wl", "wb8"};
    static const tdir_t order[] = {3, 3, 0, 4, 1, 2};
    FOR_EACH(kind, kinds) {
        uint64_t offsets[5];
        context("%s", *kind);
        make_numbered_pages("in.tif", *kind, COUNT(offsets));
        TIFF *tiff = open_file("in.tif", "r");
        SEE(TIFFNumberOfDirectories(tiff));
        FOR_EACH(offset, offsets) {
            see_position(tiff);
            *offset = TIFFCurrentDirOffset(tiff);
            SEE(TIFFReadDirectory(tiff));
        }
        SEE(page_number(tiff));
        check_pixels(tiff, numbered_page(4));
        FOR_EACH(number, order) {
            SEE(TIFFSetDirectory(tiff, *number));
            SEE(TIFFNumberOfDirectories(tiff));
            see_position(tiff);
            check_pixels(tiff, numbered_page(*number));
        }
        SEE(TIFFReadDirectory(tiff));
        see_position(tiff);
        FOR_EACH(number, order) {
            SEE(TIFFSetSubDirectory(tiff, offsets[*number]));
            see_position(tiff);
        }
        SEE(TIFFReadDirectory(tiff));
        see_position(tiff);
        TIFFClose(tiff);
    }
}

SCENARIO(navigate_out_of_range) {
    make_numbered_pages("in.tif", "w", 3);
    TIFF *tiff = open_file("in.tif", "r");
    SEE(TIFFSetDirectory(tiff, 3));
    SEE(TIFFSetDirectory(tiff, 70000));
    SEE(TIFFSetDirectory(tiff, 1));
    see_position(tiff);
    SEE(TIFFSetSubDirectory(tiff, 1 << 30));
    SEE(TIFFSetDirectory(tiff, 2));
    check_pixels(tiff, numbered_page(2));
    TIFFClose(tiff);
}

/* Replaces the link that ends the last directory of a little-endian classic file. */
static void link_last_page(const char *path, bool to_first) {
    TIFF *tiff = open_file(path, "r");
    uint32_t target = to_first ? TIFFCurrentDirOffset(tiff) : 1 << 30;
    while (TIFFReadDirectory(tiff)) continue;
    size_t last = TIFFCurrentDirOffset(tiff);
    TIFFClose(tiff);
    Bytes file = load_file(path);
    for (int i = 0; i < 4; i++) file.data[last + 2 + 12 * file.data[last] + i] = target >> 8 * i;
    save_file(path, file.data, file.size);
    free(file.data);
}

SCENARIO(navigate_a_broken_chain) {
    for (int loop = 0; loop < 2; loop++) {
        context("%s", loop ? "loop" : "link past the end");
        make_numbered_pages("in.tif", "wl", 3);
        ON_REFERENCE link_last_page("in.tif", loop);
        TIFF *tiff = open_file("in.tif", "r");
        int pages = 1;
        while (pages < 10 && TIFFReadDirectory(tiff)) pages++;
        /* Whether the break is an error or a warning is the library's choice. */
        take_messages();
        SEE(pages);
        SEE(TIFFSetDirectory(tiff, 1));
        check_pixels(tiff, numbered_page(1));
        TIFFClose(tiff);
    }
}

SCENARIO(navigate_while_writing) {
    TIFF *tiff = open_file("out.tif", "w");
    for (unsigned i = 0; i < 3; i++) {
        write_page(tiff, numbered_page(i));
        SEE(TIFFCurrentDirectory(tiff));
        SEE(TIFFNumberOfDirectories(tiff));
        SEE(page_number(tiff));
    }
    SEE(TIFFSetDirectory(tiff, 1));
    check_pixels(tiff, numbered_page(1));
    TIFFFreeDirectory(tiff);
    SEE(TIFFCreateDirectory(tiff));
    write_page(tiff, numbered_page(3));
    TIFFClose(tiff);
    see_file("out.tif");
}
