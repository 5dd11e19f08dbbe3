package petri

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/celldevs/celldevs/internal/memory"
	"github.com/celldevs/celldevs/internal/outfile"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
	"github.com/celldevs/celldevs/sim/internal/reading/netfile"
	"github.com/celldevs/celldevs/sim/internal/reporting/output"
	"github.com/celldevs/celldevs/sim/internal/running/atomics"
	"github.com/celldevs/celldevs/sim/internal/running/tpn"
)

// Options say how to run a net on its own. One unit of its intervals is a second of model time.
type Options struct {
	// Until is the last time that is simulated. With sim.Forever the run goes on until the net is dead.
	Until time.Duration
	// Seed chooses the firing times, and the order of transitions that are due together.
	Seed uint64
	// Discrete draws only whole firing times.
	Discrete bool
	// MaxFirings limits the firings at one time, to stop a net that fires there for ever; 0 means about a million.
	MaxFirings int64
	// Trace, if not empty, is the path of a CSV file that gets the time and transition of every firing.
	Trace string
	// Fired, if not nil, is called at every firing, in order. An error ends the run.
	Fired func(at time.Duration, transition string) error
}

// A Result sums up a run. Its lists are in the order in which the net first mentions each node.
type Result struct {
	Transitions []Transition
	Places      []Place
	// Dead says that no transition is enabled, and has not been since LastFiring.
	Dead       bool
	LastFiring time.Duration
}

// A Transition is what one transition did in a run.
type Transition struct {
	Name    string
	Firings int64
}

// A Place is what one place held in a run.
type Place struct {
	Name string
	// Mean is the average marking over time, up to Options.Until or, without that limit, the last firing.
	Mean float64
	// Greatest counts markings that lasted no time too.
	Greatest, Final int64
}

// Run simulates a net. After an error, or if ctx is cancelled, no trace file is written.
func Run(ctx context.Context, n *Net, o Options) (*Result, error) {
	if n == nil {
		return nil, errors.New("got no net, want one from Load or Parse")
	}
	if o.Until < 0 || o.MaxFirings < 0 {
		return nil, fmt.Errorf("got Until %v and MaxFirings %d, want neither below 0", o.Until, o.MaxFirings)
	}
	net := (*tpn.Handle)(n).Net()
	if o.Trace == "" {
		return simulate(ctx, net, o)
	}
	file, err := outfile.Create(o.Trace)
	if err != nil {
		return nil, err
	}
	defer file.Discard()
	trace, fired := output.NewCSV(file, "time", "transition"), o.Fired
	o.Fired = func(at time.Duration, transition string) error {
		err := trace.Row(output.Text(FormatTime(at)), output.Text(transition))
		if err == nil && fired != nil {
			err = fired(at, transition)
		}
		return err
	}
	result, err := simulate(ctx, net, o)
	if err == nil {
		err = trace.Flush()
	}
	if err == nil {
		err = file.Commit()
	}
	if err != nil {
		return nil, err
	}
	return result, nil
}

// FormatTime spells a time of a run in the net's units, exactly, as a trace has it.
func FormatTime(t time.Duration) string {
	whole := strconv.FormatInt(int64(t/time.Second), 10)
	if t%time.Second == 0 {
		return whole
	}
	return whole + strings.TrimRight(fmt.Sprintf(".%09d", t%time.Second), "0")
}

func simulate(ctx context.Context, net *netfile.Net, o Options) (*Result, error) {
	component, err := tpn.Assemble(net, tpn.Options{Discrete: o.Discrete, Fired: o.Fired})
	if err != nil {
		return nil, err
	}
	m := &model.Model{Components: []model.Component{{Name: cmp.Or(net.Name, "the net"), Atomic: component}}}
	network := lookahead.New()
	models, err := atomics.Start(network, m, atomics.Options{Seed: o.Seed, CPUs: 1, MaxRounds: o.MaxFirings})
	if err != nil {
		return nil, err
	}
	ctx, stopWatching := memory.Watch(ctx)
	defer stopWatching()
	if _, err := network.Run(ctx, o.Until, 1); err != nil {
		if shortage, ok := errors.AsType[*memory.Shortage](context.Cause(ctx)); ok {
			return nil, fmt.Errorf("at time %s, the run has grown to need %w", FormatTime(models.End()), shortage)
		}
		if failure, ok := errors.AsType[*atomics.Failure](err); ok {
			err = fmt.Errorf("%s at time %s: %w", failure.Model, FormatTime(failure.At.Time), failure.Cause)
		}
		return nil, err
	}
	return summarize(net, models, o.Until), nil
}

func summarize(net *netfile.Net, models *atomics.Models, until time.Duration) *Result {
	r := &Result{Dead: true, LastFiring: models.End()}
	if until == lookahead.Forever {
		until = r.LastFiring
	}
	for i, spec := range net.Places {
		p := models.State(0, i).(*tpn.Place)
		r.Places = append(r.Places, Place{spec.Name, p.Mean(until), p.Greatest(), p.Tokens()})
	}
	for i, spec := range net.Transitions {
		t := models.State(0, len(net.Places)+i).(*tpn.Transition)
		r.Transitions = append(r.Transitions, Transition{spec.Name, t.Firings()})
		r.Dead = r.Dead && !t.Enabled()
	}
	return r
}
