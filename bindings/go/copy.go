package ferrotiff

// #include <ferrotiff.h>
import "C"

import "context"

// RowsAuto, as CopyOptions.RowsPerStrip, gives strips of a height that suits the codec.
const RowsAuto = -1

// CopyOptions say what a copy changes, in SubIFDs too. Zero keeps the page's own, and with all zeros the compressed
// bytes are copied.
type CopyOptions struct {
	Compression           Compression // compress anew, even if it is the page's own
	Predictor             Predictor
	Planar                Planar
	RowsPerStrip          int
	TileWidth, TileHeight int
	Codec                 *CodecOptions
}

func (c *call) copyOptions(o *CopyOptions) (*C.FTIFFCopyOptions, *C.FTIFFCodecOptions) {
	o = orZero(o)
	rows := C.uint32_t(C.FTIFF_ROWS_AUTO)
	if o.RowsPerStrip != RowsAuto {
		rows = c.uint32(o.RowsPerStrip, "RowsPerStrip")
	}
	return &C.FTIFFCopyOptions{
		struct_size:    C.sizeof_FTIFFCopyOptions,
		compression:    C.uint32_t(o.Compression),
		predictor:      C.uint32_t(o.Predictor),
		planar:         C.uint32_t(o.Planar),
		rows_per_strip: rows,
		tile_width:     c.uint32(o.TileWidth, "TileWidth"),
		tile_height:    c.uint32(o.TileHeight, "TileHeight"),
	}, c.codec(o.Codec)
}

// CopyPage adds a copy of a page of any file, with all its tags and children. Whatever cannot be carried over exactly
// is a warning on f.
func (f *File) CopyPage(ctx context.Context, page *Page, options *CopyOptions) error {
	return do(func(c *call) {
		changes, codec := c.copyOptions(options)
		c.check(C.FTIFFCopyPage(c.file(f), c.page(page), changes, codec, progressCallback, c.progress(ctx)))
	})
}

// CopyImage copies only a page's data, and gives its tags to change and to pass to AddPage or AddChild.
func (f *File) CopyImage(ctx context.Context, page *Page, options *CopyOptions) (*Tags, error) {
	return makeTags(func(c *call, tags **C.FTIFFTags) C.FTIFFStatus {
		changes, codec := c.copyOptions(options)
		return C.FTIFFCopyImage(c.file(f), c.page(page), changes, codec, progressCallback, c.progress(ctx), tags)
	})
}

// CopyFile adds a copy of every directory on the main chain of from.
func (f *File) CopyFile(ctx context.Context, from *File, options *CopyOptions) error {
	return do(func(c *call) {
		changes, codec := c.copyOptions(options)
		c.check(C.FTIFFCopyFile(c.file(f), c.file(from), changes, codec, progressCallback, c.progress(ctx)))
	})
}
