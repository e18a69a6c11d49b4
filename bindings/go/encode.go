package ferrotiff

import (
	"context"
	"image"
	"image/draw"
	"io"
	"reflect"
)

// EncodeOptions say how an image.Image is stored.
type EncodeOptions struct {
	Compression           Compression // 0 means Deflate; the fax schemes and JBIG store one bit a pixel
	Predictor             Predictor
	TileWidth, TileHeight int // multiples of 16; 0 means strips
	Codec                 *CodecOptions
	// EditTags, if set, may add to the page's tags before they are written. Changing one that says what the samples
	// are, such as TagBitsPerSample, is an ErrUsage.
	EditTags func(*Tags) error
	// XResolution and YResolution are the pixels an inch. If only one is set, it stands for both.
	XResolution, YResolution float64
	// Threshold, unless it is 0, stores one bit a pixel: black where the picture on white paper is darker than this.
	// Without it, a scheme for one bit takes only an image that is all black and white.
	Threshold uint8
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
	source, err := samplesOf(m, options)
	if err != nil {
		return err
	}
	tags, err := NewImageTags(m.Bounds().Dx(), m.Bounds().Dy(), source.count, source.bits, source.photometric)
	if err != nil {
		return err
	}
	defer tags.Close()
	if err := source.describe(tags, options); err != nil {
		return err
	}
	return f.WritePage(ctx, tags, options.Codec, source.pixels, source.stride)
}

// samples are the rows of an image.Image, as Layout describes them.
type samples struct {
	pixels              []byte
	stride, count, bits int
	photometric         Photometric
	alpha               int // the value of TagExtraSamples, or 0
}

func samplesOf(m image.Image, options *EncodeOptions) (samples, error) {
	if options.Threshold != 0 || options.Compression.isBilevelOnly() {
		pixels, err := packBilevel(m, options.Threshold)
		return samples{pixels: pixels, count: 1, bits: 1, photometric: PhotometricMinIsWhite}, err
	}
	r := rasterOf(m)
	count, sampleBytes, photometric := r.shape()
	s := samples{count: count, bits: 8 * sampleBytes, photometric: photometric}
	s.pixels, s.stride = r.rows()
	if photometric == PhotometricRGB && count == 4 {
		s.alpha = straightAlpha
		if r.kind.format.Premultiplied {
			s.alpha = premultipliedAlpha
		}
	}
	return s, nil
}

func (s samples) describe(tags *Tags, options *EncodeOptions) error {
	values := map[Tag]int{
		TagCompression:  int(options.Compression),
		TagPredictor:    int(options.Predictor),
		TagTileWidth:    options.TileWidth,
		TagTileLength:   options.TileHeight,
		TagExtraSamples: s.alpha,
	}
	switch {
	case options.Compression == 0:
		values[TagCompression] = int(CompressionDeflate)
	case options.Compression == CompressionJPEG && s.count == 3 && orZero(options.Codec).JPEGLosslessPredictor == 0:
		values[TagPhotometric] = int(PhotometricYCbCr) // which JPEG compresses far better
	}
	for tag, value := range values {
		if value == 0 {
			continue
		}
		if err := tags.SetInt(tag, int64(value)); err != nil {
			return err
		}
	}
	if err := setResolution(tags, options.XResolution, options.YResolution); err != nil || options.EditTags == nil {
		return err
	}
	before := meaningOf(tags)
	if err := options.EditTags(tags); err != nil {
		return err
	}
	for i, values := range meaningOf(tags) {
		if !reflect.DeepEqual(values, before[i]) {
			return newError(ErrUsage, "after EditTags, %s no longer describes the image's samples",
				FamilyImage.TagName(describingTags[i]))
		}
	}
	return nil
}

func setResolution(tags *Tags, across, down float64) error {
	if across == 0 {
		across = down
	} else if down == 0 {
		down = across
	}
	if across == 0 {
		return nil
	}
	if !(across > 0 && down > 0) {
		return newError(ErrUsage, "the resolution must be above 0, not %v by %v", across, down)
	}
	if err := tags.SetFloat(TagXResolution, across); err != nil {
		return err
	}
	if err := tags.SetFloat(TagYResolution, down); err != nil {
		return err
	}
	return tags.SetInt(TagResolutionUnit, unitInch)
}

// unitInch is a value of TagResolutionUnit.
const unitInch = 2

var describingTags = []Tag{
	TagImageWidth, TagImageLength, TagSamplesPerPixel, TagBitsPerSample, TagSampleFormat, TagExtraSamples, TagPhotometric,
}

// meaningOf gives the different values of each of describingTags, as they apply to the samples that the codec is given.
func meaningOf(tags *Tags) []map[int64]bool {
	compression, _ := tags.Int(TagCompression)
	return convert(describingTags, func(tag Tag) map[int64]bool {
		set := map[int64]bool{}
		values, _ := tags.Ints(tag)
		for _, value := range values {
			switch {
			case tag == TagSampleFormat && value == int64(SampleFormatUint):
				// That is what no tag means too.
			case tag == TagPhotometric && value == int64(PhotometricYCbCr) && compression == int64(CompressionJPEG):
				set[int64(PhotometricRGB)] = true
			default:
				set[value] = true
			}
		}
		return set
	})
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
