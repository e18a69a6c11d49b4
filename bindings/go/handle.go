package ferrotiff

import (
	"runtime"
	"sync"
	"unsafe"
)

// handle owns one of the library's objects, and frees it only when no call is using it.
//
// A call that may not overlap another is refused and does not wait, since it may come from the other's callback.
type handle struct {
	free func()
	// file is the File that the object came from, and components are those that a composer reads besides.
	file       *handle
	components []*handle
	// Only a File has these.
	stream        *stream
	isWritable    bool
	maxAllocation uint64

	mutex       sync.Mutex
	pointer     unsafe.Pointer // nil once it is closed
	users       int
	isExclusive bool
	postponed   []func() // frees that wait for the last user
}

func newHandle(pointer unsafe.Pointer, file *handle, free func()) *handle {
	h := &handle{pointer: pointer, file: file, free: free}
	runtime.SetFinalizer(h, (*handle).close)
	return h
}

func (h *handle) acquire(name string, exclusive bool) (unsafe.Pointer, *Error) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	exclusive = exclusive || h.isWritable
	if h.pointer == nil {
		return nil, closedError(name)
	}
	if h.users > 0 && (exclusive || h.isExclusive) {
		return nil, newError(ErrUsage, "another call is using the %s", name)
	}
	h.users++
	h.isExclusive = exclusive
	return h.pointer, nil
}

func (h *handle) release() {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	if h.users--; h.users == 0 {
		for _, free := range h.postponed {
			free()
		}
		h.postponed = nil
	}
}

// whenIdle runs free as soon as no call is using h. The mutex must be held.
func (h *handle) whenIdle(free func()) {
	if h.users == 0 {
		free()
	} else {
		h.postponed = append(h.postponed, free)
	}
}

func (h *handle) close() error {
	if h == nil {
		return nil
	}
	h.mutex.Lock()
	defer h.mutex.Unlock()
	if h.pointer == nil {
		return nil
	}
	h.pointer = nil
	h.whenIdle(func() {
		// Freeing counts as a use of a writable file, and a finalizer may run at any time.
		if file := h.file; file != nil && file.isWritable {
			file.mutex.Lock()
			defer file.mutex.Unlock()
			file.whenIdle(h.free)
		} else {
			h.free()
		}
	})
	return nil
}

// disown closes h without freeing its object. The caller must be its only user. It reports false if close came first,
// which then frees the object.
func (h *handle) disown() bool {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	wasOpen := h.pointer != nil
	h.pointer = nil
	return wasOpen
}
