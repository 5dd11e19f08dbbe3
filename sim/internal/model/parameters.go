package model

import "github.com/celldevs/celldevs/rules"

// Parameters are the keys of the section that configures one atomic model.
type Parameters struct {
	// Name is the component's, and Pos is where it is declared.
	Name       string
	Pos        rules.Position
	Arithmetic rules.Arithmetic
	// Values holds the words after each key, and Positions the key's place. Keys are in lower case.
	Values    map[string][]string
	Positions map[string]rules.Position
	// Find locates a file that the section names.
	Find func(file string) (path string, err error)
}
