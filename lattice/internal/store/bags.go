package store

import (
	"math/bits"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/plane"
	"github.com/celldevs/celldevs/rules"
)

// bags sums up what each cell, halo included, has sent in this round. Every neighbour of a cell
// gets the same values from it, so one bag at the sender serves them all.
type bags struct {
	// byPlane is indexed as the visible planes are. Only the first field of a value goes into a bag.
	byPlane []*bagPlanes
	// counts are those that are not 0.
	counts []*float64
}

// bagPlanes are those of one port. All but count are nil where no rule asks for them.
type bagPlanes struct{ count, sum, least, greatest, first, last *plane.Plane }

// newBags returns nil if no rule looks into a bag.
func newBags(planes *plane.Set) (b *bags) {
	for port, count := range planes.Role(vm.BagCount) {
		if count == nil {
			continue
		}
		if b == nil {
			b = &bags{byPlane: make([]*bagPlanes, len(planes.Visible))}
		}
		of := func(role vm.Role) *plane.Plane { return planes.Role(role)[port] }
		b.byPlane[port*planes.Fields] = &bagPlanes{count, of(vm.BagSum), of(vm.BagMin), of(vm.BagMax), of(vm.BagFirst), of(vm.BagLast)}
	}
	return b
}

func (b *bags) add(p, index int, x float64) {
	to := b.byPlane[p]
	if to == nil {
		return
	}
	count := &to.count.Numbers[index]
	bag := rules.Bag{Count: int(*count)}
	if bag.Count == 0 {
		b.counts = append(b.counts, count)
	} else {
		bag.Sum, bag.Min, bag.Max, bag.First = get(to.sum, index), get(to.least, index), get(to.greatest, index), get(to.first, index)
	}
	bag = bag.With(x)
	*count = float64(bag.Count)
	put(to.sum, index, bag.Sum)
	put(to.least, index, bag.Min)
	put(to.greatest, index, bag.Max)
	put(to.first, index, bag.First)
	put(to.last, index, bag.Last)
}

func (b *bags) addColumn(p, index int, lanes uint64, values *vm.Column) {
	for ; lanes != 0; lanes &= lanes - 1 {
		lane := bits.TrailingZeros64(lanes) & 63
		b.add(p, index+lane, values[lane])
	}
}

func (b *bags) empty() {
	for _, count := range b.counts {
		*count = 0
	}
	b.counts = b.counts[:0]
}

func get(p *plane.Plane, index int) float64 {
	if p == nil {
		return 0
	}
	return p.Numbers[index]
}

func put(p *plane.Plane, index int, x float64) {
	if p != nil {
		p.Numbers[index] = x
	}
}
