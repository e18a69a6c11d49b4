package ferrotiff

// #include <ferrotiff.h>
import "C"

import (
	"context"
	"unsafe"
)

// TagEdit is one change to a tag. SetTag and RemoveTag make it.
type TagEdit struct {
	name, value string
	isSet       bool
}

// SetTag gives a tag a value as a person would type it, or the bytes of a profile or a packet. The tag is named as
// "Artist", "315", "Exif:LensModel" or "65000:short".
func SetTag(name, value string) TagEdit { return TagEdit{name, value, true} }

// RemoveTag removes a tag, or all of "GPS" or "Exif".
func RemoveTag(name string) TagEdit { return TagEdit{name: name} }

// EditOptions say where edits apply.
type EditOptions struct {
	Pages     string // a list such as "2,5-last"; empty means all
	AllowLoss bool   // EditFile may write a file anew although a warning is a loss
}

func (c *call) tagEdits(edits []TagEdit) *C.FTIFFTagEdit {
	return inC(c, convert(edits, func(edit TagEdit) C.FTIFFTagEdit {
		native := C.FTIFFTagEdit{name: c.text(edit.name, "a tag's name"), size: C.size_t(len(edit.value))}
		if edit.isSet {
			native.value = unsafe.Pointer(inC(c, padded([]byte(edit.value))...))
		}
		return native
	})...)
}

// EditFile makes the edits, in their order, to the file at path, and erases the old values from its bytes. The values
// are checked, and the file gets all the edits or none.
func EditFile(ctx context.Context, path string, options *EditOptions, edits ...TagEdit) ([]Warning, error) {
	return get(func(c *call) []Warning {
		o := orZero(options)
		return c.written([]string{path}, func(notes **C.FTIFFNotes) C.FTIFFStatus {
			return C.FTIFFEditFile(c.text(path, "the path"), c.tagEdits(edits), length(edits),
				c.optionalText(o.Pages, "Pages"), flag(o.AllowLoss, C.FTIFF_EDIT_ALLOW_LOSS), progressCallback,
				c.progress(ctx), notes)
		}).Warnings
	})
}

// CopyEdited fills f, which must have no pages, with a copy of from that is edited as by EditFile.
func (f *File) CopyEdited(ctx context.Context, from *File, options *EditOptions, edits ...TagEdit) error {
	return do(func(c *call) {
		c.check(C.FTIFFCopyEdited(c.file(f), c.file(from), c.tagEdits(edits), length(edits),
			c.optionalText(orZero(options).Pages, "Pages"), progressCallback, c.progress(ctx)))
	})
}
