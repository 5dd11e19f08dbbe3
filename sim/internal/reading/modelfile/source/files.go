package source

import "github.com/celldevs/celldevs/sim/internal/reading/text"

// Files returns the place from which the set's files are read.
func (s *Set) Files() text.Files { return s.files }
