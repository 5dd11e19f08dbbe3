package backend

import (
	"math/bits"

	"github.com/celldevs/celldevs/internal/vm/isa"
)

// BlockWords is the most words in a block.
const BlockWords = 16

// A Word is some lanes of the batch whose strips are the eight from 8*Index on.
type Word struct {
	Index int
	Lanes uint64
}

// A Loop runs a program over a block of words, which can cost less than a Run for each.
type Loop interface {
	// Run evaluates at most BlockWords words. It sets s.Strips to those of the word at hand before any Call.
	Run(s *State, words []Word, caller Caller)
}

// A Block says what a Loop does around each word. Once it has a Loop, only Prefetch and the columns of Into may change.
type Block struct {
	// Cleared is the number of masks after the first to empty before each word.
	Cleared int
	Results []Result
	// Prefetch are moves that will be made soon, whose memory may be loaded meanwhile.
	Prefetch []Move
}

// A Result takes a mask and a column out of the state after each word.
type Result struct {
	Where isa.Mask
	// Column is an offset in Memory. It holds anything when a word starts.
	Column int
	// Lanes receives the mask, and Into the column's values in those lanes, unless all are nil.
	Lanes [BlockWords]uint64
	Into  [BlockWords]*column
}

// Check panics unless a Loop may run on the state and the words.
func (b *Block) Check(s *State, words []Word) {
	if len(words) > BlockWords || b.Cleared >= len(s.Masks) {
		panic("vm: a block is too long, or clears too many masks")
	}
}

// TakeResults fills the results of the ith word.
func (b *Block) TakeResults(s *State, i int) {
	for k := range b.Results {
		r := &b.Results[k]
		lanes := s.Masks[r.Where]
		r.Lanes[i] = lanes
		if lanes != 0 && r.Into[i] != nil {
			first, end := bits.TrailingZeros64(lanes), bits.Len64(lanes)
			copy(r.Into[i][first:end], s.Memory[r.Column+first:])
		}
	}
}

// SetStrips makes the strips those of a word.
func (s *State) SetStrips(w Word) {
	for i := range s.Strips {
		s.Strips[i] = int32(w.Index*isa.BatchStrips + i)
	}
}

// EachWord returns the Loop that runs a program once for each word.
func EachWord(p Program, b *Block) Loop { return &eachWord{p, b} }

type eachWord struct {
	program Program
	block   *Block
}

func (l *eachWord) Run(s *State, words []Word, caller Caller) {
	l.block.Check(s, words)
	for i, w := range words {
		s.SetStrips(w)
		s.Masks[0] = w.Lanes
		clear(s.Masks[1:][:l.block.Cleared])
		l.program.Run(s, caller)
		l.block.TakeResults(s, i)
	}
}
