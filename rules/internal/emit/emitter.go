package emit

import (
	"github.com/celldevs/celldevs/internal/vm/isa"
	"github.com/celldevs/celldevs/rules/internal/graph"
	"github.com/celldevs/celldevs/rules/internal/syntax"
)

// An emitter writes one program. It keeps track of where each computed node can be found.
type emitter struct {
	*Program
	image *Image
	// acc is the node in the accumulator, or nil.
	acc *graph.Node
	// remaining holds the lanes that no rule has taken yet; lanes, those that the code being written is for.
	remaining, lanes isa.Mask
	// skippable is set where a skip may have passed over the code being written.
	skippable bool
	rulePos   syntax.Position

	// lasting nodes are known for all remaining lanes from here on, and recalled ones until their scope
	// ends. Local ones are known until then too, but perhaps only for the present lanes.
	lasting, recalled, local map[*graph.Node]location
	scopes                   []*scope
	// uses counts the users of each node in the present rule.
	uses map[*graph.Node]int
	// shared has the costly nodes that several rules use.
	shared   map[*graph.Node]*memo
	uniforms map[*graph.Node]isa.Operand
	small    map[*graph.Node]bool

	freeColumns      []isa.Operand
	columns          int
	temporaries, top isa.Mask
}

// A location holds a number or a mask.
type location struct {
	column isa.Operand
	mask   isa.Mask
}

// A memo is the home of a shared node, which is computed when first needed.
type memo struct {
	location
	located bool
	// done is not empty once the node has been computed in this run; 0 if there is no such mask yet.
	done isa.Mask
}

// A scope is a stretch of code that skips can leave early. What it computes is forgotten at its end.
type scope struct {
	skips           []int
	known, recalled []*graph.Node
	columns         []isa.Operand
	lanes           isa.Mask
	top             isa.Mask
	skippable       bool
}

// firstTemporary numbers the masks that need no clearing, until it is known how many do.
const firstTemporary isa.Mask = 1 << 30

// firstFlag numbers the masks that hold a lower.Flag, until it is known how many others any program has.
const firstFlag isa.Mask = 1 << 29

func newEmitter(image *Image) *emitter {
	return &emitter{
		Program: &Program{}, image: image, columns: image.layout.Supplied,
		lasting: map[*graph.Node]location{}, recalled: map[*graph.Node]location{},
		local: map[*graph.Node]location{}, uniforms: map[*graph.Node]isa.Operand{}, small: map[*graph.Node]bool{},
	}
}

func (e *emitter) emit(in isa.Instruction) { e.Code = append(e.Code, in) }

func (e *emitter) combine(op isa.Op, d, a, b isa.Mask) {
	e.emit(isa.Instruction{Op: op, D: d, A: a, B: b})
}

// within writes code in a scope of its own.
func (e *emitter) within(write func()) {
	s := &scope{lanes: e.lanes, top: e.top, skippable: e.skippable}
	e.scopes = append(e.scopes, s)
	write()
	e.scopes = e.scopes[:len(e.scopes)-1]
	for _, skip := range s.skips {
		e.Code[skip].Target = len(e.Code)
	}
	for _, n := range s.known {
		delete(e.local, n)
	}
	for _, n := range s.recalled {
		delete(e.recalled, n)
	}
	e.freeColumns = append(e.freeColumns, s.columns...)
	e.lanes = s.lanes
	e.top = s.top
	e.skippable = s.skippable
	e.acc = nil
	if len(s.skips) > 0 {
		e.tally(Tally{})
	}
}

func (e *emitter) scope() *scope { return e.scopes[len(e.scopes)-1] }

// skip combines two masks into d, and leaves the scope if that is empty.
func (e *emitter) skip(op isa.Op, d, a, b isa.Mask) {
	s := e.scope()
	s.skips = append(s.skips, len(e.Code))
	e.combine(op, d, a, b)
	e.skippable = true
	e.tally(Tally{})
}

func (e *emitter) known(n *graph.Node) (location, bool) {
	if p, ok := e.lasting[n]; ok {
		return p, true
	}
	if p, ok := e.recalled[n]; ok {
		return p, true
	}
	p, ok := e.local[n]
	return p, ok
}

func (e *emitter) remember(n *graph.Node, p location) {
	s := e.scope()
	e.local[n] = p
	s.known = append(s.known, n)
}

// newColumn returns a column that no code has used.
func (e *emitter) newColumn() isa.Operand {
	e.columns++
	e.image.columns = max(e.image.columns, e.columns)
	return isa.Operand{Kind: isa.Column, Offset: (e.columns - 1) * isa.Lanes}
}

// borrowColumn returns a column that the caller puts back on freeColumns.
func (e *emitter) borrowColumn() isa.Operand {
	last := len(e.freeColumns) - 1
	if last < 0 {
		return e.newColumn()
	}
	column := e.freeColumns[last]
	e.freeColumns = e.freeColumns[:last]
	return column
}

// scopedColumn returns a column that is free again when the scope ends.
func (e *emitter) scopedColumn() isa.Operand {
	column := e.borrowColumn()
	s := e.scope()
	s.columns = append(s.columns, column)
	return column
}

// clearedMask returns a mask that is empty when a run starts, and is never reused.
func (e *emitter) clearedMask() isa.Mask {
	e.Cleared++
	return isa.Mask(e.Cleared)
}

// scopedMask returns a mask that is free again when the scope ends.
func (e *emitter) scopedMask() isa.Mask {
	e.top++
	e.temporaries = max(e.temporaries, e.top)
	return firstTemporary + e.top
}

// finish ends the code, and numbers the scoped masks after the cleared ones.
func (e *emitter) finish() *Program {
	e.emit(isa.Instruction{Op: isa.Return})
	for i := range e.Code {
		in := &e.Code[i]
		for _, m := range []*isa.Mask{&in.D, &in.A, &in.B} {
			if *m > firstTemporary {
				*m += isa.Mask(e.Cleared) - firstTemporary
			}
		}
	}
	e.image.Masks = max(e.image.Masks, 1+e.Cleared+int(e.temporaries))
	if e.image.layout.Tallied {
		e.priceTallies()
	}
	return e.Program
}
