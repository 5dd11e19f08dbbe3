package reference_test

import (
	"context"
	"math"
	"os"
	"path/filepath"
	"sort"
	"time"

	"github.com/celldevs/celldevs/sim/internal/reading/model"
	"github.com/celldevs/celldevs/sim/internal/running/engine"
)

// The ways to break a run in two.

func (p *product) saveAndResume(ctx context.Context, o engine.Options, s setting) (*engine.Result, error) {
	dir, err := os.MkdirTemp("", "celldevs")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	before := o
	before.Until = min(s.breakAt, o.Until)
	before.Checkpoint = filepath.Join(dir, "checkpoint")
	// The resumed run gives the warnings of both.
	var warnings []string
	before.Warn = func(warning string) { warnings = append(warnings, warning) }
	if _, err := engine.Run(ctx, p.model, before); err != nil {
		for _, warning := range warnings {
			o.Warn(warning)
		}
		return nil, err
	}
	o.Resume = before.Checkpoint
	o.Tiles = s.resumedTiles
	return engine.Run(ctx, p.model, o)
}

func (p *product) step(ctx context.Context, o engine.Options, s setting) (*engine.Result, error) {
	breakAt := min(s.breakAt, o.Until)
	knownUntil := max(breakAt, lastSurprise(p.events))
	known := sort.Search(len(p.events), func(i int) bool { return p.events[i].Time > knownUntil })
	o.Events = p.events[:known]
	o.TakesInputs = true
	simulation, err := engine.Start(ctx, p.model, o)
	if err != nil {
		return nil, err
	}
	if simulation.Advance(breakAt) == nil {
		if err := simulation.Send(p.events[known:]); err != nil {
			return nil, err
		}
		_ = simulation.Advance(o.Until) // Close returns the failure.
	}
	return simulation.Close()
}

// lastSurprise is the time of the last event that is longer or larger than those before it on its port.
// The cells are compiled for such values, so they must be known at the start.
func lastSurprise(events []model.Event) (last time.Duration) {
	longest, largest := map[int]int{}, map[int]float64{}
	for _, e := range events {
		x := value(e.Value)
		if len(x.Tuple) > longest[e.Port] {
			longest[e.Port] = len(x.Tuple)
			last = e.Time
		}
		for _, element := range append(x.Tuple, x.Number) {
			if math.Abs(element) > largest[e.Port] {
				largest[e.Port] = math.Abs(element)
				last = e.Time
			}
		}
	}
	return last
}
