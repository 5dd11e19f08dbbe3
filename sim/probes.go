package sim

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/celldevs/celldevs/internal/guard"
	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/sim/internal/reporting/output"
	"github.com/celldevs/celldevs/sim/internal/reporting/record"
)

// A Probe follows a quantity of the cell Low or, if High is given, its mean over the box with the
// corners Low and High. The mean leaves out undefined cells, and is rounded only once.
type Probe struct {
	Quantity  Quantity
	Low, High []int
}

// String returns a label such as "(10,20)" or "heart.v(0,0)..(9,9)".
func (p Probe) String() string {
	label := p.Quantity.Name + spellCell(p.Low)
	if p.Quantity.Space != "" {
		label = p.Quantity.Space + "." + label
	}
	if p.High != nil {
		label += ".." + spellCell(p.High)
	}
	return label
}

func spellCell(coordinates []int) string {
	parts := make([]string, len(coordinates))
	for i, x := range coordinates {
		parts[i] = strconv.Itoa(x)
	}
	return "(" + strings.Join(parts, ",") + ")"
}

// WatchProbes calls take with a value for each probe: at time 0, and at each time after whose rounds
// any of them differs. What [WatchFrames] says of its calls holds for these too.
func WatchProbes(probes []Probe, take func(at time.Duration, values []float64) error) Recorder {
	return Recorder{func(r *run) error {
		if len(probes) == 0 {
			return errors.New("got no probe to record")
		}
		recorder := &record.Probes{Take: func(at time.Duration, values []float64) error {
			return guard.Call(func() error { return take(at, values) })
		}}
		for _, p := range probes {
			found, err := r.model.findProbe(p)
			if err != nil {
				return fmt.Errorf("probe %v: %w", p, err)
			}
			recorder.Probes = append(recorder.Probes, found)
		}
		r.options.Recorders = append(r.options.Recorders, recorder)
		return needFunction(take != nil)
	}}
}

func (m *Model) findProbe(p Probe) (record.Probe, error) {
	space, quantity, err := m.find(p.Quantity)
	if err != nil {
		return record.Probe{}, err
	}
	name := Probe{Quantity{space.Name(), space.nameOf(quantity)}, p.Low, p.High}.String()
	if p.High == nil {
		p.High = p.Low
	}
	for _, corner := range [][]int{p.Low, p.High} {
		if !slices.EqualFunc(corner, space.cells.Size, func(x, size int) bool { return 0 <= x && x < size }) {
			size := len(space.cells.Size)
			return record.Probe{}, fmt.Errorf("got cell %s, want one from %s to %s", spellCell(corner), spellCell(make([]int, size)),
				spellCell(space.cells.Coordinates(nil, lattice.Cell(space.cells.Cells()-1))))
		}
	}
	var box lattice.Box
	for axis, x := range p.Low {
		box.Low, box.High = append(box.Low, min(x, p.High[axis])), append(box.High, max(x, p.High[axis]))
	}
	return record.Probe{Name: name, Space: space.id, Quantity: quantity, Box: box}, nil
}

// RecordProbes writes what [WatchProbes] gives as CSV: a column time_ms, and one for each probe.
func RecordProbes(path string, probes ...Probe) Recorder {
	return Recorder{func(r *run) error {
		file, err := r.create(path)
		if err != nil {
			return err
		}
		columns := []string{"time_ms"}
		for _, p := range probes {
			columns = append(columns, p.String())
		}
		table := output.NewCSV(file, columns...)
		row := make([]output.Field, len(columns))
		r.commitAtEnd(file, func(*Result) error { return table.Flush() })
		return WatchProbes(probes, func(at time.Duration, values []float64) error {
			row[0] = output.Milliseconds(at)
			for i, x := range values {
				row[i+1] = output.Number(x)
			}
			return table.Row(row...)
		}).start(r)
	}}
}
