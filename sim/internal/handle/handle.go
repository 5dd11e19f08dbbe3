// Package handle lets the public packages under sim reach what sim's opaque types hide. Those are
// defined as the types here, so (*handle.Model)(m) converts one, and users see no more of it.
package handle

import (
	"github.com/celldevs/celldevs/sim/internal/model"
	"github.com/celldevs/celldevs/sim/internal/modelfile"
)

// A Model is a checked model with what its loader had to say.
type Model struct {
	checked *model.Model
	report  *modelfile.Report
}

// New returns the handle of a checked model. One that came from no file has an empty report.
func New(checked *model.Model, report *modelfile.Report) *Model { return &Model{checked, report} }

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
