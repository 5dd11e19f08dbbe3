//go:build !purego

package amd64

import (
	"math"

	"github.com/celldevs/celldevs/internal/vm/isa"
	"github.com/celldevs/celldevs/internal/vm/scalar"
)

type strip = [isa.StripCells]float64

// constantTable holds the numbers that the assembly needs, each as wide as the widest vector.
type constantTable struct {
	zero, one, minusOne, nan, largest, smallest, lanes, modReach strip
	magnitude, saturation, lastLanes                             [8]uint64

	expLeast, expMost, expModerate, expRounder, log2E, ln2Head, ln2Tail strip
	expPowers, expErrors                                                strip
	expSeries                                                           [len(scalar.ExpSeries) + 1]strip

	expPowerLows, expPowerHighs, expErrorWords [8]uint32
	interleave                                 [32]uint8

	undefinedByte strip
	// packedOrder puts right the groups of four bytes that two rounds of packing leave.
	packedOrder            [8]uint32
	stripOfLane, bitOfLane [32]uint8
}

// constants is on the heap, which aligns a block of this size to a cache line.
var constants = newConstantTable()

func newConstantTable() *constantTable {
	all := func(x float64) strip { return strip{x, x, x, x, x, x, x, x} }
	t := &constantTable{
		one: all(1), minusOne: all(-1), nan: all(math.NaN()),
		largest: all(math.MaxFloat64), smallest: all(-math.MaxFloat64), modReach: all(scalar.ModReach),
		// These shifts bring bits 28 to 31 of a mask to the signs of four lanes.
		lastLanes: [8]uint64{35, 34, 33, 32},

		undefinedByte: all(float64(isa.UndefinedByte)), packedOrder: [8]uint32{0, 4, 1, 5, 2, 6, 3, 7},

		expLeast: all(scalar.ExpLeast), expMost: all(scalar.ExpMost), expRounder: all(scalar.ExpRounder),
		expModerate: all(scalar.ExpModerate), log2E: all(math.Log2E), ln2Head: all(scalar.Ln2Head), ln2Tail: all(scalar.Ln2Tail),
		expPowers: scalar.ExpPowers, expErrors: scalar.ExpErrors,
	}
	for i, term := range append(scalar.ExpSeries[:], 1) {
		t.expSeries[i] = all(term)
	}
	for i := range isa.StripCells {
		t.lanes[i] = float64(i)
		t.magnitude[i] = math.MaxInt64
		// VFIXUPIMMPD reads a digit for each class of number. Classes 4 and 5 are -Inf and +Inf,
		// answers F and E are the largest numbers of those signs, and 0 changes nothing.
		t.saturation[i] = 0x00EF0000
		power := math.Float64bits(scalar.ExpPowers[i])
		t.expPowerLows[i], t.expPowerHighs[i] = uint32(power), uint32(power>>32)
		t.expErrorWords[i] = uint32(math.Float64bits(scalar.ExpErrors[i]))
	}
	for i := range t.interleave {
		t.interleave[i] = [16]uint8{0, 1, 8, 9, 2, 3, 10, 11, 4, 5, 12, 13, 6, 7, 14, 15}[i%16]
		t.stripOfLane[i], t.bitOfLane[i] = uint8(i/isa.StripCells), 1<<(i%isa.StripCells)
	}
	return t
}
