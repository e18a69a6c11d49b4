package ferrotiff

// #include <ferrotiff.h>
import "C"

import (
	"bytes"
	"io"
	"math"
	"os"
	"unsafe"
)

// File is an open TIFF file.
type File handle

// Mode says what a file is opened for.
type Mode uint32

// The modes.
const (
	ModeRead   Mode = C.FTIFF_READ
	ModeCreate Mode = C.FTIFF_CREATE // start a file, replacing any that is there
	ModeUpdate Mode = C.FTIFF_UPDATE // add, change and remove pages of a file that exists
	ModeAppend Mode = C.FTIFF_APPEND // the same, but a missing or empty file is started
	// ModeReplace is for a path: see Replace.
	ModeReplace Mode = C.FTIFF_REPLACE
)

// ByteOrder is the byte order of a new file.
type ByteOrder uint32

// The byte orders.
const (
	NativeEndian ByteOrder = C.FTIFF_ORDER_NATIVE
	LittleEndian ByteOrder = C.FTIFF_ORDER_LITTLE
	BigEndian    ByteOrder = C.FTIFF_ORDER_BIG
)

// SizeClass says whether a new file is BigTIFF.
type SizeClass uint32

// The size classes.
const (
	SizeClassic     SizeClass = C.FTIFF_SIZE_CLASSIC // passing 4 GB is an error
	SizeBig         SizeClass = C.FTIFF_SIZE_BIG
	SizeBigIfNeeded SizeClass = C.FTIFF_SIZE_BIG_IF_NEEDED
)

// ThreadsAuto, as Options.Threads, is one thread for each core.
const ThreadsAuto = C.FTIFF_THREADS_AUTO

const defaultMaxAllocation = 4 << 30

// Options say how to open a file.
type Options struct {
	Threads        int       // that work on one call; 0 means what FERROTIFF_THREADS says, or else one
	ByteOrder      ByteOrder // of a new file
	SizeClass      SizeClass // of a new file
	MaxDirectories int       // in one chain or tree; 0 means 1,048,576
	MaxDepth       int       // of nested directories, at most 256; 0 means 32
	MaxAllocation  int       // the largest allocation in bytes, an image that this package makes too; 0 means 4 GiB
	MaxMemory      int       // the most bytes that the library holds at one time; 0 means 8 GiB
}

func (c *call) openOptions(o *Options) *C.FTIFFOpenOptions {
	if o.Threads < ThreadsAuto || o.Threads > math.MaxInt32 {
		c.refuse("Threads is out of range: %d", o.Threads)
	}
	return &C.FTIFFOpenOptions{
		struct_size:     C.sizeof_FTIFFOpenOptions,
		threads:         C.int32_t(o.Threads),
		byte_order:      C.uint32_t(o.ByteOrder),
		size_class:      C.uint32_t(o.SizeClass),
		max_directories: c.uint32(o.MaxDirectories, "MaxDirectories"),
		max_depth:       c.uint32(o.MaxDepth, "MaxDepth"),
		max_allocation:  c.size(o.MaxAllocation, "MaxAllocation"),
		max_memory:      c.size(o.MaxMemory, "MaxMemory"),
	}
}

func (c *call) file(f *File) *C.TIFF { return (*C.TIFF)(c.use((*handle)(f), "file", false)) }

type opener func(c *call, user unsafe.Pointer, options *C.FTIFFOpenOptions, tif **C.TIFF) C.FTIFFStatus

func open(s *stream, mode Mode, options *Options, connect opener) (*File, error) {
	options = orZero(options)
	var user unsafe.Pointer
	if s != nil {
		user = s.register()
	}
	f, err := get(func(c *call) *File {
		if s != nil {
			c.observe(s)
		}
		var tif *C.TIFF
		c.check(connect(c, user, c.openOptions(options), &tif))
		h := newHandle(unsafe.Pointer(tif), nil, func() {
			C.FTIFFDiscard(tif)
			s.unregister()
		})
		h.stream, h.isWritable, h.maxAllocation = s, mode != ModeRead, uint64(options.MaxAllocation)
		if h.maxAllocation == 0 {
			h.maxAllocation = defaultMaxAllocation
		}
		return (*File)(h)
	})
	if err != nil {
		s.unregister()
	}
	return f, err
}

