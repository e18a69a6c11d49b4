/* Every way to read or change the chain of pages, with every fault at every call: no page is lost, and success is true.
 */
#include "contents.h"
#include "faulty_file.h"

enum { PAGES = 12, LAST = PAGES - 1, NEW = 50 };
#define FIRST_SIX "0 1 2 3 4 5 "
#define ALL FIRST_SIX "6 7 8 9 10 11 "

static bool append(TIFF *tiff) { return try_numbered(tiff, NEW); }

static bool create_and_append(TIFF *tiff) { return !TIFFCreateDirectory(tiff) && append(tiff); }

static bool mark(TIFF *tiff, tdir_t page) {
    return TIFFSetDirectory(tiff, page) && TIFFSetField(tiff, TIFFTAG_COPYRIGHT, "makes the directory grow");
}

static bool rewrite_first(TIFF *tiff) { return mark(tiff, 0) && TIFFRewriteDirectory(tiff); }

static bool rewrite_last(TIFF *tiff) { return mark(tiff, LAST) && TIFFRewriteDirectory(tiff); }

static bool flush_middle(TIFF *tiff) { return mark(tiff, 6) && TIFFFlush(tiff); }

static bool shrink_middle(TIFF *tiff) {
    return TIFFSetDirectory(tiff, 6) && TIFFUnsetField(tiff, TIFFTAG_ARTIST) && TIFFWriteDirectory(tiff);
}

static bool unlink_middle(TIFF *tiff) { return TIFFUnlinkDirectory(tiff, 7); }

static bool append_with_checkpoints(TIFF *tiff) {
    describe_numbered(tiff, NEW);
    return TIFFCheckpointDirectory(tiff) && try_numbered_pixels(tiff, NEW) && TIFFCheckpointDirectory(tiff) &&
           TIFFSetField(tiff, TIFFTAG_COPYRIGHT, "makes the directory grow") && TIFFWriteDirectory(tiff);
}

static bool append_deferred(TIFF *tiff) {
    describe_numbered(tiff, NEW);
    return TIFFDeferStrileArrayWriting(tiff) && TIFFWriteCheck(tiff, 0, "test") && TIFFWriteDirectory(tiff) &&
           TIFFSetDirectory(tiff, PAGES) && TIFFForceStrileArrayWriting(tiff) && try_numbered_pixels(tiff, NEW) &&
           TIFFFlush(tiff);
}

static bool append_with_sub_ifds(TIFF *tiff) {
    return TIFFSetField(tiff, TIFFTAG_SUBIFD, 2, (uint64_t[2]){0}) && append(tiff) && try_numbered(tiff, 1) &&
           try_numbered(tiff, 2);
}

static bool add_exif(TIFF *tiff) {
    uint64_t offset;
    return !TIFFCreateEXIFDirectory(tiff) && TIFFSetField(tiff, EXIFTAG_LENSMAKE, "a long name") &&
           TIFFWriteCustomDirectory(tiff, &offset) && TIFFSetDirectory(tiff, 6) &&
           TIFFSetField(tiff, TIFFTAG_EXIFIFD, offset) && TIFFRewriteDirectory(tiff);
}

static const struct {
    const char *mode;
    bool (*run)(TIFF *);
    const char *result;
} CHANGES[] = {{"a", append, ALL "50 "},
               {"r+", create_and_append, ALL "50 "},
               {"r+", rewrite_first, "0* 1 2 3 4 5 6 7 8 9 10 11 "},
               {"r+", rewrite_last, FIRST_SIX "6 7 8 9 10 11* "},
               {"a", rewrite_last, FIRST_SIX "6 7 8 9 10 11* "},
               {"r+h", flush_middle, FIRST_SIX "6* 7 8 9 10 11 "},
               {"r+", shrink_middle, FIRST_SIX "6- 7 8 9 10 11 "},
               {"r+", unlink_middle, FIRST_SIX "7 8 9 10 11 "},
               {"a", append_with_checkpoints, ALL "50* "},
               {"a", append_deferred, ALL "50 "},
               {"a", append_with_sub_ifds, ALL "50[1][2] "},
               {"r+", add_exif, FIRST_SIX "6e 7 8 9 10 11 "}};
static const char *const KINDS[] = {"wl", "wb8"};

