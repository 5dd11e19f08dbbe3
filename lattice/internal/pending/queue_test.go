package pending

import (
	"cmp"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/celldevs/celldevs/internal/memory"
	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/plane"
	"github.com/celldevs/celldevs/lattice/internal/plane/planetest"
	"github.com/celldevs/celldevs/lattice/internal/store"
	"github.com/celldevs/celldevs/lookahead"
)

const length = 3 * plane.BlockCells

// A value is what one cell sends on a port; the test's tuples are made from x.
type value struct {
	due         lookahead.Instant
	port, index int
	x           float64
}

// byCell leaves in order only what must be: the values of one cell's port in one instant.
func byCell(values []value) []value {
	slices.SortStableFunc(values, func(a, b value) int {
		return cmp.Or(a.due.Compare(b.due), cmp.Compare(a.port, b.port), cmp.Compare(a.index, b.index))
	})
	return values
}

// A rig is a queue beside a plain list of what it holds.
type rig struct {
	*testing.T
	*rand.Rand
	queue  *Queue
	layout plane.Layout
	planes *plane.Set
	writer *store.Writer
	now    lookahead.Instant
	held   []value
}

func newRig(t *testing.T, seed uint64) *rig {
	g := &rig{T: t, Rand: rand.New(rand.NewPCG(seed, 0)), layout: plane.Layout{Ports: 2, Fields: 1 + 2*int(seed%2)}}
	g.queue = NewQueue(g.layout, planetest.Kernels(), nil)
	g.planes = planetest.New(g.layout, length, false)
	g.writer, _ = planetest.Writer(g.planes, length, g.queue.Recycle, seed&2 != 0)
	return g
}

// add queues random values in every shape.
func (g *rig) add() {
	due, port := g.now.After(time.Duration(g.IntN(4))), g.IntN(g.layout.Ports)
	column := planetest.RandomColumn(g.Rand)
	switch kind := g.IntN(4); {
	case kind == 0:
		port = g.IntN(g.layout.Ports + 1) // The last is a port for send.
		index := g.IntN(length)
		g.queue.AddValue(due, port, index, []float64{column[0], column[0] + 1, column[0] + 2}[:g.layout.Fields])
		g.held = append(g.held, value{due, port, index, column[0]})
	case kind == 1 && g.layout.Fields == 1:
		g.addBlock(due, port)
	default:
		batch, lanes := planetest.RandomBatch(g.Rand, length), planetest.RandomLanes(g.Rand)
		fields := []*vm.Column{column, new(vm.Column), new(vm.Column)}
		for lane := range planetest.Each(lanes) {
			fields[1][lane], fields[2][lane] = column[lane]+1, column[lane]+2
			g.held = append(g.held, value{due, port, batch.Index(lane), column[lane]})
		}
		g.queue.AddBatch(due, port, batch, lanes, fields[:g.layout.Fields])
		clear(column[:])
	}
}

func (g *rig) addBlock(due lookahead.Instant, port int) {
	var columns *plane.Columns
	if g.IntN(2) == 0 {
		columns = g.queue.Columns()
		for i := range columns {
			columns[i] = *planetest.RandomColumn(g.Rand)
		}
	}
	number, uniform := g.IntN(length/plane.BlockCells), float64(g.IntN(3))
	b := g.queue.AddBlock(due, port, number, columns, uniform)
	b.Cells = 0
	for i := range b.Lanes {
		b.Lanes[i] = planetest.RandomLanes(g.Rand) * uint64(g.IntN(2))
		for lane := range planetest.Each(b.Lanes[i]) {
			v := value{due, port, number*plane.BlockCells + i*vm.Lanes + lane, uniform}
			if columns != nil {
				v.x = columns[i][lane]
			}
			g.held = append(g.held, v)
			b.Cells++
		}
	}
}

// rounds fills and empties the queue. It shows each round's values to look, which returns those that should be left.
func (g *rig) rounds(look func(due []value) []value) {
	for round := 0; round == 0 || len(g.held) > 0; round++ {
		for i := 0; round < 12 && i < 6; i++ {
			g.add()
		}
		g.now = byCell(g.held)[0].due
		if g.queue.Next() != g.now {
			g.Fatalf("got the next instant %v, want %v", g.queue.Next(), g.now)
		}
		g.queue.Take(g.now)
		due := filter(g.held, func(v value) bool { return v.due == g.now })
		g.held = g.held[len(due):]
		g.store(look(due))
	}
	if p := &g.queue.Due.pool; g.queue.Next() != lookahead.Never() || p.batches.Len()+p.blocks.Len() > 0 {
		g.Error("the queue is not empty at the end")
	}
}

