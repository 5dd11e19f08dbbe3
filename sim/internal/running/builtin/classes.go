// Package builtin holds the atomic models that model files can use without registering them.
// Those written here behave as CD++'s classes of the same names, on the public API of package devs.
package builtin

import (
	"slices"

	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/devs"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
	"github.com/celldevs/celldevs/sim/internal/running/tpn"
)

// Classes returns the built-in classes by their lower-case names.
func Classes() map[string]func(*model.Parameters) (*model.Atomic, error) {
	qssKeys := []string{"x0", "dqmin", "dqrel", "gain", "debug"}
	return map[string]func(*model.Parameters) (*model.Atomic, error){
		"generator":  model.AdaptClass(newGenerator, slices.Concat(distributionKeys, []string{"initial", "increment"})...),
		"queue":      model.AdaptClass(newQueue, "preparation"),
		"cpu":        model.AdaptClass(newCPU, distributionKeys...),
		"transducer": model.AdaptClass(newTransducer, "frecuence", "timeunit"),
		"qss1":       model.AdaptClass(qssClass(1), qssKeys...),
		"qss2":       model.AdaptClass(qssClass(2), qssKeys...),
		"qss3":       model.AdaptClass(qssClass(3), qssKeys...),
		"petri":      tpn.Class,
	}
}

// WordKeys are the keys of these classes that take neither a number nor a time.
var WordKeys = []string{"distribution", "net", "times"}

// The ports that most classes have.
const (
	in  devs.Input[rules.Value]  = "in"
	out devs.Output[rules.Value] = "out"
)

// optional reads a key that may be absent.
func optional[T any](p *devs.Parameters, read func(key string) T, key string, otherwise T) T {
	if p.Has(key) {
		return read(key)
	}
	return otherwise
}

// rounded gives x the precision that the model's arithmetic has for parameters and draws.
func rounded(x float64, a rules.Arithmetic) float64 {
	if a == rules.CDPP {
		return float64(float32(x))
	}
	return x
}
