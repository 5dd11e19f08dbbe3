package rules

import (
	"slices"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/rules/internal/emit"
	"github.com/celldevs/celldevs/rules/internal/lower"
	"github.com/celldevs/celldevs/rules/internal/syntax"
)

func (c *compilation) Link(shifts []int, planeLength int, k vm.Kernels) *vm.Code {
	return vm.Link(k, func(bytes bool) *vm.Image { return c.image(shifts, planeLength, bytes) })
}

func (c *compilation) emit(shifts []int, planeLength int, bytes bool) *emit.Image {
	layout := emit.Layout{
		InnerAxis: c.space.InnerAxis, Shifts: slices.Clone(shifts), PlaneLength: planeLength, Tagged: c.space.Combined, Tallied: c.profiled, Bytes: bytes,
	}
	if slices.ContainsFunc(c.natives, func(n native) bool { return n.local != nil }) {
		layout.Supplied = len(c.space.Ports) * lower.NativeColumns
		layout.Bytes = false
	}
	lowered := c.analysis()
	return lowered.images.get(layout, func() *emit.Image { return emit.Emit(lowered.Lowered, layout) })
}

// image emits the programs, and gives each the Go code that it calls.
func (c *compilation) image(shifts []int, planeLength int, bytes bool) *vm.Image {
	emitted := c.emit(shifts, planeLength, bytes)
	image := &vm.Image{
		Size: emitted.Size, Masks: emitted.Masks, Constants: emitted.Constants, FirstScalar: emitted.FirstScalar,
		Rows: &emitted.Rows, RowTables: emitted.RowTables, Planes: map[vm.PlaneID]vm.PlaneLayout{},
		PlaneLength: planeLength, Fields: c.space.Fields(), Inputs: len(c.space.Inputs),
	}
	for i, id := range c.analysis().Planes {
		image.Planes[id] = emitted.Planes[i].PlaneLayout
	}
	for i, p := range emitted.Programs {
		program := vm.ProgramImage{Code: p.Code, Uniforms: &p.Uniforms, Scalars: p.Scalars, Slots: p.Slots, Cleared: p.Cleared, Tag: p.Tag}
		for _, d := range p.Delays {
			program.Choices = append(program.Choices, choiceOf(d))
		}
		called := &callees{space: &c.space, shifts: shifts, calls: p.Calls, planes: c.analysis().Planes, flags: emitted.Flags, native: c.natives[i], chooser: c.chooser}
		program.NewCaller = called.newCaller
		image.Programs = append(image.Programs, program)
	}
	return image
}

func choiceOf(d syntax.Delay) vm.Choice {
	return vm.Choice{
		Inertial: d.Kind == syntax.Inertial, Direct: d.Kind == syntax.Direct,
		From: d.Selection.From, To: d.Selection.To, FromEnd: d.Selection.FromEnd, Selects: d.Selection != syntax.Selection{},
	}
}
