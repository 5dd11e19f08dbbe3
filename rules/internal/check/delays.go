package check

import (
	"math"

	"github.com/celldevs/celldevs/internal/outline"
	"github.com/celldevs/celldevs/rules/internal/syntax"
	"github.com/celldevs/celldevs/rules/random"
)

const (
	// noticeableCut is the share of a delay above which its loss is more than a rounding.
	noticeableCut = 0.01
	cutHint       = `CD++'s arithmetic has whole milliseconds, and "arithmetic : exact" in [top] has nanoseconds`
)

// delays returns the lengths that a delay names: none, one, or those of a rise and a fall.
func delays(d syntax.Delay) []syntax.Expr {
	switch {
	case d.Length == nil:
		return nil
	case d.Fall == nil:
		return []syntax.Expr{d.Length}
	}
	return []syntax.Expr{d.Length, d.Fall}
}

func (c *checker) delay(d syntax.Delay) {
	if d.Kind != syntax.Bare && !c.Combined {
		c.report(d.Pos, syntax.Fatal, "got a named kind of delay, want a plain one, or \"delay : combined\" in the cell space")
	}
	for _, e := range delays(d) {
		length := c.folder.Fold(e)
		ms := length.Number
		if length.Known && (math.IsNaN(ms) || ms <= -1 || ms < 0 && !c.CDPP) {
			c.report(d.Pos, syntax.Latent, "got a delay of %s, want 0 or more milliseconds", syntax.Spell(ms))
		} else if c.CDPP {
			c.cuts(d.Pos, e)
		}
	}
}

// cuts warns of what CD++'s arithmetic takes off a delay, or off the delays that an if chooses from.
func (c *checker) cuts(pos syntax.Position, e syntax.Expr) {
	if c.cut[e] {
		return
	}
	c.cut[e] = true
	if length := c.folder.Fold(e); length.Known {
		c.cutConstant(pos, e, length.Number)
		return
	}
	switch e := e.(type) {
	case *syntax.Choice:
		for _, branch := range syntax.Operands(e)[1:] {
			c.cuts(pos, branch)
		}
	case *syntax.Draw:
		// A draw loses half a millisecond on average.
		if mean := c.mean(e); 0 < mean && 0.5 > noticeableCut*mean {
			c.warnOnce(pos, "a random delay with a mean of %.4g is cut by over 1%% on average; %s", mean, cutHint)
		}
	}
}

func (c *checker) cutConstant(pos syntax.Position, e syntax.Expr, ms float64) {
	whole := math.Trunc(ms)
	if literal, ok := e.(*syntax.Number); ok {
		ms = literal.Written
	}
	switch lost := (ms - whole) / ms; {
	case lost > noticeableCut:
		c.warnOnce(pos, "the delay %s is cut to %d ms, by %.3g%%; %s", syntax.Spell(ms), int64(whole), 100*lost, cutHint)
	case lost > 0 && ms < 1<<24: // beyond that, single precision leaves no fraction to cut
		c.warnOnce(pos, "the delay %s is cut to %d ms, as in CD++; %s", syntax.Spell(ms), int64(whole), outline.RoundingHint)
	}
}

// mean returns that of a continuous draw with constant arguments, or 0 if it is not known.
func (c *checker) mean(draw *syntax.Draw) float64 {
	var args []float64
	for _, arg := range draw.Args {
		x := c.folder.Fold(arg)
		if !x.Known {
			return 0
		}
		args = append(args, x.Number)
	}
	switch draw.Distribution {
	case random.Unit:
		return 0.5
	case random.Exponential, random.Normal, random.ChiSquare:
		return args[0]
	case random.Uniform:
		return (args[0] + args[1]) / 2
	case random.Gamma:
		return args[1] / args[0]
	}
	return 0
}
