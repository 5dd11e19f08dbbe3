package vm

import (
	"slices"

	"github.com/celldevs/celldevs/internal/vm/backend"
	"github.com/celldevs/celldevs/internal/vm/isa"
)

// A BlockSlot is a slot's results for each word of a block.
type BlockSlot struct {
	// Slot has the port, and the delay if there are no Delays.
	*Slot
	Changed *[BlockWords]uint64
	// The caller may keep a column of Fields if it puts another there.
	Fields []*[BlockWords]*Column
	// Uniform is set if every changed lane has the same value. Its column may then not be kept.
	Uniform bool
	Delays  *[BlockWords]*Column
}

// RunBlock evaluates a block, which is at most BlockWords words, for less than a Run of each would cost.
// It fills strips with those of the word at hand before it calls the Host. Meanwhile it may prefetch
// the memory of some moves that will be made soon. The slots are valid until the next RunBlock.
func (m *Machine) RunBlock(p Program, strips *Strips, words []Word, prefetch []Move) []BlockSlot {
	l := m.withBlock(p)
	m.running = l
	m.state.Strips = strips
	l.block.Prefetch = prefetch
	if l.loop == nil {
		l.loop = l.code.Loop(l.block)
	}
	l.loop.Run(&m.state, words, l.caller)
	return l.blockSlots
}

// BlockSlots returns the slots that RunBlock fills, so that the caller can first choose their columns.
func (m *Machine) BlockSlots(p Program) []BlockSlot { return m.withBlock(p).blockSlots }

func (m *Machine) withBlock(p Program) *loaded {
	l := m.programs[p]
	if l == nil || l.version != m.version {
		l = m.refresh(p)
	}
	if l.block == nil {
		m.planBlock(l)
	}
	return l
}

// planBlock says which masks and columns to take out of memory after each word.
func (m *Machine) planBlock(l *loaded) {
	// The slots point into the results, which must never move.
	room := 0
	for _, slot := range l.Slots {
		room += len(slot.Fields) + 2
	}
	results := make([]backend.Result, 0, room)
	add := func(where isa.Mask, column *isa.Operand) *backend.Result {
		results = append(results, backend.Result{Where: where})
		r := &results[len(results)-1]
		if column != nil {
			r.Column = column.Offset
			for i := range r.Into {
				r.Into[i] = new(Column)
			}
		}
		return r
	}
	for i, slot := range l.Slots {
		s := BlockSlot{Slot: &l.slots[i], Uniform: slot.Uniform}
		for _, field := range slot.Fields {
			if slot.Uniform {
				s.Fields = append(s.Fields, (*[BlockWords]*Column)(slices.Repeat([]*Column{m.Column(field)}, BlockWords)))
				continue
			}
			r := add(slot.Changed, &field)
			s.Changed = &r.Lanes
			s.Fields = append(s.Fields, &r.Into)
		}
		if s.Changed == nil {
			s.Changed = &add(slot.Changed, nil).Lanes
		}
		sharesDelay := func(other SlotLayout) bool { return other.Delay == slot.Delay }
		switch first := slices.IndexFunc(l.Slots, sharesDelay); {
		case slot.Delay.Kind != isa.Column:
		case first < i:
			s.Delays = l.blockSlots[first].Delays
		case slices.ContainsFunc(l.Slots[i+1:], sharesDelay):
			s.Delays = &add(0, &slot.Delay).Into
		default:
			s.Delays = &add(slot.Changed, &slot.Delay).Into
		}
		l.blockSlots = append(l.blockSlots, s)
	}
	l.block = &backend.Block{Cleared: l.Cleared, Results: results}
}
