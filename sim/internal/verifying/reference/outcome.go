package reference

import (
	"cmp"
	"fmt"
	"time"
)

// An Instant is a time and a round within it.
type Instant struct {
	Time  time.Duration
	Round int64
}

// Compare orders two instants.
func (i Instant) Compare(j Instant) int {
	return cmp.Or(cmp.Compare(i.Time, j.Time), cmp.Compare(i.Round, j.Round))
}

func (i Instant) after(delay time.Duration) Instant {
	switch {
	case delay == 0:
		return Instant{i.Time, i.Round + 1}
	case delay >= Forever-i.Time:
		return Instant{Time: Forever}
	}
	return Instant{Time: i.Time + delay}
}

// Top stands for the top model among the components.
const Top = -1

// A Sent is one value that a cell, a Generator or the top model sent.
type Sent struct {
	At              Instant
	Component, Cell int
	Port            string
	Value           Value
}

// String describes the value for a failing test.
func (s Sent) String() string {
	return fmt.Sprintf("%v round %d, component %d, cell %d, port %s: %v", s.At.Time, s.At.Round, s.Component, s.Cell, s.Port, s.Value)
}

// A Fault is a cell's failure to evaluate.
type Fault struct {
	Space string
	Cell  []int
	At    Instant
	Cause string
}

// An Outcome is all that a run shows.
type Outcome struct {
	// Trace has the values that components and events sent, and Left those that left the top model.
	Trace, Left []Sent
	// Final has the last numbers in cell order, under keys such as "space out" and "space $v".
	// A port has the last value that it sent.
	Final                map[string][]float64
	Evaluations, Outputs int64
	// End is the time of the last round.
	End   time.Duration
	Fault *Fault
	// Losses has those of each space that has any, by its name.
	Losses map[string]Loss
	// Warnings are the engine's. The reference has none but Losses.
	Warnings []string
}

// A Loss counts the cells of a space in which an operation lost a number, and gives the first.
type Loss struct {
	Cells int
	First []int
	At    Instant
}
