package geometry

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func (b Box) eachCell(visit func(cell []int)) {
	for first := range b.Rows(0) {
		for cell := slices.Clone(first); cell[0] < b.High[0]; cell[0]++ {
			visit(cell)
		}
	}
}

// seen walks a listed offset one step at a time, as the border's definition has it.
func seen(size int, border Border, x, offset int) (int, bool) {
	step := 1
	if offset < 0 {
		step, offset = -1, -offset
	}
	for range offset {
		switch next := x + step; {
		case 0 <= next && next < size:
			x = next
		case border == Open:
			return 0, false
		case border == Wrapped:
			x = size - 1 - x
		default:
			step = -step
		}
	}
	return x, true
}

// Each cell is put in its tile's plane and copied along the seams. Every offset must then read the cell that it reaches.
func TestHalosShowEveryNeighbour(t *testing.T) {
	for seed := range uint64(400) {
		r := rand.New(rand.NewPCG(seed, 0))
		size := make([]int, 1+r.IntN(3))
		for axis := range size {
			size[axis] = 1 + r.IntN(12)
		}
		offsets := [][]int{make([]int, len(size))}
		for range r.IntN(5) {
			offset := make([]int, len(size))
			for axis := range offset {
				offset[axis] = (r.IntN(3) - 1) * (1 + r.IntN(2)*r.IntN(20))
			}
			offsets = append(offsets, offset)
		}
		border := Border(r.IntN(3))
		tiling := NewGrid(size, border, offsets).Cut(1 + r.IntN(20))

		planes := make([][][]int, tiling.Tiles())
		for tile := range planes {
			planes[tile] = make([][]int, tiling.PlaneLength)
			own := tiling.Tile(tile)
			own.Box.eachCell(func(cell []int) {
				planes[tile][own.Index(cell)] = slices.Clone(cell)
				if found := own.Coordinates(own.Index(cell)); !slices.Equal(found, cell) || tiling.TileOf(cell) != tile {
					t.Fatalf("seed %d: cell %v of tile %d is found as %v of tile %d", seed, cell, tile, found, tiling.TileOf(cell))
				}
			})
		}
		for tile := range planes {
			own := tiling.Tile(tile)
			for _, seam := range tiling.Seams(tile) {
				for _, patch := range seam.Patches {
					from := tiling.Tile(seam.From)
					shift := own.Index(patch.SeenAt) - from.Index(patch.Source.Low)
					patch.Source.eachCell(func(cell []int) {
						halo := &planes[tile][from.Index(cell)+shift]
						if *halo != nil {
							t.Fatalf("seed %d: %v is shown where %v is", seed, cell, *halo)
						}
						*halo = planes[seam.From][from.Index(cell)]
					})
				}
			}
			own.Box.eachCell(func(cell []int) {
				for i, offset := range offsets {
					var got, want []int
					for axis, d := range offset {
						if x, ok := seen(size[axis], border, cell[axis], d); ok {
							want = append(want, x)
						}
					}
					if len(want) < len(size) {
						want = nil
					}
					if tiling.Offsets[i] != nil {
						got = planes[tile][own.Index(cell)+tiling.Shifts[i]]
					}
					if !slices.Equal(got, want) {
						t.Fatalf("seed %d: cell %v at offset %v: got %v, want %v", seed, cell, offset, got, want)
					}
				}
			})
		}
	}
}

func TestTilesAreLoweredToWhatTheGridHolds(t *testing.T) {
	for _, c := range []struct {
		size         []int
		wanted, want int
	}{{[]int{1, 1}, 8, 1}, {[]int{20, 20}, 7, 7}, {[]int{1, 30}, 7, 7}, {[]int{6, 6}, 16, 16}, {[]int{6, 6}, 7, 6}, {[]int{3, 3}, 100, 9}} {
		if got := NewGrid(c.size, Open, [][]int{{0, 0}, {1, 1}}).Cut(c.wanted).Tiles(); got != c.want {
			t.Errorf("%d tiles of %v: got %d, want %d", c.wanted, c.size, got, c.want)
		}
	}
}

func TestRowsRunAlongALongAxis(t *testing.T) {
	for _, c := range []struct {
		size []int
		want int
	}{{[]int{1000, 1000}, 1}, {[]int{1000, 64}, 1}, {[]int{100, 100, 2}, 1}, {[]int{100000, 3}, 0}, {[]int{10, 10}, 1}} {
		if got := NewGrid(c.size, Open, nil).Inner; got != c.want {
			t.Errorf("%v: got axis %d, want %d", c.size, got, c.want)
		}
	}
}

func TestLookaheadGrowsAcrossATile(t *testing.T) {
	// The middle one of three tiles has rows 10 to 19. With a radius of 2, a value from row 9 makes
	// row 11 send, then 13, 15, 17 and 19; row 18 is the first that the next tile sees.
	tiling := NewGrid([]int{30, 50}, Open, [][]int{{0, 0}, {-2, 0}, {2, 0}, {0, 1}}).Cut(3)
	fromAbove, downwards, upwards := tiling.Seams(1)[0], tiling.Seams(2)[0], tiling.Seams(0)[0]
	if across, back := tiling.Hops(fromAbove.Halo, downwards.Source), tiling.Hops(fromAbove.Halo, upwards.Source); across != 5 || back != 1 {
		t.Errorf("got %d hops across and %d back, want 5 and 1", across, back)
	}
}
