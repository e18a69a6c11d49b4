package ferrotiff_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"runtime/debug"
	"strings"
	"testing"

	tiff "ferrotiff"
)

// What bindings/reference.c writes.
const samplePages, sampleWidth, sampleHeight = 6, 97, 61

var background = context.Background()

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

// failOnPanic lets must and check fail one test, and not the whole run.
func failOnPanic(t *testing.T) {
	if value := recover(); value != nil {
		t.Errorf("%v\n%s", value, debug.Stack())
	}
}

func errorOf[T any](_ T, err error) error { return err }

func equal(t *testing.T, got, want any) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %.300s, want %.300s", fmt.Sprintf("%T %v", got, got), fmt.Sprintf("%T %v", want, want))
	}
}

func fails(t *testing.T, err error, words string, targets ...error) {
	t.Helper()
	var failure *tiff.Error
	if !errors.As(err, &failure) || !strings.Contains(err.Error(), words) {
		t.Errorf("got %v, want an *Error with %q", err, words)
	}
	for _, target := range targets {
		if !errors.Is(err, target) {
			t.Errorf("%v is not %v", err, target)
		}
	}
}

func reference(arguments ...any) []byte {
	program := os.Getenv("FERROTIFF_REFERENCE")
	if program == "" {
		panic("FERROTIFF_REFERENCE is not set: run `make go-tests`")
	}
	command := exec.Command(program)
	for _, argument := range arguments {
		command.Args = append(command.Args, fmt.Sprint(argument))
	}
	command.Stderr = os.Stderr
	return must(command.Output())
}

func samplePath(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "sample.tif")
	reference("write", path)
	return path
}

func save(t *testing.T, data []byte) string {
	path := filepath.Join(t.TempDir(), "saved.tif")
	check(os.WriteFile(path, data, 0o600))
	return path
}

func open(t *testing.T, path string) *tiff.File {
	f := must(tiff.Open(path, nil))
	t.Cleanup(f.Discard)
	return f
}

func inMemory() *tiff.File { return must(tiff.OpenBytes(nil, tiff.ModeCreate, nil)) }

func reopen(f *tiff.File) *tiff.File {
	return must(tiff.OpenBytes(must(f.CloseToBytes()), tiff.ModeRead, nil))
}

func samplesOf(page *tiff.Page) []byte {
	layout := must(page.Layout())
	samples := make([]byte, layout.RowBytes*layout.Height)
	check(page.ReadRegion(background, nil, samples, 0))
	return samples
}

func pattern(size int) []byte {
	data := make([]byte, size)
	for i := range data {
		data[i] = byte(i*7 + i/251)
	}
	return data
}

func grayTags(width, height int, values map[tiff.Tag]int64) *tiff.Tags {
	tags := must(tiff.NewImageTags(width, height, 1, 8, tiff.PhotometricMinIsBlack))
	for tag, value := range values {
		check(tags.SetInt(tag, value))
	}
	return tags
}

// trap is a file whose reads, once it is armed, call a function instead.
type trap struct {
	*bytes.Reader
	armed func(offset int64) error
}

func (r *trap) ReadAt(buffer []byte, offset int64) (int, error) {
	if r.armed != nil {
		if err := r.armed(offset); err != nil {
			return 0, err
		}
	}
	return r.Reader.ReadAt(buffer, offset)
}

// trappedPage is a page of 64 strips, large enough for the library to share among its threads.
func trappedPage(threads int) (*trap, *tiff.File, *tiff.Page, []byte) {
	out, pixels := inMemory(), pattern(1024*1024)
	values := map[tiff.Tag]int64{tiff.TagRowsPerStrip: 16, tiff.TagCompression: int64(tiff.CompressionPackBits)}
	check(out.WritePage(background, grayTags(1024, 1024, values), nil, pixels, 0))
	reader := &trap{Reader: bytes.NewReader(must(out.CloseToBytes()))}
	f := must(tiff.NewReader(reader, reader.Size(), &tiff.Options{Threads: threads}))
	return reader, f, must(f.Page(0)), pixels
}
