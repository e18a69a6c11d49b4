package ferrotiff

// #include <ferrotiff.h>
import "C"

import "unsafe"

// Page is one image of an open file. It never changes.
type Page handle

func (c *call) page(p *Page) *C.FTIFFPage { return (*C.FTIFFPage)(c.use((*handle)(p), "page", false)) }

// makePage makes a page of the same file as parent, which is a file or came from one.
func makePage(parent *handle, create func(c *call, page **C.FTIFFPage) C.FTIFFStatus) (*Page, error) {
	return get(func(c *call) *Page {
		var page *C.FTIFFPage
		c.check(create(c, &page))
		if parent.file != nil {
			parent = parent.file
		}
		return (*Page)(newHandle(unsafe.Pointer(page), parent, func() { C.FTIFFFreePage(page) }))
	})
}

func getCount(count func(c *call, count *C.uint32_t) C.FTIFFStatus) (int, error) {
	return get(func(c *call) int {
		var value C.uint32_t
		c.check(count(c, &value))
		return int(value)
	})
}

// PageCount is the number of directories on the file's main chain that hold an image.
func (f *File) PageCount() (int, error) {
	return getCount(func(c *call, count *C.uint32_t) C.FTIFFStatus { return C.FTIFFCountPages(c.file(f), count) })
}

// Page gives a page, counted from 0.
func (f *File) Page(index int) (*Page, error) {
	return makePage((*handle)(f), func(c *call, page **C.FTIFFPage) C.FTIFFStatus {
		return C.FTIFFGetPage(c.file(f), c.uint32(index, "the page's index"), page)
	})
}

// PageAt gives the image whose directory is at offset.
func (f *File) PageAt(offset uint64) (*Page, error) {
	return makePage((*handle)(f), func(c *call, page **C.FTIFFPage) C.FTIFFStatus {
		return C.FTIFFGetPageAt(c.file(f), C.uint64_t(offset), page)
	})
}

// Close frees the page and the decoders that it keeps.
func (p *Page) Close() error { return (*handle)(p).close() }

// SubPageCount is the number of images in the page's SubIFDs: reduced sizes, masks, or a camera's main image.
func (p *Page) SubPageCount() (int, error) {
	return getCount(func(c *call, count *C.uint32_t) C.FTIFFStatus { return C.FTIFFCountSubPages(c.page(p), count) })
}

// SubPage gives one of those images.
func (p *Page) SubPage(index int) (*Page, error) {
	return makePage((*handle)(p), func(c *call, page **C.FTIFFPage) C.FTIFFStatus {
		return C.FTIFFGetSubPage(c.page(p), c.uint32(index, "the index"), page)
	})
}

// WithCodec gives the same image with its samples in another form: see JPEGYCbCr and LogFloat.
func (p *Page) WithCodec(codec *CodecOptions) (*Page, error) {
	return makePage((*handle)(p), func(c *call, page **C.FTIFFPage) C.FTIFFStatus {
		return C.FTIFFGetPageWithOptions(c.page(p), c.codec(codec), page)
	})
}

// Tags gives a copy of the page's tags, repaired, with Exif and GPS as children. It can describe a new image,
// because it lacks the SubIFDs and the tags that locate data.
func (p *Page) Tags() (*Tags, error) {
	return makeTags(func(c *call, tags **C.FTIFFTags) C.FTIFFStatus { return C.FTIFFGetPageTags(c.page(p), tags) })
}

// StoredTags gives a copy of all the page's tags and children as the file has them.
func (p *Page) StoredTags() (*Tags, error) {
	return makeTags(func(c *call, tags **C.FTIFFTags) C.FTIFFStatus { return C.FTIFFGetStoredTags(c.page(p), tags) })
}

// Layout is the shape of an image's own samples. A pixel's samples are together, however the file keeps them. Those
// of 8, 16, 24, 32 and 64 bits are in the machine's byte order; others are packed, highest bit first, and each row
// starts on a byte.
type Layout struct {
	Width, Height               int
	RowBytes                    int
	Samples                     int // in a pixel
	Bits                        int // of the widest sample
	PixelBits                   int
	ExtraSamples                int // how many of the last samples are extra ones, such as alpha
	SampleFormat                SampleFormat
	Photometric                 Photometric // RGB where JPEG turns YCbCr into that
	Compression                 Compression
	Planes                      int // Samples if the file keeps them apart, else 1
	IsTiled                     bool
	SegmentWidth, SegmentHeight int // of a strip or tile
	SegmentCount                int // they are numbered across, then down, then through the planes
}

func getLayout(fill func(c *call, layout *C.FTIFFLayout) C.FTIFFStatus) (Layout, error) {
	return get(func(c *call) Layout {
		l := C.FTIFFLayout{struct_size: C.sizeof_FTIFFLayout}
		c.check(fill(c, &l))
		return Layout{
			Width: int(l.width), Height: int(l.height), RowBytes: int(l.row_bytes),
			Samples: int(l.samples), Bits: int(l.bits), PixelBits: int(l.pixel_bits), ExtraSamples: int(l.extra_samples),
			SampleFormat: SampleFormat(l.sample_format), Photometric: Photometric(l.photometric),
			Compression: Compression(l.compression), Planes: int(l.planes), IsTiled: l.is_tiled != 0,
			SegmentWidth: int(l.segment_width), SegmentHeight: int(l.segment_height), SegmentCount: int(l.segment_count),
		}
	})
}

// Layout gives the shape of the page's samples.
func (p *Page) Layout() (Layout, error) {
	return getLayout(func(c *call, l *C.FTIFFLayout) C.FTIFFStatus { return C.FTIFFGetPageLayout(c.page(p), l) })
}

// Segment tells where a strip or tile is stored. Both numbers are 0 if it is absent, as in a sparse file.
func (p *Page) Segment(index int) (offset, size uint64, err error) {
	err = do(func(c *call) {
		c.check(C.FTIFFGetSegment(c.page(p), c.uint32(index, "the index"), (*C.uint64_t)(&offset), (*C.uint64_t)(&size)))
	})
	return offset, size, err
}

// RawSegment gives a strip's or tile's bytes as stored.
func (p *Page) RawSegment(index int) ([]byte, error) {
	return get(func(c *call) []byte {
		return fetch(c, func(data *byte, capacity C.size_t, count *C.size_t) C.FTIFFStatus {
			status := C.FTIFFReadRawSegment(c.page(p), c.uint32(index, "the index"), unsafe.Pointer(data), capacity, count)
			c.allow(p.file, uint64(*count), 1)
			return status
		})
	})
}

// allow checks an allocation whose size comes from the file against its limit, since a failed one ends a Go program.
func (c *call) allow(file *handle, count, itemBytes uint64) {
	const maxInt = uint64(^uint(0) >> 1)
	if itemBytes != 0 && (count > file.maxAllocation/itemBytes || count > maxInt/itemBytes) {
		panic(abort{newError(ErrLimit, "%d times %d bytes is too large: MaxAllocation is %d",
			count, itemBytes, file.maxAllocation)})
	}
}
