package ferrotiff

// #include <ferrotiff.h>
import "C"

import (
	"context"
	"io"
	"unsafe"
)

// borrow makes s a callback's user pointer until the call ends.
func (c *call) borrow(s *stream) unsafe.Pointer {
	if s.reader == nil && s.writer == nil {
		c.refuse("nil was given for the reader or writer")
	}
	user := s.register()
	c.later(s.unregister)
	c.observe(s)
	return user
}

// Import adds a PNG or JPEG file as a page, with its ICC profile, resolution, Exif and XMP. Without options, a JPEG is
// wrapped without recoding and a PNG gets Deflate. Whatever is left out is a warning on f.
func (f *File) Import(ctx context.Context, r io.Reader, options *CopyOptions) error {
	return do(func(c *call) {
		changes, codec := c.copyOptions(options)
		c.check(C.FTIFFImport(c.file(f), readCallback, c.borrow(&stream{reader: r}), changes, codec,
			progressCallback, c.progress(ctx)))
	})
}

// ImportFile works like Import, for the file at path.
func (f *File) ImportFile(ctx context.Context, path string, options *CopyOptions) error {
	return do(func(c *call) {
		changes, codec := c.copyOptions(options)
		status := C.FTIFFImportFile(c.file(f), c.text(path, "the path"), changes, codec, progressCallback, c.progress(ctx))
		c.check(c.explain(status, []string{path}))
	})
}

// ExportFormat is a format other than TIFF that can be written.
type ExportFormat uint32

// The formats.
const (
	ExportPNG  ExportFormat = C.FTIFF_EXPORT_PNG  // one page as its picture
	ExportJPEG ExportFormat = C.FTIFF_EXPORT_JPEG // one page with its Exif; JPEG data in strips passes through
	ExportPDF  ExportFormat = C.FTIFF_EXPORT_PDF  // pages at their true sizes; Group 4 and JPEG data pass through
)

// ExportOptions say what to export.
type ExportOptions struct {
	Pages   []int // without any, PDF gets all but masks and overviews, and the other formats get the first
	Quality int   // 1 to 100 compresses pixels anew as JPEG; with 0, PDF is lossless and a JPEG file has 90
	Picture *PictureOptions
}

func (c *call) exportOptions(o *ExportOptions) *C.FTIFFExportOptions {
	o = orZero(o)
	return &C.FTIFFExportOptions{
		struct_size: C.sizeof_FTIFFExportOptions,
		pages:       inC(c, convert(o.Pages, func(index int) C.uint32_t { return c.uint32(index, "a page's index") })...),
		page_count:  length(o.Pages),
		picture:     inC(c, *c.pictureOptions(o.Picture)),
		quality:     c.uint32(o.Quality, "Quality"),
	}
}

// Export writes pages to w in another format. After an error, what w was sent is no whole file.
func (f *File) Export(ctx context.Context, w io.Writer, format ExportFormat, options *ExportOptions) error {
	return do(func(c *call) {
		c.check(C.FTIFFExport(c.file(f), C.uint32_t(format), c.exportOptions(options), writeCallback,
			c.borrow(&stream{writer: w}), progressCallback, c.progress(ctx)))
	})
}

// ExportFile works like Export, for the file at path, which is replaced only once the new one is whole.
func (f *File) ExportFile(ctx context.Context, path string, format ExportFormat, options *ExportOptions) error {
	return do(func(c *call) {
		c.check(C.FTIFFExportFile(c.file(f), C.uint32_t(format), c.exportOptions(options), c.text(path, "the path"),
			progressCallback, c.progress(ctx)))
	})
}
