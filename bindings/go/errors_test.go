package ferrotiff_test

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"
	"testing/iotest"
	"time"

	tiff "ferrotiff"
)

var errBroken = errors.New("the disk is broken")

type writerFunc func([]byte) (int, error)

func (w writerFunc) Write(data []byte) (int, error) { return w(data) }

func TestReadersErrorIsKept(t *testing.T) {
	defer failOnPanic(t)
	for _, threads := range []int{1, 4} {
		reader, f, page, pixels := trappedPage(threads)
		reader.armed = func(int64) error { return errBroken }
		fails(t, page.ReadRegion(background, nil, pixels, 0), errBroken.Error(), tiff.ErrIO, errBroken)
		fails(t, errorOf(tiff.NewReader(reader, reader.Size(), nil)), "", tiff.ErrIO, errBroken)
		reader.armed = nil
		equal(t, errors.Is(errorOf(f.Page(9)), errBroken), false)
		equal(t, samplesOf(page), pattern(len(pixels)))
	}
	fails(t, errorOf(tiff.Decode(iotest.ErrReader(errBroken))), "", tiff.ErrIO, errBroken)
}

func TestEachGoroutineGetsItsOwnError(t *testing.T) {
	defer failOnPanic(t)
	reader, f, page, _ := trappedPage(1)
	defer f.Discard()
	const count = 8
	var allFailing, group sync.WaitGroup
	allFailing.Add(count)
	reader.armed = func(offset int64) error {
		allFailing.Done()
		allFailing.Wait()
		return fmt.Errorf("broken at %d.", offset)
	}
	for i := 0; i < count; i++ {
		group.Add(1)
		go func(index int) {
			defer group.Done()
			offset, _, _ := page.Segment(index)
			fails(t, errorOf(page.RawSegment(index)), fmt.Sprintf("broken at %d.", offset), tiff.ErrIO)
		}(i)
	}
	group.Wait()
}

func TestWritersErrorIsKept(t *testing.T) {
	m := image.NewGray(image.Rect(0, 0, 9, 9))
	fails(t, tiff.Encode(writerFunc(func([]byte) (int, error) { return 0, errBroken }), m, nil), "", tiff.ErrIO, errBroken)
	fails(t, tiff.Encode(writerFunc(func([]byte) (int, error) { return 1, nil }), m, nil), "", io.ErrShortWrite)
	fails(t, tiff.Encode(writerFunc(func([]byte) (int, error) { panic(errBroken) }), m, nil), "panic", errBroken)
}

func TestPanicsBecomeErrors(t *testing.T) {
	defer failOnPanic(t)
	reader, f, page, pixels := trappedPage(4)
	defer f.Discard()
	isPanic := func(err error) {
		t.Helper()
		var caught *tiff.PanicError
		equal(t, errors.As(err, &caught) && caught.Value == "oops" && bytes.Contains(caught.Stack, []byte(t.Name())), true)
	}
	isPanic(page.ReadRegion(tiff.WithProgress(background, func(float64) { panic("oops") }), nil, pixels, 0))
	reader.armed = func(int64) error { panic("oops") }
	isPanic(page.ReadRegion(background, nil, pixels, 0))
	reader.armed = nil
	equal(t, samplesOf(page), pattern(len(pixels)))
}

func TestBadArguments(t *testing.T) {
	defer failOnPanic(t)
	_, f, page, pixels := trappedPage(1)
	defer f.Discard()
	fails(t, errorOf(tiff.Open(filepath.Join(t.TempDir(), "none.tif"), nil)), "none.tif", tiff.ErrIO, fs.ErrNotExist)
	fails(t, errorOf(tiff.Open("a\x00b", nil)), "NUL", tiff.ErrUsage)
	fails(t, errorOf(tiff.Decode(strings.NewReader("this is no image"))), "TIFF", tiff.ErrFormat)
	fails(t, errorOf(tiff.NewReader(nil, 0, nil)), "nil", tiff.ErrUsage)
	fails(t, errorOf(tiff.NewWriter(nil, nil)), "nil", tiff.ErrUsage)
	fails(t, errorOf(f.Page(1)), "page", tiff.ErrNotFound)
	fails(t, errorOf(f.Page(-1)), "index is out of range", tiff.ErrUsage)
	fails(t, page.ReadRegion(background, nil, pixels[1:], 0), "buffer", tiff.ErrUsage)
	fails(t, page.ReadRegion(background, nil, nil, 0), "buffer", tiff.ErrUsage)
	fails(t, page.ReadRegion(background, nil, pixels, -1), "stride", tiff.ErrUsage)
	fails(t, page.ReadRegion(background, &image.Rectangle{Min: image.Pt(-1, 0)}, pixels, 0), "left edge", tiff.ErrUsage)
	fails(t, page.ReadRegion(nil, nil, pixels, 0), "context", tiff.ErrUsage)
	fails(t, inMemory().AddPage(nil), "nil was given for the tags", tiff.ErrUsage)
	fails(t, f.WritePage(background, grayTags(1, 1, nil), nil, pixels, 0), "not open for writing", tiff.ErrUsage)
	fails(t, errorOf((*tiff.Page)(nil).Layout()), "nil", tiff.ErrUsage)
	fails(t, (*tiff.File)(nil).Close(), "nil", tiff.ErrUsage)
	fails(t, errorOf(new(tiff.File).PageCount()), "file", tiff.ErrClosed)
}

