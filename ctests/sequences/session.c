#include "session.h"

#include <fcntl.h>

uint32_t tag_value(TIFF *tiff, uint32_t tag) {
    uint32_t wide = 0;
    uint16_t narrow = 0;
    if (TIFFFieldSetGetSize(TIFFFieldWithTag(tiff, tag)) == 4) TIFFGetFieldDefaulted(tiff, tag, &wide);
    else TIFFGetFieldDefaulted(tiff, tag, &narrow);
    return wide | narrow;
}

bool has_tag(TIFF *tiff, uint32_t tag) {
    uint64_t value, values;
    return TIFFGetField(tiff, tag, &value, &values);
}

bool is_described(TIFF *tiff) { return tag_value(tiff, TIFFTAG_IMAGEWIDTH) && tag_value(tiff, TIFFTAG_IMAGELENGTH); }

bool has_table(TIFF *tiff) {
    int has_failed;
    TIFFGetStrileOffsetWithErr(tiff, 0, &has_failed);
    return !has_failed;
}

uint64_t sub_ifd(TIFF *tiff, uint32_t choice) {
    uint16_t count = 0;
    uint64_t *offsets;
    return TIFFGetField(tiff, TIFFTAG_SUBIFD, &count, &offsets) && count ? offsets[choice % count] : 0;
}

const char *open_mode(Instruction instruction) {
    static const char *const MODES[] = {"r+", "r", "a", "r+", "r", "a", "r+D", "rD", "rO", "w8", "wb"};
    return MODES[instruction.first % (sizeof MODES / sizeof *MODES)];
}

bool writes_rows(TIFF *tiff, Instruction instruction) {
    if (instruction.action == WRITE_ALL) return instruction.first % 2 && !TIFFIsTiled(tiff);
    return instruction.action == WRITE_ROW;
}

bool writes_pixels(Action action) { return action >= WRITE_ALL && action <= WRITE_RAW; }

bool uses_pixels(Action action) { return action >= WRITE_ALL && action <= READ_RAW; }

bool reads_directory(Action action) {
    return action == READ_DIRECTORY || action == SET_DIRECTORY || action == ENTER_SUB_IFD || action == READ_EXIF;
}

bool abandons_directory(Action action) {
    return reads_directory(action) || action == CREATE_DIRECTORY || action == UNLINK || action == WRITE_EXIF;
}

bool writes_directory(const Handle *handle, Action action) {
    const Directory *current = &handle->current;
    if (!handle->tiff || current->is_exif || TIFFGetMode(handle->tiff) == O_RDONLY) return false;
    if (action == FLUSH || action == OPEN)
        return current->has_new_tags ||
               (current->has_new_pixels && !TIFFCurrentDirOffset(handle->tiff) && !current->is_past_the_end);
    return action == CHECKPOINT || action == WRITE_DIRECTORY || action == REWRITE_DIRECTORY;
}

static void note_writing(Session *session, Action action) {
    Handle *handle = &session->handle;
    bool is_new = !TIFFCurrentDirOffset(handle->tiff);
    session->has_imageless_directory |=
        !is_described(handle->tiff) || !(has_table(handle->tiff) || action == CHECKPOINT);
    session->has_shared_segments |= handle->current.is_past_the_end;
    session->pages += is_new && !handle->sub_ifds_due;
    handle->has_lost_count |= !is_new || handle->sub_ifds_due || handle->current.is_past_the_end;
    handle->sub_ifds_due -= is_new && handle->sub_ifds_due;
    handle->is_confused |= !handle->current.sub_ifds && has_tag(handle->tiff, TIFFTAG_SUBIFD);
    handle->sub_ifds_due += handle->current.sub_ifds;
}

void follow(Session *session, Instruction instruction, bool (*perform)(Handle *, Instruction)) {
    Handle *handle = &session->handle;
    Directory *current = &handle->current;
    Action action = instruction.action;
    bool is_written = writes_directory(handle, action),
         by_rows = handle->tiff && writes_rows(handle->tiff, instruction);
    if (is_written) note_writing(session, action);
    bool has_succeeded = perform(handle, instruction);
    if (action == OPEN) {
        *handle = (Handle){.tiff = handle->tiff, .current.has_old_pixels = handle->tiff && has_table(handle->tiff)};
        const char *mode = open_mode(instruction);
        handle->reads_table_on_demand = strpbrk(mode, "DO");
        if (*mode == 'w') session->pages = 0;
        handle->has_lost_count = session->pages && !current->has_old_pixels;
        return;
    }
    if (has_succeeded && writes_pixels(action)) current->has_new_pixels = current->was_written_to = true;
    current->has_new_tags |= has_succeeded && (action == DESCRIBE || action == SET || action == UNSET ||
                                               action == ANNOUNCE_SUB_IFDS || action == LINK_EXIF);
    current->has_open_rows =
        (current->has_open_rows || (by_rows && has_succeeded)) && action != FLUSH_DATA && action != FLUSH;
    current->has_raw_data |= action == WRITE_RAW;
    current->was_read |= uses_pixels(action) && !writes_pixels(action);
    current->was_read_whole |= action == READ_SEGMENT || action == READ_RAW;
    current->has_unset_tags |= action == UNSET;
    current->has_new_pixels &= action != FLUSH;
    current->is_past_the_end |= !has_succeeded && (action == READ_DIRECTORY || action == ENTER_SUB_IFD);
    handle->has_lost_count |= action == UNLINK || action == WRITE_EXIF || action == READ_EXIF ||
                              action == ENTER_SUB_IFD || action == CREATE_DIRECTORY;
    if (has_succeeded && action == SET_DIRECTORY) handle->has_lost_count = false;
    handle->is_confused |= (action == REWRITE_DIRECTORY || action == FLUSH) && !has_succeeded;
    if (has_succeeded && action == UNLINK) {
        handle->is_confused |= session->pages == 1 || 1 + instruction.first % 3 < session->pages;
        session->pages--;
    }
    if (is_written ? action != CHECKPOINT : abandons_directory(action) && has_succeeded)
        *current = (Directory){.is_exif = action == WRITE_EXIF || action == READ_EXIF,
                               .has_old_pixels = reads_directory(action)};
}
