package rules

import (
	"math"
	"time"

	"github.com/celldevs/celldevs/rules/internal/emit"
	"github.com/celldevs/celldevs/rules/internal/kernel"
	"github.com/celldevs/celldevs/rules/internal/lower"
	"github.com/celldevs/celldevs/rules/internal/syntax"
	"github.com/celldevs/celldevs/rules/random"
)

var undefined = math.NaN()

// A Machine evaluates batches of the cells of one tile.
type Machine struct {
	code  *Code
	frame kernel.Frame
	host  Host
	// stream keys the draws of the space; instant, those of the present instant.
	stream, instant random.Key
	now             time.Duration
	uniforms        []float64
	// version counts the changes of uniforms.
	version  uint64
	programs []*loaded
	running  *loaded
	scratch  []float64
	cell     Cell
	costs    map[*emit.Tally]*Cost
}

// A Host is the tile around a Machine.
type Host interface {
	// Notice takes a fault or a warning for some lanes of the running batch.
	Notice(n Notice)
	// Send takes a value for the port with the given index in Scope.Sends.
	Send(lane, port int, v Value, pos Position)
	// Coordinates returns those of a lane's cell, valid until the next call.
	Coordinates(lane int) []int
}

// loaded is a program with its places in one machine's memory.
type loaded struct {
	*emit.Program
	code    *kernel.Code
	native  native
	cleared []uint64
	slots   []Slot
	version uint64
	values  []float64
	sweep   *kernel.Sweep
	swept   []SweptSlot
	choices []Choice
}

// A Slot holds one result for each lane of Changed. A port can have several slots, in the
// order of its results. Under inertial delays there is one, with no fields: it restarts the timer.
type Slot struct {
	Port    int
	Changed uint64
	Fields  []*Column
	// The lanes wait for Delay, unless there are milliseconds for each lane, or for each strip of the plane.
	Delays      *Column
	StripDelays []float64
	Delay       time.Duration
	mask        *uint64
}

// Duration converts an element of Slot.Delays. The longest Duration means never.
func Duration(milliseconds float64) time.Duration { return lower.Duration(milliseconds) }

// NewMachine returns a machine that works on memory, which holds Memory zeros.
// Its draws derive from stream.
func (c *Code) NewMachine(memory []float64, stream random.Key, host Host) *Machine {
	copy(memory[c.image.FirstScalar:], c.image.Constants)
	m := &Machine{
		code: c, host: host, stream: stream, version: 1,
		frame:    kernel.Frame{Memory: memory, Masks: make([]uint64, c.image.Masks, c.image.Masks+cacheLineWords)},
		uniforms: make([]float64, lower.FirstInputUniform+len(c.space.Inputs)*c.space.InputStride()),
		programs: make([]*loaded, len(c.programs)),
	}
	m.cell.m = m
	return m
}

// cacheLineWords of padding keep the masks of two machines from sharing a cache line.
const cacheLineWords = 16

// Plane returns a plane, or nil if the programs have no use for it.
func (m *Machine) Plane(role Role, index int) []float64 {
	p, ok := m.code.planes[lower.Plane{Role: role, Index: index}]
	if !ok || p.Bytes {
		return nil
	}
	return m.frame.Memory[p.Offset:][:m.code.planeLength:m.code.planeLength]
}

// BytePlane returns a plane that LinkCompact has made of bytes, or else nil.
func (m *Machine) BytePlane(role Role, index int) []Byte {
	p := m.code.planes[lower.Plane{Role: role, Index: index}]
	if !p.Bytes {
		return nil
	}
	return kernel.BytesOf(m.frame.Memory[p.Offset:])[:m.code.planeLength:m.code.planeLength]
}

// PlaceRow tells the machine that a row of strips starts with the cell at the coordinates.
func (m *Machine) PlaceRow(first, strips int, coordinates []int) {
	image := m.code.image
	if len(image.RowTables) == 0 {
		return
	}
	values := m.room(image.Rows.Room() + len(coordinates))
	position := values[image.Rows.Room():]
	for axis, x := range coordinates {
		position[axis] = float64(x)
	}
	image.Rows.Compute(values, position)
	for _, table := range image.RowTables {
		x, row := values[table.Value], m.frame.Memory[table.Offset+first:][:strips]
		for i := range row {
			if row[i] = x; table.Advances {
				x += StripCells
			}
		}
	}
}

func (m *Machine) room(n int) []float64 {
	if len(m.scratch) < n {
		m.scratch = make([]float64, n)
	}
	return m.scratch[:n]
}

