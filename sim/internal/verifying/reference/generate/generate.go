// Package generate makes random models for the reference simulator, and shrinks them.
package generate

import (
	"fmt"
	"math/rand/v2"
	"time"

	ref "github.com/celldevs/celldevs/sim/internal/verifying/reference"
)

// A Family is how much of the language a model may use.
type Family uint8

// Each family adds to the one before.
const (
	Single   Family = iota // one space, with CD++'s delays
	Coupled                // links, events, port rules, tuples, CD++'s quantum, generators
	Extended               // combined delays, bags, confluent rules, quantizers, stimuli, formulas
	Families               // the number of families
)

func (f Family) String() string { return [...]string{"single", "coupled", "extended"}[f] }

// FamilyOf returns the family of a seed's model.
func FamilyOf(seed uint64) Family { return Family(seed % uint64(Families)) }

// Model returns the model of a seed, with a stop time that keeps it quick, and its outcome.
func Model(seed uint64) (*ref.Model, *ref.Outcome) {
	source := rand.New(rand.NewPCG(seed, 0))
	for {
		b := builder{dice: dice{source}, family: FamilyOf(seed)}
		m := b.build()
		if outcome := m.Fit(Budget(m)); outcome != nil {
			return m, outcome
		}
	}
}

// Budget returns about how many evaluations a random model's run may take.
func Budget(m *ref.Model) int64 {
	budget, steps := 1500, 5
	if m.Seed/2%8 == 0 {
		steps = 20
	}
	for _, c := range m.Components {
		if c.Space != nil {
			budget += steps * c.Space.Count()
		}
	}
	return int64(budget)
}

type dice struct{ *rand.Rand }

func (d dice) chance(percent int) bool { return d.IntN(100) < percent }

// between includes both ends.
func (d dice) between(low, high int) int { return low + d.IntN(high-low+1) }

func pick[T any](d dice, choices ...T) T { return choices[d.IntN(len(choices))] }

type builder struct {
	dice
	family Family
	model  *ref.Model
	spaces []*space
	// tick is the usual delay in milliseconds. All components share it, so that their events collide.
	tick float64
	// width is the length of the model's tuples. A model that may have them has no quantizers.
	width  int
	tuples bool
	names  int
}

func (b *builder) build() *ref.Model {
	m := &ref.Model{
		Exact: b.chance(50), Seed: b.Uint64(), Until: ref.Forever,
		Tolerance: pick(b.dice, 1e-8, 1e-8, 1e-8, 1e-8, 1e-8, 0, 0.001, 0.125),
	}
	b.model, b.tick, b.width = m, pick(b.dice, 1.0, 10, 125), b.between(1, 3)
	if m.Exact && b.chance(40) {
		b.tick = pick(b.dice, 0.02, 0.25, 0.001)
	}
	if m.Exact && b.chance(30) {
		m.Parameters = append(m.Parameters, ref.Node(ref.Named, "gain", ref.Num(pick(b.dice, 0.3, 2, -1.5))))
	}
	spaces := 1
	if b.family != Single {
		spaces, b.tuples = pick(b.dice, 1, 1, 1, 2, 2, 3), b.chance(35)
		if b.chance(15) {
			m.Bands = b.quantizer(ref.Fixed, ref.Dynamic1, ref.Dynamic2)
		}
	}
	for range spaces {
		b.spaces = append(b.spaces, b.newSpace(spaces))
		m.Components = append(m.Components, b.spaces[len(b.spaces)-1].component)
	}
	if b.family == Coupled || b.family == Extended && b.chance(50) {
		b.couple()
	}
	for _, s := range b.spaces {
		s.writeRules()
	}
	if b.chance(12) {
		for _, s := range b.spaces {
			s.plantFault()
		}
	}
	return m
}

// name returns a name that nothing else in the model has.
func (b *builder) name(prefix string) string {
	b.names++
	return fmt.Sprint(prefix, b.names)
}

func (b *builder) ticks(n int) time.Duration {
	return time.Duration(n) * time.Duration(b.tick*1e6+0.5)
}

// moment returns an early time, which is mostly one at which cells are due.
func (b *builder) moment() time.Duration {
	t := b.ticks(b.IntN(pick(b.dice, 3, 8, 8, 30)))
	switch b.IntN(12) {
	case 0:
		t += pick(b.dice, 250*time.Microsecond, time.Millisecond)
	case 1:
		t += time.Duration(b.between(1, 3)) * time.Hour
	}
	return t
}

func (b *builder) quantizer(kinds ...ref.QuantizerKind) ref.Quantizer {
	q := ref.Quantizer{Kind: pick(b.dice, kinds...), Quantum: pick(b.dice, 0.125, 0.25, 0.5, 1, 1.5)}
	if q.Kind == ref.Dynamic1 || q.Kind == ref.Dynamic2 {
		q.Ratio = pick(b.dice, 0.0625, 0.25, 0.5)
	}
	return q
}
