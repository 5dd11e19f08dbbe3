package atomics

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/celldevs/celldevs/internal/codec"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/sim/devs"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
)

var (
	mixerInputs  = [...]devs.Input[uint64]{"a", "b"}
	mixerOutputs = [...]devs.Output[uint64]{"x", "y"}
)

// A mixer's state is a hash of all that has happened to it, in order, and decides all that it does.
type mixer struct {
	hash  uint64
	least time.Duration
	// lively mixers also draw, post to themselves, and keep their phase at some inputs.
	lively bool
	phase  int64
}

func (m *mixer) mix(x uint64) {
	m.hash = (m.hash ^ x) * 0x9e3779b97f4a7c15
	m.hash ^= m.hash >> 29
}

func (m *mixer) TimeAdvance() time.Duration {
	if m.hash%11 == 0 {
		return devs.Forever
	}
	return m.least + []time.Duration{0, 1, 1, 2, 2, 3, 3, 5}[m.hash>>8%8]
}

// ports lists those on which the state sends.
func (m *mixer) ports() []int { return [][]int{{}, {0}, {1}, {1, 0, 1}}[m.hash>>16%4] }

func (m *mixer) Output(s *devs.Step) {
	for i, port := range m.ports() {
		mixerOutputs[port].Send(s, m.hash+uint64(i))
	}
}

func (m *mixer) Internal(s *devs.Step) {
	if m.mix(1); m.lively {
		m.mix(uint64(s.Key()))
	}
}

func (m *mixer) External(s *devs.Step, elapsed time.Duration) {
	m.mix(uint64(elapsed) + 2)
	for port, in := range mixerInputs {
		for v := range in.Bag(s) {
			m.mix(v + uint64(port))
		}
	}
	if m.phase += int64(m.hash >> 24 % 2); m.lively && m.hash>>32%5 == 0 {
		mixerInputs[0].Post(s, uint64(s.Key()))
	}
}

func (m *mixer) Phase() int { return int(m.phase) }

func (m *mixer) MarshalBinary() ([]byte, error) { return codec.MarshalFixed(&m.hash, &m.phase) }

func (m *mixer) UnmarshalBinary(data []byte) error {
	return codec.UnmarshalFixed(data, &m.hash, &m.phase)
}

// A decider is a mixer whose confluent transition sends, if it is managed and so inclined.
type decider struct {
	mixer
	managed bool
}

func (d *decider) Confluent(s *devs.Step) {
	if d.managed && d.hash>>40%2 == 0 {
		d.Output(s)
	}
	d.External(s, 77)
}

func randomModel(t *testing.T, seed uint64, lively bool) (*model.Model, []mixer) {
	r := rand.New(rand.NewPCG(seed, 1))
	m := &model.Model{}
	initial := make([]mixer, 2+r.IntN(14))
	for i := range initial {
		initial[i] = mixer{hash: r.Uint64(), least: time.Duration(r.IntN(3)), lively: lively}
		managed, decides := lively && r.IntN(3) == 0, lively && r.IntN(3) == 0
		m.Components = append(m.Components, component(t, fmt.Sprint("m", i), &devs.Atomic{
			Ports:     []devs.Port{mixerInputs[0], mixerInputs[1], mixerOutputs[0], mixerOutputs[1]},
			Lookahead: initial[i].least, ManageConflicts: managed,
			New: func(*devs.Step) devs.Model {
				if decides {
					return &decider{initial[i], managed}
				}
				return new(initial[i])
			},
		}))
	}
	end := func() model.Endpoint {
		return model.Endpoint{Component: model.ComponentID(r.IntN(len(initial))), Port: r.IntN(2)}
	}
	for range r.IntN(2 * len(initial)) {
		m.Links = append(m.Links, model.Link{From: end(), To: end()})
	}
	return m, initial
}

func component(t *testing.T, name string, d *devs.Atomic) model.Component {
	t.Helper()
	a, err := model.NewAtomic(d)
	if err != nil {
		t.Fatal(err)
	}
	return model.Component{Name: name, Atomic: a}
}

