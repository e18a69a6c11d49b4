package ferrotiff

// #include <ferrotiff.h>
import "C"

import "context"

// Replace starts a file that takes the place of path when it is closed. Until then the old file is untouched, and may
// be the one that is being read. Defer Discard, which removes the new file, and call Close only after success.
func Replace(path string, options *Options) (*File, error) {
	return OpenFile(path, ModeReplace, options)
}

// CopyPages adds copies of some pages of from, each with its masks, overviews and thumbnails. PageNumber stays true.
// The pages are a list such as "2,0-1" or "3-last", counted from 0; empty means all.
func (f *File) CopyPages(ctx context.Context, from *File, pages string, options *CopyOptions) error {
	return do(func(c *call) {
		changes, codec := c.copyOptions(options)
		c.check(C.FTIFFCopyPages(c.file(f), c.file(from), c.optionalText(pages, "the pages"), changes, codec,
			progressCallback, c.progress(ctx)))
	})
}

// InsertPages works like CopyPages, but puts the copies before page index, which may be the number of pages. After an
// error f has the pages that it had.
func (f *File) InsertPages(ctx context.Context, index int, from *File, pages string, options *CopyOptions) error {
	return do(func(c *call) {
		changes, codec := c.copyOptions(options)
		c.check(C.FTIFFInsertPages(c.file(f), c.uint32(index, "the page's index"), c.file(from),
			c.optionalText(pages, "the pages"), changes, codec, progressCallback, c.progress(ctx)))
	})
}

// MovePage moves a page, with its masks, overviews and thumbnails, to the place that page to has now.
func (f *File) MovePage(from, to int) error {
	return do(func(c *call) { c.check(C.FTIFFMovePage(c.file(f), c.uint32(from, "from"), c.uint32(to, "to"))) })
}

// DeletePages takes the listed pages off the chain, with their masks, overviews and thumbnails. One page at least must
// remain. Their bytes stay in the file.
func (f *File) DeletePages(pages string) error {
	return do(func(c *call) { c.check(C.FTIFFDeletePages(c.file(f), c.text(pages, "the pages"))) })
}

// MergeFiles adds all the pages of the files at paths, of which one is open at a time. PageNumber stays true.
func (f *File) MergeFiles(ctx context.Context, paths []string, options *CopyOptions) error {
	return do(func(c *call) {
		changes, codec := c.copyOptions(options)
		c.check(c.explain(C.FTIFFMergeFiles(c.file(f), c.paths(paths), length(paths), changes, codec,
			progressCallback, c.progress(ctx)), paths))
	})
}

// Split writes each of the listed pages to a file of its own. %d or %03d in pattern stands for the page's number. No
// file gets its name until all are whole.
func (f *File) Split(ctx context.Context, pattern, pages string, options *CopyOptions) (*Written, error) {
	return get(func(c *call) *Written {
		changes, codec := c.copyOptions(options)
		return c.written(nil, func(notes **C.FTIFFNotes) C.FTIFFStatus {
			return C.FTIFFSplitFile(c.file(f), c.text(pattern, "the pattern"), c.optionalText(pages, "the pages"),
				changes, codec, progressCallback, c.progress(ctx), notes)
		})
	})
}
