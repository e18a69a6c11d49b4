package ferrotiff

// #include <ferrotiff.h>
import "C"

import "context"

// FolderReport is what a check of a folder found.
type FolderReport struct {
	Files         []CheckedFile // each folder's in the order of their names
	Conforming    int
	WithWarnings  int // those of the conforming files that have a warning
	Nonconforming int
	Unreadable    int // files that could not be checked, and folders that could not be listed
	Skipped       int // files that are not TIFF
}

// CheckedFile is the outcome for one file.
type CheckedFile struct {
	Path    string
	Report  *Report // nil if the file could not be checked
	Failure string  // why it could not
}

// CheckFolder checks every TIFF file in a folder and its subfolders, or the one file that path names. The report of a
// TIFF/IT final page also covers its components' files. All files share the threads and the limits of open, where 0
// threads mean one for each core.
//
// A file or folder that cannot be read, even path itself, is an outcome in the report and no error.
func CheckFolder(ctx context.Context, path string, options *CheckOptions, open *Options) (*FolderReport, error) {
	return get(func(c *call) *FolderReport {
		o := orZero(options)
		var report *C.FTIFFFolderReport
		c.check(C.FTIFFCheckFolder(c.text(path, "the path"), C.uint32_t(o.Profile),
			flag(o.TagsOnly, C.FTIFF_CHECK_TAGS_ONLY), c.openOptions(orZero(open)), progressCallback, c.progress(ctx),
			&report))
		defer C.FTIFFFreeFolderReport(report)
		s := C.FTIFFFolderSummary{struct_size: C.sizeof_FTIFFFolderSummary}
		c.check(C.FTIFFGetFolderSummary(report, &s))
		files := make([]CheckedFile, s.file_count)
		for i := range files {
			file := C.FTIFFCheckedFile{struct_size: C.sizeof_FTIFFCheckedFile}
			c.check(C.FTIFFGetCheckedFile(report, C.size_t(i), &file))
			files[i] = CheckedFile{Path: C.GoString(file.path), Failure: C.GoString(file.error)}
			if file.report != nil {
				files[i].Report = c.report(file.report)
			}
		}
		return &FolderReport{files, int(s.conforming), int(s.with_warnings), int(s.nonconforming), int(s.unreadable),
			int(s.skipped)}
	})
}
