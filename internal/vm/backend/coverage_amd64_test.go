//go:build !purego

package backend_test

import (
	"testing"

	"github.com/celldevs/celldevs/internal/vm/amd64"
	"github.com/celldevs/celldevs/internal/vm/isa"
)

func TestRandomProgramsReachEveryThreadedKernel(t *testing.T) {
	var programs [][]isa.Instruction
	for seed := range randomPrograms {
		programs = append(programs, newDice(seed).program())
	}
	for name, used := range amd64.Coverage(programs) {
		if !used {
			t.Errorf("no random program uses %s", name)
		}
	}
}
