package generate

import (
	"fmt"
	"math"
	"slices"

	ref "github.com/celldevs/celldevs/sim/internal/verifying/reference"
)

// A space is a cell space being built.
type space struct {
	*builder
	*ref.Space
	component *ref.Component
	habit     habit
	timing    timing
	// tupled marks the ports, variables and inputs that may hold tuples, which rules read by element.
	tupled map[string]bool
	// inputs and sends are the linked cell ports.
	inputs, sends []ref.Endpoint
	draws, bags   bool
	// plain spaces have only their habit, as most real models do; the engine's fastest paths serve them.
	plain bool
	// automaton keeps the values small and whole.
	automaton bool
	// unit is the size of the values of the habit.
	unit float64
}

func (b *builder) newSpace(spaces int) *space {
	s := &space{
		builder: b, tupled: map[string]bool{"k": true, "sk": true},
		habit:  pick(b.dice, churn, churn, churn, diffusion, diffusion, front, front, front),
		timing: pick(b.dice, steady, steady, steady, mixed, mixed, computed, computed, cascading, cascading, gapped, pausing),
		draws:  b.chance(40), bags: b.family == Extended && b.chance(45),
		Space: &ref.Space{
			Border:       pick(b.dice, ref.Open, ref.Open, ref.Wrapped, ref.Wrapped, ref.NoFlux),
			Delay:        pick(b.dice, ref.Transport, ref.Transport, ref.Inertial),
			DefaultDelay: pick(b.dice, 0, 1, int(b.tick), int(3*b.tick)),
			Ports:        []string{ref.Main, "p", "q"}[:pick(b.dice, 1, 1, 2, 2, 3)],
			Variables:    []string{"u", "v", "w"}[:pick(b.dice, 0, 0, 1, 2, 3)],
		},
	}
	s.component = &ref.Component{Name: b.name("space"), Space: s.Space}
	cells := pick(b.dice, 12, 60, 150, 150, 400, 400, 1000, 2000)
	s.plain = b.chance(25)
	if s.plain {
		s.timing = pick(b.dice, steady, steady, steady, mixed)
		s.bags = false
		s.Ports = s.Ports[:pick(b.dice, 1, 1, len(s.Ports))]
		s.Variables = s.Variables[:pick(b.dice, 0, 0, len(s.Variables))]
	}
	if b.chance(2) && (s.plain || b.chance(10)) {
		cells = 12000
	}
	if s.habit == front && b.chance(60) {
		cells = max(cells, 600) // A front is only thin where there is room.
	}
	s.chooseSize(cells / spaces)
	s.chooseNeighbours()
	if b.tuples && b.chance(65) {
		s.chooseTuples()
	}
	s.unit = 1
	if b.small > 0 && s.habit != churn && b.chance(80) {
		s.unit = b.small
	}
	s.automaton = s.habit != diffusion && s.unit == 1 && b.chance(40)
	s.chooseInitialValues()
	if b.family == Extended {
		s.extend()
	}
	return s
}

// chooseSize makes a grid of at most some cells, often with one axis that crosses words of a bitmap.
func (s *space) chooseSize(cells int) {
	s.Size = make([]int, pick(s.dice, 1, 2, 2, 2, 2, 3, 3, 4))
	axes := s.Perm(len(s.Size))
	for n, axis := range axes {
		even := int(math.Pow(float64(cells), 1/float64(len(axes)-n)) + 1e-9)
		size := s.between((even+1)/2, even)
		switch {
		case n == 0 && cells >= 130 && s.chance(45):
			size = min(cells, pick(s.dice, 63, 64, 65, 66, 127, 128, 129, 131, 200, 260))
		case n < len(axes)-1 && s.chance(20):
			size = min(cells, s.between(1, 2))
		}
		s.Size[axis] = min(size, 300)
		cells /= s.Size[axis]
	}
}

