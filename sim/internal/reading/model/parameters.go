package model

import (
	"fmt"
	"strings"

	"github.com/celldevs/celldevs/sim/devs"
)

// Parameters are the keys of the section that configures one atomic model.
type Parameters = devs.Parameters

// AdaptClass returns class in the form that the loader calls. Keys lists what it reads, or is nil.
func AdaptClass(class devs.Class, keys ...string) func(*Parameters) (*Atomic, error) {
	return func(p *Parameters) (a *Atomic, err error) {
		defer func() {
			if cause := recover(); cause != nil {
				a, err = nil, fmt.Errorf("the class of %s panicked: %v", p.Name, cause)
			}
			if p.Err() != nil { // what went wrong after it may be only its consequence
				a, err = nil, p.Err()
			}
		}()
		if class == nil {
			return nil, fmt.Errorf("got nil for the class of %s, want a function", p.Name)
		}
		definition, err := class(p)
		if err != nil {
			return nil, err
		}
		a, err = NewAtomic(definition)
		if err != nil {
			return nil, err
		}
		a.Keys = keys
		return a, a.FoldPortNames()
	}
}

// FoldPortNames puts the names of the ports in lower case, as model files have them.
func (a *Atomic) FoldPortNames() error {
	for _, names := range []*[]string{&a.Inputs, &a.Outputs} {
		folded := make([]string, len(*names))
		written := map[string]string{}
		for i, name := range *names {
			folded[i] = strings.ToLower(name)
			if other, ok := written[folded[i]]; ok {
				return fmt.Errorf("the ports %s and %s have one name in a model file, which ignores letter case", other, name)
			}
			written[folded[i]] = name
		}
		*names = folded
	}
	return nil
}
