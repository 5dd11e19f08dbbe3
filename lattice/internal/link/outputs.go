package link

import (
	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/pending"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
)

// Outputs are the linked output ports of one tile's cells.
type Outputs struct {
	// Outbox is where to link the port that Add returned.
	Outbox *lookahead.Outbox[rules.Value]
	ports  map[output]int
	cells  bitmap.Bitmap
}

// An output is a port of the cell at an index.
type output struct{ index, port int }

// NewOutputs returns those of a process.
func NewOutputs(node *lookahead.Node, planeLength int) *Outputs {
	return &Outputs{Outbox: lookahead.NewOutbox[rules.Value](node), ports: map[output]int{}, cells: bitmap.New(planeLength)}
}

// Add takes a port of the cell at an index, and returns its number.
func (out *Outputs) Add(port, index int) int {
	number := len(out.ports)
	out.ports[output{index, port}] = number
	out.cells.AddRange(index, index+1)
	return number
}

// Has reports whether a cell's port is linked. Nil Outputs have none.
func (out *Outputs) Has(port, index int) bool {
	if out == nil {
		return false
	}
	_, linked := out.ports[output{index, port}]
	return linked
}

// HasWord reports whether any cell of a word has a linked port.
func (out *Outputs) HasWord(word int) bool { return out != nil && out.cells[word] != 0 }

// Send passes on what the linked ports send. It is for Output.
func (out *Outputs) Send(due *pending.Outputs) {
	due.Each(out.cells, func(port, index int, fields []float64) {
		if number, linked := out.ports[output{index, port}]; linked {
			out.Outbox.Send(number, Value(fields))
		}
	})
}

// Value is the inverse of vm.Split.
func Value(fields []float64) rules.Value {
	if elements := vm.Tuple(fields); elements != nil {
		return rules.Tuple(elements...)
	}
	return rules.Number(fields[0])
}
