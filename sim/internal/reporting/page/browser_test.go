package page_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/celldevs/celldevs/sim"
	"github.com/celldevs/celldevs/sim/internal/reporting/page"
)

func TestInABrowser(t *testing.T) {
	browser := startBrowser(t)
	for name, test := range map[string]func(*testing.T, context.Context){
		"heart": testHeart, "slices": testSlices, "line": testLine, "rounding": testRounding, "names": testNames,
	} {
		t.Run(name, func(t *testing.T) { test(t, browser) })
	}
}

// record runs a model, and returns the path of its page.
func record(t *testing.T, m *sim.Model, loading error, o sim.Options, p sim.Page) string {
	t.Helper()
	if loading != nil {
		t.Fatal(loading)
	}
	path := filepath.Join(t.TempDir(), "a page.html")
	o.Recorders = append(o.Recorders, sim.RecordPage(path, p))
	if _, err := sim.Run(t.Context(), m, o); err != nil {
		t.Fatal(err)
	}
	return path
}

func number(t *testing.T, s string) float64 {
	t.Helper()
	if s == "undefined" {
		return math.NaN()
	}
	x, err := strconv.ParseFloat(s, 64)
	if err != nil {
		t.Fatal(err)
	}
	return x
}

func testHeart(t *testing.T, browser context.Context) {
	const size, frames = 12, 101
	npy := filepath.Join(t.TempDir(), "frames.npy")
	m, err := sim.Load("heart", sim.Set("size", size))
	options := sim.Options{Until: new(10 * time.Millisecond), Tiles: 3, Recorders: []sim.Recorder{sim.RecordFrames(npy, sim.Quantity{}, 100*time.Microsecond)}}
	p := open(t, browser, record(t, m, err, options, sim.Page{Probes: []sim.Probe{{Low: []int{2, 3}}}}), 1200)
	file, err := os.ReadFile(npy)
	if err != nil {
		t.Fatal(err)
	}
	saved := func(frame, row, column int) float64 {
		data := file[len(file)-8*frames*size*size:]
		return math.Float64frombits(binary.LittleEndian.Uint64(data[8*((frame*size+row)*size+column):]))
	}
	p.expect("legend", "out (mV)")
	p.expect("notes", "201 frames, 50 µs apart. Values are exact.")
	p.expect("keys", "probe (2,3)")
	p.expect("figures", "cells144")

	first := strconv.Quote(evaluate[string](p, "grid.toDataURL()"))
	p.do(chromedp.Click(chromedp.ID("play")))
	p.await("grid.toDataURL() !== " + first)
	p.do(chromedp.KeyEvent(kb.Home))
	p.await(`play.ariaLabel === "Play" && grid.toDataURL() === ` + first)

	for _, c := range [][3]int{{0, 0, 0}, {31, 1, 2}, {57, 5, 3}, {100, 9, 2}, {100, 11, 11}} {
		p.set("scrub", 2*c[0])
		cell, value := p.hover(c[1], c[2])
		if want := saved(c[0], c[1], c[2]); cell != fmt.Sprintf("(%d, %d)", c[1], c[2]) || number(t, value) != want {
			t.Errorf("%v: got %s for %s, want %v", c, value, cell, want)
		}
	}
	p.do(chromedp.MouseClickXY(p.middleOf(4, 1)))
	p.expect("keys", "(4, 1)")

	// By the keyboard alone: two frames back, then from the middle of the grid to the cell (5, 8).
	p.do(chromedp.KeyEvent(kb.End+kb.ArrowLeft+kb.ArrowLeft), chromedp.Focus(chromedp.ID("grid")), chromedp.KeyEvent(kb.ArrowUp+kb.ArrowRight+kb.ArrowRight+kb.Enter))
	p.expect("clock", "9.90 ms")
	p.expect("keys", "(5, 8)")
	if got, curves := number(t, p.text("value")), evaluate[int](p, `chart.querySelectorAll("path").length`); got != saved(99, 5, 8) || curves != 3 {
		t.Errorf("got %v and %d curves, want %v and 3", got, curves, saved(99, 5, 8))
	}
	p.do(chromedp.KeyEvent(" "))
	p.await(`play.ariaLabel === "Pause"`)

	p.do(chromedp.EmulateViewport(320, 600))
	p.await(`figure.classList.contains("level")`)
	if !evaluate[bool](p, "document.documentElement.scrollWidth <= 320 && grid.clientWidth > 180") {
		t.Error("the page does not fit a narrow window")
	}
}

// counting has no stop time. Each cell counts up three times from a value that tells its position.
const counting = `[top]
components : box
arithmetic : exact
[box]
type : cell
dim : %s
neighborhood : moore 1
border : wrapped
delay : transport
defaultDelayTime : 10
initialValue : 0
initial : out { %s }
stateVariables : steps
stateValues : 0
localTransition : count
[count]
rule : { (%[3]s) + 1000 } { $steps := $steps + 1; } 10 { $steps < 3 }
rule : { (%[3]s) } 10 { t }
`

