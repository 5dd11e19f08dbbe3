package picture

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"image"
	"image/color"
	"image/gif"
	"io"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/celldevs/celldevs/sim/internal/reporting/colour"
	"github.com/celldevs/celldevs/sim/internal/reporting/output"
)

// A Film collects the frames of a GIF. Their colours depend on the range of the whole run, so
// until its end they wait in a spool.
type Film struct {
	figure Figure
	layout *layout
	spool  *output.Stream
	seen   survey
	// frames counts those in the spool, and last is the time of the last. grain divides all times.
	frames      int
	last, grain time.Duration
	shown       []float64
	encoded     []byte
}

// NewFilm returns a film with no frames. The stream is empty.
func (f Figure) NewFilm(stream *output.Stream) *Film {
	const maxSide = 1024
	l := newLayout(f.Size, maxSide)
	return &Film{
		figure: f, layout: l, spool: stream, seen: newSurvey(), grain: time.Second,
		shown: make([]float64, l.count()), encoded: make([]byte, 8+8*l.count()),
	}
}

var order = binary.LittleEndian

// Add takes the next frame.
func (f *Film) Add(t time.Duration, read Reader) error {
	f.layout.sample(read, f.shown)
	f.seen.include(f.shown)
	f.frames++
	f.last = t
	for t%f.grain != 0 {
		f.grain /= 10
	}
	order.PutUint64(f.encoded, uint64(t))
	for i, v := range f.shown {
		order.PutUint64(f.encoded[8+8*i:], math.Float64bits(v))
	}
	_, err := f.spool.Write(f.encoded)
	return err
}

// WriteGIF writes all the frames, one at a time, as a GIF that loops.
func (f *Film) WriteGIF(w io.Writer) error {
	frames := f.spool.Reader()
	c := f.figure.newCanvas(f.layout, f.seen)
	out := newGIFStream(w, c)
	for frame := range f.frames {
		if _, err := io.ReadFull(frames, f.encoded); err != nil {
			return err
		}
		for i := range f.shown {
			f.shown[i] = math.Float64frombits(order.Uint64(f.encoded[8+8*i:]))
		}
		c.drawCells(f.shown)
		if !f.figure.Bare {
			c.drawTime(f.spellTime(time.Duration(order.Uint64(f.encoded))), c.width(f.spellTime(f.last))+margin)
		}
		// In hundredths of a second: about six seconds in all, and a rest at the end.
		delay := min(max(600/f.frames, 4), 30)
		if frame == f.frames-1 {
			delay = 100
		}
		if err := out.add(c.image, delay); err != nil {
			return err
		}
	}
	return out.end()
}

// spellTime gives every frame the same unit and the same number of decimals.
func (f *Film) spellTime(t time.Duration) string {
	unit, name := time.Millisecond, " ms"
	if f.last >= 5*time.Second {
		unit, name = time.Second, " s"
	}
	decimals := max(0, len(fmt.Sprint(int64(unit)))-len(fmt.Sprint(int64(f.grain))))
	return strconv.FormatFloat(float64(t)/float64(unit), 'f', decimals, 64) + name
}

// A gifStream writes frames as they come, which image/gif cannot. It has that encode each as a
// GIF of its own, and leaves out the header and the trailer.
type gifStream struct {
	w       io.Writer
	indexes map[color.RGBA]uint8
	// frame has only what differs from showing, and is clear elsewhere.
	frame   *image.Paletted
	showing []uint8
	started bool
}

const (
	clearIndex = 0
	// The signature, the screen's description and 256 colours.
	gifHeaderSize = 6 + 7 + 3*256
	gifLoop       = "\x21\xff\x0bNETSCAPE2.0\x03\x01\x00\x00\x00"
	gifTrailer    = "\x3b"
)

func newGIFStream(w io.Writer, c *canvas) *gifStream {
	colours := color.Palette{clearIndex: color.RGBA{}, paper, ink, hatching[0], hatching[1], colour.Unlisted}
	// For the edges of letters.
	for i := range uint8(21) {
		grey := 48 + 10*i
		colours = append(colours, color.RGBA{grey, grey, grey, 255})
	}
	for _, band := range c.scale.Palette {
		if len(colours) < 256 && !slices.Contains(colours, color.Color(band.Colour)) {
			colours = append(colours, band.Colour)
		}
	}
	for i := 0; len(colours) < 256; i++ {
		colours = append(colours, c.scale.Ramp.Colours[min(i, colour.Steps-1)])
	}
	frame := image.NewPaletted(c.image.Rect, colours)
	return &gifStream{w: w, indexes: map[color.RGBA]uint8{}, frame: frame, showing: make([]uint8, len(frame.Pix))}
}

func (g *gifStream) add(picture *image.RGBA, delay int) error {
	var last color.RGBA
	var index uint8
	for i := range g.showing {
		if c := (color.RGBA{picture.Pix[4*i], picture.Pix[4*i+1], picture.Pix[4*i+2], 255}); c != last {
			last, index = c, g.indexOf(c)
		}
		g.frame.Pix[i] = clearIndex
		if g.showing[i] != index {
			g.frame.Pix[i], g.showing[i] = index, index
		}
	}
	var whole bytes.Buffer
	err := gif.EncodeAll(&whole, &gif.GIF{
		Image: []*image.Paletted{g.frame}, Delay: []int{delay}, Disposal: []byte{gif.DisposalNone},
		Config: image.Config{ColorModel: g.frame.Palette, Width: picture.Rect.Dx(), Height: picture.Rect.Dy()},
	})
	if err != nil {
		return err
	}
	header, body := whole.Bytes()[:gifHeaderSize], whole.Bytes()[gifHeaderSize:whole.Len()-len(gifTrailer)]
	if !g.started {
		g.started = true
		body = slices.Concat(header, []byte(gifLoop), body)
	}
	_, err = g.w.Write(body)
	return err
}

func (g *gifStream) indexOf(c color.RGBA) uint8 {
	index, known := g.indexes[c]
	if !known {
		index = uint8(1 + g.frame.Palette[clearIndex+1:].Index(c))
		g.indexes[c] = index
	}
	return index
}

func (g *gifStream) end() error {
	_, err := io.WriteString(g.w, gifTrailer)
	return err
}
