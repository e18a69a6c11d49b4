package ferrotiff

// #include <ferrotiff.h>
import "C"

import "unsafe"

// Rational is a fraction exactly as stored: it is not reduced, and 0/0 stays 0/0.
type Rational struct{ Numerator, Denominator int64 }

func rationalOf(r C.FTIFFRational) Rational {
	return Rational{int64(r.numerator), int64(r.denominator)}
}

func (r Rational) forC() C.FTIFFRational {
	return C.FTIFFRational{numerator: C.int64_t(r.Numerator), denominator: C.int64_t(r.Denominator)}
}

// Int gives the one value of a tag, if it is a whole number.
func (t *Tags) Int(tag Tag) (int64, error) {
	return get(func(c *call) (value int64) {
		c.check(C.FTIFFGetInteger(c.tags(t), C.uint32_t(tag), (*C.int64_t)(&value)))
		return value
	})
}

// Float gives the one value of a tag of any numeric type.
func (t *Tags) Float(tag Tag) (float64, error) {
	return get(func(c *call) (value float64) {
		c.check(C.FTIFFGetReal(c.tags(t), C.uint32_t(tag), (*C.double)(&value)))
		return value
	})
}

// Ints gives a tag's values, if all are whole numbers that int64 holds.
func (t *Tags) Ints(tag Tag) ([]int64, error) {
	return get(func(c *call) []int64 {
		return fetch(c, func(values *int64, capacity C.size_t, count *C.size_t) C.FTIFFStatus {
			return C.FTIFFGetIntegers(c.tags(t), C.uint32_t(tag), (*C.int64_t)(values), capacity, count)
		})
	})
}

// Uints gives a tag's values, if all are whole numbers that uint64 holds.
func (t *Tags) Uints(tag Tag) ([]uint64, error) {
	return get(func(c *call) []uint64 {
		return fetch(c, func(values *uint64, capacity C.size_t, count *C.size_t) C.FTIFFStatus {
			return C.FTIFFGetUnsigneds(c.tags(t), C.uint32_t(tag), (*C.uint64_t)(values), capacity, count)
		})
	})
}

// Floats gives the values of a tag of any numeric type. A fraction over 0 gives 0.
func (t *Tags) Floats(tag Tag) ([]float64, error) {
	return get(func(c *call) []float64 {
		return fetch(c, func(values *float64, capacity C.size_t, count *C.size_t) C.FTIFFStatus {
			return C.FTIFFGetReals(c.tags(t), C.uint32_t(tag), (*C.double)(values), capacity, count)
		})
	})
}

// Rationals gives a tag's values, if all are fractions exactly.
func (t *Tags) Rationals(tag Tag) ([]Rational, error) {
	return get(func(c *call) []Rational {
		return convert(fetch(c, func(values *C.FTIFFRational, capacity C.size_t, count *C.size_t) C.FTIFFStatus {
			return C.FTIFFGetRationals(c.tags(t), C.uint32_t(tag), values, capacity, count)
		}), rationalOf)
	})
}

// Text gives a tag's text up to its first NUL, byte for byte. UTF-16, as in TagXPTitle, comes as UTF-8.
func (t *Tags) Text(tag Tag) (string, error) {
	return get(func(c *call) string {
		return string(viewBytes(fetch(c, func(text *C.char, capacity C.size_t, count *C.size_t) C.FTIFFStatus {
			return C.FTIFFGetText(c.tags(t), C.uint32_t(tag), text, capacity, count)
		})))
	})
}

// Bytes gives all the bytes of a tag of any type, in the machine's byte order.
func (t *Tags) Bytes(tag Tag) ([]byte, error) {
	return get(func(c *call) []byte {
		return fetch(c, func(data *byte, capacity C.size_t, count *C.size_t) C.FTIFFStatus {
			return C.FTIFFGetBytes(c.tags(t), C.uint32_t(tag), unsafe.Pointer(data), capacity, count)
		})
	})
}

// SetInt is SetInts with one value and TypeAuto.
func (t *Tags) SetInt(tag Tag, value int64) error {
	return t.change(func(_ *call, tags *C.FTIFFTags) C.FTIFFStatus {
		return C.FTIFFSetInteger(tags, C.uint32_t(tag), C.int64_t(value))
	})
}

// SetFloat is SetFloats with one value and TypeAuto.
func (t *Tags) SetFloat(tag Tag, value float64) error {
	return t.change(func(_ *call, tags *C.FTIFFTags) C.FTIFFStatus {
		return C.FTIFFSetReal(tags, C.uint32_t(tag), C.double(value))
	})
}

// SetInts sets any tag, registered or not, to whole numbers. A value that the type cannot hold is refused.
func (t *Tags) SetInts(tag Tag, fieldType FieldType, values ...int64) error {
	return t.change(func(_ *call, tags *C.FTIFFTags) C.FTIFFStatus {
		first := (*C.int64_t)(&padded(values)[0])
		return C.FTIFFSetIntegers(tags, C.uint32_t(tag), C.uint32_t(fieldType), first, length(values))
	})
}

// SetUints is SetInts from uint64.
func (t *Tags) SetUints(tag Tag, fieldType FieldType, values ...uint64) error {
	return t.change(func(_ *call, tags *C.FTIFFTags) C.FTIFFStatus {
		first := (*C.uint64_t)(&padded(values)[0])
		return C.FTIFFSetUnsigneds(tags, C.uint32_t(tag), C.uint32_t(fieldType), first, length(values))
	})
}

// SetFloats is SetInts from float64. A rational type gets the nearest fraction.
func (t *Tags) SetFloats(tag Tag, fieldType FieldType, values ...float64) error {
	return t.change(func(_ *call, tags *C.FTIFFTags) C.FTIFFStatus {
		first := (*C.double)(&padded(values)[0])
		return C.FTIFFSetReals(tags, C.uint32_t(tag), C.uint32_t(fieldType), first, length(values))
	})
}

// SetRationals is SetInts from fractions, which are kept exactly or refused.
func (t *Tags) SetRationals(tag Tag, fieldType FieldType, values ...Rational) error {
	return t.change(func(_ *call, tags *C.FTIFFTags) C.FTIFFStatus {
		first := &padded(convert(values, Rational.forC))[0]
		return C.FTIFFSetRationals(tags, C.uint32_t(tag), C.uint32_t(fieldType), first, length(values))
	})
}

// SetText sets a tag to text. NULs in it separate several strings.
func (t *Tags) SetText(tag Tag, text string) error {
	return t.change(func(c *call, tags *C.FTIFFTags) C.FTIFFStatus {
		copied := (*C.char)(unsafe.Pointer(inC(c, []byte(text)...)))
		return C.FTIFFSetText(tags, C.uint32_t(tag), copied, C.size_t(len(text)))
	})
}

// SetBytes sets a tag from bytes that hold values of fieldType in the machine's byte order. With TypeAuto they are
// plain bytes.
func (t *Tags) SetBytes(tag Tag, fieldType FieldType, data []byte) error {
	return t.change(func(_ *call, tags *C.FTIFFTags) C.FTIFFStatus {
		return C.FTIFFSetBytes(tags, C.uint32_t(tag), C.uint32_t(fieldType), unsafe.Pointer(&padded(data)[0]),
			length(data))
	})
}
