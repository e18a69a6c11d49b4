package ferrotiff

// #include <ferrotiff.h>
import "C"

import (
	"context"
	"image"
	"unsafe"
)

// largestThumbnail bounds the memory that is set aside before the picture's size is known.
const largestThumbnail = 64 << 20

// Thumbnail makes a picture of a page that fits maxWidth by maxHeight: upright, in sRGB, and with its alpha or mask. It
// reads only the smallest overview that is large enough, and enlarges nothing.
func (f *File) Thumbnail(ctx context.Context, index, maxWidth, maxHeight int) (*image.NRGBA, error) {
	return get(func(c *call) *image.NRGBA {
		across, down := c.uint32(maxWidth, "the width"), c.uint32(maxHeight, "the height")
		var width, height C.uint32_t
		progress := c.progress(ctx)
		read := func(pixels []byte) C.FTIFFStatus {
			return C.FTIFFReadThumbnail(c.file(f), c.uint32(index, "the page's index"), across, down,
				unsafe.Pointer(&padded(pixels)[0]), length(pixels), &width, &height, progressCallback, progress)
		}
		size := largestThumbnail
		if area := uint64(across) * uint64(down); area < largestThumbnail/4 {
			size = 4 * int(area)
		}
		pixels := make([]byte, size)
		status := read(pixels)
		needed := 4 * int(width) * int(height)
		if needed > size {
			pixels = make([]byte, needed)
			status = read(pixels)
		}
		c.check(status)
		bounds := image.Rect(0, 0, int(width), int(height))
		return &image.NRGBA{Pix: append([]byte(nil), pixels[:needed]...), Stride: 4 * int(width), Rect: bounds}
	})
}
