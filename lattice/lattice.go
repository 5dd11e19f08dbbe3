package lattice

import (
	"time"

	"github.com/celldevs/celldevs/internal/order"
	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/wake"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/rules/random"
)

// DefaultTolerance is how far apart two numbers may be and still be equal, as in CD++.
const DefaultTolerance = 1e-8

// Options are what a run decides about a space.
type Options struct {
	// Tiles is lowered if the grid cannot hold so many, or their halos would be too large; 0 chooses a number for CPUs.
	Tiles, CPUs int
	Kernels     rules.Kernels
	// Stream keys the space's random draws.
	Stream random.Key
	// Rank orders the space's faults among those of other processes; a cell's number is added to it.
	Rank int64
	// Tolerance is how far apart two numbers may be and still be equal.
	Tolerance float64
	// AdaptTolerance replaces it by DefaultTolerance, which exact arithmetic scales down for small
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
	// MaxBytes, if not 0, is the memory that the space may take. The process's own limits hold too.
	MaxBytes int64
}

// A Lattice is a space in a run: its tiles, as processes of a network.
type Lattice struct {
	space    *Space
	options  Options
	kernels  vm.Kernels
	programs *programs
	plan
	tiles []*tile
	// lookaheads has, for each tile, the least delay of the rules that apply in it.
	lookaheads []time.Duration
	// spread takes the cells that have sent to those that list them as neighbours.
	spread *wake.Spread
	// entries and exits locate the linked ports.
	entries, exits []terminal
	// traced is set if an observer gets every value sent.
	traced bool
}

// New cuts a space into tiles and adds them to a network. Each fills its planes when it first runs.
// It refuses a space that does not fit in the memory that the process may still take.
func New(net *lookahead.Network, s *Space, o Options) (*Lattice, error) {
	if err := s.check(&o); err != nil {
		return nil, err
	}
	o.MaxRounds = min(o.MaxRounds, order.MostRounds)
	grid := s.grid()
	programs, err := s.compile(grid, &o)
	if err != nil {
		return nil, err
	}
	l := &Lattice{space: s, options: o, kernels: o.kernels(), programs: programs}
	release, err := l.choosePlan(grid)
	if err != nil {
		return nil, err
	}
	defer release()
	var distances []int
	for i, shift := range l.tiling.Shifts {
		if l.tiling.Offsets[i] != nil {
			distances = append(distances, -shift)
		}
	}
	l.spread = wake.NewSpread(distances)
	l.addTiles(net, l.allocate())
	return l, nil
}

// locate returns the number of a cell's tile, and its index there.
func (l *Lattice) locate(c Cell) (tile, index int) {
	var room [8]int
	coordinates := l.space.Coordinates(room[:0], c)
	tile = l.tiling.TileOf(coordinates)
	return tile, l.tiles[tile].cells.Index(coordinates)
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
	// Kernels names the kernel set that runs the rules. It is not the one in Options after a fallback.
	Kernels string
}

// Stats may be called whenever the network is not running.
func (l *Lattice) Stats() Stats {
	s := Stats{Tiles: len(l.tiles), Bytes: l.bytes, Kernels: l.code.Kernels()}
	for _, t := range l.tiles {
		if t.evaluator != nil {
			s.Evaluations += t.evaluator.Count
		}
		s.Outputs += t.outputs
		s.End = max(s.End, t.end)
	}
	return s
}

func (o *Options) kernels() vm.Kernels {
	k, _ := vm.KernelsNamed(o.Kernels.Name()) // Only a name that works makes a rules.Kernels.
	return k
}
