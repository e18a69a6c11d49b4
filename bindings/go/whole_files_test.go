package ferrotiff_test

import (
	"bytes"
	"context"
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	tiff "ferrotiff"
)

// shaded writes a page of one pixel for each shade.
func shaded(path string, shades ...byte) string {
	f := must(tiff.Replace(path, nil))
	defer f.Discard()
	for _, shade := range shades {
		values := map[tiff.Tag]int64{tiff.TagXResolution: 300, tiff.TagYResolution: 300}
		check(f.WritePage(background, grayTags(1, 1, values), nil, []byte{shade}, 0))
	}
	check(f.Close())
	return path
}

func shadesOf(f *tiff.File) (shades []byte) {
	for i := 0; i < must(f.PageCount()); i++ {
		shades = append(shades, samplesOf(must(f.Page(i)))...)
	}
	return shades
}

func TestReplace(t *testing.T) {
	defer failOnPanic(t)
	folder := t.TempDir()
	path := shaded(filepath.Join(folder, "a.tif"), 1, 2)
	abandoned := must(tiff.Replace(path, nil))
	check(abandoned.CopyPages(background, open(t, path), "1", nil))
	abandoned.Discard()
	fails(t, must(tiff.Replace(path, nil)).Close(), "no page", tiff.ErrIO)
	equal(t, shadesOf(open(t, path)), []byte{1, 2})
	equal(t, len(must(os.ReadDir(folder))), 1)
}

func TestPages(t *testing.T) {
	defer failOnPanic(t)
	folder := t.TempDir()
	one, two := shaded(filepath.Join(folder, "a.tif"), 1, 2), shaded(filepath.Join(folder, "b.tif"), 3)
	f := inMemory()
	check(f.MergeFiles(background, []string{one, two}, nil))
	check(f.InsertPages(background, 1, open(t, one), "last-0", nil))
	check(f.MovePage(4, 0))
	check(f.DeletePages("1"))
	equal(t, shadesOf(f), []byte{3, 2, 1, 2})
	fails(t, f.DeletePages("0-"), "no page left", tiff.ErrUsage)
	fails(t, f.MergeFiles(background, []string{filepath.Join(folder, "absent")}, nil), "absent", fs.ErrNotExist)
	ended, cancel := context.WithCancel(background)
	cancel()
	fails(t, f.CopyPages(ended, open(t, one), "", nil), "", context.Canceled)

	written := must(reopen(f).Split(background, filepath.Join(folder, "%02d.tif"), "2-", nil))
	equal(t, written.Paths, []string{filepath.Join(folder, "02.tif"), filepath.Join(folder, "03.tif")})
	equal(t, shadesOf(open(t, written.Paths[0])), []byte{1})
}

func TestEditAndCompare(t *testing.T) {
	defer failOnPanic(t)
	folder := t.TempDir()
	path, other := shaded(filepath.Join(folder, "a.tif"), 1, 2), shaded(filepath.Join(folder, "b.tif"), 1, 9)
	must(tiff.EditFile(background, path, &tiff.EditOptions{Pages: "1"}, tiff.SetTag("Artist", "Zoë Secret")))
	fails(t, errorOf(tiff.EditFile(background, path, nil, tiff.SetTag("Orientation", "90"))), "90", tiff.ErrUsage)
	found := must(open(t, path).Compare(background, open(t, other), nil))
	equal(t, len(found), 2)
	equal(t, []any{found[0].Kind, found[0].Page, found[0].Pixels, found[0].Largest},
		[]any{tiff.DifferenceSamples, 1, int64(1), 7.0})
	equal(t, found[1].Tag, tiff.TagArtist)
	lenient := &tiff.CompareOptions{Tolerance: 7, Ignored: []string{"Artist"}}
	equal(t, len(must(open(t, path).Compare(background, open(t, other), lenient))), 0)

	copied := inMemory()
	check(copied.CopyEdited(background, open(t, path), nil, tiff.RemoveTag("Artist")))
	equal(t, bytes.Contains(must(copied.CloseToBytes()), []byte("Secret")), false)
	warnings := must(tiff.EditFile(background, path, nil, tiff.RemoveTag("Artist"), tiff.RemoveTag("GPS")))
	equal(t, warnings[0].Name, "tag-not-found")
	equal(t, bytes.Contains(must(os.ReadFile(path)), []byte("Secret")), false)
}

func TestPlates(t *testing.T) {
	defer failOnPanic(t)
	at := func(folder string) func(string) string {
		return func(name string) string { return filepath.Join(folder, name) }
	}(t.TempDir())
	plates := []string{shaded(at("job(Gold).tif"), 0), shaded(at("job(Cyan).tif"), 155)}
	options := &tiff.PlateOptions{Inks: []string{"Gold=0,20,100,0"}}
	equal(t, must(tiff.MergePlates(background, plates, at("page.fp"), options)).Paths,
		[]string{at("page.lw"), at("page.fp")})
	must(tiff.Flatten(background, at("page.fp"), at("flat.tif"), nil))
	equal(t, shadesOf(open(t, at("flat.tif"))), []byte{100, 51, 255, 0})
	equal(t, len(must(tiff.SplitPlates(background, at("page.lw"), at("%s.tif"), nil)).Paths), 5)
	equal(t, shadesOf(open(t, at("Cyan.tif"))), []byte{155})
}
