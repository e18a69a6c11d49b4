package ferrotiff

// #include <ferrotiff.h>
import "C"

import "unsafe"

// ITType is a type of TIFF/IT file.
type ITType uint32

// The types of ISO 12639.
const (
	ITTypeCT ITType = C.FTIFF_IT_CT // colour continuous tone
	ITTypeLW ITType = C.FTIFF_IT_LW // colour line work
	ITTypeHC ITType = C.FTIFF_IT_HC // high-resolution continuous tone
	ITTypeMP ITType = C.FTIFF_IT_MP // monochrome picture
	ITTypeBP ITType = C.FTIFF_IT_BP // binary picture
	ITTypeBL ITType = C.FTIFF_IT_BL // binary line work
	ITTypeSD ITType = C.FTIFF_IT_SD // screened data
	ITTypeFP ITType = C.FTIFF_IT_FP // final page
)

// IdentifyIT gives the type that the file's tags indicate, or ErrNotFound, and the strictest level that its tags meet,
// or 0. A plain CMYK image is a CT.
func (f *File) IdentifyIT() (fileType ITType, level Profile, err error) {
	err = do(func(c *call) { c.check(C.FTIFFIdentifyIT(c.file(f), (*C.uint32_t)(&fileType), (*C.uint32_t)(&level))) })
	return fileType, level, err
}

// ITSpec describes a TIFF/IT image that is to be written. From YResolution on, zero gives the plainest of the type.
type ITSpec struct {
	Type                     ITType
	Level                    Profile // ProfileIT, ProfileITP1 or ProfileITP2
	Width, Height            int
	XResolution, YResolution float64 // pixels an inch
	Bits                     int
	Photometric              Photometric
	Compression              Compression
	Planar                   Planar
	RasterPadding            int // lines are padded to 2 to this power in bytes
}

// Ink is one separation.
type Ink struct {
	Name string   // "Cyan", "Magenta", "Yellow", "Black", or a spot ink's
	CMYK [4]uint8 // the process colour that best matches a solid of it
}

// ITColor is a tint of each ink of an image.
type ITColor struct {
	Tints       [16]uint8 // 0 is no ink and 255 a solid
	Transparent uint16    // where bit n is set, the image beneath shows in ink n
}

// ITColors say what the samples of a TIFF/IT image stand for.
type ITColors struct {
	Inks              []Ink     // a new image without any gets the process inks
	Table             []ITColor // LW: the colour for each colour number
	Image             *ITColor  // MP, BP, BL: nil is black
	Background        *ITColor  // BP, BL: nil is bare paper
	ZeroIsTransparent bool      // HC: a sample of 0 lets the image beneath show
}

func inksOf(inks *C.FTIFFInk, count C.size_t) []Ink {
	return convert(unsafe.Slice(inks, count), func(ink C.FTIFFInk) Ink {
		return Ink{C.GoString(ink.name), *(*[4]uint8)(viewBytes(ink.cmyk[:]))}
	})
}

func colorOf(color C.FTIFFColor) ITColor {
	return ITColor{*(*[16]uint8)(viewBytes(color.tints[:])), uint16(color.transparent)}
}

func optionalColorOf(color *C.FTIFFColor) *ITColor {
	if color == nil {
		return nil
	}
	converted := colorOf(*color)
	return &converted
}

func (color ITColor) forC() C.FTIFFColor {
	converted := C.FTIFFColor{transparent: C.uint16_t(color.Transparent)}
	copy(viewBytes(converted.tints[:]), color.Tints[:])
	return converted
}

func (c *call) optionalColor(color *ITColor) *C.FTIFFColor {
	if color == nil {
		return nil
	}
	return inC(c, color.forC())
}

