package generate

import (
	"math"
	"slices"

	ref "github.com/celldevs/celldevs/sim/internal/verifying/reference"
)

// unitOf returns the size of some new values for a port, a variable or an input.
func (s *space) unitOf(target string) float64 {
	if target == ref.Main && s.chance(85) {
		return s.unit
	}
	return s.anyUnit()
}

// state returns a value that suits the space's habit, in its unit.
func (s *space) state() float64 {
	switch {
	case s.habit == diffusion:
		return float64(s.IntN(800)) / 100
	case s.habit == front:
		return pick(s.dice, 1.0, 1, 1, 2)
	}
	return float64(s.IntN(4))
}

func (s *space) states(n int, unit float64) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = s.state() * unit
		if s.chance(2) {
			values[i] = math.NaN()
		}
	}
	return values
}

// landscape returns the states of many cells. Around a front, most are at rest.
func (s *space) landscape(cells int, unit float64) []float64 {
	values := s.states(cells, unit)
	for i := range values {
		if s.habit == front && s.IntN(cells) > 2 {
			values[i] = 0
		}
	}
	return values
}

// tupleLength returns that of a new value for a port, a variable or an input; 0 is a number.
func (s *space) tupleLength(target string) int {
	switch {
	case !s.tupled[target] || s.ragged && s.chance(10):
		return 0
	case s.ragged:
		return s.width + pick(s.dice, 0, 0, 1, 2)
	}
	return s.width
}

// stored wraps a number as a port or a variable holds it.
func (s *space) stored(target string, x float64) ref.Value {
	if n := s.tupleLength(target); n > 0 {
		return ref.Tuple(append([]float64{x}, s.states(n-1, s.unitOf(target))...)...)
	}
	return ref.Number(x)
}

func (s *space) chooseInitialValues() {
	// CD++'s keys set every port, so they give tuples only if each other port can have a key of its own.
	others := slices.DeleteFunc(slices.Clone(s.Ports), func(port string) bool { return s.tupled[port] })
	common := ref.Number
	if len(others) == 0 || s.tupled[ref.Main] && s.family == Extended && s.chance(70) {
		common = func(x float64) ref.Value { return s.stored(ref.Main, x) }
		for _, port := range others {
			s.Fields = append(s.Fields, s.field(port))
		}
	}
	s.Initial = common(0)
	if s.chance(8) && (s.habit != front || s.chance(25)) {
		s.Initial = common(pick(s.dice, math.NaN(), 0.7) * s.unit)
	}
	unit := s.unitOf(ref.Main)
	for range s.between(1, 4) {
		s.Cells = append(s.Cells, ref.CellValue{Cell: s.anyCell(), Value: common(s.state() * unit)})
	}
	if len(s.Size) == 2 {
		s.chooseRows()
	}
	if s.chance(35) {
		s.Map = s.landscape(s.Count(), unit)
	}
	if len(s.Variables) > 0 && s.chance(85) {
		s.StateValues = s.variableValues()
	}
	if len(s.Variables) > 0 && s.chance(30) {
		for range s.between(1, 5) {
			s.CellVariables = append(s.CellVariables, ref.CellVariables{Cell: s.anyCell(), Values: s.variableValues()})
		}
	}
}

func (s *space) chooseRows() {
	if s.chance(30) {
		s.Rows = append(s.Rows, ref.Row{Index: s.IntN(s.Size[0]), Values: s.landscape(s.Size[1], s.unit)})
	}
	if s.chance(25) {
		digits := s.landscape(s.Size[1], s.unit)
		for i, x := range digits {
			digits[i] = math.Floor(x)
		}
		s.DigitRows = append(s.DigitRows, ref.Row{Index: s.IntN(s.Size[0]), Values: digits})
	}
}

func (s *space) variableValues() []ref.Value {
	values := make([]ref.Value, len(s.Variables))
	for i, x := range s.states(len(values), s.anyUnit()) {
		values[i] = s.stored("$"+s.Variables[i], x)
	}
	return values
}

func (s *space) chooseFields() {
	for _, target := range s.Targets() {
		if s.chance(60) {
			s.Fields = append(s.Fields, s.field(target))
		}
	}
}

func (s *space) field(target string) ref.Field {
	switch s.IntN(4) {
	case 0:
		return ref.Field{Target: target, Fill: s.stored(target, s.states(1, s.unitOf(target))[0])}
	case 1:
		return ref.Field{Target: target, Table: s.landscape(s.Count(), s.unitOf(target))}
	}
	w := writer{space: s, formula: true}
	formula := w.within(w.number(3), 4)
	if unit := s.unitOf(target); unit != 1 {
		formula = ref.Op(formula, "*", ref.Num(unit))
	}
	return ref.Field{Target: target, Formula: formula}
}
