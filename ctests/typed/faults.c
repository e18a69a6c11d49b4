/* A fault at every I/O call in turn. The system calls are replaced here, for the library and for the callbacks. */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "check.h"

typedef enum { FAILS_ONCE, FAILS_FROM_THEN_ON, GIVES_ZERO, HALVES_END, SHORT, INTERRUPTED, SHRINKS } Fault;
typedef enum { READ, WRITE, SEEK, CLOSE } Operation;

static struct {
    int is_armed, has_lost_output;
    Fault fault;
    long calls, at;
} plan;

/* What a call returns that fails. */
static int refusal(void) { return plan.fault == GIVES_ZERO ? 0 : -1; }

/* Whether this call fails. Otherwise it may get a smaller `size`. */
static int injects(Operation operation, int fd, size_t *size) {
    if (!plan.is_armed || ++plan.calls < plan.at) return 0;
    if (plan.calls > plan.at && plan.fault != FAILS_FROM_THEN_ON) return 0;
    if (plan.fault == SHORT) {
        if (size) *size -= *size / 2;
        return 0;
    }
    if (plan.fault == INTERRUPTED) {
        errno = EINTR;
        return size != NULL;
    }
    if (plan.fault == SHRINKS) {
        CHECK(truncate("faulty.tif", syscall(SYS_lseek, fd, 0, SEEK_END) / 2) == 0);
        return 0;
    }
    if (plan.fault == GIVES_ZERO && operation == CLOSE) return 0;
    if (plan.fault == HALVES_END) return operation == SEEK;
    plan.has_lost_output |= operation == WRITE || operation == CLOSE;
    errno = operation == WRITE ? ENOSPC : EIO;
    return 1;
}

ssize_t pread64(int fd, void *buffer, size_t size, off64_t offset) {
    return injects(READ, fd, &size) ? refusal() : syscall(SYS_pread64, fd, buffer, size, offset);
}

ssize_t pwrite64(int fd, const void *data, size_t size, off64_t offset) {
    return injects(WRITE, fd, &size) ? refusal() : syscall(SYS_pwrite64, fd, data, size, offset);
}

ssize_t write(int fd, const void *data, size_t size) {
    return injects(WRITE, fd, &size) ? refusal() : syscall(SYS_write, fd, data, size);
}

off_t lseek(int fd, off_t offset, int whence) {
    if (!injects(SEEK, fd, NULL)) return syscall(SYS_lseek, fd, offset, whence);
    return plan.fault == HALVES_END ? syscall(SYS_lseek, fd, offset, whence) / 2 : refusal();
}

int close(int fd) {
    int fails = injects(CLOSE, fd, NULL);
    return syscall(SYS_close, fd) || fails ? -1 : 0;
}

static int descriptor;

static int64_t read_at(void *user, uint64_t offset, void *buffer, size_t size) {
    ssize_t count = pread64(descriptor, buffer, size, (off64_t)offset);
    return count < 0 && errno == EINTR ? read_at(user, offset, buffer, size) : count;
}

static int32_t write_at(void *user, uint64_t offset, const void *data, size_t size) {
    ssize_t count = pwrite64(descriptor, data, size, (off64_t)offset);
    if (count <= 0) return count < 0 && errno == EINTR ? write_at(user, offset, data, size) : -1;
    return (size_t)count == size ? 0 : write_at(user, offset + count, (const char *)data + count, size - count);
}

static int64_t size_of(void *user) {
    (void)user;
    return lseek(descriptor, 0, SEEK_END);
}

/* Large enough for several batches of write-behind, and quick to code. */
enum { PLATE_WIDTH = 2048, PLATE_HEIGHT = 160, BAND = 40 };

static FTIFFStatus write_plate(TIFF *tif) {
    FTIFFTags *tags, *finished = NULL;
    FTIFFImage *image;
    OK(FTIFFNewImageTags(PLATE_WIDTH, PLATE_HEIGHT, 1, 8, PHOTOMETRIC_MINISBLACK, &tags));
    OK(FTIFFSetInteger(tags, TIFFTAG_COMPRESSION, COMPRESSION_PACKBITS));
    FTIFFStatus status = FTIFFBeginImage(tif, tags, NULL, &image);
    for (size_t y = 0; !status && y < PLATE_HEIGHT; y += BAND) {
        static uint8_t band[BAND][PLATE_WIDTH];
        memset(band, (int)y + 1, sizeof band);
        status = FTIFFWriteRows(image, BAND, band, sizeof band, 0, NULL, NULL);
    }
    if (!status) status = FTIFFFinishImage(image, &finished);
    if (!status) status = FTIFFAddPage(tif, finished);
    FTIFFFreeTags(finished);
    FTIFFFreeImage(image);
    FTIFFFreeTags(tags);
    return status;
}

