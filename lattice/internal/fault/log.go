// Package fault keeps what goes wrong in the cells of a tile: the first fault, and the first case
// of each warning. "First" is by instant and then by cell, so it does not depend on the tiling.
package fault

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/geometry"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
)

// A Case is a fault or a warning in one cell.
type Case struct {
	// Cell is the cell's number in the space.
	Cell  int64
	At    lookahead.Instant
	Pos   rules.Position
	Cause string
	// Neighbourhood is what the cell saw. Only a fault has it.
	Neighbourhood string
	// Chain is set if the cause is the limit on rounds.
	Chain *Chain
	// Initial is set for a fault in a formula of initial values.
	Initial bool
}

// Warnings of one kind are reported once.
type kind struct {
	pos   rules.Position
	cause string
}

// A Log holds the faults and warnings of one tile.
type Log struct {
	tile     *geometry.Tile
	describe func(index int) string
	fault    *Case
	warnings map[kind]*Case
	// retracted has the instant at which the warnings of each cause were first found groundless.
	retracted map[string]lookahead.Instant
	losses    losses
	chains    *Chains
	share     *share
}

// NewLog returns an empty log. All tiles of a space share the chains. Describe spells out the
// neighbourhood of the cell at an index.
func NewLog(tile *geometry.Tile, chains *Chains, describe func(index int) string) *Log {
	return &Log{tile: tile, describe: describe, chains: chains, warnings: map[kind]*Case{}, retracted: map[string]lookahead.Instant{}}
}

// Fault returns that of the first cell that has failed, or nil.
func (l *Log) Fault() *Case { return l.fault }

// Fail notes a fault of the cell at an index. A tile fails in one instant only.
func (l *Log) Fail(at lookahead.Instant, index int, pos rules.Position, cause string) {
	var chain *Chain
	if cause == vm.EndlessRounds {
		chain = l.joinChain(at, index)
	}
	if cell := l.tile.Cell(index); l.fault == nil || !l.fault.Initial && cell < l.fault.Cell {
		l.fault = &Case{Cell: cell, At: at, Pos: pos, Cause: cause, Neighbourhood: l.describe(index), Chain: chain}
	}
}

// MarkInitial says that the fault so far, if any, is in a formula of initial values. No later one replaces it.
func (l *Log) MarkInitial() {
	if l.fault != nil {
		l.fault.Initial = true
	}
}

// Warn notes a warning about the cell at an index.
func (l *Log) Warn(at lookahead.Instant, index int, pos rules.Position, cause string) {
	cell, first := l.tile.Cell(index), l.warnings[kind{pos, cause}]
	if first == nil || first.At == at && cell < first.Cell {
		l.Restore(&Case{Cell: cell, At: at, Pos: pos, Cause: cause})
	}
}

// Restore takes a warning from a checkpoint. Its cell may lie in any tile.
func (l *Log) Restore(warning *Case) { l.warnings[kind{warning.Pos, warning.Cause}] = warning }

// Retract notes that the warnings with a cause are groundless, in every log of the space.
func (l *Log) Retract(at lookahead.Instant, cause string) {
	if _, known := l.retracted[cause]; !known {
		l.retracted[cause] = at
	}
}

// Notice takes a fault or a warning that the machine has met in some lanes of a batch.
func (l *Log) Notice(at lookahead.Instant, batch *bitmap.Batch, n *vm.Notice) {
	if n.Kind == vm.Loss {
		l.noteLosses(at, batch, n)
		return
	}
	cause := n.Cause(bits.TrailingZeros64(n.Lanes))
	if n.Kind == vm.Retraction {
		l.Retract(at, cause)
		return
	}
	if !n.Fatal {
		if known := l.warnings[kind{n.Pos, cause}]; known == nil || known.At == at {
			lane := l.firstLane(batch, n.Lanes)
			l.Warn(at, batch.Index(lane), n.Pos, n.Cause(lane))
		}
		return
	}
	if cause == vm.EndlessRounds {
		for lanes := n.Lanes; lanes != 0; lanes &= lanes - 1 {
			l.joinChain(at, batch.Index(bits.TrailingZeros64(lanes)))
		}
	}
	lane := l.firstLane(batch, n.Lanes)
	l.Fail(at, batch.Index(lane), n.Pos, n.Cause(lane))
}

// firstLane returns the one of some lanes whose cell comes first in the space.
func (l *Log) firstLane(batch *bitmap.Batch, lanes uint64) int {
	first := bits.TrailingZeros64(lanes)
	least := l.tile.Cell(batch.Index(first))
	for lanes &= lanes - 1; lanes != 0; lanes &= lanes - 1 {
		lane := bits.TrailingZeros64(lanes)
		if cell := l.tile.Cell(batch.Index(lane)); cell < least {
			first, least = lane, cell
		}
	}
	return first
}

// Retracted returns the causes that some logs have retracted up to an instant, in order.
func Retracted(logs []*Log, until lookahead.Instant) []string {
	var causes []string
	for _, log := range logs {
		for cause, at := range log.retracted {
			if !until.Before(at) {
				causes = append(causes, cause)
			}
		}
	}
	slices.Sort(causes)
	return slices.Compact(causes)
}

func compareCases(a, b *Case) int {
	return cmp.Or(a.At.Compare(b.At), cmp.Compare(a.Cell, b.Cell), cmp.Compare(a.Cause, b.Cause),
		cmp.Compare(a.Pos.File, b.Pos.File), cmp.Compare(a.Pos.Line, b.Pos.Line), cmp.Compare(a.Pos.Column, b.Pos.Column))
}

// Warnings returns the first case of each kind in some logs, up to an instant, by instant and then by cell.
func Warnings(logs []*Log, until lookahead.Instant) []*Case {
	retracted := Retracted(logs, until)
	var all []*Case
	for _, log := range logs {
		for _, w := range log.warnings {
			if !until.Before(w.At) && !slices.Contains(retracted, w.Cause) {
				all = append(all, w)
			}
		}
	}
	slices.SortFunc(all, compareCases)
	seen := map[kind]bool{}
	return slices.DeleteFunc(all, func(w *Case) bool {
		k := kind{w.Pos, w.Cause}
		k.pos.Via = nil // The message does not show it, and a checkpoint does not keep it.
		repeated := seen[k]
		seen[k] = true
		return repeated
	})
}
