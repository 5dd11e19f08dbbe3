package cli

import (
	"context"
	"errors"

	"github.com/celldevs/celldevs/sim/cdpp"
)

func init() {
	register(command{"cd++", "run a model with the flags and the log of CD++", `celldevs cd++ -mMODEL [flags]

A value follows its flag directly or as the next argument. Of a repeated flag, the leftmost wins.

  -m FILE         the model (default model.ma)
  -e FILE         external events
  -o FILE         write what leaves the top model; - is standard output
  -t TIME         stop after this time, such as 00:01:30:000 or 90s
  -l FILE         write the log, and each space's part of it to FILE01 and so on; - is standard output
  -L KINDS        log only X or only Y messages; without -l, to standard output
  -w W-P          width and decimals of numbers (default 12-5)
  -d TOLERANCE    of comparisons and the change test (default the model's own, or at most 1e-8)
  -q QUANTUM      send a value only when it enters another band of this width
  -y RATIO        with -q: shrink the quantum while a value stays in its band, grow it otherwise
  -Y RATIO        with -q: the opposite
  -b              skip the preprocessor
  -r              stop if two true rules disagree
  -s              print the time of the last round on standard error
  -p -v -f -P -D  accepted, each with a file name; they have no effect
  -g N            accepted, since CD++Builder passes it; it has no effect
  --mensaje       log in the older layout, with lines that begin "Mensaje Y"
  --cpus=N        processors to use (default all)
  --tiles=N       tiles to divide a cell space into
  --seed=N        seed of the random draws (default 0)
  --max-rounds=N  raise the limit on rounds at one time

Example:
  celldevs cd++ -mlife.ma -t00:00:10:000 -llife.log -LY`, cdppProgram(cdpp.Simulate)})
}

// cdppProgram makes a command of one of the programs that stand in for CD++'s.
func cdppProgram(program func(context.Context, cdpp.Environment, []string) error) func(*invocation, []string) error {
	return func(in *invocation, args []string) error {
		err := program(in.ctx, cdpp.Environment{Stdin: in.stdin, Stdout: in.stdout, Stderr: in.stderr, LoadOptions: in.loadOptions}, args)
		if errors.As(err, new(cdpp.UsageError)) {
			return usageError{err}
		}
		return err
	}
}
