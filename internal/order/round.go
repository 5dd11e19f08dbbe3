// Package order lays out the two numbers that order what happens at one time: the round of an
// instant, and the rank of a value or a failure within a round.
//
// Their bits key random draws and go into checkpoints, so a change here changes results.
package order

import "math"

// A Round is the second part of an instant. Its high half counts turns, and its low half the zero
// delays since the turn began.
//
// Atomic models that are in conflict fire one to a turn. Since no chain of zero delays leaves its
// turn, the order of instants alone puts all effects of one firing before the next firing.
type Round int64

const turnShift = 32

const (
	// MostRounds is the highest limit on the turns of a time, and on the rounds of a turn.
	MostRounds = 1<<31 - 2

	// Final follows every round that a model can reach. Observers read the cells in it.
	Final Round = math.MaxInt64 - 1<<31
)

// Turn returns the number of turns before the round's own.
func (r Round) Turn() int64 { return int64(r >> turnShift) }

// InTurn returns the number of rounds since the round's turn began.
func (r Round) InTurn() int64 { return int64(r & (1<<turnShift - 1)) }

// NextTurn returns the first round of the next turn.
func (r Round) NextTurn() Round { return Round(r.Turn()+1) << turnShift }

// FormulaRound keys the draws of the formula that gives a port or a variable its initial values.
// No step is taken in it.
func FormulaRound(quantity int) Round { return 1<<turnShift + Round(quantity) }
