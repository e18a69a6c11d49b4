/*
 * ferrotiff's typed interface. docs/typed-api.md is its manual.
 *
 * It works on libtiff's handle: a TIFF from TIFFOpen takes every call here, and one from FTIFFOpen takes libtiff's.
 * These rules hold for every function.
 *
 * Status     A call that can fail returns an FTIFFStatus, and FTIFFLastError has the message. It prints nothing and
 *            calls none of libtiff's error or warning handlers.
 * NULL       Options, formats, regions and progress callbacks may be NULL for their defaults, and so may an empty
 *            array. Closing or freeing NULL does nothing. Any other NULL is FTIFF_ERROR_USAGE, unless the function
 *            says otherwise.
 * Ownership  An object that comes back through a pointer to a pointer is the caller's, and is NULL after a failure.
 *            Close a TIFF; give any other object to its FTIFFFree function. Objects may be freed in any order, and one
 *            whose file has been closed gives FTIFF_ERROR_USAGE where it needs the file. Arguments are copied, so no
 *            pointer is kept after a call, but for the memory and the callbacks of an open file.
 * Structs    One that starts with struct_size may get more members. Zero it and set struct_size to its sizeof, whether
 *            the caller or the library fills it in. Zero is each member's default.
 * Arrays     A function that gives an array stores at most `capacity` items, and in `*count` how many there are, so
 *            NULL and 0 ask for the size. If `count` is NULL, too small a capacity is an error.
 * Buffers    Pixels are `size` bytes with rows `stride` bytes apart, at any alignment. A stride of 0 means no gaps.
 *            While a call fills a buffer, no other call or thread may use any of its `size` bytes.
 * Threads    Any number of threads may use a file that is open for reading, and its pages. A file that is open for
 *            writing, with all its objects, is for one thread at a time, and so are libtiff's calls. No call may be
 *            running when its file is closed.
 * Callbacks  They get the `user` pointer that came with them. They must return: no longjmp, no exception.
 */
#ifndef FERROTIFF_H
#define FERROTIFF_H

#include <stddef.h>
#include <stdint.h>

#include "tiffio.h"

#ifdef __cplusplus
extern "C" {
#endif

@constants src/capi/typed/constants.rs

@constants src/capi/typed/profile/constants.rs

@constants src/capi/typed/picture.rs src/capi/typed/exchange.rs

@constants src/capi/typed/jobs/notes.rs src/capi/typed/jobs/edit.rs src/capi/typed/jobs/compare.rs src/capi/typed/jobs/plates.rs

@declarations src/capi/typed/call.rs src/capi/typed/messages.rs src/capi/typed/options.rs src/capi/typed/sources.rs src/capi/typed/open.rs src/capi/typed/close.rs src/capi/typed/tags.rs src/capi/typed/listing.rs src/capi/typed/children.rs src/capi/typed/values.rs src/capi/typed/page.rs src/capi/typed/read.rs src/capi/typed/picture.rs src/capi/typed/thumbnail.rs src/capi/typed/write.rs src/capi/typed/update.rs src/capi/typed/copy.rs src/capi/typed/exchange.rs src/capi/typed/profile/check.rs src/capi/typed/profile/folder.rs src/capi/typed/profile/convert.rs src/capi/typed/profile/it.rs src/capi/typed/profile/inks.rs src/capi/typed/profile/runs.rs src/capi/typed/profile/final_page.rs src/capi/typed/profile/compose.rs src/capi/typed/profile/frames.rs src/capi/typed/profile/frame_writer.rs src/capi/typed/profile/camera.rs src/capi/typed/jobs/notes.rs src/capi/typed/jobs/edit.rs src/capi/typed/jobs/pages.rs src/capi/typed/jobs/compare.rs src/capi/typed/jobs/plates.rs

#ifdef __cplusplus
}
#endif

#endif
