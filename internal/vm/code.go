package vm

import "github.com/celldevs/celldevs/internal/vm/backend"

// Code is the linked programs of a space. Any number of Machines can share it.
type Code struct {
	image    *Image
	programs []backend.Program
	kernels  string
}

// Link compiles the programs of a space for some kernels. If those have bytes, it asks for an image that
// may use them. It asks again for one that does not if the back end falls back to kernels without.
func Link(k Kernels, compile func(bytes bool) *Image) *Code {
	code := link(k, compile(k.HasBytes()))
	if k.HasBytes() && code.kernels != k.Name() {
		return link(k, compile(false))
	}
	return code
}

func link(k Kernels, image *Image) *Code {
	code := &Code{image: image, kernels: k.Name()}
	for _, p := range image.Programs {
		program := linked.link(k, p.Code)
		code.programs = append(code.programs, program)
		code.kernels = Slower(code.kernels, program.Kernels())
	}
	return code
}

// Kernels names the kernel set that really runs the programs, or the slowest if they differ.
func (c *Code) Kernels() string { return c.kernels }

// Memory returns how many numbers a Machine needs.
func (c *Code) Memory() int { return c.image.Size }

// Fields returns the number of planes that hold one value.
func (c *Code) Fields() int { return c.image.Fields }
