package vm

import (
	"slices"

	"github.com/celldevs/celldevs/internal/vm/kernel"
)

// Code is the linked programs of a space. Any number of Machines can share it.
type Code struct {
	image    *Image
	programs []*kernel.Code
	kernels  string
}

// Link compiles the programs of a space for some kernels. It asks for an image that may have
// planes of bytes, and then for one without if the kernels would be slow on the first.
func Link(k Kernels, compile func(bytes bool) *Image) *Code {
	set := k.(kernel.Set)
	bytes := kernel.SuitsBytes(set, nil)
	image := compile(bytes)
	if bytes && slices.ContainsFunc(image.Programs, func(p ProgramImage) bool { return !kernel.SuitsBytes(set, p.Code) }) {
		image = compile(false)
	}
	code := &Code{image: image, kernels: k.Name()}
	for _, p := range image.Programs {
		code.programs = append(code.programs, k.Link(p.Code))
	}
	return code
}

// Kernels names the kernel set that runs the programs.
func (c *Code) Kernels() string { return c.kernels }

// Memory returns how many numbers a Machine needs.
func (c *Code) Memory() int { return c.image.Size }

// Fields returns the number of planes that hold one value.
func (c *Code) Fields() int { return c.image.Fields }
