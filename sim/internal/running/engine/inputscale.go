package engine

import (
	"math"

	"github.com/celldevs/celldevs/sim/internal/reading/model"
)

// inputScales returns, for each component, the size of the largest number that the run's events bring it.
func (s *Simulation) inputScales() []float64 {
	byPort := make([]float64, len(s.model.Inputs))
	for _, event := range s.options.Events {
		byPort[event.Port] = larger(byPort[event.Port], event.Value.Float())
		for i := 1; i < event.Value.Len(); i++ {
			byPort[event.Port] = larger(byPort[event.Port], event.Value.At(i))
		}
	}
	scales := make([]float64, len(s.model.Components))
	for _, link := range s.model.Links {
		if link.From.Component == model.Environment && !leavesTop(link) {
			scales[link.To.Component] = max(scales[link.To.Component], byPort[link.From.Port])
		}
	}
	return scales
}

// larger ignores ? and inf, which mark a state and measure nothing.
func larger(scale, x float64) float64 {
	if size := math.Abs(x); size > scale && size < math.MaxFloat64 {
		return size
	}
	return scale
}
