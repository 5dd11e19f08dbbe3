// Package builtin holds the atomic models that model files can use without registering them.
package builtin

import "github.com/celldevs/celldevs/sim/internal/model"

// Classes returns the built-in classes by their lower-case names.
func Classes() map[string]func(*model.Parameters) (*model.Atomic, error) {
	return map[string]func(*model.Parameters) (*model.Atomic, error){}
}
