package ferrotiff_test

import (
	"os"
	"testing"

	tiff "ferrotiff"
)

func pressProfile() []byte {
	return must(os.ReadFile("/usr/share/color/icc/ghostscript/default_cmyk.icc"))
}

func TestPictureIsStretchedAndMasked(t *testing.T) {
	defer failOnPanic(t)
	out := inMemory()
	check(out.WritePage(background, grayTags(1, 3, nil), nil, []byte{7, 8, 12}, 0))
	mask := grayTags(1, 3, map[tiff.Tag]int64{tiff.TagNewSubfileType: 4})
	check(out.WritePage(background, mask, nil, []byte{255, 255, 0}, 0))
	picture := must(reopen(out).NewPicture(background, 0, &tiff.PictureOptions{Stretch: true}))
	equal(t, must(picture.Info()),
		tiff.PictureInfo{Width: 1, Height: 3, RowBytes: 2, Channels: tiff.ChannelsGrayAlpha, Black: 7, White: 12})
	rows := make([]byte, 6)
	check(picture.ReadRows(background, 1, rows, 0))
	check(picture.ReadRows(background, 2, rows[2:], 0))
	equal(t, rows, []byte{0, 255, 51, 255, 255, 0})
	fails(t, picture.ReadRows(background, 1, rows, 0), "0 left", tiff.ErrUsage)
	check(picture.Close())
}

func TestPictureIsSeparated(t *testing.T) {
	defer failOnPanic(t)
	cmyk, inks := tiff.ChannelsCMYK, make([]byte, 4)
	options := &tiff.PictureOptions{Channels: &cmyk, Color: tiff.ColorOptions{CMYKProfile: pressProfile()}}
	check(must(onePixel(0).NewPicture(background, 0, options)).ReadRows(background, 1, inks, 0))
	// Without the profile, dark red has no cyan.
	equal(t, inks[0] > 50, true)
	out := inMemory()
	check(out.CopyFile(background, onePixel(0), &tiff.CopyOptions{Color: options.Color}))
	equal(t, samplesOf(must(out.Page(0))), inks)
	options.Color.CMYKProfile = []byte("text")
	fails(t, errorOf(onePixel(0).NewPicture(background, 0, options)), "not an ICC profile", tiff.ErrUsage)
}