func (s *space) chooseNeighbours() {
	dimensions := len(s.Size)
	if s.chance(40) {
		shape, radius := pick(s.dice, "moore", "vonNeumann", "euclidean"), 1
		if s.chance(25) {
			radius = pick(s.dice, 2, 2, 2, 2, 2, 6) // A byte cannot count the larger.
		}
		if dimensions > 2 {
			radius = min(radius, 2)
		}
		s.Neighbours = ball(shape, dimensions, radius)
		// The reference pays for each neighbour of each cell, so a wide neighbourhood gets a smaller grid.
		for len(s.Neighbours) > 25 && len(s.Neighbours)*s.Count() > 8000 {
			longest := slices.Index(s.Size, slices.Max(s.Size))
			s.Size[longest] = (s.Size[longest] + 1) / 2
		}
		if s.chance(50) {
			s.Shape = fmt.Sprint(shape, " ", radius)
		}
		return
	}
	s.Neighbours = [][]int{make([]int, dimensions)}
	far := pick(s.dice, 0, 0, 30, 50)
	for range s.between(2, 7) {
		offset := make([]int, dimensions)
		for range s.between(1, dimensions) {
			axis := s.IntN(dimensions)
			reach := pick(s.dice, 1, 1, 1, 2, 3)
			if s.chance(far) {
				reach = pick(s.dice, s.Size[axis]/3+1, s.Size[axis], s.between(s.Size[axis]+1, 2*s.Size[axis]+2))
			}
			offset[axis] = pick(s.dice, -reach, reach)
		}
		if !slices.ContainsFunc(s.Neighbours, func(o []int) bool { return slices.Equal(o, offset) }) {
			s.Neighbours = slices.Insert(s.Neighbours, s.IntN(len(s.Neighbours)+1), offset)
		}
	}
}

// ball lists the offsets within a radius.
func ball(shape string, dimensions, radius int) [][]int {
	var offsets [][]int
	cube := ref.Space{Size: slices.Repeat([]int{2*radius + 1}, dimensions)}
	for i := range cube.Count() {
		offset, steps, squares := cube.Coordinates(i), 0, 0
		for axis := range offset {
			offset[axis] -= radius
			steps += max(offset[axis], -offset[axis])
			squares += offset[axis] * offset[axis]
		}
		if shape == "moore" || shape == "vonNeumann" && steps <= radius || shape == "euclidean" && squares <= radius*radius {
			offsets = append(offsets, offset)
		}
	}
	return offsets
}

func (s *space) chooseTuples() {
	for _, target := range s.Targets() {
		s.tupled[target] = s.chance(50)
	}
	s.tupled[pick(s.dice, s.Ports...)] = true
}

func (s *space) anyCell() []int { return s.Coordinates(s.IntN(s.Count())) }

func (s *space) anyBox() ref.Box {
	box := ref.Box{Low: s.anyCell(), High: s.anyCell()}
	for axis := range s.Size {
		low, high := box.Low[axis], box.High[axis]
		box.Low[axis], box.High[axis] = min(low, high), max(low, high)
	}
	return box
}

// extend adds the keys that CD++ lacks, apart from the confluent rules.
func (s *space) extend() {
	if s.chance(45) {
		s.Delay = ref.Combined
	}
	if s.chance(55) {
		s.chooseQuantizers()
	}
	if s.chance(35) {
		s.chooseStimuli()
	}
	if s.chance(40) {
		s.chooseFields()
	}
}

func (s *space) chooseQuantizers() {
	add := func(port string) *ref.PortQuantizer {
		q := s.quantizer(ref.Fixed, ref.Hysteresis, ref.Hysteresis, ref.Dynamic1, ref.Dynamic2)
		s.Quantizers = append(s.Quantizers, ref.PortQuantizer{Port: port, Quantizer: q})
		return &s.Quantizers[len(s.Quantizers)-1]
	}
	odds := 75
	if s.chance(25) {
		add("")
		odds = 30
	}
	for _, port := range s.Ports {
		if !s.chance(odds) {
			continue
		}
		q := add(port)
		if s.chance(10) {
			q.Quantum = 0
		}
	}
}

func (s *space) chooseStimuli() {
	for _, port := range s.Ports {
		for s.chance(60) {
			s.Stimuli = append(s.Stimuli, ref.Stimulus{
				Box: s.anyBox(), Port: port, Value: s.states(1, s.unitOf(port))[0],
				At: s.moment(), Period: s.ticks(s.between(1, 4)), Times: pick(s.dice, 1, 1, 2, 6),
			})
		}
	}
}
