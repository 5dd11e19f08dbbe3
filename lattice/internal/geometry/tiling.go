package geometry

import (
	"math"
	"slices"

	"github.com/celldevs/celldevs/internal/vm"
)

// A Tiling cuts a grid into boxes. All have the same layout, so one program serves them all.
type Tiling struct {
	*Grid
	// parts is the number of cuts along each axis; tiles are numbered with the last axis fastest.
	parts []int
	// Strides are the distances in a plane between cells that are adjacent on each axis.
	Strides []int
	// origin is the index of a tile's first cell. Every row starts a strip.
	origin int
	// PlaneLength is a whole number of batches.
	PlaneLength int
	// Shifts are the distances in a plane from a cell to its neighbours.
	Shifts []int
}

// LongestPlane bounds PlaneLength, so that indices fit in 32 bits.
const LongestPlane = 1 << 30

// margin keeps in the plane all reads of a batch that is only partly inside the tile.
const margin = 2 * vm.Lanes

// Cut returns a tiling with as many tiles as the grid can hold, up to the number wanted.
// It returns nil if the planes would be too long.
func (g *Grid) Cut(tiles int) *Tiling {
	t := &Tiling{Grid: g, Strides: make([]int, len(g.Size))}
	for ; t.parts == nil; tiles-- {
		t.parts = g.partsFor(tiles)
	}
	widest := func(axis int) int {
		return (g.Size[axis]+t.parts[axis]-1)/t.parts[axis] + g.Below[axis] + g.Above[axis]
	}
	t.Strides[g.Inner] = 1
	front := margin + roundUp(g.Below[g.Inner], vm.StripCells)
	t.origin = front
	length := roundUp(widest(g.Inner), vm.StripCells)
	for axis := range slices.Backward(g.Size) {
		if float64(length)*float64(widest(axis)) > LongestPlane && axis != g.Inner || length > LongestPlane {
			return nil
		}
		if axis != g.Inner {
			t.Strides[axis] = length
			t.origin += g.Below[axis] * length
			length *= widest(axis)
		}
	}
	// An odd number of batches keeps the same cell of different planes out of one cache set.
	t.PlaneLength = (roundUp(front+length+margin, vm.Lanes)/vm.Lanes | 1) * vm.Lanes
	for _, offset := range g.Offsets {
		shift := 0
		for axis, d := range offset {
			shift += d * t.Strides[axis]
		}
		t.Shifts = append(t.Shifts, shift)
	}
	return t
}

// innerSeamCost is how much more a halo cell costs across strips than along them.
const innerSeamCost = 64

// partsFor gives each prime factor of tiles to the axis where it adds the least seam, or returns nil if one fits nowhere.
func (g *Grid) partsFor(tiles int) []int {
	parts := slices.Repeat([]int{1}, len(g.Size))
	for _, factor := range slices.Backward(primeFactors(tiles)) {
		best, least := -1, math.Inf(1)
		for axis, size := range g.Size {
			cost := float64(parts[axis]) * (float64(g.Below[axis]+g.Above[axis]) + 0.25) / float64(size)
			if axis == g.Inner {
				cost *= innerSeamCost
			}
			if parts[axis]*factor <= size && cost < least {
				best, least = axis, cost
			}
		}
		if best < 0 {
			return nil
		}
		parts[best] *= factor
	}
	return parts
}

func primeFactors(n int) []int {
	var factors []int
	for p := 2; p*p <= n; p++ {
		for ; n%p == 0; n /= p {
			factors = append(factors, p)
		}
	}
	if n > 1 {
		factors = append(factors, n)
	}
	return factors
}

// Tiles returns the number of tiles.
func (t *Tiling) Tiles() int {
	n := 1
	for _, parts := range t.parts {
		n *= parts
	}
	return n
}

// Length returns that of one plane in all tiles together.
func (t *Tiling) Length() int64 { return int64(t.Tiles()) * int64(t.PlaneLength) }

func (t *Tiling) partStart(axis, part int) int { return part * t.Size[axis] / t.parts[axis] }

func (t *Tiling) partOf(axis, x int) int { return ((x+1)*t.parts[axis] - 1) / t.Size[axis] }

// box returns the cells of a tile.
func (t *Tiling) box(tile int) Box {
	b := newBox(len(t.Size))
	for axis, parts := range slices.Backward(t.parts) {
		b.Low[axis], b.High[axis] = t.partStart(axis, tile%parts), t.partStart(axis, tile%parts+1)
		tile /= parts
	}
	return b
}

// TileOf returns the tile that holds a cell.
func (t *Tiling) TileOf(cell []int) int {
	tile := 0
	for axis, x := range cell {
		if t.parts[axis] > 1 {
			tile = tile*t.parts[axis] + t.partOf(axis, x)
		}
	}
	return tile
}

// Hops bounds from below the number of sends that it takes for a value shown in one box of a
// tile to make a cell of another send. It is at least 1.
func (t *Tiling) Hops(from, to Box) int {
	hops := 1
	for axis, parts := range t.parts {
		// On an axis that is not cut, values may take a short cut round the tile.
		if reach := max(t.Below[axis], t.Above[axis]); parts > 1 && reach > 0 {
			gap := max(to.Low[axis]-from.High[axis], from.Low[axis]-to.High[axis]) + 1
			hops = max(hops, (gap+reach-1)/reach)
		}
	}
	return hops
}
