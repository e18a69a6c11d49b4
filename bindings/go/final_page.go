package ferrotiff

// #include <ferrotiff.h>
import "C"

// FinalPage is the contents of a TIFF/IT FP file, apart from its preview, which is its page 0.
type FinalPage struct {
	Name          string  // that the file was made with
	Width, Height float64 // in inches
	Components    []Component
}

// Component is one image of a final page, as the FP file describes it.
type Component struct {
	Name                     string // of its file; it comes from the FP file, so never use it as a path
	Type                     ITType // or 0
	Width, Height            int
	XResolution, YResolution float64 // pixels an inch
	X, Y                     float64 // inches from the page's top left corner to its own
}

func componentOf(c *C.FTIFFComponent) Component {
	return Component{C.GoString(c.name), ITType(c.file_type), int(c.width), int(c.height),
		float64(c.x_resolution), float64(c.y_resolution), float64(c.x), float64(c.y)}
}

// FinalPage reads an FP file. No component's file is opened.
func (f *File) FinalPage() (*FinalPage, error) {
	return get(func(c *call) *FinalPage {
		var page *C.FTIFFFinalPage
		c.check(C.FTIFFReadFinalPage(c.file(f), &page))
		defer C.FTIFFFreeFinalPage(page)
		info := C.FTIFFFinalPageInfo{struct_size: C.sizeof_FTIFFFinalPageInfo}
		c.check(C.FTIFFGetFinalPageInfo(page, &info))
		components := make([]Component, info.component_count)
		for i := range components {
			component := C.FTIFFComponent{struct_size: C.sizeof_FTIFFComponent}
			c.check(C.FTIFFGetComponent(page, C.size_t(i), &component))
			components[i] = componentOf(&component)
		}
		return &FinalPage{C.GoString(info.name), float64(info.width), float64(info.height), components}
	})
}

// Placement is a finished image, and where a final page puts it.
type Placement struct {
	Name string  // of its file, which must lie beside the FP file
	Page *Page   // the first of that file
	X, Y float64 // inches from the page's top left corner to its own
}

// WriteFinalPage fills an empty file with a final page of width by height inches: a preview composed from the
// components, and their places. The name is the FP file's own.
func (f *File) WriteFinalPage(name string, width, height float64, components ...Placement) error {
	return do(func(c *call) {
		placements := convert(components, func(p Placement) C.FTIFFPlacement {
			return C.FTIFFPlacement{
				name: c.text(p.Name, "a component's name"), page: c.page(p.Page), x: C.double(p.X), y: C.double(p.Y),
			}
		})
		c.check(C.FTIFFWriteFinalPage(c.file(f), c.text(name, "the name"), C.double(width), C.double(height),
			inC(c, placements...), length(placements)))
	})
}
