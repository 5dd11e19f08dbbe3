package lattice

import (
	"fmt"
	"slices"
	"strings"
)

var quantizerKindNames = []string{Fixed: "fixed", Hysteresis: "hysteresis", Dynamic1: "dynamic1", Dynamic2: "dynamic2"}

// ParseQuantizerKind returns the kind that has a name, in any letter case.
func ParseQuantizerKind(name string) (QuantizerKind, error) {
	if i := slices.Index(quantizerKindNames, strings.ToLower(name)); i >= 0 {
		return QuantizerKind(i), nil
	}
	last := len(quantizerKindNames) - 1
	return 0, fmt.Errorf("got %q, want %s or %s", name, strings.Join(quantizerKindNames[:last], ", "), quantizerKindNames[last])
}

// String returns the name by which model files and flags know the kind.
func (k QuantizerKind) String() string {
	if int(k) >= len(quantizerKindNames) {
		return fmt.Sprintf("QuantizerKind(%d)", k)
	}
	return quantizerKindNames[k]
}

// IsDynamic reports whether the quantum changes by a ratio.
func (k QuantizerKind) IsDynamic() bool { return k == Dynamic1 || k == Dynamic2 }
