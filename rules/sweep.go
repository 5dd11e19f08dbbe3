package rules

import (
	"slices"

	"github.com/celldevs/celldevs/rules/internal/emit"
	"github.com/celldevs/celldevs/rules/internal/kernel"
)

// A SweptSlot is a slot's results for each word of a Sweep.
type SweptSlot struct {
	// Slot has the port, and the delay if there are no Delays.
	*Slot
	Changed *[SweepWords]uint64
	// The caller may keep a column of Fields if it puts another in its place.
	Fields []*[SweepWords]*Column
	// Uniform is set if every changed lane has the same value. Its column may then not be kept.
	Uniform bool
	Delays  *[SweepWords]*Column
}

// Ahead is what will be needed after a Sweep. It is a hint, so that memory can be asked for meanwhile.
type Ahead struct {
	Words []Word
	Moves []Move
}

// Sweep evaluates at most SweepWords words, for less than a Run of each would cost. It fills strips
// with those of the word at hand before it calls the Host. The slots are valid until the next Sweep.
// Ahead may be nil.
func (m *Machine) Sweep(p Program, strips *Strips, words []Word, ahead *Ahead) []SweptSlot {
	l := m.sweeping(p)
	m.running, m.frame.Strips = l, strips
	if l.sweep.Ahead = nil; ahead != nil {
		l.sweep.Ahead = ahead.Moves
	}
	l.code.Sweep(&m.frame, l.sweep, words, (*caller)(m))
	return l.swept
}

// SweptSlots returns the slots that Sweep fills, so that the caller can first choose their columns.
func (m *Machine) SweptSlots(p Program) []SweptSlot { return m.sweeping(p).swept }

func (m *Machine) sweeping(p Program) *loaded {
	l := m.programs[p]
	if l == nil || l.version != m.version {
		l = m.refresh(p)
	}
	if l.sweep == nil {
		m.planSweep(l)
	}
	return l
}

func (m *Machine) planSweep(l *loaded) {
	// The slots point into the harvests, which must never move.
	room := 0
	for _, slot := range l.Slots {
		room += len(slot.Fields) + 2
	}
	harvests := make([]kernel.Harvest, 0, room)
	add := func(where kernel.Mask, column *kernel.Operand) *kernel.Harvest {
		harvests = append(harvests, kernel.Harvest{Where: where})
		h := &harvests[len(harvests)-1]
		if column != nil {
			h.Column = column.Offset
			for i := range h.Into {
				h.Into[i] = new(Column)
			}
		}
		return h
	}
	for i, slot := range l.Slots {
		swept := SweptSlot{Slot: &l.slots[i], Uniform: slot.Uniform}
		for _, field := range slot.Fields {
			if slot.Uniform {
				swept.Fields = append(swept.Fields, (*[SweepWords]*Column)(slices.Repeat([]*Column{m.column(field)}, SweepWords)))
				continue
			}
			h := add(slot.Changed, &field)
			swept.Changed, swept.Fields = &h.Lanes, append(swept.Fields, &h.Into)
		}
		if swept.Changed == nil {
			swept.Changed = &add(slot.Changed, nil).Lanes
		}
		sharesDelay := func(other emit.Slot) bool { return other.Delay == slot.Delay }
		switch first := slices.IndexFunc(l.Slots, sharesDelay); {
		case slot.Delay.Kind != kernel.Column:
		case first < i:
			swept.Delays = l.swept[first].Delays
		case slices.ContainsFunc(l.Slots[i+1:], sharesDelay):
			swept.Delays = &add(0, &slot.Delay).Into
		default:
			swept.Delays = &add(slot.Changed, &slot.Delay).Into
		}
		l.swept = append(l.swept, swept)
	}
	l.sweep = &kernel.Sweep{Cleared: l.Cleared, Harvests: harvests}
}
