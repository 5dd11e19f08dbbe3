// Package output writes the formats of a run's numbers: NumPy's, VTK's and CSV.
package output

import "github.com/celldevs/celldevs/internal/outfile"

// File is package outfile's.
type File = outfile.File

// Create is package outfile's.
func Create(path string) (*File, error) { return outfile.Create(path) }
