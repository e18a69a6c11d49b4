package ferrotiff

// #include <ferrotiff.h>
import "C"

import "os"

// Written is what a job that writes several files has done.
type Written struct {
	Paths    []string
	Warnings []Warning
}

// eachNote runs a job, and hands visit each of its notes.
func (c *call) eachNote(job func(notes **C.FTIFFNotes) C.FTIFFStatus, visit func(note *C.FTIFFNote)) {
	var notes *C.FTIFFNotes
	status := job(&notes)
	c.later(func() { C.FTIFFFreeNotes(notes) })
	c.check(status)
	note := C.FTIFFNote{struct_size: C.sizeof_FTIFFNote}
	for index := C.size_t(0); C.FTIFFGetNote(notes, index, &note) == C.FTIFF_OK; index++ {
		visit(&note)
	}
}

// written runs a job that reads the files at inputs.
func (c *call) written(inputs []string, job func(notes **C.FTIFFNotes) C.FTIFFStatus) *Written {
	result := &Written{}
	c.eachNote(func(notes **C.FTIFFNotes) C.FTIFFStatus { return c.explain(job(notes), inputs) }, func(note *C.FTIFFNote) {
		if note.kind == C.FTIFF_NOTE_FILE {
			result.Paths = append(result.Paths, C.GoString(note.text))
		} else {
			result.Warnings = append(result.Warnings, Warning{C.GoString(note.name), C.GoString(note.text)})
		}
	})
	return result
}

// explain makes the failure of a job fs.ErrNotExist if one of its inputs is missing, since the library gives the
// system's error only as text.
func (c *call) explain(status C.FTIFFStatus, inputs []string) C.FTIFFStatus {
	for i := 0; status == C.FTIFF_ERROR_IO && c.cause == nil && i < len(inputs); i++ {
		if _, err := os.Stat(inputs[i]); err != nil {
			c.cause = err
		}
	}
	return status
}

// optionalText gives NULL for an empty string.
func (c *call) optionalText(text, name string) *C.char {
	if text == "" {
		return nil
	}
	return c.text(text, name)
}

func (c *call) paths(paths []string) **C.char {
	return inC(c, convert(paths, func(path string) *C.char { return c.text(path, "a path") })...)
}
