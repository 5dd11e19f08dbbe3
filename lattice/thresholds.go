//go:build !eager

package lattice

// These say when a tile turns to a way of working that pays only on large models. No result depends on them.
const (
	// cacheBytes is about what one core has to itself. Larger lattices prefetch.
	cacheBytes = 1 << 20
	// A sheaf takes the room of a whole group, so it needs so many woken words, and so many cells that are due together.
	leastSheafWords, leastSheafCells = 8, 32
	// leastSweptWords is the number of words from which a sweep, and the room for its results, pays.
	leastSweptWords = 3
	// staleShare scales how many preempted outputs may stay queued before they are pruned.
	staleShare = 4
)
