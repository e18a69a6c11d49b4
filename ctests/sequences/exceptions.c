#include "exceptions.h"

#include "tags.h"

static bool shapes_pixels(uint32_t tag) {
    static const uint32_t SHAPING[] = {
        TIFFTAG_IMAGEWIDTH, TIFFTAG_IMAGELENGTH,  TIFFTAG_BITSPERSAMPLE, TIFFTAG_SAMPLESPERPIXEL, TIFFTAG_COMPRESSION,
        TIFFTAG_PREDICTOR,  TIFFTAG_PLANARCONFIG, TIFFTAG_ROWSPERSTRIP,  TIFFTAG_TILEWIDTH,       TIFFTAG_TILELENGTH,
    };
    for (size_t i = 0; i < sizeof SHAPING / sizeof *SHAPING; i++)
        if (SHAPING[i] == tag) return true;
    return false;
}

/* Where tags contradict the pixels, ferrotiff repairs what libtiff refuses, and the two store other bytes to misread.
 */
static bool contradicts_pixels(const Handle *handle, Instruction instruction) {
    TIFF *tiff = handle->tiff;
    Action action = instruction.action;
    uint32_t tag = chosen_tag(instruction.first);
    if (action == DESCRIBE) return has_table(tiff);
    if (action == SET && (tag == TIFFTAG_TILEWIDTH || tag == TIFFTAG_TILELENGTH) && !TIFFIsTiled(tiff)) return true;
    if (action == SET) return shapes_pixels(tag) && has_table(tiff);
    if (action == UNSET) return shapes_pixels(tag);
    if (action == CHECKPOINT || uses_pixels(action)) {
        bool is_raw = action == WRITE_RAW || action == READ_RAW;
        return !is_described(tiff) || (is_raw && tag_value(tiff, TIFFTAG_COMPRESSION) != COMPRESSION_NONE);
    }
    return false;
}

/* ferrotiff passes over a directory without an image, and opens a file without a directory for update. */
static bool reads_missing_image(const Session *session, Action action) {
    const Handle *handle = &session->handle;
    if (action != OPEN) return reads_directory(action) && session->has_imageless_directory;
    if (session->has_imageless_directory) return true;
    if (!writes_directory(handle, OPEN)) return !session->pages;
    return !is_described(handle->tiff) || !has_table(handle->tiff);
}

/* libtiff takes a strip's scanlines only in one run, and may add new data to a segment that it has just used. */
static bool mixes_ways_of_writing(const Handle *handle, Instruction instruction) {
    const Directory *current = &handle->current;
    if (writes_rows(handle->tiff, instruction)) {
        if (current->has_open_rows) return false;
        return current->was_written_to || current->was_read ||
               (instruction.action == WRITE_ROW && has_table(handle->tiff));
    }
    if ((instruction.action == WRITE_RAW || instruction.action == READ_ROW) && current->was_written_to) return true;
    if (instruction.action == CHECKPOINT) return current->has_open_rows && current->has_old_pixels;
    if (instruction.action == READ_ROW && current->was_read_whole) return true;
    return uses_pixels(instruction.action) && current->has_open_rows;
}

/* libtiff 4.5 writes a directory that has grown over whatever follows it. */
static bool may_outgrow_its_place(const Handle *handle, Action action) {
    bool is_in_place = action == CHECKPOINT || action == WRITE_DIRECTORY;
    if (!is_in_place || !TIFFCurrentDirOffset(handle->tiff)) return false;
    /* Reading a directory adds the extra samples that its tag leaves out. */
    const Directory *current = &handle->current;
    return current->has_new_tags || (current->has_old_pixels && has_tag(handle->tiff, TIFFTAG_EXTRASAMPLES));
}

/* libtiff carries the state of an image that was written to into the next directory, unless it reads that. */
static bool abandons_pixels(const Handle *handle, Action action) {
    if (reads_directory(action))
        return handle->current.has_new_pixels || (action == READ_EXIF && handle->current.was_written_to);
    return abandons_directory(action) && handle->current.was_written_to;
}

