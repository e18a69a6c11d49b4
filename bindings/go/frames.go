package ferrotiff

// #include <ferrotiff.h>
import "C"

import (
	"context"
	"unsafe"
)

// Frames are the shots of a camera's file, in the order in which they were taken: one, or a burst.
type Frames handle

func (c *call) frames(f *Frames) *C.FTIFFFrames {
	return (*C.FTIFFFrames)(c.use((*handle)(f), "frames", false))
}

// Frames finds each frame's main image, thumbnail and camera data. The file need not call itself TIFF/EP.
func (f *File) Frames() (*Frames, error) {
	return get(func(c *call) *Frames {
		var frames *C.FTIFFFrames
		c.check(C.FTIFFReadFrames(c.file(f), &frames))
		return (*Frames)(newHandle(unsafe.Pointer(frames), (*handle)(f), func() { C.FTIFFFreeFrames(frames) }))
	})
}

// Close frees the frames. Pages and tags that came from them stay valid.
func (f *Frames) Close() error { return (*handle)(f).close() }

// Count is the number of frames. A damaged one is counted, and gives its error when it is asked for.
func (f *Frames) Count() (int, error) {
	return getCount(func(c *call, count *C.uint32_t) C.FTIFFStatus { return C.FTIFFCountFrames(c.frames(f), count) })
}

func (f *Frames) image(index int, which C.uint32_t) (*Page, error) {
	return makePage((*handle)(f), func(c *call, page **C.FTIFFPage) C.FTIFFStatus {
		return C.FTIFFGetFrameImage(c.frames(f), c.uint32(index, "the frame's index"), which, page)
	})
}

// Main gives a frame's full image. That of a colour filter array decodes to a plain demosaiced preview.
func (f *Frames) Main(index int) (*Page, error) { return f.image(index, C.FTIFF_FRAME_MAIN) }

// Thumbnail gives a frame's reduced image, or ErrNotFound.
func (f *Frames) Thumbnail(index int) (*Page, error) { return f.image(index, C.FTIFF_FRAME_THUMBNAIL) }

// Camera gives a frame's camera data under the tags and codes of TIFF/EP, with GPS as a child.
func (f *Frames) Camera(index int) (*Tags, error) {
	return makeTags(func(c *call, tags **C.FTIFFTags) C.FTIFFStatus {
		return C.FTIFFGetFrameCamera(c.frames(f), c.uint32(index, "the frame's index"), tags)
	})
}

// PageIndex gives the page that holds a frame's camera data, for EditCamera.
func (f *Frames) PageIndex(index int) (int, error) {
	return getCount(func(c *call, page *C.uint32_t) C.FTIFFStatus {
		return C.FTIFFGetFramePageIndex(c.frames(f), c.uint32(index, "the frame's index"), page)
	})
}

// Coding is how a frame's main image is compressed.
type Coding uint32

// The codings of TIFF/EP.
const (
	CodingUncompressed Coding = C.FTIFF_CODING_UNCOMPRESSED
	CodingJPEG         Coding = C.FTIFF_CODING_JPEG          // for samples of 8 bits
	CodingLosslessJPEG Coding = C.FTIFF_CODING_LOSSLESS_JPEG // for samples of 2 to 16 bits
)

// FrameOptions say how to store a frame.
type FrameOptions struct {
	Coding                     Coding
	Quality                    int  // of baseline JPEG, 1 to 100; 0 means 90
	SubsamplingX, SubsamplingY int  // store colour as YCbCr with this many pixels for each chroma sample
	ThumbnailSize              int  // its longer side at most, 1 to 256; 0 means 160
	FillUnknown                bool // mandatory camera data that is missing becomes "unknown"
}

func (c *call) frameOptions(o *FrameOptions) *C.FTIFFFrameOptions {
	o = orZero(o)
	return &C.FTIFFFrameOptions{
		struct_size:    C.sizeof_FTIFFFrameOptions,
		coding:         C.uint32_t(o.Coding),
		quality:        c.uint32(o.Quality, "Quality"),
		subsampling_x:  c.uint32(o.SubsamplingX, "SubsamplingX"),
		subsampling_y:  c.uint32(o.SubsamplingY, "SubsamplingY"),
		thumbnail_size: c.uint32(o.ThumbnailSize, "ThumbnailSize"),
		flags:          flag(o.FillUnknown, C.FTIFF_FRAME_FILL_UNKNOWN),
	}
}

// FrameWriter is a TIFF/EP frame that is being written.
type FrameWriter handle

func (c *call) frameWriter(w *FrameWriter) *C.FTIFFFrameWriter {
	return (*C.FTIFFFrameWriter)(c.use((*handle)(w), "frame writer", true))
}

// BeginFrame starts a frame, and makes its thumbnail. The image tags describe the rows that will be given.
// The camera data needs Make, Model, Software, ImageDescription, Copyright, DateTime and DateTimeOriginal.
func (f *File) BeginFrame(image, camera *Tags, options *FrameOptions) (*FrameWriter, error) {
	return get(func(c *call) *FrameWriter {
		var writer *C.FTIFFFrameWriter
		c.check(C.FTIFFBeginFrame(c.file(f), c.tags(image), c.tags(camera), c.frameOptions(options), &writer))
		return (*FrameWriter)(newHandle(unsafe.Pointer(writer), (*handle)(f), func() { C.FTIFFFreeFrameWriter(writer) }))
	})
}

// Close frees the writer. It does not add the frame.
func (w *FrameWriter) Close() error { return (*handle)(w).close() }

// WriteRows writes the next rows, as Layout describes them.
func (w *FrameWriter) WriteRows(rows int, pixels []byte, stride int) error {
	return do(func(c *call) {
		c.check(C.FTIFFWriteFrameRows(c.frameWriter(w), c.uint32(rows, "the number of rows"),
			unsafe.Pointer(&padded(pixels)[0]), length(pixels), c.size(stride, "the stride")))
	})
}

// WriteSamples writes the next whole rows as one number for each sample, whatever its bits.
func (w *FrameWriter) WriteSamples(samples []uint16) error {
	return do(func(c *call) {
		c.check(C.FTIFFWriteFrameSamples(c.frameWriter(w), (*C.uint16_t)(&padded(samples)[0]), length(samples)))
	})
}

// AddFrame ends a frame that was begun in this file, and makes it the last.
func (f *File) AddFrame(w *FrameWriter) error {
	return do(func(c *call) { c.check(C.FTIFFAddFrame(c.file(f), c.frameWriter(w))) })
}

// CopyFrame adds a frame of any TIFF file as one of TIFF/EP. A tag that is not allowed is left out, with a warning.
func (f *File) CopyFrame(ctx context.Context, frames *Frames, index int, options *FrameOptions) error {
	return do(func(c *call) {
		c.check(C.FTIFFCopyFrame(c.file(f), c.frames(frames), c.uint32(index, "the frame's index"),
			c.frameOptions(options), progressCallback, c.progress(ctx)))
	})
}

// EditCamera is UpdatePage for camera data. It writes only what TIFF/EP allows, and warns of a newer version.
func (f *File) EditCamera(pageIndex int, changes *Tags, removed ...Tag) error {
	return do(func(c *call) {
		c.check(C.FTIFFEditCamera(c.file(f), c.uint32(pageIndex, "the page's index"), c.tagsOrNil(changes),
			tagNumbers(removed), length(removed)))
	})
}
