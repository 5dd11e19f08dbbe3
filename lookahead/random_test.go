package lookahead

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"time"
)

// A wire is a channel of a random network, or its stand-in in the sequential run.
type wire struct {
	from, to   *actor
	lookahead  time.Duration
	capacity   int
	insulation map[*wire]time.Duration

	channel *Channel[uint64]
	value   *uint64
}

func (w *wire) send(v uint64) {
	if w.channel == nil {
		if w.value == nil {
			w.value = new(uint64)
		}
		*w.value = *w.value*31 + v
		return
	}
	m, fresh := w.channel.Compose()
	if fresh {
		*m = 0
	}
	*m = *m*31 + v
}

func (w *wire) received() *uint64 {
	if w.channel == nil {
		return w.value
	}
	return w.channel.Received()
}

// delayFrom returns the least delay from an input to a send on w. A nil input is the actor's own work.
func (w *wire) delayFrom(in *wire) time.Duration {
	if d, ok := w.insulation[in]; ok {
		return d
	}
	return w.lookahead
}

// A chore is a send on a wire, or without a wire a tick that may cause more chores.
type chore struct {
	at   Instant
	wire *wire
}

type entry struct {
	at     Instant
	output bool
	state  uint64
}

// An actor reacts to its ticks and inputs by a hash of all it has seen, so that one message
// lost, late or out of order changes everything after it.
type actor struct {
	name     string
	observer bool
	foresees bool // declares horizons
	in, out  []*wire
	gap      time.Duration // scale of the delays beyond lookahead
	fuel     int           // chores that it may still create
	failAt   int           // entries after which it fails; 0 is never
	state    uint64
	chores   []chore
	ticked   Instant // of a tick whose Transition is still to come, or Never
	log      []entry
	onStep   func()
}

type actorFailure struct {
	name string
	at   Instant
	rank int64
}

func (f actorFailure) Error() string { return fmt.Sprint(f.name, " failed at ", f.at) }
func (f actorFailure) Rank() int64   { return f.rank }

func (a *actor) draw(n int) int {
	a.state = (a.state ^ a.state>>29 + 0x9e3779b97f4a7c15) * 0xbf58476d1ce4e5b9
	return int(a.state >> 33 % uint64(n))
}

func (a *actor) note(at Instant, output bool) error {
	if a.onStep != nil {
		a.onStep()
	}
	a.declareHorizons()
	a.log = append(a.log, entry{at, output, a.state})
	if len(a.log) == a.failAt {
		return actorFailure{a.name, at, int64(a.draw(3) - 1)}
	}
	return nil
}

func (a *actor) declareHorizons() {
	for _, w := range a.out {
		horizon := Never()
		for _, c := range a.chores {
			if c.wire == w {
				horizon = Earlier(horizon, c.at)
			}
		}
		if a.foresees && w.channel != nil {
			w.channel.SetHorizon(horizon)
		}
	}
}

func (a *actor) Next() Instant {
	next := Never()
	for _, c := range a.chores {
		next = Earlier(next, c.at)
	}
	return next
}

func (a *actor) isTick(c chore) bool { return c.wire == nil || c.wire.to == a }

func (a *actor) Output(at Instant) error {
	for _, c := range a.chores {
		if c.at == at && c.wire != nil {
			c.wire.send(uint64(a.draw(1 << 30)))
		}
		if c.at == at && a.isTick(c) {
			a.ticked = at
		}
	}
	a.chores = slices.DeleteFunc(a.chores, func(c chore) bool { return c.at == at })
	return a.note(at, true)
}

func (a *actor) Transition(at Instant) error {
	for i, in := range a.in {
		if m := in.received(); m != nil {
			a.state += *m * uint64(2*i+1)
			if in.from != a {
				a.react(at, in)
			}
		}
	}
	if a.ticked == at {
		a.ticked = Never()
		a.react(at, nil)
	}
	if len(a.chores) > 1 && a.draw(16) == 0 {
		a.chores = a.chores[1:] // as an inertial delay is preempted
	}
	return a.note(at, false)
}

func (a *actor) react(at Instant, cause *wire) {
	var longest time.Duration
	for _, w := range a.out {
		if w.to != a && cause != nil {
			longest = max(longest, w.delayFrom(cause))
		}
	}
	for _, w := range a.out {
		switch {
		case a.draw(len(a.out)+1) > 0:
		case w.to == a:
			a.schedule(at, longest, w)
		default:
			a.schedule(at, w.delayFrom(cause), w)
		}
	}
	if cause == nil && a.draw(8) > 0 || a.draw(4) == 0 {
		a.schedule(at, longest, nil)
	}
}

