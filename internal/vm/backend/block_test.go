package backend_test

import (
	"fmt"
	"slices"
	"testing"

	. "github.com/celldevs/celldevs/internal/vm/backend"
	. "github.com/celldevs/celldevs/internal/vm/isa"
)

// A doubler answers a Call by doubling a column, from what the state's strips say lies in a plane.
type doubler struct {
	state         *State
	column, plane int
}

func (d doubler) Call(_ int, lanes uint64) {
	for lane := range Lanes {
		if lanes>>lane&1 == 1 {
			d.state.Memory[d.column+lane] = 2 * d.state.Memory[d.plane+8*int(d.state.Strips[lane/8])+lane%8]
		}
	}
}

func TestABlockHasTheResultsOfEachWord(t *testing.T) {
	const limit, column, plane, words = 0, Lanes, 2 * Lanes, 40
	// Cells over the limit are marked in mask 1, which is not cleared by the program, and doubled.
	start := []Instruction{
		{Op: Load, X: at(Plane, plane)}, {Op: Greater, X: at(Scalar, limit), D: 2},
		{Op: AndSkip, D: 2, A: 0, B: 2, Target: 6}, {Op: Or, D: 1, A: 1, B: 2},
	}
	programs := map[string][]Instruction{
		"kernels": append(slices.Clone(start), Instruction{Op: Add, X: at(Plane, plane)}, Instruction{Op: Store, X: at(Column, column)}),
		"call":    append(slices.Clone(start), Instruction{Op: Call, A: 2}, Instruction{Op: Return}),
	}
	eachSet(t, func(t *testing.T, s Kernels) {
		for name, program := range programs {
			for seed := range 50 {
				d := newDice(seed)
				f := &State{Memory: make([]float64, plane+words*Lanes), Masks: []uint64{0, d.Uint64(), 0}, Strips: new([BatchStrips]int32)}
				for i := range f.Memory {
					f.Memory[i] = d.ordinary()
				}
				var run []Word
				block := &Block{Cleared: 1, Results: []Result{{Where: 1, Column: column}, {Where: 0}}}
				for i, index := range d.Perm(words)[:1+d.IntN(BlockWords)] {
					run, block.Results[0].Into[i] = append(run, Word{Index: index, Lanes: d.lanes()}), new([Lanes]float64)
				}
				s.Link(program).Loop(block).Run(f, run, doubler{f, column, plane})
				for i, w := range run {
					var want uint64
					for lane, x := range f.Memory[plane+w.Index*Lanes:][:Lanes] {
						if w.Lanes>>lane&1 == 0 || x <= f.Memory[limit] {
							continue
						}
						want |= 1 << lane
						if block.Results[0].Into[i][lane] != 2*x {
							t.Fatalf("%s, seed %d, word %d, lane %d: got %v, want %v", name, seed, i, lane, block.Results[0].Into[i][lane], 2*x)
						}
					}
					if got, all := block.Results[0].Lanes[i], block.Results[1].Lanes[i]; got != want || all != w.Lanes {
						t.Fatalf("%s, seed %d, word %d: got masks %x and %x, want %x and %x", name, seed, i, got, all, want, w.Lanes)
					}
				}
			}
		}
	})
}

// randomBlock results some of the columns, each where a mask holds, and one mask alone.
func (d dice) randomBlock() *Block {
	block := &Block{Cleared: testMasks, Results: []Result{{Where: Mask(d.IntN(testMasks))}}}
	for _, column := range d.Perm(testColumns)[:d.IntN(testColumns+1)] {
		h := Result{Where: Mask(d.IntN(testMasks)), Column: testScalars + column*Lanes}
		for i := range h.Into {
			h.Into[i] = (*[Lanes]float64)(d.numbers(Lanes))
		}
		block.Results = append(block.Results, h)
	}
	block.Prefetch = make([]Move, d.IntN(40))
	return block
}

