package lattice

import (
	"math"
	"math/bits"
	"slices"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/plane"
)

// formulaRound keys the draws of initial formulas apart from those of any real round.
const formulaRound = 1 << 32

// A listedRun is Field.Cells[first:][:cells]: cells that follow one another in one tile, from place on.
type listedRun struct {
	first        int
	place, cells int32
}

// placeValues hands each tile the initial values that are listed for its cells.
func (l *Lattice) placeValues() {
	fields := l.space.fields()
	for _, t := range l.tiles {
		t.listed = make([][]listedRun, len(fields))
	}
	for quantity, field := range fields {
		if len(field.Cells) == 0 {
			continue
		}
		if quantity > 0 && len(fields[quantity-1].Cells) == len(field.Cells) && &fields[quantity-1].Cells[0] == &field.Cells[0] {
			for _, t := range l.tiles {
				t.listed[quantity] = t.listed[quantity-1]
			}
			continue
		}
		last := len(l.space.Size) - 1
		for first := 0; first < len(field.Cells); {
			rest := field.Cells[first:]
			t, place := l.locate(rest[0].Cell)
			n, most := 1, min(len(rest), t.box.High[last]-int(rest[0].Cell%Cell(l.space.Size[last])))
			for n < most && rest[n].Cell == rest[0].Cell+Cell(n) {
				n++
			}
			t.listed[quantity] = append(t.listed[quantity], listedRun{first, int32(place), int32(n)})
			first += n
		}
	}
}

// planesOf returns every plane that starts with one field of a quantity.
func (t *tile) planesOf(quantity, field int) []*plane.Plane {
	ports, i := len(t.space.Ports), quantity*t.fields+field
	if quantity >= ports {
		return []*plane.Plane{t.variables[i-ports*t.fields]}
	}
	return slices.DeleteFunc([]*plane.Plane{t.visible[i], t.own[i], t.latest[i]}, func(p *plane.Plane) bool { return p == nil })
}

func (t *tile) setInitialValues() {
	step := t.tiling.Strides[len(t.space.Size)-1]
	for quantity, initial := range t.space.fields() {
		if formula := t.programs.formulas[quantity]; formula != none {
			t.machine.SetInstant(0, formulaRound+int64(quantity), false)
			t.eachInteriorBatch(func(batch *bitmap.Batch, lanes uint64) {
				t.batch = batch
				t.machine.Run(formula, &batch.Strips, lanes)
			})
		}
		for field := range t.fields {
			planes := t.planesOf(quantity, field)
			for _, p := range planes {
				t.setField(p, planes[0], &initial, field)
				for _, run := range t.listed[quantity] {
					for i, cell := range initial.Cells[run.first:][:run.cells] {
						vm.Split(t.fieldRoom, cell.Value)
						p.Set(int(run.place)+i*step, t.fieldRoom[field])
					}
				}
			}
		}
	}
	t.listed = nil
	t.setQuanta()
	t.closeBorder()
}

// setField fills a plane with the values that every cell has. A formula has left its own in computed.
func (t *tile) setField(p, computed *plane.Plane, initial *Field, field int) {
	switch {
	case field > 0 && (initial.Dense != nil || initial.Formula != nil):
		t.fill(p, math.NaN())
	case initial.Dense != nil:
		step := t.space.stride(t.tiling.Inner)
		t.eachRow(t.box, func(place, cells int, first []int) {
			from := initial.Dense[t.space.CellAt(first):]
			if step == 1 {
				p.Write(from[:cells], place, 1)
				return
			}
			for i := range cells {
				p.Set(place+i, from[i*step])
			}
		})
	case initial.Formula != nil:
		p.Copy(0, computed, 0, t.tiling.PlaneLength)
	default:
		vm.Split(t.fieldRoom, initial.Fill)
		t.fill(p, t.fieldRoom[field])
	}
}

// stride is the distance in cell order between cells that are adjacent on an axis.
func (s *Space) stride(axis int) int {
	stride := 1
	for _, size := range s.Size[axis+1:] {
		stride *= size
	}
	return stride
}

// fill sets every cell of a fresh plane. Zeros are there already, in pages that need not be touched.
func (t *tile) fill(p *plane.Plane, x float64) {
	if math.Float64bits(x) != 0 {
		t.eachInteriorBatch(func(batch *bitmap.Batch, lanes uint64) { p.Fill(&batch.Strips, lanes, x) })
	}
}

// closeBorder makes all that lies around the tile undefined. Where that is another tile, its initial values follow.
func (t *tile) closeBorder() {
	if t.space.Border != Open {
		return
	}
	var batch bitmap.Batch
	for _, p := range t.visible {
		for word, inside := range t.interior {
			if ^inside != 0 {
				batch.SetWord(word)
				p.Fill(&batch.Strips, ^inside, math.NaN())
			}
		}
	}
}

func (t *tile) eachInteriorBatch(visit func(batch *bitmap.Batch, lanes uint64)) {
	var batch bitmap.Batch
	for word, lanes := range t.interior {
		if lanes != 0 {
			batch.SetWord(word)
			visit(&batch, lanes)
		}
	}
}

// sendInitialValues has every cell send every port. The planes hold the values already, so
// entries are made only where something else needs them.
func (t *tile) sendInitialValues() {
	everywhere := t.traced || t.bags.planes != nil
	t.eachInteriorBatch(func(batch *bitmap.Batch, lanes uint64) {
		if everywhere || batch.In(t.seams.cells)&lanes != 0 || t.links.exitCells != nil && batch.In(t.links.exitCells) != 0 {
			t.sendPorts(t.visible, batch, lanes)
			return
		}
		batch.AddTo(&t.sent, lanes)
		t.outputs += int64(bits.OnesCount64(lanes) * len(t.space.Ports))
	})
}
