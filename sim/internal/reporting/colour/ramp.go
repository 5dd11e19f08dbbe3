// Package colour turns values into colours: along a ramp, or by the bands of a CD++ palette.
package colour

import (
	"image/color"
	"strings"
	"sync"

	"gonum.org/v1/plot/palette"
	"gonum.org/v1/plot/palette/moreland"
)

// Steps is the number of colours in a ramp. It leaves room in a GIF's 256 for lettering.
const Steps = 224

// A Ramp runs from the colour of the least value to that of the greatest, in steps that look equal.
type Ramp struct {
	Name    string
	Colours [Steps]color.RGBA
}

// Ramps returns every ramp. The first is the default.
var Ramps = sync.OnceValue(func() []*Ramp {
	return []*Ramp{
		sample("viridis", through(0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725)),
		sample("inferno", through(0x000004, 0x210c4a, 0x57106e, 0x8a226a, 0xbc3754, 0xe45a31, 0xf98e09, 0xf9cb35, 0xfcffa4)),
		sample("coolwarm", moreland.SmoothBlueRed()),
		sample("gray", through(0x000000, 0xffffff)),
	}
})

// RampNamed returns the ramp of a name in any letter case, or nil.
func RampNamed(name string) *Ramp {
	if strings.EqualFold(name, "grey") {
		name = "gray"
	}
	for _, r := range Ramps() {
		if strings.EqualFold(r.Name, name) {
			return r
		}
	}
	return nil
}

// through joins ever lighter colours so that lightness is linear in the value.
func through(stops ...uint32) palette.ColorMap {
	colours := make([]color.Color, len(stops))
	for i, rgb := range stops {
		colours[i] = color.RGBA{uint8(rgb >> 16), uint8(rgb >> 8), uint8(rgb), 255}
	}
	joined, err := moreland.NewLuminance(colours)
	if err != nil {
		panic(err)
	}
	return joined
}

func sample(name string, m palette.ColorMap) *Ramp {
	m.SetMin(0)
	m.SetMax(1)
	r := &Ramp{Name: name}
	for i := range r.Colours {
		c, err := m.At(float64(i) / (Steps - 1))
		if err != nil {
			panic(err)
		}
		r.Colours[i] = color.RGBAModel.Convert(c).(color.RGBA)
	}
	return r
}
