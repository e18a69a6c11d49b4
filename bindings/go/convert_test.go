package ferrotiff_test

import (
	"context"
	"image"
	"image/color"
	"testing"

	tiff "ferrotiff"
)

// onePixel is a file of one RGB pixel with a fourth sample, which extras may describe.
func onePixel(extras ...int64) *tiff.File {
	out, tags := inMemory(), must(tiff.NewImageTags(1, 1, 4, 8, tiff.PhotometricRGB))
	if len(extras) > 0 {
		check(tags.SetInts(tiff.TagExtraSamples, tiff.TypeAuto, extras...))
	}
	check(out.WritePage(background, tags, nil, []byte{100, 0, 0, 128}, 0))
	return reopen(out)
}

func TestAlpha(t *testing.T) {
	defer failOnPanic(t)
	undeclared, unspecified := must(onePixel().Page(0)), must(onePixel(0).Page(0))
	premultiplied := must(onePixel(1).Page(0))
	equal(t, must(undeclared.Alpha()), &tiff.AlphaSample{Index: 3})
	equal(t, must(premultiplied.Alpha()), &tiff.AlphaSample{Index: 3, Premultiplied: true})
	equal(t, must(unspecified.Alpha()) == nil, true)
	equal(t, must(undeclared.NaturalFormat()), tiff.Format{Channels: tiff.ChannelsRGBA})
	equal(t, must(unspecified.NaturalFormat()), tiff.Format{Channels: tiff.ChannelsRGB})
	equal(t, must(undeclared.Image(background, nil)).At(0, 0), color.NRGBA{100, 0, 0, 128})
	equal(t, must(premultiplied.Image(background, nil)).At(0, 0), color.RGBA{100, 0, 0, 128})
}

func TestConvert(t *testing.T) {
	defer failOnPanic(t)
	from, out := onePixel(0), inMemory()
	check(out.ConvertFile(background, from, tiff.ProfileITP1, nil))
	names := []string{}
	for _, warning := range must(out.Warnings()) {
		names = append(names, warning.Name)
		equal(t, warning.IsLoss(), false)
	}
	equal(t, names, []string{"profile-colors-converted", "profile-extra-samples", "profile-default-resolution"})
	equal(t, tiff.Warning{Name: "samples-clipped"}.IsLoss(), true)
	plate := reopen(out)
	equal(t, must(plate.Check(&tiff.CheckOptions{Profile: tiff.ProfileIT})).Designation, "TIFF/IT-CT/P1")
	equal(t, must(must(plate.Page(0)).Image(background, nil)).(*image.CMYK).Pix, []byte{0, 255, 255, 155})

	out = inMemory()
	check(out.ConvertPage(background, from, 0, tiff.ProfileTIFF6, &tiff.CopyOptions{Compression: tiff.CompressionLZW}))
	equal(t, must(must(out.Page(0)).Layout()).Compression, tiff.CompressionLZW)
	fails(t, out.ConvertPage(background, from, 1, tiff.ProfileTIFF6, nil), "no page 1", tiff.ErrNotFound)
	ended, cancel := context.WithCancel(background)
	cancel()
	fails(t, out.ConvertFile(ended, from, tiff.ProfileIT, nil), "", context.Canceled)
}
