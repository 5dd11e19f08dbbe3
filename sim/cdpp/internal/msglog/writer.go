package msglog

import (
	"io"
	"time"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/cdpp/internal/notation"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
	"github.com/celldevs/celldevs/sim/internal/running/engine"
)

// Options say which lines a log has, and how they look.
type Options struct {
	Layout Layout
	Format notation.Format
	// Inputs and Outputs choose the X and the Y lines.
	Inputs, Outputs bool
}

// flushSize is how much of the log a Writer buffers before it writes, always in whole lines.
const flushSize = 256 << 10

// A Writer turns the trace of a run into a log. Its memory does not grow with the log.
type Writer struct {
	options Options
	out     io.Writer
	err     error
	model   *model.Model
	parties *directory
	routes  map[source][]leg
	spaces  []*spaceNames // by component; nil for an atomic model
	// parts are the logs of single spaces, and partOf finds them by the space's label.
	parts  []*part
	partOf map[string]*part

	lines                 []byte
	inputHead, outputHead []byte
	shared                []byte // the start of all the X lines of one value
	coordinates           []int
}

// spaceNames holds what the lines of one space repeat.
type spaceNames struct {
	*party
	space           *lattice.Space
	inputs, outputs []string
	audience        *audience
	part            *part // nil if it has no log of its own
}

// NewWriter returns a Writer for the runs of m.
func NewWriter(out io.Writer, m *model.Model, o Options) *Writer {
	w := &Writer{options: o, out: out, model: m, parties: newDirectory(m, o.Layout), spaces: make([]*spaceNames, len(m.Components))}
	w.routes = routes(m, w.parties)
	for id, c := range m.Components {
		if c.Space == nil {
			continue
		}
		names := &spaceNames{party: w.parties.components[id], space: c.Space, audience: newAudience(c.Space)}
		for p := range lattice.Port(len(c.Space.Ports)) {
			names.inputs = append(names.inputs, inputPort(c.Space, p))
		}
		for p := range lattice.Port(len(c.Space.Ports) + len(c.Space.Sends)) {
			names.outputs = append(names.outputs, OutputPort(c.Space, p))
		}
		w.spaces[id] = names
	}
	return w
}

// Round logs one round: first what was sent, then where it went.
func (w *Writer) Round(at lookahead.Instant, sent []engine.Sent) error {
	w.setTime(at.Time)
	for i := range sent {
		w.departure(&sent[i])
	}
	for i := range sent {
		s := &sent[i]
		if w.options.Inputs && s.Component != model.Environment && w.spaces[s.Component] != nil {
			w.toNeighbours(w.spaces[s.Component], s)
		}
		for _, l := range w.routes[w.sourceOf(s)] {
			w.message(l, s.Value)
		}
	}
	return w.err
}

// Flush writes what is buffered, and returns the first error of any write.
func (w *Writer) Flush() error {
	w.write(w.out, w.lines)
	w.lines = w.lines[:0]
	for _, p := range w.parts {
		w.write(p.out, p.lines)
		p.lines = p.lines[:0]
	}
	return w.err
}

func (w *Writer) write(out io.Writer, lines []byte) {
	if w.err == nil && len(lines) > 0 {
		_, w.err = out.Write(lines)
	}
}

func (w *Writer) setTime(t time.Duration) {
	w.inputHead = w.options.Layout.appendHead(w.inputHead[:0], input, t)
	w.outputHead = w.options.Layout.appendHead(w.outputHead[:0], output, t)
}

func (w *Writer) sourceOf(s *engine.Sent) source {
	if s.Component == model.Environment || w.spaces[s.Component] == nil {
		return source{component: s.Component, port: s.Port}
	}
	return source{s.Component, s.Cell, s.Port}
}

func (w *Writer) departure(s *engine.Sent) {
	if s.Component == model.Environment {
		w.message(w.parties.top.crossing(w.model.Inputs[s.Port], true), s.Value)
		return
	}
	names := w.spaces[s.Component]
	switch {
	case names == nil:
		port := w.model.Components[s.Component].Atomic.Outputs[s.Port]
		w.message(w.parties.components[s.Component].crossing(port, false), s.Value)
	case w.options.Outputs:
		line := w.appendCell(append(w.lines, w.outputHead...), names, s.Cell)
		w.endLine(append(w.appendDetails(line, names.outputs[s.Port], s.Value), names.label...), names.part)
	}
}

func (w *Writer) toNeighbours(names *spaceNames, s *engine.Sent) {
	if s.Port >= len(names.inputs) {
		return
	}
	w.shared = append(append(w.shared[:0], w.inputHead...), names.label...)
	w.shared = w.appendDetails(w.shared, names.inputs[s.Port], s.Value)
	w.coordinates = names.space.Coordinates(w.coordinates[:0], s.Cell)
	for _, receiver := range names.audience.of(s.Cell, w.coordinates) {
		w.endLine(w.appendCell(append(w.lines, w.shared...), names, receiver), nil)
	}
}

func (w *Writer) message(l leg, v rules.Value) {
	head, wanted := w.inputHead, w.options.Inputs
	if l.kind == output {
		head, wanted = w.outputHead, w.options.Outputs
	}
	if wanted {
		line := append(append(w.lines, head...), l.sender...)
		w.endLine(append(w.appendDetails(line, l.port, v), l.receiver...), w.partOf[l.receiver])
	}
}

func (w *Writer) appendCell(dst []byte, names *spaceNames, c lattice.Cell) []byte {
	w.coordinates = names.space.Coordinates(w.coordinates[:0], c)
	return names.appendCell(dst, w.coordinates, int64(c))
}

// appendDetails appends all that stands between the sender and the receiver.
func (w *Writer) appendDetails(dst []byte, port string, v rules.Value) []byte {
	dst = append(append(append(dst, " / "...), port...), " / "...)
	return append(w.options.Format.AppendValue(dst, v), w.options.Layout.beforeReceiver()...)
}

// endLine takes back w.lines with one more line appended, which also goes to p unless that is nil.
func (w *Writer) endLine(lines []byte, p *part) {
	start := len(w.lines)
	w.lines = append(lines, '\n')
	if p != nil {
		p.lines = append(p.lines, w.lines[start:]...)
	}
	if len(w.lines) >= flushSize {
		w.Flush()
	}
}
