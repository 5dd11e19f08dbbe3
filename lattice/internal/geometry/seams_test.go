package geometry

import (
	"slices"
	"testing"
)

// moore returns the offsets of a box around a cell.
func moore(axes, radius int) (offsets [][]int) {
	Box{slices.Repeat([]int{-radius}, axes), slices.Repeat([]int{radius + 1}, axes)}.eachCell(func(offset []int) {
		offsets = append(offsets, slices.Clone(offset))
	})
	return offsets
}

func TestASurveyCountsTheHalosWithoutMakingThem(t *testing.T) {
	for _, c := range []struct {
		size   []int
		border Border
		tiles  int
		want   Survey
	}{
		// Two rows of 100 cells, each of which may lie in three words.
		{[]int{10, 100}, Open, 2, Survey{Seams: 2, Cells: 200, Patches: 2, Words: 6}},
		// Each tile has two rows and four corners from the other, and two columns of five cells from itself.
		{[]int{10, 100}, Wrapped, 2, Survey{Seams: 4, Cells: 2 * 204, Patches: 16, Words: 2 * (6 + 4 + 10)}},
		// All 3^6 sides but the inside. Of 5^5 rows, 3^5 have only their two ends in the halo.
		{slices.Repeat([]int{3}, 6), Wrapped, 1, Survey{Patches: 728, Words: 2*3125 + 2*(3125-243)}},
	} {
		tiling := NewGrid(c.size, c.border, moore(len(c.size), 1)).Cut(c.tiles)
		var made Survey
		for tile := range c.tiles {
			for _, seam := range tiling.Seams(tile) {
				for _, patch := range seam.Patches {
					made.Patches++
					made.Words += tiling.MostWords(patch.Source)
				}
			}
		}
		if got, ok := tiling.Survey(4, 728); !ok || got != c.want || made.Patches != got.Patches || made.Words != got.Words {
			t.Errorf("%v: got %+v and then %+v, want %+v", c.size, got, made, c.want)
		}
		if _, ok := tiling.Survey(1, 728); ok != (c.want.Seams == 0) {
			t.Errorf("%v: got %t with one seam allowed", c.size, ok)
		}
	}
}

func TestASurveyGivesUpOnTooManyPatches(t *testing.T) {
	// A mirror reverses its cells, so each cell of this corner is a patch.
	tiling := NewGrid([]int{400, 400, 400}, Mirrored, [][]int{{0, 0, 0}, {399, 399, 399}}).Cut(1)
	if s, ok := tiling.Survey(0, 1000); ok || s.Patches > 1001 {
		t.Errorf("got %t after %d patches, want false after 1001", ok, s.Patches)
	}
}

func TestATileHoldsJustTheCellsOfItsBox(t *testing.T) {
	for _, size := range [][]int{{7, 9, 11}, {100, 3, 2}, {4, 4, 70}} {
		tile := NewGrid(size, Wrapped, moore(3, 2)).Cut(6).Tile(3)
		inside, count := tile.Inside(), 0
		for index := range tile.PlaneLength {
			if tile.Holds(index) != inside.Has(index) {
				t.Fatalf("%v: index %d is both inside and not", size, index)
			}
			if inside.Has(index) {
				count++
			}
		}
		if count != tile.Box.Cells() {
			t.Errorf("%v: got %d cells, want %d", size, count, tile.Box.Cells())
		}
	}
}
