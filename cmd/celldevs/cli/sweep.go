package cli

import (
	"errors"
	"flag"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/celldevs/celldevs/sim"
	"github.com/celldevs/celldevs/sim/sweep"
)

func init() {
	register(command{"sweep", "run a model for every combination of parameters and seeds", `celldevs sweep MODEL -out DIR [flags]

Runs every combination across the cores, and writes DIR/results.csv with a row
for each run. Run again, it does only what is missing or has failed.

Examples:
  celldevs sweep fire -set patch=2,3,4 -set size=32:64:16 -out fires
  celldevs sweep life -seeds 1000 -shard 3/10 -out lives`, runSweep})
}

func runSweep(in *invocation, args []string) error {
	var (
		plan       sweep.Plan
		folder     string
		run        runFlags
		quantizers quantizerFlags
		probes     []sim.Probe
	)
	flags := in.newFlags()
	planFlags(flags, &plan)
	pathFlag(flags, &folder, "out", "keep the runs and their table in the folder `DIR`")
	cpusFlag(flags, &run.options.CPUs)
	run.declare(flags)
	quantizers.declare(flags)
	quantityFlags(flags, &plan.Quantity)
	probeFlag(flags, func(_ string, p sim.Probe) { probes = append(probes, p) })
	quiet := flags.Bool("quiet", false, "show no progress and no report")
	operands, err := in.parse(args, "MODEL")
	if err != nil {
		return err
	}
	if folder == "" {
		return usagef("missing -out DIR")
	}
	limitCPUs(run.options.CPUs)
	plan.Load = func(set ...sim.LoadOption) (*sim.Model, error) {
		model, err := in.load(operands[0], set...)
		if err != nil {
			return nil, err
		}
		return quantizers.apply(model)
	}
	model, err := plan.Load()
	if err != nil {
		return err
	}
	// A quantum may be a parameter, so with any of those only the runs can tell.
	if len(plan.Axes) == 0 {
		quantizers.warnUnused(in.stderr)
	}
	plan.Run, err = run.optionsFor(model)
	if err != nil {
		return err
	}
	for _, p := range probes {
		plan.Probes = append(plan.Probes, following(p, plan.Quantity))
	}

	watched := !*quiet && isTerminal(in.stderr)
	show := func(progress string) {
		if watched {
			fmt.Fprintf(in.stderr, "\r%-30s\r", progress)
		}
	}
	plan.Finished = func(name string, err error, sofar sweep.Tally) {
		if err != nil {
			show("")
			fmt.Fprintf(in.stderr, "celldevs: %s: %v\n", name, err)
		}
		show(fmt.Sprintf("%d of %d runs", sofar.Succeeded+sofar.Failed, sofar.Missing))
	}
	plan.Warn = func(message string) {
		show("")
		warnf(in.stderr, "%s", message)
	}
	tally, err := sweep.Run(in.ctx, plan, folder)
	show("")
	if len(plan.Axes) > 0 && err == nil && tally.Succeeded == tally.Runs {
		quantizers.warnUnused(in.stderr)
	}
	if tally.Rows > 0 && !*quiet {
		fmt.Fprintf(in.stdout, "%d succeeded, %d failed, %d already done\n%s has %d of %d runs\n",
			tally.Succeeded, tally.Failed, tally.Kept, filepath.Join(folder, sweep.TableName), tally.Rows, tally.Runs)
	}
	if err == nil && tally.Failed > 0 {
		return errReported
	}
	return err
}

func planFlags(flags *flag.FlagSet, plan *sweep.Plan) {
	flags.Func("set", "give a parameter its values, as `NAME=LIST`: 1,2,3 or FIRST:LAST:STEP; repeatable", func(s string) error {
		axis, err := sweep.ParseAxis(s)
		plan.Axes = append(plan.Axes, axis)
		return err
	})
	countFlag(flags, &plan.Seeds, "seeds", "run each combination with `N` seeds, from -seed on (default 1)")
	countFlag(flags, &plan.Jobs, "jobs", "do `N` runs at a time (default one for each core)")
	flags.Func("keep", "write a file of a `KIND` for each run: npy, csv, png, vti or html; repeatable", func(s string) error {
		plan.Keep = append(plan.Keep, strings.Split(s, ",")...)
		return nil
	})
	flags.Func("shard", "do only part `I/N` of the runs, with I from 1 to N or from 0 to N-1", func(s string) error {
		i, n, _ := strings.Cut(s, "/")
		var errs [2]error
		plan.Shard, errs[0] = strconv.Atoi(i)
		plan.Shards, errs[1] = strconv.Atoi(n)
		if errors.Join(errs[:]...) != nil || plan.Shards < 1 || plan.Shard < 0 || plan.Shard > plan.Shards {
			return errors.New("want a part and the number of parts, such as 3/10")
		}
		return nil
	})
}
