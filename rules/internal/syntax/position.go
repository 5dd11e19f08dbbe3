// Package syntax turns the text of a rule section into a tree.
package syntax

import "github.com/celldevs/celldevs/internal/source"

// A Position is a point in a file.
type Position = source.Position

// A Fragment is text that lies unbroken on one line of one file.
// A text is its fragments joined with nothing between them.
type Fragment struct {
	Text string
	Pos  Position
}

// Severity says what a Diagnostic means for a run.
type Severity uint8

const (
	// Fatal faults stop a model from loading.
	Fatal Severity = iota
	// Latent faults stop a run only if a cell evaluates the faulty text.
	Latent
	// Warning marks something that runs but may not be what its author meant.
	Warning
)

// A Diagnostic is a fault or a doubt about one point in a file.
type Diagnostic struct {
	Pos      Position
	Severity Severity
	Message  string
}

func (d Diagnostic) Error() string { return d.Pos.String() + ": " + d.Message }
