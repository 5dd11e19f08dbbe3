package lattice

import (
	"fmt"
	"slices"
	"time"

	"github.com/celldevs/celldevs/internal/hugepage"
	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/fault"
	"github.com/celldevs/celldevs/lattice/internal/geometry"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/rules/random"
)

// DefaultTolerance is how far apart two numbers may be and still be equal, as in CD++.
const DefaultTolerance = 1e-8

// Options are what a run decides about a space.
type Options struct {
	// Tiles is lowered if the grid cannot hold so many; 0 chooses a number for CPUs.
	Tiles, CPUs int
	Kernels     rules.Kernels
	// Stream keys the space's random draws.
	Stream random.Key
	// Rank orders the space's faults among those of other processes; a cell's number is added to it.
	Rank int64
	// Tolerance is how far apart two numbers may be and still be equal.
	Tolerance float64
	// AdaptTolerance puts DefaultTolerance in its place, which exact arithmetic scales down for small
	// values, and warns where that may have changed a result.
	AdaptTolerance bool
	// InputScale is the size of the largest value that links are known to bring, or 0.
	InputScale float64
	// TupleWidth is the length of the longest tuple that links can bring.
	TupleWidth int
	// Bands is CD++'s quantum, which drops a result that stays in its band.
	Bands Quantizer
	// CheckRules makes it a fault for two true rules to disagree.
	CheckRules bool
	// StopOnUndefined makes it a fault for a rule to turn a number into the undefined value, or to overflow.
	StopOnUndefined bool
	// ProfileRules counts what each rule does, for RuleCosts.
	ProfileRules bool
	// MaxRounds is the number of rounds that one time may have.
	MaxRounds int64
	// RestlessRounds, if not 0, is a lower limit, for cells that never come to rest within a time.
	RestlessRounds int64
	// MaxBytes, if not 0, is the memory that the space may take.
	MaxBytes int64
}

// A Lattice is a space in a run: its tiles, as processes of a network.
type Lattice struct {
	space    *Space
	options  Options
	programs *programs
	code     *vm.Code
	tiling   *geometry.Tiling
	tiles    []*tile
	// fields is the number of planes that hold one value.
	fields int
	// wakes takes the cells that have sent to those that list them as neighbours.
	wakes *bitmap.Spread
	// wordsReached is how many words past its own a cell can read.
	wordsReached int
	bytes        int64
	// traced is set if an observer gets every value sent.
	traced bool
	// prefetches is set if the planes are too large for a core's cache.
	prefetches bool
	// entries and exits locate the linked ports.
	entries, exits []terminal
}

// New cuts a space into tiles and adds them to a network. Each fills its planes when it first runs.
func New(net *lookahead.Network, s *Space, o Options) (*Lattice, error) {
	if err := s.check(&o); err != nil {
		return nil, err
	}
	grid := s.grid()
	programs, err := s.compile(grid, &o)
	if err != nil {
		return nil, err
	}
	l := &Lattice{space: s, options: o, programs: programs}
	if err := l.fits(float64(s.Cells()) * l.bytesPerCell()); err != nil {
		return nil, err
	}
	if l.tiling = l.cut(grid); l.tiling == nil {
		return nil, s.refuse(fmt.Sprintf("a tile with its neighbourhood exceeds the limit of %d cells", geometry.LongestPlane))
	}
	if err := l.fits(float64(l.tiling.Tiles()) * float64(l.tiling.PlaneLength) * l.bytesPerCell()); err != nil {
		return nil, err
	}
	l.code = l.programs.Link(l.tiling.Shifts, l.tiling.PlaneLength, l.options.kernels())
	l.fields, l.prefetches = l.code.Fields(), l.bytes > cacheBytes
	var distances []int
	for i, shift := range l.tiling.Shifts {
		if l.tiling.Offsets[i] != nil {
			distances = append(distances, -shift)
		}
	}
	l.wakes, l.wordsReached = bitmap.NewSpread(distances), slices.Max(l.tiling.Shifts)/vm.Lanes+1
	l.addTiles(net)
	l.placeValues()
	l.placeTerminals()
	l.placeStimuli()
	l.connectSeams()
	return l, nil
}

