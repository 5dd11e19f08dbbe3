//go:build eager

package lattice

// With the tag eager, the small models of the tests take the paths of large ones.
const (
	cacheBytes                       = 0
	leastSheafWords, leastSheafCells = 1, 2
	leastSweptWords                  = 1
	staleShare                       = 0
)
