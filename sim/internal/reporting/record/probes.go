package record

import (
	"context"
	"io"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
	"github.com/celldevs/celldevs/sim/internal/running/checkpoint"
	"github.com/celldevs/celldevs/sim/internal/running/engine"
)

// A Probe is the mean of a quantity over a box.
type Probe struct {
	// Name says which quantity and box these are.
	Name     string
	Space    model.ComponentID
	Quantity lattice.Quantity
	Box      lattice.Box
}

// Probes is the recorder that gives the values of some probes at time 0, and whenever any of them changes.
type Probes struct {
	Probes []Probe
	// Take gets a value for each probe, valid during the call.
	Take func(at time.Duration, values []float64) error

	means   []*lattice.Probe
	journal *checkpoint.Journal
	// taken is the last row that Take got.
	values, taken []float64
}

func (p *Probes) String() string {
	names := make([]string, len(p.Probes))
	for i, probe := range p.Probes {
		names[i] = probe.Name
	}
	return "probes of " + strings.Join(names, ", ")
}

func (p *Probes) Attach(_ context.Context, net *lookahead.Network, run *engine.Result, journal *checkpoint.Journal) {
	p.journal = journal
	p.values = make([]float64, len(p.Probes))
	node := net.AddObserver("probes", engine.Observer(p.observe))
	for _, probe := range p.Probes {
		p.means = append(p.means, run.Lattice(probe.Space).Probe(node, probe.Quantity, probe.Box))
	}
}

func (p *Probes) observe(at lookahead.Instant) error {
	for i, mean := range p.means {
		if mean.Receive() {
			p.values[i] = mean.Mean()
		}
	}
	if slices.EqualFunc(p.values, p.taken, func(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }) {
		return nil
	}
	return p.take(at.Time, p.values)
}

func (p *Probes) take(t time.Duration, values []float64) error {
	p.taken = append(p.taken[:0], values...)
	if p.journal != nil {
		if err := writeRow(p.journal, t, int64(len(values)), 1, readerOf(values, 0)); err != nil {
			return err
		}
	}
	return p.Take(t, values)
}

// Save needs only the journal: a resumed run's tiles send their sums afresh.
func (p *Probes) Save(w io.Writer, _ time.Duration) error { return p.journal.Copy(w) }

func (p *Probes) Restore(saved io.Reader, _, until time.Duration) error {
	if saved == nil {
		return nil
	}
	return replay(saved, until, p.values, p.take)
}

func (p *Probes) Finish(context.Context, time.Duration, time.Duration) error { return nil }
