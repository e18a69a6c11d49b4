package ferrotiff

// #include <stdlib.h>
// #include <ferrotiff.h>
import "C"

import (
	"math"
	"runtime"
	"strings"
	"unsafe"
)

// call holds what one call of the library borrows: handles, C memory, and the OS thread with the error's message.
// Its methods end it by panicking with an abort, which get turns into the error.
type call struct {
	held     map[*handle]unsafe.Pointer
	cleanups []func()
	watch    watch
	// cause is why the progress function or the resolver stopped the call.
	cause error
}

type abort struct{ *Error }

func get[T any](work func(c *call) T) (result T, err error) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	c := &call{held: map[*handle]unsafe.Pointer{}}
	defer func() {
		for i := len(c.cleanups) - 1; i >= 0; i-- {
			c.cleanups[i]()
		}
		switch stop := recover().(type) {
		case nil:
		case abort:
			err = stop.Error
		default:
			panic(stop)
		}
	}()
	return work(c), nil
}

func do(work func(c *call)) error {
	_, err := get(func(c *call) struct{} {
		work(c)
		return struct{}{}
	})
	return err
}

func (c *call) later(cleanup func()) { c.cleanups = append(c.cleanups, cleanup) }

func (c *call) refuse(format string, arguments ...any) {
	panic(abort{newError(ErrUsage, format, arguments...)})
}

func (c *call) check(status C.FTIFFStatus) {
	if status == C.FTIFF_OK {
		// A cancellation may come too late to matter, but a panic must not be lost.
		if cause, ok := c.cause.(*PanicError); ok {
			panic(abort{&Error{Kind: ErrCancelled, Message: "the progress function failed", Err: cause}})
		}
		return
	}
	failure := &Error{Kind: Kind(status), Message: C.GoString(C.FTIFFLastError(nil)), Err: c.cause}
	if failure.Err == nil {
		failure.Err = c.watch.cause(failure.Kind == ErrIO)
	}
	panic(abort{failure})
}

// use keeps h and its files open until the call ends.
func (c *call) use(h *handle, name string, exclusive bool) unsafe.Pointer {
	if h == nil {
		c.refuse("nil was given for the %s", name)
	}
	if pointer, ok := c.held[h]; ok {
		return pointer
	}
	pointer, err := h.acquire(name, exclusive)
	if err != nil {
		panic(abort{err})
	}
	c.held[h] = pointer
	c.later(h.release)
	if h.stream != nil {
		c.observe(h.stream)
	}
	if h.file != nil {
		c.use(h.file, "file", false)
	}
	for _, component := range h.components {
		c.use(component, "component's file", false)
	}
	return pointer
}

func (c *call) uint32(value int, name string) C.uint32_t {
	if value < 0 || uint64(value) > math.MaxUint32 {
		c.refuse("%s is out of range: %d", name, value)
	}
	return C.uint32_t(value)
}

func (c *call) size(value int, name string) C.size_t {
	if value < 0 {
		c.refuse("%s is negative: %d", name, value)
	}
	return C.size_t(value)
}

func (c *call) text(text, name string) *C.char {
	if strings.IndexByte(text, 0) >= 0 {
		c.refuse("%s has a NUL in it: %q", name, text)
	}
	copied := C.CString(text)
	c.later(func() { C.free(unsafe.Pointer(copied)) })
	return copied
}

// inC copies items to C's memory, where a struct that is passed to C may point.
func inC[T any](c *call, items ...T) *T {
	if len(items) == 0 {
		return nil
	}
	copied := (*T)(C.CBytes(viewBytes(items)))
	c.later(func() { C.free(unsafe.Pointer(copied)) })
	return copied
}

func viewBytes[T any](items []T) []byte {
	if len(items) == 0 {
		return nil
	}
	return unsafe.Slice((*byte)(unsafe.Pointer(&items[0])), len(items)*int(unsafe.Sizeof(items[0])))
}

// padded lets &padded(items)[0] stand in a call even if there are no items. Only in that form does cgo accept a
// buffer that is a field of a struct with pointers.
func padded[T any](items []T) []T {
	if len(items) == 0 {
		return make([]T, 1)
	}
	return items
}

func length[T any](items []T) C.size_t { return C.size_t(len(items)) }

// fetch asks a function that gives an array for its size, and then for the items.
func fetch[T any](c *call, read func(items *T, capacity C.size_t, count *C.size_t) C.FTIFFStatus) []T {
	var count C.size_t
	c.check(read(nil, 0, &count))
	items := make([]T, count+1) // text ends in a NUL that is not counted
	c.check(read(&items[0], length(items), &count))
	return items[:count]
}

func convert[From, To any](items []From, one func(From) To) []To {
	converted := make([]To, len(items))
	for i, item := range items {
		converted[i] = one(item)
	}
	return converted
}

func flag(isSet bool, bit C.uint32_t) C.uint32_t {
	if isSet {
		return bit
	}
	return 0
}

func orZero[T any](options *T) *T {
	if options == nil {
		return new(T)
	}
	return options
}
