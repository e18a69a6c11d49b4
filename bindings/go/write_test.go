package ferrotiff_test

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	tiff "ferrotiff"
)

func TestTagsSurviveAFile(t *testing.T) {
	defer failOnPanic(t)
	tags, exif := grayTags(2, 2, nil), must(tiff.NewTags(tiff.FamilyExif))
	fractions := []tiff.Rational{{Numerator: -2, Denominator: 4}, {}}
	check(exif.SetRationals(tiff.TagExposureTime, tiff.TypeAuto, tiff.Rational{Numerator: 10, Denominator: 2500}))
	check(tags.AddChild(tiff.TagExifIFD, exif))
	check(tags.SetFloat(tiff.TagXResolution, 72.5))
	check(tags.SetInts(65000, tiff.TypeSShort, -1, 2))
	check(tags.SetUints(65001, tiff.TypeAuto, math.MaxUint64))
	check(tags.SetFloats(65002, tiff.TypeAuto, 0.1, 1e300))
	check(tags.SetRationals(65003, tiff.TypeAuto, fractions...))
	check(tags.SetBytes(65004, tiff.TypeAuto, []byte{0, 1, 2}))
	check(tags.SetText(65005, "one\x00two"))
	check(tags.SetText(tiff.TagArtist, ""))
	fails(t, tags.SetInts(65006, tiff.TypeByte, 256), "256", tiff.ErrUsage)
	out := must(tiff.OpenBytes(nil, tiff.ModeCreate, &tiff.Options{SizeClass: tiff.SizeBig, ByteOrder: tiff.BigEndian}))
	check(out.WritePage(background, must(tags.Clone()), nil, pattern(4), 0))

	got := must(must(reopen(out).Page(0)).StoredTags())
	equal(t, must(must(got.Child(tiff.TagExifIFD, 0)).Rationals(tiff.TagExposureTime))[0].Denominator, int64(2500))
	equal(t, must(got.Float(tiff.TagXResolution)), 72.5)
	equal(t, must(got.Ints(65000)), []int64{-1, 2})
	equal(t, must(got.Uints(65001)), []uint64{math.MaxUint64})
	equal(t, must(got.Floats(65002)), []float64{0.1, 1e300})
	equal(t, must(got.Rationals(65003)), fractions)
	equal(t, must(got.Bytes(65004)), []byte{0, 1, 2})
	equal(t, must(got.Text(65005)), "one")
	equal(t, must(got.Text(tiff.TagArtist)), "")
	list := must(got.List())
	equal(t, list[0].Name, "ImageWidth")
	equal(t, list[len(list)-1], tiff.TagInfo{Tag: 65005, Type: tiff.TypeASCII, Count: 8})
	check(got.Remove(65005))
	fails(t, errorOf(got.Info(65005)), "65005", tiff.ErrNotFound)

	equal(t, must(tiff.FamilyImage.FindTag("artist")), tiff.TagArtist)
	equal(t, tiff.FamilyGPS.TagName(2), "GPSLatitude")
	equal(t, must(tiff.FamilyImage.DescribeValue(tiff.TagCompression, 5)), "LZW")
}

func TestBandsSegmentsAndSubPages(t *testing.T) {
	defer failOnPanic(t)
	path := filepath.Join(t.TempDir(), "out.tif")
	out, pixels := must(tiff.Create(path, nil)), pattern(40*20)
	tiled := grayTags(48, 16, map[tiff.Tag]int64{tiff.TagTileWidth: 16, tiff.TagTileLength: 16})
	sparse := must(out.BeginImage(tiled, nil))
	equal(t, must(sparse.Layout()).SegmentCount, 3)
	check(sparse.WriteSegment(2, pixels[:256]))
	check(sparse.WriteRawSegment(0, pixels[256:512]))
	child := must(sparse.Finish())

	bands := must(out.BeginImage(grayTags(40, 20, nil), nil))
	check(bands.WriteRows(background, 7, pixels, 0))
	check(bands.WriteRows(background, 13, pixels[7*40:], 40))
	tags := must(bands.Finish())
	check(tags.AddChild(tiff.TagSubIFD, child))
	check(out.AddPage(tags))
	check(out.Close())

	equal(t, reference("read", path, 0), pixels)
	page := must(open(t, path).Page(0))
	equal(t, must(page.SubPageCount()), 1)
	sub := must(page.SubPage(0))
	equal(t, must(sub.RawSegment(2)), pixels[:256])
	equal(t, must(sub.RawSegment(0)), pixels[256:512])
	offset, size, err := sub.Segment(1)
	equal(t, []any{offset, size, err}, []any{uint64(0), uint64(0), nil})
}

