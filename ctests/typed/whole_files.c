/* Replacing a file, and the jobs on whole files: tags, pages, comparing and plates. */
#include "check.h"

/* Writes a gray page of one pixel for each letter, which is its shade. */
static void write_shades(const char *path, const char *shades) {
    TIFF *tif = open_file(path, FTIFF_REPLACE);
    FTIFFTags *tags;
    OK(FTIFFNewImageTags(1, 1, 1, 8, PHOTOMETRIC_MINISBLACK, &tags));
    OK(FTIFFSetInteger(tags, TIFFTAG_XRESOLUTION, 300));
    for (; *shades; shades++) OK(FTIFFWritePage(tif, tags, NULL, shades, 1, 0, NULL, NULL));
    FTIFFFreeTags(tags);
    OK(FTIFFClose(tif));
}

/* Reads through libtiff's calls, so that they are shown to follow the changes. */
static void expect_shades(TIFF *tif, const char *shades) {
    char shade;
    CHECK(TIFFNumberOfDirectories(tif) == strlen(shades));
    for (uint32_t at = 0; shades[at]; at++)
        CHECK(TIFFSetDirectory(tif, at) && TIFFReadEncodedStrip(tif, 0, &shade, 1) == 1 && shade == shades[at]);
}

static void expect_file(const char *path, const char *shades) {
    TIFF *tif = open_file(path, FTIFF_READ);
    expect_shades(tif, shades);
    OK(FTIFFClose(tif));
}

static FTIFFNote note_of(const FTIFFNotes *notes, size_t index) {
    FTIFFNote note = {.struct_size = sizeof note};
    OK(FTIFFGetNote(notes, index, &note));
    return note;
}

static int32_t stop_at_the_second_page(void *user, double fraction) {
    (void)user;
    return fraction > 0.6;
}

TEST(a_file_is_replaced_only_by_a_whole_one) {
    write_shades("kept.tif", "ab");
    TIFF *old = open_file("kept.tif", FTIFF_READ), *tif = open_file("kept.tif", FTIFF_REPLACE);
    OK(FTIFFCopyPages(tif, old, "1", NULL, NULL, NULL, NULL));
    FTIFFDiscard(tif);
    FAILS(IO, "no page", FTIFFClose(open_file("kept.tif", FTIFF_REPLACE)));
    expect_file("kept.tif", "ab");
    tif = open_file("kept.tif", FTIFF_REPLACE);
    OK(FTIFFCopyPages(tif, old, "1,0", NULL, NULL, NULL, NULL));
    OK(FTIFFClose(old));
    TIFFClose(tif);
    expect_file("kept.tif", "ba");
    FAILS(USAGE, "mode is 4", FTIFFOpenMemory(NULL, 0, FTIFF_REPLACE, NULL, &tif));
}

TEST(pages_are_merged_arranged_and_split) {
    const char *paths[] = {"first.tif", "second.tif"};
    write_shades(paths[0], "ab");
    write_shades(paths[1], "c");
    TIFF *tif = open_file("book.tif", FTIFF_CREATE), *from = open_file(paths[0], FTIFF_READ);
    OK(FTIFFMergeFiles(tif, paths, 2, NULL, NULL, NULL, NULL));
    OK(FTIFFClose(tif));
    tif = open_file("book.tif", FTIFF_UPDATE);
    FAILS(CANCELLED, "cancelled", FTIFFInsertPages(tif, 0, from, NULL, NULL, NULL, stop_at_the_second_page, NULL));
    expect_shades(tif, "abc");
    OK(FTIFFInsertPages(tif, 1, from, "last-0", NULL, NULL, NULL, NULL));
    OK(FTIFFMovePage(tif, 4, 0));
    expect_shades(tif, "cabab");
    OK(FTIFFDeletePages(tif, "1,last"));
    expect_shades(tif, "cba");
    FAILS(USAGE, "no page left", FTIFFDeletePages(tif, "0-"));
    FTIFFNotes *notes;
    OK(FTIFFSplitFile(tif, "leaf-%02d.tif", "1-", NULL, NULL, NULL, NULL, &notes));
    CHECK(note_of(notes, 1).kind == FTIFF_NOTE_FILE && !strcmp(note_of(notes, 1).text, "leaf-02.tif"));
    FAILS(NOT_FOUND, "no note 9", FTIFFGetNote(notes, 9, SIZED(FTIFFNote, .kind = 0)));
    FTIFFFreeNotes(notes);
    OK(FTIFFClose(tif));
    OK(FTIFFClose(from));
    tif = open_file("leaf-02.tif", FTIFF_UPDATE);
    FAILS(USAGE, "no page left", FTIFFRemovePage(tif, 0));
    expect_shades(tif, "a");
    OK(FTIFFClose(tif));
}

