package builtin

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/celldevs/celldevs/internal/codec"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/devs"
)

const (
	arrived    devs.Input[rules.Value] = "arrived"
	solved     devs.Input[rules.Value] = "solved"
	throughput devs.Output[float64]    = "throughput"
	cpuUsage   devs.Output[float64]    = "cpuusage"
)

// A transducer reports, at a fixed period, the rate of solved jobs and the mean number of open ones.
type transducer struct {
	period, unit time.Duration
	arithmetic   rules.Arithmetic

	open   map[float64]bool
	solved int64
	// load is the integral of the open jobs, in job-nanoseconds, up to the last transition.
	load float64
	wait time.Duration
}

func newTransducer(p *devs.Parameters) (*devs.Atomic, error) {
	positive := func(key string) time.Duration {
		t := optional(p, p.Time, key, time.Minute)
		if t <= 0 {
			p.Refuse(key, errors.New("got no time, want more than 0"))
		}
		return t
	}
	period, unit, arithmetic := positive("frecuence"), positive("timeUnit"), p.Arithmetic
	return &devs.Atomic{
		Ports:     []devs.Port{arrived, solved, throughput, cpuUsage},
		Lookahead: period,
		New: func(*devs.Step) devs.Model {
			return &transducer{period: period, unit: unit, arithmetic: arithmetic, open: map[float64]bool{}, wait: period}
		},
	}, nil
}

func (t *transducer) loadAfter(elapsed time.Duration) float64 {
	return t.load + float64(float64(len(t.open))*float64(elapsed))
}

func (t *transducer) TimeAdvance() time.Duration { return t.wait }

func (t *transducer) Output(s *devs.Step) {
	now := float64(s.Now())
	throughput.Send(s, rounded(float64(t.solved)/(now/float64(t.unit)), t.arithmetic))
	cpuUsage.Send(s, t.loadAfter(t.wait)/now)
}

func (t *transducer) Internal(*devs.Step) {
	t.load = t.loadAfter(t.wait)
	t.wait = t.period
}

func (t *transducer) External(s *devs.Step, elapsed time.Duration) {
	t.load = t.loadAfter(elapsed)
	t.wait -= elapsed
	for job := range arrived.Bag(s) {
		switch id := jobID(job); {
		case math.IsNaN(id):
			s.Fail(errors.New("got ? on port arrived, want the number of a job"))
		case t.open[id]:
			s.Fail(fmt.Errorf("job %v arrived, but it is open already", job))
		default:
			t.open[id] = true
		}
	}
	for job := range solved.Bag(s) {
		if !t.open[jobID(job)] {
			s.Fail(fmt.Errorf("job %v was solved, but it is not open", job))
		}
		delete(t.open, jobID(job))
		t.solved++
	}
}

func (t *transducer) MarshalBinary() ([]byte, error) {
	open := slices.Sorted(maps.Keys(t.open))
	return codec.Marshal(func(w codec.Writer) {
		w.Fixed(t.solved, t.load, t.wait)
		w.Count(len(open))
		w.Floats(open)
	})
}

func (t *transducer) UnmarshalBinary(data []byte) error {
	var open []float64
	err := codec.Unmarshal(data, func(r *codec.Reader) {
		r.Fixed(&t.solved, &t.load, &t.wait)
		open = make([]float64, r.Count(len(data)/8))
		r.Floats(open)
	})
	clear(t.open)
	for _, id := range open {
		t.open[id] = true
	}
	return err
}
