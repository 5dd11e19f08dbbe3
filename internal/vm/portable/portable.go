// Package portable is the back end that runs anywhere: an interpreter written in Go.
package portable

import (
	"slices"

	"github.com/celldevs/celldevs/internal/vm/backend"
	"github.com/celldevs/celldevs/internal/vm/isa"
)

// Kernels is the one backend.Kernels of this back end.
type Kernels struct{}

const name = "go"

func (Kernels) Name() string   { return name }
func (Kernels) HasBytes() bool { return true }

func (Kernels) Link(code []isa.Instruction) backend.Program {
	isa.Measure(code) // Go checks each index itself, so only the check of the code is needed.
	return &program{append(slices.Clone(code), isa.Instruction{Op: isa.Return})}
}

type program struct{ code []isa.Instruction }

func (*program) Kernels() string { return name }

func (p *program) Run(s *backend.State, caller backend.Caller) { interpret(p.code, s, caller) }

func (p *program) Loop(b *backend.Block) backend.Loop { return backend.EachWord(p, b) }
