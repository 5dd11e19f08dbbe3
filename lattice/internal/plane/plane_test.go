package plane_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/plane"
	"github.com/celldevs/celldevs/lattice/internal/plane/planetest"
)

const length = 512

func contents(p *plane.Plane) []float64 {
	values := make([]float64, length)
	for index := range values {
		values[index] = p.At(index)
	}
	return values
}

func same(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }

func TestPlanesOfNumbersAndOfBytesActAsAPlainArray(t *testing.T) {
	for _, k := range vm.KernelSets() {
		for _, p := range []*plane.Plane{plane.OfNumbers(make([]float64, length), k), plane.OfBytes(make([]vm.Byte, length), k)} {
			r := rand.New(rand.NewPCG(1, 0))
			want := make([]float64, length)
			for turn := range 400 {
				change(r, p, want)
				if !slices.EqualFunc(contents(p), want, same) {
					t.Fatalf("%s, turn %d: got %v, want %v", k.Name(), turn, contents(p), want)
				}
				batch, step := planetest.RandomBatch(r, length), 1+r.IntN(3)
				var column vm.Column
				p.Gather(&column, &batch.Strips)
				row := make([]float64, 150)
				p.Read(row, 7, step)
				for i, x := range row {
					if !same(x, want[7+i*step]) || !same(column[i%vm.Lanes], want[batch.Index(i%vm.Lanes)]) {
						t.Fatalf("%s, turn %d: element %d of a row or a batch is wrong", k.Name(), turn, i)
					}
				}
			}
		}
	}
}

// change makes the same random change to a plane and to an array.
func change(r *rand.Rand, p *plane.Plane, array []float64) {
	batch, lanes, column := planetest.RandomBatch(r, length), planetest.RandomLanes(r), planetest.RandomColumn(r)
	column[0] = math.NaN()
	switch r.IntN(4) {
	case 0:
		p.Scatter(&batch.Strips, lanes, column)
		for lane := range planetest.Each(lanes) {
			array[batch.Index(lane)] = column[lane]
		}
	case 1:
		p.Fill(&batch.Strips, lanes, -column[1]-1)
		for lane := range planetest.Each(lanes) {
			array[batch.Index(lane)] = -column[1] - 1
		}
	case 2:
		row := slices.Repeat(column[:], 3)[:r.IntN(150)]
		first, step := r.IntN(50), 1+r.IntN(3)
		p.Write(row, first, step)
		for i, x := range row {
			array[first+i*step] = x
		}
	default:
		set := bitmap.New(length)
		batch.AddTo(set, lanes)
		p.FillSet(set, column[1])
		p.FillOutside(set, column[2])
		for index := range array {
			array[index] = column[2]
			if set.Has(index) {
				array[index] = column[1]
			}
		}
	}
}

func TestASetFindsThePlanesOfAQuantity(t *testing.T) {
	s := planetest.New(plane.Layout{Ports: 2, Variables: 2, Fields: 3}, length, false, vm.Own)
	variables := s.Role(vm.Variable)
	if s.Shown(1) != s.Visible[3] || s.Shown(3) != variables[3] || s.Latest[0] != nil {
		t.Error("the wrong planes are shown")
	}
	if !slices.Equal(s.Holding(1, 2), []*plane.Plane{s.Visible[5], s.Own[5]}) || !slices.Equal(s.Holding(2, 1), variables[1:2]) {
		t.Error("the wrong planes hold a quantity")
	}
	s.Visible[4].Set(9, 1)
	s.Own[4].Set(9, 2)
	if others, itself := s.Value(1, 9, false), s.Value(1, 9, true); !slices.Equal(others, []float64{0, 1, 0}) || !slices.Equal(itself, []float64{0, 2, 0}) {
		t.Errorf("got %v for the neighbours and %v for the cell, want 1 and 2 in the middle", others, itself)
	}
}
