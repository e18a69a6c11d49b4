package ferrotiff_test

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"

	tiff "ferrotiff"
)

func TestCheckFolder(t *testing.T) {
	defer failOnPanic(t)
	folder := t.TempDir()
	check(os.Mkdir(filepath.Join(folder, "a"), 0o700))
	out := must(tiff.Create(filepath.Join(folder, "a", "gray"), nil))
	check(out.WritePage(background, grayTags(4, 4, nil), nil, pattern(16), 0))
	check(out.Close())
	for _, name := range []string{"b.tif", "c.txt"} {
		check(os.WriteFile(filepath.Join(folder, name), []byte("no picture"), 0o600))
	}

	found := must(tiff.CheckFolder(background, folder, nil, nil))
	equal(t, []int{found.Conforming, found.WithWarnings, found.Nonconforming, found.Unreadable, found.Skipped},
		[]int{1, 1, 0, 1, 1})
	equal(t, found.Files[0].Path, filepath.Join(folder, "a", "gray"))
	equal(t, found.Files[0].Report.Findings[0].Rule, "resolution")
	equal(t, found.Files[1].Report == nil && strings.HasPrefix(found.Files[1].Failure, "not a TIFF file"), true)
	baseline := &tiff.CheckOptions{Profile: tiff.ProfileBaseline}
	equal(t, must(tiff.CheckFolder(background, folder, baseline, &tiff.Options{Threads: 1})).Nonconforming, 1)

	cancelled, cancel := context.WithCancel(background)
	cancel()
	fails(t, errorOf(tiff.CheckFolder(cancelled, folder, nil, nil)), "", context.Canceled)
}
