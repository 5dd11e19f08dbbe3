package lattice

import (
	"fmt"
	"slices"
	"strings"

	"github.com/celldevs/celldevs/internal/vm"
)

// A host is a tile as its machine sees it.
type host tile

func (h *host) Coordinates(lane int) []int { return h.cells.Coordinates(h.batch.Index(lane)) }

func (h *host) Notice(n vm.Notice) { h.faults.Notice(h.now, h.batch, &n) }

func (t *tile) describeNeighbourhood(place int) string {
	if t.listed != nil {
		return ""
	}
	var text strings.Builder
	text.WriteString("\nits neighbourhood:")
	fields := make([]float64, t.fields)
	for i, offset := range t.space.Neighbourhood {
		isSelf := !slices.ContainsFunc(offset, func(d int) bool { return d != 0 })
		fmt.Fprintf(&text, "\n  %s", spell(offset))
		for port, name := range t.space.Ports {
			shown := "?"
			if t.tiling.Offsets[i] != nil {
				for field := range fields {
					plane := t.visible[port*t.fields+field]
					if own := t.own[port*t.fields+field]; own != nil && isSelf {
						plane = own
					}
					fields[field] = plane.At(place + t.tiling.Shifts[i])
				}
				shown = joinFields(fields).String()
			}
			if port > 0 {
				text.WriteString("  ~" + name)
			}
			text.WriteString(" = " + shown)
		}
	}
	return text.String()
}
