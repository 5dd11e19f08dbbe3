package cli

import (
	"cmp"
	"errors"
	"flag"
	"strconv"
	"strings"
	"time"

	"github.com/celldevs/celldevs/sim"
)

// recordFlags ask for what has to be recorded while a run goes on.
type recordFlags struct {
	frames, probeTable, activation string
	every                          time.Duration
	probes                         []sim.Probe
	threshold                      *float64
}

func (f *recordFlags) declare(flags *flag.FlagSet) {
	pathFlag(flags, &f.frames, "frames", "write a series of frames to `FILE`: .npy, .gif, or .pvd with its .vti files")
	intervalFlag(flags, &f.every, "every", "take a frame at every multiple of the model `TIME`")
	f.declareProbe(flags)
	pathFlag(flags, &f.probeTable, "probes", "write every change of the probes to `FILE.csv`")
	pathFlag(flags, &f.activation, "activation", "write the time at which each cell reaches -threshold to `FILE`, of any kind that -final takes")
	flags.Func("threshold", "take a cell as activated when it reaches `V`", func(s string) error {
		threshold, err := parseNumber(s)
		f.threshold = &threshold
		return err
	})
}

func (f *recordFlags) declareProbe(flags *flag.FlagSet) {
	flags.Func("probe", "follow a `CELL`, as 10,20, or the mean of a box, as 0,0..9,9; with v= before it, of v; repeatable", func(s string) error {
		probe, err := parseProbe(s)
		f.probes = append(f.probes, probe)
		return err
	})
}

// intervalFlag declares a flag that takes a time above 0.
func intervalFlag(flags *flag.FlagSet, interval *time.Duration, name, usage string) {
	flags.Func(name, usage, func(s string) (err error) {
		if *interval, err = sim.ParseTime(s); err == nil && *interval <= 0 {
			return errors.New("want a time above 0")
		}
		return err
	})
}

// parseProbe reads [[SPACE.]NAME=]CELL[..CELL], where a cell may stand in brackets.
func parseProbe(s string) (p sim.Probe, err error) {
	if quantity, cells, named := strings.Cut(s, "="); named {
		dot := strings.LastIndexByte(quantity, '.')
		p.Quantity, s = sim.Quantity{Space: quantity[:max(dot, 0)], Name: quantity[dot+1:]}, cells
	}
	low, high, isBox := strings.Cut(s, "..")
	if p.Low, err = parseCell(low); err == nil && isBox {
		p.High, err = parseCell(high)
	}
	return p, err
}

func parseCell(s string) (coordinates []int, err error) {
	if s = strings.TrimSpace(s); strings.HasPrefix(s, "(") && strings.HasSuffix(s, ")") {
		s = s[1 : len(s)-1]
	}
	for part := range strings.SplitSeq(s, ",") {
		x, err := strconv.Atoi(strings.TrimSpace(part))
		if err != nil {
			return nil, errors.New("want a cell such as 10,20, or a box such as 0,0..9,9")
		}
		coordinates = append(coordinates, x)
	}
	return coordinates, nil
}

// check refuses a flag that would do nothing without its partner. A page has a use for -every and -probe.
func (f *recordFlags) check(page bool) error {
	return cmp.Or(
		needs("frames", f.frames != "", "every", f.every > 0),
		needs("every", f.every > 0, "frames or -html", f.frames != "" || page),
		needs("probes", f.probeTable != "", "probe", len(f.probes) > 0),
		needs("probe", len(f.probes) > 0, "probes or -html", f.probeTable != "" || page),
		together("activation", f.activation != "", "threshold", f.threshold != nil),
	)
}

func together(a string, hasA bool, b string, hasB bool) error {
	return cmp.Or(needs(a, hasA, b, hasB), needs(b, hasB, a, hasA))
}

func needs(a string, hasA bool, b string, hasB bool) error {
	if hasA && !hasB {
		return usagef("-%s needs -%s", a, b)
	}
	return nil
}

func (f *recordFlags) paths() []string { return []string{f.frames, f.probeTable, f.activation} }

// probesOf returns the probes. Those that name no quantity of their own follow q.
func (f *recordFlags) probesOf(q sim.Quantity) []sim.Probe {
	var probes []sim.Probe
	for _, p := range f.probes {
		p.Quantity = sim.Quantity{Space: cmp.Or(p.Quantity.Space, q.Space), Name: cmp.Or(p.Quantity.Name, q.Name)}
		probes = append(probes, p)
	}
	return probes
}

func (f *recordFlags) recorders(q sim.Quantity) []sim.Recorder {
	var all []sim.Recorder
	if f.frames != "" {
		all = append(all, sim.RecordFrames(f.frames, q, f.every))
	}
	if f.probeTable != "" {
		all = append(all, sim.RecordProbes(f.probeTable, f.probesOf(q)...))
	}
	if f.activation != "" {
		all = append(all, sim.RecordActivation(f.activation, q, *f.threshold))
	}
	return all
}
