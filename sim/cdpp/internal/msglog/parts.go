package msglog

import (
	"io"

	"github.com/celldevs/celldevs/sim/cdpp/internal/notation"
)

// A part is the log of one space. As in CD++ 4.1, it holds the messages that the space received:
// the values of its cells, and its inputs.
type part struct {
	out   io.Writer
	lines []byte
}

// SplitBySpace gives each space a log of its own as well. It calls create with what CD++ 4.1
// appends to the log's name for that space; create returns nil to leave the space out.
func (w *Writer) SplitBySpace(create func(suffix string) io.Writer) {
	ids := newDirectory(w.model, Parallel)
	w.partOf = map[string]*part{}
	for component, names := range w.spaces {
		if names == nil {
			continue
		}
		out := create(string(notation.AppendTwoDigits(nil, ids.components[component].id)))
		if out == nil {
			continue
		}
		names.part = &part{out: out}
		w.parts = append(w.parts, names.part)
		w.partOf[names.label] = names.part
	}
}
