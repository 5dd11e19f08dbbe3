package modelfile

import (
	"cmp"
	"iter"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/source"
)

// quantizerNames is indexed by kind.
var quantizerNames = []string{
	lattice.Fixed.String(), lattice.Hysteresis.String(), lattice.Dynamic1.String(), lattice.Dynamic2.String(),
}

func (c *spaceLoader) readQuantizers() {
	quantizers := make([]lattice.Quantizer, len(c.Ports))
	for port, written := range c.perPort("quantum", c.isNumber) {
		q, ok := c.number(written)
		if ok && !(q >= 0) {
			c.Fatalf(written.Pos(), "got %v, want a quantum that is not negative", rules.Number(q))
		}
		quantizers[port].Quantum = q
		c.Quantizers = quantizers
	}
	for port, written := range c.perPort("ratio", func(value source.Text) bool {
		return c.isNumber(value) && (c.Quantizers != nil || c.keys.Has("quantizer"))
	}) {
		r, ok := c.number(written)
		if ok && !(0 <= r && r < 1) {
			c.Fatalf(written.Pos(), "got %v, want a ratio from 0 up to, but not including, 1", rules.Number(r))
		}
		quantizers[port].Ratio = r
		c.Quantizers = quantizers
	}
	for port, written := range c.perPort("quantizer", func(source.Text) bool { return true }) {
		kind, _ := c.choice(written, quantizerNames)
		q := &quantizers[port]
		q.Kind = lattice.QuantizerKind(kind)
		c.Quantizers = quantizers
		if q.Kind.IsDynamic() && q.Quantum > 0 && !c.keys.Has("ratio") {
			c.Warnf(written.Pos(), "%v has no ratio, so its quantum never changes", written)
		}
	}
}

// perPort reads a key of the form [PORT] VALUE. A value with no port is for each port that has none of its own.
func (c *spaceLoader) perPort(key string, isValue func(source.Text) bool) iter.Seq2[lattice.Port, source.Text] {
	values := make([]source.Text, len(c.Ports))
	var common source.Text
	for entry, items := range c.extension(c.keys, key, func(items []source.Text) bool {
		return len(items) <= 2 && isValue(items[len(items)-1])
	}) {
		target := &common
		if len(items) > 1 {
			port, ok := c.neighbourPort(items[0])
			if !ok || !c.noMore(items[2:], "a port and one value") {
				continue
			}
			target = &values[port]
		}
		if target.Len() > 0 {
			c.Warnf(entry.Key.Pos(), "this is ignored: the first %s counts", key)
			continue
		}
		*target = items[len(items)-1]
	}
	return func(yield func(lattice.Port, source.Text) bool) {
		for port, value := range values {
			value = cmp.Or(value, common)
			if value.Len() > 0 && !yield(lattice.Port(port), value) {
				return
			}
		}
	}
}
