// Package quantize stands between a tile's delay and its neighbours. Each cell gets to read its own
// values when they are due, and a quantizer decides which of them the others see.
package quantize

import (
	"math/bits"
	"slices"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/pending"
	"github.com/celldevs/celldevs/lattice/internal/plane"
	"github.com/celldevs/celldevs/lattice/internal/wake"
)

// A Quantizer returns those of some lanes whose own value of a port is to be sent.
type Quantizer func(batch *bitmap.Batch, lanes uint64) (sent uint64)

// A Filter applies the quantizers of one tile.
type Filter struct {
	planes     *plane.Set
	waker      *wake.Waker
	quantizers []Quantizer
	// ports are set for those that have an own value.
	ports []bool
}

// NewFilter returns nil if no cell has an own value. It takes a quantizer for each port, or nil for one that has none.
func NewFilter(planes *plane.Set, waker *wake.Waker, quantizers []Quantizer) *Filter {
	ports := make([]bool, planes.Ports)
	for port := range ports {
		ports[port] = planes.Own[port*planes.Fields] != nil
	}
	if !slices.Contains(ports, true) {
		return nil
	}
	return &Filter{planes, waker, quantizers, ports}
}

// Apply makes the values that are due the cells' own, and leaves those that are to be sent.
func (f *Filter) Apply(due *pending.Outputs) { due.Filter(f.ports, f.pass) }

func (f *Filter) pass(port int, batch *bitmap.Batch, lanes uint64, fields []*vm.Column) uint64 {
	for field, column := range fields {
		own := f.planes.Own[port*len(fields)+field]
		if lanes&(lanes-1) == 0 {
			lane := bits.TrailingZeros64(lanes) & 63
			own.Set(batch.Index(lane), column[lane])
		} else {
			own.Scatter(&batch.Strips, lanes, column)
		}
	}
	if f.quantizers[port] == nil {
		return lanes
	}
	f.waker.WakeBatch(batch, lanes) // A cell sees its own change, sent or not.
	return f.quantizers[port](batch, lanes)
}