func TestAnyBytesServeAsAName(t *testing.T) {
	defer failOnPanic(t)
	names := []string{" two  words .tif", "été.tif", "100%s%n%d.tif"}
	// On Windows, Go has no way to name a file but UTF-8.
	if runtime.GOOS != "windows" {
		names = append(names, "latin-\xe9\xff.tif")
	}
	for _, name := range names {
		path := filepath.Join(t.TempDir(), name)
		fails(t, errorOf(tiff.Open(path, nil)), name, fs.ErrNotExist)
		out := must(tiff.Create(path, nil))
		check(out.WritePage(background, grayTags(9, 9, nil), nil, pattern(81), 0))
		check(out.Close())
		must(os.Stat(path))
		equal(t, samplesOf(must(open(t, path).Page(0))), pattern(81))
	}
}

func TestUseAfterClose(t *testing.T) {
	defer failOnPanic(t)
	_, f, page, pixels := trappedPage(1)
	other, tags := must(f.Page(0)), must(page.Tags())
	check(other.Close())
	fails(t, errorOf(other.Layout()), "page", tiff.ErrUsage, tiff.ErrClosed)
	check(f.Close())
	fails(t, f.Close(), "file", tiff.ErrClosed)
	fails(t, errorOf(f.Page(0)), "file", tiff.ErrClosed)
	fails(t, page.ReadRegion(background, nil, pixels, 0), "file", tiff.ErrClosed)
	equal(t, must(tags.Int(tiff.TagImageWidth)), int64(1024))

	out := inMemory()
	writer := must(out.BeginImage(tags, nil))
	out.Discard()
	fails(t, writer.WriteRows(background, 1, pixels, 0), "file", tiff.ErrClosed)
	check(tags.Close())
	fails(t, tags.SetInt(tiff.TagOrientation, 1), "tags", tiff.ErrClosed)
}

func TestCloseDuringCall(t *testing.T) {
	defer failOnPanic(t)
	_, f, page, want := trappedPage(1)
	got := make([]byte, len(want))
	check(page.ReadRegion(tiff.WithProgress(background, func(float64) {
		f.Discard()
		check(page.Close())
	}), nil, got, 0))
	equal(t, got, want)
	fails(t, errorOf(f.PageCount()), "", tiff.ErrClosed)

	out := inMemory()
	var overlapping error
	ctx := tiff.WithProgress(background, func(float64) { overlapping = out.Close() })
	check(out.WritePage(ctx, grayTags(1024, 1024, nil), nil, want, 0))
	fails(t, overlapping, "another call", tiff.ErrUsage)
	equal(t, samplesOf(must(reopen(out).Page(0))), want)
}

func TestGarbageCollection(t *testing.T) {
	defer failOnPanic(t)
	reader, _, page, want := trappedPage(1)
	isFreed := make(chan struct{})
	runtime.SetFinalizer(reader, func(*trap) { close(isFreed) })
	// Nothing but the call itself holds the page and its file now.
	got := make([]byte, len(want))
	check(page.ReadRegion(tiff.WithProgress(background, func(float64) { runtime.GC() }), nil, got, 0))
	equal(t, got, want)
	for attempt := 0; attempt < 1000; attempt++ {
		runtime.GC()
		select {
		case <-isFreed:
			return
		case <-time.After(10 * time.Millisecond):
		}
	}
	t.Error("a file that was never closed keeps its reader for ever")
}
