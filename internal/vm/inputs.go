package vm

import (
	"time"

	"github.com/celldevs/celldevs/internal/vm/isa"
)

// The uniforms are the inputs that all cells of a batch share. Those of each linked port follow
// these, InputStride apart.
const (
	TimeUniform = iota
	// LastRoundUniform is 1 in the last round that one time may have.
	LastRoundUniform
	FirstInputUniform
)

// The uniforms of one linked port.
const (
	// InputLinked is 1 if the cell has the port.
	InputLinked = iota
	// InputBag is the first of one uniform for each of BagRoles.
	InputBag
	// InputValue is the first field of the last input. The fields of the round's first input follow those.
	InputValue = InputBag + len(BagRoles)
)

// InputStride is the number of uniforms of a linked port, in a space whose values have so many fields.
func InputStride(fields int) int { return InputValue + 2*fields }

// EndlessRounds is the cause of the fault that ends a chain of zero delays.
const EndlessRounds = "a chain of zero delays has reached the limit on rounds in one instant (-max-rounds raises it)"

// A Bag sums up the numbers that came on one port in one round. A rules.Bag converts to it.
type Bag struct {
	Count                      int
	Sum, Min, Max, First, Last float64
}

// SetInstant sets the time and the round. In the last round that a time may have, a zero delay is a fault.
func (m *Machine) SetInstant(now time.Duration, round int64, last bool) {
	m.now = now
	m.instant = m.stream.With(uint64(now)).With(uint64(round))
	m.uniforms[TimeUniform] = Milliseconds(now)
	m.uniforms[LastRoundUniform] = isa.OneIf(last)
	m.version++
}

// SetInput describes a linked port, by its index in the scope's inputs, for the next cell to take an
// input: whether the cell has the port, the fields of the last value on it, and the values of this round.
func (m *Machine) SetInput(port int, linked bool, last []float64, bag Bag) {
	stride := InputStride(m.code.image.Fields)
	u := m.uniforms[FirstInputUniform+port*stride:][:stride]
	u[InputLinked] = isa.OneIf(linked)
	copy(u[InputBag:], []float64{float64(bag.Count), bag.Sum, bag.Min, bag.Max, bag.First, bag.Last})
	copy(u[InputValue:], last)
	m.SetFirstInput(port, last)
}

// SetFirstInput follows SetInput for the port that fired, with the fields of its first value of this round.
func (m *Machine) SetFirstInput(port int, first []float64) {
	fields := m.code.image.Fields
	copy(m.uniforms[FirstInputUniform+port*InputStride(fields)+InputValue+fields:][:fields], first)
	m.version++
}

// SetRow tells the machine that a row of strips starts with the cell at the coordinates.
func (m *Machine) SetRow(first, strips int, coordinates []int) {
	image := m.code.image
	if len(image.RowTables) == 0 {
		return
	}
	room := image.Rows.Room()
	values := m.Scratch(room + len(coordinates))
	position := values[room:]
	for axis, x := range coordinates {
		position[axis] = float64(x)
	}
	image.Rows.Compute(values, position)
	for _, table := range image.RowTables {
		x := values[table.Value]
		row := m.state.Memory[table.Offset+first:][:strips]
		for i := range row {
			row[i] = x
			if table.Advances {
				x += StripCells
			}
		}
	}
}
