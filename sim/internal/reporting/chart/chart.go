// Package chart draws line charts as SVG.
//
// It uses no plotting library, because loading the fonts of one would add milliseconds to the
// start of every command.
package chart

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"slices"
	"strings"
)

// A Figure is a grid of panels with one legend. Series of one name look alike in all panels.
type Figure struct {
	Title  string
	Panels []Panel
}

// A Panel is a pair of axes and what is drawn between them.
type Panel struct {
	X, Y   Axis
	Series []Series
}

// An Axis covers its data. A linear one includes 0.
type Axis struct {
	Label string
	Log   bool
}

// A Series is a line through points, in their order. It has a gap at each point that its axes
// cannot show: one that is not finite, or not above 0 on a logarithmic axis.
type Series struct {
	Name   string
	Points []Point
	// Guide makes it a dashed grey line with no marks, for a baseline or an ideal.
	Guide bool
}

// A Point is in the units of the axes.
type Point struct{ X, Y float64 }

// Lengths are in pixels.
const (
	panelWidth, panelHeight = 400, 300
	plotLeft, plotRight     = 70, panelWidth - 20
	plotTop, plotBottom     = 12, panelHeight - 48
	titleHeight             = 40
	legendWidth, legendRow  = 190, 22
)

// Colours and marks cycle at different lengths, so that many series stay apart, also without colour.
var (
	colours = []string{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#8c6d31"}
	marks   = []string{
		"m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0", "m-4-4h8v8h-8z", "m0-5l5 9h-10z", "m0-5l5 5l-5 5l-5-5z", "m-4-4l8 8m0-8l-8 8",
	}
)

// WriteSVG draws the figure.
func (f Figure) WriteSVG(w io.Writer) error {
	var d drawing
	for _, p := range f.Panels {
		for _, s := range p.Series {
			if d.styleOf(s) < 0 {
				d.legend = append(d.legend, s)
			}
		}
	}
	columns := min(max(len(f.Panels), 1), 3)
	if len(f.Panels) == 4 {
		columns = 2
	}
	width := columns * panelWidth
	legendTop := titleHeight + (len(f.Panels)+columns-1)/columns*panelHeight
	perRow := (width - 20) / legendWidth
	height := legendTop + ((len(d.legend)+perRow-1)/perRow+1)*legendRow

	d.printf(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" font-family="sans-serif" font-size="12">`, width, height)
	d.printf(`<title>%s</title><rect width="100%%" height="100%%" fill="#fff"/>`, escape(f.Title))
	d.text(float64(width)/2, 25, `text-anchor="middle" font-size="16"`, f.Title)
	for i, p := range f.Panels {
		d.printf(`<g transform="translate(%d %d)">`, i%columns*panelWidth, titleHeight+i/columns*panelHeight)
		d.panel(p)
		d.printf(`</g>`)
	}
	for i, s := range d.legend {
		x, y := float64(20+i%perRow*legendWidth), float64(legendTop+(i/perRow+1)*legendRow-8)
		d.line(s, fmt.Sprintf("M%.1f %.1fh30", x, y), []Point{{x + 15, y}})
		d.text(x+38, y+4, "", s.Name)
	}
	d.printf(`</svg>`)
	_, err := d.svg.WriteTo(w)
	return err
}

type drawing struct {
	svg    bytes.Buffer
	legend []Series
}

func (d *drawing) printf(format string, args ...any) { fmt.Fprintf(&d.svg, format+"\n", args...) }

func (d *drawing) text(x, y float64, attributes, text string) {
	d.printf(`<text x="%.1f" y="%.1f" %s>%s</text>`, x, y, attributes, escape(text))
}

func escape(text string) string {
	var escaped strings.Builder
	xml.EscapeText(&escaped, []byte(text)) // A Builder cannot fail.
	return escaped.String()
}

func (d *drawing) styleOf(s Series) int {
	return slices.IndexFunc(d.legend, func(other Series) bool { return other.Name == s.Name })
}

func (d *drawing) panel(p Panel) {
	shows := func(at Point) bool { return p.X.shows(at.X) && p.Y.shows(at.Y) }
	var xs, ys []float64
	for _, s := range p.Series {
		for _, at := range s.Points {
			if shows(at) {
				xs, ys = append(xs, at.X), append(ys, at.Y)
			}
		}
	}
	x, y := newScale(p.X, xs, plotLeft, plotRight), newScale(p.Y, ys, plotBottom, plotTop)
	for _, tick := range x.ticks {
		d.printf(`<path d="M%.1f %dV%d" stroke="#e4e4e4"/>`, x.pixel(tick), plotTop, plotBottom)
		d.text(x.pixel(tick), plotBottom+16, `text-anchor="middle"`, label(tick))
	}
	for _, tick := range y.ticks {
		d.printf(`<path d="M%d %.1fH%d" stroke="#e4e4e4"/>`, plotLeft, y.pixel(tick), plotRight)
		d.text(plotLeft-6, y.pixel(tick)+4, `text-anchor="end"`, label(tick))
	}
	d.printf(`<path d="M%d %dV%dH%d" fill="none" stroke="#444"/>`, plotLeft, plotTop, plotBottom, plotRight)
	d.text((plotLeft+plotRight)/2, plotBottom+34, `text-anchor="middle"`, p.X.Label)
	d.text(-(plotTop+plotBottom)/2, 18, `text-anchor="middle" transform="rotate(-90)"`, p.Y.Label)

	for _, s := range p.Series {
		var path []byte
		var pixels []Point
		move := 'M'
		for _, at := range s.Points {
			if !shows(at) {
				move = 'M'
				continue
			}
			at = Point{x.pixel(at.X), y.pixel(at.Y)}
			path = fmt.Appendf(path, "%c%.1f %.1f", move, at.X, at.Y)
			pixels = append(pixels, at)
			move = 'L'
		}
		d.line(s, string(path), pixels)
	}
}

// line draws a path and its marks in the style of a series.
func (d *drawing) line(s Series, path string, marked []Point) {
	if s.Guide {
		d.printf(`<path d="%s" fill="none" stroke="#777" stroke-dasharray="6 4"/>`, path)
		return
	}
	style := d.styleOf(s)
	for _, at := range marked {
		path += fmt.Sprintf("M%.1f %.1f%s", at.X, at.Y, marks[style%len(marks)])
	}
	d.printf(`<path d="%s" fill="none" stroke="%s" stroke-width="1.5"><title>%s</title></path>`,
		path, colours[style%len(colours)], escape(s.Name))
}
