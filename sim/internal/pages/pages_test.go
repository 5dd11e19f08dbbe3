package pages

import (
	"slices"
	"testing"
)

func TestMake(t *testing.T) {
	type odd [3]uint64
	for _, n := range []int{0, 5, hugePage / 24, hugePage/24 + 1, 3 * hugePage / 24} {
		if s := Make[odd](n); len(s) != n || cap(s) != n || slices.ContainsFunc(s, func(x odd) bool { return x != odd{} }) {
			t.Errorf("Make(%d) has length %d and capacity %d, want that many zeros", n, len(s), cap(s))
		}
	}
}
