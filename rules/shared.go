package rules

import (
	"reflect"
	"slices"
	"sync"

	"github.com/celldevs/celldevs/rules/internal/emit"
	"github.com/celldevs/celldevs/rules/internal/lower"
)

// mostKept bounds the compilations that a section keeps, and the layouts of each.
const mostKept = 4

// A recent keeps the last few results of a costly function. Concurrent callers work each out once.
type recent[K, V any] struct {
	mutex   sync.Mutex
	entries []recentEntry[K, V]
}

type recentEntry[K, V any] struct {
	key   K
	value func() V
}

// get returns the result for a key, which must not change afterwards.
func (r *recent[K, V]) get(key K, compute func() V) V {
	r.mutex.Lock()
	// Syntax trees are not walked where their pointers are equal, as they are for the runs of one model.
	i := slices.IndexFunc(r.entries, func(e recentEntry[K, V]) bool { return reflect.DeepEqual(e.key, key) })
	if i < 0 {
		if len(r.entries) == mostKept {
			r.entries = slices.Delete(r.entries, 0, 1)
		}
		i = len(r.entries)
		r.entries = append(r.entries, recentEntry[K, V]{key, sync.OnceValue(compute)})
	}
	value := r.entries[i].value
	r.mutex.Unlock()
	return value()
}

// compilations belong to a section, so the runs of one model share them, and they are freed with the model.
type compilations = recent[lowering, *lowered]

// A lowering is all that lower.Lower depends on.
type lowering struct {
	space   lower.Space
	sources []lower.Source
}

// A lowered space keeps its programs for each layout of the planes.
type lowered struct {
	*lower.Lowered
	images recent[emit.Layout, *emit.Image]
}

// analysis lowers the programs that have been added, unless an earlier run has.
func (c *compilation) analysis() *lowered {
	if c.lowered == nil {
		key := lowering{c.space.Clone(), c.sources}
		c.lowered = c.shared.get(key, func() *lowered { return &lowered{Lowered: lower.Lower(&key.space, key.sources)} })
	}
	return c.lowered
}
