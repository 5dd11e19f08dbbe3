// Package modelfile turns a CD++ model file and its data files into a checked model.
//
// The phases are packages of their own: macro preprocesses, section finds keys and values, datafile
// and grid read initial values, and source keeps track of where each word came from. This package
// gives the keys their meaning.
package modelfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/datafile"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/macro"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/section"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/source"
	"github.com/celldevs/celldevs/sim/internal/reading/text"
)

// Options adjust a load. The zero Options read from the disk.
type Options struct {
	// FS holds the files; nil means the disk.
	FS fs.FS
	// Set overrides the model's parameters.
	Set map[string]float64
	// Classes, by lower-case name, come before the built-in ones.
	Classes        map[string]Class
	Functions      map[string]rules.Function
	NoPreprocessor bool
	// AbsoluteTolerance reads the model as it was read for version 1 of the stored formats: exact
	// arithmetic is tolerance.ExactAbsolute, and the key tolerance is ignored.
	AbsoluteTolerance bool
}

// A Class makes an atomic model from the keys of its section.
type Class = func(p *model.Parameters) (*model.Atomic, error)

type loader struct {
	*source.Set
	options Options
	file    *section.File
	// dialect has the parameters as they were declared, and parameters has them by their lower-case names.
	dialect    rules.Dialect
	parameters map[string]parameter
	model      *model.Model
	graph      model.Graph
	// declared holds the position at which each model is made a component.
	declared map[string]rules.Position
	// keys lists what each section that is in use may hold.
	keys         map[*section.Section][]string
	ruleSections map[ruleUse]parsedRules
	// offsets counts the neighbours of all spaces.
	offsets int
	// sends holds the position of a link from each cell port that send writes to.
	sends map[model.Endpoint]rules.Position
	// skipData leaves data files unopened.
	skipData bool
}

// Load reads a model. The model is nil if any diagnostic is Fatal.
func Load(path string, o Options) (*model.Model, *Report) {
	l := open(path, o)
	if l.file != nil {
		l.top(path)
	}
	if l.Failed() {
		return nil, l.report()
	}
	l.model.Fingerprint = l.Fingerprint()
	return l.model, l.report()
}

// LoadSpace reads the shape, ports and initial values of one cell space, whatever the rest of
// the model is like. Without dataFiles it gives only the values that the model file itself holds.
func LoadSpace(path, name string, o Options, dataFiles bool) (*lattice.Space, *Report) {
	l := open(path, o)
	l.skipData = !dataFiles
	var space *lattice.Space
	if l.file != nil {
		space = l.onlySpace(path, name)
	}
	if l.Failed() {
		space = nil
	}
	return space, l.report()
}

// LoadValues reads a .val file for a space.
func LoadValues(path string, space *lattice.Space) ([]lattice.CellValue, *Report) {
	f := openData(path)
	values := f.Values(nil, space)
	f.Set.WarnOfCorrections()
	return values, newReport(f.Set)
}

// LoadEvents reads an event file for a model.
func LoadEvents(path string, m *model.Model) ([]model.Event, error) {
	if path == os.DevNull {
		return nil, nil
	}
	f := openData(path)
	events := f.Events(m.Inputs)
	if f.Set.Failed() {
		return nil, newReport(f.Set).Err()
	}
	return events, nil
}

// openData reads a file that the user names, not the model.
func openData(path string) datafile.File {
	set := source.NewSet(text.Files{}, path)
	if found, err := text.Find(path); err == nil {
		path = found
	}
	contents, _ := set.Text(path, text.MaxFileSize, rules.Position{File: path})
	return datafile.File{Set: set, Path: path, Text: contents}
}

// open takes a model as far as its sections and parameters; file stays nil if it cannot.
func open(path string, o Options) *loader {
	files := text.Files{FS: o.FS}
	if found, err := files.Find(path); err == nil {
		path = found
	}
	l := &loader{
		Set:          source.NewSet(files, path),
		options:      o,
		dialect:      rules.Dialect{Functions: o.Functions, Parameters: map[string]float64{}},
		model:        &model.Model{Name: strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)), Stop: lookahead.Forever},
		parameters:   map[string]parameter{},
		sends:        map[model.Endpoint]rules.Position{},
		declared:     map[string]rules.Position{},
		keys:         map[*section.Section][]string{},
		ruleSections: map[ruleUse]parsedRules{},
	}
	contents, ok := l.Text(path, macro.MaxFileSize, rules.Position{File: path})
	if !ok {
		return l
	}
	var expanded source.Text
	if o.NoPreprocessor {
		expanded = macro.Verbatim(path, contents)
	} else {
		expanded, ok = macro.Expand(l.Set, path, contents)
	}
	l.Digest(expanded.Written())
	l.file = section.Split(expanded)
	if !ok {
		l.muteUnpasted()
	}
	l.settings(path)
	return l
}

// muteUnpasted silences the false faults that a missing macro leaves behind: those of the key
// that holds it, and those of its section as a whole.
func (l *loader) muteUnpasted() {
	for _, s := range l.file.Sections {
		for _, entry := range s.Entries {
			if strings.Contains(entry.Value.Written(), macro.Unpasted) {
				l.Mute(entry.Key.Through(entry.Value))
				l.Mute(s.Header)
			}
		}
	}
}

func (l *loader) report() *Report {
	if l.dialect.Arithmetic == rules.CDPP {
		l.WarnOfCorrections()
	}
	return newReport(l.Set)
}

// A Report tells what a load read and what it found wrong.
type Report struct {
	// Diagnostics are in order of file and position, with the slight roundings last.
	Diagnostics []rules.Diagnostic
	// Files lists all that were read, the model first.
	Files []string
	set   *source.Set
}

func newReport(set *source.Set) *Report { return &Report{set.Diagnostics(), set.Paths(), set} }

// Render spells out a diagnostic with its line, a caret and the macro uses that led there.
// It adds no line end.
func (r *Report) Render(d rules.Diagnostic) string { return r.set.Render(d) }

// Err returns all the Fatal diagnostics, rendered, or nil. Each unwraps to its rules.Diagnostic.
func (r *Report) Err() error {
	var faults []error
	for _, d := range r.Diagnostics {
		if d.Severity == rules.Fatal {
			faults = append(faults, fault{d, r.Render(d)})
		}
	}
	return errors.Join(faults...)
}

type fault struct {
	diagnostic rules.Diagnostic
	rendered   string
}

func (f fault) Error() string { return f.rendered }
func (f fault) Unwrap() error { return f.diagnostic }

// addError records an error from elsewhere, at its own position if it has one.
func (l *loader) addError(err error, pos rules.Position, subject string) {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		for _, each := range joined.Unwrap() {
			l.addError(each, pos, subject)
		}
	} else if d, ok := errors.AsType[rules.Diagnostic](err); ok {
		l.Fatalf(d.Pos, "%s", d.Message)
	} else {
		l.Fatalf(pos, "%s: %v", subject, err)
	}
}
