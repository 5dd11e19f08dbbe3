package picture

import (
	"cmp"
	"image"
	"image/color"
	"math"
	"slices"
	"strconv"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"

	"github.com/celldevs/celldevs/sim/internal/reporting/colour"
)

// The measures of the legend, in pixels.
const (
	legendWidth = 320
	margin      = 12
	lineHeight  = 22
	swatchSide  = 14
)

// A palette with more bands than this is shown as a bar.
const maxSwatches = 14

// A legend has a line for the caption and the time, a colour bar unless it lists bands, and swatches.
type legend struct {
	bar      bool
	swatches []swatch
	height   int
}

type swatch struct {
	label string
	// colour is nil for the hatching.
	colour *color.RGBA
	at     image.Point
}

func (c *canvas) planLegend(undefined bool, width int) legend {
	var l legend
	switch bands, r := slices.Clone(c.scale.Palette), c.scale.Range; {
	case 0 < len(bands) && len(bands) <= maxSwatches:
		slices.SortStableFunc(bands, func(a, b colour.Band) int { return cmp.Compare(a.Low, b.Low) })
		for _, b := range bands {
			label := spell(b.Low, 6)
			if b.High != b.Low {
				label += " to " + spell(b.High, 6)
			}
			l.swatches = append(l.swatches, swatch{label: label, colour: &b.Colour})
		}
	case r.Low == r.High:
		l.swatches = []swatch{{label: spell(r.Low, 6), colour: new(c.scale.Colour(r.Low))}}
	default:
		l.bar = true
	}
	if undefined {
		l.swatches = append(l.swatches, swatch{label: "undefined"})
	}
	l.height = lineHeight + 8
	if l.bar {
		l.height += swatchSide + lineHeight
	}
	x := width
	for i, s := range l.swatches {
		span := swatchSide + 6 + c.width(s.label)
		if x+span > width-margin {
			x = margin
			l.height += lineHeight
		}
		l.swatches[i].at = image.Pt(x, l.height-lineHeight)
		x += span + 16
	}
	l.height += 2
	return l
}

func (c *canvas) drawLegend(caption string, l legend) {
	top := c.bounds.Max.Y
	c.write(c.image, caption, margin, top+lineHeight-2)
	if l.bar {
		c.drawBar(image.Rect(margin, top+lineHeight+8, c.image.Rect.Max.X-margin, top+lineHeight+8+swatchSide))
	}
	for _, s := range l.swatches {
		box := image.Rect(0, top, swatchSide, top+swatchSide).Add(s.at)
		c.fill(box.Inset(-1), hatching[1])
		if s.colour == nil {
			c.drawValue(box, math.NaN())
		} else {
			c.fill(box, *s.colour)
		}
		c.write(c.image, s.label, box.Max.X+6, box.Max.Y-2)
	}
}

// drawBar labels the two ends, and round values between them as far as there is room.
func (c *canvas) drawBar(bar image.Rectangle) {
	low, high := c.scale.Range.Low, c.scale.Range.High
	for x := range bar.Dx() {
		share := float64(x) / float64(bar.Dx()-1)
		c.drawValue(image.Rect(bar.Min.X+x, bar.Min.Y, bar.Min.X+x+1, bar.Max.Y), float64(low*(1-share))+float64(high*share))
	}
	digits := 4
	for digits < 17 && spell(low, digits-2) == spell(high, digits-2) {
		digits++
	}
	baseline := bar.Max.Y + 16
	first := spell(low, digits)
	last := spell(high, digits)
	free, end := bar.Min.X+c.width(first), bar.Max.X-c.width(last)
	c.write(c.image, first, bar.Min.X, baseline)
	c.write(c.image, last, end, baseline)
	step := roundStep(high/5 - low/5)
	for i := range 10 {
		v := (math.Ceil(low/step) + float64(i)) * step
		if !(low < v && v < high) {
			continue
		}
		label := spell(v, 14)
		x := bar.Min.X + int((v/2-low/2)/(high/2-low/2)*float64(bar.Dx()))
		if half := c.width(label) / 2; free+margin < x-half && x+half < end-margin {
			c.fill(image.Rect(x, bar.Max.Y, x+1, bar.Max.Y+3), ink)
			c.write(c.image, label, x-half, baseline)
			free = x + half
		}
	}
}

// roundStep returns 1, 2 or 5 times a power of ten, near a rough step.
func roundStep(rough float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(rough)))
	for _, m := range []float64{1, 2, 5} {
		if m*power*1.4 >= rough {
			return m * power
		}
	}
	return 10 * power
}

// drawTime writes at the right end of the caption's line, over what was there.
func (c *canvas) drawTime(label string, room int) {
	right, top := c.image.Rect.Max.X-margin, c.bounds.Max.Y
	c.fill(image.Rect(right-room, top+2, right+margin, top+lineHeight+4), paper)
	c.write(c.image, label, right-c.width(label), top+lineHeight-2)
}

func spell(x float64, digits int) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
	if rounded == 0 {
		return "0"
	}
	return strconv.FormatFloat(rounded, 'g', max(digits, 7), 64)
}

type lettering struct{ face font.Face }

func newLettering() lettering {
	// Neither fails for a font that is part of the program.
	typeface, _ := opentype.Parse(goregular.TTF)
	face, _ := opentype.NewFace(typeface, &opentype.FaceOptions{Size: 14, DPI: 72, Hinting: font.HintingFull})
	return lettering{face}
}

func (l lettering) width(s string) int { return font.MeasureString(l.face, s).Ceil() }

func (l lettering) write(on *image.RGBA, s string, x, baseline int) {
	(&font.Drawer{Dst: on, Src: image.NewUniform(ink), Face: l.face, Dot: fixed.P(x, baseline)}).DrawString(s)
}
