package ferrotiff

// #include <ferrotiff.h>
import "C"

import (
	"context"
	"image"
)

// RowsAuto, as CopyOptions.RowsPerStrip, gives strips of a height that suits the codec.
const RowsAuto = -1

// ThresholdAuto, as CopyOptions.Threshold, gives each page the level that best parts its ink from its paper.
const ThresholdAuto = -1

// CopyOptions say what a copy changes, in SubIFDs too. Zero keeps the page's own, and with all zeros the compressed
// bytes are copied.
type CopyOptions struct {
	Compression           Compression // compress anew, even if it is the page's own
	Predictor             Predictor
	Planar                Planar
	RowsPerStrip          int
	TileWidth, TileHeight int
	Codec                 *CodecOptions
	AutoCompression       bool // instead of one compression, Group 4 for bilevel images and Deflate for the rest

	// Each page, as it is shown, is cropped, then rotated, then resized. Its masks, overviews and tags follow.
	Crop          image.Rectangle
	Rotation      int     // clockwise, a multiple of 90 degrees; 360 only stores the page upright
	Width, Height int     // the new size; a side that is 0 keeps the proportions
	Fit           bool    // Width and Height are bounds, to which a larger page is reduced in proportion
	Scale         float64 // a factor instead of a size

	Color ColorOptions // with a CMYKProfile, separate each colour page for that press

	Threshold      int  // make pages black and white: darker than this, from 1 to 255, is black
	Pyramid        bool // tile each page, and follow it with overviews
	CloudOptimized bool // a pyramid as a cloud-optimized GeoTIFF, for CopyFile into an empty file
}

func (c *call) copyOptions(o *CopyOptions) (*C.FTIFFCopyOptions, *C.FTIFFCodecOptions) {
	o = orZero(o)
	rows := C.uint32_t(C.FTIFF_ROWS_AUTO)
	if o.RowsPerStrip != RowsAuto {
		rows = c.uint32(o.RowsPerStrip, "RowsPerStrip")
	}
	threshold := C.uint32_t(C.FTIFF_THRESHOLD_AUTO)
	if o.Threshold != ThresholdAuto {
		threshold = c.uint32(o.Threshold, "Threshold")
	}
	if o.Rotation != int(int32(o.Rotation)) {
		c.refuse("Rotation is out of range: %d", o.Rotation)
	}
	crop := c.region(&o.Crop)
	return &C.FTIFFCopyOptions{
		struct_size:    C.sizeof_FTIFFCopyOptions,
		compression:    C.uint32_t(o.Compression),
		predictor:      C.uint32_t(o.Predictor),
		planar:         C.uint32_t(o.Planar),
		rows_per_strip: rows,
		tile_width:     c.uint32(o.TileWidth, "TileWidth"),
		tile_height:    c.uint32(o.TileHeight, "TileHeight"),
		flags: flag(o.AutoCompression, C.FTIFF_COPY_AUTO_COMPRESSION) | flag(o.Pyramid, C.FTIFF_COPY_PYRAMID) |
			flag(o.CloudOptimized, C.FTIFF_COPY_CLOUD_OPTIMIZED) | flag(o.Fit, C.FTIFF_COPY_FIT),
		crop_x:      crop.x,
		crop_y:      crop.y,
		crop_width:  crop.width,
		crop_height: crop.height,
		rotation:    C.int32_t(o.Rotation),
		width:       c.uint32(o.Width, "Width"),
		height:      c.uint32(o.Height, "Height"),
		scale:       C.float(o.Scale),
		threshold:   threshold,
		color:       c.colorOptions(o.Color),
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
