package lattice

import (
	"slices"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/rules"
)

// bags sums up what each cell, halo included, has sent in this round. Every neighbour of a cell
// gets the same values from it, so one bag at the sender serves them all.
type bags struct {
	// planes has an element for each port, and is nil if no rule looks into a bag.
	planes []bagPlanes
	filled []*float64
}

// bagPlanes are nil where no rule asks for them.
type bagPlanes struct{ count, sum, least, greatest, first, last []float64 }

func (t *tile) findBags() {
	var planes []bagPlanes
	for port := range t.space.Ports {
		of := func(role vm.Role) []float64 { return t.machine.Plane(role, port) }
		planes = append(planes, bagPlanes{
			of(vm.BagCount), of(vm.BagSum), of(vm.BagMin), of(vm.BagMax), of(vm.BagFirst), of(vm.BagLast),
		})
	}
	if slices.ContainsFunc(planes, func(p bagPlanes) bool { return p.count != nil }) {
		t.bags.planes = planes
	}
}

func (b *bags) add(place int, port Port, x float64) {
	if int(port) >= len(b.planes) || b.planes[port].count == nil {
		return
	}
	p := &b.planes[port]
	bag := rules.Bag{Count: int(p.count[place])}
	if bag.Count == 0 {
		b.filled = append(b.filled, &p.count[place])
	} else {
		bag.Sum, bag.Min, bag.Max, bag.First = get(p.sum, place), get(p.least, place), get(p.greatest, place), get(p.first, place)
	}
	bag = bag.With(x)
	p.count[place] = float64(bag.Count)
	put(p.sum, place, bag.Sum)
	put(p.least, place, bag.Min)
	put(p.greatest, place, bag.Max)
	put(p.first, place, bag.First)
	put(p.last, place, bag.Last)
}

func get(plane []float64, place int) float64 {
	if plane == nil {
		return 0
	}
	return plane[place]
}

func put(plane []float64, place int, x float64) {
	if plane != nil {
		plane[place] = x
	}
}

func (b *bags) empty() {
	for _, count := range b.filled {
		*count = 0
	}
	b.filled = b.filled[:0]
}
