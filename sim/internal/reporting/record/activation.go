package record

import (
	"context"
	"fmt"
	"io"
	"time"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
	"github.com/celldevs/celldevs/sim/internal/reporting/output"
	"github.com/celldevs/celldevs/sim/internal/running/checkpoint"
	"github.com/celldevs/celldevs/sim/internal/running/engine"
)

// Activation is the recorder of the first time at which each cell reaches a threshold.
type Activation struct {
	// Name says which quantity of which space this is.
	Name      string
	Space     model.ComponentID
	Cells     int64
	Quantity  lattice.Quantity
	Threshold float64

	times *lattice.Activation
}

func (a *Activation) String() string {
	return fmt.Sprintf("activation map of %s at %g", a.Name, a.Threshold)
}

func (a *Activation) Attach(_ context.Context, _ *lookahead.Network, run *engine.Result, _ *checkpoint.Journal) {
	a.times = run.Lattice(a.Space).Activation(a.Quantity, a.Threshold)
}

// Read fills dst in cell order with times in milliseconds, and NaN for never.
func (a *Activation) Read(from int64, dst []float64) { a.times.Read(lattice.Cell(from), dst) }

func (a *Activation) Save(w io.Writer, _ time.Duration) error {
	return output.WriteFloats(w, a.Cells, a.Read)
}

func (a *Activation) Restore(saved io.Reader, _, _ time.Duration) error {
	times := make([]float64, min(a.Cells, stretch))
	for from := int64(0); from < a.Cells && saved != nil; from += stretch {
		times = times[:min(a.Cells-from, stretch)]
		if err := readFloats(saved, times); err != nil {
			return err
		}
		a.times.Write(lattice.Cell(from), times)
	}
	return nil
}

func (a *Activation) Finish(context.Context, time.Duration, time.Duration) error { return nil }