/* libtiff takes any directory for the SubIFD that is due, even the parent itself, and refuses nested ones. */
static bool interrupts_sub_ifds(const Handle *handle, Action action) {
    if (action == CHECKPOINT && has_tag(handle->tiff, TIFFTAG_SUBIFD)) return true;
    return handle->sub_ifds_due && (abandons_directory(action) || action == ANNOUNCE_SUB_IFDS || action == CHECKPOINT);
}

/* While an Exif directory is current, libtiff takes it for an image. */
static bool takes_exif_for_image(const Handle *handle, Instruction instruction) {
    Action action = instruction.action;
    bool is_about_file = action == OPEN || (action == ASK && instruction.first % QUESTIONS != IS_TILED);
    return handle->current.is_exif && !abandons_directory(action) && !is_about_file;
}

/* libtiff 4.5 counts every directory that it writes as a page, and remembers the pages that it has unlinked. */
static bool meets_stale_chain(const Handle *handle, Instruction instruction) {
    if (handle->is_confused) return instruction.action != OPEN;
    if (handle->has_lost_count && instruction.action == READ_DIRECTORY) return !TIFFLastDirectory(handle->tiff);
    return handle->has_lost_count && instruction.action == ASK && instruction.first % QUESTIONS == CURRENT_DIRECTORY;
}

/* ferrotiff takes a late ICC profile, and any tag after a flush. libtiff does the latter only if a segment has moved.
 */
static bool sets_late(const Directory *current, Instruction instruction) {
    if (instruction.action != SET || !current->was_written_to) return false;
    return chosen_tag(instruction.first) == TIFFTAG_ICCPROFILE || (current->has_old_pixels && !current->has_new_pixels);
}

/* After the last page, libtiff adds a copy of it for the segments that have moved. ferrotiff changes the page. */
static bool writes_past_the_end(const Session *session, Action action) {
    return (session->handle.current.is_past_the_end || session->has_shared_segments) && writes_pixels(action);
}

/* ferrotiff has a default Predictor under any compression, and drops the tag with its scheme. */
static bool strands_predictor(TIFF *tiff, Instruction instruction) {
    uint32_t tag = chosen_tag(instruction.first);
    if (instruction.action == GET)
        return tag == TIFFTAG_PREDICTOR && instruction.second % 2 && !TIFFFindField(tiff, tag, TIFF_ANY);
    bool sets_scheme = instruction.action == DESCRIBE || (instruction.action == SET && tag == TIFFTAG_COMPRESSION);
    return sets_scheme && TIFFFindField(tiff, TIFFTAG_PREDICTOR, TIFF_ANY);
}

/* libtiff 4.5 leaves its own copy of an array in the file's byte order once it has written it. */
static bool swaps_array(TIFF *tiff, Action action) {
    return action == CHECKPOINT && TIFFIsByteSwapped(tiff) && has_tag(tiff, TIFFTAG_EXTRASAMPLES);
}

/* For a tag that was unset, libtiff gives its last value as the default. */
static bool asks_for_stale_default(const Directory *current, Instruction instruction) {
    return instruction.action == GET && instruction.second % 2 && current->has_unset_tags;
}

/* libtiff replaces a table of segments that it has not read yet by an empty one. */
static bool drops_unread_table(const Handle *handle, Action action) {
    return action == CHECKPOINT && handle->reads_table_on_demand;
}

/* libtiff may take the buffer that it keeps for writing to be too small for a raw segment. */
static bool decodes_raw_data(const Directory *current, Action action) {
    return action == READ_SEGMENT && current->has_raw_data;
}

bool is_excepted(const Session *session, Instruction instruction) {
    const Handle *handle = &session->handle;
    Action action = instruction.action;
    if (!handle->tiff) return action != OPEN;
    return takes_exif_for_image(handle, instruction) || contradicts_pixels(handle, instruction) ||
           reads_missing_image(session, action) || mixes_ways_of_writing(handle, instruction) ||
           may_outgrow_its_place(handle, action) || abandons_pixels(handle, action) ||
           interrupts_sub_ifds(handle, action) || meets_stale_chain(handle, instruction) ||
           sets_late(&handle->current, instruction) || writes_past_the_end(session, action) ||
           strands_predictor(handle->tiff, instruction) || swaps_array(handle->tiff, action) ||
           asks_for_stale_default(&handle->current, instruction) || drops_unread_table(handle, action) ||
           decodes_raw_data(&handle->current, action);
}