func (g *rig) store(due []value) {
	due = filter(due, func(v value) bool { return v.port < g.layout.Ports })
	if got := g.queue.Due.Store(g.writer); got != len(due) {
		g.Fatalf("got %d values stored, want %d", got, len(due))
	}
	g.writer.EndRound()
	g.queue.EndRound()
	for i, v := range due {
		isLast := i+1 == len(due) || due[i+1].index != v.index || due[i+1].port != v.port
		if got := g.valueOf(v.port, v.index, g.planes.Value(v.port, v.index, false)); isLast && got != v {
			g.Fatalf("got %v in the planes, want %v", got, v)
		}
	}
}

func (g *rig) valueOf(port, index int, fields []float64) value {
	for field, x := range fields {
		if len(fields) != g.layout.Fields || x != fields[0]+float64(field) {
			g.Fatalf("got the fields %v, which are not those of one value", fields)
		}
	}
	return value{g.now, port, index, fields[0]}
}

func (g *rig) wantDue(among bitmap.Bitmap, want []value) {
	var got []value
	g.queue.Due.Each(among, func(port, index int, fields []float64) { got = append(got, g.valueOf(port, index, fields)) })
	if !slices.Equal(byCell(got), want) {
		g.Fatalf("at %v: got %d values, want %d or others", g.now, len(got), len(want))
	}
}

func filter(values []value, keep func(value) bool) []value {
	return slices.DeleteFunc(slices.Clone(values), func(v value) bool { return !keep(v) })
}

func (g *rig) randomCells() *bitmap.Sparse {
	cells := bitmap.NewSparse(length)
	for range 20 {
		cells.AddWord(g.IntN(length/vm.Lanes), planetest.RandomLanes(g.Rand))
	}
	return &cells
}

func TestValuesOfEveryShapeComeBackWhenDueAndInOrder(t *testing.T) {
	for seed := range uint64(8) {
		g := newRig(t, seed)
		g.rounds(func(due []value) []value {
			g.wantDue(nil, due)
			among := g.randomCells().Bits()
			g.wantDue(among, filter(due, func(v value) bool { return among.Has(v.index) }))
			var queued []value
			g.queue.EachValue(func(at lookahead.Instant, port, index int, fields []float64) {
				queued = append(queued, value{at, port, index, fields[0]})
			})
			if g.queue.Due.Count() != len(due) || !slices.Equal(byCell(queued), g.held) {
				t.Fatalf("seed %d: got %d due and %d queued, want %d and %d", seed, g.queue.Due.Count(), len(queued), len(due), len(g.held))
			}
			return due
		})
	}
}

// A lister is a Visitor that lists the values of the cells of a set.
type lister struct {
	g     *rig
	cells bitmap.Bitmap
	got   []value
}

func (l *lister) Cell(p, index int, x float64) {
	l.got = append(l.got, value{l.g.now, p / l.g.layout.Fields, index, x})
}

func (l *lister) Word(p, word int, lanes uint64, values *vm.Column) {
	for lane := range planetest.Each(lanes & l.cells[word]) {
		l.Cell(p, word*vm.Lanes+lane, values[lane])
	}
}

func TestAVisitorGetsTheCellsAndPlanesThatItAsksFor(t *testing.T) {
	for seed := range uint64(4) {
		g := newRig(t, seed)
		g.rounds(func(due []value) []value {
			cells := g.randomCells()
			l := &lister{g: g, cells: cells.Bits()}
			g.queue.Due.Visit(cells, g.layout.Fields, g.layout.Fields+1, l)
			if want := filter(due, func(v value) bool { return v.port == 1 && l.cells.Has(v.index) }); !slices.Equal(byCell(l.got), want) {
				t.Fatalf("seed %d: got %v, want %v", seed, l.got, want)
			}
			return due
		})
	}
}

