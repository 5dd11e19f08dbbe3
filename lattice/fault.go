package lattice

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/celldevs/celldevs/internal/order"
	"github.com/celldevs/celldevs/lattice/internal/fault"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
)

// A Fault is something that went wrong when a cell was evaluated. Of the faults in the earliest
// round that has any, a run reports that of the first cell, whatever the tiling.
type Fault struct {
	Space string
	// Cell is nil in a warning about the whole space.
	Cell []int
	At   lookahead.Instant
	// Pos is the position in the rules.
	Pos   rules.Position
	Cause string
	// neighbourhood shows what the cell saw, one line for each offset.
	neighbourhood string
	// chain is set if the cause is the limit on rounds.
	chain *fault.Chain
	space *Space
	rank  order.FailureRank
}

func (l *Lattice) newFault(c *fault.Case) *Fault {
	return &Fault{
		Space: l.space.Name, Cell: l.space.Coordinates(nil, Cell(c.Cell)), At: c.At, Pos: c.Pos, Cause: c.Cause,
		neighbourhood: c.Neighbourhood, chain: c.Chain, space: l.space, rank: order.FailureRank(l.options.Rank).OfMember(c.Cell),
	}
}

// failure returns the fault in a tile's log, or nil.
func (l *Lattice) failure(log *fault.Log) error {
	if log.Fault() == nil {
		return nil
	}
	f := l.newFault(log.Fault())
	if log.Fault().Initial {
		f.rank = f.rank.AtStart()
	}
	return f
}

func (f *Fault) Error() string {
	if f.Cell == nil {
		return fmt.Sprintf("%v: cell space %s: %s", f.Pos, f.Space, f.Cause)
	}
	round := ""
	if f.At.Round > 0 {
		round = fmt.Sprintf(", round %d", f.At.Round)
	}
	return fmt.Sprintf("%v: cell %s%s at time %v%s: %s%s%s",
		f.Pos, f.Space, spell(f.Cell), f.At.Time, round, f.Cause, f.describeChain(), f.neighbourhood)
}

// describeChain returns a line that names the chain's first cells, or "" if the fault's own is the only one.
func (f *Fault) describeChain() string {
	if f.chain == nil {
		return ""
	}
	first, count := f.chain.Cells()
	if count == 1 {
		return ""
	}
	var names []string
	for _, cell := range first {
		names = append(names, spell(f.space.Coordinates(nil, Cell(cell))))
	}
	if more := count - int64(len(first)); more > 0 {
		names = append(names, fmt.Sprintf("and %d more", more))
	}
	return "\ncells that keep it going: " + strings.Join(names, " ")
}

// Rank orders the faults of one round.
func (f *Fault) Rank() int64 { return int64(f.rank) }

func spell(coordinates []int) string {
	parts := make([]string, len(coordinates))
	for i, x := range coordinates {
		parts[i] = strconv.Itoa(x)
	}
	return "(" + strings.Join(parts, ",") + ")"
}

// logs returns that of each tile.
func (l *Lattice) logs() []*fault.Log {
	logs := make([]*fault.Log, len(l.tiles))
	for i, t := range l.tiles {
		logs[i] = t.faults
	}
	return logs
}