// Open opens a file for reading.
func Open(path string, options *Options) (*File, error) { return OpenFile(path, ModeRead, options) }

// Create starts a file, replacing any that is there.
func Create(path string, options *Options) (*File, error) { return OpenFile(path, ModeCreate, options) }

// OpenFile opens a file in any mode. A file that must exist and does not gives an error that is fs.ErrNotExist.
func OpenFile(path string, mode Mode, options *Options) (*File, error) {
	return open(nil, mode, options, func(c *call, _ unsafe.Pointer, o *C.FTIFFOpenOptions, tif **C.TIFF) C.FTIFFStatus {
		status := C.FTIFFOpen(c.text(path, "the path"), C.uint32_t(mode), o, tif)
		// The library gives the system's error only as text.
		if status == C.FTIFF_ERROR_IO && (mode == ModeRead || mode == ModeUpdate) {
			if _, err := os.Stat(path); err != nil {
				panic(abort{&Error{Kind: ErrIO, Message: "cannot open the file", Err: err}})
			}
		}
		return status
	})
}

// NewReader opens the first size bytes of r for reading. Like any io.ReaderAt, r may be called in parallel.
func NewReader(r io.ReaderAt, size int64, options *Options) (*File, error) {
	return openCallbacks(&stream{readerAt: r, size: size}, ModeRead, options)
}

// OpenReader opens the rest of r for reading. If r is an io.ReaderAt and an io.Seeker, such as a file, it is read as
// needed and must stay open. Any other is read to its end: 16 MiB are kept in memory, and more in a temporary file.
func OpenReader(r io.Reader, options *Options) (*File, error) {
	if r == nil {
		return nil, newError(ErrUsage, "nil was given for the reader")
	}
	if file, ok := r.(interface {
		io.ReaderAt
		io.Seeker
	}); ok {
		// An *os.File may be a pipe, which cannot seek.
		if start, err := file.Seek(0, io.SeekCurrent); err == nil {
			if end, err := file.Seek(0, io.SeekEnd); err == nil {
				return NewReader(io.NewSectionReader(file, start, end-start), end-start, options)
			}
		}
	}
	connect := func(_ *call, user unsafe.Pointer, o *C.FTIFFOpenOptions, tif **C.TIFF) C.FTIFFStatus {
		return C.FTIFFOpenStream(readCallback, user, o, tif)
	}
	return open(&stream{reader: r}, ModeRead, options, connect)
}

// ReadWriterAt is a file that is read and written at any offset, such as an *os.File.
type ReadWriterAt interface {
	io.ReaderAt
	io.WriterAt
}

// NewReadWriter opens rw, which now has size bytes, in any mode. For ModeCreate it must be empty.
func NewReadWriter(rw ReadWriterAt, size int64, mode Mode, options *Options) (*File, error) {
	return openCallbacks(&stream{readerAt: rw, writerAt: rw, size: size}, mode, options)
}

func openCallbacks(s *stream, mode Mode, options *Options) (*File, error) {
	if s.readerAt == nil {
		return nil, newError(ErrUsage, "nil was given for the reader")
	}
	if s.size < 0 {
		return nil, newError(ErrUsage, "the size is negative: %d", s.size)
	}
	return open(s, mode, options, func(_ *call, user unsafe.Pointer, o *C.FTIFFOpenOptions, tif **C.TIFF) C.FTIFFStatus {
		callbacks := C.FTIFFCallbacks{
			struct_size: C.sizeof_FTIFFCallbacks,
			user:        user,
			read_at:     readAtCallback,
			write_at:    writeAtCallback,
			size:        sizeCallback,
		}
		return C.FTIFFOpenCallbacks(&callbacks, C.uint32_t(mode), o, tif)
	})
}

