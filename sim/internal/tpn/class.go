package tpn

import (
	"errors"
	"fmt"
	"strings"

	"github.com/celldevs/celldevs/sim/internal/model"
	"github.com/celldevs/celldevs/sim/internal/netfile"
)

// Class makes the component that a model file declares as name@Petri.
func Class(p *model.Parameters) (*model.Atomic, error) {
	var o Options
	if p.Has("unit") {
		if o.Unit = p.Time("unit"); o.Unit == 0 {
			p.Refuse("unit", errors.New("got no time, want more than 0"))
		}
	}
	if p.Has("times") {
		word := p.Word("times")
		if o.Discrete = word == "discrete"; !o.Discrete && word != "dense" {
			p.Refuse("times", fmt.Errorf("got %q, want dense or discrete", word))
		}
	}
	if p.Word("net"); p.Err() != nil {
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
	component, err := Assemble(net, o)
	if err != nil {
		return nil, err
	}
	component.Keys = []string{"net", "unit", "times"}
	return component, component.FoldPortNames()
}
