// Package evaluate runs the local function of the cells that a round has woken, and hands the
// results that are changes to the delay.
//
// The machine takes 64 cells at a time, so the work here is to make full batches. Words that are
// mostly awake run as they lie, up to a block in one call. The strips of emptier words are
// collected into batches, one zone at a time.
package evaluate

import (
	"math"
	"math/bits"

	"github.com/celldevs/celldevs/internal/invariant"
	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/delay"
	"github.com/celldevs/celldevs/lattice/internal/fault"
	"github.com/celldevs/celldevs/lattice/internal/plane"
	"github.com/celldevs/celldevs/lattice/internal/store"
	"github.com/celldevs/celldevs/lattice/internal/threshold"
	"github.com/celldevs/celldevs/lattice/internal/wake"
	"github.com/celldevs/celldevs/lattice/internal/zone"
	"github.com/celldevs/celldevs/lookahead"
)

// A Config is what an Evaluator works with.
type Config struct {
	Machine *vm.Machine
	Kernels vm.Kernels
	// Programs has the rules of each zone.
	Programs []vm.Program
	Zones    zone.Map
	// Planes are read through Writer, by up to Reach words past that of the reader.
	Planes *plane.Set
	Writer *store.Writer
	Reach  int
	Delay  delay.Delay
	// Faults is where the machine's host puts them. After one, results are dropped.
	Faults *fault.Log
}

// An Evaluator evaluates the cells of one tile.
type Evaluator struct {
	// Count is the number of evaluations so far.
	Count int64

	machine *vm.Machine
	zones   zone.Map
	writer  *store.Writer
	reach   int
	faults  *fault.Log
	// leastStrips is the number of woken strips from which a word runs as it lies.
	leastStrips int
	// leastWords is the number of such words from which they run in one call.
	leastWords int

	delay delay.Delay
	// blocks is the delay again if it takes whole blocks, or else nil.
	blocks *delay.Transport

	// collectors has one for each zone; busy lists those with cells in this round.
	collectors []collector
	busy       []*collector

	// results has the instant, and the batch that is running.
	results delay.Results
	// word and slot are room for one word of a block, and its results.
	word bitmap.Batch
	slot vm.Slot
}

// New returns an evaluator that has counted nothing.
func New(c Config) *Evaluator {
	e := &Evaluator{
		machine: c.Machine, zones: c.Zones, writer: c.Writer, reach: c.Reach, faults: c.Faults, delay: c.Delay,
		leastStrips: 6, leastWords: threshold.RunWords, results: delay.Results{Kernels: c.Kernels},
	}
	if c.Planes.Visible[0].Numbers == nil {
		e.leastStrips = 3 // With bytes, collecting strips gains less.
	}
	switch d := c.Delay.(type) {
	case *delay.Transport:
		if c.Planes.Fields == 1 {
			e.blocks = d
		}
	case *delay.Combined:
		e.leastWords = math.MaxInt // It asks the machine about each result, which only the last batch keeps.
	}
	e.collectors = make([]collector, len(c.Programs))
	for i, program := range c.Programs {
		e.collectors[i] = collector{program: program, batch: bitmap.Batch{Word: bitmap.Scattered}}
	}
	return e
}

// Begin sets the instant of the evaluations that follow. In the last round of a time, a zero delay is a fault.
func (e *Evaluator) Begin(now lookahead.Instant, isLast bool) {
	e.results.Now = now
	e.machine.SetInstant(now.Time, now.Round, isLast)
}

// Machine returns the one that evaluates.
func (e *Evaluator) Machine() *vm.Machine { return e.machine }

// Running returns the batch that the machine is at, for its host.
func (e *Evaluator) Running() *bitmap.Batch { return e.results.Batch }

// Run runs a program that is no local function, and so neither counts nor has outputs.
func (e *Evaluator) Run(program vm.Program, batch *bitmap.Batch, lanes uint64) []vm.Slot {
	e.results.Batch = batch
	return e.machine.Run(program, &batch.Strips, lanes)
}

// Cell evaluates one cell with other rules than those of its zone.
func (e *Evaluator) Cell(program vm.Program, index int) {
	e.writer.Through(index>>6 + e.reach)
	lane := e.word.SetCell(index)
	e.batch(program, &e.word, lane)
}

// Woken evaluates some cells, each once.
func (e *Evaluator) Woken(cells *wake.Cells) {
	before := e.Count
	if len(cells.Strips) > 0 {
		e.strips(cells.Strips)
	}
	sole, undivided := e.zones.Sole()
	for rest := cells.Words; len(rest) > 0; {
		words := rest[:nextRun(rest)]
		rest = rest[len(words):]
		e.writer.Through(words[len(words)-1].Index + e.reach)
		if undivided && e.areDense(words) {
			e.words(&e.collectors[sole], words)
			continue
		}
		for _, w := range words {
			e.collect(w.Index, w.Lanes)
		}
	}
	if len(e.busy) > 0 {
		e.emptyCollectors()
	}
	if invariant.Enabled {
		invariant.Assert(e.Count-before == int64(cells.Count()), "%d cells woke and %d were evaluated", cells.Count(), e.Count-before)
	}
}

// areDense reports whether the words are dense on the whole. Collecting the odd ragged one would cost more than it saves.
func (e *Evaluator) areDense(words []vm.Word) bool {
	strips := 0
	for i := 0; i < len(words); i += 4 { // A sample will do.
		strips += bits.OnesCount64(bitmap.OccupiedStrips(words[i].Lanes))
	}
	return strips >= e.leastStrips*((len(words)+3)/4)
}

// batch evaluates some lanes.
func (e *Evaluator) batch(program vm.Program, batch *bitmap.Batch, lanes uint64) {
	e.Count += int64(bits.OnesCount64(lanes))
	slots := e.Run(program, batch, lanes)
	if e.faults.Fault() != nil {
		return // The other cells are still evaluated, to find the first that fails.
	}
	for i := range slots {
		if slots[i].Changed != 0 {
			e.results.Slot = &slots[i]
			e.delay.Hold(&e.results)
		}
	}
}
