//go:build !purego

package amd64

import (
	"slices"
	"sync"
	"unsafe"

	"github.com/celldevs/celldevs/internal/invariant"
	"github.com/celldevs/celldevs/internal/vm/backend"
	"github.com/celldevs/celldevs/internal/vm/isa"
)

// A blockShape is what the machine code of a loop takes for granted.
type blockShape struct {
	cleared int
	// Each result has one of masks, and one of columns, which may be noColumn.
	masks   []isa.Mask
	columns []int
	// The results need a state with so many masks, and so much memory.
	leastMasks, leastMemory int
}

const noColumn = -1

func shapeOf(b *backend.Block) blockShape {
	shape := blockShape{cleared: b.Cleared}
	for i := range b.Results {
		r := &b.Results[i]
		column := noColumn
		if r.Into[0] != nil {
			column = r.Column
		}
		if column != noColumn && slices.Contains(shape.columns, column) {
			panic("vm: a block takes a column twice")
		}
		if r.Where < 0 {
			panicOutside()
		}
		shape.leastMasks = max(shape.leastMasks, int(r.Where)+1)
		shape.leastMemory = max(shape.leastMemory, column+isa.Lanes)
		shape.masks = append(shape.masks, r.Where)
		shape.columns = append(shape.columns, column)
	}
	return shape
}

// A loopCode is the machine code for one shape of block. It has no translation if the system refused it.
type loopCode struct {
	blockShape
	*translation
}

// loopCodes are those of one program. In practice all its blocks have one shape.
type loopCodes struct {
	mutex sync.Mutex
	made  []loopCode
}

// Loop translates the program a second time, inside a loop, unless that has been done for the block's shape.
func (p *program) Loop(b *backend.Block) backend.Loop {
	if p.translation != nil {
		if code := p.loopCodeFor(shapeOf(b)); code.translation != nil {
			return &loop{code, p, b}
		}
	}
	return backend.EachWord(p, b)
}

func (p *program) loopCodeFor(shape blockShape) loopCode {
	p.loops.mutex.Lock()
	defer p.loops.mutex.Unlock()
	for _, l := range p.loops.made {
		if l.cleared == shape.cleared && slices.Equal(l.masks, shape.masks) && slices.Equal(l.columns, shape.columns) {
			return l
		}
	}
	l := loopCode{shape, translateLoop(p.kernels, p.code, &shape)}
	p.loops.made = append(p.loops.made, l)
	return l
}

// A loop is a backend.Loop in machine code.
type loop struct {
	loopCode
	program *program
	block   *backend.Block
}

// Run leaves the machine code only to finish a word that has a Call.
func (l *loop) Run(s *backend.State, words []backend.Word, caller backend.Caller) {
	p, b := l.program, l.block
	l.check(s, words)
	if len(words) > 0 {
		s.SetStrips(words[0])
	}
	for done := 0; done < len(words); done++ {
		state := loopState{entry: l.Address, word: &words[done], left: len(words) - done}
		if n := uintptr(len(b.Prefetch)); n > 0 && done == 0 {
			const size = unsafe.Sizeof(backend.Move{})
			state.firstMove = &b.Prefetch[0]
			state.moves = n * size
			state.pace = (n + backend.BlockWords - 1) / backend.BlockWords * size
		}
		if len(b.Results) > 0 {
			state.results = unsafe.Add(unsafe.Pointer(&b.Results[0]), 8*done)
		}
		next, lanes := p.enter(&state.entry, s, 0)
		if lanes == 0 {
			return
		}
		done = len(words) - state.left
		half := int(state.masks / 4 % 2)
		for k, column := range l.columns {
			if column != noColumn {
				copy(s.Memory[column:], b.Results[k].Into[done][:])
			}
		}
		s.SetStrips(words[done])
		p.answer(s, half, next, lanes, caller)
		if !p.wide && half == 0 && s.Masks[0]>>32 != 0 {
			next, lanes = p.enter(&p.steps[0].kernel, s, 1)
			p.answer(s, 1, next, lanes, caller)
		}
		b.TakeResults(s, done)
	}
}

func (l *loop) check(s *backend.State, words []backend.Word) {
	p, b := l.program, l.block
	b.Check(s, words)
	lowest := p.LowestStrip
	// starts counts the strips at which a whole word can start.
	starts := uint(max(0, p.safeStrips(s)-isa.BatchStrips+1))
	for _, w := range words {
		if uint(w.Index*isa.BatchStrips-lowest) >= starts {
			panicOutside()
		}
	}
	if len(s.Masks) < l.leastMasks || len(s.Memory) < l.leastMemory {
		panicOutside()
	}
	if invariant.Enabled {
		for k, column := range l.columns {
			invariant.Assert(column == noColumn || !slices.Contains(b.Results[k].Into[:len(words)], nil), "result %d lacks a column", k)
		}
	}
}
