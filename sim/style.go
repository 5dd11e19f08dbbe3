package sim

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/celldevs/celldevs/sim/internal/reading/text"
	"github.com/celldevs/celldevs/sim/internal/reporting/colour"
)

// A Style says how pictures and pages look. With the zero Style, the main port has the model's own
// palette if there is one, and anything else the ramp viridis over the range of its values.
type Style struct {
	// Palette is the path of a .pal file, or a ramp: "viridis", "inferno", "coolwarm" or "gray".
	Palette string
	// Low and High, unless both are 0, are the values at the ends of a ramp.
	Low, High float64
	// Bare leaves the legend out of a .png or a .gif.
	Bare bool
}

// Styled returns a recorder that draws in a style. It makes no difference to one that draws nothing.
func (rec Recorder) Styled(s Style) Recorder {
	if rec.start == nil {
		return rec
	}
	return Recorder{func(r *run) error {
		defer func(before Style) { r.style = before }(r.style)
		r.style = s
		return rec.start(r)
	}}
}

// scale returns the colours of the recorder that is starting, and the palette that it may offer.
// The model's own is meant for its main port.
func (r *run) scale(mainPort bool) (colour.Scale, colour.Palette, error) {
	s := r.style
	ramp := colour.RampNamed(s.Palette)
	scale := colour.Scale{Ramp: cmp.Or(ramp, colour.Ramps()[0])}
	if s.Low != 0 || s.High != 0 {
		if !(s.Low < s.High) || math.IsInf(s.Low, 0) || math.IsInf(s.High, 0) {
			return scale, nil, fmt.Errorf("got the range %g to %g, want two numbers, the lower first", s.Low, s.High)
		}
		scale.Range = &colour.Range{Low: s.Low, High: s.High}
	}
	if s.Palette == "" || ramp != nil {
		own := r.ownPalette()
		if mainPort && ramp == nil && scale.Range == nil {
			scale.Palette = own
		}
		return scale, own, nil
	}
	path, err := text.Find(s.Palette)
	if err != nil {
		var names []string
		for _, ramp := range colour.Ramps() {
			names = append(names, ramp.Name)
		}
		return scale, nil, fmt.Errorf("got the palette %q, want a file that exists or one of %s", s.Palette, strings.Join(names, ", "))
	}
	if scale.Range != nil {
		return scale, nil, fmt.Errorf("got a range and the palette %s, which has ranges of its own", s.Palette)
	}
	scale.Palette, err = colour.ReadPalette(text.Files{}, path)
	return scale, scale.Palette, err
}

// ownPalette returns that of the model, or nil. Nobody asked for it, so a fault in it is only a warning.
func (r *run) ownPalette() colour.Palette {
	files, path, found := r.model.loaded().Report().Companion(".pal")
	if !found {
		return nil
	}
	palette, err := colour.ReadPalette(files, path)
	if err != nil && r.options.Warn != nil {
		r.options.Warn(fmt.Sprintf("%v; the palette is not used", err))
	}
	return palette
}
