package rules

import "github.com/celldevs/celldevs/rules/internal/syntax"

type (
	// A Position is a file, a line and a column, and the macro use that led there.
	Position = syntax.Position
	// A Fragment is text with the position of its first character.
	Fragment = syntax.Fragment
	// A Diagnostic is a fault or a doubt about one point in a file.
	Diagnostic = syntax.Diagnostic
	// Severity says what a Diagnostic means for a run.
	Severity = syntax.Severity
)

const (
	// Fatal faults stop a model from loading.
	Fatal = syntax.Fatal
	// Latent faults stop a run only if a cell evaluates the faulty text.
	Latent = syntax.Latent
	// Warning marks something that runs but may not be what its author meant.
	Warning = syntax.Warning
)

// MainPort names the main value of a cell.
const MainPort = syntax.MainPort
