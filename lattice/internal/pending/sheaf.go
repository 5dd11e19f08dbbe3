package pending

import (
	"iter"
	"math/bits"

	"github.com/celldevs/celldevs/internal/vm"
)

// GroupWords is the number of words in a group. A plane's first group starts with its first word.
const GroupWords = vm.BlockWords

// Columns are one for each word of a group.
type Columns = [GroupWords]vm.Column

// A Sheaf is one plane's values for some cells of a group. A dense step handles a sheaf for little
// more than it would one word.
type Sheaf struct {
	Lanes [GroupWords]uint64
	// Cells counts the lanes.
	Cells int
	// Columns is nil if all cells have the entry's Values.
	Columns *Columns
}

// Column returns the values of a sheaf's ith word.
func (s *Sheaf) Column(e *Entry, i int) *vm.Column {
	if s.Columns == nil {
		return e.Values
	}
	return &s.Columns[i]
}

// AppendSheaf adds to a list the entry of a group, and returns it with its sheaf, for the caller to fill.
func (p *Pool) AppendSheaf(list *[]Entry, group, plane int) (*Entry, *Sheaf) {
	if len(p.unusedSheaves) == 0 {
		p.unusedSheaves, p.sheaves = append(p.unusedSheaves, int32(len(p.sheaves))), append(p.sheaves, new(Sheaf))
	}
	e := Append(list)
	e.Where, e.Plane, e.Shape, e.Bits = int32(group), uint16(plane), WordGroup, uint64(pop(&p.unusedSheaves))
	return e, p.sheaves[e.Bits]
}

// Sheaf returns that of an entry for a group.
func (p *Pool) Sheaf(e *Entry) *Sheaf { return p.sheaves[e.Bits] }

// Words yields a sheaf as one entry for each word. The caller may narrow their lanes, but owns nothing of them.
func (p *Pool) Words(e *Entry) iter.Seq[[]Entry] {
	return func(yield func([]Entry) bool) {
		s, word := p.Sheaf(e), &p.part[0]
		for i, lanes := range s.Lanes {
			if lanes == 0 {
				continue
			}
			word.Where, word.Plane, word.Shape = e.Where*GroupWords+int32(i), e.Plane, OneWord
			word.Bits, word.Values = lanes, s.Column(e, i)
			more := yield(p.part[:])
			if s.Lanes[i], s.Cells = word.Bits, s.Cells-bits.OnesCount64(lanes^word.Bits); !more {
				return
			}
		}
	}
}
