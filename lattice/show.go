package lattice

import (
	"math"
	"math/bits"
	"slices"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/pending"
	"github.com/celldevs/celldevs/lattice/internal/plane"
)

// A backlog holds sheaves that have been sent but not yet stored in the visible planes. In a large
// round each is stored just before its first reader is evaluated: it is then in the cache, and
// the wait for its memory overlaps the evaluation of earlier cells.
type backlog struct {
	// entries has, for each group and plane, 1 more than an index into tile.sending, or 0.
	entries []int32
	open    bool
	// groups are those with a sheaf, in order; staged of them have had their moves listed.
	groups []int32
	staged int
	// moving are the entries that the listed moves free.
	moving []*pending.Entry
	// shown is the first word that may still have something to store.
	shown int
}

// mostMoves keeps the list of moves in the cache.
const mostMoves = 128

// move stores some lanes of a column from a place of a plane on, by the time that finishMoves returns.
func (t *tile) move(p *plane.Plane, place int, lanes uint64, values *vm.Column) {
	if p.Numbers == nil {
		p.Narrow(place, lanes, values)
		return
	}
	if len(t.moves) == mostMoves {
		t.finishMoves()
	}
	t.moves = t.moves[:len(t.moves)+1]
	m := &t.moves[len(t.moves)-1]
	m.To, m.From, m.Lanes = (*vm.Column)(p.Numbers[place:]), values, lanes
}

func (t *tile) moveSheaf(e *pending.Entry) {
	sheaf, p, first := t.pool.Sheaf(e), t.visible[e.Plane], int(e.Where)*groupWords*vm.Lanes
	if p.Numbers == nil {
		for i, lanes := range &sheaf.Lanes {
			if lanes != 0 {
				p.Narrow(first+i*vm.Lanes, lanes, sheaf.Column(e, i))
			}
		}
		return
	}
	if len(t.moves)+groupWords > mostMoves {
		t.finishMoves()
	}
	cells := p.Numbers[first:]
	moves, n := (*[mostMoves]vm.Move)(t.moves[:mostMoves]), uint(len(t.moves))
	for i, lanes := range &sheaf.Lanes {
		if lanes != 0 {
			m := &moves[n%mostMoves]
			m.To, m.From, m.Lanes = (*vm.Column)(cells[i*vm.Lanes:]), sheaf.Column(e, i), lanes
			n++
		}
	}
	t.moves = t.moves[:n]
}

func (t *tile) finishMoves() {
	t.kernels.Apply(t.moves)
	t.moves = t.moves[:0]
}

// show makes what the tile's own cells send visible to each other, or puts it in the backlog.
func (t *tile) show() {
	if t.bags.planes != nil {
		t.eachSent(t.sending, nil, func(place int, port Port, fields []float64) { t.bags.add(place, port, fields[0]) })
	}
	b, planes, values := &t.backlog, len(t.visible), 0
	b.groups, b.staged, b.shown = b.groups[:0], 0, 0
	for i := range t.sending {
		switch e := &t.sending[i]; {
		case int(e.Plane) >= planes: // A value from send, which only links carry.
		case e.Shape == pending.OneCell:
			t.showCell(e)
			values++
		case e.Shape == pending.WordGroup:
			values += t.showSheaf(i)
		case e.Shape == pending.OneWord:
			t.overtake(int(e.Where), e.Plane)
			t.sent.AddWord(int(e.Where), e.Bits)
			t.move(t.visible[e.Plane], int(e.Where)*vm.Lanes, e.Bits, e.Values)
			values += bits.OnesCount64(e.Bits)
		default:
			t.showScattered(e)
			values += bits.OnesCount64(e.Bits)
		}
	}
	t.outputs += int64(values / t.fields)
	t.finishMoves()
	for i := len(t.sending) - 1; i >= 0; i-- {
		if e := &t.sending[i]; e.IsBlock() && !(b.open && e.Shape == pending.WordGroup && *t.backlogged(int(e.Where), e.Plane) == int32(i+1)) {
			t.pool.Return(e)
		}
	}
	slices.Sort(b.groups)
}

func (t *tile) showCell(e *pending.Entry) {
	if t.overtake(int(e.Where)>>6, e.Plane); len(t.moves) > 0 {
		t.finishMoves()
	}
	t.visible[e.Plane].Set(int(e.Where), e.Value())
	t.sent.Add(int(e.Where))
}

func (t *tile) showScattered(e *pending.Entry) {
	block := t.pool.Batch(e)
	for i := 0; t.backlog.open && i < len(block.Strips); i++ {
		t.overtake(int(block.Strips[i]>>3), e.Plane)
	}
	if len(t.moves) > 0 {
		t.finishMoves()
	}
	t.visible[e.Plane].Scatter(&block.Strips, e.Bits, e.Values)
	// Cells that are few enough to wake one by one keep a round scattered.
	const mostAlone = 24
	if bits.OnesCount64(e.Bits) > mostAlone {
		block.AddTo(&t.sent, e.Bits)
		return
	}
	for lanes := e.Bits; lanes != 0; lanes &= lanes - 1 {
		t.sent.Add(block.Index(bits.TrailingZeros64(lanes)))
	}
}

// showSheaf takes the ith entry that is being sent, and returns its number of cells.
func (t *tile) showSheaf(i int) int {
	b, e := &t.backlog, &t.sending[i]
	sheaf, group := t.pool.Sheaf(e), int(e.Where)
	if t.sent.AddWords(group*groupWords, sheaf.Lanes[:]); !t.prefetches {
		t.moveSheaf(e)
		return sheaf.Cells
	}
	if b.entries == nil {
		b.entries = make([]int32, (groupOf(len(t.interior))+1)*len(t.visible))
	}
	t.overtake(group*groupWords, e.Plane)
	*t.backlogged(group, e.Plane), b.open = int32(i+1), true
	if len(b.groups) == 0 || b.groups[len(b.groups)-1] != e.Where {
		b.groups = append(b.groups, e.Where)
	}
	return sheaf.Cells
}

func (t *tile) backlogged(group int, plane uint16) *int32 {
	return &t.backlog.entries[group*len(t.visible)+int(plane)]
}

// overtake moves what the backlog has for a word, since a later value for it must not come first.
func (t *tile) overtake(word int, plane uint16) {
	if t.backlog.open {
		t.overtakeGroup(groupOf(word), plane)
	}
}

func (t *tile) overtakeGroup(group int, plane uint16) {
	if held := t.backlogged(group, plane); *held != 0 {
		t.moveSheaf(&t.sending[*held-1])
		*held = 0
	}
}

// showThrough stores the backlog up to a word, and lists the moves that come next.
func (t *tile) showThrough(word int) {
	b := &t.backlog
	for b.open && b.shown <= word {
		t.finishMoves()
		for _, e := range b.moving {
			t.pool.Return(e)
		}
		b.moving = b.moving[:0]
		if b.open = b.staged < len(b.groups); b.open {
			t.stage(int(b.groups[b.staged]))
			b.staged++
		}
	}
}

func (t *tile) stage(group int) {
	b := &t.backlog
	b.shown = group * groupWords
	for plane := range t.visible {
		if held := *t.backlogged(group, uint16(plane)); held != 0 {
			b.moving = append(b.moving, &t.sending[held-1])
			t.overtakeGroup(group, uint16(plane))
		}
	}
}

// showAll empties the backlog.
func (t *tile) showAll() { t.showThrough(math.MaxInt) }
