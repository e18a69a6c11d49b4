package ferrotiff

import (
	"image"
	"image/draw"
)

func (c Compression) isBilevelOnly() bool {
	return c == CompressionCCITTRLE || c == CompressionGroup3 || c == CompressionGroup4 || c == CompressionJBIG
}

// grayOnWhite gives the lightness that m has on white paper.
func grayOnWhite(m image.Image) *image.Gray {
	if gray, ok := m.(*image.Gray); ok {
		return gray
	}
	gray := image.NewGray(m.Bounds())
	draw.Draw(gray, gray.Rect, image.White, image.Point{}, draw.Src)
	draw.Draw(gray, gray.Rect, m, gray.Rect.Min, draw.Over)
	return gray
}

// packBilevel gives rows of one bit for each pixel, in which 1 is black. Without a threshold, gray is an error.
func packBilevel(m image.Image, threshold uint8) ([]byte, error) {
	gray := grayOnWhite(m)
	width, height := gray.Rect.Dx(), gray.Rect.Dy()
	rowBytes := (width + 7) / 8
	bits := make([]byte, rowBytes*height)
	for y := 0; y < height; y++ {
		row := bits[y*rowBytes:]
		for x, level := range gray.Pix[y*gray.Stride:][:width] {
			if threshold == 0 && level != 0 && level != 255 {
				return nil, newError(ErrUsage, "the pixel at %v is neither black nor white: set Threshold",
					gray.Rect.Min.Add(image.Pt(x, y)))
			}
			if level == 0 || level < threshold {
				row[x/8] |= 0x80 >> (x % 8)
			}
		}
	}
	return bits, nil
}
