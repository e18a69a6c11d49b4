package ferrotiff

// #include <ferrotiff.h>
import "C"

import (
	"context"
	"unsafe"
)

// Intent says which of an ICC profile's mappings of colours to use.
type Intent uint32

// The rendering intents.
const (
	IntentPerceptual           Intent = C.FTIFF_INTENT_PERCEPTUAL
	IntentRelativeColorimetric Intent = C.FTIFF_INTENT_RELATIVE_COLORIMETRIC
	IntentSaturation           Intent = C.FTIFF_INTENT_SATURATION
	IntentAbsoluteColorimetric Intent = C.FTIFF_INTENT_ABSOLUTE_COLORIMETRIC
)

// ColorOptions say how colours go through ICC profiles.
type ColorOptions struct {
	// CMYKProfile is the ICC profile of a press. Colours that become CMYK are separated for it, and CMYK without a
	// profile of its own is taken to be for it.
	CMYKProfile            []byte
	Intent                 Intent
	BlackPointCompensation bool
}

func (c *call) colorOptions(o ColorOptions) *C.FTIFFColorOptions {
	return inC(c, C.FTIFFColorOptions{
		struct_size:       C.sizeof_FTIFFColorOptions,
		cmyk_profile:      unsafe.Pointer(inC(c, o.CMYKProfile...)),
		cmyk_profile_size: length(o.CMYKProfile),
		intent:            C.uint32_t(o.Intent),
		flags:             flag(o.BlackPointCompensation, C.FTIFF_COLOR_BLACK_POINT),
	})
}

// ImageChoice says which of a page's images a picture shows.
type ImageChoice uint32

// The choices of an image.
const (
	ImageMain ImageChoice = C.FTIFF_IMAGE_MAIN // for a thumbnail its main image, for a final page the composed page
	ImageOwn  ImageChoice = C.FTIFF_IMAGE_OWN  // the page's own, whatever it is
	ImageSub  ImageChoice = C.FTIFF_IMAGE_SUB  // the one that PictureOptions.SubImage counts
)

// PictureOptions say how to make the picture of a page.
type PictureOptions struct {
	Image               ImageChoice
	SubImage            int
	Channels            *Channels // nil means gray or RGB, with alpha if the page has any, or a mask
	Depth               *Depth    // nil means 16 bits if the page has more than 8
	Opaque              bool      // put the picture on white paper, so that it needs no alpha
	MaxWidth, MaxHeight int       // reduce it, in proportion, until it fits; 0 means no limit
	StoredAspect        bool      // leave pixels that are not square as they are
	// Stretch shows measurements from Black to White, or from the least to the greatest if both are 0. Pixels without
	// data become transparent.
	Stretch      bool
	Black, White float64
	Color        ColorOptions
	KeepGoing    bool   // make warnings of damaged data and of missing components
	Folder       string // where the components of a final page are; "" means beside the file
}

func (c *call) pictureOptions(o *PictureOptions) *C.FTIFFPictureOptions {
	o = orZero(o)
	converted := &C.FTIFFPictureOptions{
		struct_size: C.sizeof_FTIFFPictureOptions,
		color:       c.colorOptions(o.Color),
		sub_image:   c.size(o.SubImage, "SubImage"),
		black:       C.double(o.Black),
		white:       C.double(o.White),
		image:       C.uint32_t(o.Image),
		channels:    C.uint32_t(*orZero(o.Channels)),
		depth:       C.uint32_t(*orZero(o.Depth)),
		max_width:   c.uint32(o.MaxWidth, "MaxWidth"),
		max_height:  c.uint32(o.MaxHeight, "MaxHeight"),
		flags: flag(o.Channels != nil, C.FTIFF_PICTURE_CHANNELS) | flag(o.Depth != nil, C.FTIFF_PICTURE_DEPTH) |
			flag(o.Opaque, C.FTIFF_PICTURE_OPAQUE) | flag(o.StoredAspect, C.FTIFF_PICTURE_STORED_ASPECT) |
			flag(o.Stretch, C.FTIFF_PICTURE_STRETCH) | flag(o.KeepGoing, C.FTIFF_PICTURE_KEEP_GOING),
	}
	if o.Folder != "" {
		converted.folder = c.text(o.Folder, "Folder")
	}
	return converted
}

// Picture gives the rows of a page as it is meant to be seen, once, from the top. It takes one call at a time.
type Picture handle

func (c *call) picture(p *Picture) *C.FTIFFPicture {
	return (*C.FTIFFPicture)(c.use((*handle)(p), "picture", true))
}

// NewPicture prepares the picture of a page: its main image, upright, in sRGB, with square pixels and its mask as alpha.
func (f *File) NewPicture(ctx context.Context, index int, options *PictureOptions) (*Picture, error) {
	return get(func(c *call) *Picture {
		var picture *C.FTIFFPicture
		c.check(C.FTIFFNewPicture(c.file(f), c.uint32(index, "the page's index"), c.pictureOptions(options),
			progressCallback, c.progress(ctx), &picture))
		return (*Picture)(newHandle(unsafe.Pointer(picture), (*handle)(f), func() { C.FTIFFFreePicture(picture) }))
	})
}

// Close frees the picture, and closes the components that it opened.
func (p *Picture) Close() error { return (*handle)(p).close() }

// PictureInfo describes a picture.
type PictureInfo struct {
	Width, Height            int
	RowBytes                 int
	Channels                 Channels // alpha is straight
	Depth                    Depth
	XResolution, YResolution float64 // pixels an inch, or 0 if the page does not say how large it is
	Black, White             float64 // the range that is stretched, or both 0
}

// Info gives the size and the format of the picture.
func (p *Picture) Info() (PictureInfo, error) {
	return get(func(c *call) PictureInfo {
		info := C.FTIFFPictureInfo{struct_size: C.sizeof_FTIFFPictureInfo}
		c.check(C.FTIFFGetPictureInfo(c.picture(p), &info))
		return PictureInfo{int(info.width), int(info.height), int(info.row_bytes), Channels(info.channels),
			Depth(info.depth), float64(info.x_resolution), float64(info.y_resolution), float64(info.black),
			float64(info.white)}
	})
}

// ReadRows reads the next rows, stride bytes apart. A stride of 0 means no gaps.
func (p *Picture) ReadRows(ctx context.Context, rows int, buffer []byte, stride int) error {
	return do(func(c *call) {
		c.check(C.FTIFFReadPicture(c.picture(p), c.uint32(rows, "the number of rows"),
			unsafe.Pointer(&padded(buffer)[0]), length(buffer), c.size(stride, "the stride"), progressCallback,
			c.progress(ctx)))
	})
}
