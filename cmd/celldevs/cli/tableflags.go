package cli

import (
	"errors"
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// tableFlags are -csv and -chart, which scale and study share.
type tableFlags struct{ csv, chart copies }

func (f *tableFlags) declare(flags *flag.FlagSet) {
	flags.Func("csv", "write all figures to `FILE.csv`; "+repeatable, f.csv.add)
	flags.Func("chart", "draw a chart in `FILE.svg`; "+repeatable, f.chart.add)
}

func (f *tableFlags) paths() []string { return slices.Concat(f.csv.paths, f.chart.paths) }

// start refuses a file that would replace an input or has a misleading name, and returns the paths for
// the library. The caller defers discard.
func (f *tableFlags) start(model, events string) (csv, chart string, err error) {
	for _, path := range f.paths() {
		if sameFile(path, model) || sameFile(path, events) && path != os.DevNull {
			return "", "", usagef("%s is an input of the study, and would be overwritten", path)
		}
	}
	for _, path := range f.chart.paths {
		if ending := filepath.Ext(path); ending != "" && !strings.EqualFold(ending, ".svg") {
			return "", "", usagef("-chart %s: got the ending %s, want .svg", path, ending)
		}
	}
	if err := checkDistinct(f.paths()...); err != nil {
		return "", "", err
	}
	csv, err = f.csv.start()
	if err != nil {
		return "", "", err
	}
	chart, err = f.chart.start()
	return csv, chart, err
}

func (f *tableFlags) finish() error { return errors.Join(f.csv.finish(), f.chart.finish()) }

func (f *tableFlags) discard() {
	f.csv.discard()
	f.chart.discard()
}
