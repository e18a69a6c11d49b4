package ferrotiff_test

import (
	"bytes"
	"context"
	"image"
	"image/jpeg"
	"image/png"
	"io"
	"io/fs"
	"os"
	"testing"

	tiff "ferrotiff"
)

func TestPicturesComeInAndGoOut(t *testing.T) {
	defer failOnPanic(t)
	gray := &image.Gray{Pix: pattern(40 * 24), Stride: 40, Rect: image.Rect(0, 0, 40, 24)}
	var asPNG, asJPEG, exported bytes.Buffer
	check(png.Encode(&asPNG, gray))
	check(jpeg.Encode(&asJPEG, gray, nil))
	out := inMemory()
	check(out.Import(background, &asPNG, nil))
	check(out.ImportFile(background, save(t, asJPEG.Bytes()), nil))
	fails(t, out.ImportFile(background, "absent.png", nil), "", fs.ErrNotExist)
	f := reopen(out)

	check(f.Export(background, &exported, tiff.ExportPNG, nil))
	equal(t, must(png.Decode(&exported)), image.Image(gray))
	path := save(t, nil)
	check(f.ExportFile(background, path, tiff.ExportJPEG, &tiff.ExportOptions{Pages: []int{1}}))
	equal(t, must(jpeg.Decode(bytes.NewReader(must(os.ReadFile(path))))), must(jpeg.Decode(&asJPEG)))
	check(f.Export(background, &exported, tiff.ExportPDF, &tiff.ExportOptions{Picture: &tiff.PictureOptions{MaxWidth: 20}}))
	equal(t, bytes.Count(exported.Bytes(), []byte("/MediaBox [0 0 20 12]")), 2)
	equal(t, must(f.Warnings())[0].Name, "no-resolution")
}

func TestAnExportThatFailsSaysWhyAndKeepsTheOldFile(t *testing.T) {
	defer failOnPanic(t)
	f, path := open(t, samplePath(t)), save(t, []byte("old"))
	reader, writer := io.Pipe()
	check(reader.Close())
	fails(t, f.Export(background, writer, tiff.ExportPDF, nil), "", tiff.ErrIO, io.ErrClosedPipe)
	fails(t, f.ExportFile(background, path, tiff.ExportPNG, &tiff.ExportOptions{Pages: []int{99}}), "99", tiff.ErrNotFound)
	ctx, cancel := context.WithCancel(background)
	fails(t, f.ExportFile(tiff.WithProgress(ctx, func(float64) { cancel() }), path, tiff.ExportPDF, nil), "", context.Canceled)
	equal(t, must(os.ReadFile(path)), []byte("old"))
}
