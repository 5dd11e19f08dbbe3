package tpn

import (
	"time"

	"github.com/celldevs/celldevs/sim/devs"
	"github.com/celldevs/celldevs/sim/internal/reading/netfile"
	"github.com/celldevs/celldevs/sim/internal/running/state"
)

const (
	noticeIn devs.Input[notice]               = "notices"
	firing   devs.Output[*netfile.Transition] = "firing"
	count    devs.Output[float64]             = "count"
)

// A Transition fires once it has stayed enabled for the time that it drew.
type Transition struct {
	spec  *netfile.Transition
	times firingTimes
	fired func(time.Duration, string) error
	// notified says that its own firing always brings it a notice.
	notified bool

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
		initial.notified = initial.notified || arcs.Watch() && arcs.Change()
		initial.blockers += blocks(&arcs, net.Places[arcs.Place].Tokens)
	}
	return &devs.Atomic{
		Ports:           []devs.Port{noticeIn, firing, count},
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
	if t.wait = devs.Forever; !t.notified {
		t.startIfEnabled(s)
	}
}

// External gets the notices of one firing together. The clock runs on only if the
// transition is enabled both between the withdrawal and the deposit, and after them.
func (t *Transition) External(s *devs.Step, _ time.Duration) {
	between := t.blockers
	for n := range noticeIn.Bag(s) {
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
	return state.Save(&t.blockers, &t.wait, &t.firings)
}

func (t *Transition) UnmarshalBinary(data []byte) error {
	return state.Load(data, &t.blockers, &t.wait, &t.firings)
}
