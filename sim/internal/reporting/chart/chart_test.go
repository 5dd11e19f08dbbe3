package chart

import (
	"bytes"
	"encoding/xml"
	"math"
	"slices"
	"strings"
	"testing"
)

// A picture is what an XML parser finds in a figure.
type picture struct {
	Title  string   `xml:"title"`
	Legend []string `xml:"text"`
	Panels []struct {
		Texts []string `xml:"text"`
		Paths []struct {
			D    string `xml:"d,attr"`
			Name string `xml:"title"`
		} `xml:"path"`
	} `xml:"g"`
}

func draw(t *testing.T, f Figure) picture {
	t.Helper()
	var svg bytes.Buffer
	if err := f.WriteSVG(&svg); err != nil {
		t.Fatal(err)
	}
	if text := svg.String(); strings.Contains(text, "NaN") || strings.Contains(text, "Inf") {
		t.Fatalf("the figure has a number that is not finite:\n%s", text)
	}
	var p picture
	if err := xml.Unmarshal(svg.Bytes(), &p); err != nil {
		t.Fatal(err)
	}
	return p
}

func TestPointsLieWhereTheAxesSay(t *testing.T) {
	points := []Point{{0, 0}, {5, 3000}, {7, math.NaN()}, {10, 6000}}
	panel := draw(t, Figure{Panels: []Panel{{Axis{Label: "x"}, Axis{Label: "y"}, []Series{{Name: "a", Points: points}}}}}).Panels[0]
	if want := strings.Fields("0 2 4 6 8 10 0 1k 2k 3k 4k 5k 6k x y"); !slices.Equal(panel.Texts, want) {
		t.Errorf("got labels %v, want %v", panel.Texts, want)
	}
	// From one corner to the middle, and after a gap the other corner.
	if got, want := panel.Paths[len(panel.Paths)-1].D, "M70.0 252.0L225.0 132.0M380.0 12.0"; !strings.HasPrefix(got, want) {
		t.Errorf("got the path %s, want it to begin %s", got, want)
	}
}

func TestALogarithmicAxisSpacesDecadesEvenly(t *testing.T) {
	s := newScale(Axis{Log: true}, []float64{0.01, 100}, 0, 110)
	if want := []float64{0.01, 0.1, 1, 10, 100}; !slices.Equal(s.ticks, want) {
		t.Fatalf("got ticks %v, want %v", s.ticks, want)
	}
	for i, tick := range s.ticks {
		if got, want := s.pixel(tick), float64(5+25*i); math.Abs(got-want) > 1e-9 {
			t.Errorf("got %v at pixel %v, want %v", tick, got, want)
		}
	}
}

func TestTextStaysText(t *testing.T) {
	const text = `<script>"a" & b</script>`
	p := draw(t, Figure{text, []Panel{{Axis{Label: text}, Axis{}, []Series{{Name: text}}}}})
	if p.Title != text || !slices.Equal(p.Legend, []string{text, text}) || !slices.Contains(p.Panels[0].Texts, text) {
		t.Errorf("got %+v, want %s as the title, a label and in the legend", p, text)
	}
}

func TestAnyNumbersGiveAFewTicks(t *testing.T) {
	extremes := []float64{0, 1, -1, 3, 5e-324, 1e-300, 1e15, 1e300, -1e300, math.MaxFloat64, math.Inf(1), math.NaN()}
	for _, a := range extremes {
		for _, b := range extremes {
			series := []Series{{Points: []Point{{a, a}, {b, b}}}}
			p := draw(t, Figure{Panels: []Panel{{Axis{Log: true}, Axis{}, series}, {Axis{}, Axis{}, series}, {}}})
			for _, panel := range p.Panels {
				if ticks := len(panel.Texts) - 2; ticks < 3 || ticks > 18 {
					t.Errorf("from %v to %v: got the labels %v", a, b, panel.Texts)
				}
			}
		}
	}
}
