package cli

import (
	"cmp"
	"flag"
	"io"
	"os"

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
	for _, path := range append(outputs.paths(), run.options.Checkpoint) {
		resumes := path != run.options.Checkpoint && sameFile(path, run.options.Resume)
		if resumes || sameFile(path, operands[0]) || sameFile(path, run.events) && path != os.DevNull {
			return usagef("%s is an input of the run, and would be overwritten", path)
		}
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
	if model, err = quantizers.apply(model); err != nil {
		return err
	}
	quantizers.warnUnused(in.stderr)
	outputs.warnUnused(in.stderr)
	options, err := run.optionsFor(model)
	if err != nil {
		return err
	}
	options.Recorders, options.ProfileRules = outputs.recorders(), profiler.rules

	screen := newScreen(outputs.textStream(in), in.stderr)
	options.Output, options.Warn = screen.printEvent, screen.warn
	if !*quiet {
		options.Progress = screen.progressTo(*options.Until)
	}
	result, err := sim.Run(in.ctx, model, options)
	if result != nil && !*quiet {
		screen.printReport(operands[0], model, result.Stats)
	}
	if result != nil && profiler.rules {
		printRuleCosts(outputs.textStream(in), result.RuleCosts())
	}
	defer explainInterruption(in.stderr, options, err)
	return cmp.Or(err, screen.close())
}

// outputFlags name the files that a run writes.
type outputFlags struct {
	quantity     sim.Quantity
	final, stats string
	record       recordFlags
	view         viewFlags
}

func (f *outputFlags) declare(flags *flag.FlagSet) {
	quantityFlags(flags, &f.quantity)
	pathFlag(flags, &f.final, "final", "write the last values to `FILE`: .npy, .csv, .png or .vti")
	f.record.declare(flags)
	f.view.declare(flags)
	pathFlag(flags, &f.stats, "stats", "write the report's figures to `FILE.json`")
}

func (f *outputFlags) paths() []string {
	return append(f.record.paths(), f.final, f.stats, f.view.page)
}

func (f *outputFlags) check() error {
	return cmp.Or(f.record.check(f.view.page != ""), f.view.check(f.paths()))
}

// warnUnused tells of a choice that no output follows.
func (f *outputFlags) warnUnused(w io.Writer) {
	const outputs = "-final, -frames, -activation, -html or a -probe that names none of its own"
	port, space := f.quantity.Name != "", f.quantity.Space != ""
	for _, p := range f.record.probes {
		port, space = port && p.Quantity.Name != "", space && p.Quantity.Space != ""
	}
	if cmp.Or(f.final, f.record.frames, f.record.activation, f.view.page) == "" {
		if port {
			warnf(w, "-port has no effect without %s", outputs)
		}
		if space {
			warnf(w, "-space has no effect without %s", outputs)
		}
	}
	if f.view.style.Bare && !hasPicture(f.paths()) {
		warnf(w, "-bare has no effect without a .png or a .gif")
	}
}

func (f *outputFlags) recorders() []sim.Recorder {
	all := f.record.recorders(f.quantity)
	if f.final != "" {
		all = append(all, sim.RecordFinal(f.final, f.quantity))
	}
	if f.stats != "" {
		all = append(all, sim.RecordStats(f.stats))
	}
	if f.view.page != "" {
		all = append(all, sim.RecordPage(f.view.page, sim.Page{Quantity: f.quantity, Every: f.record.every, Probes: f.record.probesOf(f.quantity)}))
	}
	for i := range all {
		all[i] = all[i].Styled(f.view.style)
	}
	return all
}

// textStream returns where a run's text goes: to standard output, unless a file has taken that.
func (f *outputFlags) textStream(in *invocation) io.Writer {
	stdout, ok := in.stdout.(*os.File)
	if !ok {
		return in.stdout
	}
	// A stream that cannot be described is the same as no file.
	stream, _ := stdout.Stat()
	for _, path := range f.paths() {
		if info, err := os.Stat(path); err == nil && os.SameFile(info, stream) {
			return in.stderr
		}
	}
	return in.stdout
}
