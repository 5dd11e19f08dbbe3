package kernel

import (
	"math"
	"slices"
	"testing"
)

func sameBits(a, b float64) bool { return math.Float64bits(a) == math.Float64bits(b) }

func TestMovesKeepEveryBit(t *testing.T) {
	eachSet(t, func(t *testing.T, s Set) {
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
	eachSet(t, func(t *testing.T, s Set) {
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
	eachSet(t, func(t *testing.T, s Set) {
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
				if want[lane] = from[lane]; lanes>>lane&1 == 0 {
					want[lane], column[lane] = to[lane], d.awkward()
				}
			}
			if s.Narrow(&to, &column, lanes); to != want {
				t.Fatalf("seed %d: got %v, want %v", seed, to, want)
			}
		}
	})
}
