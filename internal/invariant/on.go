//go:build invariants

package invariant

// Enabled is set by the build tag "invariants".
const Enabled = true
