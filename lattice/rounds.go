package lattice

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lookahead"
)

// round is the low half of the instant's: the high half counts the turns of conflicting atomic models.
func (t *tile) round() int64 { return int64(uint32(t.now.Round)) }

func (t *tile) inLastRound() bool { return t.round()+1 >= t.options.MaxRounds }

// The limit on rounds must let a cascade wind through a large grid, and would take hours to reach
// if all of that grid were oscillating. But a cascade passes each cell by. So some rounds of a
// long instant are sampled, and a cell that is awake in all of them meets its last round early.
const restlessSamples = 16

type restless struct {
	// cells were awake in each of the first so many samples of a time.
	cells   bitmap.Bitmap
	samples int64
	time    time.Duration
}

// sample returns which of the samples this round is, from 1, or else 0.
func (t *tile) sample() int64 {
	spacing := t.options.RestlessRounds / restlessSamples
	if spacing == 0 || t.round() < spacing || t.round()%spacing != 0 || t.round()/spacing > restlessSamples {
		return 0
	}
	return t.round() / spacing
}

// watchRestless takes a sample of the woken words. In the last, it evaluates the restless cells itself.
func (t *tile) watchRestless(sample int64) {
	r := &t.restless
	if sample > 1 && (r.time != t.now.Time || r.samples != sample-1) {
		return // The whole tile slept through a sample.
	}
	awake := make(bitmap.Bitmap, len(t.interior))
	for _, w := range t.words {
		if awake[w.Index] = w.Lanes; sample > 1 {
			awake[w.Index] &= r.cells[w.Index]
		}
	}
	if *r = (restless{awake, sample, t.now.Time}); sample < restlessSamples {
		return
	}
	t.showAll()
	t.machine.SetInstant(t.now.Time, t.now.Round, true)
	for i, w := range t.words {
		t.gatherWord(w.Index, awake[w.Index])
		t.words[i].Lanes &^= awake[w.Index]
	}
	t.finishGatherings()
	t.machine.SetInstant(t.now.Time, t.now.Round, t.inLastRound())
}

// namedCells is how many cells of a chain its fault lists.
const namedCells = 8

// A chain is the cells of a space that would take an instant past its last round. All tiles finish
// the round in which one fails, so it is complete, and the same for any tiling, when the run returns.
type chain struct {
	space  *Space
	shares []*chainShare
}

// A chainShare is the number of a tile's cells in a chain, and the first of them in order.
type chainShare struct {
	count int64
	first []Cell
}

// endless is a tile's part in a chain.
type endless struct {
	chain  *chain
	share  *chainShare
	places bitmap.Bitmap

	// Tiles find each other's chains in the first tile. One that ran ahead may have met a later chain.
	mu     sync.Mutex
	chains map[lookahead.Instant]*chain
}

// joinChain adds a cell to the chain of this round, and returns that.
func (t *tile) joinChain(place int) *chain {
	e := &t.notices.endless
	if e.chain == nil {
		e.share, e.places = &chainShare{}, make(bitmap.Bitmap, len(t.interior))
		e.chain = t.tiles[0].notices.endless.register(t.space, t.now, e.share)
	}
	if e.places.Has(place) {
		return e.chain
	}
	e.places.Flip(place)
	e.share.count++
	cell := t.cellAt(place)
	if i, _ := slices.BinarySearch(e.share.first, cell); i < namedCells {
		e.share.first = slices.Insert(e.share.first[:min(len(e.share.first), namedCells-1)], i, cell)
	}
	return e.chain
}

func (e *endless) register(s *Space, at lookahead.Instant, share *chainShare) *chain {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.chains == nil {
		e.chains = map[lookahead.Instant]*chain{}
	}
	if e.chains[at] == nil {
		e.chains[at] = &chain{space: s}
	}
	c := e.chains[at]
	c.shares = append(c.shares, share)
	return c
}

// describe returns a line that names the first cells, or "" if the fault's own is the only one.
func (c *chain) describe() string {
	if c == nil {
		return ""
	}
	var count int64
	var first []Cell
	for _, share := range c.shares {
		count, first = count+share.count, append(first, share.first...)
	}
	if count == 1 {
		return ""
	}
	slices.Sort(first)
	var names []string
	for _, cell := range first[:min(len(first), namedCells)] {
		names = append(names, spell(c.space.Coordinates(nil, cell)))
	}
	if more := count - int64(len(names)); more > 0 {
		names = append(names, fmt.Sprintf("and %d more", more))
	}
	return "\ncells that keep it going: " + strings.Join(names, " ")
}
