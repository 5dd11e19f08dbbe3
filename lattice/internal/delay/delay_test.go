package delay

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/pending"
	"github.com/celldevs/celldevs/lattice/internal/plane"
	"github.com/celldevs/celldevs/lattice/internal/plane/planetest"
	"github.com/celldevs/celldevs/lattice/internal/store"
	"github.com/celldevs/celldevs/lookahead"
)

const (
	length = plane.BlockCells
	ports  = 2
	ms     = time.Millisecond
)

// An event is a value that a cell sends.
type event struct {
	at          lookahead.Instant
	port, index int
	x           float64
	inertial    bool
}

func sorted(events []event) []event {
	slices.SortStableFunc(events, func(a, b event) int { return cmp.Or(cmp.Compare(a.port, b.port), cmp.Compare(a.index, b.index)) })
	return events
}

// A rig is a delay with its queue and planes, and no tile.
type rig struct {
	*rand.Rand
	Config
	Delay
	writer  *store.Writer
	now     lookahead.Instant
	choices [vm.Lanes]vm.Choice
	make    func(g *rig) Delay
}

func transport(g *rig) Delay { return NewTransport(g.Config) }
func inertial(g *rig) Delay  { return NewInertial(g.Config, make([]float64, length)) }
func combined(g *rig) Delay {
	return NewCombined(g.Config, length, func(lane int) vm.Choice { return g.choices[lane] })
}

func newRig(seed uint64, kind func(*rig) Delay) *rig {
	g := &rig{Rand: rand.New(rand.NewPCG(seed, 0)), make: kind}
	g.Planes = planetest.New(plane.Layout{Ports: ports, Fields: 1}, length, false, vm.Own, vm.Latest)
	g.Kernels = planetest.Kernels()
	g.reset()
	return g
}

func (g *rig) reset() {
	g.Queue = pending.NewQueue(g.Planes.Layout, g.Kernels, nil)
	g.writer, _ = planetest.Writer(g.Planes, length, g.Queue.Recycle, false)
	g.Delay = g.make(g)
}

// restart puts a new delay in the old one's stead, as a checkpoint does.
func (g *rig) restart() {
	var outputs []Output
	g.Each(func(o Output) {
		o.Fields = slices.Clone(o.Fields)
		outputs = append(outputs, o)
	})
	g.reset()
	g.Restore(g.now.Time, outputs)
}

// release goes to an instant, and returns what is sent in it.
func (g *rig) release(at lookahead.Instant) (sent []event) {
	g.now = at
	g.Release(at)
	g.Queue.Due.Each(nil, func(port, index int, fields []float64) {
		sent = append(sent, event{at: at, port: port, index: index, x: fields[0]})
	})
	g.Queue.Due.Store(g.writer)
	g.writer.EndRound()
	g.Queue.EndRound()
	return sorted(sent)
}

func (g *rig) milliseconds() float64 {
	return []float64{0, 1, 1, 1, 2, 3, 50, math.MaxFloat64}[g.IntN(8)]
}

// results returns random ones, with one delay for all, for each lane or for each strip, and the event of each lane.
func (g *rig) results() (*Results, map[int]event) {
	slot := &vm.Slot{Port: g.IntN(ports), Changed: planetest.RandomLanes(g.Rand), Fields: []*vm.Column{planetest.RandomColumn(g.Rand)}}
	r := &Results{Slot: slot, Batch: planetest.RandomBatch(g.Rand, 3*vm.Lanes), Now: g.now, Kernels: g.Kernels}
	common := g.milliseconds()
	delays := make([]float64, length)
	for i := range delays[:vm.Lanes] {
		delays[i] = []float64{common, g.milliseconds()}[g.IntN(2)]
	}
	delayOf := func(int) float64 { return common }
	switch g.IntN(3) {
	case 0:
		slot.Delay = vm.Duration(common)
	case 1:
		slot.Delays = (*vm.Column)(delays)
		delayOf = func(lane int) float64 { return delays[lane] }
	default:
		slot.StripDelays = delays
		delayOf = func(lane int) float64 { return delays[r.Batch.Index(lane)/vm.StripCells] }
	}
	events := map[int]event{}
	for lane := range planetest.Each(slot.Changed) {
		events[lane] = event{at: g.now.After(vm.Duration(delayOf(lane))), port: slot.Port, index: r.Batch.Index(lane), x: slot.Fields[0][lane]}
	}
	return r, events
}

