package lattice

import (
	"time"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/internal/vm/draw"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/fault"
	"github.com/celldevs/celldevs/lattice/internal/geometry"
	"github.com/celldevs/celldevs/lattice/internal/pending"
	"github.com/celldevs/celldevs/lattice/internal/plane"
	"github.com/celldevs/celldevs/lookahead"
)

// A tile is a box of cells, and a process of the conservative protocol. It has no object per
// cell: a cell is a place in each plane, and a bit in each bitmap.
type tile struct {
	*Lattice
	box     geometry.Box
	cells   *geometry.Tile
	node    *lookahead.Node
	kernels vm.Kernels
	// lookahead is the least delay of the rules that apply in this tile.
	lookahead time.Duration

	memory  []float64
	machine *vm.Machine
	// visible, own and latest are indexed as pending.Entry.Plane is. Planes that the space has no use for are nil.
	visible, own, latest []*plane.Plane
	variables            []*plane.Plane
	interior             bitmap.Bitmap
	listed               [][]listedRun

	now   lookahead.Instant
	delay delay
	queue pending.Queue
	pool  pending.Pool
	// sending is what the cells send in this round, from Output until Transition.
	sending []pending.Entry
	// sent has the cells, halo included, that send in this round.
	sent bitmap.Waker
	// Either words or strips has the cells to evaluate in this round.
	words  []bitmap.Word
	strips []bitmap.Strip
	// batch is the one being evaluated.
	batch *bitmap.Batch
	// whole is room for a batch that is one word of the bitmaps.
	whole     bitmap.Batch
	sweptSlot vm.Slot
	together  [groupWords]uint64
	// moves are stores into the visible planes that are made together.
	moves   []vm.Move
	backlog backlog

	zones    zones
	seams    seams
	links    links
	bags     bags
	stimuli  stimuli
	taps     []tap
	faults   *fault.Log
	restless restless

	fieldRoom []float64

	evaluations, outputs int64
	end                  time.Duration
}

// A tap watches a tile for an observer.
type tap interface {
	// next is the instant at which the tap needs an Output even if no cell is due.
	next() lookahead.Instant
	// output is called in every Output, when t.sending is complete.
	output()
}

// Next returns the instant of the earliest pending output.
func (t *tile) Next() lookahead.Instant {
	if t.machine == nil {
		return t.now
	}
	next := lookahead.Earlier(t.queue.Next(), lookahead.Instant{Time: t.stimuli.next})
	for _, tap := range t.taps {
		next = lookahead.Earlier(next, tap.next())
	}
	return next
}

// Output is the send phase as others see it: what is due goes to the neighbouring tiles, over
// links and to observers. The tile's own planes follow in Transition, just before they are read.
func (t *tile) Output(at lookahead.Instant) error {
	t.now = at
	if t.machine == nil {
		t.allocate()
		t.setInitialValues()
		t.sendInitialValues()
	} else {
		t.delay.release()
		t.quantize()
	}
	t.stimulate()
	t.sendToSeams()
	t.sendToExits()
	for _, tap := range t.taps {
		tap.output()
	}
	t.declareHorizons()
	return t.failure(t.faults)
}

// Transition makes everything sent in this round visible, and then evaluates, once, each cell that received any of it.
func (t *tile) Transition(at lookahead.Instant) error {
	t.now = at
	t.show()
	t.receiveFromSeams()
	t.wake()

	before := t.evaluations
	t.machine.SetInstant(at.Time, at.Round, t.inLastRound())
	t.takeInputs()
	if sample := t.sample(); sample > 0 {
		t.watchRestless(sample)
	}
	t.evaluateWoken()
	t.showAll()
	t.sending = t.sending[:0]
	t.queue.EndRound(&t.pool)
	if t.evaluations > before {
		t.end = at.Time
	}
	t.bags.empty()
	t.declareHorizons()
	return t.failure(t.faults)
}

// wake lists the cells that list as a neighbour any that has sent.
func (t *tile) wake() {
	t.words, t.strips = t.words[:0], nil
	// The backlog, linked inputs and samples look cells up in the list of words.
	if t.sent.IsScattered() && !t.backlog.open && t.links.inbox == nil && t.sample() == 0 {
		t.strips = t.sent.WakeStrips()
	} else {
		t.words = t.sent.WakeWords(t.words)
	}
}

// allocate is left to the tile's first step, so that all cores share the work.
func (t *tile) allocate() {
	length := t.tiling.PlaneLength
	t.machine = t.code.NewMachine(t.memory[:t.code.Memory()], draw.Key(t.options.Stream), (*host)(t))
	for i := range len(t.space.Ports) * t.fields {
		t.visible = append(t.visible, t.planeOf(vm.Visible, i))
		t.own = append(t.own, t.planeOf(vm.Own, i))
		t.latest = append(t.latest, t.planeOf(vm.Latest, i))
	}
	for i := range len(t.space.Variables) * t.fields {
		t.variables = append(t.variables, t.planeOf(vm.Variable, i))
	}
	t.interior = bitmap.New(length)
	t.fieldRoom = make([]float64, t.fields)
	t.eachRow(t.box, func(place, cells int, first []int) {
		t.interior.AddRange(place, place+cells)
		t.machine.SetRow(place/vm.StripCells, (cells+vm.StripCells-1)/vm.StripCells, first)
	})
	t.sent = bitmap.NewWaker(t.wakes, t.interior, t.kernels)
	t.moves = make([]vm.Move, 0, mostMoves)
	t.delay = t.newDelay(t.memory[t.code.Memory():])
	t.paintZones()
	t.routeSeams()
	t.findBags()
}

func (t *tile) planeOf(role vm.Role, index int) *plane.Plane {
	return plane.Of(t.machine, role, index, t.kernels)
}

// eachRow visits the rows of a box inside the tile, in the order of their places.
func (t *tile) eachRow(box geometry.Box, visit func(place, cells int, first []int)) {
	inner := t.tiling.Inner
	for first := range box.Rows(inner) {
		visit(t.cells.Index(first), box.High[inner]-box.Low[inner], first)
	}
}

func (t *tile) cellAt(place int) Cell { return Cell(t.cells.Cell(place)) }

// clip returns the part of a box that lies in the tile.
func (t *tile) clip(b Box) (geometry.Box, bool) {
	high := make([]int, len(b.High))
	for axis, x := range b.High {
		high[axis] = x + 1
	}
	return t.box.Intersect(geometry.Box{Low: b.Low, High: high})
}
