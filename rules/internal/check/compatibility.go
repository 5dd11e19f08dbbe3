package check

import (
	"math"

	"github.com/celldevs/celldevs/internal/outline"
	"github.com/celldevs/celldevs/rules/internal/syntax"
	"github.com/celldevs/celldevs/rules/random"
)

// maxLiterals bounds the warnings about a section's literals.
const maxLiterals = 20

// corrected holds the functions that CD++ 4.1 gets wrong, each with the arguments that it gets right.
var corrected = map[string]struct {
	difference string
	sound      func(x float64) bool
}{
	"isprime": {"takes 1 for a prime, and 2 for none", func(x float64) bool { return x != 1 && x != 2 }},
	"fact":    {"overflows above 20", func(x float64) bool { return x <= 20 }},
	"gcd":     {"fails unless both arguments are positive", positive},
	"lcm":     {"fails unless both arguments are positive", positive},
	"asec":    {"computes atan(x / sqrt(x*x - 1))", never},
	"acotan":  {"computes atan(x) + pi/2", never},
	"asech":   {"computes ln(sqrt(2 - x*x) / x)", never},
	"acosech": {"computes ln(sqrt(x*x + 2) / abs(x))", never},
}

func positive(x float64) bool { return x > 0 }
func never(float64) bool      { return false }

// compatibility warns where CD++'s arithmetic changes what was written, and where a result
// differs from that of CD++ 4.1.
func (c *checker) compatibility(e syntax.Expr) {
	switch e := e.(type) {
	case *syntax.Number:
		c.literal(e)
	case *syntax.Call:
		if e.Func.Name == "power" {
			c.power(e)
		}
		correction, ok := corrected[e.Func.Name]
		if !ok {
			return
		}
		for _, arg := range e.Args {
			if x := c.folder.Fold(arg); !x.Known || !correction.sound(x.Number) {
				c.warnOnce(e.Pos, "%s gives the mathematical value; CD++ 4.1 %s", e.Func.Name, correction.difference)
			}
		}
	}
}

func (c *checker) literal(n *syntax.Number) {
	written := math.Abs(n.Written)
	if n.Value == n.Written || math.IsNaN(written) || c.literals[written] {
		return
	}
	if len(c.literals) == maxLiterals {
		c.warnOnce(n.Pos, "single precision changes this literal too, and later ones in the section are not listed; %s", outline.RoundingHint)
		return
	}
	c.literals[written] = true
	c.warnOnce(n.Pos, "%s is read as %s, in single precision as in CD++; %s",
		syntax.Spell(n.Written), syntax.Spell(n.Value), outline.RoundingHint)
}

func (c *checker) power(call *syntax.Call) {
	base, exponent := call.Args[0], call.Args[1]
	if c.traitsOf(base)&nonNegative == 0 {
		c.warnOnce(call.Pos, "power of a negative base has a value here if the exponent is whole; CD++ 4.1 gives ?")
	}
	if c.traitsOf(exponent)&whole == 0 {
		c.warnOnce(call.Pos, "power with a fractional exponent has a value here; CD++ 4.1 gives ?")
	}
}

// traits are what is certain of a number unless it is undefined.
type traits uint8

const (
	nonNegative traits = 1 << iota
	whole
)

var functionTraits = map[string]traits{
	"abs": nonNegative, "sqrt": nonNegative, "exp": nonNegative, "root": nonNegative,
	"hip": nonNegative, "recttopolar_r": nonNegative, "cosh": nonNegative,
	"round": whole, "trunc": whole, "truncupper": whole, "sign": whole,
	"fact": nonNegative | whole, "comb": nonNegative | whole,
}

var drawTraits = map[random.Distribution]traits{
	random.Unit: nonNegative, random.Exponential: nonNegative, random.Gamma: nonNegative,
	random.Beta: nonNegative, random.ChiSquare: nonNegative, random.Fisher: nonNegative,
	random.Sign: whole, random.RoundedInt: nonNegative | whole,
	random.Poisson: nonNegative | whole, random.Binomial: nonNegative | whole,
}

func (c *checker) traitsOf(e syntax.Expr) traits {
	t, ok := c.traits[e]
	if !ok {
		t = c.deriveTraits(e)
		c.traits[e] = t
	}
	return t
}

func (c *checker) deriveTraits(e syntax.Expr) (t traits) {
	if x := c.folder.Fold(e); x.Known {
		if !(x.Number < 0) {
			t |= nonNegative
		}
		if !(x.Number > math.Floor(x.Number)) {
			t |= whole
		}
		return t
	}
	switch e := e.(type) {
	case *syntax.Count, *syntax.CellPos:
		return nonNegative | whole
	case *syntax.Time:
		return nonNegative
	case *syntax.Draw:
		return drawTraits[e.Distribution]
	case *syntax.Call:
		return functionTraits[e.Func.Name]
	case *syntax.Binary:
		both := c.traitsOf(e.X) & c.traitsOf(e.Y)
		switch e.Op {
		case syntax.Subtract:
			return both & whole
		case syntax.Divide:
			return both & nonNegative
		}
		return both
	}
	return 0
}
