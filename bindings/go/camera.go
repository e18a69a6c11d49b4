package ferrotiff

// #include <ferrotiff.h>
import "C"

import "strings"

// Filter is the colour of one of a sensor's filters.
type Filter uint8

// The filters.
const (
	FilterRed Filter = iota
	FilterGreen
	FilterBlue
	FilterCyan
	FilterMagenta
	FilterYellow
	FilterWhite
)

// CFAPattern is the block of filters that repeats over a sensor from its first stored pixel.
type CFAPattern struct {
	Rows, Columns int
	Filters       []Filter // row after row
}

// CFAPattern gives the pattern in an image's tags.
func (t *Tags) CFAPattern() (CFAPattern, error) {
	return get(func(c *call) CFAPattern {
		var rows, columns C.uint32_t
		filters := fetch(c, func(filters *Filter, capacity C.size_t, count *C.size_t) C.FTIFFStatus {
			return C.FTIFFGetCFAPattern(c.tags(t), &rows, &columns, (*C.uint8_t)(filters), capacity, count)
		})
		return CFAPattern{int(rows), int(columns), filters}
	})
}

// SetCFAPattern sets CFARepeatPatternDim and CFAPattern.
func (t *Tags) SetCFAPattern(pattern CFAPattern) error {
	return t.change(func(c *call, tags *C.FTIFFTags) C.FTIFFStatus {
		return C.FTIFFSetCFAPattern(tags, c.uint32(pattern.Rows, "Rows"), c.uint32(pattern.Columns, "Columns"),
			(*C.uint8_t)(&padded(pattern.Filters)[0]), length(pattern.Filters))
	})
}

// Table is the value of TagOECF, TagSpatialFrequencyResponse or TagNoise.
type Table struct {
	Headings []string   // one for each column
	Cells    []Rational // row after row
}

// Table gives a table in camera data.
func (t *Tags) Table(tag Tag) (Table, error) {
	return get(func(c *call) Table {
		text := fetch(c, func(text *C.char, capacity C.size_t, count *C.size_t) C.FTIFFStatus {
			return C.FTIFFGetTableHeadings(c.tags(t), C.uint32_t(tag), text, capacity, count)
		})
		cells := fetch(c, func(cells *C.FTIFFRational, capacity C.size_t, count *C.size_t) C.FTIFFStatus {
			return C.FTIFFGetTableCells(c.tags(t), C.uint32_t(tag), cells, capacity, count)
		})
		headings := strings.Split(string(viewBytes(text)), "\x00")
		return Table{headings[:len(headings)-1], convert(cells, rationalOf)}
	})
}

// SetTable sets a table in camera data.
func (t *Tags) SetTable(tag Tag, table Table) error {
	return t.change(func(c *call, tags *C.FTIFFTags) C.FTIFFStatus {
		headings := convert(table.Headings, func(heading string) *C.char { return c.text(heading, "a heading") })
		cells := convert(table.Cells, Rational.forC)
		return C.FTIFFSetTable(tags, C.uint32_t(tag), inC(c, headings...), length(headings), inC(c, cells...), length(cells))
	})
}

// NewGPSTags makes a GPS directory, for AddChild under TagGPSIFD, from degrees north and east.
func NewGPSTags(latitude, longitude float64) (*Tags, error) {
	return makeTags(func(_ *call, tags **C.FTIFFTags) C.FTIFFStatus {
		return C.FTIFFNewGPSTags(C.double(latitude), C.double(longitude), tags)
	})
}

// GPSPosition gives the position in a GPS directory, in degrees north and east.
func (t *Tags) GPSPosition() (latitude, longitude float64, err error) {
	err = do(func(c *call) {
		c.check(C.FTIFFGetGPSPosition(c.tags(t), (*C.double)(&latitude), (*C.double)(&longitude)))
	})
	return latitude, longitude, err
}
