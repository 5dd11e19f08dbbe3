//go:build !eager

// Package threshold says when a tile turns to a way of working that pays only on large models.
// No result depends on these numbers. With the build tag eager they are so low that the small
// models of the tests take the paths of large ones.
package threshold

const (
	// CacheBytes is about what one core has to itself. A larger lattice defers its stores.
	CacheBytes = 1 << 20
	// RunWords is the number of words from which it pays to run them in one call.
	RunWords = 3
	// BlockWords of a block must be awake, and BlockCells due together, for it to be queued whole:
	// it then takes the room of all its cells.
	BlockWords, BlockCells = 8, 32
	// StaleShare scales how many cancelled outputs may stay queued before they are pruned.
	StaleShare = 4
)
