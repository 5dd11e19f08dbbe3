package rules

import "github.com/celldevs/celldevs/internal/vm"

// Kernels are the routines that evaluate rules on one kind of processor. All give the same bits.
// The zero value is those written in Go.
type Kernels struct{ chosen vm.Kernels }

func (k Kernels) set() vm.Kernels {
	if k.chosen == nil {
		return vm.Portable()
	}
	return k.chosen
}

// Name returns one of KernelSets.
func (k Kernels) Name() string { return k.set().Name() }

// KernelSets returns the names of the kernels that this processor runs, best first.
func KernelSets() []string {
	var names []string
	for _, set := range vm.KernelSets() {
		names = append(names, set.Name())
	}
	return names
}

// KernelsNamed returns the kernels of that name, or the best ones if name is empty.
func KernelsNamed(name string) (Kernels, error) {
	set, err := vm.KernelsNamed(name)
	if err != nil || set == vm.Portable() {
		return Kernels{}, err
	}
	return Kernels{set}, nil
}
