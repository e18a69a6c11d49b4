/* One handle changes the chain of pages, and another that knew the old chain then changes it too. */
#include "contents.h"
#include "observe.h"

typedef enum { APPEND, MOVE, SHRINK, UNLINK } Action;

typedef struct {
    Action action;
    int from_end; /* the page that it is done to, counted from 1 */
} Change;

static void apply(TIFF *tiff, Change change, unsigned count) {
    if (change.action == APPEND) {
        CHECK(!TIFFCreateDirectory(tiff) && try_numbered(tiff, 200 + change.from_end));
    } else if (change.action == UNLINK) {
        CHECK(TIFFUnlinkDirectory(tiff, count - change.from_end + 1));
    } else if (CHECK(TIFFSetDirectory(tiff, count - change.from_end))) {
        CHECK(change.action == MOVE ? TIFFSetField(tiff, TIFFTAG_COPYRIGHT, "grown") && TIFFRewriteDirectory(tiff)
                                    : TIFFUnsetField(tiff, TIFFTAG_ARTIST) && TIFFWriteDirectory(tiff));
    }
}

/* The first handle makes all the changes but the last. */
static Contents after(const Change changes[3], unsigned count, bool has_callbacks, bool has_two_handles) {
    MemoryFile file = {.bytes = numbered_file("w", count)};
    save_file("out.tif", file.bytes.data, file.bytes.size);
    TIFF *handles[2];
    FOR_EACH(tiff, handles) {
        *tiff = has_callbacks ? open_memory(&file, "r+") : open_file("out.tif", "r+");
        CHECK(TIFFNumberOfDirectories(*tiff) == count);
    }
    for (int i = 0; i < 3; i++) {
        apply(handles[i == 2 && has_two_handles], changes[i], count);
        count += (changes[i].action == APPEND) - (changes[i].action == UNLINK);
    }
    FOR_EACH(tiff, handles) TIFFClose(*tiff);
    Bytes written = load_file("out.tif");
    Contents contents = contents_of(has_callbacks ? file.bytes : written);
    free(written.data);
    free(file.bytes.data);
    return contents;
}

TEST(two_handles_leave_what_one_would) {
    static const unsigned counts[] = {4, 80};
    static const Change firsts[][2] = {{{MOVE, 1}, {MOVE, 1}},     {{MOVE, 2}, {MOVE, 1}},
                                       {{MOVE, 4}, {SHRINK, 1}},   {{SHRINK, 2}, {SHRINK, 1}},
                                       {{UNLINK, 2}, {UNLINK, 1}}, {{APPEND, 1}, {MOVE, 2}}};
    static const Change lasts[] = {{APPEND, 2}, {MOVE, 1}, {UNLINK, 1}};
    FOR_EACH(count, counts)
        FOR_EACH(first, firsts)
            FOR_EACH(last, lasts)
                for (int memory = 0; memory < 2; memory++) {
                    context("%u pages, changes %td and %td, callbacks %d", *count, first - firsts, last - lasts,
                            memory);
                    const Change changes[] = {(*first)[0], (*first)[1], *last};
                    CHECK(
                        !strcmp(after(changes, *count, memory, true).text, after(changes, *count, memory, false).text));
                }
}

/* The reference stands for another process, of which the library can learn only through the file. */
TEST(two_handles_of_two_libraries_keep_an_appended_page) {
    static const unsigned counts[] = {1, 80};
    FOR_EACH(count, counts) {
        context("%u pages", *count);
        Bytes file = numbered_file("w", *count);
        save_file("out.tif", file.data, file.size);
        free(file.data);
        TIFF *tiff = open_file("out.tif", "r+");
        CHECK(TIFFNumberOfDirectories(tiff) == *count);
        ON_REFERENCE {
            TIFF *other = open_file("out.tif", "r+");
            apply(other, (Change){MOVE, 1}, *count);
            TIFFClose(other);
        }
        apply(tiff, (Change){APPEND, 0}, *count);
        TIFFClose(tiff);
        file = load_file("out.tif");
        CHECK(strstr(contents_of(file).text, "* 200 ") != NULL);
        free(file.data);
    }
}

/* An edit does not walk a long chain, so what it appends may come to lie where a bad last link points. */
TEST(two_handles_mend_a_bad_last_link_that_an_edit_has_passed_over) {
    enum { PAGES = 20 };
    for (uint32_t beyond = 0; beyond < 400; beyond += 2) {
        context("a link to %u bytes past the end", beyond);
        MemoryFile file = {.bytes = numbered_file("wl", PAGES)};
        TIFF *tiff = open_memory(&file, "r+");
        CHECK(TIFFSetDirectory(tiff, PAGES - 1));
        uint8_t *last = file.bytes.data + TIFFCurrentDirOffset(tiff), zeros[128] = {127};
        uint32_t target = file.bytes.size + beyond;
        memcpy(last + 2 + 12 * *last, (uint8_t[]){target, target >> 8, 0, 0}, 4);
        TIFFClose(tiff);

        tiff = open_memory(&file, "r+");
        CHECK(TIFFSetField(tiff, TIFFTAG_XMLPACKET, (uint32_t)sizeof zeros, zeros) && TIFFRewriteDirectory(tiff));
        TIFFClose(tiff);
        tiff = open_memory(&file, "a");
        CHECK(try_numbered(tiff, 200));
        TIFFClose(tiff);
        CHECK(!strcmp(contents_of(file.bytes).text, "0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 200 "));
        uint32_t size;
        void *packet;
        tiff = open_memory(&file, "r");
        CHECK(TIFFGetField(tiff, TIFFTAG_XMLPACKET, &size, &packet) && !memcmp(packet, zeros, sizeof zeros));
        TIFFClose(tiff);
        free(file.bytes.data);
    }
}

TEST(two_handles_keep_a_page_behind_a_directory_that_both_change) {
    for (Action action = MOVE; action <= UNLINK; action++) {
        context("action %d", action);
        MemoryFile file = {.bytes = numbered_file("w", 1)};
        TIFF *one = open_memory(&file, "r+"), *other = open_memory(&file, "r+");
        apply(other, (Change){action, 1}, 1);
        apply(other, (Change){APPEND, 0}, 1);
        CHECK(TIFFUnsetField(one, TIFFTAG_ARTIST) && TIFFRewriteDirectory(one) == (action != UNLINK));
        TIFFClose(one);
        TIFFClose(other);
        CHECK(!strcmp(contents_of(file.bytes).text, action == UNLINK ? "200 " : "0- 200 "));
        free(file.bytes.data);
    }
}
