package ferrotiff

/*
#include <ferrotiff.h>
extern int64_t ferrotiffReadAt(void *, uint64_t, void *, size_t);
extern int32_t ferrotiffWriteAt(void *, uint64_t, void *, size_t);
extern int64_t ferrotiffSize(void *);
extern int64_t ferrotiffRead(void *, void *, size_t);
extern int32_t ferrotiffWrite(void *, void *, size_t);
extern int32_t ferrotiffProgress(void *, double);
extern int32_t ferrotiffResolve(void *, FTIFFComponent *, TIFF **);
*/
import "C"

import (
	"context"
	"runtime/cgo"
	"runtime/debug"
	"unsafe"
)

// A callback's user pointer is the address of a cgo.Handle in C's memory, so C never keeps a Go pointer.
var (
	readAtCallback   = C.FTIFFReadAt(C.ferrotiffReadAt)
	writeAtCallback  = C.FTIFFWriteAt(C.ferrotiffWriteAt)
	sizeCallback     = C.FTIFFGetSize(C.ferrotiffSize)
	readCallback     = C.FTIFFRead(C.ferrotiffRead)
	writeCallback    = C.FTIFFWrite(C.ferrotiffWrite)
	progressCallback = C.FTIFFProgress(C.ferrotiffProgress)
	resolveCallback  = C.FTIFFResolver(C.ferrotiffResolve)
)

func userValue[T any](user unsafe.Pointer) T { return (*cgo.Handle)(user).Value().(T) }

// user makes value a callback's user pointer until the call ends.
func (c *call) user(value any) unsafe.Pointer {
	registered := cgo.NewHandle(value)
	c.later(registered.Delete)
	return unsafe.Pointer(inC(c, registered))
}

// shield runs the caller's code and recovers from its panic, which must not unwind through C.
func shield(work func() error) (err error) {
	hasReturned := false
	defer func() {
		value := recover()
		if stop, ok := value.(abort); ok {
			err = stop.Error
		} else if !hasReturned {
			err = &PanicError{Value: value, Stack: debug.Stack()}
		}
	}()
	err = work()
	hasReturned = true
	return err
}

func statusOf(succeeded bool) C.int32_t {
	if succeeded {
		return 0
	}
	return -1
}

//export ferrotiffReadAt
func ferrotiffReadAt(user unsafe.Pointer, offset C.uint64_t, buffer unsafe.Pointer, size C.size_t) C.int64_t {
	return C.int64_t(userValue[*stream](user).readAt(unsafe.Slice((*byte)(buffer), size), uint64(offset)))
}

//export ferrotiffWriteAt
func ferrotiffWriteAt(user unsafe.Pointer, offset C.uint64_t, data unsafe.Pointer, size C.size_t) C.int32_t {
	return statusOf(userValue[*stream](user).writeAt(unsafe.Slice((*byte)(data), size), int64(offset)))
}

//export ferrotiffSize
func ferrotiffSize(user unsafe.Pointer) C.int64_t {
	return C.int64_t(userValue[*stream](user).currentSize())
}

//export ferrotiffRead
func ferrotiffRead(user unsafe.Pointer, buffer unsafe.Pointer, size C.size_t) C.int64_t {
	return C.int64_t(userValue[*stream](user).read(unsafe.Slice((*byte)(buffer), size)))
}

//export ferrotiffWrite
func ferrotiffWrite(user unsafe.Pointer, data unsafe.Pointer, size C.size_t) C.int32_t {
	return statusOf(userValue[*stream](user).write(unsafe.Slice((*byte)(data), size)))
}

//export ferrotiffProgress
func ferrotiffProgress(user unsafe.Pointer, fraction C.double) C.int32_t {
	return statusOf(userValue[func(float64) bool](user)(float64(fraction)))
}

//export ferrotiffResolve
func ferrotiffResolve(user unsafe.Pointer, component *C.FTIFFComponent, tif **C.TIFF) C.int32_t {
	return statusOf(userValue[func(Component, **C.TIFF) bool](user)(componentOf(component), tif))
}

type progressKey struct{}

// WithProgress returns a context that makes a long call pass report the fraction done, from 0 to 1. The calling
// goroutine runs report.
func WithProgress(ctx context.Context, report func(fraction float64)) context.Context {
	return context.WithValue(ctx, progressKey{}, report)
}

func progressOf(ctx context.Context) func(float64) {
	if report, _ := ctx.Value(progressKey{}).(func(float64)); report != nil {
		return report
	}
	return func(float64) {}
}

// progress gives the user pointer for progressCallback.
func (c *call) progress(ctx context.Context) unsafe.Pointer {
	if ctx == nil {
		c.refuse("nil was given for the context")
	}
	if err := ctx.Err(); err != nil {
		panic(abort{&Error{Kind: ErrCancelled, Message: "the call was not started", Err: err}})
	}
	// The library repeats a fraction just to ask whether to go on.
	report, last := progressOf(ctx), -1.0
	return c.user(func(fraction float64) bool {
		if c.cause == nil {
			c.cause = shield(func() error {
				if fraction != last {
					last = fraction
					report(fraction)
				}
				return ctx.Err()
			})
		}
		return c.cause == nil
	})
}
