package cli

import (
	"cmp"
	"errors"
	"flag"
	"io"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/celldevs/celldevs/sim"
)

// outputFlags name the files that a run writes, and say what each shows.
type outputFlags struct {
	line  line
	files []mention
	// probes has an element for each of probeMentions.
	probes        []sim.Probe
	probeMentions []mention

	port, space, palette modifier[string]
	every                modifier[time.Duration]
	threshold            modifier[float64]
	colourRange          modifier[[2]float64]
	bare                 modifier[bool]

	// requests and overridden are what check makes of the rest.
	requests   []request
	overridden []mention
}

// A request is one file, with all that the command line says about it.
type request struct {
	flag, path string
	quantity   sim.Quantity
	every      time.Duration
	threshold  float64
	probes     []sim.Probe
	style      sim.Style
}

// outputKinds has an entry for each flag that names a file.
var outputKinds = map[string]struct {
	usage  string
	record func(request) sim.Recorder
}{
	"final": {"write the last values to `FILE`: .npy, .csv, .png or .vti",
		func(r request) sim.Recorder { return sim.RecordFinal(r.path, r.quantity) }},
	"frames": {"write a series of frames to `FILE`: .npy, .gif, or .pvd with its .vti files",
		func(r request) sim.Recorder { return sim.RecordFrames(r.path, r.quantity, r.every) }},
	"probes": {"write every change of the probes to `FILE.csv`",
		func(r request) sim.Recorder { return sim.RecordProbes(r.path, r.probes...) }},
	"activation": {"write the time at which each cell reaches -threshold to `FILE`, of any kind that -final takes",
		func(r request) sim.Recorder { return sim.RecordActivation(r.path, r.quantity, r.threshold) }},
	"html": {"write a page that plays the run to `FILE.html`",
		func(r request) sim.Recorder {
			return sim.RecordPage(r.path, sim.Page{Quantity: r.quantity, Every: r.every, Probes: r.probes})
		}},
	"stats": {"write the report's figures to `FILE.json`",
		func(r request) sim.Recorder { return sim.RecordStats(r.path) }},
}

func (f *outputFlags) declare(flags *flag.FlagSet) {
	for name, kind := range outputKinds {
		flags.Func(name, kind.usage+"; "+repeatable, func(s string) error {
			path, err := parsePath(s)
			f.files = append(f.files, f.line.mention(name, path))
			return err
		})
	}
	probeFlag(flags, func(text string, p sim.Probe) {
		f.probes = append(f.probes, p)
		f.probeMentions = append(f.probeMentions, f.line.mention("probe", text))
	})
	text := func(s string) (string, error) { return s, nil }
	f.port.declare(flags, &f.line, "port", "show the port or state variable `P` in outputs (default out)", text)
	f.space.declare(flags, &f.line, "space", "show the cell space `NAME` in outputs, if there are several", text)
	f.every.declare(flags, &f.line, "every", "take a frame at every multiple of the model `TIME`", parseInterval)
	f.threshold.declare(flags, &f.line, "threshold", "take a cell as activated when it reaches `V`", parseNumber)
	f.palette.declare(flags, &f.line, "palette", "colour pictures by `NAME`: viridis, inferno, coolwarm, gray or a .pal file (default the model's)", parsePath)
	f.colourRange.declare(flags, &f.line, "range", "spread the colours over `LOW:HIGH` (default the values' own range)", parseRange)
	f.bare.declare(flags, &f.line, "bare", "leave the legend out of a .png or a .gif", parseSwitch)
	makeSwitch(flags.Lookup("bare"))
}

func parseRange(s string) ([2]float64, error) {
	first, second, _ := strings.Cut(s, ":")
	low, lowErr := parseNumber(first)
	high, highErr := parseNumber(second)
	if lowErr != nil || highErr != nil || low >= high {
		return [2]float64{}, errors.New("want two numbers, the lower first, such as -80:40")
	}
	return [2]float64{low, high}, nil
}

func parseSwitch(s string) (bool, error) {
	on, err := strconv.ParseBool(s)
	if err != nil {
		return false, errors.New("want true or false")
	}
	return on, nil
}

// named returns the files of some flags, in the order of the line.
func (f *outputFlags) named(flags ...string) []mention {
	return slices.DeleteFunc(slices.Clone(f.files), func(m mention) bool { return !slices.Contains(flags, m.flag) })
}