func TestAFilterDropsValuesOfItsPortsOnly(t *testing.T) {
	for seed := range uint64(4) {
		g := newRig(t, seed)
		passes := func(index int, x float64) bool { return x > 1 && (index+int(x))%3 > 0 }
		g.rounds(func(due []value) []value {
			g.queue.Due.Filter([]bool{false, true}, func(_ int, batch *bitmap.Batch, lanes uint64, fields []*vm.Column) (kept uint64) {
				last := len(fields) - 1
				for lane := range planetest.Each(lanes) {
					if passes(batch.Index(lane), fields[last][lane]-float64(last)) {
						kept |= 1 << lane
					}
				}
				return kept
			})
			due = filter(due, func(v value) bool { return v.port != 1 || passes(v.index, v.x) })
			g.wantDue(nil, due)
			return due
		})
	}
}

// There are more instants than the queue's cache has room for, so that many have several buckets.
func TestTicketsComeBackByInstantAndThenAsQueuedUnlessPruned(t *testing.T) {
	type queued struct {
		at     lookahead.Instant
		ticket Ticket
	}
	g := newRig(t, 1)
	var want, got []queued
	pruned := map[Ticket]bool{}
	for g.queue.At(g.now); g.queue.Next() != lookahead.Never(); {
		g.now = g.queue.Next()
		for _, ticket := range g.queue.Take(g.now) {
			got = append(got, queued{g.now, ticket})
		}
		for i := 0; i < 20 && len(want) < 50_000; i++ {
			at := g.now.After(time.Duration(g.IntN(2) * g.IntN(10_000)))
			g.queue.At(at).AddTicket(Ticket(len(want)))
			want = append(want, queued{at, Ticket(len(want))})
		}
		if g.IntN(2000) == 0 {
			g.queue.Prune(func(_ lookahead.Instant, ticket Ticket) bool {
				pruned[ticket] = g.IntN(3) == 0
				return !pruned[ticket]
			})
		}
	}
	want = slices.DeleteFunc(want, func(q queued) bool { return pruned[q.ticket] })
	slices.SortStableFunc(want, func(a, b queued) int { return a.at.Compare(b.at) })
	if !slices.Equal(got, want) || len(want) == 50_000 {
		t.Errorf("got %d tickets back out of %d, or in another order, or none was pruned", len(got), len(want))
	}
}

func TestUniformBlocksShareAColumnUntilTheirRoundEnds(t *testing.T) {
	g := newRig(t, 0)
	due := lookahead.Instant{Time: 5}
	uniform := func(x float64) *vm.Column { return g.queue.AddBlock(due, 0, 0, nil, x).Uniform }
	seven := uniform(7)
	if uniform(8) == seven || uniform(7) != seven || seven[63] != 7 {
		t.Fatal("equal numbers should share a column, and others not")
	}
	g.queue.Take(due)
	g.store(nil)
	if g.queue.Due.pool.column() != seven {
		t.Fatal("the column was not reused")
	}
}

func TestAQueueThatOutgrowsTheLimitStopsWithAShortage(t *testing.T) {
	defer func() { reserve = memory.Reserve }()
	reserve = func(int64) (func(), error) { return nil, new(memory.Shortage) }
	var word bitmap.Batch
	column := []*vm.Column{new(vm.Column)}
	for name, add := range map[string]func(q *Queue, i time.Duration){
		"instants": func(q *Queue, i time.Duration) { q.At(lookahead.Instant{Time: i}) },
		"tickets":  func(q *Queue, _ time.Duration) { q.At(lookahead.Instant{}).AddTicket(0) },
		"cells":    func(q *Queue, _ time.Duration) { q.AddBatch(lookahead.Instant{}, 0, &word, 1, column) },
		"batches":  func(q *Queue, _ time.Duration) { q.AddBatch(lookahead.Instant{}, 0, &word, 0xff, column) },
		"blocks":   func(q *Queue, _ time.Duration) { q.AddBlock(lookahead.Instant{}, 0, 0, nil, 1) },
	} {
		var err error
		func() {
			defer Recover(func(cause error) { err = cause })
			q := newRig(t, 0).queue
			for i := range time.Duration(mostUnchecked / 4) { // Each takes four bytes at least.
				add(q, i)
			}
		}()
		if _, ok := errors.AsType[*memory.Shortage](err); !ok {
			t.Errorf("%s: got %v, want a shortage", name, err)
		}
	}
}
