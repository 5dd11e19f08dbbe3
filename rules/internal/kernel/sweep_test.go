package kernel

import (
	"slices"
	"testing"
)

// A doubler answers a Call by doubling a column, from what the frame's strips say lies in a plane.
type doubler struct {
	frame         *Frame
	column, plane int
}

func (d doubler) Call(_ int, lanes uint64) {
	for lane := range Lanes {
		if lanes>>lane&1 == 1 {
			d.frame.Memory[d.column+lane] = 2 * d.frame.Memory[d.plane+8*int(d.frame.Strips[lane/8])+lane%8]
		}
	}
}

func TestASweepHarvestsEachWord(t *testing.T) {
	const limit, column, plane, words = 0, Lanes, 2 * Lanes, 40
	// Cells over the limit are marked in mask 1, which is not cleared by the program, and doubled.
	start := []Instruction{
		{Op: Load, X: Operand{Plane, plane}}, {Op: Greater, X: Operand{Scalar, limit}, D: 2},
		{Op: AndSkip, D: 2, A: 0, B: 2, Target: 6}, {Op: Or, D: 1, A: 1, B: 2},
	}
	programs := map[string][]Instruction{
		"kernels": append(slices.Clone(start), Instruction{Op: Add, X: Operand{Plane, plane}}, Instruction{Op: Store, X: Operand{Column, column}}),
		"call":    append(slices.Clone(start), Instruction{Op: Call, A: 2}, Instruction{Op: Return}),
	}
	eachSet(t, func(t *testing.T, s Set) {
		for name, program := range programs {
			for seed := range 50 {
				d := newDice(seed)
				f := &Frame{make([]float64, plane+words*Lanes), []uint64{0, d.Uint64(), 0}, new([BatchStrips]int32)}
				for i := range f.Memory {
					f.Memory[i] = d.ordinary()
				}
				var swept []Word
				sweep := &Sweep{Cleared: 1, Harvests: []Harvest{{Where: 1, Column: column}, {Where: 0}}, Prefetches: seed%2 == 0}
				for i, index := range d.Perm(words)[:1+d.IntN(SweepWords)] {
					swept, sweep.Harvests[0].Into[i] = append(swept, Word{index, d.lanes()}), new([Lanes]float64)
					sweep.Upcoming = append(sweep.Upcoming, make([]Move, d.IntN(3))...)
				}
				s.Link(program).Sweep(f, sweep, swept, doubler{f, column, plane})
				for i, w := range swept {
					var want uint64
					for lane, x := range f.Memory[plane+w.Index*Lanes:][:Lanes] {
						if w.Lanes>>lane&1 == 0 || x <= f.Memory[limit] {
							continue
						}
						if want |= 1 << lane; sweep.Harvests[0].Into[i][lane] != 2*x {
							t.Fatalf("%s, seed %d, word %d, lane %d: got %v, want %v", name, seed, i, lane, sweep.Harvests[0].Into[i][lane], 2*x)
						}
					}
					if got, all := sweep.Harvests[0].Lanes[i], sweep.Harvests[1].Lanes[i]; got != want || all != w.Lanes {
						t.Fatalf("%s, seed %d, word %d: got masks %x and %x, want %x and %x", name, seed, i, got, all, want, w.Lanes)
					}
				}
			}
		}
	})
}

func TestASweepStaysInsideItsFrame(t *testing.T) {
	eachSet(t, func(t *testing.T, s Set) {
		code := s.Link([]Instruction{{Op: Load, X: Operand{Plane, 0}}})
		for word, outside := range map[int]bool{-1: true, 0: false, 1: false, 2: true} {
			f := &Frame{make([]float64, 2*Lanes), []uint64{0}, new([BatchStrips]int32)}
			if got := panics(func() { code.Sweep(f, &Sweep{}, []Word{{word, 1}}, nil) }); got != outside {
				t.Errorf("word %d: got panic %t, want %t", word, got, outside)
			}
		}
	})
}

func TestMovesAreMadeInOrderAtAnyPlace(t *testing.T) {
	eachSet(t, func(t *testing.T, s Set) {
		for seed := range 50 {
			d := newDice(seed)
			got := d.numbers(4 * Lanes)
			want := slices.Clone(got)
			var moves []Move
			for range d.IntN(12) {
				place, m := d.IntN(3*Lanes+1), Move{From: (*[Lanes]float64)(d.numbers(Lanes)), Lanes: d.lanes()}
				m.To = (*[Lanes]float64)(got[place:])
				moves = append(moves, m)
				for lane, x := range m.From {
					if m.Lanes>>lane&1 == 1 {
						want[place+lane] = x
					}
				}
			}
			if s.Apply(moves); !slices.EqualFunc(got, want, sameNumber) {
				t.Fatalf("seed %d: got %v, want %v", seed, got, want)
			}
		}
	})
}
