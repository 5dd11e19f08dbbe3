package kernel

import "testing"

func TestNamedFindsEveryAvailableSet(t *testing.T) {
	sets := Available()
	if best, err := Named(""); best != sets[0] || err != nil {
		t.Errorf("got %s, %v for no name, want %s", best.Name(), err, sets[0].Name())
	}
	for _, want := range append(sets, Set{}) {
		if got, err := Named(want.Name()); got != want || err != nil {
			t.Errorf("got %s, %v, want %s", got.Name(), err, want.Name())
		}
	}
}

func TestChooseExplainsRefusals(t *testing.T) {
	available := []Set{{level: avx2}, {}}
	if got, err := choose(" AVX2", available); got != (Set{level: avx2}) || err != nil {
		t.Errorf("got %s, %v, want avx2", got.Name(), err)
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