// delayPlanes is the number of planes that the kind of delay adds to those of the rules.
func (l *Lattice) delayPlanes() int {
	switch l.space.Delay {
	case rules.Inertial:
		return 1
	case rules.Combined:
		return len(l.space.Ports)
	}
	return 0
}

// bytesPerCell counts the planes, and one pending value.
func (l *Lattice) bytesPerCell() float64 {
	return float64(8 * (l.programs.Planes() + l.delayPlanes() + 1))
}

func (l *Lattice) fits(bytes float64) error {
	if most := l.options.MaxBytes; most > 0 && bytes > float64(most) {
		return l.space.refuse(fmt.Sprintf("its %d cells need %.1f GiB of memory, and there are %.1f GiB",
			l.space.Cells(), bytes/(1<<30), float64(most)/(1<<30)))
	}
	l.bytes = int64(bytes)
	return nil
}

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
	tiles, cells, cpus := int64(1), l.space.Cells(), int64(l.options.CPUs)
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

func (l *Lattice) cut(grid *geometry.Grid) *geometry.Tiling {
	tiles := l.options.Tiles
	if tiles <= 0 {
		tiles = l.defaultTiles()
	}
	for tiles = min(tiles, MostTiles); ; tiles = min(2*tiles, MostTiles) {
		if tiling := grid.Cut(tiles); tiling != nil || tiles == MostTiles {
			return tiling
		}
	}
}

func (l *Lattice) addTiles(net *lookahead.Network) {
	each := l.code.Memory() + l.delayPlanes()*l.tiling.PlaneLength
	memory := hugepage.Zeros(each * l.tiling.Tiles())
	// A dense step has a plane of pending values. Pages that a sparse model never touches cost nothing.
	reserved := min(len(l.space.Ports), 2) * l.tiling.PlaneLength
	reserve := hugepage.Zeros(reserved * l.tiling.Tiles())
	var chains fault.Chains
	for i := range l.tiling.Tiles() {
		t := &tile{Lattice: l, cells: l.tiling.Tile(i), memory: memory[i*each:][:each:each], kernels: l.options.kernels()}
		t.box = t.cells.Box
		t.faults = fault.NewLog(t.cells, &chains, t.describeNeighbourhood)
		t.node = net.Add(fmt.Sprintf("%s tile %d", l.space.Name, i), t)
		t.pool.Reserve = reserve[i*reserved:][:reserved]
		t.findZones()
		l.tiles = append(l.tiles, t)
	}
}

// locate returns the tile of a cell, and its place there.
func (l *Lattice) locate(c Cell) (*tile, int) {
	var room [8]int
	coordinates := l.space.Coordinates(room[:0], c)
	t := l.tiles[l.tiling.TileOf(coordinates)]
	return t, t.cells.Index(coordinates)
}

// Stats are the counts of a lattice so far.
type Stats struct {
	Tiles int
	// Outputs counts the values sent on neighbour ports, the initial ones included.
	Evaluations, Outputs int64
	// End is the time of the last round in which a cell did anything.
	End time.Duration
	// Bytes estimates the memory that the lattice takes.
	Bytes int64
}

// Stats may be called whenever the network is not running.
func (l *Lattice) Stats() Stats {
	s := Stats{Tiles: len(l.tiles), Bytes: l.bytes}
	for _, t := range l.tiles {
		s.Evaluations, s.Outputs, s.End = s.Evaluations+t.evaluations, s.Outputs+t.outputs, max(s.End, t.end)
	}
	return s
}

func (o *Options) kernels() vm.Kernels {
	k, _ := vm.KernelsNamed(o.Kernels.Name()) // Only a name that works makes a rules.Kernels.
	return k
}
