package tpn

import (
	"time"

	"github.com/celldevs/celldevs/internal/codec"
	"github.com/celldevs/celldevs/sim/devs"
	"github.com/celldevs/celldevs/sim/internal/reading/netfile"
)

const (
	noticeIn devs.Input[notice] = "notices"
	// settled comes from the transition itself, in the round of the notices of its firing.
	settled devs.Input[float64]              = "settled"
	firing  devs.Output[*netfile.Transition] = "firing"
	count   devs.Output[float64]             = "count"
)

// A Transition fires once it has stayed enabled for the time that it drew.
type Transition struct {
	spec  *netfile.Transition
	times firingTimes
	fired func(time.Duration, string) error
	// changesOwn says that its firing changes a place that it watches.
	changesOwn bool

	// blockers counts the places whose markings keep it from firing.
	blockers int32
	// phase changes whenever the clock starts or stops.
	phase   int32
	wait    time.Duration
	firings int64
}

func defineTransition(net *netfile.Net, spec *netfile.Transition, times firingTimes, fired func(time.Duration, string) error) *devs.Atomic {
	initial := Transition{spec: spec, times: times, fired: fired, wait: devs.Forever}
	for _, arcs := range spec.Arcs {
		initial.changesOwn = initial.changesOwn || arcs.Watch() && arcs.Change()
		initial.blockers += blocks(&arcs, net.Places[arcs.Place].Tokens)
	}
	return &devs.Atomic{
		Ports:           []devs.Port{noticeIn, settled, count, firing},
		ManageConflicts: true,
		New: func(s *devs.Step) devs.Model {
			t := initial
			t.startIfEnabled(s)
			return &t
		},
	}
}

func blocks(arcs *netfile.Arcs, tokens int64) int32 {
	if arcs.Allow(tokens) {
		return 0
	}
	return 1
}

// Firings returns how often it has fired.
func (t *Transition) Firings() int64 { return t.firings }

// Enabled reports whether the marking allows it to fire.
func (t *Transition) Enabled() bool { return t.blockers == 0 }

func (t *Transition) startIfEnabled(s *devs.Step) {
	if t.Enabled() && t.wait == devs.Forever {
		t.wait = t.times.draw(s)
		t.phase++
	}
}

func (t *Transition) Phase() int { return int(t.phase) }

func (t *Transition) TimeAdvance() time.Duration { return t.wait }

func (t *Transition) Output(s *devs.Step) {
	firing.Send(s, t.spec)
	count.Send(s, float64(t.firings+1))
	if t.fired != nil {
		if err := t.fired(s.Now(), t.spec.Name); err != nil {
			s.Fail(err)
		}
	}
}

func (t *Transition) Internal(s *devs.Step) {
	t.firings++
	t.wait = devs.Forever
	if t.changesOwn {
		settled.Post(s, 0)
	} else {
		t.startIfEnabled(s)
	}
}

// External gets the notices of one firing together. The clock runs on only if the
// transition is enabled both between the withdrawal and the deposit, and after them.
func (t *Transition) External(s *devs.Step, _ time.Duration) {
	between := t.blockers
	last := int32(-1)
	for n := range noticeIn.Bag(s) {
		// A change that passes both thresholds of a place is told twice, one after the other.
		if n.place == last {
			continue
		}
		last = n.place
		arcs := t.spec.ArcsOf(n.place)
		before := blocks(arcs, n.before)
		between += blocks(arcs, n.between) - before
		t.blockers += blocks(arcs, n.after) - before
	}
	if t.wait != devs.Forever && (between > 0 || !t.Enabled()) {
		t.wait = devs.Forever
		t.phase++
	}
	t.startIfEnabled(s)
}

func (t *Transition) MarshalBinary() ([]byte, error) {
	return codec.MarshalFixed(&t.blockers, &t.wait, &t.firings)
}

func (t *Transition) UnmarshalBinary(data []byte) error {
	return codec.UnmarshalFixed(data, &t.blockers, &t.wait, &t.firings)
}