TEST(faults_lose_no_page_of_a_chain_that_is_changed) {
    FOR_EACH(kind, KINDS)
        FOR_EACH(change, CHANGES)
            for (Fault fault = FAIL_ONCE; fault < SHRINK; fault++) {
                Bytes original = numbered_file(*kind, PAGES);
                for (int at = 1, calls = 1; at <= calls; at++) {
                    context("%s, change %td, fault %d at call %d", *kind, change - CHANGES, fault, at);
                    FaultyFile file = faulty_file(original, fault, at);
                    TIFF *tiff = open_faulty(&file, change->mode);
                    bool done = tiff && change->run(tiff);
                    if (tiff && !done) TIFFSetMode(tiff, 0);
                    TIFFClose(tiff);
                    CHECK(done == (take_messages().errors == 0));
                    CHECK(done || (file.calls >= at && fault != SHORT_ONCE && fault != INTERRUPTED));
                    const Contents found = contents_of(file.file.bytes);
                    /* A page that takes several calls may be left unfinished behind the others. */
                    CHECK(done ? !strcmp(found.text, change->result) : !strncmp(found.text, ALL, strlen(ALL)));
                    calls = file.calls < at ? 0 : at + 1;
                    free(file.file.bytes.data);
                }
                free(original.data);
            }
}

static void read_on(TIFF *tiff, char *end) {
    do try_listing_page(tiff, &end), *end++ = ' ';
    while (TIFFReadDirectory(tiff));
}

static void read_by_number(TIFF *tiff, char *end) {
    for (tdir_t page = 0, count = TIFFNumberOfDirectories(tiff); page < count && TIFFSetDirectory(tiff, page); page++)
        try_listing_page(tiff, &end), *end++ = ' ';
}

TEST(faults_are_never_taken_for_the_end_of_a_chain) {
    static const char *const modes[] = {"r", "r+"};
    static void (*const ways[])(TIFF *, char *) = {read_on, read_by_number};
    Bytes original = numbered_file("w", PAGES);
    FOR_EACH(mode, modes)
        FOR_EACH(way, ways)
            for (Fault fault = FAIL_ONCE; fault < SHRINK; fault++) {
                for (int at = 1, calls = 1; at <= calls; at++) {
                    context("%s, way %td, fault %d at call %d", *mode, way - ways, fault, at);
                    FaultyFile file = faulty_file(original, fault, at);
                    Contents found = {""};
                    TIFF *tiff = open_faulty(&file, *mode);
                    if (tiff) (*way)(tiff, found.text);
                    TIFFClose(tiff);
                    CHECK((take_messages().errors > 0 || !strcmp(found.text, ALL)) && !file.file.writes);
                    calls = file.calls < at ? 0 : at + 1;
                    free(file.file.bytes.data);
                }
            }
    free(original.data);
}

static tmsize_t read_all_or_nothing(thandle_t handle, void *buffer, tmsize_t size) {
    MemoryFile *file = handle;
    return file->position + size > file->bytes.size ? 0 : memory_read(file, buffer, size);
}

/* Many programs that read from memory refuse a read that would pass the end. */
SCENARIO(a_refused_read_across_the_end_is_no_fault) {
    MemoryFile file = {.bytes = numbered_file("w", 1)};
    /* The Artist is last in the file. */
    file.bytes.size -= 4;
    TIFF *tiff = TIFFClientOpen("memory", "r", &file, read_all_or_nothing, memory_write, memory_seek, memory_close,
                                memory_size, NULL, NULL);
    take_messages();
    REQUIRE(tiff != NULL);
    Contents found = {""};
    read_on(tiff, found.text);
    CHECK(!strcmp(found.text, "0- "));
    TIFFClose(tiff);
    free(file.bytes.data);
}

static tmsize_t never_read(thandle_t handle, void *buffer, tmsize_t size) {
    (void)handle, (void)buffer, (void)size;
    return 0;
}

TEST(a_new_file_needs_no_read_function_that_works) {
    MemoryFile file = {0};
    TIFF *tiff = TIFFClientOpen("memory", "w", &file, never_read, memory_write, memory_seek, memory_close, memory_size,
                                NULL, NULL);
    CHECK(append_with_checkpoints(tiff) && try_numbered(tiff, 1));
    memory_seek(&file, 0, SEEK_END);
    memory_write(&file, "the program's own", 16);
    CHECK(append_with_sub_ifds(tiff) && try_numbered(tiff, 3));
    TIFFClose(tiff);
    CHECK(!take_messages().errors && !strcmp(contents_of(file.bytes).text, "50* 1 50[1][2] 3 "));
    free(file.bytes.data);
}

TEST(a_sub_ifd_that_is_written_again_as_a_page_leaves_its_parent_alone) {
    MemoryFile file = {0};
    TIFF *tiff = open_memory(&file, "w");
    CHECK(TIFFSetField(tiff, TIFFTAG_SUBIFD, 1, (uint64_t[1]){0}) && try_numbered(tiff, 0));
    describe_numbered(tiff, 1);
    CHECK(try_numbered_pixels(tiff, 1) && TIFFCheckpointDirectory(tiff));
    TIFFSetSubDirectory(tiff, 0);
    CHECK(TIFFCheckpointDirectory(tiff) && TIFFSetField(tiff, TIFFTAG_COPYRIGHT, "grown") && TIFFWriteDirectory(tiff));
    TIFFClose(tiff);
    CHECK(!strcmp(contents_of(file.bytes).text, "0[1] 1* "));
    free(file.bytes.data);
}
