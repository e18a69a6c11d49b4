package ferrotiff

import (
	"image"
	"image/color"
)

// pixelKind pairs one of the image package's types with the Format that has the same samples.
type pixelKind struct {
	model  color.Model
	format Format
	wrap   func(pixels []byte, stride int, bounds image.Rectangle) image.Image
}

type pixelFields = struct {
	Pix    []uint8
	Stride int
	Rect   image.Rectangle
}

func newKind[T ~pixelFields, P interface {
	*T
	image.Image
}](format Format) *pixelKind {
	return &pixelKind{P(new(T)).ColorModel(), format, func(pixels []byte, stride int, bounds image.Rectangle) image.Image {
		wrapped := T(pixelFields{pixels, stride, bounds})
		return P(&wrapped)
	}}
}

var (
	kindGray    = newKind[image.Gray](Format{Channels: ChannelsGray})
	kindGray16  = newKind[image.Gray16](Format{Channels: ChannelsGray, Depth: DepthUint16})
	kindCMYK    = newKind[image.CMYK](Format{Channels: ChannelsCMYK})
	kindRGBA    = newKind[image.RGBA](Format{Premultiplied: true})
	kindRGBA64  = newKind[image.RGBA64](Format{Premultiplied: true, Depth: DepthUint16})
	kindNRGBA   = newKind[image.NRGBA](Format{})
	kindNRGBA64 = newKind[image.NRGBA64](Format{Depth: DepthUint16})
)

// The values of TagExtraSamples.
const (
	premultipliedAlpha = 1
	straightAlpha      = 2
)

// swapBigEndian turns samples between the machine's byte order and the image package's, which is big-endian.
func (k *pixelKind) swapBigEndian(pixels []byte) {
	if k.format.Depth != DepthUint16 || AsBytes([]uint16{1})[0] == 0 {
		return
	}
	for i := 1; i < len(pixels); i += 2 {
		pixels[i-1], pixels[i] = pixels[i], pixels[i-1]
	}
}
