package lower

import (
	"slices"
	"time"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/rules/internal/graph"
	"github.com/celldevs/celldevs/rules/internal/syntax"
)

// A Space is what rules are lowered against.
type Space struct {
	Size          []int
	InnerAxis     int
	Neighbourhood [][]int
	// Open is set if reads past the border are undefined.
	Open                            bool
	Ports, Variables, Inputs, Sends []string
	Inertial, Combined, Exact       bool
	// Tolerance is absolute, unless there are Scales.
	Tolerance float64
	// ExactDivision lets any divisor through but 0.
	ExactDivision bool
	// Scales, if not nil, scale the default tolerance. They are the largest values that the ports, then
	// the variables and last the links get other than from rules.
	Scales []float64
	// TupleWidth is the longest tuple that the space can meet, or 0.
	TupleWidth int
	// Bands is CD++'s quantum, which drops small changes; Quantizers has one element per port.
	Bands      Quantizer
	Quantizers []Quantizer
	Confluent  []Part
	// CheckRules makes it a fault for two true rules to disagree.
	CheckRules bool
	// StopOnUndefined makes it a fault for a rule to turn a number into the undefined value, or to overflow.
	StopOnUndefined bool
	// WarnOfLosses notices where arithmetic does that, and DoubtTolerance where the tolerance may have mattered.
	WarnOfLosses, DoubtTolerance bool
	// PortBounds and VariableBounds cover the values that do not come from rules.
	PortBounds, VariableBounds []graph.Bounds
}

// A Quantizer has a quantum that is multiplied by Stay after a value that stays in its band,
// and by Leave after one that does not. Quantum 0 is none.
type Quantizer struct {
	Quantum, Stay, Leave float64
	Hysteresis           bool
}

func (q Quantizer) dynamic() bool { return q.Stay != 1 || q.Leave != 1 }

// A Part is one section of a chain of rule sections.
type Part struct {
	Rules []*syntax.Rule
	// FirstDraw is added to the ordinals of its draws.
	FirstDraw int
}

// A Source is something to make a plan of.
type Source struct {
	Kind SourceKind
	Name string
	Pos  syntax.Position
	// Port is the linked port that fired, the port to release, or -1.
	Port  int
	Parts []Part
	// Delay is the default delay of a TakeInput, or the least delay of a NativeRules.
	Delay time.Duration
	// Bags is set if a native function looks into bags.
	Bags    bool
	Formula syntax.Expr
	// Target is what a Formula fills.
	Target Plane
}

// SourceKind is what a Source does.
type SourceKind uint8

const (
	// Rules evaluates Parts.
	Rules SourceKind = iota
	// NativeRules takes its results from a Go function.
	NativeRules
	// TakeInput makes the input on Port the cell's result.
	TakeInput
	// Formula gives initial values.
	Formula
	// Release decides whether the neighbours get a quantized port's own value.
	Release
)

// A Lowered space has one plan per source.
type Lowered struct {
	Plans []*Plan
	// Planes are indexed by graph.Read nodes and by Stores.
	Planes []Plane
	// Small lists the planes of each port and variable whose values all fit a byte.
	Small [][]int
	// Bounds covers each field of each port, and then of each variable.
	Bounds []graph.Bounds
	// Flags is the greatest Flag of any effect.
	Flags Flag
}

// Clone returns a copy that does not change with the lists from which the space was made.
func (s Space) Clone() Space {
	for _, names := range []*[]string{&s.Ports, &s.Variables, &s.Inputs, &s.Sends} {
		*names = slices.Clone(*names)
	}
	s.Size = slices.Clone(s.Size)
	s.Neighbourhood = slices.Clone(s.Neighbourhood)
	for i, offset := range s.Neighbourhood {
		s.Neighbourhood[i] = slices.Clone(offset)
	}
	s.PortBounds = slices.Clone(s.PortBounds)
	s.VariableBounds = slices.Clone(s.VariableBounds)
	return s
}

// Fields is the number of planes that hold one value: the elements, then the length,
// which is undefined for a plain number.
func (s *Space) Fields() int {
	if s.TupleWidth == 0 {
		return 1
	}
	return s.TupleWidth + 1
}

// InputStride is the number of uniforms of a linked port.
func (s *Space) InputStride() int { return vm.InputStride(s.Fields()) }

// Self is the index of the zero offset.
func (s *Space) Self() int {
	return slices.IndexFunc(s.Neighbourhood, func(offset []int) bool {
		return !slices.ContainsFunc(offset, func(d int) bool { return d != 0 })
	})
}

// passesBeforeGivingUp bounds the search for what the planes can hold.
const passesBeforeGivingUp = 7

// Lower makes the plans. It starts from the bounds of the initial values and repeats until no
// plan can write a value outside the bounds that it assumed.
func Lower(s *Space, sources []Source) *Lowered {
	assumed, narrowed := s.initialBounds(), false
	scales := findScales(s, sources)
	for pass := 1; ; pass++ {
		l := newLowerer(s, assumed, scales, sources)
		result := &Lowered{}
		for _, source := range sources {
			result.Plans = append(result.Plans, l.source(source))
		}
		if slices.EqualFunc(assumed, l.written, func(a, b graph.Bounds) bool { return a.Union(b) == a }) {
			if narrowed || slices.Equal(assumed, l.written) {
				result.Planes = l.planes
				result.Small = l.smallPlanes()
				result.Bounds = assumed
				result.Flags = l.flags
				return result
			}
			// Widening went further than the rules do.
			assumed = l.written
			narrowed = true
			continue
		}
		for i, written := range l.written {
			switch {
			case pass == 1:
				assumed[i] = written
			case pass < passesBeforeGivingUp:
				assumed[i] = assumed[i].Widen(written)
			default:
				assumed[i] = graph.Anything()
			}
		}
	}
}

func (l *lowerer) smallPlanes() [][]int {
	small := make([][]int, len(l.assumed))
	for i, p := range l.planes {
		// Tuples have no bounds, so a plane that fits is a whole value.
		if quantity := l.firstBound(p.Role, 0) + p.Index; p.Role.HoldsValues() && l.assumed[quantity].FitByte() {
			small[quantity] = append(small[quantity], i)
		}
	}
	return slices.DeleteFunc(small, func(planes []int) bool { return planes == nil })
}

// initialBounds has an element for each field of each port, and then of each variable.
func (s *Space) initialBounds() []graph.Bounds {
	var bounds []graph.Bounds
	for _, b := range slices.Concat(s.PortBounds, s.VariableBounds) {
		if s.TupleWidth > 0 {
			b = graph.Anything()
		}
		bounds = append(bounds, slices.Repeat([]graph.Bounds{b}, s.Fields())...)
	}
	return bounds
}