func testSlices(t *testing.T, browser context.Context) {
	m, err := sim.Load("box.ma", sim.FromFS(fstest.MapFS{
		"box.ma":  {Data: fmt.Appendf(nil, counting, "(3,4,5)", "if(cellPos(0) = 1, ?, 100 * cellPos(0) + 10 * cellPos(1) + cellPos(2))", "0,0,0")},
		"Box.PAL": {Data: []byte("[0;1000] 1 2 3\n[3000;4000] 200 100 0\n")},
	}))
	p := open(t, browser, record(t, m, err, sim.Options{}, sim.Page{}), 1200)
	expect := func(row, column int, cell, value, pixel string) {
		t.Helper()
		if c, v := p.hover(row, column); c != cell || v != value || p.pixel(row, column) != pixel {
			t.Errorf("got %s = %s in %s, want %s = %s in %s", c, v, p.pixel(row, column), cell, value, pixel)
		}
	}
	p.set("slice-2", 4)
	expect(2, 3, "(2, 3, 4)", "234", "1,2,3,255")
	expect(1, 0, "(1, 0, 4)", "undefined", "0,0,0,0")
	p.expect("legend", "0 to 10003000 to 4000otherundefined")
	p.set("plane", "1,2")
	p.set("slice-0", 2)
	p.set("scrub", 1)
	expect(1, 3, "(2, 1, 3)", "1213", "150,150,150,255")
	p.set("scrub", 99)
	p.expect("clock", "30 ms")
	expect(1, 3, "(2, 1, 3)", "3213", "200,100,0,255")
	p.set("quantity", 1)
	p.set("colours", "gray")
	p.set("range", "slice")
	expect(1, 3, "(2, 1, 3)", "3", "255,255,255,255")
}

func testLine(t *testing.T, browser context.Context) {
	source := strings.ReplaceAll(fmt.Sprintf(counting, "(9)", "cellPos(0)", "0,"), "box", "</script><b>")
	m, err := sim.Load("<b>.ma", sim.FromFS(fstest.MapFS{"<b>.ma": {Data: []byte(source)}}))
	p := open(t, browser, record(t, m, err, sim.Options{Until: new(time.Hour)}, sim.Page{}), 1200)
	p.hover(2, 7)
	p.expect("readout", "out of (7) at 20 ms = 2007")
	p.expect("subtitle", "</script><b> · 9 cells")
}

func save(t *testing.T, p *page.Page, room int) string {
	var contents bytes.Buffer
	path := filepath.Join(t.TempDir(), "page.html")
	if p.WriteWithin(&contents, room) != nil || os.WriteFile(path, contents.Bytes(), 0o666) != nil {
		t.Fatal("cannot write the page")
	}
	return path
}

func testRounding(t *testing.T, browser context.Context) {
	m := page.Noise("v", []int{20, 30}, 61)
	p := open(t, browser, save(t, page.Of(m), 35_000), 1200)
	p.expect("notes", "Thinned in space to 10 × 15 of the 20 × 30 cells. Values marked ≈ are rounded to fit, to 0.001 or finer")
	for frame, tolerance := range map[int]float64{7: 0.000501, 60: 0} {
		p.set("scrub", frame)
		for column := range 15 {
			_, value := p.hover(9, column)
			got, want := number(t, value), m.Frame(frame)[18*30+2*column]
			if math.IsNaN(got) != math.IsNaN(want) || math.Abs(got-want) > tolerance {
				t.Errorf("frame %d, column %d: got %v, want %v", frame, column, got, want)
			}
		}
		p.expect("readout", map[bool]string{true: "≈", false: "="}[tolerance > 0])
	}
}

func testNames(t *testing.T, browser context.Context) {
	const name = "</script><b>"
	m := page.Noise(name, []int{3, 4}, 5)
	m.Space, m.Units = name+"<!--", name
	shown := page.Of(m, page.Noise("other", []int{3, 4}, 5))
	shown.Title, shown.Settings = name, []page.Fact{{Label: name, Value: name}}
	shown.Curves = []*page.Curve{{Name: name, Low: []int{0, 0}, High: []int{0, 0}}}
	p := open(t, browser, save(t, shown, 1e6), 1200)
	p.hover(0, 0)
	for _, id := range []string{"subtitle", "quantity", "legend", "readout", "tip", "keys", "curves-title", "report"} {
		p.expect(id, name)
	}
	if !evaluate[bool](p, fmt.Sprintf(`document.title === %q && document.querySelector("h1").textContent === %[1]q`, name)) {
		t.Error("the title is not the model's name")
	}
	if stray := evaluate[int](p, `document.querySelectorAll("b:not(#cell, #value, #keys b)").length`); stray > 0 {
		t.Errorf("got %d elements from the names", stray)
	}
}
