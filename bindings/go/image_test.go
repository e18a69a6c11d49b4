package ferrotiff_test

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"image/color/palette"
	"image/draw"
	"io"
	"os"
	"reflect"
	"testing"
	"testing/iotest"

	tiff "ferrotiff"
)

func pixOf(m image.Image) []byte { return reflect.ValueOf(m).Elem().FieldByName("Pix").Bytes() }

func bigEndian(native []byte) (swapped []byte) {
	samples := make([]uint16, len(native)/2)
	copy(tiff.AsBytes(samples), native)
	for _, sample := range samples {
		swapped = append(swapped, byte(sample>>8), byte(sample))
	}
	return swapped
}

func TestImagesMatchC(t *testing.T) {
	defer failOnPanic(t)
	path := samplePath(t)
	f := open(t, path)
	for index, want := range []struct {
		model                  color.Model
		channels, depth, flags int
	}{
		{color.RGBAModel, 0, 0, 3}, {color.Gray16Model, 2, 1, 2}, {color.NRGBAModel, 0, 0, 2},
		{color.CMYKModel, 4, 0, 2}, {color.GrayModel, 2, 0, 2}, {color.RGBA64Model, 0, 1, 3},
	} {
		m := must(must(f.Page(index)).Image(background, nil))
		pixels := reference("decode", path, index, want.channels, want.depth, want.flags)
		if want.depth == 1 {
			pixels = bigEndian(pixels)
		}
		equal(t, m.ColorModel() == want.model, true)
		equal(t, pixOf(m), pixels)
	}
	turned := must(f.Page(2))
	whole := must(turned.Image(background, nil))
	equal(t, whole.Bounds(), image.Rect(0, 0, sampleHeight, sampleWidth))
	equal(t, pixOf(must(turned.Image(background, &tiff.ImageOptions{AsStored: true}))), reference("read", path, 2))
	region := image.Rect(5, 70, 20, 90)
	part := must(turned.Image(background, &tiff.ImageOptions{Region: &region}))
	equal(t, part.Bounds(), region)
	equal(t, part.At(19, 89), whole.At(19, 89))
	region.Max.X = 1000
	fails(t, errorOf(turned.Image(background, &tiff.ImageOptions{Region: &region})), "not inside", tiff.ErrUsage)
}

func TestRegisteredForEachHeader(t *testing.T) {
	defer failOnPanic(t)
	want := &image.Gray{Pix: pattern(35), Stride: 7, Rect: image.Rect(0, 0, 7, 5)}
	for magic, options := range map[string]tiff.Options{
		"II*\x00": {ByteOrder: tiff.LittleEndian},
		"MM\x00*": {ByteOrder: tiff.BigEndian},
		"II+\x00": {ByteOrder: tiff.LittleEndian, SizeClass: tiff.SizeBig},
		"MM\x00+": {ByteOrder: tiff.BigEndian, SizeClass: tiff.SizeBig},
	} {
		f := must(tiff.OpenBytes(nil, tiff.ModeCreate, &options))
		check(f.WriteImage(background, want, nil))
		data := must(f.CloseToBytes())
		equal(t, string(data[:4]), magic)
		got, name, err := image.Decode(iotest.OneByteReader(bytes.NewReader(data)))
		equal(t, []any{got, name, err}, []any{want, "tiff", nil})
		config, _, err := image.DecodeConfig(bytes.NewReader(data))
		equal(t, config == image.Config{ColorModel: color.GrayModel, Width: 7, Height: 5} && err == nil, true)

		behindPrefix := bytes.NewReader(append([]byte("abc"), data...))
		must(behindPrefix.Seek(3, io.SeekStart))
		equal(t, must(tiff.Decode(behindPrefix)), want)
	}
}

