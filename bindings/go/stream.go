package ferrotiff

/*
#include <stdint.h>
#include <stdlib.h>
static uintptr_t thread_identity(void) {
	static _Thread_local char mark;
	return (uintptr_t)&mark;
}
*/
import "C"

import (
	"io"
	"math"
	"runtime/cgo"
	"sync"
	"unsafe"
)

// stream is the caller's reader or writer behind the library's callbacks.
type stream struct {
	readerAt io.ReaderAt
	writerAt io.WriterAt
	reader   io.Reader
	writer   io.Writer
	user     *cgo.Handle

	mutex   sync.Mutex
	size    int64
	watches map[*watch]struct{}
}

// watch collects the errors of streams during one call. Several calls may share a stream and the library's own
// threads may read it, so an error on the call's thread is preferred.
type watch struct {
	thread       C.uintptr_t
	mutex        sync.Mutex
	own, foreign error
}

func (w *watch) note(err error, thread C.uintptr_t) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	first := &w.foreign
	if thread == w.thread {
		first = &w.own
	}
	if *first == nil {
		*first = err
	}
}

func (w *watch) cause(mayBeForeign bool) error {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if w.own == nil && mayBeForeign {
		return w.foreign
	}
	return w.own
}

func (c *call) observe(s *stream) {
	if c.watch.thread == 0 {
		c.watch.thread = C.thread_identity()
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.watches[&c.watch] = struct{}{}
	c.later(func() {
		s.mutex.Lock()
		defer s.mutex.Unlock()
		delete(s.watches, &c.watch)
	})
}

func (s *stream) register() unsafe.Pointer {
	s.watches = map[*watch]struct{}{}
	s.user = (*cgo.Handle)(C.malloc(C.sizeof_uintptr_t))
	*s.user = cgo.NewHandle(s)
	return unsafe.Pointer(s.user)
}

func (s *stream) unregister() {
	if s != nil {
		s.user.Delete()
		C.free(unsafe.Pointer(s.user))
	}
}

func (s *stream) attempt(work func() error) bool {
	err := shield(work)
	if err == nil {
		return true
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for w := range s.watches {
		w.note(err, C.thread_identity())
	}
	return false
}

func (s *stream) currentSize() int64 {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.size
}

func (s *stream) readAt(buffer []byte, offset uint64) (count int) {
	size := uint64(s.currentSize())
	if offset >= size {
		return 0
	}
	if rest := size - offset; rest < uint64(len(buffer)) {
		buffer = buffer[:rest]
	}
	if !s.attempt(func() (err error) {
		count, err = s.readerAt.ReadAt(buffer, int64(offset))
		switch {
		case count < 0 || count > len(buffer):
			return newError(ErrIO, "ReadAt returned %d for a buffer of %d bytes", count, len(buffer))
		case count == len(buffer) || err == io.EOF:
			return nil
		case count == 0 && err == nil:
			return io.ErrNoProgress
		}
		return err
	}) {
		return -1
	}
	return count
}

// read gives at least one byte, or 0 at the end, or -1 after an error.
func (s *stream) read(buffer []byte) (count int) {
	if !s.attempt(func() (err error) {
		for tries := 0; tries < mostEmptyReads; tries++ {
			count, err = s.reader.Read(buffer)
			switch {
			case count < 0 || count > len(buffer):
				return newError(ErrIO, "Read returned %d for a buffer of %d bytes", count, len(buffer))
			case err == io.EOF:
				return nil
			case err != nil || count > 0:
				return err
			}
		}
		return io.ErrNoProgress
	}) {
		return -1
	}
	return count
}

// mostEmptyReads is the patience that the bufio package has too.
const mostEmptyReads = 100

func (s *stream) writeAt(data []byte, offset int64) bool {
	if !s.attempt(func() error {
		if offset < 0 || offset > math.MaxInt64-int64(len(data)) {
			return newError(ErrIO, "offset %d is too large", uint64(offset))
		}
		count, err := s.writerAt.WriteAt(data, offset)
		return wholeWrite(data, count, err)
	}) {
		return false
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if end := offset + int64(len(data)); end > s.size && len(data) > 0 {
		s.size = end
	}
	return true
}

func (s *stream) write(data []byte) bool {
	return s.attempt(func() error {
		count, err := s.writer.Write(data)
		return wholeWrite(data, count, err)
	})
}

func wholeWrite(data []byte, count int, err error) error {
	if err == nil && count != len(data) {
		return io.ErrShortWrite
	}
	return err
}
