package ferrotiff

// #include <ferrotiff.h>
import "C"

import (
	"fmt"
	"io/fs"
)

// Kind is the class of a failure. Test for one with errors.Is. Later releases may add kinds.
type Kind int

// The kinds of failure.
const (
	ErrFormat      Kind = C.FTIFF_ERROR_FORMAT      // the file is damaged or is not TIFF
	ErrUnsupported Kind = C.FTIFF_ERROR_UNSUPPORTED // it is valid, but needs something that the library lacks
	ErrIO          Kind = C.FTIFF_ERROR_IO          // reading or writing failed
	ErrLimit       Kind = C.FTIFF_ERROR_LIMIT       // a limit of Options was reached
	ErrUsage       Kind = C.FTIFF_ERROR_USAGE       // the call is wrong
	ErrCancelled   Kind = C.FTIFF_ERROR_CANCELLED   // the context ended
	ErrInternal    Kind = C.FTIFF_ERROR_INTERNAL    // a fault in the library
	ErrNotFound    Kind = C.FTIFF_ERROR_NOT_FOUND   // there is no such tag, child, page or item
)

// ErrClosed is the cause of the ErrUsage that a closed object gives. It is fs.ErrClosed.
var ErrClosed = fs.ErrClosed

var kindNames = map[Kind]string{
	ErrFormat:      "damaged file",
	ErrUnsupported: "not supported",
	ErrIO:          "I/O error",
	ErrLimit:       "limit reached",
	ErrUsage:       "wrong call",
	ErrCancelled:   "cancelled",
	ErrInternal:    "internal error",
	ErrNotFound:    "not found",
}

func (k Kind) Error() string {
	if name, ok := kindNames[k]; ok {
		return "ferrotiff: " + name
	}
	return fmt.Sprintf("ferrotiff: status %d", int(k))
}

// Error is the type of this package's errors.
type Error struct {
	Kind    Kind
	Message string
	// Err is the cause on Go's side, if any: the error of the caller's reader, writer, resolver or context, a
	// *PanicError, or ErrClosed.
	Err error
}

func (e *Error) Error() string {
	if e.Err == nil {
		return "ferrotiff: " + e.Message
	}
	return "ferrotiff: " + e.Message + ": " + e.Err.Error()
}

// Is reports whether target is the error's Kind.
func (e *Error) Is(target error) bool { return target == e.Kind }

// Unwrap returns Err.
func (e *Error) Unwrap() error { return e.Err }

// PanicError is a panic in the caller's reader, writer, resolver or progress function. It cannot unwind through the
// library, so it fails the call.
type PanicError struct {
	Value any
	Stack []byte
}

func (e *PanicError) Error() string { return fmt.Sprint("panic: ", e.Value) }

// Unwrap returns Value if that is an error.
func (e *PanicError) Unwrap() error {
	err, _ := e.Value.(error)
	return err
}

func newError(kind Kind, format string, arguments ...any) *Error {
	return &Error{Kind: kind, Message: fmt.Sprintf(format, arguments...)}
}

func closedError(name string) *Error {
	return &Error{Kind: ErrUsage, Message: "cannot use the " + name, Err: ErrClosed}
}
