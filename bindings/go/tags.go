package ferrotiff

// #include <ferrotiff.h>
import "C"

import "unsafe"

// Tags is a directory independent of any file: tags with their values, and children under pointer tags such as
// TagExifIFD. Many goroutines may read it, or one may change it. A missing tag is ErrNotFound.
type Tags handle

// Family is a kind of directory, with tag numbers of its own.
type Family uint32

// The families.
const (
	FamilyImage            Family = C.FTIFF_FAMILY_IMAGE // a page or a SubIFD
	FamilyExif             Family = C.FTIFF_FAMILY_EXIF
	FamilyGPS              Family = C.FTIFF_FAMILY_GPS
	FamilyInteroperability Family = C.FTIFF_FAMILY_INTEROPERABILITY
)

// TagName is a tag's name in its standard, or "" if it is unknown.
func (f Family) TagName(tag Tag) string {
	return C.GoString(C.FTIFFTagName(C.uint32_t(f), C.uint32_t(tag)))
}

// FindTag gives the tag with this name, whatever the case of its letters.
func (f Family) FindTag(name string) (Tag, error) {
	return get(func(c *call) Tag {
		var tag C.uint32_t
		c.check(C.FTIFFFindTag(C.uint32_t(f), c.text(name, "the name"), &tag))
		return Tag(tag)
	})
}

// DescribeValue puts a coded value, such as a Compression or a Flash, in words.
func (f Family) DescribeValue(tag Tag, value uint64) (string, error) {
	return get(func(c *call) string {
		return string(viewBytes(fetch(c, func(text *C.char, capacity C.size_t, count *C.size_t) C.FTIFFStatus {
			return C.FTIFFDescribeValue(C.uint32_t(f), C.uint32_t(tag), C.uint64_t(value), text, capacity, count)
		})))
	})
}

func (c *call) tags(t *Tags) *C.FTIFFTags { return (*C.FTIFFTags)(c.use((*handle)(t), "tags", false)) }

func (c *call) tagsOrNil(t *Tags) *C.FTIFFTags {
	if t == nil {
		return nil
	}
	return c.tags(t)
}

func makeTags(create func(c *call, tags **C.FTIFFTags) C.FTIFFStatus) (*Tags, error) {
	return get(func(c *call) *Tags {
		var tags *C.FTIFFTags
		status := create(c, &tags)
		// The check may fail after a success, for a progress function's panic. The finalizer then frees the tags.
		made := newHandle(unsafe.Pointer(tags), nil, func() { C.FTIFFFreeTags(tags) })
		c.check(status)
		return (*Tags)(made)
	})
}

func (t *Tags) change(work func(c *call, tags *C.FTIFFTags) C.FTIFFStatus) error {
	return do(func(c *call) { c.check(work(c, (*C.FTIFFTags)(c.use((*handle)(t), "tags", true)))) })
}

// NewTags makes an empty directory.
func NewTags(family Family) (*Tags, error) {
	return makeTags(func(_ *call, tags **C.FTIFFTags) C.FTIFFStatus { return C.FTIFFNewTags(C.uint32_t(family), tags) })
}

// NewImageTags makes the tags that every image needs, uncompressed.
func NewImageTags(width, height, samples, bits int, photometric Photometric) (*Tags, error) {
	return makeTags(func(c *call, tags **C.FTIFFTags) C.FTIFFStatus {
		return C.FTIFFNewImageTags(c.uint32(width, "the width"), c.uint32(height, "the height"),
			c.uint32(samples, "the number of samples"), c.uint32(bits, "the number of bits"),
			C.uint32_t(photometric), tags)
	})
}

// Close frees the tags.
func (t *Tags) Close() error { return (*handle)(t).close() }

// Clone copies the tags and their children.
func (t *Tags) Clone() (*Tags, error) {
	return makeTags(func(c *call, tags **C.FTIFFTags) C.FTIFFStatus { return C.FTIFFCloneTags(c.tags(t), tags) })
}

// TagInfo describes one tag of a directory.
type TagInfo struct {
	Tag   Tag
	Name  string    // in its standard, or ""
	Type  FieldType // TypeIFD: it has children and no values
	Count int       // of values, of a text's bytes with the NULs, or of children
}

func (c *call) tagInfo(t *Tags, tag C.uint32_t) TagInfo {
	info := C.FTIFFTagInfo{struct_size: C.sizeof_FTIFFTagInfo}
	c.check(C.FTIFFGetTagInfo(c.tags(t), tag, &info))
	return TagInfo{Tag(tag), C.GoString(info.name), FieldType(info.field_type), int(info.count)}
}

// Info describes one tag.
func (t *Tags) Info(tag Tag) (TagInfo, error) {
	return get(func(c *call) TagInfo { return c.tagInfo(t, C.uint32_t(tag)) })
}

// List describes all the tags, in ascending order.
func (t *Tags) List() ([]TagInfo, error) {
	return get(func(c *call) []TagInfo {
		numbers := fetch(c, func(numbers *C.uint32_t, capacity C.size_t, count *C.size_t) C.FTIFFStatus {
			return C.FTIFFListTags(c.tags(t), numbers, capacity, count)
		})
		return convert(numbers, func(tag C.uint32_t) TagInfo { return c.tagInfo(t, tag) })
	})
}

// Remove removes a tag, or the children under it. It need not be there.
func (t *Tags) Remove(tag Tag) error {
	return t.change(func(_ *call, tags *C.FTIFFTags) C.FTIFFStatus { return C.FTIFFRemoveTag(tags, C.uint32_t(tag)) })
}

// Child gives a copy of a child under a pointer tag. Exif and GPS have only child 0.
func (t *Tags) Child(tag Tag, index int) (*Tags, error) {
	return makeTags(func(c *call, child **C.FTIFFTags) C.FTIFFStatus {
		return C.FTIFFGetChild(c.tags(t), C.uint32_t(tag), c.size(index, "the index"), child)
	})
}

// AddChild adds a copy of child under a pointer tag. It is written with its parent.
func (t *Tags) AddChild(tag Tag, child *Tags) error {
	return t.change(func(c *call, tags *C.FTIFFTags) C.FTIFFStatus {
		return C.FTIFFAddChild(tags, C.uint32_t(tag), c.tags(child))
	})
}
