package wake

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
)

func TestSparseAndDenseRoundsWakeExactlyTheNeighbours(t *testing.T) {
	const length, margin = 64 * 5000, 64 * 40
	scattered := 0
	best := vm.KernelSets()[0]
	for seed := range uint64(12) {
		r := rand.New(rand.NewPCG(seed, 0))
		distances := []int{0}
		for range r.IntN(6) {
			distances = append(distances, r.IntN(2*margin-256)-margin+128, r.IntN(5)-2)
		}
		inside := bitmap.New(length)
		for start := margin; start+300 < length-margin; start += 304 {
			inside.AddRange(start, start+300)
		}
		w := NewWaker(NewSpread(distances), inside, []vm.Kernels{vm.Portable(), best}[seed/4%2])
		for _, sends := range []int{0, 20, 5000, 3, 200} {
			want := bitmap.New(length)
			expect := func(first int, lanes uint64) {
				for lane := range 64 {
					for _, d := range distances {
						if index := first + lane + d; lanes>>lane&1 == 1 && index >= 0 && index < length && inside.Has(index) {
							want.AddRange(index, index+1)
						}
					}
				}
			}
			word := 0
			for range sends {
				first, lanes := r.IntN(length-128), []uint64{1, r.Uint64(), ^uint64(0)}[r.IntN(3)]
				if seed%2 == 0 {
					lanes = 1
					w.Add(first)
				} else if seed%4 == 1 {
					// Runs of full words, with repeats and gaps.
					word = (word + []int{0, 1, 1, 1, 1, 1, 2, 4990}[r.IntN(8)]) % (length / 64)
					first, lanes = 64*word, ^uint64(0)
					w.AddWord(word, lanes)
				} else if seed%8 == 3 {
					words := make([]uint64, 1+r.IntN(16))
					for i := range words {
						words[i] = []uint64{0, r.Uint64(), ^uint64(0), ^uint64(0)}[r.IntN(4)]
					}
					word = (word + r.IntN(20)) % (length/64 - len(words))
					w.AddWords(word, words)
					for i, lanes := range words {
						expect(64*(word+i), lanes)
					}
					continue
				} else {
					w.AddFrom(first, lanes)
				}
				expect(first, lanes)
			}
			if alone := margin + 304*r.IntN(100); r.IntN(3) == 0 {
				var batch bitmap.Batch
				w.WakeBatch(&batch, batch.SetCell(alone))
				want.AddRange(alone, alone+1)
			}
			got := bitmap.New(length)
			woken := w.Wake(false)
			words := woken.Words
			if len(woken.Strips) > 0 {
				scattered++
			}
			for _, s := range woken.Strips {
				got[s.Index>>3] ^= uint64(s.Lanes) << (s.Index & 7 * 8)
			}
			for _, word := range words {
				got[word.Index] ^= word.Lanes
				if word.Lanes == 0 {
					t.Fatalf("seed %d, %d sends: word %d is listed with no cell", seed, sends, word.Index)
				}
			}
			if !slices.Equal(got, want) || !slices.IsSortedFunc(words, func(a, b vm.Word) int { return a.Index - b.Index }) {
				t.Fatalf("seed %d, %d sends: the wrong cells woke, or in the wrong order", seed, sends)
			}
		}
	}
	if scattered < 10 {
		t.Errorf("only %d rounds were scattered", scattered)
	}
}
