package generate

import ref "github.com/celldevs/celldevs/sim/internal/verifying/reference"

// A timing is the sort of delays that a space has.
type timing uint8

const (
	steady    timing = iota // one tick, so that the cells move in step
	mixed                   // a few ticks, by rule
	computed                // expressions, whose least value the compiler must find
	cascading               // some are zero
	gapped                  // some take hours, or for ever
	pausing                 // all take an hour at some point, so that nothing happens anywhere
)

// A bounded is a defined number with limits that it keeps, and mostly reaches.
type bounded struct {
	*ref.Expr
	low, high float64
}

func (w *writer) boundedLeaf() bounded {
	switch n := w.IntN(10); {
	case n < 2:
		return bounded{ref.Node(ref.Count, ref.Main, whole(w.IntN(3))), 0, float64(len(w.Neighbours))}
	case n == 2:
		axis := w.IntN(len(w.Size))
		return bounded{ref.Op(position(axis), "/", whole(w.Size[axis])), 0, 1}
	case n == 3 && w.draws:
		return pick(w.dice,
			bounded{ref.Node(ref.Draw, "random"), 0, 1},
			bounded{ref.Node(ref.Draw, "randomSign"), -1, 1},
			bounded{ref.Node(ref.Draw, "randInt", whole(2)), 0, 2},
			bounded{ref.Node(ref.Draw, "uniform", whole(-1), whole(2)), -1, 2})
	case n == 4 && w.draws:
		draw := ref.Node(ref.Draw, pick(w.dice, "exponential", "poisson", "chi"), whole(w.between(1, 2)))
		return bounded{ref.Fn("min", draw, whole(3)), 0, 3}
	case n == 5 && w.chance(50):
		x := ref.Fn("min", whole(4), ref.Fn("abs", w.definedNumber()))
		return pick(w.dice, bounded{ref.Fn("sqrt", x), 0, 2}, bounded{ref.Fn("exp", ref.Op(x, "*", whole(-1))), 0, 1})
	case n < 6:
		return bounded{ref.Fn(pick(w.dice, "sign", "fractional", "sin"), w.definedNumber()), -1, 1}
	case n == 6:
		return bounded{ref.Fn("remainder", w.definedNumber(), whole(3)), -3, 3}
	case n == 7:
		return bounded{ref.Fn("min", whole(3), ref.Fn("max", w.definedNumber(), whole(0))), 0, 3}
	}
	n := w.between(-2, 3)
	return bounded{whole(n), float64(n), float64(n)}
}

func (w *writer) definedNumber() *ref.Expr { return w.defined(w.number(1), 1) }

func (w *writer) bounded(depth int) bounded {
	if depth == 0 {
		return w.boundedLeaf()
	}
	a, b := w.bounded(depth-1), w.bounded(w.IntN(depth))
	switch w.IntN(9) {
	case 0:
		return bounded{ref.Op(a.Expr, "+", b.Expr), a.low + b.low, a.high + b.high}
	case 1:
		return bounded{ref.Op(a.Expr, "-", b.Expr), a.low - b.high, a.high - b.low}
	case 2:
		p, q, r, s := a.low*b.low, a.low*b.high, a.high*b.low, a.high*b.high
		return bounded{ref.Op(a.Expr, "*", b.Expr), min(p, q, r, s), max(p, q, r, s)}
	case 3:
		return bounded{ref.Fn("min", a.Expr, b.Expr), min(a.low, b.low), min(a.high, b.high)}
	case 4:
		return bounded{ref.Fn("max", a.Expr, b.Expr), max(a.low, b.low), max(a.high, b.high)}
	case 5:
		return bounded{ref.Fn("abs", a.Expr), max(0, a.low, -a.high), max(a.high, -a.low)}
	case 6:
		return bounded{ref.Fn(pick(w.dice, "trunc", "round", "truncUpper"), a.Expr), a.low, a.high}
	case 7:
		return bounded{ref.Op(whole(2), "/", ref.Op(a.Expr, "-", ref.Num(a.low-1))), 0, 2}
	}
	return bounded{ref.Fn("if", w.condition(1), a.Expr, b.Expr), min(a.low, b.low), max(a.high, b.high)}
}

func (w *writer) length() *ref.Expr {
	ticks := func(n int) *ref.Expr { return ref.Num(float64(w.ticks(n)) / 1e6) }
	switch {
	case w.timing == steady:
		return ticks(1)
	case w.timing == pausing:
		hour := ref.Num(3600000)
		late := ref.Op(ref.Fn("remainder", ref.Node(ref.Time, ""), hour), ">", ticks(1))
		return ref.Fn("if", late, hour, ticks(1))
	case w.timing == computed && w.chance(75):
		b := w.bounded(w.IntN(3))
		if w.chance(50) {
			b.Expr = ref.Fn("round", b.Expr)
		}
		return ref.Op(ref.Op(b.Expr, "+", ref.Num(pick(w.dice, 1.0, 1, 1, 1, 1, 1, 2, 2, 0)-b.low)), "*", ticks(1))
	case w.timing == gapped && w.chance(50):
		long := pick(w.dice, ref.Num(3600000), ref.Num(3600000), ref.Num(90000000), ref.Num(1e13), ref.Const("inf"))
		if long.Number > 1e9 || w.chance(50) {
			return ref.Fn("if", w.condition(1), long, ticks(1))
		}
		return long
	case w.timing == cascading && w.chance(10):
		return ref.Fn("if", w.condition(1), ref.Num(pick(w.dice, 0, 0.0000004, -0.0000004)), ticks(1))
	}
	return ticks(pick(w.dice, 1, 1, 2, 3, 5))
}

// delay returns a delay of any kind that the space allows. A vital one is sure to send.
func (w *writer) delay(vital bool) ref.Delay { return w.delayOf(w.length(), vital) }

func (w *writer) delayOf(length *ref.Expr, vital bool) ref.Delay {
	d := ref.Delay{Length: length}
	if w.Delay != ref.Combined {
		return d
	}
	switch w.IntN(8) {
	case 0:
		d.Kind = ref.Transport
	case 1, 2:
		d.Kind = ref.Inertial
	case 3, 4:
		n := w.between(1, 2)
		d.Kind, d.Selection = ref.Inertial, ref.Selection{Name: pick(w.dice, "first", "last", "range"), N: n, M: n + w.IntN(2)}
	case 5:
		d.Kind, d.Fall = ref.RiseFall, ref.Op(w.length(), "*", whole(w.between(1, 3)))
	case 6:
		if !vital {
			return ref.Delay{Kind: ref.Direct}
		}
	}
	return d
}
