// Package syntax turns the text of a rule section into a tree.
package syntax

import "fmt"

// A Position is a place in a file. Lines and columns count from 1, columns in characters.
type Position struct {
	File         string
	Line, Column int
	// Via is the macro use that pasted this text, or nil.
	Via *Position
}

func (p Position) String() string {
	switch {
	case p.Line == 0:
		return p.File
	case p.Column == 0:
		return fmt.Sprintf("%s:%d", p.File, p.Line)
	}
	return fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Column)
}

// A Fragment is lower-case text that lies unbroken on one line of one file.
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

// A Diagnostic is a fault or a doubt about one place in a file.
type Diagnostic struct {
	Pos      Position
	Severity Severity
	Message  string
}

func (d Diagnostic) Error() string { return d.Pos.String() + ": " + d.Message }
