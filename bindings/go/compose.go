package ferrotiff

// #include <ferrotiff.h>
import "C"

import (
	"context"
	"image"
	"unsafe"
)

// Composer composes rectangles of a TIFF/IT page. It takes one call at a time.
type Composer handle

// Output says what the bytes of a composed pixel are.
type Output uint32

// The outputs.
const (
	OutputSeparations Output = C.FTIFF_OUTPUT_SEPARATIONS // a tint of each ink, the process inks first
	OutputCMYK        Output = C.FTIFF_OUTPUT_CMYK        // spot inks are printed in their equivalents
	OutputRGB         Output = C.FTIFF_OUTPUT_RGB         // a proof, through the page's ICC profile if it has one
)

// ComposeOptions say how to compose a page.
type ComposeOptions struct {
	Resolution  float64 // pixels an inch; 0 means that of the finest component
	MaxSize     int     // lowers the resolution until neither side has more pixels than this
	Output      Output
	SkipMissing bool   // go on without the components that are not found
	Folder      string // where they are looked up, ignoring letter case; "" means beside the FP file
	// Resolve, if set, is asked for each component's file in place of the folder, and gives nil if there is none. The
	// file stays the caller's, who keeps it open as long as the composer is used.
	Resolve func(Component) (*File, error)
}

func (c *call) composeOptions(o *ComposeOptions) *C.FTIFFComposeOptions {
	converted := &C.FTIFFComposeOptions{
		struct_size: C.sizeof_FTIFFComposeOptions,
		resolution:  C.double(o.Resolution),
		max_size:    c.uint32(o.MaxSize, "MaxSize"),
		output:      C.uint32_t(o.Output),
		flags:       flag(o.SkipMissing, C.FTIFF_COMPOSE_SKIP_MISSING),
	}
	if o.Folder != "" {
		converted.folder = c.text(o.Folder, "Folder")
	}
	return converted
}

func (c *call) composer(composer *Composer) *C.FTIFFComposer {
	return (*C.FTIFFComposer)(c.use((*handle)(composer), "composer", true))
}

func ownComposer(composer *C.FTIFFComposer, file *handle, components []*handle) *Composer {
	h := newHandle(unsafe.Pointer(composer), file, func() { C.FTIFFFreeComposer(composer) })
	h.components = components
	return (*Composer)(h)
}

// NewComposer prepares to compose an FP file, or else the file's first image alone. A missing component is an ErrIO
// that names it.
func (f *File) NewComposer(options *ComposeOptions) (*Composer, error) {
	return get(func(c *call) *Composer {
		o := orZero(options)
		var components []*handle
		var resolver C.FTIFFResolver
		if o.Resolve != nil {
			resolver = resolveCallback
		}
		user := c.user(func(component Component, tif **C.TIFF) bool {
			c.cause = shield(func() error {
				found, err := o.Resolve(component)
				if err == nil && found != nil {
					*tif = c.file(found)
					components = append(components, (*handle)(found))
				}
				return err
			})
			return c.cause == nil
		})
		var composer *C.FTIFFComposer
		c.check(C.FTIFFNewComposer(c.file(f), c.composeOptions(o), resolver, user, &composer))
		return ownComposer(composer, (*handle)(f), components)
	})
}

// NewComposer prepares to compose this image alone on bare paper: the quick way to reduce line work.
func (p *Page) NewComposer(options *ComposeOptions) (*Composer, error) {
	return get(func(c *call) *Composer {
		var composer *C.FTIFFComposer
		c.check(C.FTIFFNewPageComposer(c.page(p), c.composeOptions(orZero(options)), &composer))
		return ownComposer(composer, p.file, nil)
	})
}

// Close frees the composer, and closes the components that it opened itself.
func (composer *Composer) Close() error { return (*handle)(composer).close() }

// Composition describes a composed page.
type Composition struct {
	Width, Height            int
	RowBytes                 int
	Channels                 int      // the bytes of a pixel
	XResolution, YResolution float64  // pixels an inch
	Inks                     []Ink    // the four process inks, then each spot ink
	Missing                  []string // the components that were left out
}

// Composition gives the size and the inks of the composed page.
func (composer *Composer) Composition() (Composition, error) {
	return get(func(c *call) Composition {
		page := C.FTIFFComposition{struct_size: C.sizeof_FTIFFComposition}
		c.check(C.FTIFFGetComposition(c.composer(composer), &page))
		missing := convert(unsafe.Slice(page.missing, page.missing_count), func(name *C.char) string {
			return C.GoString(name)
		})
		return Composition{int(page.width), int(page.height), int(page.row_bytes), int(page.channels),
			float64(page.x_resolution), float64(page.y_resolution), inksOf(page.inks, page.ink_count), missing}
	})
}

// Compose composes a rectangle, given as for ReadRegion. Bands that follow one another are decoded once.
func (composer *Composer) Compose(ctx context.Context, region *image.Rectangle, buffer []byte, stride int) error {
	return do(func(c *call) {
		c.check(C.FTIFFCompose(c.composer(composer), c.region(region), unsafe.Pointer(&padded(buffer)[0]),
			length(buffer), c.size(stride, "the stride"), progressCallback, c.progress(ctx)))
	})
}
