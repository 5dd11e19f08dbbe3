package zone

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/geometry"
	"github.com/celldevs/celldevs/lattice/internal/plane/planetest"
)

func TestEachCellHasTheZoneOfTheLastBoxAroundIt(t *testing.T) {
	size := []int{12, 150}
	tiling := geometry.NewGrid(size, geometry.Open, [][]int{{0, 0}, {1, 1}}).Cut(3)
	for seed := range uint64(60) {
		r := rand.New(rand.NewPCG(seed, 0))
		tile := tiling.Tile(r.IntN(3))
		plan := NewPlan(tile)
		want := make([]Zone, size[0]*size[1])
		for range r.IntN(6) {
			box, zone := geometry.Box{Low: []int{0, 0}, High: slices.Clone(size)}, Zone(r.IntN(4))
			for axis := range r.IntN(3) {
				box.Low[axis] = r.IntN(size[axis])
				box.High[axis] -= r.IntN(size[axis] - box.Low[axis])
			}
			plan.Add(box, zone)
			for first := range box.Rows(1) {
				for i := range box.High[1] - box.Low[1] {
					want[int(tile.Number(first))+i] = zone
				}
			}
		}
		inside := tile.Inside()
		zones := plan.Map(inside)
		for word, lanes := range inside {
			for lanes &= r.Uint64() | r.Uint64(); lanes != 0; {
				zone, own := zones.First(word, lanes)
				if own == 0 || own&^lanes != 0 || !slices.Contains(plan.Zones(), zone) {
					t.Fatalf("seed %d: got the lanes %#x of %#x in zone %d, with the zones %v", seed, own, lanes, zone, plan.Zones())
				}
				for lane := range planetest.Each(own) {
					if cell := tile.Cell(word*vm.Lanes + lane); want[cell] != zone {
						t.Fatalf("seed %d: got zone %d for cell %d, want %d", seed, zone, cell, want[cell])
					}
				}
				lanes &^= own
			}
		}
	}
}

func TestABoxAroundTheWholeTileLeavesOneZone(t *testing.T) {
	tile := geometry.NewGrid([]int{10}, geometry.Open, [][]int{{0}}).Cut(2).Tile(0)
	plan := NewPlan(tile)
	plan.Add(geometry.Box{Low: []int{1}, High: []int{3}}, 1)
	plan.Add(geometry.Box{Low: []int{0}, High: []int{6}}, 2)
	plan.Add(geometry.Box{Low: []int{5}, High: []int{9}}, 3)
	zones := plan.Map(tile.Inside())
	if sole, ok := zones.Sole(); !ok || sole != 2 || !slices.Equal(plan.Zones(), []Zone{2}) {
		t.Errorf("got the zones %v, want 2 alone", plan.Zones())
	}
}
