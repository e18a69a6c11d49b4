package ferrotiff_test

import (
	"math"
	"path/filepath"
	"testing"

	tiff "ferrotiff"
)

var (
	lineColors = []tiff.ITColor{{Transparent: 15}, {Tints: [16]uint8{255, 0, 10, 0}}, {Tints: [16]uint8{0, 200, 0, 30}}}
	lineRuns   = tiff.Runs{Lengths: []uint32{60, 40}, Pixels: []byte{1, 2}}
)

// lineWork writes one inch by half an inch, as "lines.lw".
func lineWork(folder string) string {
	path := filepath.Join(folder, "lines.lw")
	out := must(tiff.Create(path, nil))
	spec := tiff.ITSpec{Type: tiff.ITTypeLW, Level: tiff.ProfileITP1, Width: 100, Height: 50, XResolution: 100}
	writer := must(out.BeginImage(must(tiff.NewITTags(spec, &tiff.ITColors{Table: lineColors})), nil))
	for y := 0; y < 50; y++ {
		check(writer.WriteRuns(lineRuns))
	}
	check(out.AddPage(must(writer.Finish())))
	check(out.Close())
	return path
}

func TestLineWork(t *testing.T) {
	defer failOnPanic(t)
	path := lineWork(t.TempDir())
	f := open(t, path)
	fileType, level, err := f.IdentifyIT()
	equal(t, []any{fileType, level, err}, []any{tiff.ITTypeLW, tiff.ProfileITP1, nil})
	report := must(f.Check(nil))
	equal(t, []any{report.Conforms, report.Designation}, []any{true, "TIFF/IT-LW/P1"})
	page := must(f.Page(0))
	var runs tiff.Runs
	for y := 0; y < 2; y++ {
		check(page.ReadRuns(y, &runs))
		equal(t, runs, lineRuns)
	}
	colors := must(page.ITColors())
	equal(t, colors.Table[1:3], lineColors[1:])
	equal(t, colors.Inks[1], tiff.Ink{Name: "Magenta", CMYK: [4]uint8{0, 255, 0, 0}})
	equal(t, pixOf(must(page.Image(background, nil))), reference("decode", path, 0, 0, 0, 3))
	equal(t, must(must(page.NewComposer(&tiff.ComposeOptions{MaxSize: 10})).Composition()).Height, 5)
}

func TestImageColorIsNotDecodedToGray(t *testing.T) {
	defer failOnPanic(t)
	out, cyan := inMemory(), &tiff.ITColor{Tints: [16]uint8{255}}
	spec := tiff.ITSpec{Type: tiff.ITTypeMP, Level: tiff.ProfileIT, Width: 4, Height: 4, XResolution: 100}
	check(out.WritePage(background, must(tiff.NewITTags(spec, &tiff.ITColors{Image: cyan})), nil, pattern(16), 0))
	path := save(t, must(out.CloseToBytes()))
	page := must(open(t, path).Page(0))
	equal(t, must(page.ITColors()).Image.Tints, cyan.Tints)
	equal(t, pixOf(must(page.Image(background, nil))), reference("decode", path, 0, 0, 0, 3))
}

