package rules

// This file holds the plumbing between rules and lattice that early releases exported. Nothing in the
// module uses it. Its types are its own and are converted at each call, so that the machine can change
// without changing them.

import (
	"time"
	"unsafe"

	"github.com/celldevs/celldevs/internal/vm/backend"
	"github.com/celldevs/celldevs/internal/vm/isa"

	"github.com/celldevs/celldevs/internal/compiler"
	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/internal/vm/draw"
	"github.com/celldevs/celldevs/rules/random"
)

// Deprecated: Run rules through package sim.
const (
	// StripCells is the number of adjacent cells in a strip: one cache line of a plane.
	StripCells = 8
	// Lanes is the number of cells in a batch. Lane i is cell i%8 of strip i/8, and bit i of a mask.
	Lanes = 64
	// SweepWords is the most words that one Sweep takes.
	SweepWords = 16
	// EndlessRounds is the cause of the fault that ends a chain of zero delays.
	EndlessRounds = vm.EndlessRounds
)

// A Role is what a plane holds.
//
// Deprecated: Run rules through package sim.
type Role uint8

// The roles of planes. Those up to Variable have Code.Fields planes for each port or variable.
//
// Deprecated: Run rules through package sim.
const (
	Visible  Role = iota // the last value that a port sent
	Own                  // what the cell itself reads, where that can differ
	Latest               // the last result, under inertial and combined delays
	Variable             // a state variable
	Quantum              // a quantum that adapts: a port's, or past their number that of the Bands
	Heading              // the sign of a port's last change
	BagCount             // how many values a port sent in this round; 0 between rounds
	BagSum
	BagMin
	BagMax
	BagFirst
	BagLast
)

var machineRoles = map[Role]vm.Role{
	Visible: vm.Visible, Own: vm.Own, Latest: vm.Latest, Variable: vm.Variable, Quantum: vm.Quantum, Heading: vm.Heading,
	BagCount: vm.BagCount, BagSum: vm.BagSum, BagMin: vm.BagMin, BagMax: vm.BagMax, BagFirst: vm.BagFirst, BagLast: vm.BagLast,
}

// Strips are the indices in a plane of a batch's strips.
//
// Deprecated: Run rules through package sim.
type Strips = [8]int32

// A Column has a number for each lane of a batch.
//
// Deprecated: Run rules through package sim.
type Column = [Lanes]float64

// A Word is some lanes of the 64 adjacent cells from 64 times its Index on.
//
// Deprecated: Run rules through package sim.
type Word struct {
	Index int
	Lanes uint64
}

// A Move stores some lanes of one column in another.
//
// Deprecated: Run rules through package sim.
type Move struct {
	To, From *[Lanes]float64
	Lanes    uint64
}

// A Byte is a whole number from -127 to 127 other than -0, or the undefined value.
//
// Deprecated: Run rules through package sim.
type Byte int8

// ByteOf returns the Byte for a number that has one.
//
// Deprecated: Run rules through package sim.
func ByteOf(x float64) Byte { return Byte(vm.ByteOf(x)) }

// Float returns the number that b stands for.
func (b Byte) Float() float64 { return vm.Byte(b).Float() }

// Duration converts an element of Slot.Delays. The longest Duration means never.
//
// Deprecated: Run rules through package sim.
func Duration(milliseconds float64) time.Duration { return vm.Duration(milliseconds) }

// A Target is everything about a cell space and a run that rules are compiled for.
//
// Deprecated: Run rules through package sim.
type Target struct {
	Scope
	// Open is set if reads past the border are undefined.
	Open bool
	// InnerAxis is the axis along which cells are adjacent in memory.
	InnerAxis int
	Tolerance float64
	// TupleWidth is the length of the longest tuple that the space can meet, or 0.
	TupleWidth int
	// Bands is CD++'s quantum, which drops small changes. Quantizers has one element per port.
	Bands      Quantizer
	Quantizers []Quantizer
	Confluent  *Section
	// CheckRules makes it a fault for two true rules to disagree.
	CheckRules bool
	// StopOnUndefined makes it a fault for a rule to turn a number into the undefined value, or to overflow.
	StopOnUndefined bool
	// Profiled makes machines count what each rule does, for Costs.
	Profiled bool
}

// A Quantizer has a quantum that is multiplied by Stay after a value that stays in its band,
// and by Leave after one that does not.
//
// Deprecated: Use lattice.Quantizer.
type Quantizer struct {
	Quantum, Stay, Leave float64
	Hysteresis           bool
}

// A Program is one of the things that a Compiler was asked to compile.
//
// Deprecated: Run rules through package sim.
type Program int

// A Compiler compiles the rules of one cell space. It is given programs and outside values,
// then analyses them together, and then links them.
//
// Deprecated: Run rules through package sim.
type Compiler struct{ inner *compilation }

