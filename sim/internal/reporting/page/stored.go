package page

import (
	"encoding/binary"
	"image/color"
	"math"
	"time"

	"github.com/celldevs/celldevs/sim/internal/reporting/colour"
)

// The data of a page, as assets/frames.js describes it to the scripts. Times are in nanoseconds,
// and bytes become base64. A page carries its own reader, so the version is for other readers.
type (
	storedRun struct {
		Version int           `json:"version"`
		Movies  []storedMovie `json:"movies"`
		Curves  []storedCurve `json:"curves"`
		Ramps   []storedRamp  `json:"ramps"`
		Ramp    string        `json:"ramp"`
		Palette []storedBand  `json:"palette"`
		Banded  bool          `json:"banded"`
		Range   []float64     `json:"range"`
	}
	storedMovie struct {
		Space  string          `json:"space"`
		Name   string          `json:"name"`
		Units  string          `json:"units"`
		Size   []int           `json:"size"`
		Stride []int           `json:"stride"`
		Step   time.Duration   `json:"step"`
		Times  []time.Duration `json:"times"`
		Frames []packedFrame   `json:"frames"`
	}
	storedCurve struct {
		Name  string `json:"name"`
		Movie int    `json:"movie"`
		Low   []int  `json:"low"`
		High  []int  `json:"high"`
		// Points holds a time and a value in turn, as little-endian float64.
		Points  []byte        `json:"points"`
		Stretch time.Duration `json:"stretch"`
	}
	storedRamp struct {
		Name string `json:"name"`
		RGB  []byte `json:"rgb"`
	}
	storedBand struct {
		Low  float64 `json:"low"`
		High float64 `json:"high"`
		RGB  []byte  `json:"rgb"`
	}
)

func (p *Page) stored(room int) storedRun {
	run := storedRun{Version: 1, Movies: []storedMovie{}, Curves: []storedCurve{}, Ramp: p.Scale.Ramp.Name, Banded: len(p.Scale.Palette) > 0}
	for _, c := range p.Curves {
		stored := storedCurve{Name: c.Name, Low: c.Low, High: c.High, Points: []byte{}, Stretch: c.stretch}
		for i, m := range p.Movies {
			if m.Space == c.Space && m.Name == c.Quantity {
				stored.Movie = i
			}
		}
		for _, point := range c.points {
			stored.Points = binary.LittleEndian.AppendUint64(stored.Points, bitsOf(float64(point.time)))
			stored.Points = binary.LittleEndian.AppendUint64(stored.Points, bitsOf(point.value))
		}
		run.Curves = append(run.Curves, stored)
		room -= len(stored.Points)
	}
	for _, m := range fitAll(p.Movies, room) {
		run.Movies = append(run.Movies, storedMovie{m.Space, m.Name, m.Units, m.Size, m.Stride, m.Schedule.Step, m.times, m.packed})
	}
	for _, r := range colour.Ramps() {
		run.Ramps = append(run.Ramps, storedRamp{r.Name, channels(r.Colours[:]...)})
	}
	for _, b := range p.Palette {
		run.Palette = append(run.Palette, storedBand{finite(b.Low), finite(b.High), channels(b.Colour)})
	}
	if r := p.Scale.Range; r != nil {
		run.Range = []float64{r.Low, r.High}
	}
	return run
}

func channels(colours ...color.RGBA) (rgb []byte) {
	for _, c := range colours {
		rgb = append(rgb, c.R, c.G, c.B)
	}
	return rgb
}

// finite is for JSON, which has no infinity.
func finite(x float64) float64 { return max(-math.MaxFloat64, min(x, math.MaxFloat64)) }
