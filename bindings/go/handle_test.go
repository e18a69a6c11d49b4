package ferrotiff

import (
	"errors"
	"testing"
)

// Another goroutine's Discard may come between Close's two steps. Only one of them may free the file.
func TestDiscardInTheMidstOfClose(t *testing.T) {
	f, err := OpenBytes(nil, ModeCreate, nil)
	if err != nil {
		t.Fatal(err)
	}
	err = do(func(c *call) {
		c.file(f)
		f.Discard()
		c.takeOver(f)
	})
	if !errors.Is(err, ErrClosed) {
		t.Errorf("got %v, want ErrClosed", err)
	}
}
