package model

import (
	"errors"
	"fmt"
	"reflect"

	"github.com/celldevs/celldevs/internal/guard"
	"github.com/celldevs/celldevs/internal/order"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/devs"
	"github.com/celldevs/celldevs/sim/internal/running/step"
)

// An Atomic is an atomic model, ready to be started for any number of runs.
type Atomic struct {
	Inputs, Outputs []string
	// Keys lists the parameters that its class reads, or is nil if they are not known.
	Keys []string
	// Warnings are the doubts about the files that its class read.
	Warnings []rules.Diagnostic
	// Either Definition and Ports are set, or Assembly is.
	Definition devs.Atomic
	Ports      step.Ports
	Assembly   *Assembly
}

// An Assembly is a network of atomic models that stands as one component, as a Petri net does.
// Its endpoints index Members, none of which is an assembly.
type Assembly struct {
	Members []Component
	Links   []Link
	// Entries and Exits give the port of a member for each input and output of the whole.
	Entries, Exits []Endpoint
}

// NewAtomic checks a definition.
func NewAtomic(d *devs.Atomic) (*Atomic, error) {
	switch {
	case d == nil || d.New == nil:
		return nil, errors.New("got an atomic model without a New function, want one")
	case d.Lookahead < 0:
		return nil, fmt.Errorf("got a lookahead of %v, want 0 or more", d.Lookahead)
	}
	a := &Atomic{Definition: *d}
	for _, port := range d.Ports {
		if port == nil {
			return nil, errors.New("got a nil port, want an Input or an Output")
		}
		var name string
		var values reflect.Type
		var input bool
		if err := guard.Do(func() { name, values, input = port.Describe() }); err != nil {
			return nil, fmt.Errorf("describing a port of type %T: %w", port, err)
		}
		list := &a.Ports.Outputs
		if input {
			list = &a.Ports.Inputs
		}
		if !list.Add(name, values) {
			return nil, fmt.Errorf("port %s is listed twice", name)
		}
	}
	a.Inputs, a.Outputs = a.Ports.Inputs.Names, a.Ports.Outputs.Names
	return a, nil
}

func (a *Atomic) inputType(port int) reflect.Type {
	if a.Assembly != nil {
		entry := a.Assembly.Entries[port]
		return a.Assembly.Members[entry.Component].Atomic.inputType(entry.Port)
	}
	return a.Ports.Inputs.Types[port]
}

func (a *Atomic) outputType(port int) reflect.Type {
	if a.Assembly != nil {
		exit := a.Assembly.Exits[port]
		return a.Assembly.Members[exit.Component].Atomic.outputType(exit.Port)
	}
	return a.Ports.Outputs.Types[port]
}

// Rank orders the sources of the values in a bag. It is an order.BagRank as package lookahead takes one.
func (e Endpoint) Rank() int64 { return int64(order.FromPort(int(e.Component), e.Port)) }

// AtomicAt returns the atomic model that has the endpoint, or nil if a space or the top model has it.
func (m *Model) AtomicAt(e Endpoint) *Atomic {
	if e.Component == Environment {
		return nil
	}
	return m.Components[e.Component].Atomic
}

// CheckLink reports a link whose ends carry different types.
func (m *Model) CheckLink(l Link) error {
	source, destination := m.AtomicAt(l.From), m.AtomicAt(l.To)
	sent, taken := reflect.TypeFor[rules.Value](), reflect.TypeFor[rules.Value]()
	if source != nil {
		sent = source.outputType(l.From.Port)
	}
	if destination != nil {
		taken = destination.inputType(l.To.Port)
	}
	if sent == taken || step.Numeric(sent) && step.Numeric(taken) {
		return nil
	}
	from, to := m.ownerName(l.From), m.ownerName(l.To)
	if source != nil {
		from = source.Outputs[l.From.Port] + "@" + from
	}
	if destination != nil {
		to = destination.Inputs[l.To.Port] + "@" + to
	}
	want := taken.String()
	if step.Numeric(taken) {
		want = "float64 or rules.Value"
	}
	return fmt.Errorf("link from %s to %s: got values of type %v, want %s", from, to, sent, want)
}

func (m *Model) ownerName(e Endpoint) string {
	if e.Component == Environment {
		return "the top model"
	}
	return m.Components[e.Component].Name
}
