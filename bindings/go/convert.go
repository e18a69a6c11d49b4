package ferrotiff

// #include <ferrotiff.h>
import "C"

import "context"

// ConvertFile adds every page of from, changed as far as profile demands, and then checks all of f, which must be
// classic TIFF. The options choose among what the profile allows. Each change or loss is a warning on f.
//
// A result that does not conform is an ErrUnsupported. After any error f may hold pages that do not conform, so convert
// into a new file.
func (f *File) ConvertFile(ctx context.Context, from *File, profile Profile, options *CopyOptions) error {
	return do(func(c *call) {
		changes, codec := c.copyOptions(options)
		c.check(C.FTIFFConvertFile(c.file(f), c.file(from), C.uint32_t(profile), changes, codec,
			progressCallback, c.progress(ctx)))
	})
}

// ConvertPage works like ConvertFile, but converts only one page of from.
func (f *File) ConvertPage(ctx context.Context, from *File, index int, profile Profile, options *CopyOptions) error {
	return do(func(c *call) {
		changes, codec := c.copyOptions(options)
		c.check(C.FTIFFConvertPage(c.file(f), c.file(from), c.uint32(index, "the page's index"), C.uint32_t(profile),
			changes, codec, progressCallback, c.progress(ctx)))
	})
}
