package fault

import (
	"slices"
	"sync"

	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lookahead"
)

// namedCells is how many cells of a chain are known by number.
const namedCells = 8

// A Chain is the cells of a space that would take an instant past its last round. All tiles finish
// the round in which one fails, so it is complete, and the same for any tiling, when the run returns.
type Chain struct{ shares []*share }

// A share is one tile's cells in a chain.
type share struct {
	chain *Chain
	cells bitmap.Bitmap
	count int64
	first []int64
}

// Chains is where the tiles of a space find each other's chains. There can be several, since a
// tile that ran ahead may have met a later one. The zero value is ready for use.
type Chains struct {
	mu        sync.Mutex
	byInstant map[lookahead.Instant]*Chain
}

// addShare returns an empty share in the chain of an instant.
func (c *Chains) addShare(at lookahead.Instant, planeLength int) *share {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.byInstant == nil {
		c.byInstant = map[lookahead.Instant]*Chain{}
	}
	if c.byInstant[at] == nil {
		c.byInstant[at] = &Chain{}
	}
	s := &share{chain: c.byInstant[at], cells: bitmap.New(planeLength)}
	s.chain.shares = append(s.chain.shares, s)
	return s
}

// joinChain adds the cell at an index to the chain of an instant, and returns that.
func (l *Log) joinChain(at lookahead.Instant, index int) *Chain {
	if l.share == nil {
		l.share = l.chains.addShare(at, l.tile.PlaneLength)
	}
	s := l.share
	if s.cells.Has(index) {
		return s.chain
	}
	s.cells.Flip(index)
	s.count++
	cell := l.tile.Cell(index)
	if i, _ := slices.BinarySearch(s.first, cell); i < namedCells {
		s.first = slices.Insert(s.first[:min(len(s.first), namedCells-1)], i, cell)
	}
	return s.chain
}

// Cells returns the first few cells of the chain in order, and how many there are in all.
func (c *Chain) Cells() (first []int64, count int64) {
	for _, s := range c.shares {
		first = append(first, s.first...)
		count += s.count
	}
	slices.Sort(first)
	return first[:min(len(first), namedCells)], count
}
