package picture

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"image/gif"
	"image/png"
	"math"
	"testing"
	"time"

	"github.com/celldevs/celldevs/sim/internal/reporting/colour"
	"github.com/celldevs/celldevs/sim/internal/reporting/output"
)

// numbered gives each cell its own number, plus an offset.
func numbered(offset float64) Reader {
	return func(from int64, dst []float64) {
		for i := range dst {
			dst[i] = float64(from) + float64(i) + offset
		}
	}
}

func alternating(pair []float64) Reader {
	return func(from int64, dst []float64) {
		for i := range dst {
			dst[i] = pair[(int(from)+i)%2]
		}
	}
}

// reds colours the whole number n with n of red.
func reds(count int) (p colour.Palette) {
	for n := range count {
		p = append(p, colour.Band{Low: float64(n), High: float64(n + 1), Colour: color.RGBA{uint8(n), 9, 99, 255}})
	}
	return p
}

func drawn(t *testing.T, f Figure, read Reader) image.Image {
	t.Helper()
	var file bytes.Buffer
	f.Scale.Ramp = colour.Ramps()[0]
	if f.WritePNG(&file, read) != nil {
		t.Fatal("cannot draw")
	}
	picture, err := png.Decode(&file)
	if err != nil {
		t.Fatal(err)
	}
	return picture
}

func TestEachCellIsAtItsPlace(t *testing.T) {
	for _, size := range [][]int{{3, 7}, {1, 3, 1, 7}, {21}} {
		picture := drawn(t, Figure{Size: size, Scale: colour.Scale{Palette: reds(21)}, Bare: true}, numbered(0))
		columns := size[len(size)-1]
		width, height := picture.Bounds().Dx()/columns, picture.Bounds().Dy()/(21/columns)
		for cell, band := range reds(21) {
			for corner := range 2 {
				x, y := (cell%columns+corner)*width-corner, (cell/columns+corner)*height-corner
				if got, want := picture.At(x, y), band.Colour; got != want {
					t.Fatalf("%v, pixel %d,%d: got %v, want %v", size, x, y, got, want)
				}
			}
		}
	}
}

func TestSlicesStandSideBySide(t *testing.T) {
	size := []int{2, 3, 4}
	picture, l := drawn(t, Figure{Size: size, Scale: colour.Scale{Palette: reds(24)}}, numbered(0)), newLayout(size, 4096)
	for k, p := range l.panels {
		// The cell (1, 2, k).
		if got, want := picture.At(p.corner.X+2*l.cell.X, p.corner.Y+l.cell.Y), reds(24)[20+k].Colour; got != want {
			t.Errorf("slice %d: got %v, want %v", k, got, want)
		}
	}
	if len(l.panels) != 4 || l.panels[3].label != "[:, :, 3]" {
		t.Errorf("got the panels %v, want four", l.panels)
	}
}

func TestALargeSpaceIsThinned(t *testing.T) {
	l := newLayout([]int{3001, 2000}, 1024)
	shown := make([]float64, l.count())
	l.sample(numbered(0), shown)
	if got, want := shown[len(shown)-1], 3000*2000+1998.0; l.bounds.Max != image.Pt(667, 1001) || got != want {
		t.Errorf("got %v pixels that end with cell %v, want 667 by 1001 and %v", l.bounds.Max, got, want)
	}
}

func TestOddValuesAreDrawn(t *testing.T) {
	for _, pair := range [][]float64{{math.NaN(), math.NaN()}, {math.NaN(), math.Inf(1)}, {math.NaN(), 1}} {
		picture := drawn(t, Figure{Size: []int{100}}, alternating(pair))
		if picture.At(0, 0) != hatching[0] || picture.At(6, 0) != hatching[1] {
			t.Errorf("%v: got %v and %v for the undefined cell, want hatching", pair, picture.At(0, 0), picture.At(6, 0))
		}
	}
	for _, pair := range [][]float64{{-math.MaxFloat64, math.MaxFloat64}, {0, 5e-324}, {1, math.Nextafter(1, 2)}} {
		picture := drawn(t, Figure{Size: []int{100}}, alternating(pair))
		if ramp := colour.Ramps()[0].Colours; picture.At(0, 0) != ramp[0] || picture.At(799, 0) != ramp[colour.Steps-1] {
			t.Errorf("%v: got %v and %v, want the ends of the ramp", pair, picture.At(0, 0), picture.At(799, 0))
		}
	}
}

func TestAGIFHasOneRangeForAllFrames(t *testing.T) {
	frames := output.NewSpool(t.TempDir())
	defer frames.Close()
	ramp := colour.Ramps()[0]
	film := Figure{Size: []int{1, 2}, Caption: "v (mV)", Scale: colour.Scale{Ramp: ramp}}.NewFilm(frames.NewStream())
	offsets := []float64{0, 1, 1, 3}
	for i, offset := range offsets {
		if err := film.Add(time.Duration(i)*2500*time.Microsecond, numbered(offset)); err != nil {
			t.Fatal(err)
		}
	}
	var file bytes.Buffer
	if err := film.WriteGIF(&file); err != nil {
		t.Fatal(err)
	}
	decoded, err := gif.DecodeAll(&file)
	if err != nil || len(decoded.Image) != len(offsets) || decoded.LoopCount != 0 {
		t.Fatalf("got %+v and %v, want four frames that loop", decoded, err)
	}
	for _, c := range ramp.Colours {
		if got := decoded.Image[0].Palette.Convert(c); got != c {
			t.Fatalf("got %v as the nearest colour to %v, want the whole ramp", got, c)
		}
	}
	screen := image.NewRGBA(decoded.Image[0].Rect)
	for i, frame := range decoded.Image {
		draw.Draw(screen, screen.Rect, frame, image.Point{}, draw.Over)
		// The values run from 0 to 4.
		if got, want := screen.At(0, 0), ramp.Colours[int(offsets[i])*colour.Steps/4]; got != want {
			t.Errorf("frame %d: got %v, want %v", i, got, want)
		}
	}
	if got := film.spellTime(5 * time.Millisecond); got != "5.0 ms" {
		t.Errorf("got the time %q, want 5.0 ms", got)
	}
}