func TestBlocksOfRandomProgramsMatchOracle(t *testing.T) {
	eachSet(t, func(t *testing.T, s Kernels) {
		for seed := range randomPrograms / 2 {
			d := newDice(seed)
			var program []Instruction
			for column := range testColumns { // They hold anything when a word starts.
				program = append(program, Instruction{Op: Load, X: d.operand(oneOf(d, Scalar, Plane, Row), false)},
					Instruction{Op: Store, X: at(Column, testScalars+column*Lanes)})
			}
			for _, in := range d.program() {
				if in.Op.Has(Skips) {
					in.Target += 2 * testColumns
				}
				program = append(program, in)
			}
			var words []Word
			for _, i := range d.Perm(3)[:1+d.IntN(3)] {
				words = append(words, Word{Index: firstStrip/BatchStrips + 1 + i, Lanes: d.lanes()})
			}
			if problem := blockDisagreement(s, program, d.state(), d.randomBlock(), words); problem != "" {
				t.Fatalf("seed %d: %s%s", seed, problem, listing(program))
			}
		}
	})
}

// A pacer answers a Call as a recorder does, from the strips rather than from earlier calls.
type pacer struct {
	state *State
	calls [Lanes][]int
}

func (p *pacer) Call(number int, lanes uint64) {
	for lane := range Lanes {
		if index := int(p.state.Strips[lane/8])*StripCells + lane%8; lanes>>lane&1 == 1 {
			p.calls[lane] = append(p.calls[lane], index, number)
			p.state.Memory[testScalars+number*Lanes+lane] = p.state.Memory[testScalars+(number+1)%testColumns*Lanes+lane] + float64(index)
		}
	}
}

func blockDisagreement(s Kernels, program []Instruction, start *State, block *Block, words []Word) string {
	got, want := &pacer{state: clone(start)}, &pacer{state: clone(start)}
	s.Link(program).Loop(block).Run(got.state, words, got)
	for i, w := range words {
		clear(want.state.Masks)
		want.state.Masks[0] = w.Lanes
		want.state.SetStrips(w)
		for lane := range Lanes {
			if w.Lanes>>lane&1 == 0 {
				continue
			}
			evaluateLane(program, want.state, lane, want)
			for k := range block.Results {
				h := &block.Results[k]
				holds := want.state.Masks[h.Where] >> lane & 1
				if h.Lanes[i]>>lane&1 != holds {
					return fmt.Sprintf("word %d, lane %d: got the mask %016x in result %d, want the bit %d", i, lane, h.Lanes[i], k, holds)
				}
				if x := want.state.Memory[h.Column+lane]; holds == 1 && h.Into[i] != nil && !sameNumber(h.Into[i][lane], x) {
					return fmt.Sprintf("word %d, lane %d: got %x in result %d, want %x", i, lane, h.Into[i][lane], k, x)
				}
			}
		}
	}
	if planes := testScalars + testColumns*Lanes; !slices.EqualFunc(got.state.Memory[planes:firstBytes], want.state.Memory[planes:firstBytes], sameNumber) ||
		!sameBytes(got.state, want.state) {
		return "the planes differ"
	}
	if !slices.EqualFunc(got.calls[:], want.calls[:], slices.Equal) {
		return fmt.Sprintf("calls: got %v, want %v", got.calls, want.calls)
	}
	return ""
}

func TestABlockStaysInsideItsState(t *testing.T) {
	eachSet(t, func(t *testing.T, s Kernels) {
		code := s.Link([]Instruction{{Op: Load, X: at(Plane, 0)}})
		for word, outside := range map[int]bool{-1: true, 0: false, 1: false, 2: true} {
			f := &State{Memory: make([]float64, 2*Lanes), Masks: []uint64{0}, Strips: new([BatchStrips]int32)}
			if got := panics(func() { code.Loop(&Block{}).Run(f, []Word{{Index: word, Lanes: 1}}, nil) }); got != outside {
				t.Errorf("word %d: got panic %t, want %t", word, got, outside)
			}
		}
	})
}