// NewCompiler returns a compiler with no programs.
//
// Deprecated: Run rules through package sim.
func NewCompiler(t Target) *Compiler {
	converted := target{
		Scope: t.Scope, Confluent: t.Confluent, Open: t.Open, InnerAxis: t.InnerAxis, Tolerance: t.Tolerance, TupleWidth: t.TupleWidth,
		Bands: compiler.Quantizer(t.Bands), CheckRules: t.CheckRules, StopOnUndefined: t.StopOnUndefined, Profiled: t.Profiled,
	}
	for _, q := range t.Quantizers {
		converted.Quantizers = append(converted.Quantizers, compiler.Quantizer(q))
	}
	return &Compiler{newCompilation(converted)}
}

// Local adds the rules of a zone. If there are none, evaluating a cell is a fault at pos.
func (c *Compiler) Local(s *Section, pos Position) Program { return Program(c.inner.Local(s, pos)) }

// Input adds the rules for an input on the linked port with the given index in Scope.Inputs.
// If there are none, the input is the cell's result, after the delay.
func (c *Compiler) Input(s *Section, port int, delay time.Duration, pos Position) Program {
	return Program(c.inner.Input(s, port, delay, pos))
}

// Formula adds a program that stores an expression in a port or, past their number, a variable.
func (c *Compiler) Formula(e *Expression, quantity int) Program {
	return Program(c.inner.Formula(e, quantity))
}

// Release adds the quantizer of a port. Its one slot has changed where the cell's own value
// is sent, and there the program has made that value visible.
func (c *Compiler) Release(port int) Program { return Program(c.inner.Release(port)) }

// Admit declares values that ports or, past their number, variables can get other than from rules.
// The programs may go wrong on any that was not declared.
func (c *Compiler) Admit(quantities []int, values ...float64) { c.inner.Admit(quantities, values...) }

// Lookahead bounds from below the delay of anything that a program sends on a neighbour port,
// and names the rule that sets the bound. It is the longest Duration if nothing is sent.
func (c *Compiler) Lookahead(p Program) (time.Duration, Position) {
	return c.inner.Lookahead(vm.Program(p))
}

// DelaysVaryByCell reports whether any rule can give two cells of a row different delays.
func (c *Compiler) DelaysVaryByCell() bool { return c.inner.DelaysVaryByCell() }

// ReadsBags reports whether a program looks into the bag of a linked port.
func (c *Compiler) ReadsBags(p Program) bool { return c.inner.ReadsBags(vm.Program(p)) }

// Planes returns the number of planes that the programs need.
func (c *Compiler) Planes() int { return c.inner.Planes() }

// Link compiles the programs for planes of the given length, in which a cell's neighbours lie
// at the given distances.
func (c *Compiler) Link(shifts []int, planeLength int, k Kernels) *Code {
	return &Code{vm.Link(k.set(), func(bool) *vm.Image { return c.inner.image(shifts, planeLength, false) })}
}

// LinkCompact is Link, but where that is faster, a port or variable whose every value is a Byte gets
// planes of those. Machine.BytePlane returns them instead of Machine.Plane.
func (c *Compiler) LinkCompact(shifts []int, planeLength int, k Kernels) *Code {
	return &Code{c.inner.Link(shifts, planeLength, k.set())}
}

// Code is the linked programs of a space. Any number of Machines can share it.
//
// Deprecated: Run rules through package sim.
type Code struct{ inner *vm.Code }

// Memory returns how many numbers a Machine needs.
func (c *Code) Memory() int { return c.inner.Memory() }

// Fields returns the number of planes that hold one value.
func (c *Code) Fields() int { return c.inner.Fields() }

// Split writes a value as its fields: the elements and then the length, all undefined where absent.
func (c *Code) Split(fields []float64, v Value) { vm.Split(fields[:c.Fields()], v) }

// Join is the inverse of Split.
func (c *Code) Join(fields []float64) Value { return joinFields(fields[:c.Fields()]) }

// NewMachine returns a machine that works on memory, which holds Memory zeros.
// Its draws derive from stream.
func (c *Code) NewMachine(memory []float64, stream random.Key, host Host) *Machine {
	return &Machine{inner: c.inner.NewMachine(memory, draw.Key(stream), hostAdapter{host}), fields: make([]float64, c.Fields())}
}

// A Host is the tile around a Machine.
//
// Deprecated: Run rules through package sim.
type Host interface {
	// Notice takes a fault or a warning for some lanes of the running batch.
	Notice(n Notice)
	// Send takes a value for the port with the given index in Scope.Sends.
	Send(lane, port int, v Value, pos Position)
	// Coordinates returns those of a lane's cell, valid until the next call.
	Coordinates(lane int) []int
}

