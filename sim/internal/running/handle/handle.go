// Package handle lets the public packages under sim reach what sim's opaque types hide. Those are
// defined as the types here, so (*handle.Model)(m) converts one, and users see no more of it.
package handle

import (
	"errors"

	"github.com/celldevs/celldevs/sim/internal/reading/model"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile"
	"github.com/celldevs/celldevs/sim/internal/running/engine"
)

// A Model is a checked model with what its loader had to say.
type Model struct {
	checked *model.Model
	report  *modelfile.Report
	// instrument is nil unless the model is from Instrumented.
	instrument func(*engine.Options)
}

// New returns the handle of a checked model. One that came from no file has an empty report.
func New(checked *model.Model, report *modelfile.Report) *Model {
	return &Model{checked: checked, report: report}
}

// Usable returns an error for a nil or zero Model, which is what a failed load leaves.
func (m *Model) Usable() error {
	if m == nil || m.checked == nil {
		return errors.New("got no model, want one from Load or Build")
	}
	return nil
}

// Instrumented returns the same model, whose runs let instrument change the engine's options last.
func (m *Model) Instrumented(instrument func(*engine.Options)) *Model {
	return &Model{m.checked, m.report, instrument}
}

// Instrument makes the change that Instrumented was given, if any.
func (m *Model) Instrument(o *engine.Options) {
	if m.instrument != nil {
		m.instrument(o)
	}
}

// Checked returns the model that a run reads.
func (m *Model) Checked() *model.Model { return m.checked }

// Report returns the diagnostics of loading, and the files that were read.
func (m *Model) Report() *modelfile.Report { return m.report }

// A LoadOption changes the loader's options. The zero value changes nothing.
type LoadOption struct{ change func(*modelfile.Options) }

// NewLoadOption returns the option that calls change.
func NewLoadOption(change func(*modelfile.Options)) LoadOption { return LoadOption{change} }

// Apply changes options, whose maps must not be nil.
func (l LoadOption) Apply(o *modelfile.Options) {
	if l.change != nil {
		l.change(o)
	}
}
