package lattice

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/celldevs/celldevs/internal/compiler"
	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/geometry"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
)

// none stands for a program that a space does not have.
const none vm.Program = -1

// programs are those of a space, before they are linked for a tiling.
type programs struct {
	compiler.Compiler[rules.Section, rules.Expression]
	// zoned has each distinct section once; the first is for the cells outside every zone.
	zoned []vm.Program
	// zoneOf indexes zoned, for each of Space.Zones.
	zoneOf []int
	// entries, formulas and releases have a program for each entry, quantity and port.
	entries, formulas, releases []vm.Program
	// lookaheads are those that tiles have asked for.
	lookaheads map[vm.Program]time.Duration
	// doubts are the warnings that are known before the run.
	doubts []string
}

// target is what the rules of a space are compiled for.
type target = compiler.Target[rules.Scope, rules.Section]

var borders = map[Border]geometry.Border{Open: geometry.Open, Wrapped: geometry.Wrapped, NoFlux: geometry.Mirrored}

func (s *Space) grid() *geometry.Grid {
	return geometry.NewGrid(s.Size, borders[s.Border], s.Neighbourhood)
}

// fields returns the initial values of each quantity.
func (s *Space) fields() []Field { return slices.Concat(s.PortValues, s.VariableValues) }

// sections returns every rule section of the space; some may be nil or repeated.
func (s *Space) sections() []*rules.Section {
	sections := []*rules.Section{s.Local, s.Confluent}
	for _, zone := range s.Zones {
		sections = append(sections, zone.Rules)
	}
	for _, entry := range s.Entries {
		sections = append(sections, entry.Rules)
	}
	return slices.Compact(sections)
}

// TupleWidth returns the length of the longest tuple in the space's rules and initial values, or 0.
func (s *Space) TupleWidth() int {
	width, seen := 0, map[*rules.Section]bool{nil: true}
	for _, section := range s.sections() {
		if !seen[section] {
			seen[section] = true
			width = max(width, section.TupleWidth())
		}
	}
	for _, field := range s.fields() {
		width = max(width, field.Fill.Len())
		for _, cell := range field.Cells {
			width = max(width, cell.Value.Len())
		}
	}
	return width
}

// Lookahead returns the least delay after which a rule of the space can send on a neighbour
// port, and the position of that rule. It is lookahead.Forever if no rule sends.
func (s *Space) Lookahead() (time.Duration, rules.Position) {
	p := s.compileFor(s.target(s.grid(), &Options{Tolerance: DefaultTolerance}))
	least, where := lookahead.Forever, rules.Position{}
	for _, program := range slices.Concat(p.zoned, slices.Compact(p.entries)) {
		if delay, pos := p.Lookahead(program); delay < least {
			least, where = delay, pos
		}
	}
	return least, where
}

func (q Quantizer) factors() compiler.Quantizer {
	factors := compiler.Quantizer{Quantum: q.Quantum, Stay: 1, Leave: 1, Hysteresis: q.Kind == Hysteresis}
	switch q.Kind {
	case Dynamic1:
		factors.Stay, factors.Leave = 1-q.Ratio, 1+q.Ratio
	case Dynamic2:
		factors.Stay, factors.Leave = 1+q.Ratio, 1-q.Ratio
	}
	return factors
}

// compile returns the programs of a run.
func (s *Space) compile(grid *geometry.Grid, o *Options) (*programs, error) {
	target := s.target(grid, o)
	target.WarnOfLosses = true
	if !o.AdaptTolerance {
		return s.compileFor(target), nil
	}
	doubts, err := s.adaptTolerance(&target, grid, o)
	if err != nil {
		return nil, err
	}
	p := s.compileFor(target)
	p.doubts = doubts
	return p, nil
}

