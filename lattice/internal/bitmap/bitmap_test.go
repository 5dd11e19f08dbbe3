package bitmap

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/celldevs/celldevs/internal/vm"
)

func members(b Bitmap) (indices []int) {
	for index := range 64 * len(b) {
		if b.Has(index) {
			indices = append(indices, index)
		}
	}
	return indices
}

func TestARangeHasJustItsIndices(t *testing.T) {
	for _, r := range [][2]int{{5, 5}, {0, 64}, {3, 9}, {60, 70}, {63, 257}} {
		b := New(300)
		b.AddRange(r[0], r[1])
		if got := members(b); len(got) != r[1]-r[0] || len(got) > 0 && (got[0] != r[0] || got[len(got)-1] != r[1]-1) {
			t.Errorf("%v: got %v", r, got)
		}
	}
}

func TestABatchNamesTheSameCellsInEveryWay(t *testing.T) {
	var word Batch
	word.SetWord(2)
	scattered := Batch{Strips: vm.Strips{30, 1, 17, 16, 9, 4, 0, 22}, Word: Scattered}
	const lanes = 1 | 1<<9 | 1<<23 | 1<<63
	for batch, want := range map[*Batch][]int{&word: {128, 137, 151, 191}, &scattered: {9, 143, 183, 240}} {
		set := New(256)
		batch.AddTo(set, lanes)
		if got := members(set); !slices.Equal(got, want) || batch.In(set) != lanes || !slices.Contains(want, batch.Index(23)) {
			t.Errorf("strips %v: got the cells %v and the lanes %#x, want %v and %#x", batch.Strips, got, batch.In(set), want, uint64(lanes))
		}
		batch.RemoveFrom(set, lanes&^(1<<9))
		if got := members(set); !slices.Equal(got, []int{batch.Index(9)}) {
			t.Errorf("strips %v: got %v after removing all but lane 9", batch.Strips, got)
		}
	}
}

// The set is long enough for two words in its top summary.
func TestASparseSetDrainsInOrder(t *testing.T) {
	const length = 64 * 5000
	r := rand.New(rand.NewPCG(1, 0))
	s := NewSparse(length)
	for range 20 {
		want := New(length)
		for range r.IntN(30) {
			index := r.IntN(length - 64*200)
			end := index>>6 + r.IntN(200)
			s.Add(index)
			s.AddFullWords(index>>6+1, end)
			want.AddRange(index, index+1)
			want.AddRange((index>>6+1)*64, end*64)
		}
		got, last := New(length), -1
		for _, w := range s.Drain(nil) {
			if w.Index <= last || w.Lanes == 0 {
				t.Fatalf("got %+v after word %d", w, last)
			}
			got[w.Index] = w.Lanes
			last = w.Index
		}
		if !slices.Equal(got, want) || !s.IsEmpty() {
			t.Fatal("the set gave other cells than it got, or kept some")
		}
	}
}

func TestOccupiedStrips(t *testing.T) {
	if got, want := OccupiedStrips(0x00_01_80_ff_00_00_10_00), uint64(0x00_80_80_80_00_00_80_00); got != want {
		t.Errorf("got %#x, want %#x", got, want)
	}
}