func (c *call) colors(colors *ITColors) *C.FTIFFITColors {
	if colors == nil {
		return nil
	}
	inks := convert(colors.Inks, func(ink Ink) C.FTIFFInk {
		converted := C.FTIFFInk{name: c.text(ink.Name, "an ink's name")}
		copy(viewBytes(converted.cmyk[:]), ink.CMYK[:])
		return converted
	})
	return &C.FTIFFITColors{
		struct_size: C.sizeof_FTIFFITColors,
		inks:        inC(c, inks...),
		ink_count:   length(inks),
		table:       inC(c, convert(colors.Table, ITColor.forC)...),
		table_count: length(colors.Table),
		image:       c.optionalColor(colors.Image),
		background:  c.optionalColor(colors.Background),
		flags:       flag(colors.ZeroIsTransparent, C.FTIFF_IT_ZERO_IS_TRANSPARENT),
	}
}

// NewITTags makes the tags of a TIFF/IT image, for WritePage or BeginImage. It refuses what the type or the level
// forbids. Nil colors are the process inks.
func NewITTags(spec ITSpec, colors *ITColors) (*Tags, error) {
	return makeTags(func(c *call, tags **C.FTIFFTags) C.FTIFFStatus {
		converted := C.FTIFFITSpec{
			struct_size:    C.sizeof_FTIFFITSpec,
			file_type:      C.uint32_t(spec.Type),
			level:          C.uint32_t(spec.Level),
			width:          c.uint32(spec.Width, "Width"),
			height:         c.uint32(spec.Height, "Height"),
			x_resolution:   C.double(spec.XResolution),
			y_resolution:   C.double(spec.YResolution),
			bits:           c.uint32(spec.Bits, "Bits"),
			photometric:    C.uint32_t(spec.Photometric),
			compression:    C.uint32_t(spec.Compression),
			planar:         C.uint32_t(spec.Planar),
			raster_padding: c.uint32(spec.RasterPadding, "RasterPadding"),
		}
		return C.FTIFFNewITTags(&converted, c.colors(colors), tags)
	})
}

// ITColors gives the inks and colours of a TIFF/IT page, with DotRange applied.
func (p *Page) ITColors() (*ITColors, error) {
	return get(func(c *call) *ITColors {
		colors := C.FTIFFITColors{struct_size: C.sizeof_FTIFFITColors}
		c.check(C.FTIFFGetITColors(c.page(p), &colors))
		return &ITColors{
			Inks:              inksOf(colors.inks, colors.ink_count),
			Table:             convert(unsafe.Slice(colors.table, colors.table_count), colorOf),
			Image:             optionalColorOf(colors.image),
			Background:        optionalColorOf(colors.background),
			ZeroIsTransparent: colors.flags&C.FTIFF_IT_ZERO_IS_TRANSPARENT != 0,
		}
	})
}

// Runs is one line of an LW or HC image.
type Runs struct {
	Lengths []uint32 // they add up to the width
	Pixels  []byte   // for each run, a colour number in LW, and a byte for each ink in HC
}

// ReadRuns puts line y in runs, whose memory it uses again. Lines that are read in order are decoded once.
func (p *Page) ReadRuns(y int, runs *Runs) error {
	layout, err := p.Layout()
	if err != nil {
		return err
	}
	return do(func(c *call) {
		if runs == nil {
			c.refuse("nil was given for the runs")
		}
		pixelBytes := (layout.PixelBits + 7) / 8
		c.allow(p.file, uint64(layout.Width), uint64(pixelBytes)+4)
		lengths, pixels := resized(runs.Lengths, layout.Width), resized(runs.Pixels, layout.Width*pixelBytes)
		var count C.size_t
		c.check(C.FTIFFReadRuns(c.page(p), c.uint32(y, "the line"), (*C.uint8_t)(&padded(pixels)[0]), length(pixels),
			(*C.uint32_t)(&padded(lengths)[0]), length(lengths), &count))
		*runs = Runs{lengths[:count], pixels[:int(count)*pixelBytes]}
	})
}

func resized[T any](items []T, count int) []T {
	if cap(items) < count {
		return make([]T, count)
	}
	return items[:count]
}

// WriteRuns writes the next row as runs.
func (w *ImageWriter) WriteRuns(runs Runs) error {
	return do(func(c *call) {
		c.check(C.FTIFFWriteRuns(c.image(w), (*C.uint8_t)(&padded(runs.Pixels)[0]), length(runs.Pixels),
			(*C.uint32_t)(&padded(runs.Lengths)[0]), length(runs.Lengths)))
	})
}
