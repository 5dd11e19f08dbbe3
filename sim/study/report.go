package study

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/sim/internal/reporting/chart"
	"github.com/celldevs/celldevs/sim/internal/reporting/output"
)

func kindName(q lattice.Quantizer) string {
	if q.Quantum == 0 {
		return "none"
	}
	return q.Kind.String()
}

func seriesName(q lattice.Quantizer) string {
	if q.Kind.IsDynamic() {
		return fmt.Sprintf("%s, ratio %g", kindName(q), q.Ratio)
	}
	return kindName(q)
}

func (r *Result) rows() []Trial { return slices.Concat([]Trial{r.Unquantized}, r.Trials) }

func (r *Result) title() string {
	title := fmt.Sprintf("%s of %s, compared every %v until %v", r.Quantity.Name, r.Quantity.Space, r.Every, r.Until)
	return strings.ReplaceAll(title, "µ", "u")
}

func (r *Result) errorLabel() string {
	return "cumulative error (" + strings.TrimSpace(r.Units+" s") + ")"
}

// WriteTable writes the study for people, a line for each run.
func (r *Result) WriteTable(w io.Writer) error {
	buffer := bufio.NewWriter(w)
	table := tabwriter.NewWriter(buffer, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintln(buffer, r.title())
	fmt.Fprintf(table, "quantizer\tquantum\tratio\t%s\tmax error\tvalues sent\tshare\tevaluations\twall\t\n", r.errorLabel())
	for _, t := range r.rows() {
		fmt.Fprintf(table, "%s\t%s\t%s\t", kindName(t.Quantizer), unlessZero(t.Quantizer.Quantum), unlessZero(t.Quantizer.Ratio))
		if t.Err != nil {
			fmt.Fprintln(table, "failed\t-\t-\t-\t-\t-\t")
			continue
		}
		share := 100 * float64(t.Stats.Outputs) / float64(r.Unquantized.Stats.Outputs)
		fmt.Fprintf(table, "%.3g\t%.3g\t%d\t%.2f%%\t%d\t%.3fs\t",
			t.CumulativeError, t.MaxError, t.Stats.Outputs, share, t.Stats.Evaluations, t.Stats.Wall.Seconds())
		if t.Undefined > 0 {
			fmt.Fprintf(table, "  (%d values undefined in one run only)", t.Undefined)
		}
		fmt.Fprintln(table)
	}
	table.Flush() // The buffer keeps a failure.
	return buffer.Flush()
}

func unlessZero(x float64) string {
	if x == 0 {
		return "-"
	}
	return fmt.Sprint(x)
}

// writeCSV writes a row for each run, the unquantized one first. A failed run has NaN for its figures.
func (r *Result) writeCSV(w io.Writer) error {
	table := output.NewCSV(w, "quantizer", "quantum", "ratio",
		"cumulative_error", "max_error", "undefined", "outputs", "evaluations", "wall_s")
	for _, t := range r.rows() {
		figures := []output.Field{
			output.Number(t.CumulativeError), output.Number(t.MaxError), output.Int(t.Undefined),
			output.Int(t.Stats.Outputs), output.Int(t.Stats.Evaluations), output.Number(t.Stats.Wall.Seconds()),
		}
		if t.Err != nil {
			figures = slices.Repeat([]output.Field{output.Number(math.NaN())}, len(figures))
		}
		q := t.Quantizer
		table.Row(append([]output.Field{output.Text(kindName(q)), output.Number(q.Quantum), output.Number(q.Ratio)}, figures...)...)
	}
	return table.Flush()
}

// writeSVG draws each figure against the quantum, and the error against the values sent.
// An error of 0 cannot be drawn on its logarithmic axis.
func (r *Result) writeSVG(w io.Writer) error {
	type measure struct {
		axis chart.Axis
		of   func(Trial) float64
	}
	var (
		quantum     = measure{chart.Axis{Label: "quantum", Log: true}, func(t Trial) float64 { return t.Quantizer.Quantum }}
		errorSum    = measure{chart.Axis{Label: r.errorLabel(), Log: true}, func(t Trial) float64 { return t.CumulativeError }}
		sent        = measure{chart.Axis{Label: "values sent", Log: true}, func(t Trial) float64 { return float64(t.Stats.Outputs) }}
		evaluations = measure{chart.Axis{Label: "evaluations"}, func(t Trial) float64 { return float64(t.Stats.Evaluations) }}
		wall        = measure{chart.Axis{Label: "wall time (s)"}, func(t Trial) float64 { return t.Stats.Wall.Seconds() }}
	)
	panel := func(x, y measure) chart.Panel {
		p := chart.Panel{X: x.axis, Y: y.axis}
		guide := chart.Series{Name: "unquantized", Guide: true}
		for _, t := range r.Trials {
			if name := seriesName(t.Quantizer); len(p.Series) == 0 || p.Series[len(p.Series)-1].Name != name {
				p.Series = append(p.Series, chart.Series{Name: name})
			}
			at := chart.Point{X: x.of(t), Y: y.of(t)}
			if t.Err != nil {
				at.Y = math.NaN()
			}
			series := &p.Series[len(p.Series)-1]
			series.Points = append(series.Points, at)
			if len(p.Series) == 1 {
				guide.Points = append(guide.Points, chart.Point{X: at.X, Y: y.of(r.Unquantized)})
			}
		}
		p.Series = append(p.Series, guide)
		return p
	}
	return chart.Figure{Title: "Quantization: " + r.title(), Panels: []chart.Panel{
		panel(quantum, errorSum), panel(quantum, sent), panel(sent, errorSum), panel(quantum, evaluations), panel(quantum, wall),
	}}.WriteSVG(w)
}