func (f *outputFlags) has(flags ...string) bool { return len(f.named(flags...)) > 0 }

func (f *outputFlags) pictures() []mention {
	return slices.DeleteFunc(f.named("final", "frames", "activation"), func(m mention) bool {
		return !slices.Contains([]string{".png", ".gif"}, strings.ToLower(filepath.Ext(m.text)))
	})
}

func inOrder(lists ...[]mention) []mention {
	return slices.SortedFunc(slices.Values(slices.Concat(lists...)), func(a, b mention) int { return a.position - b.position })
}

func (f *outputFlags) paths() []string {
	var paths []string
	for _, r := range f.requests {
		paths = append(paths, r.path)
	}
	return paths
}

// check refuses flags that would do nothing or are ambiguous, and works out what each file shows.
func (f *outputFlags) check() error {
	coloured := inOrder(f.pictures(), f.named("html"))
	if len(coloured) == 0 && (f.palette.given() || f.colourRange.given() || slices.Contains(f.bare.values, true)) {
		return usagef("-palette, -range and -bare need -html, a .png or a .gif")
	}
	if err := f.checkPartners(); err != nil {
		return err
	}
	tables, err := f.probeTables()
	if err != nil {
		return err
	}
	err = cmp.Or(
		f.noteOverridden(f.port.assign(f.showing(tables, func(q sim.Quantity) string { return q.Name }))),
		f.noteOverridden(f.space.assign(f.showing(tables, func(q sim.Quantity) string { return q.Space }))),
		f.noteOverridden(f.every.assign(f.named("frames", "html"))),
		f.noteOverridden(f.threshold.assign(f.named("activation"))),
		f.noteOverridden(f.palette.assign(coloured)),
		f.noteOverridden(f.colourRange.assign(coloured)),
		f.noteOverridden(f.bare.assign(f.pictures())),
	)
	for _, file := range f.files {
		r := f.request(file, tables)
		if !slices.ContainsFunc(f.requests, func(other request) bool { return reflect.DeepEqual(r, other) }) {
			f.requests = append(f.requests, r)
		}
	}
	return err
}

func (f *outputFlags) noteOverridden(overridden []mention, err error) error {
	f.overridden = append(f.overridden, overridden...)
	return err
}

func (f *outputFlags) checkPartners() error {
	return cmp.Or(
		needs("frames", f.has("frames"), "every", f.every.given()),
		needs("every", f.every.given(), "frames or -html", f.has("frames", "html")),
		needs("probes", f.has("probes"), "probe", len(f.probes) > 0),
		needs("probe", len(f.probes) > 0, "probes or -html", f.has("probes", "html")),
		needs("activation", f.has("activation"), "threshold", f.threshold.given()),
		needs("threshold", f.threshold.given(), "activation", f.has("activation")),
	)
}

func (f *outputFlags) request(file mention, tables probeTables) request {
	colours := f.colourRange.of(file)
	return request{
		flag: file.flag, path: file.text, quantity: f.quantityOf(file),
		every: f.every.of(file), threshold: f.threshold.of(file), probes: f.probesOf(file, tables),
		style: sim.Style{Palette: f.palette.of(file), Low: colours[0], High: colours[1], Bare: f.bare.of(file)},
	}
}

func (f *outputFlags) quantityOf(output mention) sim.Quantity {
	return sim.Quantity{Space: f.space.of(output), Name: f.port.of(output)}
}

// warnUnused tells of a choice that no output follows.
func (f *outputFlags) warnUnused(w io.Writer) {
	const outputs = "-final, -frames, -activation, -html or a -probe that names none of its own"
	for _, m := range []*modifier[string]{&f.port, &f.space} {
		if m.given() && m.chosen == nil && cmp.Or(m.values...) != "" {
			warnf(w, "-%s has no effect without %s", m.mentions[0].flag, outputs)
		}
	}
	if slices.Contains(f.bare.values, true) && len(f.pictures()) == 0 {
		warnf(w, "-bare has no effect without a .png or a .gif")
	}
	for _, m := range f.overridden {
		warnOverridden(w, m)
	}
}

func (f *outputFlags) recorders() []sim.Recorder {
	var all []sim.Recorder
	for _, r := range f.requests {
		all = append(all, outputKinds[r.flag].record(r).Styled(r.style))
	}
	return all
}