type hostAdapter struct{ Host }

func (h hostAdapter) Notice(n vm.Notice) { h.Host.Notice(Notice{n.Lanes, n.Fatal, n.Pos, n.Cause}) }

func (h hostAdapter) Send(lane, port int, fields []float64, pos Position) {
	h.Host.Send(lane, port, joinFields(fields), pos)
}

// A Notice is a fault or a warning that some lanes have met.
//
// Deprecated: Run rules through package sim.
type Notice struct {
	Lanes uint64
	Fatal bool
	Pos   Position
	cause func(lane int) string
}

// Cause says what happened in a lane. It is valid only while the Host holds the notice.
func (n *Notice) Cause(lane int) string {
	if n.cause == nil {
		return ""
	}
	return n.cause(lane)
}

// A Machine evaluates batches of the cells of one tile.
//
// Deprecated: Run rules through package sim.
type Machine struct {
	inner *vm.Machine
	// These are reused from call to call.
	fields            []float64
	words             []vm.Word
	moves             []vm.Move
	slots, blockSlots []Slot
	swept             []SweptSlot
}

// Plane returns a plane, or nil if the programs have no use for it.
func (m *Machine) Plane(role Role, index int) []float64 {
	if r, ok := machineRoles[role]; ok {
		return m.inner.Plane(r, index)
	}
	return nil
}

// BytePlane returns a plane that LinkCompact has made of bytes, or else nil.
func (m *Machine) BytePlane(role Role, index int) []Byte {
	r, ok := machineRoles[role]
	if !ok {
		return nil
	}
	plane := m.inner.BytePlane(r, index)
	return unsafe.Slice((*Byte)(unsafe.SliceData(plane)), len(plane))
}

// PlaceRow tells the machine that a row of strips starts with the cell at the coordinates.
func (m *Machine) PlaceRow(first, strips int, coordinates []int) {
	m.inner.SetRow(first, strips, coordinates)
}

// SetInstant sets the time and the round. In the last round that a time may have, a zero delay is a fault.
func (m *Machine) SetInstant(now time.Duration, round int64, last bool) {
	m.inner.SetInstant(now, round, last)
}

// SetInput describes a linked port, by its index in Scope.Inputs, for the next cell to take an
// input: whether the cell has the port, the last value on it, and the values of this round.
func (m *Machine) SetInput(port int, linked bool, last Value, bag Bag) {
	vm.Split(m.fields, last)
	m.inner.SetInput(port, linked, m.fields, vm.Bag(bag))
}

// A Slot holds one result for each lane of Changed. A port can have several slots, in the
// order of its results. Under inertial delays there is one, with no fields: it restarts the timer.
//
// Deprecated: Run rules through package sim.
type Slot struct {
	Port    int
	Changed uint64
	Fields  []*Column
	// The lanes wait for Delay, unless there are milliseconds for each lane, or for each strip of the plane.
	Delays      *Column
	StripDelays []float64
	Delay       time.Duration
}

func slotOf(s *vm.Slot) Slot {
	return Slot{s.Port, s.Changed, s.Fields, s.Delays, s.StripDelays, s.Delay}
}

// Run evaluates the given lanes of a batch. The slots are valid until the next Run.
func (m *Machine) Run(p Program, strips *Strips, lanes uint64) []Slot {
	m.slots = m.slots[:0]
	for _, slot := range m.inner.Run(vm.Program(p), strips, lanes) {
		m.slots = append(m.slots, slotOf(&slot))
	}
	return m.slots
}

// A Choice is the delay that a rule chose under combined delays.
//
// Deprecated: Run rules through package sim.
type Choice struct {
	Inertial, Direct bool
	// From and To select pending outputs, counting from 1 in the order in which they were made,
	// or from the newest backwards if FromEnd. Selects is false if the rule has no selection.
	From, To         int
	FromEnd, Selects bool
}

// Choice returns the delay that the last Run chose for a lane that changed.
func (m *Machine) Choice(lane int) Choice { return Choice(m.inner.Choice(lane)) }

// A SweptSlot is a slot's results for each word of a Sweep.
//
// Deprecated: Run rules through package sim.
type SweptSlot struct {
	// Slot has the port, and the delay if there are no Delays.
	*Slot
	Changed *[SweepWords]uint64
	// The caller may keep a column of Fields if it puts another there.
	Fields []*[SweepWords]*Column
	// Uniform is set if every changed lane has the same value. Its column may then not be kept.
	Uniform bool
	Delays  *[SweepWords]*Column
}

// Ahead is what will be needed after a Sweep. It is a hint, so that memory can be prefetched meanwhile.
//
// Deprecated: Run rules through package sim.
type Ahead struct {
	Words []Word
	Moves []Move
}

