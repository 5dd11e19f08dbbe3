package sim

import (
	"cmp"
	"errors"
	"math"

	"github.com/celldevs/celldevs/internal/guard"
	"github.com/celldevs/celldevs/sim/internal/reporting/record"
)

// WatchActivation calls take at the end of a run with an activation map: for each cell the first time,
// in milliseconds, after whose rounds the quantity was at least the threshold, or NaN if it never was.
func WatchActivation(q Quantity, threshold float64, take func(Grid) error) Recorder {
	return Recorder{func(r *run) error {
		grid, err := r.watchActivation(q, threshold)
		r.finishers = append(r.finishers, func(*Result) error { return guard.Call(func() error { return take(grid) }) })
		return cmp.Or(err, needFunction(take != nil))
	}}
}

// RecordActivation writes the map that [WatchActivation] gives, in any format of [RecordFinal].
func RecordActivation(path string, q Quantity, threshold float64) Recorder {
	return Recorder{func(r *run) error {
		grid, err := r.watchActivation(q, threshold)
		if err != nil {
			return err
		}
		return r.writeGridAtEnd(path, q, "activation time (ms)", func(*Result) Grid { return grid })
	}}
}

// watchActivation returns a grid that can be read once the run has ended.
func (r *run) watchActivation(q Quantity, threshold float64) (Grid, error) {
	space, quantity, err := r.model.find(q)
	if err != nil {
		return Grid{}, err
	}
	if math.IsNaN(threshold) {
		return Grid{}, errors.New("got the threshold NaN, want a number")
	}
	recorder := &record.Activation{
		Name: space.Name() + "." + space.nameOf(quantity), Space: space.id, Cells: space.cells.Cells(), Quantity: quantity, Threshold: threshold,
	}
	if err := r.reserve("the activation map of "+recorder.Name, recorder.Cells); err != nil {
		return Grid{}, err
	}
	r.options.Recorders = append(r.options.Recorders, recorder)
	return Grid{space: space.cells, name: "activation_ms", read: recorder.Read}, nil
}
