// Package source says where in a user's file something was written.
package source

import "fmt"

// A Position is a point in a file. Lines and columns count from 1, columns in characters.
// Users see it as rules.Position, so its fields and methods are promises.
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
