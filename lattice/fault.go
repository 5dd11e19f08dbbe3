package lattice

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
)

// A Fault is something that went wrong when a cell was evaluated. Of the faults in the earliest
// round that has any, a run reports that of the first cell, whatever the tiling.
type Fault struct {
	Space string
	Cell  []int
	At    lookahead.Instant
	// Pos is the place in the rules.
	Pos   rules.Position
	Cause string
	// neighbourhood shows what the cell saw, one line for each offset.
	neighbourhood string
	// chain is set if the cause is the limit on rounds.
	chain *chain
	cell  Cell
	rank  int64
}

func (f *Fault) Error() string {
	round := ""
	if f.At.Round > 0 {
		round = fmt.Sprintf(", round %d", f.At.Round)
	}
	return fmt.Sprintf("%v: cell %s%s at time %v%s: %s%s%s",
		f.Pos, f.Space, spell(f.Cell), f.At.Time, round, f.Cause, f.chain.describe(), f.neighbourhood)
}

// Rank orders the faults of one round.
func (f *Fault) Rank() int64 { return f.rank }

func spell(coordinates []int) string {
	parts := make([]string, len(coordinates))
	for i, x := range coordinates {
		parts[i] = strconv.Itoa(x)
	}
	return "(" + strings.Join(parts, ",") + ")"
}

// notices keeps a tile's first fault, and the first case of each warning.
type notices struct {
	fault    *Fault
	warnings map[warningKind]*Fault
	endless  endless
}

type warningKind struct {
	pos   rules.Position
	cause string
}

func (n *notices) failure() error {
	if n.fault == nil {
		return nil
	}
	return n.fault
}

// A host is a tile as its machine sees it.
type host tile

func (h *host) Coordinates(lane int) []int { return (*tile)(h).coordinatesAt(h.batch.Place(lane)) }

func (h *host) Notice(n rules.Notice) {
	t := (*tile)(h)
	lane := bits.TrailingZeros64(n.Lanes)
	if !n.Fatal && t.warnedEarlier(n.Pos, n.Cause(lane)) {
		return
	}
	chained := n.Fatal && n.Cause(lane) == rules.EndlessRounds
	for rest := n.Lanes; rest != 0; rest &= rest - 1 {
		other := bits.TrailingZeros64(rest)
		if t.cellAt(t.batch.Place(other)) < t.cellAt(t.batch.Place(lane)) {
			lane = other
		}
		if chained {
			t.joinChain(t.batch.Place(other))
		}
	}
	if n.Fatal {
		t.fail(t.batch.Place(lane), n.Pos, n.Cause(lane))
	} else {
		t.warn(t.batch.Place(lane), n.Pos, n.Cause(lane))
	}
}

func (t *tile) newFault(place int, pos rules.Position, cause string) *Fault {
	cell := t.cellAt(place)
	return &Fault{
		Space: t.space.Name, Cell: slices.Clone(t.coordinates), At: t.now, Pos: pos, Cause: cause,
		cell: cell, rank: t.options.Rank + int64(cell),
	}
}

func (t *tile) fail(place int, pos rules.Position, cause string) {
	var joined *chain
	if cause == rules.EndlessRounds {
		joined = t.joinChain(place)
	}
	if first := t.notices.fault; first == nil || t.cellAt(place) < first.cell {
		t.notices.fault = t.newFault(place, pos, cause)
		t.notices.fault.chain = joined
		if t.listed == nil { // While initial values are being set there is no neighbourhood yet.
			t.notices.fault.neighbourhood = t.describeNeighbourhood(place)
		}
	}
}

func (t *tile) warnedEarlier(pos rules.Position, cause string) bool {
	first := t.notices.warnings[warningKind{pos, cause}]
	return first != nil && first.At != t.now
}

func (t *tile) warn(place int, pos rules.Position, cause string) {
	if t.notices.warnings == nil {
		t.notices.warnings = map[warningKind]*Fault{}
	}
	kind := warningKind{pos, cause}
	if first := t.notices.warnings[kind]; first == nil || first.At == t.now && t.cellAt(place) < first.cell {
		t.notices.warnings[kind] = t.newFault(place, pos, cause)
	}
}

func (t *tile) describeNeighbourhood(place int) string {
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
				shown = t.code.Join(fields).String()
			}
			if port > 0 {
				text.WriteString("  ~" + name)
			}
			text.WriteString(" = " + shown)
		}
	}
	return text.String()
}

// Warnings returns the first case of each kind of warning up to an instant, in the order of their instants and cells.
func (l *Lattice) Warnings(until lookahead.Instant) []*Fault {
	var all []*Fault
	for _, t := range l.tiles {
		for _, w := range t.notices.warnings {
			if !until.Before(w.At) {
				all = append(all, w)
			}
		}
	}
	slices.SortFunc(all, func(a, b *Fault) int {
		return cmp.Or(a.At.Compare(b.At), cmp.Compare(a.cell, b.cell), cmp.Compare(a.Cause, b.Cause))
	})
	seen := map[warningKind]bool{}
	return slices.DeleteFunc(all, func(w *Fault) bool {
		kind := warningKind{w.Pos, w.Cause}
		kind.pos.Via = nil // The message does not show it, and a checkpoint does not keep it.
		repeated := seen[kind]
		seen[kind] = true
		return repeated
	})
}
