package engine

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
)

// A setting is something on which results depend, so that a resumed run must share it with its checkpoint.
type setting struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

const (
	// componentsSetting tells models apart even if they came from no file.
	componentsSetting = "components"
	filesSetting      = "files"
)

// settings lists them in the order in which a difference explains most: the fingerprint also changes with those before it.
func (s *Simulation) settings() []setting {
	var all []setting
	add := func(name string, value any) { all = append(all, setting{name, fmt.Sprint(value)}) }
	components := sha256.New()
	for _, c := range s.model.Components {
		fmt.Fprintln(components, c.Name)
	}
	add(componentsSetting, fmt.Sprintf("%x", components.Sum(nil)))
	for _, p := range s.model.Parameters {
		add("the parameter "+p.Name+" =", p.Value)
	}
	for _, c := range s.model.Components {
		if c.Space == nil {
			continue
		}
		add("the space "+c.Name+" of size", c.Space.Size)
		for port, name := range c.Space.Ports {
			var q lattice.Quantizer
			if c.Space.Quantizers != nil {
				q = c.Space.Quantizers[port]
			}
			add("the port "+name+" of "+c.Name+" with", describeQuantizer(q))
		}
	}
	add(filesSetting, fmt.Sprintf("%x", s.model.Fingerprint))
	add("the seed", s.options.Seed)
	add("the tolerance", DescribeTolerance(s.model, s.options.Tolerance))
	add("all ports with", describeQuantizer(s.options.Bands))
	add("the events", describeEvents(s.options.Events))
	return all
}

func describeQuantizer(q lattice.Quantizer) string {
	if q.Quantum == 0 {
		return "no quantum"
	}
	return fmt.Sprintf("quantum %g (%s, ratio %g)", q.Quantum, q.Kind, q.Ratio)
}

func describeEvents(events []model.Event) string {
	if len(events) == 0 {
		return "(none)"
	}
	sum := sha256.New()
	for _, e := range events {
		binary.Write(sum, binary.LittleEndian, []int64{int64(e.Time), int64(e.Port), int64(e.Value.Len())})
		fmt.Fprint(sum, elementsOf(e.Value))
	}
	return fmt.Sprintf("(%d, with checksum %x)", len(events), sum.Sum(nil)[:8])
}

// compareSettings says how a checkpoint's settings differ from a run's, or returns nil.
func compareSettings(saved, wanted []setting) error {
	if slices.Equal(saved, wanted) {
		return nil
	}
	for i := 0; i < min(len(saved), len(wanted)) && saved[i].Name == wanted[i].Name; i++ {
		if saved[i] == wanted[i] {
			continue
		}
		if saved[i].Name == componentsSetting || saved[i].Name == filesSetting {
			break
		}
		return fmt.Errorf("it was made with %s %s, and this run has %s", saved[i].Name, saved[i].Value, wanted[i].Value)
	}
	return errors.New("it was made from another model, or the model or its data files have changed since")
}
