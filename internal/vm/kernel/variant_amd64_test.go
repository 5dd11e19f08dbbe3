//go:build !purego

package kernel

import (
	"testing"
	"unsafe"
)

func TestRandomProgramsReachEveryKernel(t *testing.T) {
	linked := map[uintptr]bool{}
	for seed := range randomPrograms {
		for _, s := range (Set{level: avx2, threaded: true}).Link(newDice(seed).program()).steps {
			linked[s.kernel] = true
		}
	}
	for i, name := range catalogue {
		if !linked[avx2Addresses[i]] {
			t.Errorf("no random program uses %s", name)
		}
	}
}

func TestConstantsStartOnACacheLine(t *testing.T) {
	if offset := uintptr(unsafe.Pointer(constants)) % 64; offset != 0 {
		t.Errorf("got offset %d, want 0", offset)
	}
}
