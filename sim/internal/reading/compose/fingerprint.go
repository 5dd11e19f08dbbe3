package compose

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reporting/output"
)

// digestCells adds what a space built in Go has instead of a file's text.
func (b *builder) digestCells(c *Cells, s *lattice.Space) {
	fmt.Fprintf(b.digest, "%q %d %t\n", c.Rules, c.Lookahead, c.Confluent != nil)
	for _, field := range slices.Concat(s.PortValues, s.VariableValues) {
		fmt.Fprintln(b.digest, len(field.Dense))
		// Writing to a hash never fails.
		_ = output.WriteFloats(b.digest, int64(len(field.Dense)), func(from int64, dst []float64) { copy(dst, field.Dense[from:]) })
	}
}

// digestNet leaves out where the net's file lies.
func (b *builder) digestNet(n *Net) {
	fmt.Fprintf(b.digest, "%d %t %v\n", n.Unit, n.Discrete, n.Places)
	for _, t := range n.Transitions {
		fmt.Fprintf(b.digest, "%q %v %v\n", t.Name, t.Interval, t.Arcs)
	}
}

// fingerprint adds the structure of the model, and sums up. What its Go functions do is beyond it.
func (b *builder) fingerprint() (sum [sha256.Size]byte) {
	var line []byte
	for _, c := range b.model.Components {
		line = append(append(line[:0], c.Name...), 0)
		if s := c.Space; s != nil {
			line = fmt.Appendln(line, scopeOf(s), s.Border, s.DefaultDelay, s.Exits)
			for _, entry := range s.Entries {
				line = fmt.Appendln(line, entry.Cell, entry.Port)
			}
		}
		b.digest.Write(line)
	}
	for _, link := range b.model.Links {
		line = binary.AppendVarint(binary.AppendVarint(line[:0], link.From.Rank()), link.To.Rank())
		b.digest.Write(line)
	}
	b.digest.Sum(sum[:0])
	return sum
}

// scopeOf spells a space's scope for the fingerprint. Stored runs are found by that, so it must never change.
func scopeOf(s *lattice.Space) string {
	arithmetic := rules.CDPP
	if s.Arithmetic != rules.CDPP {
		arithmetic = rules.Exact
	}
	return fmt.Sprintf("{%v %v %v %v %v %v %d %d}", s.Size, s.Neighbourhood, s.Ports, s.Variables, s.Inputs, s.Sends, s.Delay, arithmetic)
}
