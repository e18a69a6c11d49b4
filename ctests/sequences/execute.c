/* Carries out a program's instructions. */
#include <stdarg.h>
#include <unistd.h>

#include "exceptions.h"
#include "tags.h"

static const char PATH[] = "file.tif";
/* Larger than any row, strip or tile that the tags can describe. */
static uint8_t buffer[1 << 16];

/* Records a call, which is named by the format. */
static int64_t __attribute__((format(printf, 2, 3))) called(int64_t result, const char *format, ...) {
    char call[100];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(call, sizeof call, format, arguments);
    va_end(arguments);
    return record_integer(HERE, call, result);
}

#define CALL(function) called(function(tiff), #function "()")
#define CALL_WITH(function, number) called(function(tiff, number), #function "(%u)", (unsigned)(number))

static uint8_t *pixels(uint32_t seed) {
    for (size_t i = 0; i < 8192; i++) buffer[i] = (seed + i / 3) * 7;
    return buffer;
}

static uint32_t planes(TIFF *tiff) {
    return tag_value(tiff, TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE ? tag_value(tiff, TIFFTAG_SAMPLESPERPIXEL)
                                                                          : 1;
}

static uint32_t segment_count(TIFF *tiff) {
    return TIFFIsTiled(tiff) ? TIFFNumberOfTiles(tiff) : TIFFNumberOfStrips(tiff);
}

static tmsize_t segment_size(TIFF *tiff, uint32_t index) {
    if (TIFFIsTiled(tiff)) return TIFFTileSize(tiff);
    uint32_t height = tag_value(tiff, TIFFTAG_IMAGELENGTH), rows = tag_value(tiff, TIFFTAG_ROWSPERSTRIP);
    uint32_t left = height - index % (TIFFNumberOfStrips(tiff) / planes(tiff)) * rows;
    return TIFFVStripSize(tiff, left < rows ? left : rows);
}

static bool write_segment(TIFF *tiff, uint32_t index, uint32_t seed, bool is_raw) {
    tmsize_t (*write)(TIFF *, uint32_t, void *, tmsize_t) = is_raw ? TIFFWriteRawStrip : TIFFWriteEncodedStrip;
    if (TIFFIsTiled(tiff)) write = is_raw ? TIFFWriteRawTile : TIFFWriteEncodedTile;
    tmsize_t written = write(tiff, index, pixels(seed + index), segment_size(tiff, index));
    return called(written, "write %s segment %u", is_raw ? "raw" : "encoded", index) > 0;
}

static void read_segment(TIFF *tiff, uint32_t index, bool is_raw) {
    tmsize_t (*read)(TIFF *, uint32_t, void *, tmsize_t) = is_raw ? TIFFReadRawStrip : TIFFReadEncodedStrip;
    if (TIFFIsTiled(tiff)) read = is_raw ? TIFFReadRawTile : TIFFReadEncodedTile;
    tmsize_t size = called(read(tiff, index, buffer, -1), "read %s segment %u", is_raw ? "raw" : "encoded", index);
    if (size > 0) SEE_BYTES(buffer, size);
}

/* Writes the row after the last one, if the image has one. */
static bool write_row(Handle *handle, uint32_t seed) {
    uint32_t *count = &handle->current.rows_written, height = tag_value(handle->tiff, TIFFTAG_IMAGELENGTH);
    uint32_t row = *count % height, plane = *count / height;
    if (plane == planes(handle->tiff)) return false;
    int result = TIFFWriteScanline(handle->tiff, pixels(seed + row), row, plane);
    *count += result == 1;
    return called(result, "TIFFWriteScanline(%u, %u)", row, plane) == 1;
}

/* What a reader makes of a strip that lacks rows depends on the bytes that follow it, which differ. */
static void complete_strip(Handle *handle) {
    if (!handle->current.has_open_rows) return;
    uint32_t height = tag_value(handle->tiff, TIFFTAG_IMAGELENGTH),
             rows = tag_value(handle->tiff, TIFFTAG_ROWSPERSTRIP);
    while (handle->current.rows_written % height % rows && write_row(handle, 0)) continue;
}

static bool write_all(Handle *handle, bool by_rows, uint32_t seed) {
    uint32_t written = 0;
    context("all pixels");
    while (by_rows ? write_row(handle, seed)
                   : written < segment_count(handle->tiff) && write_segment(handle->tiff, written, seed, false))
        written++;
    context("%s", "");
    return called(written, "write all %s", by_rows ? "rows" : "segments");
}

/* Reads the rows of one strip up to the chosen one, since libtiff cannot skip any in compressed data. */
static void read_rows(TIFF *tiff, uint32_t last, uint16_t plane) {
    for (uint32_t row = last - last % tag_value(tiff, TIFFTAG_ROWSPERSTRIP); row <= last; row++) {
        if (called(TIFFReadScanline(tiff, buffer, row, plane), "TIFFReadScanline(%u, %u)", row, plane) < 0) return;
        SEE_BYTES(buffer, TIFFScanlineSize(tiff));
    }
}

static void ask(TIFF *tiff, uint32_t choice) {
    switch (choice % QUESTIONS) {
    case CURRENT_DIRECTORY: called((int32_t)TIFFCurrentDirectory(tiff), "TIFFCurrentDirectory()"); break;
    case CURRENT_OFFSET: called(TIFFCurrentDirOffset(tiff) != 0, "TIFFCurrentDirOffset() != 0"); break;
    case DIRECTORY_COUNT: CALL(TIFFNumberOfDirectories); break;
    case IS_LAST: CALL(TIFFLastDirectory); break;
    default: CALL(TIFFIsTiled);
    }
}

static uint64_t exif_ifd(TIFF *tiff) {
    uint64_t offset = 0;
    return TIFFGetField(tiff, TIFFTAG_EXIFIFD, &offset) ? offset : 0;
}

static void write_exif(Handle *handle, uint32_t choice) {
    TIFF *tiff = handle->tiff;
    CALL(TIFFCreateEXIFDirectory);
    if (choice % 4 != 3) called(TIFFSetField(tiff, EXIFTAG_EXPOSURETIME, 0.5), "TIFFSetField(EXPOSURETIME)");
    if (choice % 4 == 1)
        called(TIFFSetField(tiff, EXIFTAG_DATETIMEORIGINAL, "2001:02:03 04:05:06"), "TIFFSetField(DATETIMEORIGINAL)");
    handle->exif = 0;
    called(TIFFWriteCustomDirectory(tiff, &handle->exif), "TIFFWriteCustomDirectory()");
    SEE(handle->exif != 0);
}

static bool read_exif(TIFF *tiff, uint64_t offset) {
    float time = 0;
    const char *date = NULL;
    if (!called(TIFFReadEXIFDirectory(tiff, offset), "TIFFReadEXIFDirectory()")) return false;
    TIFFGetField(tiff, EXIFTAG_EXPOSURETIME, &time);
    TIFFGetField(tiff, EXIFTAG_DATETIMEORIGINAL, &date);
    SEE_AS("the Exif tags", "%g, %s", time, date ? date : "no date");
    return true;
}

static void close_file(Handle *handle) {
    if (!handle->tiff) return;
    complete_strip(handle);
    /* libtiff would write the Exif directory as a page. */
    if (handle->current.is_exif) TIFFCreateDirectory(handle->tiff);
    TIFFClose(handle->tiff);
    SEE_AS("TIFFClose()", "done");
}

static bool open_file(Handle *handle, const char *mode) {
    close_file(handle);
    handle->tiff = TIFFOpen(PATH, mode);
    return called(handle->tiff != NULL, "TIFFOpen(\"%s\")", mode);
}

static bool announce_sub_ifds(Handle *handle, uint32_t count) {
    static const uint64_t NO_OFFSETS[2];
    handle->current.sub_ifds = count;
    return called(TIFFSetField(handle->tiff, TIFFTAG_SUBIFD, count, NO_OFFSETS), "TIFFSetField(SUBIFD, %u)", count);
}

static bool enter_sub_ifd(TIFF *tiff, uint64_t offset) {
    return called(TIFFSetSubDirectory(tiff, offset), "TIFFSetSubDirectory(%s)", offset ? "a SubIFD" : "0");
}

static bool perform(Handle *handle, Instruction instruction) {
    TIFF *tiff = handle->tiff;
    uint32_t first = instruction.first, second = instruction.second;
    if (instruction.action >= FLUSH && instruction.action <= REWRITE_DIRECTORY && instruction.action != CHECKPOINT)
        complete_strip(handle);
    switch (instruction.action) {
    case OPEN: return open_file(handle, open_mode(instruction));
    case DESCRIBE: describe_image(tiff, first, second); break;
    case SET: return set_tag(tiff, chosen_tag(first), second);
    case UNSET: return unset_tag(tiff, chosen_tag(first));
    case GET: get_tag(tiff, chosen_tag(first), second % 2); break;
    case GET_ALL:
        context("all tags");
        get_all_tags(tiff);
        context("%s", "");
        break;
    case ASK: ask(tiff, first); break;
    case WRITE_ALL: return write_all(handle, writes_rows(tiff, instruction), second);
    case WRITE_ROW: return write_row(handle, second);
    case WRITE_SEGMENT: return write_segment(tiff, first % segment_count(tiff), second, false);
    case WRITE_RAW: return write_segment(tiff, first % segment_count(tiff), second, true);
    case READ_ROW: read_rows(tiff, first % tag_value(tiff, TIFFTAG_IMAGELENGTH), second % planes(tiff)); break;
    case READ_SEGMENT: read_segment(tiff, first % (segment_count(tiff) + 1), false); break;
    case READ_RAW: read_segment(tiff, first % (segment_count(tiff) + 1), true); break;
    case FLUSH: return CALL(TIFFFlush);
    case FLUSH_DATA: return CALL(TIFFFlushData);
    case CHECKPOINT: return CALL(TIFFCheckpointDirectory);
    case WRITE_DIRECTORY: return CALL(TIFFWriteDirectory);
    case REWRITE_DIRECTORY: return CALL(TIFFRewriteDirectory);
    case CREATE_DIRECTORY: return !CALL(TIFFCreateDirectory);
    case UNLINK: return CALL_WITH(TIFFUnlinkDirectory, 1 + first % 3);
    case READ_DIRECTORY: return CALL(TIFFReadDirectory);
    case SET_DIRECTORY: return CALL_WITH(TIFFSetDirectory, first % 5 / 2);
    case ANNOUNCE_SUB_IFDS: return announce_sub_ifds(handle, 1 + first % 3 / 2);
    case ENTER_SUB_IFD: return enter_sub_ifd(tiff, sub_ifd(tiff, first));
    case WRITE_EXIF: write_exif(handle, first); break;
    case LINK_EXIF: return called(TIFFSetField(tiff, TIFFTAG_EXIFIFD, handle->exif), "TIFFSetField(EXIFIFD)");
    case READ_EXIF: return exif_ifd(tiff) && read_exif(tiff, exif_ifd(tiff));
    }
    return true;
}

static void inspect_image(TIFF *tiff) {
    get_all_tags(tiff);
    for (uint32_t index = 0; index < segment_count(tiff); index++)
        if (called(TIFFGetStrileByteCount(tiff, index) != 0, "segment %u is there", index))
            read_segment(tiff, index, false);
}

/* Records each directory of the file as the reference reads it. */
static void inspect_file(void) {
    use_library(REFERENCE);
    context("the file");
    TIFF *tiff = TIFFOpen(PATH, "r");
    if (!SEE(tiff != NULL)) return;
    for (tdir_t page = 0, count = CALL(TIFFNumberOfDirectories); page < count; page++) {
        subcontext("page %u", page);
        if (!CALL_WITH(TIFFSetDirectory, page)) continue;
        uint64_t children[] = {sub_ifd(tiff, 0), sub_ifd(tiff, 1)}, exif = exif_ifd(tiff);
        inspect_image(tiff);
        for (size_t i = 0; i < 2; i++) {
            subcontext("page %u, SubIFD %zu", page, i);
            if (SEE(children[i] != 0) && SEE(TIFFSetSubDirectory(tiff, children[i]))) inspect_image(tiff);
        }
        if (SEE(exif != 0)) read_exif(tiff, exif);
    }
    TIFFClose(tiff);
}

void execute(const Program *program) {
    Session session = {0};
    unlink(PATH);
    open_file(&session.handle, "w");
    for (const Instruction *next = program->instructions; next < program->instructions + program->count; next++) {
        if (!is_excepted(&session, *next)) follow(&session, *next, perform);
    }
    close_file(&session.handle);
    inspect_file();
}
