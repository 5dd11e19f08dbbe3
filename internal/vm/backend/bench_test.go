package backend_test

import (
	"math"
	"testing"

	"github.com/celldevs/celldevs/internal/vm"
	. "github.com/celldevs/celldevs/internal/vm/backend"
	. "github.com/celldevs/celldevs/internal/vm/isa"
)

// The benchmarks run over a tile that fits the first-level cache, and report the time for a batch.
const (
	benchStride = 8*BatchStrips + 16
	benchRows   = 8
	benchPlane  = benchStride * (benchRows + 2)
)

// A sketch builds a program by hand, with saturating arithmetic as compiled rules have.
type sketch struct {
	program []Instruction
	memory  []float64
	used    int
}

func (k *sketch) reserve(kind Kind, n int, value float64) Operand {
	x := at(kind, k.used)
	for i := range n {
		k.memory[k.used+i] = value
	}
	k.used += (n + 7) &^ 7
	return x
}

func (k *sketch) number(v float64) Operand { return k.reserve(Scalar, 1, v) }
func (k *sketch) column() Operand          { return k.reserve(Column, Lanes, 0) }
func (k *sketch) plane(v float64) Operand  { return k.reserve(Plane, benchPlane, v) }
func (k *sketch) add(in ...Instruction)    { k.program = append(k.program, in...) }

func (k *sketch) do(op Op, x Operand) *sketch {
	k.add(Instruction{Op: op, X: x, Saturate: true, Low: tolerance})
	return k
}

func (k *sketch) keep() Operand {
	c := k.column()
	k.do(Store, c)
	return c
}

func (k *sketch) detectChange(cell Operand) {
	k.add(Instruction{Op: NearTo, X: cell, Low: tolerance, D: 1}, Instruction{Op: AndNot, D: 2, A: 0, B: 1})
}

func neighbour(x Operand, row, column int) Operand {
	return at(Plane, x.Offset+row*benchStride+column)
}

func (k *sketch) addNeighbours(v Operand) *sketch {
	return k.do(Add, neighbour(v, -1, 0)).do(Add, neighbour(v, 1, 0)).do(Add, neighbour(v, 0, -1)).do(Add, neighbour(v, 0, 1))
}

func heat(k *sketch) {
	v := k.plane(20)
	k.do(Load, v).addNeighbours(v).do(Multiply, k.number(0.2)).keep()
	k.detectChange(v)
}

func life(k *sketch) {
	v, result, d := k.plane(0), k.column(), newDice(1)
	for i := range benchPlane {
		k.memory[v.Offset+i] = float64(d.IntN(3) / 2)
	}
	is := func(n float64, d Mask) Instruction {
		return Instruction{Op: Within, Low: n - tolerance, High: n + tolerance, D: d}
	}
	k.do(Load, k.number(0))
	for i := range 9 {
		k.add(Instruction{Op: CountWithin, X: neighbour(v, i/3-1, i%3-1), Low: 1 - tolerance, High: 1 + tolerance})
	}
	k.add(is(3, 3), is(4, 4), Instruction{Op: Or, D: 4, A: 3, B: 4})
	left := Mask(0)
	for state, count := range []Mask{3, 4} {
		k.do(Load, v).add(is(float64(state), 5), Instruction{Op: And, D: 5, A: 5, B: count})
		k.add(Instruction{Op: AndSkip, D: 5, A: 5, B: left, Target: len(k.program) + 3})
		k.do(Load, k.number(1)).add(Instruction{Op: StoreWhere, X: result, A: 5}, Instruction{Op: AndNot, D: 6, A: left, B: 5})
		left = 6
	}
	k.do(Load, k.number(0)).add(Instruction{Op: StoreWhere, X: result, A: left})
	k.do(Load, result).detectChange(v)
}

