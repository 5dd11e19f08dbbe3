package cli

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/sim"
)

// quantizerFlags override the model's quantizers, one field at a time.
type quantizerFlags struct{ overrides []*quantizerOverride }

type quantizerOverride struct {
	flag string
	// port is "" for every port.
	port   string
	change func(*lattice.Quantizer)
	// used is set once it has mattered to any model. A sweep loads several at once.
	used atomic.Bool
}

func (f *quantizerFlags) declare(flags *flag.FlagSet) {
	declareOverride(f, flags, "quantum", "send only changes of a quantum, as `[PORT=]Q`; 0 sends all",
		parseNumber, func(q *lattice.Quantizer, x float64) { q.Quantum = x })
	declareOverride(f, flags, "quantizer", "quantize by `[PORT=]KIND`: fixed, hysteresis, dynamic1 or dynamic2",
		lattice.ParseQuantizerKind, func(q *lattice.Quantizer, kind lattice.QuantizerKind) { q.Kind = kind })
	declareOverride(f, flags, "ratio", "let a dynamic quantum change by `[PORT=]R` at each step",
		parseNumber, func(q *lattice.Quantizer, x float64) { q.Ratio = x })
}

func declareOverride[V any](f *quantizerFlags, flags *flag.FlagSet, name, usage string,
	parse func(string) (V, error), set func(*lattice.Quantizer, V)) {
	flags.Func(name, usage+"; "+repeatable, func(s string) error {
		port, spelling, hasPort := strings.Cut(s, "=")
		if !hasPort {
			port, spelling = "", s
		}
		value, err := parse(spelling)
		f.overrides = append(f.overrides, &quantizerOverride{
			flag: name, port: strings.ToLower(port), change: func(q *lattice.Quantizer) { set(q, value) },
		})
		return err
	})
}

// apply returns the model with the overrides. One for a single port wins over one for all.
func (f *quantizerFlags) apply(m *sim.Model) (*sim.Model, error) {
	if len(f.overrides) == 0 {
		return m, nil
	}
	var ports []string
	inForce := map[string][]lattice.Quantizer{}
	m, err := m.Quantize(func(port sim.Quantity, q lattice.Quantizer) lattice.Quantizer {
		ports = append(ports, port.Name)
		for _, scope := range []string{"", port.Name} {
			for _, o := range f.overrides {
				if o.port == scope {
					o.change(&q)
				}
			}
		}
		if q.Quantum > 0 {
			inForce[""] = append(inForce[""], q)
			inForce[port.Name] = append(inForce[port.Name], q)
		}
		return q
	})
	if err != nil {
		return nil, usageError{err}
	}
	for _, o := range f.overrides {
		if err := o.check(ports, inForce[o.port]); err != nil {
			return nil, usagef("-%s: %w", o.flag, err)
		}
		if o.matters(inForce[o.port]) {
			o.used.Store(true)
		}
	}
	return m, nil
}

// check refuses an override for a port that does not exist, or that leaves a quantizer incomplete.
func (o *quantizerOverride) check(ports []string, reached []lattice.Quantizer) error {
	switch {
	case len(ports) == 0:
		return errors.New("the model has no cell space")
	case o.port != "" && !slices.Contains(ports, o.port):
		slices.Sort(ports)
		return fmt.Errorf("got port %q, want one of %s", o.port, strings.Join(slices.Compact(ports), ", "))
	case o.flag == "quantizer" && slices.ContainsFunc(reached, func(q lattice.Quantizer) bool { return q.Kind.IsDynamic() && q.Ratio == 0 }):
		return errors.New("a dynamic quantizer needs a -ratio above 0")
	}
	return nil
}

// matters reports whether any of the quantizers that the override reaches reads its field.
func (o *quantizerOverride) matters(reached []lattice.Quantizer) bool {
	switch o.flag {
	case "quantizer":
		return len(reached) > 0
	case "ratio":
		return slices.ContainsFunc(reached, func(q lattice.Quantizer) bool { return q.Kind.IsDynamic() })
	}
	return true
}

// warnUnused tells of the overrides that have mattered to no model so far.
func (f *quantizerFlags) warnUnused(w io.Writer) {
	for _, o := range f.overrides {
		if o.used.Load() {
			continue
		}
		lack, remedy := "a quantum", "-quantum"
		if o.flag == "ratio" {
			lack, remedy = "a dynamic quantum", "-quantum and -quantizer dynamic1 or dynamic2"
		}
		if o.port == "" {
			warnf(w, "-%s has no effect, since no port has %s; it needs %s", o.flag, lack, remedy)
		} else {
			warnf(w, "-%s has no effect on port %s, which lacks %s; it needs %s", o.flag, o.port, lack, remedy)
		}
	}
}
