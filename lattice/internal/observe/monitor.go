// Package observe has the monitors: the parts of recorders that run inside a tile, next to its
// planes. A monitor reads and never writes, so no result depends on one.
package observe

import (
	"time"

	"github.com/celldevs/celldevs/internal/order"
	"github.com/celldevs/celldevs/lattice/internal/geometry"
	"github.com/celldevs/celldevs/lattice/internal/pending"
	"github.com/celldevs/celldevs/lattice/internal/plane"
	"github.com/celldevs/celldevs/lookahead"
)

// A View is what a monitor sees of its tile.
type View struct {
	Tile *geometry.Tile
	// Planes are there from the tile's first step on.
	Planes *plane.Set
	// Due has what the cells send in this round.
	Due *pending.Outputs
	// Now is the instant of the tile's latest step, and Evaluations its count by then. Every change comes with an evaluation.
	Now         lookahead.Instant
	Evaluations int64
}

// afterAllRounds returns the instant in which monitors read the planes of a time.
func afterAllRounds(t time.Duration) lookahead.Instant {
	return lookahead.Instant{Time: t, Round: int64(order.Final)}
}

// A Monitor follows one tile.
type Monitor interface {
	// Next is the instant at which the monitor needs an Output even if no cell is due.
	Next(v *View) lookahead.Instant
	// Output is called in every Output of the tile, when v.Due is complete.
	Output(v *View)
}

// Monitors are all those of one tile.
type Monitors struct {
	view View
	list []Monitor
}

// NewMonitors returns none yet, for a tile with the given parts.
func NewMonitors(tile *geometry.Tile, planes *plane.Set, due *pending.Outputs) Monitors {
	return Monitors{view: View{Tile: tile, Planes: planes, Due: due}}
}

// Add takes a monitor.
func (m *Monitors) Add(monitor Monitor) { m.list = append(m.list, monitor) }

// IsEmpty reports whether there is no monitor.
func (m *Monitors) IsEmpty() bool { return len(m.list) == 0 }

// Next returns the earliest instant that any monitor needs, after a step.
func (m *Monitors) Next(now lookahead.Instant, evaluations int64) lookahead.Instant {
	m.view.Now = now
	m.view.Evaluations = evaluations
	next := lookahead.Never()
	for _, monitor := range m.list {
		next = lookahead.Earlier(next, monitor.Next(&m.view))
	}
	return next
}

// Output shows an Output to all monitors.
func (m *Monitors) Output(now lookahead.Instant, evaluations int64) {
	m.view.Now = now
	m.view.Evaluations = evaluations
	for _, monitor := range m.list {
		monitor.Output(&m.view)
	}
}

// A Sends is a monitor of the rounds in which some cell sends.
type Sends func(v *View)

// Next implements Monitor.
func (Sends) Next(*View) lookahead.Instant { return lookahead.Never() }

// Output implements Monitor.
func (s Sends) Output(v *View) {
	if !v.Due.IsEmpty() {
		s(v)
	}
}
