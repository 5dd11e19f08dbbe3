package cli

import (
	"cmp"
	"flag"
	"io"
	"os"

	"github.com/celldevs/celldevs/sim"
)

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
