package study

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim"
)

const (
	defaultFrames, fewestFrames, mostFrames = 200, 10, 1_000_000
	// defaultBytes is what the default number of frames may take on disk.
	defaultBytes = 1 << 30
)

// A plan is checked options with the defaults filled in, but for the quanta, which need a run.
type plan struct {
	Options
	model  *sim.Model
	units  string
	warned map[string]bool
}

func newPlan(m *sim.Model, o Options) (*plan, error) {
	p := &plan{Options: o, model: m, warned: map[string]bool{}}
	if len(o.Run.Recorders) > 0 || o.Run.Checkpoint != "" || o.Run.Resume != "" {
		return nil, errors.New("a study takes no recorder and no checkpoint")
	}
	space, err := p.choosePorts()
	if err != nil {
		return nil, err
	}
	if err := p.chooseFrames(space); err != nil {
		return nil, err
	}
	return p, p.checkGrid()
}

func (p *plan) choosePorts() (sim.Space, error) {
	space, err := p.model.SpaceOf(p.Quantity)
	if err != nil {
		return space, err
	}
	name := strings.ToLower(cmp.Or(p.Quantity.Name, rules.MainPort))
	p.Quantity = sim.Quantity{Space: space.Name(), Name: name}
	p.units = space.Units(name)

	ports := make([]string, len(p.Ports))
	for i, port := range p.Ports {
		ports[i] = strings.ToLower(port)
		if !slices.Contains(space.Ports(), ports[i]) {
			return space, fmt.Errorf("got port %q to quantize, want one of %s", port, strings.Join(space.Ports(), ", "))
		}
	}
	switch {
	case len(ports) > 0:
	case slices.Contains(space.Ports(), name):
		ports = []string{name}
	default:
		ports = []string{rules.MainPort}
	}
	p.Ports = ports
	if other := slices.IndexFunc(ports, func(port string) bool { return port != name }); other >= 0 && len(p.Quanta) == 0 {
		return space, fmt.Errorf("the study needs quanta, since the range of %s says nothing of %s", name, ports[other])
	}
	return space, nil
}

func (p *plan) chooseFrames(space sim.Space) error {
	if p.Run.Until == nil {
		p.Run.Until = new(p.model.StopTime())
	}
	until := *p.Run.Until
	switch {
	case until == sim.Forever:
		return errors.New("the study needs a stop time, and the model has none")
	case until <= 0:
		return fmt.Errorf("got stop time %v, want one above 0", until)
	case p.Every < 0:
		return fmt.Errorf("got comparisons every %v, want a time above 0", p.Every)
	case p.Every == 0:
		frames := time.Duration(defaultBytes / 8)
		for _, size := range space.Size() {
			frames /= time.Duration(size)
		}
		p.Every = (until-1)/min(max(frames, fewestFrames), defaultFrames) + 1
	case until/p.Every > mostFrames:
		return fmt.Errorf("got %d comparisons, one every %v, want at most %d", until/p.Every, p.Every, mostFrames)
	}
	return nil
}

func (p *plan) checkGrid() error {
	if len(p.Kinds) == 0 {
		p.Kinds = []lattice.QuantizerKind{lattice.Fixed, lattice.Hysteresis, lattice.Dynamic1, lattice.Dynamic2}
	}
	if len(p.Ratios) == 0 {
		p.Ratios = []float64{0.05, 0.5, 0.9}
	} else if !slices.ContainsFunc(p.Kinds, lattice.QuantizerKind.IsDynamic) {
		return errors.New("got ratios, but no dynamic quantizer to use them")
	}
	for _, kind := range p.Kinds {
		if kind > lattice.Dynamic2 {
			return fmt.Errorf("got quantizer kind %d, want Fixed, Hysteresis, Dynamic1 or Dynamic2", kind)
		}
	}
	for _, quantum := range p.Quanta {
		if !(quantum > 0 && quantum <= math.MaxFloat64) {
			return fmt.Errorf("got quantum %g, want a finite number above 0", quantum)
		}
	}
	for _, ratio := range p.Ratios {
		if !(ratio > 0 && ratio < 1) {
			return fmt.Errorf("got ratio %g, want one above 0 and below 1", ratio)
		}
	}
	return nil
}

// quantaFor returns the default quanta, of one digit each, for values that move so far.
func quantaFor(span float64) []float64 {
	if !(span > 1e-300 && span < 1e300) {
		span = 1
	}
	var quanta []float64
	digit, exponent, _ := strings.Cut(strconv.FormatFloat(span, 'e', 0, 64), "e")
	power, _ := strconv.Atoi(exponent)
	for below := 3; below > 0; below-- {
		quantum, _ := strconv.ParseFloat(digit+"e"+strconv.Itoa(power-below), 64)
		quanta = append(quanta, quantum)
	}
	return quanta
}

// grid lists the quantizers to try, each once.
func (p *plan) grid() []lattice.Quantizer {
	var grid []lattice.Quantizer
	for _, kind := range p.Kinds {
		ratios := p.Ratios
		if !kind.IsDynamic() {
			ratios = []float64{0}
		}
		for _, ratio := range ratios {
			for _, quantum := range p.Quanta {
				grid = append(grid, lattice.Quantizer{Kind: kind, Quantum: quantum, Ratio: ratio})
			}
		}
	}
	slices.SortFunc(grid, func(a, b lattice.Quantizer) int {
		return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Ratio, b.Ratio), cmp.Compare(a.Quantum, b.Quantum))
	})
	return slices.Compact(grid)
}

// quantized returns the model with q on the ports under study.
func (p *plan) quantized(q lattice.Quantizer) (*sim.Model, error) {
	return p.model.Quantize(func(port sim.Quantity, own lattice.Quantizer) lattice.Quantizer {
		if port.Space == p.Quantity.Space && slices.Contains(p.Ports, port.Name) {
			return q
		}
		return own
	})
}