// NewWriter starts a file whose bytes go to w, which may be a pipe. A TIFF file starts with an offset that is known
// only at its end, so Close sends them all. Until then 16 MiB wait in memory, and more in a temporary file.
func NewWriter(w io.Writer, options *Options) (*File, error) {
	if w == nil {
		return nil, newError(ErrUsage, "nil was given for the writer")
	}
	connect := func(_ *call, user unsafe.Pointer, o *C.FTIFFOpenOptions, tif **C.TIFF) C.FTIFFStatus {
		return C.FTIFFCreateStream(writeCallback, user, o, tif)
	}
	return open(&stream{writer: w}, ModeCreate, options, connect)
}

// OpenBytes opens a file in memory. ModeRead uses data itself. The other modes work on a copy, which CloseToBytes
// gives; ModeCreate takes nil.
func OpenBytes(data []byte, mode Mode, options *Options) (*File, error) {
	if mode == ModeRead {
		return NewReader(bytes.NewReader(data), int64(len(data)), options)
	}
	return open(nil, mode, options, func(_ *call, _ unsafe.Pointer, o *C.FTIFFOpenOptions, tif **C.TIFF) C.FTIFFStatus {
		return C.FTIFFOpenMemory(unsafe.Pointer(&padded(data)[0]), length(data), C.uint32_t(mode), o, tif)
	})
}

// takeOver gives the handle to a function that frees it.
func (c *call) takeOver(f *File) *C.TIFF {
	tif := (*C.TIFF)(c.use((*handle)(f), "file", true))
	if !(*handle)(f).disown() {
		panic(abort{closedError("file")})
	}
	c.later(f.stream.unregister)
	return tif
}

// Close completes a file that is being written, and closes it even if that fails. It does not close the caller's
// reader or writer. Calls that are reading the file finish first, but Close does not wait for them.
func (f *File) Close() error {
	return do(func(c *call) {
		if c.file(f); f.isWritable {
			c.check(C.FTIFFClose(c.takeOver(f)))
		} else {
			f.Discard()
		}
	})
}

// Discard closes the file and writes nothing more: an io.Writer is sent nothing, and any other file keeps the pages
// that it has. It does nothing after Close, so it suits a defer.
func (f *File) Discard() { (*handle)(f).close() }

// CloseToBytes is Close for a file that OpenBytes opened for writing. It gives the file's bytes.
func (f *File) CloseToBytes() ([]byte, error) {
	return get(func(c *call) []byte {
		var data unsafe.Pointer
		var size C.size_t
		c.check(C.FTIFFCloseToMemory(c.takeOver(f), &data, &size))
		defer C.FTIFFFree(data)
		return append([]byte(nil), unsafe.Slice((*byte)(data), size)...)
	})
}

// Warning tells of something odd that did not stop a call.
type Warning struct {
	Name    string // of the repair, as docs/repairs.md lists it, or ""
	Message string
}

// IsLoss reports whether the warning means that a copy or a conversion lacks something of its original, and so should
// not replace it. A change that was asked for, such as lossy compression, is no loss.
func (w Warning) IsLoss() bool {
	isLoss, _ := get(func(c *call) bool { return C.FTIFFIsLoss(c.text(w.Name, "the name")) != 0 })
	return isLoss
}

// Warnings takes the warnings that have come since it was last called. At most 100 wait, each once.
func (f *File) Warnings() ([]Warning, error) {
	return get(func(c *call) (warnings []Warning) {
		for {
			var name *C.char
			message := C.FTIFFNextWarning(c.file(f), &name)
			if message == nil {
				return warnings
			}
			warnings = append(warnings, Warning{C.GoString(name), C.GoString(message)})
		}
	})
}
