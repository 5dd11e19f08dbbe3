package vm

import (
	"fmt"
	"slices"
	"strings"

	"github.com/celldevs/celldevs/internal/vm/amd64"
	"github.com/celldevs/celldevs/internal/vm/backend"
	"github.com/celldevs/celldevs/internal/vm/portable"
)

// Kernels are one back end's way to run programs and to move numbers. All give the same bits.
type Kernels = backend.Kernels

// kernelNames has the sets of every back end, whether or not they run here, from the fastest to the slowest.
var kernelNames = []string{"avx512", "avx512-threaded", "avx2", "avx2-threaded", "go"}

// KernelSets returns the kernels that this build runs on this processor, best first.
func KernelSets() []Kernels { return append(amd64.Kernels(), Portable()) }

// Portable returns the kernels that are written in Go.
func Portable() Kernels { return portable.Kernels{} }

// KernelsNamed returns the kernels of that name, or the best ones if name is empty.
func KernelsNamed(name string) (Kernels, error) { return choose(name, KernelSets()) }

func choose(name string, available []Kernels) (Kernels, error) {
	wanted := strings.ToLower(strings.TrimSpace(name))
	var names []string
	for _, k := range available {
		if wanted == "" || wanted == k.Name() {
			return k, nil
		}
		names = append(names, k.Name())
	}
	if slices.Contains(kernelNames, wanted) {
		return nil, fmt.Errorf("this processor or build lacks the kernel set: got %q, want %s", name, strings.Join(names, " or "))
	}
	return nil, fmt.Errorf("unknown kernel set: got %q, want %s", name, strings.Join(names, " or "))
}

// Slower returns that of two names of kernel sets which a report should give if both have run.
func Slower(a, b string) string {
	if slices.Index(kernelNames, b) > slices.Index(kernelNames, a) {
		return b
	}
	return a
}