// compare runs a delay beside a plain list of pending events, which hold changes for each result.
// It restarts the delay now and then.
func compare(t *testing.T, kind func(*rig) Delay, prepare func(*rig, *Results), hold func(g *rig, list []event, lane int, e event) []event) {
	for seed := range uint64(6) {
		g := newRig(seed, kind)
		var list []event
		sent := 0
		for round := 0; round < 150 || g.Queue.Next() != lookahead.Never(); round++ {
			for i := 0; round < 150 && i < 2; i++ {
				r, events := g.results()
				prepare(g, r)
				g.Hold(r)
				for lane := range planetest.Each(r.Changed) {
					list = hold(g, list, lane, events[lane])
				}
			}
			if g.Queue.Next().Time > g.now.Time && seed%2 == 0 && g.IntN(10) == 0 {
				g.restart()
			}
			at := lookahead.Earlier(g.Queue.Next(), g.now.After(ms))
			var want []event
			list = slices.DeleteFunc(list, func(e event) bool {
				if !at.Before(e.at) {
					want = append(want, event{at: e.at, port: e.port, index: e.index, x: e.x})
				}
				return !at.Before(e.at)
			})
			if got := g.release(at); !slices.Equal(got, sorted(want)) {
				t.Fatalf("seed %d at %v: got %v, want %v", seed, at, got, want)
			}
			sent += len(want)
		}
		if sent < 500 || slices.ContainsFunc(list, func(e event) bool { return e.at != lookahead.Never() }) {
			t.Errorf("seed %d: got %d values, and some were lost or too few were tried", seed, sent)
		}
	}
}

func TestATransportDelaySendsEveryResult(t *testing.T) {
	compare(t, transport, func(*rig, *Results) {}, func(_ *rig, list []event, _ int, e event) []event { return append(list, e) })
}

func TestAnInertialDelaySendsTheLatestResultsWhenItsLastTimerFires(t *testing.T) {
	compare(t, inertial, func(_ *rig, r *Results) { r.Fields = nil }, func(g *rig, list []event, _ int, e event) []event {
		list = slices.DeleteFunc(list, func(old event) bool { return old.index == e.index })
		g.Planes.Latest[e.port].Set(e.index, e.x) // as the rules do
		for port, latest := range g.Planes.Latest {
			list = append(list, event{at: e.at, port: port, index: e.index, x: latest.At(e.index)})
		}
		return list
	})
}

func TestACombinedDelayCancelsWhatEachRuleChooses(t *testing.T) {
	choose := func(g *rig, _ *Results) {
		for lane := range g.choices {
			from := 1 + g.IntN(3)
			g.choices[lane] = []vm.Choice{{}, {}, {Inertial: true}, {Direct: true}, {Selects: true, From: from, To: from + g.IntN(2), FromEnd: g.IntN(2) == 0}}[g.IntN(5)]
		}
	}
	compare(t, combined, choose, func(g *rig, list []event, lane int, e event) []event {
		choice := g.choices[lane]
		isOwn := func(old event) bool { return old.index == e.index && old.port == e.port }
		count, anyInertial := 0, false
		for _, old := range list {
			if isOwn(old) {
				count++
				anyInertial = anyInertial || old.inertial
			}
		}
		nth := 0
		list = slices.DeleteFunc(list, func(old event) bool {
			if !isOwn(old) {
				return false
			}
			nth++
			switch {
			case choice.Selects && choice.FromEnd:
				return choice.From <= count+1-nth && count+1-nth <= choice.To
			case choice.Selects:
				return choice.From <= nth && nth <= choice.To
			}
			return old.inertial || choice.Inertial && anyInertial
		})
		if choice.Direct {
			if got := g.Planes.Own[e.port].At(e.index); got != e.x {
				t.Fatalf("got the own value %v after a direct result, want %v", got, e.x)
			}
			return list
		}
		e.inertial = choice.Inertial
		return append(list, e)
	})
}

