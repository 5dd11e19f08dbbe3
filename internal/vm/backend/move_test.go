package backend_test

import (
	"math"
	"slices"
	"testing"

	. "github.com/celldevs/celldevs/internal/vm/backend"
	. "github.com/celldevs/celldevs/internal/vm/isa"
)

func sameBits(a, b float64) bool { return math.Float64bits(a) == math.Float64bits(b) }

func TestMovesKeepEveryBit(t *testing.T) {
	eachSet(t, func(t *testing.T, s Kernels) {
		for seed := range 1000 {
			d := newDice(seed)
			lanes, plane, column := d.lanes(), d.numbers(8*testStrips), (*[Lanes]float64)(d.numbers(Lanes))
			strips, x := d.strips(0, lanes), oneOf(d, oneOf(d, plane...), oneOf(d, column[:]...))

			scattered, filled, gathered := slices.Clone(plane), slices.Clone(plane), make([]float64, Lanes)
			var matching, same uint64
			for lane := range Lanes {
				at := 8*int(strips[lane/8]) + lane%8
				if lanes>>lane&1 == 1 {
					scattered[at], filled[at] = column[lane], x
				}
				gathered[lane] = plane[at]
				if sameBits(plane[at], x) {
					matching |= 1 << lane
				}
				if sameBits(column[lane], x) {
					same |= 1 << lane
				}
			}

			check := func(move string, got, want []float64) {
				if !slices.EqualFunc(got, want, sameBits) {
					t.Fatalf("seed %d: %s: got %v, want %v", seed, move, got, want)
				}
			}
			got := slices.Clone(plane)
			s.Scatter(got, &strips, lanes, column)
			check("Scatter", got, scattered)
			got = slices.Clone(plane)
			s.Fill(got, &strips, lanes, x)
			check("Fill", got, filled)
			var to [Lanes]float64
			s.Gather(&to, plane, &strips)
			check("Gather", to[:], gathered)
			s.Copy(&to, column)
			check("Copy", to[:], column[:])
			if got := s.Match(plane, &strips, x); got != matching {
				t.Fatalf("seed %d: Match: got %016x, want %016x", seed, got, matching)
			}
			if got := s.Same(column, x); got != same {
				t.Fatalf("seed %d: Same: got %016x, want %016x", seed, got, same)
			}
		}
	})
}

func TestMovesStayInsidePlane(t *testing.T) {
	eachSet(t, func(t *testing.T, s Kernels) {
		plane, column := make([]float64, 23), new([Lanes]float64)
		for _, outside := range []int32{-1, 2} {
			strips := &[BatchStrips]int32{7: outside}
			for name, move := range map[string]func(){
				"Scatter": func() { s.Scatter(plane, strips, math.MaxUint64, column) },
				"Gather":  func() { s.Gather(column, plane, strips) },
				"Fill":    func() { s.Fill(plane, strips, math.MaxUint64, 1) },
				"Match":   func() { s.Match(plane, strips, 1) },
			} {
				if !panics(move) {
					t.Errorf("%s accepted strip %d", name, outside)
				}
			}
		}
	})
}

func TestBytesAreNarrowedAndWidened(t *testing.T) {
	eachSet(t, func(t *testing.T, s Kernels) {
		for seed := range 200 {
			d := newDice(seed)
			var from, to, want [Lanes]Byte
			var column [Lanes]float64
			lanes := d.lanes()
			for lane := range Lanes {
				from[lane], to[lane] = d.byte(), d.byte()
			}
			s.Widen(&column, &from)
			for lane, x := range column {
				if x != float64(from[lane]) && from[lane] != UndefinedByte || math.IsNaN(x) != (from[lane] == UndefinedByte) {
					t.Fatalf("seed %d, lane %d: got %v for the byte %d", seed, lane, x, from[lane])
				}
				want[lane] = from[lane]
				if lanes>>lane&1 == 0 {
					want[lane], column[lane] = to[lane], d.awkward()
				}
			}
			s.Narrow(&to, &column, lanes)
			if to != want {
				t.Fatalf("seed %d: got %v, want %v", seed, to, want)
			}
		}
	})
}

func TestMovesAreMadeInOrderAtAnyOffset(t *testing.T) {
	eachSet(t, func(t *testing.T, s Kernels) {
		for seed := range 50 {
			d := newDice(seed)
			got := d.numbers(4 * Lanes)
			want := slices.Clone(got)
			var moves []Move
			for range d.IntN(12) {
				index, m := d.IntN(3*Lanes+1), Move{From: (*[Lanes]float64)(d.numbers(Lanes)), Lanes: d.lanes()}
				m.To = (*[Lanes]float64)(got[index:])
				moves = append(moves, m)
				for lane, x := range m.From {
					if m.Lanes>>lane&1 == 1 {
						want[index+lane] = x
					}
				}
			}
			s.Apply(moves)
			if !slices.EqualFunc(got, want, sameNumber) {
				t.Fatalf("seed %d: got %v, want %v", seed, got, want)
			}
		}
	})
}

func TestOrShiftedAddsEachBit(t *testing.T) {
	eachSet(t, func(t *testing.T, s Kernels) {
		for seed := range 100 {
			d := newDice(seed)
			var got, from []uint64
			for range d.IntN(50) {
				got = append(got, d.Uint64()&d.Uint64())
				from = append(from, d.Uint64())
			}
			from = append(from, d.Uint64())
			shift := d.IntN(64)
			want := slices.Clone(got)
			for i := range 64 * len(want) {
				want[i/64] |= from[(i+shift)/64] >> ((i + shift) % 64) & 1 << (i % 64)
			}
			s.OrShifted(got, from, uint(shift))
			if !slices.Equal(got, want) {
				t.Fatalf("seed %d: got %x, want %x", seed, got, want)
			}
		}
	})
}
