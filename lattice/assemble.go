package lattice

import (
	"fmt"
	"math/bits"
	"slices"
	"time"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/internal/vm/draw"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/delay"
	"github.com/celldevs/celldevs/lattice/internal/evaluate"
	"github.com/celldevs/celldevs/lattice/internal/fault"
	"github.com/celldevs/celldevs/lattice/internal/geometry"
	"github.com/celldevs/celldevs/lattice/internal/halo"
	"github.com/celldevs/celldevs/lattice/internal/observe"
	"github.com/celldevs/celldevs/lattice/internal/oscillation"
	"github.com/celldevs/celldevs/lattice/internal/pending"
	"github.com/celldevs/celldevs/lattice/internal/plane"
	"github.com/celldevs/celldevs/lattice/internal/quantize"
	"github.com/celldevs/celldevs/lattice/internal/stimulus"
	"github.com/celldevs/celldevs/lattice/internal/store"
	"github.com/celldevs/celldevs/lattice/internal/wake"
	"github.com/celldevs/celldevs/lattice/internal/zone"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
)

// A setup is what is known of a tile before its first step. The parts that take time to make are
// left to that step, so that all cores share the work.
type setup struct {
	memory tileMemory
	zones  *zone.Plan
	// listed has the initial values that are listed for the tile's cells, for each quantity.
	listed [][]listedRun
}

// addTiles makes the tiles, as far as the network must know them, and connects them.
func (l *Lattice) addTiles(net *lookahead.Network, memory []tileMemory) {
	var chains fault.Chains
	stimuli := l.space.stimuli()
	for i := range memory {
		cells := l.tiling.Tile(i)
		t := &tile{
			lattice: l, cells: cells,
			setup:       &setup{memory: memory[i], zones: l.zonesIn(cells)},
			queue:       pending.NewQueue(l.layout, l.kernels, memory[i].pending),
			stimuli:     stimulus.NewSchedule(cells, stimuli),
			oscillation: oscillation.NewDetector(l.options.RestlessRounds),
		}
		t.node = net.Add(fmt.Sprintf("%s tile %d", l.space.Name, i), t)
		t.monitors = observe.NewMonitors(cells, &t.planes, &t.queue.Due)
		t.faults = fault.NewLog(cells, &chains, (*host)(t).describeNeighbourhood)
		l.tiles = append(l.tiles, t)
	}
	l.listValues()
	l.addEntries()
	l.addExits()

	ends := make([]halo.End, len(l.tiles))
	for i, t := range l.tiles {
		ends[i] = halo.End{Tile: t.cells, Node: t.node, Lookahead: l.lookaheadOf(t), HasInputs: t.entries != nil}
		l.lookaheads = append(l.lookaheads, ends[i].Lookahead)
	}
	for i, exchange := range halo.Connect(ends, l.kernels) {
		l.tiles[i].halo = exchange
	}
}

func (s *Space) stimuli() (all []stimulus.Stimulus) {
	for _, one := range s.Stimuli {
		all = append(all, stimulus.Stimulus{Box: one.Box.halfOpen(), Port: int(one.Port), Value: one.Value, At: one.At, Period: one.Period, Count: one.Count})
	}
	return all
}

// halfOpen returns the same cells as geometry has them.
func (b Box) halfOpen() geometry.Box {
	high := make([]int, len(b.High))
	for axis, x := range b.High {
		high[axis] = x + 1
	}
	return geometry.Box{Low: b.Low, High: high}
}

// zonesIn numbers the zones of a tile as programs.zoned does.
func (l *Lattice) zonesIn(cells *geometry.Tile) *zone.Plan {
	plan := zone.NewPlan(cells)
	for i, z := range l.space.Zones {
		for _, box := range z.Boxes {
			plan.Add(box.halfOpen(), zone.Zone(l.programs.zoneOf[i]))
		}
	}
	return plan
}

// lookaheadOf returns the least delay of the rules that apply in a tile.
func (l *Lattice) lookaheadOf(t *tile) time.Duration {
	least := lookahead.Forever
	admit := func(p vm.Program) {
		if _, known := l.programs.lookaheads[p]; !known {
			l.programs.lookaheads[p], _ = l.programs.Lookahead(p)
		}
		least = min(least, l.programs.lookaheads[p])
	}
	for _, z := range t.setup.zones.Zones() {
		admit(l.programs.zoned[z])
	}
	for _, port := range t.entries.Ports() {
		admit(port.Program)
	}
	return least
}

// start is a tile's first Output, unless it has been restored: every cell sends its initial values.
func (t *tile) start() {
	inside := t.assemble()
	t.lattice.setInitialValues(t, inside)
	t.faults.MarkInitial()
	t.setup = nil

	// The planes hold the values already, so they become outputs only where something else needs them.
	everywhere := t.lattice.traced || t.writer.KeepsBags()
	for batch, lanes := range inside.Batches() {
		if word := int(batch.Word); everywhere || t.halo.Shows(word) || t.exits.HasWord(word) {
			t.queue.Due.AddPlanes(t.planes.Visible, batch, lanes)
		} else {
			t.waker.AddWord(word, lanes)
			t.outputs += int64(bits.OnesCount64(lanes) * t.planes.Ports)
		}
	}
}

// assemble makes the rest of a tile's parts, and returns the cells inside it. Their planes hold zeros.
func (t *tile) assemble() (inside bitmap.Bitmap) {
	l := t.lattice
	machine := l.code.NewMachine(t.setup.memory.machine, draw.Key(l.options.Stream), (*host)(t))
	for row := range t.cells.Rows(t.cells.Box) {
		machine.SetRow(row.Index/vm.StripCells, (row.Cells+vm.StripCells-1)/vm.StripCells, row.First)
	}
	inside = t.cells.Inside()
	t.planes = plane.NewSet(machine, l.layout, l.kernels)
	t.waker = wake.NewWaker(l.spread, inside, l.kernels)
	t.writer = store.NewWriter(store.Config{Planes: &t.planes, Senders: t.waker, Kernels: l.kernels, Recycle: t.queue.Recycle, Defers: l.outgrowsCache()})
	t.halo.Start(&t.planes, t.writer)
	t.horizons = t.halo.Horizons()

	delays := delay.Config{Queue: t.queue, Planes: &t.planes, Kernels: l.kernels}
	if t.horizons != nil {
		delays.Horizons = t.horizons
	}
	switch l.space.Delay {
	case rules.Inertial:
		t.delay = delay.NewInertial(delays, t.setup.memory.timers)
	case rules.Combined:
		t.delay = delay.NewCombined(delays, l.tiling.PlaneLength, machine.Choice)
	default:
		t.delay = delay.NewTransport(delays)
	}

	t.evaluator = evaluate.New(evaluate.Config{
		Machine: machine, Kernels: l.kernels, Programs: l.programs.zoned, Zones: t.setup.zones.Map(inside),
		Planes: &t.planes, Writer: t.writer, Reach: slices.Max(l.tiling.Shifts)/vm.Lanes + 1, Delay: t.delay, Faults: t.faults,
	})
	t.quantize = quantize.NewFilter(&t.planes, t.waker, l.quantizers(t.evaluator))
	return inside
}

// quantizers returns that of each port, or nil for a port that has none.
func (l *Lattice) quantizers(e *evaluate.Evaluator) []quantize.Quantizer {
	quantizers := make([]quantize.Quantizer, len(l.space.Ports))
	for port, program := range l.programs.releases {
		if program != none {
			quantizers[port] = func(batch *bitmap.Batch, lanes uint64) uint64 { return e.Run(program, batch, lanes)[0].Changed }
		}
	}
	return quantizers
}
