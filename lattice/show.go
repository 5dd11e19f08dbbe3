package lattice

import (
	"math"
	"math/bits"

	"github.com/celldevs/celldevs/lattice/internal/pending"
	"github.com/celldevs/celldevs/rules"
)

// A backlog holds words that have been sent but not yet stored in the visible planes. In a large
// round each is stored just before its first reader is evaluated: it is then in the cache, and
// the wait for its memory overlaps the evaluation of earlier cells.
type backlog struct {
	// entries has, for each word and plane, 1 more than an index into tile.sending, or 0.
	entries []int32
	open    bool
	// staged is how many of the woken words have had their moves listed; lent has the columns that those free.
	staged int
	lent   []*rules.Column
	// shown is the first word that may still have something to store.
	shown int
}

// mostMoves keeps the list of moves in the cache.
const mostMoves = 128

// move stores some lanes of a column from a place of a plane on, by the time that finishMoves returns.
func (t *tile) move(plane []float64, place int, lanes uint64, values *rules.Column) {
	if len(t.moves) == mostMoves {
		t.finishMoves()
	}
	t.moves = t.moves[:len(t.moves)+1]
	m := &t.moves[len(t.moves)-1]
	m.To, m.From, m.Lanes = (*rules.Column)(plane[place:]), values, lanes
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
	if b.open = t.prefetches && len(t.sending) >= leastBacklog && t.sending[len(t.sending)/2].IsWord(); b.open && b.entries == nil {
		b.entries = make([]int32, len(t.interior)*planes)
	}
	for i := range t.sending {
		e := &t.sending[i]
		if int(e.Plane) >= planes {
			continue // A value from send, which only links carry.
		}
		if !e.IsBlock() {
			t.showCell(e)
			values++
			continue
		}
		if values += bits.OnesCount64(e.Bits); !e.IsWord() {
			t.showScattered(e)
			continue
		}
		word := int(e.Where)
		if t.sent.AddWord(word, e.Bits); !b.open {
			t.move(t.visible[e.Plane], word*rules.Lanes, e.Bits, e.Values)
			continue
		}
		if b.entries[word*planes+int(e.Plane)] != 0 {
			t.overtake(word, e.Plane)
		}
		b.entries[word*planes+int(e.Plane)] = int32(i + 1)
	}
	t.outputs += int64(values / t.fields)
	if t.finishMoves(); !b.open {
		t.pool.ReturnAll(t.sending)
	}
	b.staged, b.shown = 0, 0
}

func (t *tile) showCell(e *pending.Entry) {
	if t.backlog.open {
		t.overtake(int(e.Where)>>6, e.Plane)
	} else if len(t.moves) > 0 {
		t.finishMoves()
	}
	t.visible[e.Plane][e.Where] = e.Value()
	t.sent.Add(int(e.Where))
}

func (t *tile) showScattered(e *pending.Entry) {
	block := t.pool.Batch(e)
	if t.backlog.open {
		for _, strip := range block.Strips {
			t.overtake(int(strip>>3), e.Plane)
		}
		t.pool.Return(e)
	} else if len(t.moves) > 0 {
		t.finishMoves()
	}
	t.kernels.Scatter(t.visible[e.Plane], &block.Strips, e.Bits, e.Values)
	block.AddTo(&t.sent, e.Bits)
}

// overtake stores what the backlog has for a word, since a later value for it must not come first.
func (t *tile) overtake(word int, plane uint16) {
	if held := &t.backlog.entries[word*len(t.visible)+int(plane)]; *held != 0 {
		e := &t.sending[*held-1]
		t.write(t.visible[plane], e)
		t.pool.Return(e)
		*held = 0
	}
}

// showThrough stores the backlog up to a word, and lists the moves that come next.
func (t *tile) showThrough(word int) {
	b := &t.backlog
	for b.open && b.shown <= word {
		t.finishMoves()
		t.pool.Free(b.lent...)
		b.lent = b.lent[:0]
		if b.open = b.staged < len(t.words); b.open {
			b.shown = t.words[b.staged].Index
			t.stage(t.words[b.staged:min(b.staged+rules.SweepWords, len(t.words))])
		}
	}
}

// stage lists the moves of some woken words. A cell that sends wakes itself, so none is missed.
func (t *tile) stage(words []rules.Word) {
	b, planes, sending := &t.backlog, len(t.visible), t.sending
	for plane, cells := range t.visible {
		if len(t.moves)+len(words) > mostMoves {
			t.finishMoves()
		}
		moves, entries, n := t.moves[:mostMoves], b.entries[plane:], len(t.moves)
		for _, w := range words {
			held := &entries[w.Index*planes]
			if *held == 0 {
				continue
			}
			e, m := &sending[*held-1], &moves[n]
			m.To, m.From, m.Lanes = (*rules.Column)(cells[w.Index*rules.Lanes:]), e.Values, e.Bits
			if *held, n = 0, n+1; e.Shape == pending.OneWord {
				b.lent = append(b.lent, e.Values)
			}
		}
		t.moves = moves[:n]
	}
	b.staged += len(words)
}

// showAll empties the backlog.
func (t *tile) showAll() { t.showThrough(math.MaxInt) }
