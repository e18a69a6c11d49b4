package ferrotiff

// #include <ferrotiff.h>
import "C"

import (
	"context"
	"strings"
)

// PlateForm is what plates are merged into.
type PlateForm uint32

// The forms.
const (
	FormAuto      PlateForm = C.FTIFF_FORM_AUTO // as the ending ".lw" or ".fp" of the output says, and else a page
	FormPage      PlateForm = C.FTIFF_FORM_PAGE // a separated page with a sample for each ink
	FormLineWork  PlateForm = C.FTIFF_FORM_LINE_WORK
	FormFinalPage PlateForm = C.FTIFF_FORM_FINAL_PAGE // with its LW or CT component beside it
)

// PlateOptions say how to merge, split or flatten. Each job ignores what does not concern it.
type PlateOptions struct {
	Form        PlateForm
	Names       []string    // the ink of each plate; by default its file's name or its PageName says
	Inks        []string    // what spot inks look like in per cent of the process inks, such as "Gold=0,20,100,5"
	Pages       string      // a list such as "2,5-last"; empty means all
	Compression Compression // 0 means LZW, or Group 4 for one bit
	Resolution  float64     // the pixels an inch to flatten or split at; 0 means those of the finest component
	Open        *Options    // the limits and the threads
}

type plateJob func(c *call, options *C.FTIFFPlateOptions, open *C.FTIFFOpenOptions, notes **C.FTIFFNotes) C.FTIFFStatus

func runPlates(inputs []string, options *PlateOptions, job plateJob) (*Written, error) {
	return get(func(c *call) *Written {
		o := orZero(options)
		native := C.FTIFFPlateOptions{
			struct_size: C.sizeof_FTIFFPlateOptions,
			names:       c.optionalText(strings.Join(o.Names, "\n"), "Names"),
			inks:        c.optionalText(strings.Join(o.Inks, "\n"), "Inks"),
			pages:       c.optionalText(o.Pages, "Pages"),
			resolution:  C.double(o.Resolution),
			form:        C.uint32_t(o.Form),
			compression: C.uint32_t(o.Compression),
		}
		return c.written(inputs, func(notes **C.FTIFFNotes) C.FTIFFStatus {
			return job(c, &native, c.openOptions(orZero(o.Open)), notes)
		})
	})
}

// MergePlates joins gray or bilevel files, such as Ghostscript's tiffsep writes, into the file output. A CMYK composite
// among them shows what the spot inks look like. No file gets its name until all are whole.
func MergePlates(ctx context.Context, paths []string, output string, options *PlateOptions) (*Written, error) {
	job := func(c *call, o *C.FTIFFPlateOptions, open *C.FTIFFOpenOptions, notes **C.FTIFFNotes) C.FTIFFStatus {
		return C.FTIFFMergePlates(c.paths(paths), length(paths), c.text(output, "the output"), o, open,
			progressCallback, c.progress(ctx), notes)
	}
	return runPlates(paths, options, job)
}

// SplitPlates writes a plate for each ink of a separated page, line work or a final page. %s in pattern stands for the
// ink's name.
func SplitPlates(ctx context.Context, path, pattern string, options *PlateOptions) (*Written, error) {
	job := func(c *call, o *C.FTIFFPlateOptions, open *C.FTIFFOpenOptions, notes **C.FTIFFNotes) C.FTIFFStatus {
		return C.FTIFFSplitPlates(c.text(path, "the path"), c.text(pattern, "the pattern"), o, open,
			progressCallback, c.progress(ctx), notes)
	}
	return runPlates([]string{path}, options, job)
}

// Flatten writes a final page, line work or a page of many inks as plain CMYK TIFF.
func Flatten(ctx context.Context, path, output string, options *PlateOptions) (*Written, error) {
	job := func(c *call, o *C.FTIFFPlateOptions, open *C.FTIFFOpenOptions, notes **C.FTIFFNotes) C.FTIFFStatus {
		return C.FTIFFFlatten(c.text(path, "the path"), c.text(output, "the output"), o, open,
			progressCallback, c.progress(ctx), notes)
	}
	return runPlates([]string{path}, options, job)
}
