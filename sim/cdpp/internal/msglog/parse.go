package msglog

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/sim/cdpp/internal/notation"
	"github.com/celldevs/celldevs/sim/internal/reading/text"
)

// A parser picks the values of one port of one space from one file, in any layout.
type parser struct {
	*lines
	Query
	port []byte

	clock       []byte // the last time, as it was spelt
	time        time.Duration
	coordinates []int
	// messages and others count the lines that are, and are not, lines of a log.
	messages, others int64
}

func newParser(l *lines, q Query) *parser {
	return &parser{lines: l, Query: q, port: []byte(OutputPort(q.Space, q.Port))}
}

// read returns the next value, or io.EOF.
func (p *parser) read() (Sample, error) {
	for {
		line, err := p.next()
		if err == io.EOF && p.messages == 0 && p.others > 0 {
			err = fmt.Errorf("%s: got no line of a log, want lines that begin \"0 / L /\" or \"Mensaje\"", p.name)
		}
		if err != nil {
			return Sample{}, err
		}
		switch sample, ok, err := p.parse(line); {
		case errors.Is(err, errIncomplete) && p.unended:
			p.Warn(p.faultf("the log ends within this line, which is left out").Error())
		case err != nil:
			return Sample{}, p.faultf("%w", err)
		case ok:
			return sample, nil
		}
	}
}

var errIncomplete = errors.New("got an incomplete Y line, want time / sender / port / value, and the receiver")

func (p *parser) parse(line []byte) (s Sample, ok bool, err error) {
	k, rest := kindOf(line)
	if k == 0 {
		p.others++
		return s, false, nil
	}
	p.messages++
	if k != output {
		return s, false, nil
	}
	clock, rest := field(rest)
	sender, rest := field(rest)
	port, rest := field(rest)
	value, complete := valueOf(rest)
	if !complete {
		return s, false, errIncomplete
	}
	coordinates, ours := p.coordinatesOf(sender)
	if !ours || !bytes.EqualFold(port, p.port) {
		return s, false, nil
	}
	s.Cell, ok = p.cellAt(coordinates)
	if !ok {
		return s, false, fmt.Errorf("got cell %s, want one of the model's space, of size %s", sender, notation.AppendCell(nil, p.Space.Size))
	}
	s.Value, ok = number(value)
	if !ok {
		return s, false, fmt.Errorf("got %q, want a number, a tuple or ?", value)
	}
	s.Time, err = p.advance(clock)
	return s, err == nil, err
}

// kindOf returns the kind of a message and what follows it, or 0 for any other line. The copies
// that CD++ logs at the sender begin with <<, and are other lines.
func kindOf(line []byte) (kind, []byte) {
	first, rest := field(line)
	letter, older := bytes.CutPrefix(first, []byte("Mensaje "))
	if !older {
		if len(first) == 0 || first[0] < '0' || first[0] > '9' {
			return 0, nil
		}
		_, rest = field(rest)
		letter, rest = field(rest)
	}
	if len(letter) != 1 {
		return 0, nil
	}
	return kind(letter[0]), rest
}

func field(line []byte) (first, rest []byte) {
	if i := bytes.IndexByte(line, '/'); i >= 0 {
		return bytes.TrimSpace(line[:i]), line[i+1:]
	}
	return bytes.TrimSpace(line), nil
}

// valueOf returns the number, or the first element of the tuple, before the receiver.
func valueOf(rest []byte) (value []byte, complete bool) {
	rest = bytes.TrimLeft(rest, " \t[")
	end := bytes.IndexAny(rest, " \t/]")
	if end < 0 {
		return nil, false
	}
	if bytes.IndexByte(rest, ']') >= 0 {
		value, _, _ = bytes.Cut(rest[:end], []byte(","))
		return value, true
	}
	return rest[:end], true
}

func number(word []byte) (float64, bool) {
	if string(word) == "?" {
		return math.NaN(), true
	}
	x, err := strconv.ParseFloat(string(word), 64)
	return x, err == nil
}

// coordinatesOf returns the i,j of a sender space(i,j)(id), if that is a cell of the space.
func (p *parser) coordinatesOf(sender []byte) ([]byte, bool) {
	name, rest, _ := bytes.Cut(sender, []byte("("))
	coordinates, _, isCell := bytes.Cut(rest, []byte(")("))
	return coordinates, isCell && sameName(name, p.Space.Name)
}

func sameName(logged []byte, name string) bool {
	if utf8.Valid(logged) {
		return strings.EqualFold(string(logged), name)
	}
	decoded, _ := text.Decode(bytes.Clone(logged))
	return strings.EqualFold(decoded, name)
}

func (p *parser) cellAt(list []byte) (lattice.Cell, bool) {
	p.coordinates = p.coordinates[:0]
	for word := range bytes.SplitSeq(list, []byte(",")) {
		x, err := strconv.Atoi(string(bytes.TrimSpace(word)))
		if axis := len(p.coordinates); err != nil || axis >= len(p.Space.Size) || x < 0 || x >= p.Space.Size[axis] {
			return 0, false
		}
		p.coordinates = append(p.coordinates, x)
	}
	if len(p.coordinates) != len(p.Space.Size) {
		return 0, false
	}
	return p.Space.CellAt(p.coordinates), true
}

// advance reads a time, which must not precede the last.
func (p *parser) advance(clock []byte) (time.Duration, error) {
	if len(clock) > 0 && bytes.Equal(clock, p.clock) {
		return p.time, nil
	}
	t, err := text.ParseClock(string(clock))
	if err != nil {
		return 0, err
	}
	if t < p.time {
		return 0, fmt.Errorf("got time %s after %s, want the log of one run, in time order", clock, p.clock)
	}
	p.clock, p.time = append(p.clock[:0], clock...), t
	return t, nil
}
