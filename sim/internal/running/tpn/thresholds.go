package tpn

import (
	"slices"
	"strconv"

	"github.com/celldevs/celldevs/sim/devs"
	"github.com/celldevs/celldevs/sim/internal/reading/netfile"
)

// thresholds are the markings of a place at which some arc starts or stops allowing its
// transition to fire, in rising order. Each has a port of its own, so that a change reaches only
// the transitions that it concerns, however many others watch the place.
type thresholds struct {
	levels []int64
	ports  []devs.Output[notice]
}

// levelsOf returns the thresholds of the arcs between one transition and one place.
func levelsOf(a netfile.Arcs) []int64 {
	levels := slices.Compact([]int64{max(a.Take, a.Test), a.Inhibit})
	return slices.DeleteFunc(levels, func(level int64) bool { return level == 0 })
}

// thresholdsOf returns those of each place.
func thresholdsOf(net *netfile.Net) []thresholds {
	all := make([]thresholds, len(net.Places))
	for _, t := range net.Transitions {
		for _, arcs := range t.Arcs {
			all[arcs.Place].levels = append(all[arcs.Place].levels, levelsOf(arcs)...)
		}
	}
	for i := range all {
		t := &all[i]
		slices.Sort(t.levels)
		t.levels = slices.Compact(t.levels)
		for _, level := range t.levels {
			t.ports = append(t.ports, devs.Output[notice](strconv.FormatInt(level, 10)))
		}
	}
	return all
}

// reached counts the levels that a marking has reached.
func (t *thresholds) reached(tokens int64) int {
	n, _ := slices.BinarySearch(t.levels, tokens+1)
	return n
}

// crossed returns the ports of the levels that a change passes, either way.
func (t *thresholds) crossed(n notice) []devs.Output[notice] {
	return t.ports[t.reached(min(n.before, n.between, n.after)):t.reached(max(n.before, n.between, n.after))]
}
