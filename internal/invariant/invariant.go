// Package invariant asserts what the engine's parts promise each other. The assertions are compiled
// only under the build tag "invariants", with which the random models run:
//
//	if invariant.Enabled {
//		invariant.Assert(!at.Before(q.now), "an output at %v is in the past", at)
//	}
package invariant

import "fmt"

// Assert panics unless the condition holds. Callers test Enabled first, so that other builds pay nothing.
func Assert(holds bool, format string, args ...any) {
	if !holds {
		panic("broken invariant: " + fmt.Sprintf(format, args...))
	}
}