/* A thumbnail with GPS data, and the picture in a SubIFD. */
static FTIFFStatus write_frame(TIFF *tif) {
    FTIFFTags *image = picture_tags(COMPRESSION_NONE), *camera = new_tags(FTIFF_FAMILY_IMAGE), *gps;
    FTIFFFrameOptions *options = SIZED(FTIFFFrameOptions, .thumbnail_size = 8, .flags = FTIFF_FRAME_FILL_UNKNOWN);
    FTIFFFrameWriter *writer;
    OK(FTIFFSetInteger(image, TIFFTAG_IMAGELENGTH, 8));
    OK(FTIFFNewGPSTags(1, 2, &gps));
    OK(FTIFFAddChild(camera, TIFFTAG_GPSIFD, gps));
    FTIFFStatus status = FTIFFBeginFrame(tif, image, camera, options, &writer);
    if (!status) status = FTIFFWriteFrameRows(writer, 8, picture, BYTES, 0);
    if (!status) status = FTIFFAddFrame(tif, writer);
    FTIFFFreeFrameWriter(writer);
    FTIFFFreeTags(image);
    FTIFFFreeTags(camera);
    FTIFFFreeTags(gps);
    return status;
}

static FTIFFStatus write_tiles(TIFF *tif) {
    FTIFFTags *tags = picture_tags(COMPRESSION_PACKBITS);
    OK(FTIFFSetInteger(tags, TIFFTAG_TILEWIDTH, 64));
    OK(FTIFFSetInteger(tags, TIFFTAG_TILELENGTH, 80));
    FTIFFStatus status = FTIFFWritePage(tif, tags, NULL, picture, BYTES, 0, NULL, NULL);
    FTIFFFreeTags(tags);
    return status;
}

static FTIFFStatus copy_first_page(TIFF *tif) {
    FTIFFPage *page;
    FTIFFStatus status = FTIFFGetPage(tif, 0, &page);
    if (!status) status = FTIFFCopyPage(tif, page, NULL, NULL, NULL, NULL);
    FTIFFFreePage(page);
    return status;
}

static FTIFFStatus set_text(TIFF *tif, uint32_t index, uint32_t tag, __typeof__(FTIFFUpdatePage) update) {
    FTIFFTags *changes = new_tags(FTIFF_FAMILY_IMAGE);
    OK(FTIFFSetText(changes, tag, TEXT("someone else")));
    FTIFFStatus status = update(tif, index, changes, NULL, 0);
    FTIFFFreeTags(changes);
    return status;
}

static FTIFFStatus update_in_place(TIFF *tif) { return FTIFFUpdatePage(tif, 0, NULL, &(uint32_t){TIFFTAG_MODEL}, 1); }
static FTIFFStatus update_and_move(TIFF *tif) { return set_text(tif, 1, TIFFTAG_ARTIST, FTIFFUpdatePage); }
static FTIFFStatus edit_camera(TIFF *tif) { return set_text(tif, 0, TIFFTAG_MAKE, FTIFFEditCamera); }
static FTIFFStatus remove_page(TIFF *tif) { return FTIFFRemovePage(tif, 1); }

/* Everything that the calls below have given, folded into one number. */
static uint64_t digest;

static void fold(const void *data, size_t size) {
    for (size_t at = 0; at < size; at += 8) {
        uint64_t word = 0;
        if (size - at >= 8) memcpy(&word, (const char *)data + at, 8);
        else memcpy(&word, (const char *)data + at, size - at);
        digest = (digest ^ digest >> 29 ^ word) * 0x9e3779b97f4a7c15 + 1;
    }
}

static FTIFFStatus fold_page(const FTIFFPage *page) {
    static uint8_t samples[PLATE_WIDTH * PLATE_HEIGHT];
    FTIFFLayout layout = {.struct_size = sizeof layout};
    FTIFFTags *tags = NULL;
    uint32_t numbers[64], sub_pages = 0;
    size_t count;
    OK(FTIFFGetPageLayout(page, &layout));
    FTIFFStatus status = FTIFFReadRegion(page, NULL, samples, sizeof samples, 0, NULL, NULL);
    if (!status) fold(samples, layout.row_bytes * layout.height);
    if (!status) status = FTIFFGetPageTags(page, &tags);
    if (!status) {
        OK(FTIFFListTags(tags, numbers, COUNT(numbers), &count));
        fold(numbers, count * sizeof *numbers);
        fold(&(int){has_text(tags, TIFFTAG_MAKE, "someone else")}, sizeof(int));
        status = FTIFFCountSubPages(page, &sub_pages);
    }
    for (uint32_t index = 0; !status && index < sub_pages; index++) {
        FTIFFPage *sub_page;
        if (!(status = FTIFFGetSubPage(page, index, &sub_page))) status = fold_page(sub_page);
        FTIFFFreePage(sub_page);
    }
    FTIFFFreeTags(tags);
    return status;
}

