package reference

import "math"

// changes is the change test, by bands if CD++'s quantum is set.
func (c *cell) changes(port int, old, result Value) bool {
	if c.bands.Quantum == 0 {
		return !equal(old, result, c.changeTolerance(port))
	}
	changed := !equal(c.band(old), c.band(result), c.changeTolerance(port))
	c.bands.adapt(changed)
	return changed
}

func (c *cell) band(x Value) Value {
	q := c.bands.Quantum
	if x.Tuple == nil && beyondBands(x.Number, q) {
		return x
	}
	if x.Tuple == nil {
		return Number(float64(q * math.Trunc(x.Number/q+0x1p-52)))
	}
	elements := make([]float64, len(x.Tuple))
	for i, element := range x.Tuple {
		elements[i] = c.band(Number(element)).Number
	}
	return Tuple(elements...)
}

// beyondBands reports whether the number of a value's band overflows.
func beyondBands(x, quantum float64) bool { return math.Abs(x/quantum) >= math.MaxFloat64 }

// passes reports whether the neighbours get a result that has fallen due.
func (p *port) passes(x Value) bool {
	if p.quantizer.Quantum == 0 {
		return true
	}
	passes := len(x.Tuple) != len(p.lastSent.Tuple) || p.leavesBand(x.Number)
	p.quantizer.adapt(passes)
	return passes
}

func (p *port) leavesBand(x float64) bool {
	q, last := p.quantizer.Quantum, p.lastSent.Number
	band := func(x float64) float64 { return choose(beyondBands(x, q), x, math.Floor(x/q)) }
	turns := x < last && last > p.sentBefore.Number || x > last && last < p.sentBefore.Number
	switch {
	case math.IsNaN(x) || math.IsNaN(last):
		return math.IsNaN(x) != math.IsNaN(last)
	case p.quantizer.Kind == Hysteresis && turns && math.Abs(x-last) < q:
		return false
	}
	return band(x) != band(last)
}

func (q *Quantizer) adapt(leftBand bool) {
	if q.Kind == Dynamic1 || q.Kind == Dynamic2 {
		q.Quantum = finite(q.Quantum * choose(leftBand == (q.Kind == Dynamic1), 1+q.Ratio, 1-q.Ratio))
	}
}
