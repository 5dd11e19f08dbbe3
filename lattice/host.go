package lattice

import (
	"fmt"
	"slices"
	"strings"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/link"
	"github.com/celldevs/celldevs/rules"
)

// A host is a tile as its machine sees it.
type host tile

// Coordinates implements vm.Host.
func (h *host) Coordinates(lane int) []int {
	return h.cells.Coordinates(h.evaluator.Running().Index(lane))
}

// Notice implements vm.Host.
func (h *host) Notice(n vm.Notice) { h.faults.Notice(h.now, h.evaluator.Running(), &n) }

// Send queues a value for the next round.
func (h *host) Send(lane, send int, fields []float64, pos rules.Position) {
	index := h.evaluator.Running().Index(lane)
	switch port := h.planes.Ports + send; {
	case !h.exits.Has(port, index):
		h.faults.Fail(h.now, index, pos, "send on port "+h.lattice.space.Sends[send]+", which is not a linked output of the cell")
	case (*tile)(h).inLastRound():
		h.faults.Fail(h.now, index, pos, vm.EndlessRounds)
	default:
		h.queue.AddValue(h.now.After(0), port, index, fields)
	}
}

// describeNeighbourhood shows, for a fault, what the cell at an index sees.
func (h *host) describeNeighbourhood(index int) string {
	if h.setup != nil {
		return "" // The initial values are still being set.
	}
	var text strings.Builder
	text.WriteString("\nits neighbourhood:")
	for i, offset := range h.lattice.space.Neighbourhood {
		isSelf := !slices.ContainsFunc(offset, func(d int) bool { return d != 0 })
		fmt.Fprintf(&text, "\n  %s", spell(offset))
		for port, name := range h.lattice.space.Ports {
			if port > 0 {
				text.WriteString("  ~" + name)
			}
			shown := "?"
			if h.cells.Offsets[i] != nil {
				shown = link.Value(h.planes.Value(port, index+h.cells.Shifts[i], isSelf)).String()
			}
			text.WriteString(" = " + shown)
		}
	}
	return text.String()
}
