package memory

import (
	"bytes"
	"testing"
)

func TestAFreedArrayLeavesAGap(t *testing.T) {
	const size = 48 * mib
	kept = [][]byte{bytes.Repeat([]byte{1}, size)}
	if got := largestGap(); got >= size-mib {
		t.Errorf("while the array is held: got a gap of %d MiB", got/mib)
	}
	kept = nil
	if got := largestGap(); got < size-mib {
		t.Errorf("got a gap of %d MiB, want 48", got/mib)
	}
}
