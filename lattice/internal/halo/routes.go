package halo

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/geometry"
	"github.com/celldevs/celldevs/lattice/internal/pending"
)

// A route takes some cells of a word over a seam, to a halo in which they lie shift indices further on.
type route struct {
	word, shift int32
	// seam indexes Exchange.out.
	seam  int32
	lanes uint64
}

// routes say where the values of a tile's cells must go. All is empty if they go nowhere.
type routes struct {
	// cells are those that have a route.
	cells bitmap.Sparse
	// list is sorted by word; those of a word start at first[word].
	list  []route
	first []int32
}

func findRoutes(tile *geometry.Tile, out []*seam) routes {
	if len(out) == 0 {
		return routes{}
	}
	r := routes{cells: bitmap.NewSparse(tile.PlaneLength)}
	most := 0
	for _, s := range out {
		for _, patch := range s.Patches {
			most += int(tile.MostWords(patch.Source))
		}
	}
	r.list = make([]route, 0, most)
	for i, s := range out {
		for _, patch := range s.Patches {
			shift := s.shift(patch)
			for row := range tile.Rows(patch.Source) {
				for word, lanes := range bitmap.Range(row.Index, row.End()) {
					r.list = append(r.list, route{int32(word), int32(shift), int32(i), lanes})
				}
			}
		}
	}
	r.merge()
	r.first = make([]int32, len(r.cells.Bits())+1)
	for _, one := range r.list {
		r.cells.AddWord(int(one.word), one.lanes)
		r.first[one.word+1]++
		if bits.OnesCount64(one.lanes) >= pending.LeastBatchLanes {
			out[one.seam].words++
		}
	}
	for word := range r.cells.Bits() {
		r.first[word+1] += r.first[word]
	}
	return r
}

// merge sorts the list, and joins the routes that short rows have in one word.
func (r *routes) merge() {
	order := func(a, b route) int {
		return cmp.Or(cmp.Compare(a.word, b.word), cmp.Compare(a.seam, b.seam), cmp.Compare(a.shift, b.shift))
	}
	slices.SortFunc(r.list, order)
	merged := r.list[:1]
	for _, one := range r.list[1:] {
		if last := &merged[len(merged)-1]; order(*last, one) == 0 {
			last.lanes |= one.lanes
		} else {
			merged = append(merged, one)
		}
	}
	r.list = merged
}

// from returns those of a word.
func (r *routes) from(word int) []route { return r.between(word, word+1) }

// between returns those of the words from low up to, but not including, high.
func (r *routes) between(low, high int) []route { return r.list[r.first[low]:r.first[high]] }
