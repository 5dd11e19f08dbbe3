package lattice

import (
	"time"

	"github.com/celldevs/celldevs/internal/order"
	"github.com/celldevs/celldevs/lattice/internal/delay"
	"github.com/celldevs/celldevs/lattice/internal/evaluate"
	"github.com/celldevs/celldevs/lattice/internal/fault"
	"github.com/celldevs/celldevs/lattice/internal/geometry"
	"github.com/celldevs/celldevs/lattice/internal/halo"
	"github.com/celldevs/celldevs/lattice/internal/link"
	"github.com/celldevs/celldevs/lattice/internal/observe"
	"github.com/celldevs/celldevs/lattice/internal/oscillation"
	"github.com/celldevs/celldevs/lattice/internal/pending"
	"github.com/celldevs/celldevs/lattice/internal/plane"
	"github.com/celldevs/celldevs/lattice/internal/quantize"
	"github.com/celldevs/celldevs/lattice/internal/stimulus"
	"github.com/celldevs/celldevs/lattice/internal/store"
	"github.com/celldevs/celldevs/lattice/internal/wake"
	"github.com/celldevs/celldevs/lookahead"
)

// A tile is a box of cells, and a process of the conservative protocol. It has no object per
// cell: a cell is an index in each plane, and a bit in each bitmap.
//
// The tile only takes its parts through a round. None of them knows it.
type tile struct {
	lattice *Lattice
	cells   *geometry.Tile
	node    *lookahead.Node
	// setup is what the first step needs, and nil after it.
	setup *setup
	now   lookahead.Instant
	// outputs and end are for Stats.
	outputs int64
	end     time.Duration

	planes plane.Set

	// These make a round's outputs, in this order. Parts that a tile has no use for are nil.
	queue    *pending.Queue
	delay    delay.Delay
	quantize *quantize.Filter
	stimuli  stimulus.Schedule

	// These pass them on.
	halo     *halo.Exchange
	horizons *halo.Horizons
	exits    *link.Outputs
	monitors observe.Monitors

	// These make the transition.
	writer      *store.Writer
	waker       *wake.Waker
	entries     *link.Inputs
	oscillation oscillation.Detector
	evaluator   *evaluate.Evaluator
	faults      *fault.Log
}

// Next returns the instant of the earliest pending output.
func (t *tile) Next() lookahead.Instant {
	if t.setup != nil {
		return lookahead.Instant{}
	}
	next := lookahead.Earlier(t.queue.Next(), lookahead.Instant{Time: t.stimuli.Next()})
	if !t.monitors.IsEmpty() {
		next = lookahead.Earlier(next, t.monitors.Next(t.now, t.evaluator.Count))
	}
	return next
}

// Output is the send phase as others see it: what is due goes to the neighbouring tiles, over
// links and to observers. The tile's own cells get it in Transition, just before they read it.
func (t *tile) Output(at lookahead.Instant) error {
	t.now = at
	due := &t.queue.Due
	if t.setup != nil {
		t.start()
	} else {
		t.delay.Release(at)
		if t.quantize != nil {
			t.quantize.Apply(due)
		}
	}
	if at.Time == t.stimuli.Next() {
		t.stimuli.Apply(&t.planes, due)
	}

	t.halo.Send(due)
	if t.exits != nil {
		t.exits.Send(due)
	}
	t.monitors.Output(at, t.evaluator.Count)
	t.declareHorizons()
	// A fault in a formula waits for Transition, since a failing Output sends nothing, and what others
	// then saw would depend on the tiling.
	return nil
}

// Transition makes everything sent in this round visible, and then evaluates, once, each cell that received any of it.
func (t *tile) Transition(at lookahead.Instant) error {
	t.now = at
	t.halo.Receive()
	t.outputs += int64(t.queue.Due.Store(t.writer))

	sampled := t.oscillation.Samples(order.Round(at.Round))
	woken := t.waker.Wake(sampled || t.entries != nil)
	before := t.evaluator.Count
	t.evaluator.Begin(at, t.inLastRound())
	if t.entries != nil {
		t.takeInputs(woken)
	}
	if sampled {
		t.stopOscillation(woken)
	}
	t.evaluator.Woken(woken)
	if t.evaluator.Count > before {
		t.end = at.Time
	}

	t.writer.EndRound()
	t.queue.EndRound()
	t.declareHorizons()
	return t.lattice.failure(t.faults)
}

// takeInputs runs the port rules of the cells that have a linked input, and not their local rules.
func (t *tile) takeInputs(woken *wake.Cells) {
	t.entries.Receive(t.evaluator.Machine(), func(port *link.Input, values int) {
		if values > 1 && !port.SeesAll {
			const cause = "several inputs arrived in one round; only the first on the alphabetically first port is acted on"
			t.faults.Warn(t.now, port.Index, t.lattice.space.Pos, cause)
		}
		woken.Remove(port.Index)
		t.evaluator.Cell(port.Program, port.Index)
	})
}

// stopOscillation makes this round the last for the cells that have been found to oscillate.
func (t *tile) stopOscillation(woken *wake.Cells) {
	oscillating := t.oscillation.Sample(t.now.Time, order.Round(t.now.Round), woken.Words)
	t.evaluator.Begin(t.now, true)
	t.evaluator.Woken(&wake.Cells{Words: oscillating})
	t.evaluator.Begin(t.now, t.inLastRound())
}

func (t *tile) inLastRound() bool {
	return order.Round(t.now.Round).InTurn()+1 >= t.lattice.options.MaxRounds
}

func (t *tile) declareHorizons() {
	if t.horizons != nil {
		t.horizons.Declare(t.now.Time, t.stimuli.Next())
	}
}