// SetInstant sets the time and the round. In the last round that a time may have, a zero delay is a fault.
func (m *Machine) SetInstant(now time.Duration, round int64, last bool) {
	m.now, m.instant = now, m.stream.With(uint64(now)).With(uint64(round))
	m.uniforms[lower.TimeUniform], m.uniforms[lower.LastRoundUniform] = lower.Milliseconds(now), 0
	if last {
		m.uniforms[lower.LastRoundUniform] = 1
	}
	m.version++
}

// SetInput describes a linked port, by its index in Scope.Inputs, for the next cell to take an
// input: whether the cell has the port, the last value on it, and the values of this round.
func (m *Machine) SetInput(port int, linked bool, last Value, bag Bag) {
	stride := m.code.space.InputStride()
	u := m.uniforms[lower.FirstInputUniform+port*stride:][:stride]
	if u[lower.InputLinked] = 0; linked {
		u[lower.InputLinked] = 1
	}
	copy(u[lower.InputBag:], []float64{float64(bag.Count), bag.Sum, bag.Min, bag.Max, bag.First, bag.Last})
	m.code.Split(u[lower.InputValue:], last)
	m.version++
}

// Run evaluates the given lanes of a batch. The slots are valid until the next Run.
func (m *Machine) Run(p Program, strips *Strips, lanes uint64) []Slot {
	l := m.programs[p]
	if l == nil || l.version != m.version {
		l = m.refresh(p)
	}
	m.running, m.frame.Strips, m.frame.Masks[0] = l, strips, lanes
	for i := 0; i < len(l.cleared); i++ {
		l.cleared[i] = 0
	}
	l.code.Run(&m.frame, (*caller)(m))
	for i := range l.slots {
		l.slots[i].Changed = *l.slots[i].mask
	}
	return l.slots
}

// refresh brings a program's scalars up to date with the uniforms.
func (m *Machine) refresh(p Program) *loaded {
	if m.programs[p] == nil {
		m.programs[p] = m.load(p)
	}
	l := m.programs[p]
	if l.version = m.version; len(l.Scalars) == 0 {
		return l
	}
	l.Uniforms.Compute(l.values, m.uniforms)
	for _, s := range l.Scalars {
		m.frame.Memory[s.Offset] = l.values[s.Value]
	}
	m.readDelays(l)
	return l
}

func (m *Machine) readDelays(l *loaded) {
	for i, slot := range l.Slots {
		if slot.Delay.Kind == kernel.Scalar {
			l.slots[i].Delay = Duration(m.frame.Memory[slot.Delay.Offset])
		}
	}
}

func (m *Machine) load(p Program) *loaded {
	program := m.code.image.Programs[p]
	l := &loaded{
		Program: program, code: m.code.programs[p], native: m.code.natives[p],
		cleared: m.frame.Masks[1:][:program.Cleared], values: make([]float64, program.Uniforms.Room()),
	}
	for _, slot := range program.Slots {
		s := Slot{Port: slot.Port, mask: &m.frame.Masks[slot.Changed]}
		for _, field := range slot.Fields {
			s.Fields = append(s.Fields, m.column(field))
		}
		switch slot.Delay.Kind {
		case kernel.Column:
			s.Delays = m.column(slot.Delay)
		case kernel.Row:
			s.StripDelays = m.frame.Memory[slot.Delay.Offset:]
		}
		l.slots = append(l.slots, s)
	}
	for _, d := range program.Delays {
		l.choices = append(l.choices, choiceOf(d))
	}
	m.readDelays(l)
	return l
}

func (m *Machine) column(x kernel.Operand) *Column { return (*Column)(m.frame.Memory[x.Offset:]) }

// A Choice is the delay that a rule chose under combined delays.
type Choice struct {
	Inertial, Direct bool
	// From and To select pending outputs, counting from 1 in the order in which they were made,
	// or from the newest backwards if FromEnd. Selects is false if the rule has no selection.
	From, To         int
	FromEnd, Selects bool
}

// Choice returns the delay that the last Run chose for a lane that changed.
func (m *Machine) Choice(lane int) Choice {
	return m.running.choices[int(m.column(m.running.Tag)[lane])]
}

func choiceOf(d syntax.Delay) Choice {
	return Choice{
		Inertial: d.Kind == syntax.Inertial, Direct: d.Kind == syntax.Direct,
		From: d.Selection.From, To: d.Selection.To, FromEnd: d.Selection.FromEnd, Selects: d.Selection != syntax.Selection{},
	}
}

// EndlessRounds is the cause of the fault that ends a chain of zero delays.
const EndlessRounds = lower.EndlessRounds
