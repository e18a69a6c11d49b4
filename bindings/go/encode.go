package ferrotiff

import (
	"context"
	"image"
	"image/draw"
	"io"
)

// EncodeOptions say how an image.Image is stored.
type EncodeOptions struct {
	Compression           Compression // 0 means Deflate
	Predictor             Predictor
	TileWidth, TileHeight int // multiples of 16; 0 means strips
	Codec                 *CodecOptions
	// EditTags, if set, may add to the page's tags before they are written.
	EditTags func(*Tags) error
}

// Encode writes m to w as a file of one page, which is BigTIFF only if it passes 4 GB. If m cannot be encoded, w is
// sent nothing.
func Encode(w io.Writer, m image.Image, options *EncodeOptions) error {
	f, err := NewWriter(w, &Options{SizeClass: SizeBigIfNeeded})
	if err != nil {
		return err
	}
	defer f.Discard()
	if err := f.WriteImage(context.Background(), m, options); err != nil {
		return err
	}
	return f.Close()
}

// WriteImage adds m as a page. Gray, Gray16, CMYK, RGBA, RGBA64, NRGBA and NRGBA64 keep their samples, without alpha
// if the image is opaque. Paletted and YCbCr are converted to 8-bit RGB, and any other type to 16-bit.
func (f *File) WriteImage(ctx context.Context, m image.Image, options *EncodeOptions) error {
	if m == nil {
		return newError(ErrUsage, "nil was given for the image")
	}
	options = orZero(options)
	if err := f.allowConversion(m); err != nil {
		return err
	}
	source := rasterOf(m)
	tags, err := source.tags(options)
	if err != nil {
		return err
	}
	defer tags.Close()
	pixels, stride := source.samples()
	return f.WritePage(ctx, tags, options.Codec, pixels, stride)
}

// allowConversion refuses an image that has no pixels in memory and is too large to get them, such as a Uniform.
func (f *File) allowConversion(m image.Image) error {
	if _, isInMemory := m.(draw.Image); isInMemory {
		return nil
	}
	return do(func(c *call) {
		c.file(f)
		size := m.Bounds().Size()
		c.allow((*handle)(f), uint64(c.uint32(size.Y, "the height")), 8*uint64(c.uint32(size.X, "the width")))
	})
}

// raster is an image.Image as rows of bytes.
type raster struct {
	pixelFields
	kind       *pixelKind
	dropsAlpha bool
}

func rasterOf(m image.Image) raster {
	var converted draw.Image
	switch m := m.(type) {
	case *image.Gray:
		return raster{*m, kindGray, false}
	case *image.Gray16:
		return raster{*m, kindGray16, false}
	case *image.CMYK:
		return raster{*m, kindCMYK, false}
	case *image.RGBA:
		return raster{*m, kindRGBA, m.Opaque()}
	case *image.RGBA64:
		return raster{*m, kindRGBA64, m.Opaque()}
	case *image.NRGBA:
		return raster{*m, kindNRGBA, m.Opaque()}
	case *image.NRGBA64:
		return raster{*m, kindNRGBA64, m.Opaque()}
	case *image.Paletted, *image.YCbCr:
		converted = image.NewRGBA(m.Bounds())
	default:
		converted = image.NewRGBA64(m.Bounds())
	}
	draw.Draw(converted, m.Bounds(), m, m.Bounds().Min, draw.Src)
	return rasterOf(converted)
}

func (r raster) shape() (samples, sampleBytes int, photometric Photometric) {
	sampleBytes = 1
	if r.kind.format.Depth == DepthUint16 {
		sampleBytes = 2
	}
	switch {
	case r.kind.format.Channels == ChannelsGray:
		return 1, sampleBytes, PhotometricMinIsBlack
	case r.kind.format.Channels == ChannelsCMYK:
		return 4, sampleBytes, PhotometricSeparated
	case r.dropsAlpha:
		return 3, sampleBytes, PhotometricRGB
	}
	return 4, sampleBytes, PhotometricRGB
}

func (r raster) tags(options *EncodeOptions) (*Tags, error) {
	samples, sampleBytes, photometric := r.shape()
	values := map[Tag]int{
		TagCompression: int(options.Compression),
		TagPredictor:   int(options.Predictor),
		TagTileWidth:   options.TileWidth,
		TagTileLength:  options.TileHeight,
	}
	switch {
	case options.Compression == 0:
		values[TagCompression] = int(CompressionDeflate)
	case options.Compression == CompressionJPEG && samples == 3 && orZero(options.Codec).JPEGLosslessPredictor == 0:
		photometric = PhotometricYCbCr // which JPEG compresses far better
	}
	if photometric == PhotometricRGB && samples == 4 {
		values[TagExtraSamples] = straightAlpha
		if r.kind.format.Premultiplied {
			values[TagExtraSamples] = premultipliedAlpha
		}
	}
	tags, err := NewImageTags(r.Rect.Dx(), r.Rect.Dy(), samples, 8*sampleBytes, photometric)
	for tag, value := range values {
		if err == nil && value != 0 {
			err = tags.SetInt(tag, int64(value))
		}
	}
	if err == nil && options.EditTags != nil {
		err = options.EditTags(tags)
	}
	return tags, err
}

// samples gives the rows as Layout describes them, and copies them only if they must change.
func (r raster) samples() (pixels []byte, stride int) {
	samples, sampleBytes, _ := r.shape()
	if !r.dropsAlpha && sampleBytes == 1 {
		return r.Pix, r.Stride
	}
	width, pixelBytes := r.Rect.Dx(), samples*sampleBytes
	pixels = make([]byte, 0, width*pixelBytes*r.Rect.Dy())
	for y := 0; y < r.Rect.Dy(); y++ {
		row := r.Pix[y*r.Stride:]
		if !r.dropsAlpha {
			pixels = append(pixels, row[:width*pixelBytes]...)
			continue
		}
		for x := 0; x < width; x++ {
			pixels = append(pixels, row[x*4*sampleBytes:][:pixelBytes]...)
		}
	}
	r.kind.swapBigEndian(pixels)
	return pixels, 0
}
