package cli

import (
	"context"
	"errors"
	"flag"
	"runtime"
	"slices"
	"strings"

	"github.com/celldevs/celldevs/sim"
)

// The groups of flags that commands share. A command declares the groups that it takes.

// load reads a model with the program's own classes and functions.
func (in *invocation) load(name string, options ...sim.LoadOption) (*sim.Model, error) {
	return interruptibly(in.ctx, func() (*sim.Model, error) { return sim.Load(name, slices.Concat(in.loadOptions, options)...) })
}

// interruptibly waits for a reader that knows no context, and leaves it behind on a signal.
func interruptibly[T any](ctx context.Context, read func() (*T, error)) (*T, error) {
	var value *T
	done := make(chan error, 1)
	go func() {
		var err error
		value, err = read()
		done <- err
	}()
	select {
	case err := <-done:
		return value, err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// setFlag declares -set, which adds to the options of a load.
func setFlag(flags *flag.FlagSet, options *[]sim.LoadOption) {
	flags.Func("set", "give a parameter a value, as `NAME=NUMBER`; repeatable", func(s string) error {
		name, number, _ := strings.Cut(s, "=")
		name = strings.TrimSpace(name)
		if name == "" || number == "" {
			return errors.New("want NAME=NUMBER")
		}
		value, err := parseNumber(number)
		*options = append(*options, sim.Set(name, value))
		return err
	})
}

// quantityFlags declares the flags that say what outputs show.
func quantityFlags(flags *flag.FlagSet, q *sim.Quantity) {
	flags.StringVar(&q.Name, "port", "", "show the port or state variable `P` in outputs (default out)")
	flags.StringVar(&q.Space, "space", "", "show the cell space `NAME` in outputs, if there are several")
}

// cpusFlag declares -cpus. A command that takes it calls limitCPUs before it loads the model.
func cpusFlag(flags *flag.FlagSet, cpus *int) {
	countFlag(flags, cpus, "cpus", "use `N` cores (default all)")
}

// limitCPUs keeps loading, writing and the garbage collector to the given cores too, if any are given.
func limitCPUs(cpus int) {
	if 0 < cpus && cpus < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(cpus)
	}
}

// runFlags are the flags of every command that runs a model.
type runFlags struct {
	options sim.Options
	events  string
}

func (f *runFlags) declare(flags *flag.FlagSet) {
	flags.Func("until", "stop after `TIME`: 2.5s, 100ms, 20us, 1h30m or 00:00:02:500 (default the model's own)", func(s string) error {
		until, err := sim.ParseTime(s)
		f.options.Until = &until
		return err
	})
	seedFlag(flags, &f.options.Seed)
	countFlag(flags, &f.options.Tiles, "tiles", "cut a cell space into at most `N` tiles")
	countFlag(flags, &f.options.MaxRounds, "max-rounds", "allow `N` rounds of zero delays in one instant")
	flags.Func("tolerance", "count numbers within `X` of each other as equal; may be 0 (default the model's own, or else 1e-8, or less for small values)", func(s string) error {
		tolerance, err := parseNumber(s)
		if err != nil || tolerance < 0 {
			return errors.New("want a number, 0 or more")
		}
		f.options.Tolerance = &tolerance
		return nil
	})
	flags.BoolVar(&f.options.StopOnUndefined, "stop-on-undefined", false, "stop at the first rule that turns a number into ? or overflows")
	pathFlag(flags, &f.events, "events", "send the events in `FILE` to the top model")
}

// optionsFor returns the options of a run of the model.
func (f *runFlags) optionsFor(m *sim.Model) (o sim.Options, err error) {
	o = f.options
	if f.events != "" {
		o.Events, err = m.LoadEvents(f.events)
	}
	return o, err
}
