package lookahead

import (
	"slices"
	"testing"
)

// After the first run the source has promised silence for ever, and the relay has passed that on.
func TestAProcessMayPlanAnOutputBetweenRuns(t *testing.T) {
	forCPUs(t, func(t *testing.T, cpus int) {
		net, source, relay, sink := New(), passive(), passive(), every(1)
		source.period, relay.period = Forever, Forever
		a, b, c := net.Add("source", source), net.Add("relay", relay), net.Add("sink", sink)
		first := Connect[int](a, b, Terms{Lookahead: Forever})
		second := Connect[int](b, c, Terms{Lookahead: 2})
		source.output, relay.output = sending(first), sending(second)
		relay.transition = do(func(at Instant) {
			if first.Received() != nil {
				relay.next = at.After(2)
			}
		})
		var got []Instant
		sink.transition = do(func(at Instant) {
			if second.Received() != nil {
				got = append(got, at)
			}
		})
		mustRun(t, net, 100, cpus)
		source.next = Instant{Time: 101}
		mustRun(t, net, 200, cpus)
		source.next = Instant{Time: 250}
		mustRun(t, net, 300, cpus)
		if want := []Instant{{Time: 103}, {Time: 252}}; !slices.Equal(got, want) {
			t.Errorf("got messages at %v, want %v", got, want)
		}
	})
}
