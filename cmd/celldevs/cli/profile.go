package cli

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/trace"
	"sync"
	"text/tabwriter"

	"github.com/pkg/profile"

	"github.com/celldevs/celldevs/rules"
)

// A profileFlag is the kind of profile to take, if any.
type profileFlag struct {
	kind string
	// rules asks for the cost of each rule instead.
	rules bool
}

// A profileKind is one of Go's profiles.
type profileKind struct {
	mode func(*profile.Profile)
	// file is the name that package profile gives it, and tool the Go tool that reads it.
	file, tool string
}

var profileKinds = map[string]profileKind{
	"cpu":   {profile.CPUProfile, "cpu.pprof", "pprof"},
	"trace": {profile.TraceProfile, "trace.out", "trace"},
	"mem":   {allocationProfile, "mem.pprof", "pprof"},
	"block": {profile.BlockProfile, "block.pprof", "pprof"},
	"mutex": {profile.MutexProfile, "mutex.pprof", "pprof"},
}

func allocationProfile(p *profile.Profile) {
	profile.MemProfile(p)
	profile.MemProfileAllocs(p)
}

// profiling is held while a profile is taken, since a process can take only one.
var profiling sync.Mutex

func (f *profileFlag) declare(flags *flag.FlagSet) {
	flags.Func("profile", "take a profile of `KIND`: cpu, mem, block, mutex, trace or rules", func(kind string) error {
		*f = profileFlag{kind: kind, rules: kind == "rules"}
		if _, known := profileKinds[kind]; !known && !f.rules {
			return errors.New("want cpu, mem, block, mutex, trace or rules")
		}
		return nil
	})
}

// start begins the profile, in the working directory.
func (f *profileFlag) start(messages io.Writer) (stop func(), err error) {
	kind, wanted := profileKinds[f.kind]
	if !wanted {
		return func() {}, nil
	}
	// Package profile ends the process if it cannot start, so the causes of that are ruled out first.
	if f.kind == "trace" && trace.IsEnabled() || !profiling.TryLock() {
		return nil, errors.New("cannot start the profile: this process is taking another")
	}
	if err := os.WriteFile(kind.file, nil, 0o666); err != nil {
		profiling.Unlock()
		return nil, fmt.Errorf("cannot write the profile: %w", err)
	}
	running := profile.Start(kind.mode, profile.ProfilePath("."), profile.NoShutdownHook, profile.Quiet)
	return func() {
		defer profiling.Unlock()
		if f.kind == "mem" {
			// Allocations are counted only up to the last collection.
			runtime.GC()
		}
		running.Stop()
		// Stop reports no error, but a full disk leaves the file empty.
		if info, err := os.Stat(kind.file); err != nil || info.Size() == 0 {
			fmt.Fprintf(messages, "warning: cannot write the profile: %s is missing or empty\n", kind.file)
			return
		}
		fmt.Fprintf(messages, "To read the profile: go tool %s %s\n", kind.tool, kind.file)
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