func TestLevelZeroIsNotTheDefault(t *testing.T) {
	defer failOnPanic(t)
	sizeWith := func(codec *tiff.CodecOptions) int {
		out := inMemory()
		tags := grayTags(100, 100, map[tiff.Tag]int64{tiff.TagCompression: int64(tiff.CompressionDeflate)})
		check(out.WritePage(background, tags, codec, make([]byte, 10000), 0))
		return len(must(out.CloseToBytes()))
	}
	equal(t, sizeWith(&tiff.CodecOptions{Level: new(int)}) > 10000, true)
	equal(t, sizeWith(&tiff.CodecOptions{}) < 1000, true)
}

func TestCopy(t *testing.T) {
	defer failOnPanic(t)
	source := samplePath(t)
	from, out := open(t, source), inMemory()
	check(out.CopyFile(background, from, nil))
	check(out.CopyPage(background, must(from.Page(0)), &tiff.CopyOptions{
		Compression: tiff.CompressionDeflate, Predictor: tiff.PredictorHorizontal, Planar: tiff.PlanarSeparate,
		TileWidth: 32, TileHeight: 16,
	}))
	tags := must(out.CopyImage(background, must(out.Page(1)), &tiff.CopyOptions{RowsPerStrip: tiff.RowsAuto}))
	check(tags.SetText(tiff.TagPageName, "last"))
	check(out.AddPage(tags))
	path := save(t, must(out.CloseToBytes()))
	for index := 0; index < samplePages+2; index++ {
		equal(t, reference("read", path, index), reference("read", source, index%samplePages))
	}
	copied := open(t, path)
	l := must(must(copied.Page(samplePages)).Layout())
	equal(t, []any{l.Compression, l.Planes, l.SegmentWidth, l.SegmentHeight}, []any{tiff.CompressionDeflate, 3, 32, 16})
	equal(t, must(must(must(copied.Page(samplePages+1)).Tags()).Text(tiff.TagPageName)), "last")
}

func TestUpdateThroughReadWriterAt(t *testing.T) {
	defer failOnPanic(t)
	path := samplePath(t)
	second := reference("read", path, 1)
	file := must(os.OpenFile(path, os.O_RDWR, 0))
	defer file.Close()
	f := must(tiff.NewReadWriter(file, must(file.Stat()).Size(), tiff.ModeUpdate, nil))
	changes := must(tiff.NewTags(tiff.FamilyImage))
	check(changes.SetText(tiff.TagSoftware, "Go"))
	check(f.UpdatePage(1, changes, tiff.TagArtist))
	check(f.UpdatePage(2, nil, tiff.TagArtist))
	check(f.RemovePage(0))
	check(f.WritePage(background, grayTags(5, 5, nil), nil, pattern(25), 0))
	check(f.Close())

	equal(t, reference("read", path, 0), second)
	equal(t, reference("read", path, samplePages-1), pattern(25))
	tags := must(must(open(t, path).Page(0)).Tags())
	equal(t, must(tags.Text(tiff.TagSoftware)), "Go")
	fails(t, errorOf(tags.Text(tiff.TagArtist)), "Artist", tiff.ErrNotFound)
}
