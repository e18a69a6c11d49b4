package ferrotiff

// #include <ferrotiff.h>
import "C"

import (
	"context"
	"unsafe"
)

// LERCWrapper is a second compression around LERC.
type LERCWrapper uint32

// The wrappers.
const (
	LERCPlain LERCWrapper = iota
	LERCDeflate
	LERCZstd
)

// CodecOptions are the settings of every codec. Each reads its own. Tags choose the codec and the predictor.
type CodecOptions struct {
	Level                 *int // of Deflate and PixarLog (0 to 12), Zstandard (1 to 22) or LZMA (0 to 9)
	Quality               int  // of JPEG and WebP, 1 to 100; 0 means 75
	Fax2D                 bool // Group 3 rows may be coded against the row above
	FaxFillBits           bool // Group 3 EOL codes end on a byte boundary
	JPEGYCbCr             bool // the caller's samples are YCbCr where a JPEG page's are; otherwise they are RGB
	JPEGOwnTables         bool // each segment has all its tables
	JPEGLosslessPredictor int  // 1 to 7 writes lossless JPEG
	WebPLossless          bool
	LogFloat              bool // the caller's SGI Log and PixarLog samples are float32
	LERCMaxError          float64
	LERCWrapper           LERCWrapper
}

func (c *call) codec(o *CodecOptions) *C.FTIFFCodecOptions {
	if o == nil {
		return nil
	}
	level := *orZero(o.Level)
	if int(int32(level)) != level {
		c.refuse("Level is out of range: %d", level)
	}
	return &C.FTIFFCodecOptions{
		struct_size: C.sizeof_FTIFFCodecOptions,
		flags: flag(o.Level != nil, C.FTIFF_CODEC_LEVEL) | flag(o.Fax2D, C.FTIFF_CODEC_FAX_2D) |
			flag(o.FaxFillBits, C.FTIFF_CODEC_FAX_FILL_BITS) | flag(o.JPEGYCbCr, C.FTIFF_CODEC_JPEG_YCBCR) |
			flag(o.JPEGOwnTables, C.FTIFF_CODEC_JPEG_OWN_TABLES) | flag(o.WebPLossless, C.FTIFF_CODEC_WEBP_LOSSLESS) |
			flag(o.LogFloat, C.FTIFF_CODEC_LOG_FLOAT),
		level:                   C.int32_t(level),
		quality:                 c.uint32(o.Quality, "Quality"),
		jpeg_lossless_predictor: c.uint32(o.JPEGLosslessPredictor, "JPEGLosslessPredictor"),
		lerc_max_error:          C.double(o.LERCMaxError),
		lerc_wrapper:            C.uint32_t(o.LERCWrapper),
	}
}

// WritePage writes a whole page and its children as the file's last. If that fails, the file has its earlier pages.
//
// The tags give the size, samples, compression, predictor and tiles. The pixels are as Layout describes them, in rows
// that are stride bytes apart; 0 means no gaps.
func (f *File) WritePage(ctx context.Context, tags *Tags, codec *CodecOptions, pixels []byte, stride int) error {
	return do(func(c *call) {
		c.check(C.FTIFFWritePage(c.file(f), c.tags(tags), c.codec(codec), unsafe.Pointer(&padded(pixels)[0]),
			length(pixels), c.size(stride, "the stride"), progressCallback, c.progress(ctx)))
	})
}

// ImageWriter is an image that is being written. Nothing in the file points to it until the tags from Finish are added.
type ImageWriter handle

func (c *call) image(w *ImageWriter) *C.FTIFFImage {
	return (*C.FTIFFImage)(c.use((*handle)(w), "image writer", true))
}

// BeginImage starts the image that tags describe, to be written in bands of rows or segment by segment.
func (f *File) BeginImage(tags *Tags, codec *CodecOptions) (*ImageWriter, error) {
	return get(func(c *call) *ImageWriter {
		var image *C.FTIFFImage
		c.check(C.FTIFFBeginImage(c.file(f), c.tags(tags), c.codec(codec), &image))
		return (*ImageWriter)(newHandle(unsafe.Pointer(image), (*handle)(f), func() { C.FTIFFFreeImage(image) }))
	})
}

// Close frees the writer. It does not finish the image.
func (w *ImageWriter) Close() error { return (*handle)(w).close() }

// Layout gives the shape of the samples to write.
func (w *ImageWriter) Layout() (Layout, error) {
	return getLayout(func(c *call, l *C.FTIFFLayout) C.FTIFFStatus { return C.FTIFFGetImageLayout(c.image(w), l) })
}

// WriteRows writes the next rows, however the image is cut into strips, tiles and planes.
func (w *ImageWriter) WriteRows(ctx context.Context, rows int, pixels []byte, stride int) error {
	return do(func(c *call) {
		c.check(C.FTIFFWriteRows(c.image(w), c.uint32(rows, "the number of rows"), unsafe.Pointer(&padded(pixels)[0]),
			length(pixels), c.size(stride, "the stride"), progressCallback, c.progress(ctx)))
	})
}

// WriteSegment encodes one whole strip or tile, in any order. One that is never written stays absent.
func (w *ImageWriter) WriteSegment(index int, samples []byte) error {
	return do(func(c *call) {
		c.check(C.FTIFFWriteSegment(c.image(w), c.uint32(index, "the index"), unsafe.Pointer(&padded(samples)[0]),
			length(samples)))
	})
}

// WriteRawSegment stores one strip or tile that is compressed already.
func (w *ImageWriter) WriteRawSegment(index int, data []byte) error {
	return do(func(c *call) {
		c.check(C.FTIFFWriteRawSegment(c.image(w), c.uint32(index, "the index"), unsafe.Pointer(&padded(data)[0]),
			length(data)))
	})
}

// Finish ends the image and gives its whole tags: for AddPage, or for AddChild under TagSubIFD.
func (w *ImageWriter) Finish() (*Tags, error) {
	return makeTags(func(c *call, tags **C.FTIFFTags) C.FTIFFStatus { return C.FTIFFFinishImage(c.image(w), tags) })
}

// AddPage writes the tags of a finished image, with their children, as the file's last page.
func (f *File) AddPage(tags *Tags) error {
	return do(func(c *call) { c.check(C.FTIFFAddPage(c.file(f), c.tags(tags))) })
}

func tagNumbers(tags []Tag) *C.uint32_t {
	return &padded(convert(tags, func(tag Tag) C.uint32_t { return C.uint32_t(tag) }))[0]
}

// UpdatePage changes a page without moving its pixels: it takes out the removed tags, and then puts in the tags and
// children of changes, which may be nil.
func (f *File) UpdatePage(index int, changes *Tags, removed ...Tag) error {
	return do(func(c *call) {
		c.check(C.FTIFFUpdatePage(c.file(f), c.uint32(index, "the page's index"), c.tagsOrNil(changes),
			tagNumbers(removed), length(removed)))
	})
}

// RemovePage takes a page off the file's chain. Its bytes stay in the file. The only page cannot be removed.
func (f *File) RemovePage(index int) error {
	return do(func(c *call) { c.check(C.FTIFFRemovePage(c.file(f), c.uint32(index, "the page's index"))) })
}
