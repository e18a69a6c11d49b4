package ferrotiff

// #include <ferrotiff.h>
import "C"

import (
	"context"
	"strings"
)

// CompareOptions say what a comparison overlooks.
type CompareOptions struct {
	IgnoreTags bool     // compare only the samples
	Ignored    []string // the tags that may differ, named as for SetTag
	Tolerance  float64  // by how much a sample may differ
	FirstOnly  bool     // stop at the first difference, without counting the pixels that differ
}

// DifferenceKind is what two files differ in.
type DifferenceKind uint32

// The kinds of difference.
const (
	DifferenceStructure DifferenceKind = C.FTIFF_NOTE_STRUCTURE // the number of images, or their size or form
	DifferenceSamples   DifferenceKind = C.FTIFF_NOTE_SAMPLES
	DifferenceTag       DifferenceKind = C.FTIFF_NOTE_TAG
)

// Difference is one way in which two files differ.
type Difference struct {
	Kind    DifferenceKind
	Page    int // or -1
	Tag     Tag
	Pixels  int64   // how many have other samples
	Largest float64 // the largest difference between two samples
	Message string
}

// Compare lists how f and other differ: first in structure and samples, then in tags. How the samples are stored is no
// difference: compression, tiles, planes, byte order or BigTIFF.
func (f *File) Compare(ctx context.Context, other *File, options *CompareOptions) ([]Difference, error) {
	return get(func(c *call) (found []Difference) {
		o := orZero(options)
		native := C.FTIFFCompareOptions{
			struct_size: C.sizeof_FTIFFCompareOptions,
			ignored:     c.optionalText(strings.Join(o.Ignored, ","), "Ignored"),
			tolerance:   C.double(o.Tolerance),
			flags:       flag(o.IgnoreTags, C.FTIFF_COMPARE_IGNORE_TAGS) | flag(o.FirstOnly, C.FTIFF_COMPARE_FIRST_ONLY),
		}
		c.eachNote(func(notes **C.FTIFFNotes) C.FTIFFStatus {
			return C.FTIFFCompare(c.file(f), c.file(other), &native, progressCallback, c.progress(ctx), notes)
		}, func(note *C.FTIFFNote) {
			found = append(found, Difference{DifferenceKind(note.kind), int(note.page), Tag(note.tag),
				int64(note.pixels), float64(note.largest), C.GoString(note.text)})
		})
		return found
	})
}