static FTIFFStatus read_pages(TIFF *tif) {
    uint32_t count;
    digest = 0;
    FTIFFStatus status = FTIFFCountPages(tif, &count);
    for (uint32_t index = 0; !status && index < count; index++) {
        FTIFFPage *page;
        if (!(status = FTIFFGetPage(tif, index, &page))) status = fold_page(page);
        FTIFFFreePage(page);
    }
    return status;
}

static FTIFFStatus decode_page(TIFF *tif) {
    uint8_t rgba[HEIGHT][WIDTH][4];
    FTIFFPage *page;
    digest = 0;
    FTIFFStatus status = FTIFFGetPage(tif, 2, &page);
    if (!status) status = FTIFFDecodeRegion(page, NULL, NULL, rgba, sizeof rgba, 0, NULL, NULL);
    if (!status) status = FTIFFReadRawSegment(page, 1, rgba, 100, &(size_t){0});
    if (!status) fold(rgba, sizeof rgba);
    FTIFFFreePage(page);
    return status;
}

static FTIFFStatus count_frames(TIFF *tif) {
    FTIFFFrames *frames;
    uint32_t count = 0;
    FTIFFStatus status = FTIFFReadFrames(tif, &frames);
    if (!status) OK(FTIFFCountFrames(frames, &count));
    FTIFFFreeFrames(frames);
    digest = count;
    return status;
}

static FTIFFStatus check_file(TIFF *tif) {
    FTIFFReport *report;
    FTIFFVerdict verdict = {.struct_size = sizeof verdict};
    FTIFFStatus status = FTIFFCheck(tif, FTIFF_PROFILE_TIFF6, 0, &report);
    if (!status) OK(FTIFFGetVerdict(report, &verdict));
    FTIFFFreeReport(report);
    digest = verdict.finding_count * 2 + verdict.conforms;
    return status;
}

typedef struct {
    uint32_t mode;
    FTIFFStatus (*steps[5])(TIFF *);
    int32_t threads;
    int has_callbacks;
    /* What each step leaves without a fault, behind what there is before the first. */
    uint64_t states[6];
} Job;

static void *original;
static size_t original_size;

static void restore_file(uint32_t mode) {
    size_t size = mode == FTIFF_CREATE ? 0 : original_size;
    CHECK(ftruncate(descriptor, 0) == 0 && pwrite64(descriptor, original, size, 0) == (ssize_t)size);
}

static FTIFFStatus open_for(const Job *job, TIFF **tif) {
    FTIFFCallbacks callbacks = {sizeof callbacks, NULL, read_at, write_at, size_of};
    FTIFFOpenOptions *options = SIZED(FTIFFOpenOptions, .threads = job->threads);
    return job->has_callbacks ? FTIFFOpenCallbacks(&callbacks, job->mode, options, tif)
                              : FTIFFOpen("faulty.tif", job->mode, options, tif);
}

/* What a reading step has given, or else what is in the file. */
static uint64_t state_of(const Job *job) {
    TIFF *tif;
    if (job->mode == FTIFF_READ) return digest;
    if (FTIFFOpen("faulty.tif", FTIFF_READ, SIZED(FTIFFOpenOptions, .threads = 1), &tif)) return 0;
    OK(read_pages(tif));
    OK(FTIFFClose(tif));
    return digest;
}

static void rehearse(Job *job) {
    TIFF *tif;
    restore_file(job->mode);
    job->states[0] = state_of(job);
    OK(open_for(job, &tif));
    for (size_t step = 0; job->steps[step]; step++) {
        OK(job->steps[step](tif));
        job->states[step + 1] = state_of(job);
        CHECK(job->states[step + 1] != job->states[step]);
    }
    OK(FTIFFClose(tif));
}

/* Whether the call failed. It must if output was lost, and it may only for the fault, which is then over. */
static int has_failed(FTIFFStatus status, const Job *job) {
    plan.is_armed = 0;
    if (status == FTIFF_OK) {
        CHECK(!plan.has_lost_output || job->mode == FTIFF_READ);
        return 0;
    }
    CHECK(plan.calls >= plan.at && plan.fault != SHORT && plan.fault != INTERRUPTED);
    /* A size callback that fails is taken for that of a stream, which the checker cannot work on. */
    int lacks_size = plan.fault != SHRINKS && strstr(FTIFFLastError(NULL), "unknown size");
    CHECK(lacks_size || status == (plan.fault == SHRINKS ? FTIFF_ERROR_FORMAT : FTIFF_ERROR_IO));
    plan.has_lost_output = 0;
    if (plan.fault == FAILS_FROM_THEN_ON) plan.fault = FAILS_ONCE;
    return 1;
}

