package ferrotiff

import (
	"image"
	"image/draw"
)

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

// rows gives the rows as Layout describes them, and copies them only if they must change.
func (r raster) rows() (pixels []byte, stride int) {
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
