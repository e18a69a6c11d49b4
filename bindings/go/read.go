package ferrotiff

// #include <ferrotiff.h>
import "C"

import (
	"context"
	"image"
	"unsafe"
)

// Sample is any type of sample but byte.
type Sample interface {
	~int8 | ~uint16 | ~int16 | ~uint32 | ~int32 | ~uint64 | ~int64 | ~float32 | ~float64
}

// AsBytes gives the memory of wider samples as the bytes that reading and writing take. It copies nothing.
func AsBytes[T Sample](samples []T) []byte { return viewBytes(samples) }

// Channels says which samples a decoded pixel has.
type Channels uint32

// The choices of channels.
const (
	ChannelsRGBA      Channels = C.FTIFF_CHANNELS_RGBA
	ChannelsRGB       Channels = C.FTIFF_CHANNELS_RGB
	ChannelsGray      Channels = C.FTIFF_CHANNELS_GRAY // 0 is black
	ChannelsGrayAlpha Channels = C.FTIFF_CHANNELS_GRAY_ALPHA
	ChannelsCMYK      Channels = C.FTIFF_CHANNELS_CMYK   // 0 is no ink
	ChannelsNative    Channels = C.FTIFF_CHANNELS_NATIVE // the page's own, scaled to the depth but not interpreted
)

// Depth is the type of a decoded sample, which is in the machine's byte order.
type Depth uint32

// The depths.
const (
	DepthUint8   Depth = C.FTIFF_DEPTH_U8
	DepthUint16  Depth = C.FTIFF_DEPTH_U16
	DepthFloat32 Depth = C.FTIFF_DEPTH_F32 // nominally 0 to 1
)

// Format is what to decode a page to. The zero value is 8-bit RGBA with straight alpha and the rows as stored.
type Format struct {
	Channels      Channels
	Depth         Depth
	Premultiplied bool // colours are multiplied by alpha
	Upright       bool // the Orientation tag is applied
	SRGB          bool // colours are converted through the page's ICC profile or its colorimetry tags
}

func (f Format) forC() *C.FTIFFFormat {
	return &C.FTIFFFormat{
		struct_size: C.sizeof_FTIFFFormat,
		channels:    C.uint32_t(f.Channels),
		depth:       C.uint32_t(f.Depth),
		flags: flag(f.Premultiplied, C.FTIFF_PREMULTIPLIED) | flag(f.Upright, C.FTIFF_UPRIGHT) |
			flag(f.SRGB, C.FTIFF_SRGB),
	}
}

// NaturalFormat gives the plainest format for showing the page: gray or RGB, with alpha if it has any, and 16 bits if
// it has over 8.
func (p *Page) NaturalFormat() (Format, error) {
	return get(func(c *call) Format {
		f := C.FTIFFFormat{struct_size: C.sizeof_FTIFFFormat}
		c.check(C.FTIFFGetNaturalFormat(c.page(p), &f))
		return Format{Channels: Channels(f.channels), Depth: Depth(f.depth)}
	})
}

// AlphaSample says which of a page's own samples is alpha.
type AlphaSample struct {
	Index         int  // counted from 0
	Premultiplied bool // the stored colours are multiplied by it
}

// Alpha finds the sample that decoding takes for alpha, or gives nil if there is none. It is the first one that
// TagExtraSamples calls alpha. Without that tag, the fourth of four RGB samples and the second of two gray ones count.
func (p *Page) Alpha() (*AlphaSample, error) {
	return get(func(c *call) *AlphaSample {
		var index, isPremultiplied C.uint32_t
		status := C.FTIFFGetAlpha(c.page(p), &index, &isPremultiplied)
		if status == C.FTIFF_ERROR_NOT_FOUND {
			return nil
		}
		c.check(status)
		return &AlphaSample{int(index), isPremultiplied != 0}
	})
}

// PictureSize is the size of a page in some Format.
type PictureSize struct {
	Width, Height int
	RowBytes      int
	Channels      int // samples in a pixel
	PixelBytes    int
}

func (c *call) region(r *image.Rectangle) *C.FTIFFRegion {
	if r == nil {
		return nil
	}
	return &C.FTIFFRegion{
		x:      c.uint32(r.Min.X, "the region's left edge"),
		y:      c.uint32(r.Min.Y, "the region's top edge"),
		width:  c.uint32(r.Dx(), "the region's width"),
		height: c.uint32(r.Dy(), "the region's height"),
	}
}

// ReadRegion reads a rectangle of the page's own samples, as Layout describes them, into rows that are stride bytes
// apart. A nil region is the whole page, and a stride of 0 leaves no gaps.
//
// A band that starts where the last one ended decodes nothing twice. Damaged data gives ErrFormat, but only after all
// that can be read has been; the rest is zero.
func (p *Page) ReadRegion(ctx context.Context, region *image.Rectangle, buffer []byte, stride int) error {
	return do(func(c *call) {
		c.check(C.FTIFFReadRegion(c.page(p), c.region(region), unsafe.Pointer(&padded(buffer)[0]), length(buffer),
			c.size(stride, "the stride"), progressCallback, c.progress(ctx)))
	})
}

// DecodedSize gives the size of the page in format. It fails if the page's colours cannot be converted to it.
func (p *Page) DecodedSize(format Format) (PictureSize, error) {
	return get(func(c *call) PictureSize {
		s := C.FTIFFPictureSize{struct_size: C.sizeof_FTIFFPictureSize}
		c.check(C.FTIFFGetDecodedSize(c.page(p), format.forC(), &s))
		return PictureSize{int(s.width), int(s.height), int(s.row_bytes), int(s.channels), int(s.pixel_bytes)}
	})
}

// DecodeRegion is ReadRegion with the pixels converted to format. The region lies in the decoded picture.
func (p *Page) DecodeRegion(
	ctx context.Context, format Format, region *image.Rectangle, buffer []byte, stride int,
) error {
	return do(func(c *call) {
		c.check(C.FTIFFDecodeRegion(c.page(p), format.forC(), c.region(region), unsafe.Pointer(&padded(buffer)[0]),
			length(buffer), c.size(stride, "the stride"), progressCallback, c.progress(ctx)))
	})
}

// ReadRawSamples reads unsigned samples of up to 16 bits, such as a sensor's, as one number each. No level or curve
// is applied.
func (p *Page) ReadRawSamples(region *image.Rectangle, samples []uint16) error {
	return do(func(c *call) {
		c.check(C.FTIFFReadRawSamples(c.page(p), c.region(region), (*C.uint16_t)(&padded(samples)[0]), length(samples)))
	})
}
