package cli

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"strings"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/sim"
	"github.com/celldevs/celldevs/sim/study"
)

func init() {
	register(command{"study", "compare quantizers with the unquantized run", `celldevs study MODEL [flags]

Runs a model without quantization, and then with each quantizer, quantum and
ratio. Prints each run's cumulative error, values sent, evaluations and wall time.
A LIST has commas between its items.

Examples:
  celldevs study heart
  celldevs study fia -quantizer fixed,hysteresis -quantum 0.001,0.01 -csv fia.csv -chart fia.svg`, studyModel})
}

func studyModel(in *invocation, args []string) error {
	var (
		parameters []sim.LoadOption
		run        runFlags
		tables     tableFlags
		o          study.Options
	)
	flags := in.newFlags()
	setFlag(flags, &parameters)
	cpusFlag(flags, &run.options.CPUs)
	run.declare(flags)
	studyFlags(flags, &o)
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
	limitCPUs(run.options.CPUs)
	model, err := in.load(operands[0], parameters...)
	if err != nil {
		return err
	}
	o.Run, err = run.optionsFor(model)
	if err != nil {
		return err
	}
	if *cmp.Or(o.Run.Until, new(model.StopTime())) == sim.Forever {
		return usagef("the model has no stop time, so the study needs -until")
	}

	text := in.textStream(tables.paths()...)
	o.Run.Warn = newScreen(text, in.stderr).warn
	if isTerminal(in.stderr) {
		o.Progress = func(done, total int) { fmt.Fprintf(in.stderr, "run %d of %d\r", done+1, total) }
	}
	result, err := study.Run(in.ctx, model, o)
	if o.Progress != nil {
		fmt.Fprintf(in.stderr, "%24s\r", "")
	}
	if result != nil {
		err = errors.Join(err, tables.finish(), result.WriteTable(text))
	}
	return err
}

func studyFlags(flags *flag.FlagSet, o *study.Options) {
	flags.StringVar(&o.Quantity.Name, "port", "", "compare the runs by the port or state variable `P` (default out)")
	flags.StringVar(&o.Quantity.Space, "space", "", "study the cell space `NAME`, if there are several")
	listFlag(flags, &o.Ports, "quantize", "quantize this `LIST` of ports (default that of -port, or out)",
		func(s string) (string, error) { return s, nil })
	listFlag(flags, &o.Kinds, "quantizer", "try this `LIST` of fixed, hysteresis, dynamic1 and dynamic2 (default all)", lattice.ParseQuantizerKind)
	listFlag(flags, &o.Quanta, "quantum", "try this `LIST` of quanta (default 0.1%, 1% and 10% of the greatest change)", parsePositive)
	listFlag(flags, &o.Ratios, "ratio", "try this `LIST` of ratios for dynamic quanta (default 0.05,0.5,0.9)", parseRatio)
	flags.Func("every", "compare the runs at every multiple of the model `TIME` (default 1/200 of the run)", func(s string) (err error) {
		o.Every, err = sim.ParseTime(s)
		if err == nil && o.Every == 0 {
			return fmt.Errorf("got %s, want a time above 0", s)
		}
		return err
	})
}

// listFlag declares a repeatable flag whose items have commas between them.
func listFlag[V any](flags *flag.FlagSet, list *[]V, name, usage string, parse func(string) (V, error)) {
	flags.Func(name, usage+"; "+repeatable, func(s string) error {
		for item := range strings.SplitSeq(s, ",") {
			value, err := parse(strings.TrimSpace(item))
			if err != nil {
				return err
			}
			*list = append(*list, value)
		}
		return nil
	})
}

func parsePositive(s string) (float64, error) {
	x, err := parseNumber(s)
	if err == nil && x <= 0 {
		err = fmt.Errorf("got %s, want a number above 0", s)
	}
	return x, err
}

func parseRatio(s string) (float64, error) {
	x, err := parsePositive(s)
	if err == nil && x >= 1 {
		err = fmt.Errorf("got %s, want a number below 1", s)
	}
	return x, err
}