func TestFinalPage(t *testing.T) {
	defer failOnPanic(t)
	folder := t.TempDir()
	lines, out := open(t, lineWork(folder)), inMemory()
	check(out.WriteFinalPage("page.fp", 2, 1, tiff.Placement{Name: "lines.lw", Page: must(lines.Page(0)), X: 1, Y: 0.5}))
	f := reopen(out)
	component := tiff.Component{
		Name: "lines.lw", Type: tiff.ITTypeLW, Width: 100, Height: 50, XResolution: 100, YResolution: 100, X: 1, Y: 0.5,
	}
	want := &tiff.FinalPage{Name: "page.fp", Width: 2, Height: 1, Components: []tiff.Component{component}}
	equal(t, must(f.FinalPage()), want)

	resolve := func(asked tiff.Component) (*tiff.File, error) {
		equal(t, asked, component)
		return lines, nil
	}
	var composer *tiff.Composer
	for _, options := range []tiff.ComposeOptions{{Folder: folder}, {Resolve: resolve}} {
		composer = must(f.NewComposer(&options))
		size := must(composer.Composition())
		equal(t, []int{size.Width, size.Height, size.Channels, len(size.Inks)}, []int{200, 100, 4, 4})
		pixels := make([]byte, size.RowBytes*size.Height)
		check(composer.Compose(background, nil, pixels, 0))
		equal(t, pixels[:4], []byte{0, 0, 0, 0})
		equal(t, pixels[len(pixels)-4:], lineColors[2].Tints[:4])
	}
	check(lines.Close())
	fails(t, composer.Compose(background, nil, nil, 0), "component", tiff.ErrClosed)
	fails(t, errorOf(f.NewComposer(&tiff.ComposeOptions{Resolve: resolve})), "", tiff.ErrClosed)

	options := &tiff.ComposeOptions{Resolve: func(tiff.Component) (*tiff.File, error) { return nil, nil }}
	fails(t, errorOf(f.NewComposer(options)), "lines.lw", tiff.ErrIO)
	options.SkipMissing = true
	equal(t, must(must(f.NewComposer(options)).Composition()).Missing, []string{"lines.lw"})
	options.Resolve = func(tiff.Component) (*tiff.File, error) { panic(errBroken) }
	fails(t, errorOf(f.NewComposer(options)), "panic", errBroken)
}

func TestCameraFrames(t *testing.T) {
	defer failOnPanic(t)
	bayer := tiff.CFAPattern{Rows: 2, Columns: 2, Filters: []tiff.Filter{
		tiff.FilterRed, tiff.FilterGreen, tiff.FilterGreen, tiff.FilterBlue,
	}}
	table := tiff.Table{Headings: []string{"in", "out"}, Cells: []tiff.Rational{{-1, 2}, {3, 4}}}
	sensor := must(tiff.NewImageTags(32, 16, 1, 12, tiff.PhotometricCFA))
	check(sensor.SetCFAPattern(bayer))
	camera := must(tiff.NewTags(tiff.FamilyImage))
	check(camera.SetTable(tiff.TagOECF, table))
	check(camera.AddChild(tiff.TagGPSIFD, must(tiff.NewGPSTags(48.5, -2.25))))
	samples := make([]uint16, 32*16)
	for i := range samples {
		samples[i] = uint16(i * 7)
	}
	out := inMemory()
	fails(t, errorOf(out.BeginFrame(sensor, camera, nil)), "Make", tiff.ErrUsage)
	options := &tiff.FrameOptions{Coding: tiff.CodingLosslessJPEG, ThumbnailSize: 8, FillUnknown: true}
	writer := must(out.BeginFrame(sensor, camera, options))
	check(writer.WriteSamples(samples))
	check(out.AddFrame(writer))
	writer = must(out.BeginFrame(grayTags(8, 8, nil), camera, options))
	check(writer.WriteRows(8, pattern(64), 0))
	check(out.AddFrame(writer))
	changes := must(tiff.NewTags(tiff.FamilyImage))
	check(changes.SetText(tiff.TagModel, "Mark II"))
	check(out.EditCamera(must(must(out.Frames()).PageIndex(0)), changes))

	burst := must(reopen(out).Frames())
	equal(t, must(burst.Count()), 2)
	equal(t, samplesOf(must(burst.Main(1))), pattern(64))
	equal(t, must(must(burst.Thumbnail(0)).Layout()).Width, 8)
	out = inMemory()
	check(out.CopyFrame(background, burst, 0, nil))
	f := reopen(out)
	report := must(f.Check(nil))
	equal(t, []any{report.Conforms, report.Profile}, []any{true, tiff.ProfileEP})

	frames := must(f.Frames())
	main, camera, got := must(frames.Main(0)), must(frames.Camera(0)), make([]uint16, len(samples))
	check(frames.Close())
	check(main.ReadRawSamples(nil, got))
	equal(t, got, samples)
	equal(t, must(must(main.Tags()).CFAPattern()), bayer)
	equal(t, must(camera.Table(tiff.TagOECF)), table)
	equal(t, must(camera.Text(tiff.TagModel)), "Mark II")
	latitude, longitude, err := must(camera.Child(tiff.TagGPSIFD, 0)).GPSPosition()
	equal(t, err == nil && math.Hypot(latitude-48.5, longitude+2.25) < 1e-9, true)
}