TEST(tags_are_edited_and_compared) {
    const FTIFFTagEdit edits[] = {{"Artist", TEXT("Someone")}, {"GPS", NULL, 0}, {"Orientation", TEXT("90")}};
    FTIFFNotes *notes;
    write_shades("edited.tif", "ab");
    write_shades("other.tif", "ad");
    FAILS(USAGE, "90 is none of its values", FTIFFEditFile("edited.tif", edits, 3, NULL, 0, NULL, NULL, &notes));
    CHECK(!notes);
    OK(FTIFFEditFile("edited.tif", edits, 2, "1", 0, NULL, NULL, &notes));
    CHECK(note_of(notes, 0).kind == FTIFF_NOTE_WARNING && !strcmp(note_of(notes, 0).name, "tag-not-found"));
    FTIFFFreeNotes(notes);

    TIFF *one = open_file("edited.tif", FTIFF_READ), *other = open_file("other.tif", FTIFF_READ), *copy;
    OK(FTIFFCompare(one, other, NULL, NULL, NULL, &notes));
    FTIFFNote samples = note_of(notes, 0), tag = note_of(notes, 1);
    CHECK(samples.kind == FTIFF_NOTE_SAMPLES && samples.page == 1 && samples.pixels == 1 && samples.largest == 2);
    CHECK(tag.kind == FTIFF_NOTE_TAG && tag.tag == TIFFTAG_ARTIST && strstr(tag.text, "Someone"));
    FTIFFFreeNotes(notes);
    OK(FTIFFOpenMemory(NULL, 0, FTIFF_CREATE, NULL, &copy));
    OK(FTIFFCopyEdited(copy, one, &(FTIFFTagEdit){"315", NULL, 0}, 1, NULL, NULL, NULL));
    OK(FTIFFCompare(copy, other, SIZED(FTIFFCompareOptions, .tolerance = 2), NULL, NULL, &notes));
    FAILS(NOT_FOUND, "no note 0", FTIFFGetNote(notes, 0, &tag));
    FTIFFFreeNotes(notes);
    FTIFFDiscard(copy);
    OK(FTIFFClose(one));
    OK(FTIFFClose(other));
}

TEST(plates_are_merged_flattened_and_split) {
    const char *paths[] = {"1.tif", "2.tif"};
    write_shades(paths[0], "g");
    write_shades(paths[1], "k");
    FTIFFPlateOptions options = {.struct_size = sizeof options, .names = "Gold\nK", .inks = "Gold=0,0,100,0"};
    OK(FTIFFMergePlates(paths, 2, "inks.tif", &options, NULL, NULL, NULL, NULL));
    OK(FTIFFSplitPlates("inks.tif", "ink-%s.tif", NULL, NULL, NULL, NULL, NULL));
    expect_file("ink-Gold.tif", "g");
    OK(FTIFFFlatten("inks.tif", "flat.tif", NULL, NULL, NULL, NULL, NULL));
    OK(FTIFFSplitPlates("flat.tif", "flat-%s.tif", NULL, NULL, NULL, NULL, NULL));
    expect_file("flat-Yellow.tif", "g");
    expect_file("flat-Black.tif", "k");
}
