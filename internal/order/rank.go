package order

import "math"

// A BagRank orders the values that reach a model in one round: by the component that sent them,
// and then by its port.
type BagRank int64

const (
	portBits = 32
	lastPort = 1<<portBits - 1
)

// FromPort ranks what a component sends on a port. Component -1 is the environment, which comes first.
func FromPort(component, port int) BagRank { return BagRank(component+1)<<portBits | BagRank(port) }

// FromSelf ranks what a component sends to itself, which follows what comes from its ports.
func FromSelf(component int) BagRank { return FromPort(component, lastPort) }

// A FailureRank orders the failures of one round, of which a run reports the least: by component,
// and then by the cell or the atomic model within it.
type FailureRank int64

const memberBits = 40

// MostMembers is the number of cells or atomic models that one component can have.
const MostMembers = 1 << memberBits

// OfComponent ranks the failure of a component's first member.
func OfComponent(component int) FailureRank { return FailureRank(component) << memberBits }

// OfMember ranks the failure of a cell or an atomic model, given the rank of its component.
func (r FailureRank) OfMember(member int64) FailureRank { return r + FailureRank(member) }

// AtStart moves a failure of initial values before all others, which may only be its effects.
func (r FailureRank) AtStart() FailureRank { return r + math.MinInt64 }
