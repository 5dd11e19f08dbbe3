package frames

import (
	"bufio"
	"io"
	"strconv"
	"time"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/sim/cdpp/internal/notation"
)

// A Style says how frames look.
type Style struct {
	notation.Format
	BlankZeros bool
	// Plane, counted from 1, asks for the bare numbers of that plane.
	Plane int
}

// Planes returns the number of planes that a space has for Style.Plane: none beyond 3-D.
func Planes(s *lattice.Space) int {
	switch len(s.Size) {
	case 1, 2:
		return 1
	case 3:
		return s.Size[2]
	}
	return 0
}

// A Printer writes frames.
type Printer struct {
	style                 Style
	space                 *lattice.Space
	rows, columns, planes int
	out                   *bufio.Writer
	line                  []byte
	frames                int64
}

// margin is the width of the row numbers.
const margin = 4

// NewPrinter returns a Printer for a space. One dimension is drawn as one row.
func NewPrinter(out io.Writer, s *lattice.Space, style Style) *Printer {
	p := &Printer{style: style, space: s, rows: 1, columns: s.Size[0], planes: Planes(s), out: bufio.NewWriterSize(out, 64<<10)}
	if len(s.Size) > 1 {
		p.rows, p.columns = s.Size[0], s.Size[1]
	}
	return p
}

// Print writes one frame, of values in cell order.
func (p *Printer) Print(t time.Duration, values []float64) error {
	p.frames++
	switch {
	case p.style.Plane > 0:
		for row := range p.rows {
			p.addRow(values, row, p.style.Plane-1)
			p.endLine()
		}
	case p.planes == 0:
		p.heading(t)
		p.list(values)
	default:
		p.heading(t)
		p.boxes(values)
	}
	p.endLine()
	return p.out.Flush()
}

func (p *Printer) heading(t time.Duration) {
	p.line = strconv.AppendInt(append(p.line, "Line : "...), p.frames, 10)
	p.line = notation.AppendClock(append(p.line, " - Time: "...), t)
	p.endLine()
}

func (p *Printer) list(values []float64) {
	var coordinates []int
	for cell, x := range values {
		coordinates = p.space.Coordinates(coordinates[:0], lattice.Cell(cell))
		p.line = append(notation.AppendCell(p.line, coordinates), " = "...)
		p.addValue(x)
		p.endLine()
	}
}

func (p *Printer) boxes(values []float64) {
	for range p.planes {
		p.line = notation.AppendRepeated(p.line, ' ', margin+1)
		for column := range p.columns {
			p.addIndex(column, p.style.Width)
		}
		p.line = append(p.line, ' ')
	}
	p.endLine()
	p.edge()
	for row := range p.rows {
		for plane := range p.planes {
			p.addIndex(row, margin)
			p.line = append(p.line, '|')
			p.addRow(values, row, plane)
			p.line = append(p.line, '|')
		}
		p.endLine()
	}
	p.edge()
}

func (p *Printer) edge() {
	for range p.planes {
		p.line = append(notation.AppendRepeated(p.line, ' ', margin), '+')
		p.line = append(notation.AppendRepeated(p.line, '-', p.columns*p.style.Width), '+')
	}
	p.endLine()
}

// addIndex keeps only the last digits of an index that is too long, so that columns line up.
func (p *Printer) addIndex(index, width int) {
	digits := strconv.Itoa(index)
	digits = digits[max(0, len(digits)-width):]
	p.line = append(notation.AppendRepeated(p.line, ' ', width-len(digits)), digits...)
}

func (p *Printer) addRow(values []float64, row, plane int) {
	for column := range p.columns {
		p.addValue(values[(row*p.columns+column)*p.planes+plane])
	}
}

func (p *Printer) addValue(x float64) {
	if x == 0 && p.style.BlankZeros {
		p.line = notation.AppendRepeated(p.line, ' ', p.style.Width)
	} else {
		p.line = p.style.AppendNumber(p.line, x)
	}
}

// endLine leaves any error to Flush.
func (p *Printer) endLine() {
	p.line = append(p.line, '\n')
	p.out.Write(p.line)
	p.line = p.line[:0]
}