func (s *Space) target(grid *geometry.Grid, o *Options) target {
	target := target{
		Scope: s.Scope, Open: s.Border == Open, InnerAxis: grid.Inner, Tolerance: o.Tolerance,
		TupleWidth: max(o.TupleWidth, s.TupleWidth()), Confluent: s.Confluent, CheckRules: o.CheckRules, StopOnUndefined: o.StopOnUndefined, Profiled: o.ProfileRules,
		Bands: o.Bands.factors(), Quantizers: make([]compiler.Quantizer, len(s.Ports)),
	}
	for port, q := range s.Quantizers {
		target.Quantizers[port] = q.factors()
	}
	return target
}

func (s *Space) compileFor(target target) *programs {
	p := &programs{Compiler: compiler.New[rules.Expression](target), lookaheads: map[vm.Program]time.Duration{}}
	p.addZones(s)
	p.addEntries(s)
	p.addValues(s)
	for port, q := range target.Quantizers {
		p.releases = append(p.releases, none)
		if q.Quantum > 0 {
			p.releases[port] = p.Release(port)
		}
	}
	return p
}

func (p *programs) addZones(s *Space) {
	p.zoned = []vm.Program{p.Local(s.Local, s.Pos)}
	index := map[*rules.Section]int{s.Local: 0}
	for _, zone := range s.Zones {
		if _, ok := index[zone.Rules]; !ok {
			index[zone.Rules] = len(p.zoned)
			p.zoned = append(p.zoned, p.Local(zone.Rules, s.Pos))
		}
		p.zoneOf = append(p.zoneOf, index[zone.Rules])
	}
}

func (p *programs) addEntries(s *Space) {
	type use struct {
		section *rules.Section
		port    string
	}
	compiled := map[use]vm.Program{}
	for _, entry := range s.Entries {
		key := use{entry.Rules, entry.Port}
		if _, ok := compiled[key]; !ok {
			compiled[key] = p.Input(entry.Rules, slices.Index(s.Inputs, entry.Port), s.DefaultDelay, s.Pos)
		}
		p.entries = append(p.entries, compiled[key])
	}
}

// addValues tells the compiler of every value that does not come from a rule.
func (p *programs) addValues(s *Space) {
	sharers := map[*float64][]int{}
	fields := s.fields()
	for quantity, field := range fields {
		only := []int{quantity}
		p.formulas = append(p.formulas, none)
		switch {
		case field.Dense != nil:
			sharers[&field.Dense[0]] = append(sharers[&field.Dense[0]], quantity)
		case field.Formula != nil:
			p.formulas[quantity] = p.Formula(field.Formula, quantity)
		default:
			p.Admit(only, field.Fill.Float())
		}
		var values [256]float64
		for cells := range slices.Chunk(field.Cells, len(values)) {
			for i := range cells {
				values[i] = cells[i].Value.Float()
			}
			p.Admit(only, values[:len(cells)]...)
		}
	}
	for _, quantities := range sharers {
		p.Admit(quantities, fields[quantities[0]].Dense...)
	}
	for _, stimulus := range s.Stimuli {
		p.Admit([]int{int(stimulus.Port)}, stimulus.Value)
	}
}

// check refuses the combinations that have no meaning, or that a tile cannot number.
func (s *Space) check(o *Options) error {
	width := max(o.TupleWidth, s.TupleWidth())
	var cause string
	switch {
	case (len(s.Ports)+len(s.Sends))*(width+1) > math.MaxUint16:
		cause = fmt.Sprintf("ports times tuple elements exceed the limit of %d", math.MaxUint16)
	case s.Confluent != nil && slices.ContainsFunc(s.sections(), func(section *rules.Section) bool {
		return section != nil && section.IsNative() != s.Confluent.IsNative()
	}):
		cause = "the confluent and the local transitions must both be rules, or both be Go functions"
	default:
		return nil
	}
	return s.refuse(cause)
}

func (s *Space) refuse(cause string) error {
	if s.Pos.File == "" {
		return fmt.Errorf("cell space %s: %s", s.Name, cause)
	}
	return rules.Diagnostic{Pos: s.Pos, Message: "cell space " + s.Name + ": " + cause}
}
