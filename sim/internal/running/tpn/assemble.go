// Package tpn makes a Time Petri Net out of atomic models, after Cicirelli, Furfaro and Nigro,
// "Conflict Management in PDEVS: An Experience in Modelling and Simulation of Time Petri Nets".
//
// Each transition is a model under conflict management, and each place a standard one. A transition
// that fires tells its places; in the next round they tell the transitions that the change concerns,
// and only then can another fire. The race policy is thus the simulator's; none of it is here.
package tpn

import (
	"cmp"
	"fmt"
	"time"

	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/devs"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
	"github.com/celldevs/celldevs/sim/internal/reading/netfile"
)

// Options say how a net runs.
type Options struct {
	// Unit is the model time of one unit of the net's intervals; 0 means a second.
	Unit time.Duration
	// Discrete makes firing times whole numbers of units.
	Discrete bool
	// Fired, if not nil, is called at each firing.
	Fired func(at time.Duration, transition string) error
}

// The indices of the members' ports. A place's outputs after the first are those of its thresholds.
const (
	innerInput = 0
	outerInput = 1 // of a place

	outerOutput = 0
	innerOutput = 1
)

// Assemble returns a net as one component, whose members are its places and then its transitions.
// Each place is an input that adds tokens and an output that gives its marking, and each transition
// is an output that counts its firings.
func Assemble(net *netfile.Net, o Options) (*model.Atomic, error) {
	if o.Unit < 0 {
		return nil, fmt.Errorf("got a unit of %v, want more than 0", o.Unit)
	}
	o.Unit = cmp.Or(o.Unit, time.Second)
	a := &model.Assembly{}
	whole := &model.Atomic{Assembly: a}
	add := func(name string, definition *devs.Atomic) (model.ComponentID, error) {
		id := model.ComponentID(len(a.Members))
		member, err := model.NewAtomic(definition)
		a.Members = append(a.Members, model.Component{Name: name, Atomic: member})
		whole.Outputs = append(whole.Outputs, name)
		a.Exits = append(a.Exits, model.Endpoint{Component: id, Port: outerOutput})
		return id, err
	}
	link := func(from model.ComponentID, output int, to model.ComponentID) {
		a.Links = append(a.Links, model.Link{From: model.Endpoint{Component: from, Port: output}, To: model.Endpoint{Component: to, Port: innerInput}})
	}
	watched := thresholdsOf(net)
	for i, p := range net.Places {
		id, err := add(p.Name, definePlace(int32(i), p.Tokens, &watched[i]))
		if err != nil {
			return nil, err
		}
		whole.Inputs = append(whole.Inputs, p.Name)
		a.Entries = append(a.Entries, model.Endpoint{Component: id, Port: outerInput})
	}
	for i := range net.Transitions {
		t := &net.Transitions[i]
		times, err := newFiringTimes(t.Interval, o)
		if err != nil {
			return nil, rules.Diagnostic{Pos: t.Pos, Message: fmt.Sprintf("transition %s: %v", t.Name, err)}
		}
		id, err := add(t.Name, defineTransition(net, t, times, o.Fired))
		if err != nil {
			return nil, err
		}
		for _, arcs := range t.Arcs {
			place := model.ComponentID(arcs.Place)
			if arcs.Change() {
				link(id, innerOutput, place)
			}
			for _, level := range levelsOf(arcs) {
				link(place, innerOutput+watched[place].reached(level-1), id)
			}
		}
	}
	return whole, nil
}
