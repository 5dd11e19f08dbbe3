// Package load makes checked models from files, from coupled models built in Go and from other checked
// models. Each remembers how it was made, so that it can be made again as an earlier release had it.
//
// The opaque types of package sim are defined as the types here, so the packages under sim convert
// one with (*load.Model)(m), and users see no more of it.
package load

import (
	"errors"

	"github.com/celldevs/celldevs/internal/guard"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile"
)

// A Model is a checked model with what its loader had to say.
type Model struct {
	checked *model.Model
	report  *modelfile.Report
	// source is nil if the model is the same in every edition.
	source  source
	edition Edition
	// flaws are those of the earlier texts in it.
	flaws []string
}

// A source can make a model again.
type source interface {
	// in returns the model in an edition, or nil if that makes no difference.
	in(Edition) (*Model, error)
}

// Bare returns a model that has no files and no other edition.
func Bare(checked *model.Model) *Model { return &Model{checked: checked, report: &modelfile.Report{}} }

// Usable returns an error for a nil or zero Model, which is what a failed load leaves.
func (m *Model) Usable() error {
	if m == nil || m.checked == nil {
		return errors.New("got no model, want one from Load or Build")
	}
	return nil
}

// Checked returns the model that a run reads.
func (m *Model) Checked() *model.Model { return m.checked }

// Report returns the diagnostics of loading, and the files that were read.
func (m *Model) Report() *modelfile.Report { return m.report }

// Call returns what a user's function loads, which is either a usable model or an error, and never a panic.
func Call(load func() (*Model, error)) (m *Model, err error) {
	err = guard.Call(func() (err error) {
		m, err = load()
		return err
	})
	if err != nil {
		return nil, err
	}
	return m, m.Usable()
}
