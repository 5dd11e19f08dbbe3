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
	Extended               // combined delays, bags, confluent rules, quantizers, stimuli, the key initial
	Families               // the number of families
)

func (f Family) String() string { return [...]string{"single", "coupled", "extended"}[f] }

// FamilyOf returns the family of a seed's model.
func FamilyOf(seed uint64) Family { return Family(seed % uint64(Families)) }

// Model returns the model of a seed, with a stop time that keeps it quick, and its outcome. No model is discarded.
func Model(seed uint64) (*ref.Model, *ref.Outcome) {
	m := build(seed)
	return m, m.Fit(Budget(m))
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
	tick   float64
	tuples bool
	// width is the length of the model's tuples. If they are ragged, some are longer and some are numbers.
	width  int
	ragged bool
	// small is the size of the model's small values, or 0 if it has none.
	small float64
	names int
}

// build returns the model of a seed, with no stop time.
func build(seed uint64) *ref.Model {
	b := &builder{dice: dice{rand.New(rand.NewPCG(seed, 0))}, family: FamilyOf(seed)}
	b.chooseSettings()
	m, spaces := b.model, 1
	if b.family != Single {
		spaces = pick(b.dice, 1, 1, 1, 2, 2, 3)
		b.tuples = b.chance(40)
	}
	b.width = b.between(1, 3)
	b.ragged = b.chance(60)
	for range spaces {
		b.spaces = append(b.spaces, b.newSpace(spaces))
		m.Components = append(m.Components, b.spaces[len(b.spaces)-1].component)
	}
	if b.family == Coupled || b.family == Extended && b.chance(60) {
		b.couple()
	}
	faulty := b.chance(9)
	for _, s := range b.spaces {
		s.writeRules()
		if faulty {
			s.plantFault()
		}
		if m.CheckRules && b.chance(80) {
			s.separateRules()
		}
		if b.chance(8) {
			s.moveLocalRulesToZone()
		}
	}
	return m
}

// chooseSettings starts the model with what applies to all its components.
func (b *builder) chooseSettings() {
	m := &ref.Model{
		Exact: b.chance(50), Seed: b.Uint64(), Until: ref.Forever,
		StopOnUndefined: b.chance(8), CheckRules: b.chance(6),
	}
	b.model = m
	if b.chance(28) {
		m.Tolerance = new(pick(b.dice, 1e-8, 0, 0, 1e-20, 0.001, 0.125))
		m.ToleranceKey = b.chance(50)
	}
	b.chooseSmallValues()
	b.tick = pick(b.dice, 1.0, 10, 125)
	if m.Exact && b.chance(40) {
		b.tick = pick(b.dice, 0.02, 0.25, 0.001)
	} else if b.chance(10) {
		b.tick = 2.75 // CD++'s arithmetic cuts it.
	}
	if b.chance(30) {
		m.Parameters = append(m.Parameters, ref.Node(ref.Named, "gain", ref.Num(pick(b.dice, 0.3, 2, -1.5))))
	}
	if b.chance(6) {
		m.MaxRounds = pick[int64](b.dice, 1, 3, 8, 20)
	}
	if b.family != Single && b.chance(18) {
		m.Bands = b.quantizer(ref.Fixed, ref.Dynamic1, ref.Dynamic2)
	}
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
	q := ref.Quantizer{Kind: pick(b.dice, kinds...), Quantum: pick(b.dice, 0.1, 0.125, 0.25, 0.5, 1, 1.5)}
	if b.small > 0 && b.chance(70) {
		q.Quantum *= b.small
	}
	if q.Kind == ref.Dynamic1 || q.Kind == ref.Dynamic2 {
		q.Ratio = pick(b.dice, 0.0625, 0.25, 0.5)
	}
	return q
}
