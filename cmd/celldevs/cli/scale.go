package cli

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/celldevs/celldevs/sim"
	"github.com/celldevs/celldevs/sim/scaling"
)

func init() {
	register(command{"scale", "measure and project a model's speedup on more cores", `celldevs scale MODEL [flags]

Times a model on several numbers of cores, and checks that the results agree.
Then projects the speedup on more cores, from the work of each tile and the
dependencies between them. That takes 12 to 36 more runs on one core.

Examples:
  celldevs scale life -set size=2048 -cpus 1,2,4 -csv life.csv -chart life.svg
  celldevs scale life -set size=1024 -weak size`, scaleModel})
}

func scaleModel(in *invocation, args []string) error {
	var (
		parameters []sim.LoadOption
		run        runFlags
		tables     tableFlags
		quantizers quantizerFlags
		o          scaling.Options
	)
	flags := in.newFlags()
	setFlag(flags, &parameters)
	run.declare(flags)
	quantizers.declare(flags)
	flags.Func("cpus", "time each number of cores in the `LIST`, as 1,2,4, and always 1 (default doubling up to all)", func(s string) (err error) {
		o.CPUs, err = parseCounts(s)
		return err
	})
	countFlag(flags, &o.Repeats, "repeats", "time each point `N` times, and take the median (default 3)")
	flags.Func("weak", "raise the parameter `NAME`, so that the cells grow with the cores", func(s string) error {
		o.Weak = strings.TrimSpace(s)
		if o.Weak == "" {
			return errors.New("want the name of a parameter")
		}
		return nil
	})
	flags.Func("project", "project up to `N` cores, or with 0 not at all (default 256; with -weak, 4 times the most timed)", func(s string) error {
		n, err := strconv.Atoi(s)
		if err != nil || n < 0 {
			return errors.New("want a whole number, 0 or more")
		}
		o.Project = n
		if n == 0 {
			o.Project = -1
		}
		return nil
	})
	tables.declare(flags)
	operands, err := in.parse(args, "MODEL")
	if err != nil {
		return err
	}
	defer tables.discard()
	o.CSV, o.Chart, err = tables.start(operands[0], run.events)
	if err != nil {
		return err
	}

	load := func(size ...sim.LoadOption) (*sim.Model, error) {
		model, err := in.load(operands[0], slices.Concat(parameters, size)...)
		if err != nil {
			return nil, err
		}
		return quantizers.apply(model)
	}
	model, err := load()
	if err != nil {
		return err
	}
	quantizers.warnUnused(in.stderr)
	o.Run, err = run.optionsFor(model)
	if err != nil {
		return err
	}

	watched := isTerminal(in.stderr)
	if watched {
		o.Progress = func(done, total int) { fmt.Fprintf(in.stderr, "step %d of %d\r", done+1, total) }
	}
	o.Run.Warn = func(message string) { warnf(in.stderr, "%s", message) }
	study, err := scaling.Run(in.ctx, load, o)
	if watched {
		fmt.Fprintf(in.stderr, "\r%30s\r", "")
	}
	if study == nil {
		return err
	}
	// A file may have taken standard output.
	text := in.textStream(tables.paths()...)
	_, printing := fmt.Fprintf(text, "%v\nAll runs agree.\n", study)
	return errors.Join(err, tables.finish(), printing)
}

func parseCounts(list string) (counts []int, err error) {
	for word := range strings.SplitSeq(list, ",") {
		n, err := strconv.Atoi(strings.TrimSpace(word))
		if err != nil || n < 1 {
			return nil, errors.New("want whole numbers from 1 up, as in 1,2,4")
		}
		counts = append(counts, n)
	}
	return counts, nil
}
