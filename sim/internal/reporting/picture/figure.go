package picture

import (
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"io"
	"math"
	"slices"

	"github.com/celldevs/celldevs/internal/memory"
	"github.com/celldevs/celldevs/sim/internal/reporting/colour"
)

// A Figure says what a picture shows, and how.
type Figure struct {
	// Size is that of the space.
	Size []int
	// Caption names the quantity and its units.
	Caption string
	Scale   colour.Scale
	// Bare leaves out the legend.
	Bare bool
}

var (
	paper = color.RGBA{255, 255, 255, 255}
	ink   = color.RGBA{32, 32, 32, 255}
	// Undefined cells are hatched in these, as no colour could be told from every palette's.
	hatching = [2]color.RGBA{{234, 234, 234, 255}, {196, 196, 196, 255}}
)

// WritePNG draws one state of the space.
func (f Figure) WritePNG(w io.Writer, read Reader) error {
	const maxSide = 4096
	l := newLayout(f.Size, maxSide)
	release, err := memory.Reserve(8*int64(l.count()) + 4*int64(l.bounds.Dx())*int64(l.bounds.Dy()))
	if err != nil {
		return fmt.Errorf("the picture of %s needs %w", f.Caption, err)
	}
	defer release()
	shown := make([]float64, l.count())
	l.sample(read, shown)
	seen := newSurvey()
	seen.include(shown)
	c := f.newCanvas(l, seen)
	c.drawCells(shown)
	return png.Encode(w, c.image)
}

// A survey is what the legend must know of all the values that are shown.
type survey struct {
	colour.Range
	undefined bool
}

func newSurvey() survey { return survey{Range: colour.Nothing()} }

func (s *survey) include(values []float64) {
	s.Include(values)
	s.undefined = s.undefined || slices.ContainsFunc(values, math.IsNaN)
}

// A canvas has the cells in its top left corner, and the legend below them.
type canvas struct {
	*layout
	lettering
	image *image.RGBA
	scale colour.Scale
}

func (f Figure) newCanvas(l *layout, seen survey) *canvas {
	if seen.Low > seen.High {
		seen.Range = colour.Range{}
	}
	c := &canvas{layout: l, lettering: newLettering(), scale: f.Scale}
	if c.scale.Range == nil {
		c.scale.Range = &seen.Range
	}
	bounds := l.bounds
	var key legend
	if !f.Bare {
		bounds.Max.X = max(bounds.Max.X, legendWidth)
		key = c.planLegend(seen.undefined, bounds.Max.X)
		bounds.Max.Y += key.height
	}
	c.image = image.NewRGBA(bounds)
	c.fill(bounds, paper)
	for _, p := range l.panels {
		c.write(c.image, p.label, p.corner.X+2, p.corner.Y+l.rows*l.cell.Y+15)
	}
	if !f.Bare {
		c.drawLegend(f.Caption, key)
	}
	return c
}

func (c *canvas) fill(r image.Rectangle, with color.RGBA) {
	draw.Draw(c.image, r, image.NewUniform(with), image.Point{}, draw.Src)
}

func (c *canvas) drawCells(shown []float64) {
	for _, p := range c.panels {
		for i, v := range shown[:c.rows*c.columns] {
			corner := p.corner.Add(image.Pt(i%c.columns*c.cell.X, i/c.columns*c.cell.Y))
			c.drawValue(image.Rectangle{corner, corner.Add(c.cell)}, v)
		}
		shown = shown[c.rows*c.columns:]
	}
}

func (c *canvas) drawValue(r image.Rectangle, v float64) {
	shades := hatching
	if v == v {
		shades[0] = c.scale.Colour(v)
		shades[1] = shades[0]
	}
	for y := r.Min.Y; y < r.Max.Y; y++ {
		for x := r.Min.X; x < r.Max.X; x++ {
			c.image.SetRGBA(x, y, shades[(x+y)%8/5])
		}
	}
}
