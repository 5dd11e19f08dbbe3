package emit

import (
	"slices"

	"github.com/celldevs/celldevs/internal/vm/isa"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/rules/internal/graph"
	"github.com/celldevs/celldevs/rules/internal/lower"
)

// outputs emits the code that fills a program's slots.
type outputs struct {
	*emitter
	// filled has the columns and masks that an earlier rule may have written, whose other lanes must survive.
	filled map[location]bool
}

// sole follows what the rules put in one location, to see if it is always the same node.
type sole struct {
	node    *graph.Node
	several bool
}

func (s *sole) add(n *graph.Node) {
	s.several = s.several || s.node != nil && s.node != n
	s.node = n
}

func (s *sole) variesAtMost(v graph.Variation) bool {
	return s.node != nil && !s.several && s.node.Varies&^v == 0
}

func newOutputs(e *emitter, p *lower.Plan) *outputs {
	e.Slots = make([]vm.SlotLayout, len(p.Slots))
	delays, values := make([]sole, len(p.Slots)), make([]sole, len(p.Slots))
	oneDelayPerRule := true
	for _, r := range p.Rules {
		for _, out := range r.Outputs {
			slot := &e.Slots[out.Slot]
			if delays[out.Slot].node == nil {
				slot.Port = p.Slots[out.Slot]
				slot.Changed = e.clearedMask()
				for range out.Fields {
					slot.Fields = append(slot.Fields, e.newColumn())
				}
			}
			delays[out.Slot].add(out.Delay)
			if len(out.Fields) == 1 {
				values[out.Slot].add(out.Fields[0])
			}
			oneDelayPerRule = oneDelayPerRule && out.Delay == r.Outputs[0].Delay
		}
	}
	var column isa.Operand
	for i := range e.Slots {
		slot := &e.Slots[i]
		slot.Uniform = values[i].variesAtMost(graph.ByBatch)
		if delays[i].variesAtMost(graph.ByBatch) {
			slot.Delay, _ = e.ready(delays[i].node)
			continue
		}
		if delays[i].variesAtMost(graph.ByRow) && e.image.isHoisted(delays[i].node) {
			slot.Delay, _ = e.image.row(delays[i].node)
			continue
		}
		if column == noOperand || !oneDelayPerRule {
			column = e.newColumn()
		}
		slot.Delay = column
	}
	if e.image.layout.Tagged {
		e.Tag = e.newColumn()
	}
	return &outputs{e, map[location]bool{}}
}

// fill stores the accumulator in the present lanes of a column.
func (o *outputs) fill(column isa.Operand) {
	in := isa.Instruction{Op: isa.Store, X: column}
	if o.filled[location{column: column}] {
		in.Op = isa.StoreWhere
		in.A = o.lanes
	}
	o.filled[location{column: column}] = true
	o.emitter.emit(in)
}

// A deferred is a column that needs filling only if something has changed.
type deferred struct {
	column isa.Operand
	value  *graph.Node
}

func (o *outputs) emit(r *lower.Rule) {
	if len(r.Outputs) == 0 {
		return
	}
	var later []deferred
	var changes []isa.Mask
	for _, out := range r.Outputs {
		slot := o.Slots[out.Slot]
		for i, n := range out.Fields {
			if o.isReady(n) || o.shared[n] != nil || o.isSmall(n) {
				later = append(later, deferred{slot.Fields[i], n})
				continue
			}
			// The change test needs the value anyway, so the slot is where it is kept.
			o.compute(n)
			o.fill(slot.Fields[i])
			o.remember(n, location{column: slot.Fields[i]})
		}
		changes = append(changes, o.markChanged(slot, out.Changed))
		if delay := (deferred{slot.Delay, out.Delay}); slot.Delay.Kind == isa.Column && !slices.Contains(later, delay) {
			later = append(later, delay)
		}
	}
	if len(later) > 0 || len(r.OnChange) > 0 || o.image.layout.Tagged {
		o.within(func() { o.onChange(r, changes, later) })
	}
}

// markChanged adds the lanes that have changed to a slot's mask, and returns them.
func (o *outputs) markChanged(slot vm.SlotLayout, changed *graph.Node) isa.Mask {
	if first := (location{mask: slot.Changed}); !o.filled[first] {
		o.filled[first] = true
		o.intersect(slot.Changed, o.lanes, changed)
		return slot.Changed
	}
	m := o.scopedMask()
	o.intersect(m, o.lanes, changed)
	o.combine(isa.Or, slot.Changed, slot.Changed, m)
	return m
}

func (o *outputs) onChange(r *lower.Rule, changes []isa.Mask, later []deferred) {
	changed := o.scopedMask()
	union := changes[0]
	for _, m := range changes[1:] {
		o.combine(isa.Or, changed, union, m)
		union = changed
	}
	o.skip(isa.AndSkip, changed, union, union)
	o.lanes = changed
	for _, d := range later {
		o.load(d.value)
		o.fill(d.column)
	}
	if o.image.layout.Tagged {
		o.emitter.emit(isa.Instruction{Op: isa.Load, X: o.image.scalar(float64(len(o.Delays)))})
		o.Delays = append(o.Delays, r.Source)
		o.acc = nil
		o.fill(o.Tag)
	}
	o.effects(r.OnChange)
}