func TestOutputsThatKeepBeingPreemptedDoNotPileUp(t *testing.T) {
	const rounds = 20_000
	for name, kind := range map[string]func(*rig) Delay{"inertial": inertial, "combined": combined} {
		g := newRig(0, kind)
		g.choices = [vm.Lanes]vm.Choice(slices.Repeat([]vm.Choice{{Inertial: true}}, vm.Lanes))
		r := &Results{Slot: &vm.Slot{Delay: time.Hour, Fields: []*vm.Column{new(vm.Column)}}, Batch: new(bitmap.Batch), Kernels: g.Kernels}
		r.Batch.SetWord(1)
		for i := range rounds {
			r.Now = g.now
			r.Changed = []uint64{1, 0x1fe}[i%2]
			g.Hold(r)
			g.release(g.now.After(ms))
		}
		tickets := 0
		g.Queue.EachTicket(func(lookahead.Instant, pending.Ticket) { tickets++ })
		var sent []event
		for g.Queue.Next() != lookahead.Never() {
			sent = append(sent, g.release(g.Queue.Next())...)
		}
		sent = slices.DeleteFunc(sent, func(e event) bool { return e.port > 0 })
		if tickets > length || len(sent) != 9 || sent[0].at.Time != time.Hour+(rounds-2)*ms {
			t.Errorf("%s: got %d tickets and the values %v, want few, and the last value of each of 9 cells", name, tickets, sent)
		}
	}
}

func TestABlockIsQueuedWholeAndLeavesTheResultsOfOtherDelays(t *testing.T) {
	for seed := range uint64(24) {
		g := newRig(seed, transport)
		d := g.Delay.(*Transport)
		slot := &vm.BlockSlot{Slot: &vm.Slot{Port: 1, Delay: ms}, Changed: new([vm.BlockWords]uint64), Fields: []*[vm.BlockWords]*vm.Column{{}}}
		// One strip in five is slower, if the slot can say so.
		isSlow := func(index int) bool { return seed%3 > 0 && index/vm.StripCells%5 == 0 }
		byLane, byStrip := make([]float64, length), make([]float64, length/vm.StripCells)
		for index := range byLane {
			byLane[index] = map[bool]float64{false: 1, true: 2}[isSlow(index)]
			byStrip[index/vm.StripCells] = byLane[index]
		}
		switch seed % 3 {
		case 1:
			slot.Delays = new([vm.BlockWords]*vm.Column)
		case 2:
			slot.StripDelays = byStrip
		}
		columns := d.Columns()
		var words []vm.Word
		var want []event
		for word := range vm.BlockWords {
			if seed%2 == 0 && word%4 == 1 {
				continue
			}
			k := len(words)
			words = append(words, vm.Word{Index: word})
			columns[word] = *planetest.RandomColumn(g.Rand)
			slot.Changed[k], slot.Fields[0][k] = g.Uint64(), &columns[word]
			if slot.Delays != nil {
				slot.Delays[k] = (*vm.Column)(byLane[word*vm.Lanes:])
			}
			for lane := range planetest.Each(slot.Changed[k]) {
				index := word*vm.Lanes + lane
				want = append(want, event{at: g.now.After(vm.Duration(byLane[index])), port: 1, index: index, x: columns[word][lane]})
			}
		}
		kept, left := d.HoldBlock(g.now, slot, words, columns)
		if !kept || left != (seed%3 > 0) {
			t.Fatalf("seed %d: got kept %t and left %t", seed, kept, left)
		}
		var got []event
		for k := 0; left && k < len(words); k++ {
			for lane := range planetest.Each(slot.Changed[k]) {
				index := words[k].Index*vm.Lanes + lane
				got = append(got, event{at: g.now.After(vm.Duration(byLane[index])), port: 1, index: index, x: slot.Fields[0][k][lane]})
			}
		}
		got = append(got, g.release(g.Queue.Next())...)
		if !slices.Equal(sorted(got), want) {
			t.Fatalf("seed %d: got %d results, want %d or others", seed, len(got), len(want))
		}
	}
}