// Sweep evaluates at most SweepWords words, for less than a Run of each would cost. It fills strips
// with those of the word at hand before it calls the Host. The slots are valid until the next Sweep.
// Ahead may be nil.
func (m *Machine) Sweep(p Program, strips *Strips, words []Word, ahead *Ahead) []SweptSlot {
	m.words = m.words[:0]
	for _, w := range words {
		m.words = append(m.words, vm.Word(w))
	}
	m.moves = m.moves[:0]
	if ahead != nil {
		for _, move := range ahead.Moves {
			m.moves = append(m.moves, vm.Move(move))
		}
	}
	return m.sweptSlots(m.inner.RunBlock(vm.Program(p), strips, m.words, m.moves))
}

// SweptSlots returns the slots that Sweep fills, so that the caller can first choose their columns.
func (m *Machine) SweptSlots(p Program) []SweptSlot {
	return m.sweptSlots(m.inner.BlockSlots(vm.Program(p)))
}

func (m *Machine) sweptSlots(slots []vm.BlockSlot) []SweptSlot {
	m.blockSlots = m.blockSlots[:0]
	for _, s := range slots {
		m.blockSlots = append(m.blockSlots, slotOf(s.Slot))
	}
	m.swept = m.swept[:0]
	for i, s := range slots {
		m.swept = append(m.swept, SweptSlot{&m.blockSlots[i], s.Changed, s.Fields, s.Uniform, s.Delays})
	}
	return m.swept
}

// Costs adds up those of machines that were compiled to be Profiled, and returns the dearest rule first.
//
// Deprecated: Use sim.Result.RuleCosts.
func Costs(machines []*Machine) []Cost {
	var inner []*vm.Machine
	for _, m := range machines {
		inner = append(inner, m.inner)
	}
	var costs []Cost
	for _, c := range vm.Costs(inner) {
		costs = append(costs, Cost(c))
	}
	return costs
}

// No user could ever name these types.
type (
	instruction   = isa.Instruction
	linkedProgram = backend.Program
)

// Link prepares a program to run.
//
// Deprecated: Run rules through package sim.
func (k Kernels) Link(program []instruction) linkedProgram { return k.set().Link(program) }

// Scatter stores the given lanes of column in plane, where lane i is plane[8*strips[i/8]+i%8].
//
// Deprecated: Run rules through package sim.
func (k Kernels) Scatter(plane []float64, strips *[8]int32, lanes uint64, column *[Lanes]float64) {
	k.set().Scatter(plane, strips, lanes, column)
}

// Gather loads every lane of column from plane.
//
// Deprecated: Run rules through package sim.
func (k Kernels) Gather(column *[Lanes]float64, plane []float64, strips *[8]int32) {
	k.set().Gather(column, plane, strips)
}

// Fill stores the bits of x in the given lanes of plane.
//
// Deprecated: Run rules through package sim.
func (k Kernels) Fill(plane []float64, strips *[8]int32, lanes uint64, x float64) {
	k.set().Fill(plane, strips, lanes, x)
}

// Match returns the lanes of plane that hold the bits of x.
//
// Deprecated: Run rules through package sim.
func (k Kernels) Match(plane []float64, strips *[8]int32, x float64) uint64 {
	return k.set().Match(plane, strips, x)
}

// Same returns the lanes of column that hold the bits of x.
//
// Deprecated: Run rules through package sim.
func (k Kernels) Same(column *[Lanes]float64, x float64) uint64 { return k.set().Same(column, x) }

// Copy copies a column.
//
// Deprecated: Run rules through package sim.
func (k Kernels) Copy(dst, src *[Lanes]float64) { k.set().Copy(dst, src) }

// Apply makes the moves in order.
//
// Deprecated: Run rules through package sim.
func (k Kernels) Apply(moves []Move) {
	converted := make([]vm.Move, len(moves))
	for i, move := range moves {
		converted[i] = vm.Move(move)
	}
	k.set().Apply(converted)
}

// Narrow stores some lanes of a column, which all have a Byte.
//
// Deprecated: Run rules through package sim.
func (k Kernels) Narrow(to *[Lanes]Byte, from *[Lanes]float64, lanes uint64) {
	k.set().Narrow((*[Lanes]vm.Byte)(unsafe.Pointer(to)), from, lanes)
}

// Widen fills a column.
//
// Deprecated: Run rules through package sim.
func (k Kernels) Widen(to *[Lanes]float64, from *[Lanes]Byte) {
	k.set().Widen(to, (*[Lanes]vm.Byte)(unsafe.Pointer(from)))
}

// OrShifted adds to a bitmap the bits of another, which is a word longer, from one of its first 64 on.
//
// Deprecated: Run rules through package sim.
func (k Kernels) OrShifted(to, from []uint64, shift uint) { k.set().OrShifted(to, from, shift) }
