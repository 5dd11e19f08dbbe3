package kernel

import (
	"fmt"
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
				sweep := &Sweep{Cleared: 1, Harvests: []Harvest{{Where: 1, Column: column}, {Where: 0}}}
				for i, index := range d.Perm(words)[:1+d.IntN(SweepWords)] {
					swept, sweep.Harvests[0].Into[i] = append(swept, Word{index, d.lanes()}), new([Lanes]float64)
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

// randomSweep harvests some of the columns, each where a mask holds, and one mask alone.
func (d dice) randomSweep() *Sweep {
	sweep := &Sweep{Cleared: testMasks, Harvests: []Harvest{{Where: Mask(d.IntN(testMasks))}}}
	for _, column := range d.Perm(testColumns)[:d.IntN(testColumns+1)] {
		h := Harvest{Where: Mask(d.IntN(testMasks)), Column: testScalars + column*Lanes}
		for i := range h.Into {
			h.Into[i] = (*[Lanes]float64)(d.numbers(Lanes))
		}
		sweep.Harvests = append(sweep.Harvests, h)
	}
	sweep.Ahead = make([]Move, d.IntN(40))
	return sweep
}

func TestSweepsOfRandomProgramsMatchOracle(t *testing.T) {
	eachSet(t, func(t *testing.T, s Set) {
		for seed := range randomPrograms / 2 {
			d := newDice(seed)
			var program []Instruction
			for column := range testColumns { // They hold anything when a word starts.
				program = append(program, Instruction{Op: Load, X: d.operand(oneOf(d, Scalar, Plane, Row), false)},
					Instruction{Op: Store, X: Operand{Column, testScalars + column*Lanes}})
			}
			for _, in := range d.program() {
				if in.Op.skips() {
					in.Target += 2 * testColumns
				}
				program = append(program, in)
			}
			var words []Word
			for _, i := range d.Perm(3)[:1+d.IntN(3)] {
				words = append(words, Word{firstStrip/BatchStrips + 1 + i, d.lanes()})
			}
			if problem := sweepDisagreement(s, program, d.frame(), d.randomSweep(), words); problem != "" {
				t.Fatalf("seed %d: %s%s", seed, problem, listing(program))
			}
		}
	})
}

// A pacer answers a Call as a recorder does, from the strips rather than from earlier calls.
type pacer struct {
	frame *Frame
	calls [Lanes][]int
}

func (p *pacer) Call(number int, lanes uint64) {
	for lane := range Lanes {
		if place := int(p.frame.Strips[lane/8])*StripCells + lane%8; lanes>>lane&1 == 1 {
			p.calls[lane] = append(p.calls[lane], place, number)
			p.frame.Memory[testScalars+number*Lanes+lane] = p.frame.Memory[testScalars+(number+1)%testColumns*Lanes+lane] + float64(place)
		}
	}
}

func sweepDisagreement(s Set, program []Instruction, start *Frame, sweep *Sweep, words []Word) string {
	got, want := &pacer{frame: clone(start)}, &pacer{frame: clone(start)}
	s.Link(program).Sweep(got.frame, sweep, words, got)
	for i, w := range words {
		clear(want.frame.Masks)
		want.frame.Masks[0] = w.Lanes
		want.frame.place(w)
		for lane := range Lanes {
			if w.Lanes>>lane&1 == 0 {
				continue
			}
			evaluateLane(program, want.frame, lane, want)
			for k := range sweep.Harvests {
				h := &sweep.Harvests[k]
				holds := want.frame.Masks[h.Where] >> lane & 1
				if h.Lanes[i]>>lane&1 != holds {
					return fmt.Sprintf("word %d, lane %d: got the mask %016x in harvest %d, want the bit %d", i, lane, h.Lanes[i], k, holds)
				}
				if x := want.frame.Memory[h.Column+lane]; holds == 1 && h.Into[i] != nil && !sameNumber(h.Into[i][lane], x) {
					return fmt.Sprintf("word %d, lane %d: got %x in harvest %d, want %x", i, lane, h.Into[i][lane], k, x)
				}
			}
		}
	}
	if planes := testScalars + testColumns*Lanes; !slices.EqualFunc(got.frame.Memory[planes:firstBytes], want.frame.Memory[planes:firstBytes], sameNumber) ||
		!sameBytes(got.frame, want.frame) {
		return "the planes differ"
	}
	if !slices.EqualFunc(got.calls[:], want.calls[:], slices.Equal) {
		return fmt.Sprintf("calls: got %v, want %v", got.calls, want.calls)
	}
	return ""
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
