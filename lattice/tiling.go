package lattice

import (
	"fmt"
	"math"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/geometry"
	"github.com/celldevs/celldevs/lattice/internal/plane"
)

const (
	// MostTiles bounds the tiles of one space.
	MostTiles = 4096
	// A step of a smaller tile would be mostly protocol.
	leastTileCells = 4096
	// The lists of a round of a larger tile would be large themselves.
	mostTileCells = 1 << 24
	// Tiles beyond two for each core are made only if they are this large.
	ampleTileCells = 1 << 16
)

// defaultTiles gives each of several cores a few tiles, so that an idle one can help with a wave that
// covers part of the grid. Where each cell has its own delay, rounds are many and small, and fewer tiles do better.
func (l *Lattice) defaultTiles() int {
	cells, cpus := l.space.Cells(), int64(l.options.CPUs)
	tiles := int64(1)
	switch {
	case cpus <= 1:
	case cells >= 4*cpus*ampleTileCells && !l.programs.DelaysVaryByCell():
		tiles = 4 * cpus
	case cells >= 2*cpus*leastTileCells:
		tiles = 2 * cpus
	default:
		tiles = min(cpus, max(cells/leastTileCells, 1))
	}
	for cells/tiles > mostTileCells {
		tiles *= 2
	}
	return int(tiles)
}

// cut returns a tiling of at most so many tiles, or of more if their planes would be too long.
// It returns nil if no number will do.
func cut(grid *geometry.Grid, tiles int) *geometry.Tiling {
	for tiles = min(tiles, MostTiles); ; tiles = min(2*tiles, MostTiles) {
		if tiling := grid.Cut(tiles); tiling != nil || tiles == MostTiles {
			return tiling
		}
	}
}

// A plan is a tiling, with the programs linked for it.
type plan struct {
	tiling *geometry.Tiling
	code   *vm.Code
	layout plane.Layout
	// bytes estimates the memory of the tiles, without pending outputs.
	bytes int64
	// pendingRoom is how many numbers each tile has ready for those.
	pendingRoom int
}

// halve returns a tiling with about half as many tiles, or nil if there is none with fewer.
func halve(t *geometry.Tiling) *geometry.Tiling {
	if t.Tiles() == 1 {
		return nil
	}
	if fewer := cut(t.Grid, t.Tiles()/2); fewer != nil && fewer.Tiles() < t.Tiles() {
		return fewer
	}
	return nil
}

// isMostlyHalo reports whether a large tiling would take far less memory with fewer tiles. With
// many dimensions or a wide neighbourhood, a halo is larger than its tile.
func isMostlyHalo(t, fewer *geometry.Tiling) bool {
	const large = 1 << 24
	return t.Length() > large && 3*t.Length() > 4*fewer.Length()
}

// haloLimits bound the halos of a tiling.
type haloLimits struct{ seams, patches int64 }

var (
	// worthwhile is above what MostTiles have in three dimensions. More would make a run mostly protocol.
	worthwhile = haloLimits{seams: 1 << 17, patches: 1 << 19}
	// possible holds for the fewest tiles that a grid can have.
	possible = haloLimits{seams: math.MaxInt64, patches: 1 << 25}
)

// choosePlan cuts the grid, and reserves memory until release is called. It takes fewer tiles than
// are wanted if their halos would cost more than the tiles can gain, or would not fit.
func (l *Lattice) choosePlan(grid *geometry.Grid) (release func(), err error) {
	tiles := l.options.Tiles
	if tiles <= 0 {
		tiles = l.defaultTiles()
	}
	tiling := cut(grid, tiles)
	if tiling == nil {
		return nil, l.space.refuse(fmt.Sprintf("a tile with its neighbourhood exceeds the limit of %d cells", geometry.LongestPlane))
	}
	for fewer := halve(tiling); fewer != nil; tiling, fewer = fewer, halve(fewer) {
		if isMostlyHalo(tiling, fewer) {
			continue
		}
		if release, err := l.reserve(tiling, worthwhile); err == nil {
			return release, nil
		}
	}
	release, err = l.reserve(tiling, possible)
	if err != nil {
		return nil, &refusal{l.space.refuse(err.Error()), err}
	}
	return release, nil
}

// A refusal reads as its first error, and wraps its cause too.
type refusal struct {
	error
	cause error
}

func (r *refusal) Unwrap() []error { return []error{r.error, r.cause} }
