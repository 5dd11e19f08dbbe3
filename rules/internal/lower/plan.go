// Package lower gives rules their meaning: it turns the trees of one cell space into plans
// over a graph, with three-valued logic, tuples, change tests and faults spelt out.
package lower

import (
	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/rules/internal/graph"
	"github.com/celldevs/celldevs/rules/internal/syntax"
)

// A Plan evaluates a cell. Nothing in it changes a plane except the Stores, which come last.
type Plan struct {
	Before []Effect
	Rules  []*Rule
	// After applies to the cells for which no rule is true.
	After []Effect
	// Slots gives the port of each output slot. A rule fills a slot at most once.
	Slots []int
	// ReadsBags is set if a rule looks into the bag of a linked port.
	ReadsBags bool
}

// A Rule applies to the cells for which its Condition is the first to hold.
type Rule struct {
	Pos syntax.Position
	// Tested are the effects of the condition, which happen whether or not it holds.
	Tested    []Effect
	Condition *graph.Node
	Effects   []Effect
	Outputs   []Output
	// OnChange are effects that can happen only where an output has changed.
	OnChange []Effect
	// Checks look at the values of Outputs and Stores, once those have been computed.
	Checks []Effect
	Stores []Store
	Source syntax.Delay
}

// An Output is a result that has passed the change test where Changed holds.
type Output struct {
	Slot           int
	Changed, Delay *graph.Node
	Fields         []*graph.Node
}

// A Store writes a plane.
type Store struct {
	Plane        int
	Where, Value *graph.Node
}

// An Effect is something that Go code does for the cells where a mask holds.
type Effect struct {
	Kind  EffectKind
	Where *graph.Node
	// AndThen, if not nil, must hold too. It is worked out only if Where does, which is rare.
	AndThen *graph.Node
	Args    []*graph.Node
	Pos     syntax.Position
	// Text describes a fault or warning, with a %v for each of Args.
	Text string
	// Port is the index of the port of a send.
	Port int
	// Guard explains a Loss.
	Guard *Guard
	// Flag, if not 0, is raised once the effect has no more to tell. It is skipped from then on.
	Flag Flag
	// Next, if not nil, is an effect that follows this one, and is skipped with it.
	Next *Effect
}

// EffectKind is what an Effect does.
type EffectKind uint8

const (
	Fault EffectKind = iota
	Warning
	// Retraction says that the Warning with the same Text is groundless, in every cell and at any time.
	Retraction
	// Loss is a number that may have become undefined, or have overflowed.
	Loss
	Send
	// Native calls the Go function that stands for the rules.
	Native
)

// The machine defines the planes and the uniform inputs that plans use.
type (
	Role  = vm.Role
	Plane = vm.PlaneID
)

const (
	Visible  = vm.Visible
	Own      = vm.Own
	Latest   = vm.Latest
	Variable = vm.Variable
	Quantum  = vm.Quantum
	Heading  = vm.Heading
)

// The columns that a native function fills for each port.
const (
	NativeAssigned = iota
	NativeValue
	NativeDelay
	NativeColumns
)
