// Package ferrotiff reads, writes, copies and checks TIFF files, TIFF/IT and TIFF/EP included, through the
// ferrotiff library.
//
// Importing it registers TIFF and BigTIFF with the image package. Open, NewReader, Create and NewWriter give a File,
// which has pages, tags and regions.
//
// A File that is open for reading, and its pages, may be used by any number of goroutines. One that is open for
// writing takes one call at a time, together with all that came from it; a call that overlaps another gets ErrUsage.
//
// Close a File. Closing any other object only frees its memory sooner than the garbage collector would. A call on
// something that is closed, or whose file is, gives ErrClosed.
//
// A nil pointer to options means the defaults, as does the zero value of each option.
package ferrotiff

// #cgo CFLAGS: -Wall
// #include <ferrotiff.h>
import "C"

// Version is the release of the library that is loaded, such as "0.1.0".
func Version() string { return C.GoString(C.FTIFFVersion()) }
