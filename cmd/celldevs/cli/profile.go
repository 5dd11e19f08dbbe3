package cli

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/pprof"
	"runtime/trace"
	"text/tabwriter"

	"github.com/celldevs/celldevs/rules"
)

// A profileFlag is the kind of profile to take, if any.
type profileFlag struct {
	kind string
	// rules asks for the cost of each rule instead.
	rules bool
}

// A profiler starts one of Go's profiles, and returns the function that completes it.
type profiler func(w io.Writer) (finish func() error, err error)

var profilers = map[string]profiler{
	"cpu":   streamed(pprof.StartCPUProfile, pprof.StopCPUProfile),
	"trace": streamed(trace.Start, trace.Stop),
	"mem":   sampled("allocs", func() { runtime.MemProfileRate = 4096 }),
	"block": sampled("block", func() { runtime.SetBlockProfileRate(1) }),
	"mutex": sampled("mutex", func() { runtime.SetMutexProfileFraction(1) }),
}

func streamed(start func(io.Writer) error, stop func()) profiler {
	return func(w io.Writer) (func() error, error) {
		return func() error { stop(); return nil }, start(w)
	}
}

func sampled(name string, enable func()) profiler {
	return func(w io.Writer) (func() error, error) {
		enable()
		return func() error {
			// Allocations are counted only up to the last collection.
			runtime.GC()
			return pprof.Lookup(name).WriteTo(w, 0)
		}, nil
	}
}

func (f *profileFlag) declare(flags *flag.FlagSet) {
	flags.Func("profile", "take a profile of `KIND`: cpu, mem, block, mutex, trace or rules", func(kind string) error {
		*f = profileFlag{kind: kind, rules: kind == "rules"}
		if profilers[kind] == nil && !f.rules {
			return errors.New("want cpu, mem, block, mutex, trace or rules")
		}
		return nil
	})
}

// start begins the profile, in the working directory.
func (f *profileFlag) start(messages io.Writer) (stop func(), err error) {
	begin := profilers[f.kind]
	if begin == nil {
		return func() {}, nil
	}
	path, tool := f.kind+".pprof", "pprof"
	if f.kind == "trace" {
		path, tool = "trace.out", "trace"
	}
	file, err := os.Create(path)
	if err != nil {
		return nil, fmt.Errorf("cannot write the profile: %w", err)
	}
	finish, err := begin(file)
	if err != nil {
		file.Close()
		return nil, fmt.Errorf("cannot start the profile: %w", err)
	}
	return func() {
		if err := cmp.Or(finish(), file.Close()); err != nil {
			fmt.Fprintf(messages, "warning: cannot write the profile: %v\n", err)
			return
		}
		fmt.Fprintf(messages, "To read the profile: go tool %s %s\n", tool, path)
	}, nil
}

func printRuleCosts(w io.Writer, costs []rules.Cost) {
	var total int64
	for _, c := range costs {
		total += c.Cycles
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintln(table, "cost\ttested\tapplied\t  rule")
	for _, c := range costs {
		fmt.Fprintf(table, "%.1f%%\t%d\t%d\t  %s:%d\n", 100*float64(c.Cycles)/float64(max(total, 1)), c.Tested, c.Applied, c.Pos.File, c.Pos.Line)
	}
	table.Flush()
}
