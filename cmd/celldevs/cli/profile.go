package cli

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"text/tabwriter"

	"github.com/pkg/profile"

	"github.com/celldevs/celldevs/rules"
)

// A profileFlag is the kind of profile to take, if any, and the file that it goes to.
type profileFlag struct {
	mode func(*profile.Profile)
	file string
	// rules asks for the cost of each rule instead.
	rules bool
}

func (f *profileFlag) declare(flags *flag.FlagSet) {
	flags.Func("profile", "take a profile of `KIND`: cpu, mem, block, mutex, trace or rules", func(kind string) error {
		*f = map[string]profileFlag{
			"cpu":   {mode: profile.CPUProfile, file: "cpu.pprof"},
			"mem":   {mode: profile.MemProfileAllocs, file: "mem.pprof"},
			"block": {mode: profile.BlockProfile, file: "block.pprof"},
			"mutex": {mode: profile.MutexProfile, file: "mutex.pprof"},
			"trace": {mode: profile.TraceProfile, file: "trace.out"},
			"rules": {rules: true},
		}[kind]
		if f.mode == nil && !f.rules {
			return errors.New("want cpu, mem, block, mutex, trace or rules")
		}
		return nil
	})
}

// start begins the profile, in the working directory.
func (f *profileFlag) start(messages io.Writer) (stop func(), err error) {
	if f.mode == nil {
		return func() {}, nil
	}
	// The library would end the program over a file that it cannot create.
	probe, err := os.OpenFile(f.file, os.O_WRONLY|os.O_CREATE, 0o666)
	if err != nil {
		return nil, fmt.Errorf("cannot write the profile: %w", err)
	}
	probe.Close()
	running := profile.Start(f.mode, profile.ProfilePath("."), profile.Quiet, profile.NoShutdownHook)
	return func() {
		running.Stop()
		tool := "pprof"
		if f.file == "trace.out" {
			tool = "trace"
		}
		fmt.Fprintf(messages, "To read the profile: go tool %s %s\n", tool, f.file)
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
