package geometry

import (
	"math"

	"github.com/celldevs/celldevs/internal/vm"
)

// A Seam is everything that one tile shows to one side of another, or of itself.
type Seam struct {
	From, To int
	Patches  []Patch
	// Source is the box around the cells that are shown; Halo, around where the other tile sees them.
	Source, Halo Box
}

// A Patch is a box of cells, and the halo coordinates at which its first cell is seen.
type Patch struct {
	Source Box
	SeenAt []int
}

// A seamKey tells the seams into one tile apart.
type seamKey struct {
	from int
	// sides has a digit in base 3 for the side on each axis that is cut. A tile has one seam from itself.
	sides int
}

func (t *Tiling) keyOf(tile int, patch []span) (key seamKey) {
	for axis, sp := range patch {
		key.from = key.from*t.parts[axis] + sp.part
		if t.parts[axis] > 1 {
			key.sides = key.sides*3 + sp.side + 1
		}
	}
	if key.from == tile {
		key.sides = 0
	}
	return key
}

// Seams returns those that fill the halo of a tile. They can be very many: see Survey.
func (t *Tiling) Seams(tile int) (seams []*Seam) {
	byKey := map[seamKey]*Seam{}
	newSearch(t, math.MaxInt64).run(tile, func(spans []span) {
		key := t.keyOf(tile, spans)
		seam := byKey[key]
		if seam == nil {
			seam = &Seam{From: key.from, To: tile}
			byKey[key] = seam
			seams = append(seams, seam)
		}
		source, halo := newBox(len(spans)), newBox(len(spans))
		for axis, sp := range spans {
			source.Low[axis], source.High[axis] = sp.source, sp.source+sp.length()
			halo.Low[axis], halo.High[axis] = sp.low, sp.high
		}
		seam.Patches = append(seam.Patches, Patch{source, halo.Low})
		seam.Source.extend(source)
		seam.Halo.extend(halo)
	})
	return seams
}

// A Survey has the sizes of all halos of a tiling. With d dimensions, a tile can have 3^d patches.
type Survey struct {
	// Seams counts those between two tiles, and Cells what they show.
	Seams, Cells int64
	Patches      int64
	// Words is the sum of MostWords over the patches.
	Words int64
}

// mostSteps bounds the search for the patches of a tiling, to a second or two.
const mostSteps = 1 << 29

// Survey measures the halos without making them. It gives up if they have more than so many seams
// or patches, or if those take too long to find.
func (t *Tiling) Survey(mostSeams, mostPatches int64) (s Survey, ok bool) {
	search := newSearch(t, mostSteps)
	seams := map[seamKey]bool{}
	for tile := 0; tile < t.Tiles() && search.steps >= 0; tile++ {
		clear(seams)
		search.run(tile, func(spans []span) {
			cells := int64(1)
			for _, sp := range spans {
				cells *= int64(sp.length())
			}
			if key := t.keyOf(tile, spans); key.from != tile {
				seams[key] = true
				s.Cells += cells
			}
			s.Words += mostWords(cells, spans[t.Inner].length())
			s.Patches++
			if s.Patches > mostPatches || s.Seams+int64(len(seams)) > mostSeams {
				search.steps = -1
			}
		})
		s.Seams += int64(len(seams))
	}
	return s, search.steps >= 0
}

// MostWords bounds the sum, over the rows of a box, of the words that each lies in.
func (t *Tiling) MostWords(b Box) int64 {
	return mostWords(int64(b.Cells()), b.High[t.Inner]-b.Low[t.Inner])
}

func mostWords(cells int64, rowLength int) int64 {
	return cells / int64(rowLength) * int64((rowLength+vm.Lanes-2)/vm.Lanes+1)
}
