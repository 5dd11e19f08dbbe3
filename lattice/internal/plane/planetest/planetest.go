// Package planetest makes planes without a machine, for the tests of a tile's parts.
package planetest

import (
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/plane"
	"github.com/celldevs/celldevs/lattice/internal/store"
	"github.com/celldevs/celldevs/lattice/internal/wake"
)

// New returns planes of zeros: the visible ones, the variables, and all those of some more roles.
// The visible ones hold bytes if that is asked for.
func New(layout plane.Layout, length int, bytes bool, more ...vm.Role) *plane.Set {
	set := plane.NewSet(zeros{length, bytes, append(more, vm.Visible, vm.Variable)}, layout, Kernels())
	return &set
}

// Kernels returns the best that this processor runs.
func Kernels() vm.Kernels { return vm.KernelSets()[0] }

type zeros struct {
	length int
	bytes  bool
	roles  []vm.Role
}

func (z zeros) Plane(role vm.Role, _ int) []float64 {
	if !slices.Contains(z.roles, role) || z.bytes && role == vm.Visible {
		return nil
	}
	return make([]float64, z.length)
}

func (z zeros) BytePlane(role vm.Role, _ int) []vm.Byte {
	if !z.bytes || role != vm.Visible {
		return nil
	}
	return make([]vm.Byte, z.length)
}

// RandomBatch returns one word, or else eight distinct strips, below some index.
func RandomBatch(r *rand.Rand, end int) *bitmap.Batch {
	batch := &bitmap.Batch{Word: bitmap.Scattered}
	if r.IntN(2) == 0 {
		batch.SetWord(r.IntN(end / vm.Lanes))
		return batch
	}
	for i, strip := range r.Perm(end / vm.StripCells)[:len(batch.Strips)] {
		batch.Strips[i] = int32(strip)
	}
	return batch
}

// RandomLanes returns one lane, a few, many or all.
func RandomLanes(r *rand.Rand) uint64 {
	one := uint64(1) << r.IntN(vm.Lanes)
	return one | []uint64{0, r.Uint64() & r.Uint64() & r.Uint64() & r.Uint64(), r.Uint64(), ^uint64(0)}[r.IntN(4)]
}

// RandomColumn returns whole numbers that a byte can hold.
func RandomColumn(r *rand.Rand) *vm.Column {
	column := new(vm.Column)
	for lane := range column {
		column[lane] = float64(r.IntN(100))
	}
	return column
}

// Each yields the number of each of some lanes.
func Each(lanes uint64) iter.Seq[int] {
	return func(yield func(int) bool) {
		for lane := range vm.Lanes {
			if lanes>>lane&1 == 1 && !yield(lane) {
				return
			}
		}
	}
}

// Writer returns a writer of some planes, and a waker that wakes just the cells that it is told of.
func Writer(planes *plane.Set, length int, recycle func(*plane.Block), defers bool) (*store.Writer, *wake.Waker) {
	all := bitmap.New(length)
	all.AddRange(0, length)
	waker := wake.NewWaker(wake.NewSpread([]int{0}), all, Kernels())
	return store.NewWriter(store.Config{Planes: planes, Senders: waker, Kernels: Kernels(), Recycle: recycle, Defers: defers}), waker
}

// Woken ends a waker's round, and returns the cells that woke.
func Woken(w *wake.Waker, length int) bitmap.Bitmap {
	woken := bitmap.New(length)
	for _, word := range w.Wake(true).Words {
		woken[word.Index] = word.Lanes
	}
	return woken
}
