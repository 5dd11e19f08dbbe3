package cli

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"

	"github.com/pkg/profile"
)

// A profileFlag is the kind of profile to take, if any, and the file that it goes to.
type profileFlag struct {
	mode func(*profile.Profile)
	file string
}

func (f *profileFlag) declare(flags *flag.FlagSet) {
	flags.Func("profile", "write a profile of `KIND`: cpu, mem, block, mutex or trace", func(kind string) error {
		*f = map[string]profileFlag{
			"cpu":   {profile.CPUProfile, "cpu.pprof"},
			"mem":   {profile.MemProfileAllocs, "mem.pprof"},
			"block": {profile.BlockProfile, "block.pprof"},
			"mutex": {profile.MutexProfile, "mutex.pprof"},
			"trace": {profile.TraceProfile, "trace.out"},
		}[kind]
		if f.mode == nil {
			return errors.New("want cpu, mem, block, mutex or trace")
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
