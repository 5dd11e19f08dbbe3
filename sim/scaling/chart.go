package scaling

import (
	"io"

	"github.com/celldevs/celldevs/sim/internal/reporting/chart"
)

func (s *Result) writeChart(w io.Writer) error {
	figure := chart.Figure{Title: s.title()}
	panel := func(y chart.Axis, series ...chart.Series) {
		var drawn []chart.Series
		for _, one := range series {
			if len(one.Points) > 0 {
				drawn = append(drawn, one)
			}
		}
		figure.Panels = append(figure.Panels, chart.Panel{X: chart.Axis{Label: "cores", Log: true}, Y: y, Series: drawn})
	}
	measured := func(y func(Point) float64) []chart.Series {
		own, shared := chart.Series{Name: "measured"}, chart.Series{Name: "oversubscribed"}
		for _, p := range s.Points {
			series := &own
			if s.shares(p) {
				series = &shared
			}
			series.Points = append(series.Points, chart.Point{X: float64(p.CPUs), Y: y(p)})
		}
		return []chart.Series{own, shared}
	}
	// compared puts the ideal and the projection beside the measured speedups.
	compared := func(y func(speedup, cpus float64) float64) []chart.Series {
		at := func(cpus int, speedup float64) chart.Point {
			return chart.Point{X: float64(cpus), Y: y(speedup, float64(cpus))}
		}
		most := s.Points[len(s.Points)-1].CPUs
		high, low := chart.Series{Name: "projection, at best"}, chart.Series{Name: "projection, at worst"}
		for _, p := range s.Projections {
			high.Points = append(high.Points, at(p.CPUs, p.High))
			low.Points = append(low.Points, at(p.CPUs, p.Low))
			most = max(most, p.CPUs)
		}
		ideal := chart.Series{Name: "ideal", Guide: true, Points: []chart.Point{at(1, 1), at(most, float64(most))}}
		return append(measured(func(p Point) float64 { return y(p.Speedup, float64(p.CPUs)) }), high, low, ideal)
	}
	panel(chart.Axis{Label: "speedup", Log: true}, compared(func(speedup, _ float64) float64 { return speedup })...)
	panel(chart.Axis{Label: "efficiency (%)"}, compared(func(speedup, cpus float64) float64 { return 100 * speedup / cpus })...)
	panel(chart.Axis{Label: "wall time (s)"}, measured(func(p Point) float64 { return p.Wall.Seconds() })...)
	panel(chart.Axis{Label: "time blocked (%)"}, measured(func(p Point) float64 { return 100 * p.Blocked })...)
	panel(chart.Axis{Label: "null messages per message"}, measured(Point.nullsPerMessage)...)
	panel(chart.Axis{Label: "recoveries"}, measured(func(p Point) float64 { return float64(p.Recoveries) })...)
	return figure.WriteSVG(w)
}
