package lattice

import (
	"fmt"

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

// choosePlan cuts the grid, and reserves memory until release is called. Each tile has a halo, and
// in many dimensions that is far larger than the tile, so if they do not fit it tries fewer.
func (l *Lattice) choosePlan(grid *geometry.Grid) (release func(), err error) {
	tiles := l.options.Tiles
	if tiles <= 0 {
		tiles = l.defaultTiles()
	}
	tiling := cut(grid, tiles)
	if tiling == nil {
		return nil, l.space.refuse(fmt.Sprintf("a tile with its neighbourhood exceeds the limit of %d cells", geometry.LongestPlane))
	}
	for {
		l.plan = plan{tiling: tiling, code: l.programs.Link(tiling.Shifts, tiling.PlaneLength, l.kernels)}
		l.layout = plane.Layout{Ports: len(l.space.Ports), Variables: len(l.space.Variables), Fields: l.code.Fields()}
		release, err = l.reserve()
		if err == nil {
			return release, nil
		}
		tiling = cut(grid, max(tiling.Tiles()/2, 1))
		if tiling == nil || tiling.Tiles() >= l.tiling.Tiles() {
			return nil, &refusal{l.space.refuse(err.Error()), err}
		}
	}
}

// A refusal reads as its first error, and wraps its cause too.
type refusal struct {
	error
	cause error
}

func (r *refusal) Unwrap() []error { return []error{r.error, r.cause} }