func TestEncodeKeepsEveryColor(t *testing.T) {
	defer failOnPanic(t)
	bounds, part := image.Rect(-3, 2, 40, 30), image.Rect(1, 4, 38, 29)
	for _, m := range []draw.Image{
		image.NewGray(bounds), image.NewGray16(bounds), image.NewCMYK(bounds), image.NewRGBA(bounds),
		image.NewRGBA64(bounds), image.NewNRGBA(bounds), image.NewNRGBA64(bounds), image.NewAlpha(bounds),
		image.NewPaletted(bounds, palette.Plan9),
	} {
		for _, alpha := range []uint16{0xffff, 0x8123} {
			for i := 0; i < bounds.Dx()*bounds.Dy(); i++ {
				shade := color.NRGBA64{uint16(i * 37), uint16(i * 501), uint16(i * 7919), alpha}
				m.Set(bounds.Min.X+i%bounds.Dx(), bounds.Min.Y+i/bounds.Dx(), shade)
			}
			source := m.(interface {
				SubImage(image.Rectangle) image.Image
			}).SubImage(part)
			var file bytes.Buffer
			check(tiff.Encode(&file, source, nil))
			got, want := image.NewRGBA64(part), image.NewRGBA64(part)
			draw.Draw(got, part, must(tiff.Decode(&file)), image.Point{}, draw.Src)
			draw.Draw(want, part, source, part.Min, draw.Src)
			if !bytes.Equal(got.Pix, want.Pix) {
				t.Errorf("%T with alpha %x has changed", m, alpha)
			}
		}
	}
}

func TestEncodeOptionsAsCReadsThem(t *testing.T) {
	defer failOnPanic(t)
	m := &image.NRGBA{Pix: pattern(4 * 40 * 30), Stride: 160, Rect: image.Rect(0, 0, 40, 30)}
	reader, writer, err := os.Pipe()
	check(err)
	go func() {
		defer writer.Close()
		defer failOnPanic(t)
		check(tiff.Encode(writer, m, &tiff.EncodeOptions{
			Compression: tiff.CompressionLZW, Predictor: tiff.PredictorHorizontal, TileWidth: 16, TileHeight: 32,
			EditTags: func(tags *tiff.Tags) error { return tags.SetText(tiff.TagArtist, "Zoë") },
		}))
	}()
	path := save(t, must(io.ReadAll(reader)))
	equal(t, reference("read", path, 0), m.Pix)
	tags := must(must(open(t, path).Page(0)).Tags())
	for tag, want := range map[tiff.Tag]int64{
		tiff.TagCompression: 5, tiff.TagPredictor: 2, tiff.TagTileWidth: 16, tiff.TagTileLength: 32,
	} {
		equal(t, must(tags.Int(tag)), want)
	}
	equal(t, must(tags.Text(tiff.TagArtist)), "Zoë")
}

func TestEncodeJPEG(t *testing.T) {
	defer failOnPanic(t)
	m := image.NewRGBA(image.Rect(0, 0, 32, 32))
	draw.Draw(m, m.Rect, image.NewUniform(color.RGBA{200, 100, 50, 255}), image.Point{}, draw.Src)
	var file bytes.Buffer
	options := &tiff.EncodeOptions{Compression: tiff.CompressionJPEG, Codec: &tiff.CodecOptions{Quality: 95}}
	check(tiff.Encode(&file, m, options))
	page := must(open(t, save(t, file.Bytes())).Page(0))
	for i, sample := range samplesOf(page) {
		if difference := int(sample) - int(m.Pix[i%3]); difference < -2 || difference > 2 {
			t.Fatalf("sample %d is %d", i, sample)
		}
	}
	stored := must(page.WithCodec(&tiff.CodecOptions{JPEGYCbCr: true}))
	equal(t, must(stored.Layout()).Photometric, tiff.PhotometricYCbCr)
}

func TestFailedEncodeSendsNothing(t *testing.T) {
	var file bytes.Buffer
	fails(t, tiff.Encode(&file, image.NewGray(image.Rectangle{}), nil), "", tiff.ErrUsage)
	fails(t, tiff.Encode(&file, image.Black, nil), "too large", tiff.ErrLimit)
	refusal := errors.New("refused")
	options := &tiff.EncodeOptions{EditTags: func(*tiff.Tags) error { return refusal }}
	equal(t, tiff.Encode(&file, image.NewGray(image.Rect(0, 0, 1, 1)), options), refusal)
	equal(t, file.Len(), 0)
}
