package vm

import (
	"time"

	"github.com/celldevs/celldevs/internal/vm/backend"
	"github.com/celldevs/celldevs/internal/vm/isa"

	"github.com/celldevs/celldevs/internal/source"
	"github.com/celldevs/celldevs/internal/vm/draw"
)

// A Machine evaluates batches of the cells of one tile.
type Machine struct {
	code  *Code
	state backend.State
	host  Host
	// stream keys the draws of the space; instant, those of the present instant.
	stream, instant draw.Key
	now             time.Duration
	uniforms        []float64
	// version counts the changes of uniforms.
	version  uint64
	programs []*loaded
	running  *loaded
	scratch  []float64
	costs    map[source.Position]*Cost
}

// loaded is a program with its results in one machine's memory.
type loaded struct {
	*ProgramImage
	code    backend.Program
	caller  Caller
	cleared []uint64
	slots   []Slot
	// values are those of Uniforms, for this version of the machine's uniforms.
	values     []float64
	version    uint64
	block      *backend.Block
	loop       backend.Loop
	blockSlots []BlockSlot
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

// cacheLineWords of padding keep the masks of two machines from sharing a cache line.
const cacheLineWords = 16

// NewMachine returns a machine that works on memory, which holds Memory zeros.
// Its draws derive from stream.
func (c *Code) NewMachine(memory []float64, stream draw.Key, host Host) *Machine {
	image := c.image
	copy(memory[image.FirstScalar:], image.Constants)
	return &Machine{
		code: c, host: host, stream: stream, version: 1,
		state:    backend.State{Memory: memory, Masks: make([]uint64, image.Masks, image.Masks+cacheLineWords)},
		uniforms: make([]float64, FirstInputUniform+image.Inputs*InputStride(image.Fields)),
		programs: make([]*loaded, len(c.programs)),
	}
}

// Run evaluates the given lanes of a batch. The slots are valid until the next Run.
func (m *Machine) Run(p Program, strips *Strips, lanes uint64) []Slot {
	l := m.programs[p]
	if l == nil || l.version != m.version {
		l = m.refresh(p)
	}
	m.running = l
	m.state.Strips = strips
	m.state.Masks[0] = lanes
	for i := 0; i < len(l.cleared); i++ { // There are too few to pay for a call of clear.
		l.cleared[i] = 0
	}
	l.code.Run(&m.state, l.caller)
	for i := range l.slots {
		l.slots[i].Changed = *l.slots[i].mask
	}
	return l.slots
}

// Choice returns the delay that the last Run chose for a lane that changed.
func (m *Machine) Choice(lane int) Choice {
	return m.running.Choices[int(m.Column(m.running.Tag)[lane])]
}

// refresh brings a program's scalars up to date with the uniforms.
func (m *Machine) refresh(p Program) *loaded {
	if m.programs[p] == nil {
		m.programs[p] = m.load(p)
	}
	l := m.programs[p]
	l.version = m.version
	if len(l.Scalars) == 0 {
		return l
	}
	l.Uniforms.Compute(l.values, m.uniforms)
	for _, s := range l.Scalars {
		m.state.Memory[s.Offset] = l.values[s.Value]
	}
	m.readDelays(l)
	return l
}

func (m *Machine) readDelays(l *loaded) {
	for i, slot := range l.Slots {
		if slot.Delay.Kind == isa.Scalar {
			l.slots[i].Delay = Duration(m.state.Memory[slot.Delay.Offset])
		}
	}
}

func (m *Machine) load(p Program) *loaded {
	program := &m.code.image.Programs[p]
	l := &loaded{
		ProgramImage: program, code: m.code.programs[p], caller: program.NewCaller(m),
		cleared: m.state.Masks[1:][:program.Cleared], values: make([]float64, program.Uniforms.Room()),
	}
	for _, slot := range program.Slots {
		s := Slot{Port: slot.Port, mask: &m.state.Masks[slot.Changed]}
		for _, field := range slot.Fields {
			s.Fields = append(s.Fields, m.Column(field))
		}
		switch slot.Delay.Kind {
		case isa.Column:
			s.Delays = m.Column(slot.Delay)
		case isa.Row:
			s.StripDelays = m.state.Memory[slot.Delay.Offset:]
		}
		l.slots = append(l.slots, s)
	}
	m.readDelays(l)
	return l
}