func (a *actor) schedule(at Instant, delay time.Duration, w *wire) {
	a.fuel--
	if a.fuel >= 0 {
		a.chores = append(a.chores, chore{at.After(delay + time.Duration(max(0, a.draw(5)-2))*a.gap), w})
	}
}

// randomActors returns the same network for the same seed.
func randomActors(seed uint64, failures bool) []*actor {
	r := rand.New(rand.NewPCG(seed, 1))
	pick := func(from ...time.Duration) time.Duration { return from[r.IntN(len(from))] }
	lookaheads := [][]time.Duration{{0}, {1}, {0, 1, 3}, {2, 3, 10}}[r.IntN(4)]
	gaps := [][]time.Duration{{1}, {0, 1, 2}, {1, 100}, {time.Hour}}[r.IntN(4)]
	start := Instant{pick(0, 0, time.Hour), int64(r.IntN(2))}

	actors := make([]*actor, 1+r.IntN(12))
	for i := range actors {
		a := &actor{name: fmt.Sprint("actor ", i), observer: i > 0 && r.IntN(6) == 0,
			gap: pick(gaps...), fuel: r.IntN(120), state: r.Uint64(), ticked: Never()}
		if i == 0 || r.IntN(3) > 0 {
			a.chores = []chore{{at: start}}
		}
		if failures && !a.observer && r.IntN(2) == 0 {
			a.failAt = 1 + r.IntN(40)
		}
		actors[i], a.foresees = a, r.IntN(2) == 0
	}
	for range r.IntN(4 * len(actors)) {
		w := &wire{from: actors[r.IntN(len(actors))], to: actors[r.IntN(len(actors))],
			lookahead: pick(lookaheads...), capacity: r.IntN(4)}
		if !w.from.observer {
			w.from.out, w.to.in = append(w.from.out, w), append(w.to.in, w)
		}
	}
	for _, a := range actors {
		for _, w := range a.out {
			w.insulation = map[*wire]time.Duration{}
			for _, in := range a.in {
				if in.from != a && r.IntN(3) == 0 {
					w.insulation[in] = pick(lookaheads...) * pick(1, 5)
				}
			}
		}
	}
	return actors
}

func networkOf(actors []*actor) *Network {
	net := New()
	nodes := map[*actor]*Node{}
	for _, a := range actors {
		if a.observer {
			nodes[a] = net.AddObserver(a.name, a)
		} else {
			nodes[a] = net.Add(a.name, a)
		}
	}
	for _, a := range actors {
		for _, w := range a.out {
			w.channel = Connect[uint64](nodes[a], nodes[w.to], Terms{Lookahead: w.lookahead, Capacity: w.capacity})
		}
	}
	for _, a := range actors {
		for _, w := range a.out {
			for in, d := range w.insulation {
				w.channel.Insulate(in.channel.Line, d)
			}
		}
	}
	return net
}

// runSequentially is the reference: one event list, with no promise and no queue.
func runSequentially(actors []*actor, until time.Duration) (messages int64, first *actorFailure) {
	failed := func(err error) bool {
		if f, ok := err.(actorFailure); ok && (first == nil || f.rank < first.rank) {
			first = &f
		}
		return err != nil
	}
	for first == nil {
		now := Never()
		for _, a := range actors {
			now = Earlier(now, a.Next())
		}
		if now == Never() || now.Time > until {
			break
		}
		imminent, errs := make([]bool, len(actors)), make([]error, len(actors))
		for i, a := range actors {
			for _, w := range a.out {
				w.value = nil
			}
			imminent[i] = a.Next() == now
			if imminent[i] {
				errs[i] = a.Output(now)
			}
			for _, w := range a.out {
				if errs[i] != nil {
					w.value = nil
				} else if w.value != nil && w.to != a && !w.to.observer {
					messages++
				}
			}
		}
		for i, a := range actors {
			if !failed(errs[i]) && (imminent[i] || slices.ContainsFunc(a.in, func(w *wire) bool { return w.value != nil })) {
				failed(a.Transition(now))
			}
		}
	}
	return messages, first
}