func heart(k *sketch) {
	v, n := k.plane(20), k.number
	exp := func(x Operand, rate float64) *sketch { return k.do(Load, x).do(Multiply, n(rate)).do(Exponential, x) }
	decay := func(rate, scale float64) Operand { return exp(v, rate).do(Multiply, n(scale)).keep() }
	ramp := func(from, scale float64) Operand {
		gap := k.do(Load, v).do(SubtractFrom, n(from)).keep()
		below := exp(gap, 0.1).do(Subtract, n(1)).keep()
		return k.do(Load, gap).do(Multiply, n(scale)).do(Divide, below).keep()
	}
	gate := func(opening, closing Operand) Operand {
		g := k.plane(0.3)
		closed := k.do(Load, closing).do(Multiply, g).keep()
		k.do(Load, g).do(SubtractFrom, n(1)).do(Multiply, opening).do(Subtract, closed).do(Multiply, n(0.02)).do(Add, g).do(StoreWhere, g)
		return g
	}
	m := gate(ramp(25.0001, 0.1), decay(-0.0555555556, 4))
	sigmoid := exp(k.do(Load, v).do(SubtractFrom, n(30)).keep(), 0.1).do(Add, n(1)).do(DivideInto, n(1)).keep()
	h := gate(decay(-0.05, 0.07), sigmoid)
	g := gate(ramp(10.0001, 0.01), decay(-0.0125, 0.125))
	current := func(conductance, reversal float64, gates ...Operand) Operand {
		drive := k.do(Load, v).do(Subtract, n(reversal)).keep()
		k.do(Load, n(conductance))
		for _, gate := range gates {
			k.do(Multiply, gate)
		}
		return k.do(Multiply, drive).keep()
	}
	sodium, potassium, leak := current(120, 115, m, m, m, h), current(36, -12, g, g, g, g), current(0.3, 10.6)
	ions := k.do(Load, sodium).do(Add, potassium).do(Add, leak).keep()
	k.do(Load, v).do(Multiply, n(-4)).addNeighbours(v).do(Multiply, n(2)).do(Subtract, ions).do(Multiply, n(0.02)).do(Add, v).keep()
	k.detectChange(v)
}

// table is a thousand rules that each test a few neighbours and seldom hold.
func table(k *sketch) {
	v, result, d := k.plane(0), k.column(), newDice(1)
	for i := range benchPlane {
		k.memory[v.Offset+i] = float64(d.IntN(2))
	}
	for range 1000 {
		tests := 2 + d.IntN(4)
		end, lanes := len(k.program)+3*tests+2, Mask(0)
		for range tests {
			state := float64(d.IntN(5))
			k.do(Load, neighbour(v, d.IntN(3)-1, d.IntN(3)-1))
			k.add(Instruction{Op: Within, Low: state - tolerance, High: state + tolerance, D: 1})
			k.add(Instruction{Op: AndSkip, D: 2, A: lanes, B: 1, Target: end})
			lanes = 2
		}
		k.do(Load, k.number(1)).add(Instruction{Op: StoreWhere, X: result, A: 2})
	}
}

func alone(op Op) func(*sketch) {
	return func(k *sketch) { k.do(Load, k.plane(123.4)).do(op, k.number(7)).keep() }
}

func benchStrips() (rows [benchRows][BatchStrips]int32) {
	for row := range rows {
		for s := range BatchStrips {
			rows[row][s] = int32((row+1)*benchStride/8 + 1 + s)
		}
	}
	return rows
}

func BenchmarkRun(b *testing.B) {
	for _, s := range vm.KernelSets() {
		for _, c := range []struct {
			name  string
			build func(*sketch)
		}{
			{"empty", func(*sketch) {}}, {"heat", heat}, {"life", life}, {"heart", heart}, {"table", table},
			{"exp", alone(Exponential)}, {"remainder", alone(Remainder)},
		} {
			b.Run(s.Name()+"/"+c.name, func(b *testing.B) {
				k := &sketch{memory: make([]float64, 1<<14)}
				c.build(k)
				code, rows := s.Link(k.program), benchStrips()
				f := &State{Strips: new([BatchStrips]int32), Memory: k.memory, Masks: []uint64{math.MaxUint64, 6: 0}}
				for i := range b.N {
					f.Strips = &rows[i%benchRows]
					code.Run(f, nil)
				}
			})
		}
	}
}

func BenchmarkMove(b *testing.B) {
	plane, column, other, strips := make([]float64, 1<<12), new([Lanes]float64), new([Lanes]float64), new(benchStrips()[0])
	const some = 0x5a5a_ffff_0ff0_1234
	for _, s := range vm.KernelSets() {
		for _, c := range []struct {
			name string
			move func()
		}{
			{"scatterAll", func() { s.Scatter(plane, strips, math.MaxUint64, column) }},
			{"scatterSome", func() { s.Scatter(plane, strips, some, column) }},
			{"gather", func() { s.Gather(column, plane, strips) }},
			{"fill", func() { s.Fill(plane, strips, some, 1) }},
			{"match", func() { s.Match(plane, strips, 1) }},
			{"same", func() { s.Same(column, 1) }},
			{"copy", func() { s.Copy(other, column) }},
		} {
			b.Run(s.Name()+"/"+c.name, func(b *testing.B) {
				for range b.N {
					c.move()
				}
			})
		}
	}
}
