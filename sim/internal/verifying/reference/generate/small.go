package generate

import ref "github.com/celldevs/celldevs/sim/internal/verifying/reference"

// Exact arithmetic scales its tolerance to small values. A wrong scale shows only in differences
// close to the tolerance, so a model with small values has such differences in plenty.

// chooseSmallValues gives some models a size for their small values.
func (b *builder) chooseSmallValues() {
	odds := 6
	if b.model.Exact && b.model.Tolerance == nil {
		odds = 55
	}
	if b.chance(odds) {
		b.small = pick(b.dice, 0.03125, 1e-3, 1e-3, 1e-6, 1e-9, 1e-12, 1e-15)
	}
}

// anyUnit returns the size of some values that the habit does not depend on. With 0 they have none of their own.
func (b *builder) anyUnit() float64 {
	if b.small == 0 {
		return 1
	}
	return pick(b.dice, b.small, b.small, b.small, b.small/64, 1, 0, 0)
}

// level is a number in the unit of the space's habit.
func (s *space) level(x float64) *ref.Expr { return ref.Num(x * s.unit) }

// nudge is a difference that halves from cell to cell, from above some tolerance to far below it.
func (w *writer) nudge() *ref.Expr {
	greatest := pick(w.dice, 1e-7, 1e-7, -1e-7) * pick(w.dice, 1, w.small, w.small, w.small*w.small)
	halvings := w.within(ref.Op(position(0), "+", ref.Op(whole(7), "*", position(len(w.Size)-1))), 24)
	return ref.Op(ref.Num(greatest), "/", ref.Fn("power", whole(2), halvings))
}

// closeCall is a comparison that the tolerance decides.
func (w *writer) closeCall(x *ref.Expr) *ref.Expr {
	sides := []*ref.Expr{x, ref.Op(x.Clone(), "+", w.nudge())}
	if w.chance(60) {
		// Around 0 the tolerance follows the scale alone.
		sides = []*ref.Expr{ref.Op(x, "-", x.Clone()), w.nudge()}
	}
	first := w.IntN(2)
	return ref.Op(sides[first], pick(w.dice, "=", "!=", "<=", ">="), sides[1-first])
}

// closeCount is a number to count, which the tolerance may make equal to 0.
func (w *writer) closeCount() *ref.Expr {
	if w.small == 0 {
		return whole(1)
	}
	return w.nudge()
}

// closeResult is one whose change test the tolerance decides, or that shows a close call.
func (w *writer) closeResult(port string) *ref.Expr {
	if w.chance(40) {
		return ref.Fn("if", w.closeCall(w.number(2)), w.level(1), ref.Num(w.anyUnit()))
	}
	return ref.Op(w.element(port, w.self(port), 0), "+", w.nudge())
}
