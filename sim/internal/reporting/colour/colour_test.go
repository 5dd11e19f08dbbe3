package colour

import (
	"image/color"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"golang.org/x/text/encoding/unicode"

	"github.com/celldevs/celldevs/sim/internal/reading/text"
)

const (
	bracketed = "[-1.5;0] 255 0 0\n[0;1] 0 128 0\n[5;5] 0 0 255\n"
	saved     = "VALIDSAVEDFILE\n255,0,0\n0,128,0\n0,0,255\n-1.5,0.0\n0.0,1.0\n5,5\n"
)

var red, green, blue = color.RGBA{255, 0, 0, 255}, color.RGBA{0, 128, 0, 255}, color.RGBA{0, 0, 255, 255}

func read(contents string) (Palette, error) {
	return ReadPalette(text.Files{FS: fstest.MapFS{"p.pal": {Data: []byte(contents)}}}, "p.pal")
}

func TestBothFormatsAsPeopleSaveThem(t *testing.T) {
	want := Palette{{-1.5, 0, red}, {0, 1, green}, {5, 5, blue}}
	for _, clean := range []string{bracketed, saved, "[ 0 ; -1,5 ]\t255, 0, 0 % cold\n[0;1]0 128 0\n[5;5] 0 0 255"} {
		wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(clean)
		for _, contents := range []string{
			clean, wide, "\ufeff" + clean, strings.ToLower(clean), "% caf\xe9\n" + clean,
			strings.ReplaceAll(clean, "\n", " \r\n\r\n"), strings.ReplaceAll(clean, "\n", "\r"),
		} {
			if got, err := read(contents); err != nil || !slices.Equal(got, want) {
				t.Errorf("%q: got %v and %v, want %v", contents, got, err, want)
			}
		}
	}
}

func TestFaultsNameTheirLine(t *testing.T) {
	for contents, want := range map[string]string{
		"":                                    "p.pal:1: got no colours",
		"[0;1] 1 2 3\n[1;2] 1 2":              `p.pal:2: got "[1;2] 1 2", want [low;high] R G B`,
		"\n[0;1] 1 2 256":                     `p.pal:2: got "256" in a colour`,
		"[0;nan] 1 2 3":                       `p.pal:1: got "nan" in a range`,
		"VALIDSAVEDFILE\n1,2,3\n4,5,6\n0,1":   "p.pal:4: got 1 ranges for 2 colours",
		"VALIDSAVEDFILE\n1,2,3\n0,1\n1,2":     "p.pal:4: got more ranges than the 1 colours",
		"VALIDSAVEDFILE\n1,2,3\n0,5,1,5":      `p.pal:3: got "0,5,1,5", want a colour`,
		strings.Repeat("[0;1] 1 2 3\n", 1025): "p.pal:1025: got more than 1024 colours",
	} {
		if _, err := read(contents); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %s", contents, err, want)
		}
	}
}

func TestTheFirstBandThatHoldsAValueCounts(t *testing.T) {
	p := Palette{{-1.5, 0, red}, {0, 1, green}, {0.5, 0.75, red}, {5, 5, blue}}
	for v, want := range map[float64]color.RGBA{-1.5: red, 0: green, 0.6: green, 1: green, 5: blue, 2: Unlisted, -2: Unlisted} {
		if got := p.Colour(v); got != want {
			t.Errorf("%v: got %v, want %v", v, got, want)
		}
	}
}

// lightness is CIE L*, from the definition of sRGB.
func lightness(c color.RGBA) float64 {
	linear := func(channel uint8) float64 {
		if x := float64(channel) / 255; x > 0.04045 {
			return math.Pow((x+0.055)/1.055, 2.4)
		}
		return float64(channel) / 255 / 12.92
	}
	y := 0.2126*linear(c.R) + 0.7152*linear(c.G) + 0.0722*linear(c.B)
	if y < 0.008856 {
		return 903.3 * y
	}
	return 116*math.Cbrt(y) - 16
}

func TestLightnessIsLinearAlongARamp(t *testing.T) {
	for _, name := range []string{"viridis", "Inferno", "grey"} {
		colours := RampNamed(name).Colours
		first, last := lightness(colours[0]), lightness(colours[Steps-1])
		for i, c := range colours {
			if want := first + (last-first)*float64(i)/(Steps-1); math.Abs(lightness(c)-want) > 1 || last-first < 70 {
				t.Fatalf("%s, step %d: got lightness %.1f, want %.1f", name, i, lightness(c), want)
			}
		}
	}
}

func TestAScaleTakesAnyRange(t *testing.T) {
	ramp := Ramps()[0]
	for _, c := range []struct {
		low, high, v float64
		step         int
	}{
		{0, 1, 0.5, Steps / 2}, {0, 1, math.Inf(1), Steps - 1}, {0, 1, -3, 0}, {2, 2, 2, 0},
		{-math.MaxFloat64, math.MaxFloat64, 0, Steps / 2}, {-5e-324, 5e-324, 0, Steps - 1},
	} {
		s := Scale{Ramp: ramp, Range: &Range{c.low, c.high}}
		if got := s.Colour(c.v); got != ramp.Colours[c.step] {
			t.Errorf("%+v: got %v, want %v", c, got, ramp.Colours[c.step])
		}
	}
}

func FuzzPalette(f *testing.F) {
	f.Add(bracketed)
	f.Add(saved)
	f.Add("\xff\xfe[\x00-\x00inf;1e999] 1,2,3")
	f.Fuzz(func(t *testing.T, contents string) {
		p, err := read(contents)
		if err != nil && !strings.Contains(err.Error(), "p.pal") || err == nil && len(p) == 0 {
			t.Fatalf("got %v and %v, want bands or an error that names the file", p, err)
		}
		for _, b := range p {
			if !(b.Low <= b.High) {
				t.Fatalf("got the band %v", b)
			}
		}
	})
}
