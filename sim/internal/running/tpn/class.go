package tpn

import (
	"errors"
	"fmt"
	"strings"

	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
	"github.com/celldevs/celldevs/sim/internal/reading/netfile"
)

// Class makes the component that a model file declares as name@Petri.
func Class(p *model.Parameters) (*model.Atomic, error) {
	var o Options
	if p.Has("unit") {
		o.Unit = p.Time("unit")
		if o.Unit == 0 {
			p.Refuse("unit", errors.New("got no time, want more than 0"))
		}
	}
	if p.Has("times") {
		word := p.Word("times")
		o.Discrete = word == "discrete"
		if !o.Discrete && word != "dense" {
			p.Refuse("times", fmt.Errorf("got %q, want dense or discrete", word))
		}
	}
	p.Word("net") // refuses a section without one
	if p.Err() != nil {
		return nil, p.Err()
	}
	path, text, err := p.Read(strings.Join(p.Values["net"], " "))
	var component *model.Atomic
	if err == nil {
		component, err = load(path, text, o)
	}
	if err != nil {
		p.Refuse("net", err)
	}
	return component, p.Err()
}

func load(path, text string, o Options) (*model.Atomic, error) {
	net, err := netfile.Parse(path, text)
	if err != nil {
		return nil, err
	}
	component, err := Component(net, o)
	if err != nil {
		return nil, err
	}
	component.Warnings = net.Warnings
	component.Keys = []string{"net", "unit", "times"}
	return component, component.FoldPortNames()
}

// Component is Assemble for a net whose ports are to be linked by name.
func Component(net *netfile.Net, o Options) (*model.Atomic, error) {
	places := make(map[string]bool, len(net.Places))
	for _, p := range net.Places {
		places[p.Name] = true
	}
	for _, t := range net.Transitions {
		if places[t.Name] {
			return nil, rules.Diagnostic{Pos: t.Pos, Message: fmt.Sprintf("%s names both a place and a transition, want one port for each", t.Name)}
		}
	}
	return Assemble(net, o)
}
