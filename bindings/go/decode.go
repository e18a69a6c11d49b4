package ferrotiff

import (
	"context"
	"image"
	"io"
)

func init() {
	for _, magic := range []string{"II*\x00", "MM\x00*", "II+\x00", "MM\x00+"} {
		image.RegisterFormat("tiff", magic, Decode, DecodeConfig)
	}
}

// Decode gives the first page as Page.Image does. It reads r as OpenReader does.
func Decode(r io.Reader) (image.Image, error) {
	return withFirstPage(r, decodePage)
}

// DecodeAll gives every page as Page.Image does. To hold only one at a time, use OpenReader.
func DecodeAll(r io.Reader) ([]image.Image, error) {
	f, err := OpenReader(r, nil)
	if err != nil {
		return nil, err
	}
	defer f.Discard()
	count, err := f.PageCount()
	if err != nil {
		return nil, err
	}
	images := make([]image.Image, count)
	for i := range images {
		if images[i], err = withPage(f, i, decodePage); err != nil {
			return nil, err
		}
	}
	return images, nil
}

func decodePage(p *Page) (image.Image, error) { return p.Image(context.Background(), nil) }

// DecodeConfig gives the colour model and the size of the image that Decode gives.
func DecodeConfig(r io.Reader) (image.Config, error) {
	return withFirstPage(r, func(p *Page) (image.Config, error) {
		kind, _, size, err := p.plan(&ImageOptions{})
		if err != nil {
			return image.Config{}, err
		}
		return image.Config{ColorModel: kind.model, Width: size.Width, Height: size.Height}, nil
	})
}

func withFirstPage[T any](r io.Reader, work func(*Page) (T, error)) (result T, err error) {
	f, err := OpenReader(r, nil)
	if err != nil {
		return result, err
	}
	defer f.Discard()
	return withPage(f, 0, work)
}

func withPage[T any](f *File, index int, work func(*Page) (T, error)) (result T, err error) {
	page, err := f.Page(index)
	if err != nil {
		return result, err
	}
	defer page.Close()
	return work(page)
}

// ImageOptions say what Page.Image gives.
type ImageOptions struct {
	Region   *image.Rectangle // of the picture, which becomes the image's bounds; nil means all of it
	AsStored bool             // do not apply the Orientation tag
	SRGB     bool             // convert through the page's ICC profile or its colorimetry tags
}

// Image decodes the page, upright, to the nearest of the image package's types: Gray, CMYK, NRGBA where alpha is
// straight, and otherwise RGBA; or Gray16, NRGBA64 and RGBA64 if a sample has more than 8 bits.
func (p *Page) Image(ctx context.Context, options *ImageOptions) (image.Image, error) {
	options = orZero(options)
	kind, format, size, err := p.plan(options)
	if err != nil {
		return nil, err
	}
	bounds := image.Rect(0, 0, size.Width, size.Height)
	if region := options.Region; region != nil {
		if region.Empty() || !region.In(bounds) {
			return nil, newError(ErrUsage, "the region %v is empty or not inside the picture, %v", *region, bounds)
		}
		bounds = *region
	}
	stride := bounds.Dx() * size.PixelBytes
	if err := do(func(c *call) { c.allow(p.file, uint64(bounds.Dy()), uint64(stride)) }); err != nil {
		return nil, err
	}
	pixels := make([]byte, stride*bounds.Dy())
	if err := p.DecodeRegion(ctx, format, &bounds, pixels, stride); err != nil {
		return nil, err
	}
	kind.swapBigEndian(pixels)
	return kind.wrap(pixels, stride, bounds), nil
}

func (p *Page) plan(options *ImageOptions) (kind *pixelKind, format Format, size PictureSize, err error) {
	if kind, err = p.nearestKind(options.SRGB); err != nil {
		return
	}
	format = kind.format
	format.Upright, format.SRGB = !options.AsStored, options.SRGB
	size, err = p.DecodedSize(format)
	return
}

func (p *Page) nearestKind(isSRGB bool) (*pixelKind, error) {
	layout, err := p.Layout()
	if err != nil {
		return nil, err
	}
	natural, err := p.NaturalFormat()
	if err != nil {
		return nil, err
	}
	alpha, err := p.Alpha()
	if err != nil {
		return nil, err
	}
	shallow, deep := kindRGBA, kindRGBA64
	isGray := layout.Photometric == PhotometricMinIsBlack || layout.Photometric == PhotometricMinIsWhite
	switch {
	case alpha != nil && alpha.Premultiplied:
		// RGBA is premultiplied too.
	case alpha != nil || layout.ExtraSamples > 0:
		shallow, deep = kindNRGBA, kindNRGBA64
	case isGray && layout.Samples == 1 && natural.Channels == ChannelsGray:
		shallow, deep = kindGray, kindGray16
	case layout.Photometric == PhotometricSeparated && layout.Samples == 4 && !isSRGB:
		shallow = kindCMYK
	}
	if natural.Depth == DepthUint16 {
		return deep, nil
	}
	return shallow, nil
}
