package hugepage

import (
	"slices"
	"testing"
	"unsafe"
)

func TestMake(t *testing.T) {
	type odd [3]uint64
	for _, n := range []int{0, 5, hugePage / 24, hugePage/24 + 1, 3 * hugePage / 24} {
		if s := Make[odd](n); len(s) != n || cap(s) != n || slices.ContainsFunc(s, func(x odd) bool { return x != odd{} }) {
			t.Errorf("Make(%d) has length %d and capacity %d, want that many zeros", n, len(s), cap(s))
		}
	}
}

func TestZerosStartACacheLine(t *testing.T) {
	for _, n := range []int{1, 9, hugePage/8 - 1, hugePage / 8} {
		zeros := Zeros(n)
		offset := uintptr(unsafe.Pointer(&zeros[0])) % cacheLine
		if len(zeros) != n || offset != 0 {
			t.Errorf("Zeros(%d) has length %d and starts %d bytes into a line", n, len(zeros), offset)
		}
	}
}
