/* Where the file's position is after a call, which a program sees through its descriptor or its own functions. */
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "memory_file.h"
#include "observe.h"

/* A file behind either kind of I/O. */
typedef struct {
    int fd;
    MemoryFile memory;
} File;

static TIFF *create(File *file, bool has_descriptor, const char *mode) {
    context("%s, %s", has_descriptor ? "descriptor" : "callbacks", mode);
    *file = (File){.fd = has_descriptor ? open("out.tif", O_RDWR | O_CREAT | O_TRUNC, 0600) : -1};
    return has_descriptor ? TIFFFdOpen(file->fd, "out.tif", mode) : open_memory(&file->memory, mode);
}

static void release(File *file) {
    if (file->fd >= 0) close(file->fd);
    free(file->memory.bytes.data);
}

static int64_t position(File *file) {
    return file->fd < 0 ? (off_t)file->memory.position : lseek(file->fd, 0, SEEK_CUR);
}

static bool is_at_end(File *file) {
    struct stat status = {.st_size = file->memory.bytes.size};
    return (file->fd < 0 || !fstat(file->fd, &status)) && position(file) == status.st_size;
}

SCENARIO(position_is_behind_the_header_and_each_strip) {
    static const char *const modes[] = {"w", "w8", "a"};
    for (int has_descriptor = 0; has_descriptor < 2; has_descriptor++)
        FOR_EACH(mode, modes) {
            File file;
            TIFF *tiff = create(&file, has_descriptor, *mode);
            SEE(position(&file));
            describe_page(tiff, PAGE());
            write_segment(tiff, PAGE(), 0);
            SEE(position(&file));
            for (int part = 0; part < 3; part++) {
                SEE(TIFFWriteRawStrip(tiff, 1, "part of a strip", 15));
                SEE(position(&file));
            }
            TIFFCleanup(tiff);
            release(&file);
        }
}

/* All values of this page lie in their entries, so libtiff's directory is the last thing in the file. */
SCENARIO(position_is_at_the_end_after_a_flush_a_directory_and_cleanup) {
    Page page = PAGE(.rows_per_strip = 21, .by_scanline = true, LZW);
    for (int has_descriptor = 0; has_descriptor < 2; has_descriptor++) {
        File file;
        TIFF *tiff = create(&file, has_descriptor, "w");
        describe_page(tiff, page);
        write_pixels(tiff, page);
        CHECK(TIFFFlushData(tiff) && is_at_end(&file));
        CHECK(TIFFWriteDirectory(tiff) && is_at_end(&file));
        describe_page(tiff, page);
        write_pixels(tiff, page);
        CHECK(TIFFFlush(tiff) && is_at_end(&file));
        describe_page(tiff, page);
        write_pixels(tiff, page);
        TIFFCleanup(tiff);
        CHECK(is_at_end(&file));
        release(&file);
    }
}

SCENARIO(position_takes_the_programs_own_bytes_and_may_be_moved) {
    static const char own[] = "the program's own bytes";
    Page page = PAGE();
    TIFF *tiff = open_file("out.tif", "w");
    int fd = TIFFFileno(tiff);
    describe_page(tiff, page);
    off_t places[3];
    for (uint32_t strip = 0; strip < COUNT(places); strip++) {
        places[strip] = SEE(lseek(fd, 0, SEEK_CUR));
        CHECK(write(fd, own, sizeof own) == sizeof own && lseek(fd, 1, SEEK_SET) == 1);
        write_segment(tiff, page, strip);
    }
    TIFFClose(tiff);
    see_file("out.tif");
    Bytes file = load_file("out.tif");
    FOR_EACH(place, places) CHECK(!memcmp(file.data + *place, own, sizeof own));
    free(file.data);
}

SCENARIO(position_of_a_used_descriptor_does_not_move_a_new_file) {
    int fd = open("out.tif", O_RDWR | O_CREAT, 0600);
    CHECK(lseek(fd, 100, SEEK_SET) == 100);
    TIFF *tiff = TIFFFdOpen(fd, "out.tif", "w");
    SEE(lseek(fd, 0, SEEK_CUR));
    write_page(tiff, PAGE());
    TIFFClose(tiff);
    see_file("out.tif");
}
