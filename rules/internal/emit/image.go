// Package emit turns plans into column programs, and lays out the memory that they work on.
package emit

import (
	"slices"

	"github.com/celldevs/celldevs/internal/vm/isa"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/rules/internal/graph"
	"github.com/celldevs/celldevs/rules/internal/lower"
	"github.com/celldevs/celldevs/rules/internal/syntax"
)

// A Layout says how cells lie in a plane.
type Layout struct {
	InnerAxis int
	// Shifts gives the distance from a cell to each of its neighbours.
	Shifts []int
	// PlaneLength is a whole number of strips.
	PlaneLength int
	// Supplied is the number of columns that native functions fill. They come first.
	Supplied int
	// Tagged asks for a column that says which rule made each output.
	Tagged bool
	// Tallied asks for a Tally wherever the flow of a program can change.
	Tallied bool
	// Bytes allows planes of bytes.
	Bytes bool
}

// An Image is the programs of one space. Their memory holds columns, scalars, row tables and planes, in that order.
type Image struct {
	Programs []*Program
	// Constants are the first values of the scalars.
	Constants []float64
	// Rows computes, from the coordinates of a row, what RowTables hold.
	Rows      graph.Formula
	RowTables []vm.RowTable
	// Masks is their number. The lower.Flag f is the mask at Flags + f, which is full once it is raised.
	Masks, Flags int
	Planes       []Plane
	// FirstScalar and Size are offsets in memory.
	FirstScalar, Size int

	layout    Layout
	columns   int
	constants map[*graph.Node]int
	rows      map[*graph.Node]int
}

// A Plane has numbers or bytes from some offset in memory on.
type Plane struct {
	vm.PlaneLayout
	// saving estimates how many instructions on columns the programs save because it has bytes.
	saving int
}

// A Program evaluates one plan.
type Program struct {
	Code  []isa.Instruction
	Calls []Call
	// Uniforms computes the Scalars that change from batch to batch.
	Uniforms graph.Formula
	Scalars  []vm.Scalar
	Slots    []vm.SlotLayout
	// Cleared is the number of masks after the first that must be empty when a run starts.
	Cleared int
	// Tag holds an index into Delays for each lane with an output, if the layout is Tagged.
	Tag    isa.Operand
	Delays []syntax.Delay
}

// A Call is work that a program hands to Go code: a Tally, an Effect, or a Term that fills Result.
type Call struct {
	Tally  *Tally
	Effect *lower.Effect
	Term   *graph.Term
	Args   []isa.Operand
	Result isa.Operand
}

// Emit compiles the plans of a space. A quantity that fits a byte gets planes of them, unless the
// rules would spend more on making numbers of those than they save on tests.
func Emit(space *lower.Lowered, layout Layout) *Image {
	var small [][]int
	if layout.Bytes {
		small = slices.Clone(space.Small)
	}
	image := emitWith(space, layout, small)
	tried := len(small)
	small = slices.DeleteFunc(small, func(planes []int) bool {
		saving := 0
		for _, i := range planes {
			saving += image.Planes[i].saving
		}
		return saving < -trafficSaving
	})
	if len(small) < tried {
		image = emitWith(space, layout, small)
	}
	image.Flags = image.Masks - 1
	image.Masks += int(space.Flags)
	image.relocate()
	return image
}

func emitWith(space *lower.Lowered, layout Layout, small [][]int) *Image {
	image := &Image{
		Planes: make([]Plane, len(space.Planes)),
		layout: layout, constants: map[*graph.Node]int{}, rows: map[*graph.Node]int{}, columns: layout.Supplied,
	}
	for _, i := range slices.Concat(small...) {
		image.Planes[i].Bytes = true
	}
	for i, p := range image.Planes {
		image.Planes[i].Offset = image.Size
		if p.Bytes {
			image.Size += wholeColumns(layout.PlaneLength / 8)
		} else {
			image.Size += layout.PlaneLength
		}
	}
	for _, plan := range space.Plans {
		image.Programs = append(image.Programs, newEmitter(image).plan(plan))
	}
	return image
}

func wholeColumns(numbers int) int { return (numbers + isa.Lanes - 1) / isa.Lanes * isa.Lanes }

// relocate makes every offset count from the start of memory, now that each region's size is known.
func (im *Image) relocate() {
	strips := im.layout.PlaneLength / isa.StripCells
	im.FirstScalar = im.columns * isa.Lanes
	firstRow := im.FirstScalar + len(im.Constants)
	firstPlane := wholeColumns(firstRow + len(im.RowTables)*strips)
	im.Size += firstPlane
	for i := range im.Planes {
		im.Planes[i].Offset += firstPlane
	}
	for i := range im.RowTables {
		im.RowTables[i].Offset = firstRow + i*strips
	}
	move := func(x *isa.Operand) {
		switch x.Kind {
		case isa.Scalar:
			x.Offset += im.FirstScalar
		case isa.Row:
			x.Offset = im.RowTables[x.Offset].Offset
		case isa.Plane:
			x.Offset += firstPlane
		case isa.BytePlane:
			x.Offset += 8 * firstPlane
		}
	}
	for _, p := range im.Programs {
		for i := range p.Code {
			if p.Code[i].X != noOperand {
				move(&p.Code[i].X)
			}
			if flag := p.Code[i].B - firstFlag; flag > 0 {
				p.Code[i].B = isa.Mask(im.Flags) + flag
			}
		}
		for _, call := range p.Calls {
			for i := range call.Args {
				move(&call.Args[i])
			}
		}
		for i := range p.Scalars {
			p.Scalars[i].Offset += im.FirstScalar
		}
		for i := range p.Slots {
			move(&p.Slots[i].Delay)
		}
	}
}

// noOperand is the operand of an instruction that has none. Scalar 0 is never used, so that it cannot be mistaken for one.
var noOperand isa.Operand

func (im *Image) scalar(first float64) isa.Operand {
	if im.Constants == nil {
		im.Constants = []float64{0}
	}
	im.Constants = append(im.Constants, first)
	return isa.Operand{Kind: isa.Scalar, Offset: len(im.Constants) - 1}
}

func (im *Image) constant(n *graph.Node) isa.Operand {
	if _, ok := im.constants[n]; !ok {
		im.constants[n] = im.scalar(n.Low).Offset
	}
	return isa.Operand{Kind: isa.Scalar, Offset: im.constants[n]}
}

func (im *Image) plane(index, shift int) isa.Operand {
	if im.Planes[index].Bytes {
		return isa.Operand{Kind: isa.BytePlane, Offset: 8*im.Planes[index].Offset + shift}
	}
	return isa.Operand{Kind: isa.Plane, Offset: im.Planes[index].Offset + shift}
}

const (
	// A row table takes a byte a cell, so only a few costly nodes get one.
	mostRowTables = 12
	leastRowCost  = 2
)

// row returns the table of a node that is hoisted out of the rules.
func (im *Image) row(n *graph.Node) (isa.Operand, bool) {
	table, ok := im.rows[n]
	if !ok && (n.Op == graph.Position ||
		n.Varies == graph.ByRow && !n.IsMask() && n.Cost >= leastRowCost && len(im.RowTables) < mostRowTables) {
		table = len(im.RowTables)
		ok = true
		im.rows[n] = table
		im.RowTables = append(im.RowTables, vm.RowTable{Value: im.Rows.Include(n), Advances: n.Varies == graph.ByCell})
	}
	return isa.Operand{Kind: isa.Row, Offset: table}, ok
}

func (im *Image) isHoisted(n *graph.Node) bool {
	_, ok := im.row(n)
	return ok
}
