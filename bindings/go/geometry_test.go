package ferrotiff_test

import (
	"image"
	"image/color"
	"testing"

	tiff "ferrotiff"
)

func TestGeometry(t *testing.T) {
	defer failOnPanic(t)
	pixels, original := pattern(40*20), inMemory()
	check(original.WritePage(background, grayTags(40, 20, nil), nil, pixels, 0))
	from := reopen(original)
	copied := func(options tiff.CopyOptions) *tiff.File {
		out := inMemory()
		check(out.CopyFile(background, from, &options))
		return reopen(out)
	}
	turned := copied(tiff.CopyOptions{Crop: image.Rect(3, 1, 4, 3), Rotation: 90})
	equal(t, samplesOf(must(turned.Page(0))), []byte{pixels[2*40+3], pixels[40+3]})
	shade := pixels[40+3]
	equal(t, must(turned.Thumbnail(background, 0, 1<<20, 1<<20)).At(1, 0), color.NRGBA{shade, shade, shade, 255})

	for _, test := range []struct {
		options     tiff.CopyOptions
		width       int
		compression tiff.Compression
	}{
		{tiff.CopyOptions{Height: 5, Threshold: tiff.ThresholdAuto}, 10, tiff.CompressionGroup4},
		{tiff.CopyOptions{Width: 90, Height: 10, Fit: true, AutoCompression: true}, 20, tiff.CompressionDeflate},
		{tiff.CopyOptions{Scale: 1.5}, 60, tiff.CompressionNone},
	} {
		layout := must(must(copied(test.options).Page(0)).Layout())
		equal(t, []any{layout.Width, layout.Compression}, []any{test.width, test.compression})
	}

	pyramid := copied(tiff.CopyOptions{CloudOptimized: true, TileWidth: 16, TileHeight: 16})
	equal(t, must(pyramid.Thumbnail(background, 0, 10, 10)).Pix[0], samplesOf(must(pyramid.Page(2)))[0])
	equal(t, must(copied(tiff.CopyOptions{Pyramid: true, TileWidth: 32, TileHeight: 32}).PageCount()), 2)
	outside := &tiff.CopyOptions{Crop: image.Rect(0, 0, 41, 1)}
	fails(t, inMemory().CopyFile(background, from, outside), "cannot crop", tiff.ErrUsage)
}
