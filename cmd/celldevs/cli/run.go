package cli

import (
	"cmp"
	"os"
	"time"

	"github.com/celldevs/celldevs/sim"
)

func init() {
	register(command{"run", "run a model", `celldevs run MODEL [flags]

Runs a model file, or a bundled model by its name, until its stop time or until
nothing is due. Prints the values that leave the top model, and then a report.

Examples:
  celldevs run fire -html fire.html
  celldevs run life -set size=1024 -until 10s -final life.npy -stats life.json`, runModel})
}

func runModel(in *invocation, args []string) error {
	var (
		parameters []sim.LoadOption
		run        runFlags
		quantizers quantizerFlags
		outputs    outputFlags
		profiler   profileFlag
	)
	flags := in.newFlags()
	setFlag(flags, &parameters)
	cpusFlag(flags, &run.options.CPUs)
	run.declare(flags)
	quantizers.declare(flags)
	outputs.declare(flags)
	checkpointFlags(flags, &run.options)
	profiler.declare(flags)
	quiet := flags.Bool("quiet", false, "show no progress and no report")
	operands, err := in.parse(args, "MODEL")
	if err != nil {
		return err
	}
	if err := cmp.Or(outputs.check(), checkCheckpointFlags(run.options)); err != nil {
		return err
	}
	for _, path := range append(outputs.paths(), run.options.Checkpoint, profileKinds[profiler.kind].file) {
		resumes := path != run.options.Checkpoint && sameFile(path, run.options.Resume)
		if resumes || sameFile(path, operands[0]) || sameFile(path, run.events) && path != os.DevNull {
			return usagef("%s is an input of the run, and would be overwritten", path)
		}
	}
	if err := checkDistinct(append(outputs.paths(), run.options.Checkpoint, profileKinds[profiler.kind].file)...); err != nil {
		return err
	}
	limitCPUs(run.options.CPUs)
	stopProfile, err := profiler.start(in.stderr)
	if err != nil {
		return err
	}
	defer stopProfile()

	model, err := in.load(operands[0], parameters...)
	if err != nil {
		return err
	}
	model, err = quantizers.apply(model)
	if err != nil {
		return err
	}
	quantizers.warnUnused(in.stderr)
	outputs.warnUnused(in.stderr)
	options, err := run.optionsFor(model)
	if err != nil {
		return err
	}
	options.Recorders = outputs.recorders()
	options.ProfileRules = profiler.rules

	screen := newScreen(in.textStream(outputs.paths()...), in.stderr)
	result, err := in.simulate(model, options, screen, !*quiet)
	if result != nil && !*quiet {
		screen.printReport(operands[0], model, result.Stats)
	}
	if result != nil && profiler.rules {
		printRuleCosts(in.textStream(outputs.paths()...), result.RuleCosts())
	}
	return cmp.Or(err, screen.close())
}

// simulate runs a model to its stop time, and shows on a screen what it says.
func (in *invocation) simulate(model *sim.Model, o sim.Options, screen *screen, showProgress bool) (*sim.Result, error) {
	o.Output, o.Warn = screen.printEvent, screen.warn
	// The stop time is known only after the start, since a checkpoint may bring an earlier text of the model.
	var progress func(time.Duration)
	if showProgress && isTerminal(in.stderr) {
		o.Progress = func(now time.Duration) { progress(now) }
	}
	s, err := sim.Start(in.ctx, model, o)
	if err != nil {
		return nil, err
	}
	progress = screen.progressTo(s.StopTime())
	_ = s.Advance(s.StopTime()) // Close returns the failure.
	result, err := s.Close()
	explainInterruption(in.stderr, o, err)
	return result, err
}
