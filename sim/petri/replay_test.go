package petri_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/celldevs/celldevs/sim/petri"
)

const replayPlaces = 5

type marking [replayPlaces]int64

// A plainTransition follows the definition of a Time Petri Net to the letter.
type plainTransition struct {
	take, give, test, inhibit marking
	earliest, latest, since   time.Duration
}

func (t *plainTransition) enabled(m marking) bool {
	for p, tokens := range m {
		if tokens < t.take[p] || tokens < t.test[p] || t.inhibit[p] > 0 && tokens >= t.inhibit[p] {
			return false
		}
	}
	return true
}

// A replay checks each firing of a run against the definition.
type replay struct {
	marking     marking
	transitions map[string]*plainTransition
}

func randomNet(r *rand.Rand) (*replay, string) {
	net := &replay{transitions: map[string]*plainTransition{}}
	var text strings.Builder
	for p := range net.marking {
		net.marking[p] = r.Int64N(4)
		fmt.Fprintf(&text, "pl p%d (%d)\n", p, net.marking[p])
	}
	for i := range 2 + r.IntN(6) {
		low := r.IntN(3)
		high := max(low+r.IntN(3), 1)
		t := &plainTransition{earliest: time.Duration(low) * time.Second, latest: time.Duration(high) * time.Second}
		arcs := func(weights *marking, sign string, oneIn int) {
			for p := range weights {
				if r.IntN(oneIn) == 0 {
					weights[p] = 1 + r.Int64N(2)
					fmt.Fprintf(&text, " p%d%s%d", p, sign, weights[p])
				}
			}
		}
		fmt.Fprintf(&text, "\ntr t%d [%d,%d]", i, low, high)
		arcs(&t.take, "*", 4)
		arcs(&t.test, "?", 10)
		arcs(&t.inhibit, "?-", 10)
		text.WriteString(" ->")
		arcs(&t.give, "*", 4)
		net.transitions[fmt.Sprint("t", i)] = t
	}
	return net, text.String()
}

func (n *replay) checkDeadlines(now time.Duration) error {
	for name, t := range n.transitions {
		if t.enabled(n.marking) && now > t.since+t.latest {
			return fmt.Errorf("%s is overdue", name)
		}
	}
	return nil
}

func (n *replay) fire(now time.Duration, name string) error {
	fired := n.transitions[name]
	if !fired.enabled(n.marking) || now < fired.since+fired.earliest {
		return fmt.Errorf("%s fired when disabled or too early", name)
	}
	if err := n.checkDeadlines(now); err != nil {
		return err
	}
	before, between := n.marking, n.marking
	for p := range between {
		between[p] -= fired.take[p]
		n.marking[p] = between[p] + fired.give[p]
	}
	for _, t := range n.transitions {
		if t == fired || !t.enabled(before) || !t.enabled(between) {
			t.since = now
		}
	}
	return nil
}

func TestRandomNetsObeyTheDefinition(t *testing.T) {
	const until = 40 * time.Second
	var firings int64
	for seed := range uint64(1000) {
		net, text := randomNet(rand.New(rand.NewPCG(seed, 0)))
		r, err := petri.Run(t.Context(), parse(t, text), petri.Options{Until: until, Seed: seed, Discrete: seed%4 > 0, Fired: net.fire})
		if err == nil {
			err = net.checkDeadlines(until + 1)
		}
		if err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, text)
		}
		for p, place := range r.Places {
			if place.Final != net.marking[p] {
				t.Fatalf("seed %d: got %+v, want the marking %v\n%s", seed, r.Places, net.marking, text)
			}
		}
		for _, transition := range r.Transitions {
			firings += transition.Firings
		}
	}
	if firings < 20000 {
		t.Errorf("got only %d firings to check", firings)
	}
}
