package load

import (
	"io/fs"

	"github.com/celldevs/celldevs/models"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile"
)

// An Option changes the loader's options. The zero value changes nothing.
type Option struct{ change func(*modelfile.Options) }

// NewOption returns the option that calls change, with maps that are not nil.
func NewOption(change func(*modelfile.Options)) Option { return Option{change} }

// Options returns the loader's options after each of some changes.
func Options[O ~struct{ change func(*modelfile.Options) }](changes []O) modelfile.Options {
	o := modelfile.Options{Set: map[string]float64{}, Functions: map[string]rules.Function{}, Classes: map[string]modelfile.Class{}}
	for _, option := range changes {
		if change := Option(option).change; change != nil {
			change(&o)
		}
	}
	return o
}

// File reads a model file. The model is nil if the report has a fatal fault.
func File(path string, o modelfile.Options) (*Model, *modelfile.Report) {
	checked, report := modelfile.Load(path, o)
	if checked == nil {
		return nil, report
	}
	changedSince := checked.Arithmetic != rules.CDPP || checked.Tolerance != nil
	return &Model{checked: checked, report: report, source: file{path, o, changedSince}}, report
}

type file struct {
	path    string
	options modelfile.Options
	// changedSinceVersion1 is set if the model has exact arithmetic or a tolerance.
	changedSinceVersion1 bool
}

func (f file) in(e Edition) (*Model, error) {
	o := f.options
	var flaws []string
	var text earlierText
	if o.FS == fs.FS(models.FS) {
		text = findEarlierText(f.path, e.texts)
	}
	if text.file != "" {
		o.FS, flaws = text.folder(), []string{text.flaw}
	} else if !e.Version1 || !f.changedSinceVersion1 {
		return nil, nil
	}
	o.AbsoluteTolerance = e.Version1
	checked, report := modelfile.Load(f.path, o)
	if checked == nil {
		return nil, report.Err()
	}
	return &Model{checked: checked, report: report, flaws: flaws}, nil
}
