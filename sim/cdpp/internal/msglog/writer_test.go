package msglog

import (
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/cdpp/internal/notation"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
	"github.com/celldevs/celldevs/sim/internal/running/engine"
)

// reads follows an offset forwards, one border at a time, and gives -1 past an open one.
func reads(s *lattice.Space, from lattice.Cell, offset []int) lattice.Cell {
	at := s.Coordinates(nil, from)
	for axis, size := range s.Size {
		x := at[axis] + offset[axis]
		for x < 0 || x >= size {
			switch {
			case s.Border == lattice.Open:
				return -1
			case s.Border == lattice.Wrapped:
				x = (x + 100*size) % size
			case x < 0:
				x = -1 - x
			default:
				x = 2*size - 1 - x
			}
		}
		at[axis] = x
	}
	return s.CellAt(at)
}

func TestAudienceIsWhoReadsTheCell(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 300 {
		s := &lattice.Space{Border: lattice.Border(random.IntN(3))}
		for range 1 + random.IntN(3) {
			s.Size = append(s.Size, 1+random.IntN(5))
		}
		s.Neighbourhood = [][]int{make([]int, len(s.Size))}
		reach := 1 + random.IntN(2)*random.IntN(8)
		for range 4 {
			offset := make([]int, len(s.Size))
			for axis := range offset {
				offset[axis] = random.IntN(2*reach+1) - reach
			}
			if !slices.ContainsFunc(s.Neighbourhood, func(o []int) bool { return slices.Equal(o, offset) }) {
				s.Neighbourhood = append(s.Neighbourhood, offset)
			}
		}
		a := newAudience(s)
		for sender := range lattice.Cell(s.Cells()) {
			var want []lattice.Cell
			for c := range lattice.Cell(s.Cells()) {
				if slices.ContainsFunc(s.Neighbourhood, func(o []int) bool { return reads(s, c, o) == sender }) {
					want = append(want, c)
				}
			}
			if got := a.of(sender, s.Coordinates(nil, sender)); !slices.Equal(got, want) {
				t.Fatalf("cell %d of %v, border %d, offsets %v: got %v, want %v", sender, s.Size, s.Border, s.Neighbourhood, got, want)
			}
		}
	}
}

// denseRound returns a writer of both kinds of line, and a round in which every cell sends.
func denseRound(out io.Writer) (*Writer, []engine.Sent) {
	s := &lattice.Space{Name: "heat", Border: lattice.Wrapped, Scope: rules.Scope{
		Size: []int{100, 100}, Ports: []string{rules.MainPort},
		Neighbourhood: [][]int{{0, 0}, {0, 1}, {0, -1}, {1, 0}, {-1, 0}},
	}}
	m := &model.Model{
		Components: []model.Component{{Name: s.Name, Space: s}},
		Top:        &model.Coupled{Name: "top", Parts: []model.Part{{Component: 0}}},
	}
	sent := make([]engine.Sent, s.Cells())
	for i := range sent {
		sent[i] = engine.Sent{Cell: lattice.Cell(i), Value: rules.Number(float64(i) / 7)}
	}
	return NewWriter(out, m, Options{Format: notation.Format{Width: 12, Decimals: 5}, Inputs: true, Outputs: true}), sent
}

func TestWriterStreams(t *testing.T) {
	w, sent := denseRound(io.Discard)
	if n := testing.AllocsPerRun(2, func() { w.Round(lookahead.Instant{}, sent) }); n > 0 || cap(w.lines) > 2*flushSize {
		t.Errorf("got %v allocations a round and a buffer of %d bytes, want none and at most %d", n, cap(w.lines), 2*flushSize)
	}
}

func TestWriterReportsAFailedWrite(t *testing.T) {
	r, closed := io.Pipe()
	r.Close()
	w, sent := denseRound(closed)
	if err := w.Round(lookahead.Instant{}, sent); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v, want the error of the write", err)
	}
}

func BenchmarkWriter(b *testing.B) {
	w, sent := denseRound(io.Discard)
	for b.Loop() {
		w.Round(lookahead.Instant{}, sent)
	}
	const linesPerValue = 6
	b.ReportMetric(float64(b.Elapsed())/float64(b.N*len(sent)*linesPerValue), "ns/line")
}
