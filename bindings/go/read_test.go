package ferrotiff_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"image"
	"os"
	"sort"
	"sync"
	"testing"

	tiff "ferrotiff"
)

func TestSamplesAndPixelsMatchC(t *testing.T) {
	defer failOnPanic(t)
	path := samplePath(t)
	f := open(t, path)
	equal(t, must(f.PageCount()), samplePages)
	formats := map[tiff.Format][3]int{
		{}: {0, 0, 0},
		{Depth: tiff.DepthUint16, Premultiplied: true}:          {0, 1, 1},
		{Channels: tiff.ChannelsGray, Upright: true}:            {2, 0, 2},
		{Channels: tiff.ChannelsRGB, SRGB: true}:                {1, 0, 4},
		{Channels: tiff.ChannelsCMYK, Depth: tiff.DepthFloat32}: {4, 2, 0},
	}
	for index := 0; index < samplePages; index++ {
		page := must(f.Page(index))
		equal(t, samplesOf(page), reference("read", path, index))
		for format, codes := range formats {
			size := must(page.DecodedSize(format))
			pixels := make([]byte, size.RowBytes*size.Height)
			check(page.DecodeRegion(background, format, nil, pixels, 0))
			equal(t, pixels, reference("decode", path, index, codes[0], codes[1], codes[2]))
		}
	}
	equal(t, must(must(f.Page(2)).Layout()), tiff.Layout{
		Width: sampleWidth, Height: sampleHeight, RowBytes: 4 * sampleWidth, Samples: 4, Bits: 8, PixelBits: 32,
		ExtraSamples: 1, SampleFormat: tiff.SampleFormatUint, Photometric: tiff.PhotometricRGB,
		Compression: tiff.CompressionPackBits, Planes: 1, SegmentWidth: sampleWidth, SegmentHeight: 8, SegmentCount: 8,
	})
	wide := make([]uint16, sampleWidth*sampleHeight)
	check(must(f.Page(1)).ReadRawSamples(nil, wide))
	equal(t, tiff.AsBytes(wide), reference("read", path, 1))
}

func TestRegionsFromManyGoroutines(t *testing.T) {
	defer failOnPanic(t)
	_, f, page, want := trappedPage(2)
	defer f.Discard()
	got := make([]byte, len(want))
	var group sync.WaitGroup
	for i := 0; i < 16; i++ {
		region := image.Rect(0, 0, 256, 256).Add(image.Pt(i%4*256, i/4*256))
		group.Add(1)
		go func() {
			defer group.Done()
			defer failOnPanic(t)
			check(page.ReadRegion(background, &region, got[region.Min.Y*1024+region.Min.X:], 1024))
		}()
	}
	group.Wait()
	equal(t, got, want)
}

func TestBufferInsideStructWithPointers(t *testing.T) {
	defer failOnPanic(t)
	_, f, page, want := trappedPage(1)
	defer f.Discard()
	holder := &struct {
		row    [64]byte
		region *image.Rectangle
	}{region: &image.Rectangle{Max: image.Pt(64, 1)}}
	check(page.ReadRegion(background, holder.region, holder.row[:], 0))
	equal(t, holder.row[:], want[:64])
}

func TestProgressAndCancel(t *testing.T) {
	defer failOnPanic(t)
	_, f, page, pixels := trappedPage(1)
	defer f.Discard()
	var fractions []float64
	ctx := tiff.WithProgress(background, func(fraction float64) { fractions = append(fractions, fraction) })
	check(page.ReadRegion(ctx, nil, pixels, 0))
	equal(t, sort.Float64sAreSorted(fractions), true)
	equal(t, fractions[len(fractions)-1], 1.0)

	ctx, cancel := context.WithCancel(background)
	defer cancel()
	err := page.ReadRegion(tiff.WithProgress(ctx, func(float64) { cancel() }), nil, pixels, 0)
	fails(t, err, "cancel", tiff.ErrCancelled, context.Canceled)
	fails(t, page.ReadRegion(ctx, nil, pixels, 0), "not started", tiff.ErrCancelled, context.Canceled)
}

func TestLimits(t *testing.T) {
	defer failOnPanic(t)
	path := samplePath(t)
	fails(t, errorOf(must(tiff.Open(path, &tiff.Options{MaxDirectories: 2})).PageCount()), "", tiff.ErrLimit)
	page := must(must(tiff.Open(path, &tiff.Options{MaxAllocation: 20000})).Page(0))
	fails(t, errorOf(page.Image(background, nil)), "MaxAllocation", tiff.ErrLimit)
}

func TestWarningsAndFindings(t *testing.T) {
	defer failOnPanic(t)
	out := must(tiff.OpenBytes(nil, tiff.ModeCreate, &tiff.Options{ByteOrder: tiff.LittleEndian}))
	check(out.WritePage(background, grayTags(4, 4, nil), nil, pattern(16), 0))
	data := must(out.CloseToBytes())
	// The first two entries change places.
	directory := binary.LittleEndian.Uint32(data[4:])
	entries := data[directory+2:][:24]
	copy(entries, append(append([]byte{}, entries[12:]...), entries[:12]...))

	f := must(tiff.OpenBytes(data, tiff.ModeRead, nil))
	equal(t, samplesOf(must(f.PageAt(uint64(directory)))), pattern(16))
	warning := must(f.Warnings())[0]
	equal(t, warning.Name != "" && warning.Message != "", true)
	equal(t, len(must(f.Warnings())), 0)

	report := must(f.Check(&tiff.CheckOptions{Profile: tiff.ProfileTIFF6, TagsOnly: true}))
	equal(t, report.Conforms, false)
	equal(t, report.Profile, tiff.ProfileTIFF6)
	rules := map[string]tiff.Rule{}
	for _, rule := range tiff.Rules() {
		rules[rule.ID] = rule
	}
	found := report.Findings[0]
	equal(t, []any{found.Rule, found.Place, found.IsError}, []any{"tags-ascending", "IFD 0", true})
	equal(t, found.Clause, rules[found.Rule].Clause)
	equal(t, rules[found.Rule].Profiles[0], tiff.ProfileBaseline)
}

func TestEveryTruncationFailsOrDecodes(t *testing.T) {
	defer failOnPanic(t)
	data := must(os.ReadFile(samplePath(t)))
	want := must(tiff.Decode(bytes.NewReader(data)))
	for size := 0; size < 30000; size += 499 {
		if got, err := tiff.Decode(bytes.NewReader(data[:size])); err == nil {
			equal(t, got, want)
		} else {
			fails(t, err, "", tiff.ErrFormat)
		}
	}
}
