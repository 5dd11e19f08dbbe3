package vm

import (
	"slices"
	"testing"
)

func TestNamedFindsEveryAvailableSet(t *testing.T) {
	sets := KernelSets()
	if best, err := KernelsNamed(""); best != sets[0] || err != nil {
		t.Errorf("got %s, %v for no name, want %s", best.Name(), err, sets[0].Name())
	}
	for _, want := range append(sets, Portable()) {
		if got, err := KernelsNamed(want.Name()); got != want || err != nil {
			t.Errorf("got %s, %v, want %s", got.Name(), err, want.Name())
		}
	}
}

// named stands for a set that this processor may lack.
type named struct {
	Kernels
	name string
}

func (n named) Name() string { return n.name }

func TestChooseExplainsRefusals(t *testing.T) {
	available := []Kernels{named{name: "avx2"}, Portable()}
	if got, err := choose(" AVX2", available); got != available[0] || err != nil {
		t.Errorf("got %v, %v, want avx2", got, err)
	}
	for name, want := range map[string]string{
		"neon":   `unknown kernel set: got "neon", want avx2 or go`,
		"avx512": `this processor or build lacks the kernel set: got "avx512", want avx2 or go`,
	} {
		if _, err := choose(name, available); err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestEverySetHasARank(t *testing.T) {
	sets := KernelSets()
	for i, k := range sets {
		if !slices.Contains(kernelNames, k.Name()) {
			t.Errorf("kernelNames lacks %s", k.Name())
		}
		for _, worse := range sets[i:] {
			if a, b := Slower(k.Name(), worse.Name()), Slower(worse.Name(), k.Name()); a != worse.Name() || b != a {
				t.Errorf("got %s and %s as the slower of %s and %s", a, b, k.Name(), worse.Name())
			}
		}
	}
}
