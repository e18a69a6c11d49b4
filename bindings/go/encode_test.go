package ferrotiff_test

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"io"
	"testing"
	"testing/iotest"

	tiff "ferrotiff"
)

func encoded(m image.Image, options *tiff.EncodeOptions) *bytes.Buffer {
	var file bytes.Buffer
	check(tiff.Encode(&file, m, options))
	return &file
}

func firstPage(file *bytes.Buffer) *tiff.Page {
	return must(must(tiff.OpenBytes(file.Bytes(), tiff.ModeRead, nil)).Page(0))
}

func TestBlackAndWhiteImagesOfAnyTypeBecomeFaxes(t *testing.T) {
	defer failOnPanic(t)
	bounds := image.Rect(3, 2, 24, 9)
	gray, nrgba := image.NewGray(bounds), image.NewNRGBA(bounds)
	paletted := image.NewPaletted(bounds, color.Palette{color.Black, color.White})
	for i, level := range pattern(len(gray.Pix)) {
		gray.Pix[i], paletted.Pix[i] = 255*(level>>3&1), level>>3&1
		nrgba.Pix[4*i+3] = ^gray.Pix[i]
	}
	for _, compression := range []tiff.Compression{
		tiff.CompressionGroup4, tiff.CompressionGroup3, tiff.CompressionCCITTRLE, tiff.CompressionJBIG,
	} {
		options := &tiff.EncodeOptions{Compression: compression}
		for _, m := range []image.Image{gray, paletted, nrgba, must(tiff.Decode(encoded(gray, options)))} {
			file := encoded(m, options)
			equal(t, must(must(firstPage(file).Tags()).Int(tiff.TagBitsPerSample)), int64(1))
			equal(t, must(tiff.Decode(file)).(*image.Gray).Pix, gray.Pix)
		}
	}
}

func TestGrayNeedsAThreshold(t *testing.T) {
	defer failOnPanic(t)
	ramp := &image.Gray{Pix: []byte{0, 99, 100, 255}, Stride: 4, Rect: image.Rect(0, 0, 4, 1)}
	options := &tiff.EncodeOptions{Compression: tiff.CompressionGroup4}
	fails(t, tiff.Encode(io.Discard, ramp, options), "(1,0) is neither black nor white", tiff.ErrUsage)
	options.Threshold = 100
	equal(t, must(tiff.Decode(encoded(ramp, options))).(*image.Gray).Pix, []byte{0, 0, 255, 255})
}

func TestResolution(t *testing.T) {
	defer failOnPanic(t)
	m := image.NewGray(image.Rect(0, 0, 2, 2))
	for given, want := range map[[2]float64][2]float64{{204, 98}: {204, 98}, {300, 0}: {300, 300}, {0, 72.5}: {72.5, 72.5}} {
		tags := must(firstPage(encoded(m, &tiff.EncodeOptions{XResolution: given[0], YResolution: given[1]})).Tags())
		equal(t, [2]float64{must(tags.Float(tiff.TagXResolution)), must(tags.Float(tiff.TagYResolution))}, want)
	}
	fails(t, tiff.Encode(io.Discard, m, &tiff.EncodeOptions{XResolution: -1}), "above 0", tiff.ErrUsage)
}

func TestEditTagsCannotContradictTheSamples(t *testing.T) {
	defer failOnPanic(t)
	m := image.NewYCbCr(image.Rect(0, 0, 16, 16), image.YCbCrSubsampleRatio444)
	setting := func(compression tiff.Compression, tag tiff.Tag, value int64) error {
		edit := func(tags *tiff.Tags) error { return tags.SetInt(tag, value) }
		return tiff.Encode(io.Discard, m, &tiff.EncodeOptions{Compression: compression, EditTags: edit})
	}
	for tag, value := range map[tiff.Tag]int64{
		tiff.TagBitsPerSample: 1, tiff.TagImageWidth: 8, tiff.TagImageLength: 8, tiff.TagSamplesPerPixel: 1,
		tiff.TagSampleFormat: 2, tiff.TagExtraSamples: 2, tiff.TagPhotometric: 6,
	} {
		fails(t, setting(0, tag, value), tiff.FamilyImage.TagName(tag), tiff.ErrUsage)
	}
	fails(t, setting(tiff.CompressionJPEG, tiff.TagCompression, 5), "PhotometricInterpretation", tiff.ErrUsage)
	check(setting(tiff.CompressionJPEG, tiff.TagPhotometric, 2))
	check(setting(0, tiff.TagBitsPerSample, 8))
	check(setting(0, tiff.TagSampleFormat, 1))
}

func TestAPlainReaderGivesEveryPage(t *testing.T) {
	defer failOnPanic(t)
	out := inMemory()
	for side := 1; side <= 3; side++ {
		check(out.WritePage(background, grayTags(side, side, nil), nil, pattern(side*side), 0))
	}
	data := must(out.CloseToBytes())
	for _, wrap := range []func(io.Reader) io.Reader{iotest.OneByteReader, iotest.DataErrReader} {
		images := must(tiff.DecodeAll(wrap(bytes.NewReader(data))))
		equal(t, len(images), 3)
		equal(t, images[2].(*image.Gray).Pix, pattern(9))
	}
	broken := errors.New("the line dropped")
	fails(t, errorOf(tiff.OpenReader(io.MultiReader(bytes.NewReader(data), iotest.ErrReader(broken)), nil)), "", tiff.ErrIO, broken)
}