// plainRun is the abstract simulator of Parallel DEVS, for mixers that are not lively.
func plainRun(m *model.Model, mixers []mixer, until time.Duration) (hashes []uint64, transitions int64) {
	mixers = slices.Clone(mixers)
	last, next := make([]time.Duration, len(mixers)), make([]time.Duration, len(mixers))
	for i := range mixers {
		next[i] = mixers[i].TimeAdvance()
	}
	for now := slices.Min(next); now <= until; now = slices.Min(next) {
		type input struct {
			from  model.Endpoint
			port  int
			value uint64
		}
		bags := make([][]input, len(mixers))
		for i := range mixers {
			for n, port := range mixers[i].ports() {
				for _, link := range m.Links {
					if next[i] == now && link.From == (model.Endpoint{Component: model.ComponentID(i), Port: port}) {
						bags[link.To.Component] = append(bags[link.To.Component], input{link.From, link.To.Port, mixers[i].hash + uint64(n)})
					}
				}
			}
		}
		for i, bag := range bags {
			if next[i] == now {
				mixers[i].mix(1)
				last[i] = now
			} else if bag == nil {
				continue
			}
			if bag != nil {
				mixers[i].mix(uint64(now-last[i]) + 2)
			}
			slices.SortStableFunc(bag, func(a, b input) int {
				return cmp.Or(cmp.Compare(a.port, b.port), cmp.Compare(a.from.Component, b.from.Component), cmp.Compare(a.from.Port, b.from.Port))
			})
			for _, in := range bag {
				mixers[i].mix(in.value + uint64(in.port))
			}
			transitions++
			last[i], next[i] = now, now+min(mixers[i].TimeAdvance(), devs.Forever-now)
		}
	}
	for _, m := range mixers {
		hashes = append(hashes, m.hash)
	}
	return hashes, transitions
}

// A trial is a set of models that is split as finely as the cores allow.
type trial struct {
	*Models
	t    *testing.T
	net  *lookahead.Network
	cpus int
}

func newTrial(t *testing.T, m *model.Model, cpus int) trial {
	t.Helper()
	net := lookahead.New()
	p, err := Start(net, m, Options{Seed: 5, CPUs: cpus, Grain: 1})
	if err != nil {
		t.Fatal(err)
	}
	return trial{p, t, net, cpus}
}

func (r trial) run(until time.Duration) (hashes []uint64) {
	r.t.Helper()
	if _, err := r.net.Run(context.Background(), until, r.cpus); err != nil {
		r.t.Fatal(err)
	}
	for _, a := range r.actors {
		if d, ok := a.state.(*decider); ok {
			a.state = &d.mixer
		}
		hashes = append(hashes, a.state.(*mixer).hash)
	}
	return hashes
}

func TestStandardModelsMatchTheAbstractSimulator(t *testing.T) {
	for seed := range uint64(300) {
		m, initial := randomModel(t, seed, false)
		want, transitions := plainRun(m, initial, 60)
		for _, cpus := range []int{1, 2, 8} {
			r := newTrial(t, m, cpus)
			if got := r.run(60); !slices.Equal(got, want) || r.Transitions() != transitions {
				t.Fatalf("seed %d, %d cores: got %x after %d transitions, want %x after %d", seed, cpus, got, r.Transitions(), want, transitions)
			}
		}
	}
}

func TestGroupingChangesNothing(t *testing.T) {
	split := 0
	for seed := range uint64(500) {
		m, _ := randomModel(t, seed, true)
		want := newTrial(t, m, 1).run(60)
		for _, cpus := range []int{2, 8} {
			r := newTrial(t, m, cpus)
			if got := r.run(60); !slices.Equal(got, want) {
				t.Fatalf("seed %d, %d cores: got %x, want %x", seed, cpus, got, want)
			}
			if slices.ContainsFunc(r.groups, func(g *group) bool { return len(g.incoming) > 0 }) {
				split++
			}
		}
	}
	if split < 500 {
		t.Errorf("got %d runs with a channel between groups, want most of 1000", split)
	}
}

func TestRestoredRunMatchesUnbrokenOne(t *testing.T) {
	for seed := range uint64(200) {
		m, _ := randomModel(t, seed, true)
		whole, first, second := newTrial(t, m, 1), newTrial(t, m, 1+int(seed%3)), newTrial(t, m, 1+int(seed%4))
		want := whole.run(60)
		if cut := time.Duration(seed % 40); cut > 0 {
			first.run(cut - 1)
		}
		var saved bytes.Buffer
		if err := first.Save(&saved); err != nil {
			t.Fatal(err)
		}
		saved.WriteString("rest")
		if err := second.Restore(&saved); err != nil || saved.String() != "rest" {
			t.Fatalf("seed %d: got %v with %q unread, want success with the rest unread", seed, err, saved.String())
		}
		if got := second.run(60); !slices.Equal(got, want) || second.Transitions() != whole.Transitions() || second.End() != whole.End() {
			t.Fatalf("seed %d: got %x, %d transitions and end %v, want %x, %d and %v",
				seed, got, second.Transitions(), second.End(), want, whole.Transitions(), whole.End())
		}
	}
}
