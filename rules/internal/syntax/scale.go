package syntax

import (
	"cmp"
	"math"

	"github.com/celldevs/celldevs/internal/tolerance"
	"github.com/celldevs/celldevs/rules/internal/function"
	"github.com/celldevs/celldevs/rules/random"
)

// A Scale estimates how large the terms of an expression are, as dimensional analysis would:
// a sum has the scale of its largest term, and a product the product of its factors' scales.
type Scale struct {
	// Size is 0 if nothing is known, as for a port that starts at 0.
	Size float64
	// Small and Ordinary say whether it involves values of each kind, other than constants.
	Small, Ordinary bool
	// Rough says that Size may be far too large, as for exp or for constants that cancel.
	Rough bool
}

// ScaleOfValues returns the Scale of values that are at most size, such as those of a port. Any that is not small counts as 1.
func ScaleOfValues(size float64) Scale {
	small := tolerance.IsSmall(size)
	if size > 0 && !small {
		size = 1
	}
	return Scale{Size: size, Small: small, Ordinary: !small}
}

// Reads reports whether it involves any values other than constants.
func (s Scale) Reads() bool { return s.Small || s.Ordinary }

// Plus returns the scale of a sum or a comparison.
func (s Scale) Plus(t Scale) Scale { return s.with(t, max(s.Size, t.Size)) }

func (s Scale) with(t Scale, size float64) Scale {
	return Scale{Size: function.Saturate(size), Small: s.Small || t.Small, Ordinary: s.Ordinary || t.Ordinary, Rough: s.Rough || t.Rough}
}

// ForTolerance returns the size that sets the tolerance. Ordinary values keep the default
// tolerance, whatever constants multiply them.
func (s Scale) ForTolerance() float64 {
	if s.Ordinary && !s.Small {
		return 1
	}
	return s.Size
}

// A Scaler finds the scales of expressions, each node once.
type Scaler struct {
	// Stored gives the scale of a *Neighbour, a *Variable or a *PortValue.
	Stored func(Expr) Scale
	Folder *Folder
	done   map[Expr]Scale
}

// Of returns the scale of a number or a tuple.
func (s *Scaler) Of(e Expr) Scale {
	scale, ok := s.done[e]
	if ok {
		return scale
	}
	scale = s.estimate(e)
	if s.done == nil {
		s.done = map[Expr]Scale{}
	}
	s.done[e] = scale
	return scale
}

// OfAll returns the scale of the sum of some expressions.
func (s *Scaler) OfAll(list ...Expr) Scale {
	var sum Scale
	for _, e := range list {
		sum = sum.Plus(s.Of(e))
	}
	return sum
}

func (s *Scaler) estimate(e Expr) Scale {
	switch e := e.(type) {
	case *Number:
		return scaleOfConstant(e.Value)
	case *Neighbour, *Variable, *PortValue:
		return s.Stored(e)
	case *Bag:
		if e.Statistic != BagCount {
			return s.Of(e.Of)
		}
	case *Tuple, *Element:
		return s.OfAll(Operands(e)...)
	case *Choice:
		return s.OfAll(present(e.Then, e.Else, e.Unknown)...)
	case *Binary:
		return s.arithmetic(e)
	case *Call:
		return s.call(e)
	case *Draw:
		return s.draw(e)
	case *Send:
		return Scale{}
	}
	return Scale{Size: 1}
}

// scaleOfConstant ignores ? and inf, which mark a state and measure nothing.
func scaleOfConstant(x float64) Scale {
	if math.IsNaN(x) || math.Abs(x) == math.MaxFloat64 {
		return Scale{}
	}
	return Scale{Size: math.Abs(x)}
}

func (s *Scaler) arithmetic(e *Binary) Scale {
	x := s.Of(e.X)
	y := s.Of(e.Y)
	switch e.Op {
	case Multiply:
		return x.with(y, x.Size*y.Size)
	case Divide:
		// An ordinary divisor counts as 1, however large it is.
		y.Rough = y.Rough || y.Ordinary || y.Size == 0
		return x.with(y, x.Size/cmp.Or(y.Size, 1))
	}
	sum := x.Plus(y)
	if value := s.Folder.Fold(e); value.Known && math.Abs(value.Number)*tolerance.Margin < sum.Size {
		sum.Rough = true
	}
	return sum
}

// likeSums are the functions whose result has the unit of their arguments.
var likeSums = map[string]bool{"abs": true, "max": true, "remainder": true, "hip": true, "recttopolar_r": true}

func (s *Scaler) call(e *Call) Scale {
	args := s.OfAll(e.Args...)
	if likeSums[e.Func.Name] {
		return args
	}
	if value := s.Folder.Fold(e); value.Known {
		return scaleOfConstant(value.Number)
	}
	switch e.Func.Name {
	case "min":
		// A ceiling far above a value says nothing of its size.
		lesser := min(s.Of(e.Args[0]).Size, s.Of(e.Args[1]).Size)
		args.Size = cmp.Or(lesser, args.Size)
		return args
	case "sqrt":
		args.Size = math.Sqrt(args.Size)
		return args
	case "power":
		if exponent := s.Folder.Fold(e.Args[1]); exponent.Known {
			size := e.Func.Apply(0, []float64{s.Of(e.Args[0]).Size, exponent.Number})
			args.Rough = args.Rough || args.Ordinary && (exponent.Number < 0 || exponent.Number > 3)
			return args.with(args, scaleOfConstant(size).Size)
		}
	}
	args.Size = 1
	args.Rough = true
	return args
}

func (s *Scaler) draw(e *Draw) Scale {
	switch e.Distribution {
	case random.Uniform, random.Normal, random.Exponential:
		return s.OfAll(e.Args...).Plus(Scale{Ordinary: true})
	}
	return ScaleOfValues(1)
}
