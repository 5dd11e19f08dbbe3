package link

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/pending"
	"github.com/celldevs/celldevs/lattice/internal/plane"
	"github.com/celldevs/celldevs/lattice/internal/plane/planetest"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
)

// A script is a process with one Output, at time 0.
type script struct {
	output, transition func()
	done               bool
}

func (s *script) Next() lookahead.Instant {
	if s.done || s.output == nil {
		return lookahead.Never()
	}
	return lookahead.Instant{}
}

func (s *script) Output(lookahead.Instant) error {
	s.done = true
	s.output()
	return nil
}

func (s *script) Transition(lookahead.Instant) error {
	if s.transition != nil {
		s.transition()
	}
	return nil
}

// ports is a Machine that keeps what it is told, by name.
type ports [3]string

func (p *ports) SetInput(name int, linked bool, last []float64, bag vm.Bag) {
	p[name] = "-"
	if linked {
		p[name] = fmt.Sprintf("%v of %d", Value(last), bag.Count)
	}
}

func (p *ports) SetFirstInput(name int, fields []float64) {
	p[name] += fmt.Sprintf(" after %v", Value(fields))
}

func TestValuesGoFromLinkedOutputsToTheCellsOfLinkedInputs(t *testing.T) {
	const fields = 3
	net := lookahead.New()
	var from, to script
	out := NewOutputs(net.Add("from", &from), 256)
	in := NewInputs(net.Add("to", &to), len(ports{}), fields)
	idle, middle, last := in.Add(&Input{Index: 7, Name: 2}), in.Add(&Input{Index: 7, Name: 0}), in.Add(&Input{Index: 7, Name: 1})
	other := in.Add(&Input{Index: 9, Name: 1})
	// The ranks would bring the values in another order than that of the ports.
	for rank, port := range []int{other, last, middle} {
		out.Outbox.Link(out.Add(1, 100+port), int64(rank), in.Inbox, port, 0)
	}

	from.output = func() {
		due := &pending.NewQueue(plane.Layout{Ports: 2, Fields: fields}, planetest.Kernels(), nil).Due
		send := func(port, index int, v rules.Value) {
			split := make([]float64, fields)
			vm.Split(split, v)
			for field, x := range split {
				due.AddCell(port*fields+field, index, x)
			}
		}
		send(1, 100+other, rules.Tuple(8, 9))
		send(1, 100+last, rules.Number(3))
		send(1, 100+middle, rules.Number(1))
		send(1, 100+middle, rules.Number(2))
		send(0, 100+middle, rules.Number(-1))
		send(1, 100+idle, rules.Number(-1))
		out.Send(due)
	}
	var got []string
	to.transition = func() {
		var machine ports
		in.Receive(&machine, func(port *Input, values int) {
			got = append(got, fmt.Sprintf("cell %d, port %d, %d values: %s", port.Index, port.Name, values, strings.Join(machine[:], "; ")))
		})
	}
	if _, err := net.Run(t.Context(), lookahead.Forever, 1); err != nil {
		t.Fatal(err)
	}
	tuple := rules.Tuple(8, 9).String()
	want := []string{"cell 7, port 0, 3 values: 2 of 2 after 1; 3 of 1; ? of 0", "cell 9, port 1, 1 values: -; " + tuple + " of 1 after " + tuple + "; -"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	var none *Outputs
	if !out.Has(1, 100+last) || out.Has(0, 100+last) || !out.HasWord(1) || out.HasWord(2) || none.Has(1, 100) || none.HasWord(1) {
		t.Error("the wrong ports are said to be linked")
	}
}