#define FAILED(call) (plan.is_armed = 1, has_failed(call, job))

/* A step that fails is done wholly or not at all, and the handle can go on from there. */
static void run_with_fault(const Job *job) {
    TIFF *tif;
    restore_file(job->mode);
    if (FAILED(open_for(job, &tif))) {
        CHECK(job->mode == FTIFF_READ || state_of(job) == job->states[0]);
        return;
    }
    for (size_t step = 0; job->steps[step]; step++) {
        int failed = FAILED(job->steps[step](tif));
        if (plan.calls < plan.at) continue;
        /* A chain that is cut short is a repair, and the checker's job is to describe what is left. */
        if (plan.fault == SHRINKS && (failed || warned(tif, "broken-chain") || job->steps[step] == check_file)) break;
        if (failed && (job->mode == FTIFF_READ || state_of(job) == job->states[step])) OK(job->steps[step](tif));
        if (job->mode == FTIFF_READ || failed || !job->steps[step + 1]) CHECK(state_of(job) == job->states[step + 1]);
    }
    FAILED(FTIFFClose(tif));
}

static void sweep(Job job) {
    TIFF *tif;
    OK(FTIFFOpenMemory(NULL, 0, FTIFF_CREATE, NULL, &tif));
    CHECK(!write_frame(tif) && !write_plate(tif) && !write_tiles(tif));
    OK(FTIFFCloseToMemory(tif, &original, &original_size));
    CHECK((descriptor = open("faulty.tif", O_RDWR | O_CREAT, 0600)) >= 0);
    for (job.threads = 1; job.threads <= 3; job.threads += 2) {
        for (job.has_callbacks = 0; job.has_callbacks < 2; job.has_callbacks++) {
            rehearse(&job);
            for (Fault fault = 0; fault <= (job.mode == FTIFF_READ ? SHRINKS : INTERRUPTED); fault++) {
                /* The callbacks hide an interruption from the library. */
                if (fault == INTERRUPTED && job.has_callbacks) continue;
                /* Only a writer has an earlier answer to hold the size against. */
                if (fault == HALVES_END && job.mode == FTIFF_READ) continue;
                long at = 0;
                do {
                    plan = (__typeof__(plan)){.fault = fault, .at = ++at};
                    run_with_fault(&job);
                } while (plan.calls >= at);
                CHECK(at > 5);
            }
        }
    }
    close(descriptor);
    FTIFFFree(original);
}

TEST(no_fault_gives_a_false_success_in_reading) {
    sweep((Job){.mode = FTIFF_READ, .steps = {count_frames, read_pages, decode_page, check_file}});
}

TEST(no_fault_gives_a_false_success_in_writing) {
    sweep((Job){.mode = FTIFF_CREATE, .steps = {write_frame, write_plate, write_tiles}});
}

TEST(no_fault_gives_a_false_success_in_appending) {
    sweep((Job){.mode = FTIFF_APPEND, .steps = {write_tiles, copy_first_page}});
}

TEST(no_fault_gives_a_false_success_in_updating) {
    sweep((Job){.mode = FTIFF_UPDATE, .steps = {update_and_move, edit_camera, update_in_place, remove_page}});
}

TEST(no_fault_gives_a_false_success_in_sending_to_a_pipe) {
    for (Fault fault = 0; fault <= INTERRUPTED; fault++) {
        TIFF *tif;
        int fd = open("sent.tif", O_WRONLY | O_CREAT | O_TRUNC, 0600);
        OK(FTIFFCreatePipe(fd, NULL, &tif));
        add_picture(tif, picture_tags(COMPRESSION_NONE));
        plan = (__typeof__(plan)){.is_armed = 1, .fault = fault, .at = 1};
        FTIFFStatus status = FTIFFClose(tif);
        plan.is_armed = 0;
        CHECK(close(fd) == 0 && plan.calls > 0);
        if (fault < HALVES_END) {
            FAILS(IO, fault == GIVES_ZERO ? "cannot complete" : "No space left", status);
            continue;
        }
        OK(status);
        expect_picture(tif = open_file("sent.tif", FTIFF_READ), 0);
        OK(FTIFFClose(tif));
    }
}
