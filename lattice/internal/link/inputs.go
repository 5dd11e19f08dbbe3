// Package link joins ports of a tile's cells to other models.
package link

import (
	"cmp"
	"math"
	"slices"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
)

// An Input is a linked input port of one cell.
type Input struct {
	// Index is the cell's, and Name the port's index in the scope's inputs.
	Index, Name int
	// Program runs when the port gets a value.
	Program vm.Program
	// SeesAll is set if the cell's rules take note of every value that comes in one round.
	SeesAll bool
	// Last has the fields of the last value.
	Last []float64
}

// A Machine is told what the next cell to be evaluated has on its ports. A vm.Machine is one.
type Machine interface {
	SetInput(name int, linked bool, last []float64, bag vm.Bag)
	SetFirstInput(name int, fields []float64)
}

// Inputs are those of one tile.
type Inputs struct {
	// Inbox is where to send values, on the port that Add returned.
	Inbox *lookahead.Inbox[rules.Value]
	ports []*Input
	names int
	// arrived is room for the values of a round, and value for the fields of one.
	arrived []lookahead.Event[rules.Value]
	value   []float64
}

// NewInputs returns those of a process whose rules know so many names of ports.
func NewInputs(node *lookahead.Node, names, fields int) *Inputs {
	return &Inputs{Inbox: lookahead.NewInbox[rules.Value](node), names: names, value: make([]float64, fields)}
}

// Add takes a port that has had no value, and returns its number. Those of one cell must be added
// one after another, in the order of their precedence.
func (in *Inputs) Add(port *Input) int {
	port.Last = slices.Repeat([]float64{math.NaN()}, len(in.value))
	in.ports = append(in.ports, port)
	return len(in.ports) - 1
}

// Ports returns those that have been added. Nil Inputs have none.
func (in *Inputs) Ports() []*Input {
	if in == nil {
		return nil
	}
	return in.ports
}

// Receive is for Transition. For each cell with values in this round, it describes the cell's
// ports to the machine, and calls act with the first that has one, and with the number of values.
func (in *Inputs) Receive(m Machine, act func(port *Input, values int)) {
	in.arrived = append(in.arrived[:0], in.Inbox.Bag()...)
	slices.SortStableFunc(in.arrived, func(a, b lookahead.Event[rules.Value]) int { return cmp.Compare(a.Port, b.Port) })
	for rest := in.arrived; len(rest) > 0; {
		first := in.ports[rest[0].Port]
		n := 1
		for n < len(rest) && in.ports[rest[n].Port].Index == first.Index {
			n++
		}
		in.describe(m, rest[:n])
		act(first, n)
		rest = rest[n:]
	}
}

// describe takes the values of one cell.
func (in *Inputs) describe(m Machine, values []lookahead.Event[rules.Value]) {
	vm.Split(in.value, rules.Value{})
	for name := range in.names {
		m.SetInput(name, false, in.value, vm.Bag(rules.EmptyBag()))
	}
	first := values[0]
	index := in.ports[first.Port].Index
	i := first.Port
	for i > 0 && in.ports[i-1].Index == index {
		i--
	}
	for ; i < len(in.ports) && in.ports[i].Index == index; i++ {
		port := in.ports[i]
		bag := rules.EmptyBag()
		for ; len(values) > 0 && values[0].Port == i; values = values[1:] {
			vm.Split(port.Last, values[0].Value)
			bag = bag.With(values[0].Value.Float())
		}
		m.SetInput(port.Name, true, port.Last, vm.Bag(bag))
	}
	vm.Split(in.value, first.Value)
	m.SetFirstInput(in.ports[first.Port].Name, in.value)
}
