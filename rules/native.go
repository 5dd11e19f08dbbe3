package rules

import (
	"fmt"
	"time"

	"github.com/celldevs/celldevs/internal/vm/isa"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/internal/vm/draw"
	"github.com/celldevs/celldevs/rules/internal/function"
	"github.com/celldevs/celldevs/rules/internal/lower"
)

// Native returns a section whose local function is Go code. The function may be called from
// several goroutines at once, and never gives a delay below lookahead.
func Native(name string, lookahead time.Duration, local func(c *Cell)) *Section {
	return &Section{name: name, pos: Position{File: name}, native: local, lookahead: max(lookahead, 0)}
}

// NativeConfluent returns a confluent section that is Go code. It is called before a Native
// local function, for a cell that sent as inputs arrived or got several values from one port.
func NativeConfluent(name string, choose func(c *Cell)) *Section { return Native(name, 0, choose) }

// IsNative reports whether the section is Go code.
func (s *Section) IsNative() bool { return s != nil && s.native != nil }

type native struct {
	local     func(*Cell)
	lookahead time.Duration
	pos       Position
}

// A Cell is the cell that a native function is called for, and is valid during that call.
// Neighbours, ports and variables are indices into the space's Scope.
type Cell struct {
	caller   *caller
	lane     int
	draws    uint64
	choosing bool
	chosen   []chosenInput
	// planes is indexed by role, then by port or variable; only first fields are there.
	planes [vm.BagLast + 1][][]float64
	self   int
}

type chosenInput struct {
	neighbour, port int
	value           float64
}

func (c *Cell) findPlanes() {
	s := c.caller.space
	c.self = s.Self()
	for role := range vm.BagLast + 1 {
		count := len(s.Ports)
		fields := 1
		if role.HoldsValues() {
			fields = s.Fields()
		}
		if role == vm.Variable {
			count = len(s.Variables)
		}
		for i := range count {
			c.planes[role] = append(c.planes[role], c.caller.m.Plane(role, i*fields))
		}
	}
}

func (c *Cell) evaluate(lane int) {
	if c.planes[vm.Visible] == nil {
		c.findPlanes()
	}
	c.lane = lane
	c.draws = 0
	c.chosen = c.chosen[:0]
	for port := range c.planes[vm.Visible] {
		*c.supplied(port, lower.NativeAssigned) = 0
	}
	n := &c.caller.native
	defer func() {
		if r := recover(); r != nil {
			c.caller.m.Host().Notice(vm.Notice{Lanes: 1 << lane, Fatal: true, Pos: n.pos, Cause: func(int) string { return fmt.Sprint(r) }})
		}
	}()
	c.choosing = c.caller.chooser != nil && c.collides()
	if c.choosing {
		c.caller.chooser(c)
		c.choosing = false
	}
	n.local(c)
}

func (c *Cell) supplied(port, column int) *float64 {
	x := isa.Operand{Kind: isa.Column, Offset: (port*lower.NativeColumns + column) * vm.Lanes}
	return &c.caller.m.Column(x)[c.lane]
}

func (c *Cell) at(neighbour int) int { return c.caller.m.Index(c.lane) + c.caller.shifts[neighbour] }

func (c *Cell) collides() bool {
	var sent, received bool
	for _, counts := range c.planes[vm.BagCount] {
		for neighbour := range c.caller.shifts {
			count := counts[c.at(neighbour)]
			if count > 1 {
				return true
			}
			sent = sent || count > 0 && neighbour == c.self
			received = received || count > 0 && neighbour != c.self
		}
	}
	return sent && received
}

// Time returns the model time.
func (c *Cell) Time() time.Duration { return c.caller.m.Now() }

// Position returns the cell's coordinate on an axis.
func (c *Cell) Position(axis int) int { return c.caller.m.Host().Coordinates(c.lane)[axis] }

// Neighbour returns the value of a neighbour's port; NaN is undefined.
func (c *Cell) Neighbour(neighbour, port int) float64 {
	for i := len(c.chosen) - 1; i >= 0 && !c.choosing; i-- {
		if in := c.chosen[i]; in.neighbour == neighbour && in.port == port {
			return in.value
		}
	}
	if own := c.planes[vm.Own][port]; own != nil && neighbour == c.self {
		return own[c.at(neighbour)]
	}
	return c.planes[vm.Visible][port][c.at(neighbour)]
}

// Variable returns a state variable.
func (c *Cell) Variable(i int) float64 { return c.planes[vm.Variable][i][c.at(c.self)] }

// SetVariable changes a state variable at once.
func (c *Cell) SetVariable(i int, x float64) {
	c.planes[vm.Variable][i][c.at(c.self)] = function.Saturate(x)
}

// Output gives a port its result, which is sent after the delay if it is a change.
// A later call for the same port replaces an earlier one.
func (c *Cell) Output(port int, x float64, delay time.Duration) {
	if ports := len(c.planes[vm.Visible]); port < 0 || port >= ports {
		panic(fmt.Sprintf("got port %d, want one from 0 to %d", port, ports-1))
	}
	if least := c.caller.native.lookahead; delay < least {
		panic(fmt.Sprintf("got a delay of %v, want at least the declared lookahead of %v", delay, least))
	}
	*c.supplied(port, lower.NativeAssigned) = 1
	*c.supplied(port, lower.NativeValue) = function.Saturate(x)
	*c.supplied(port, lower.NativeDelay) = vm.Milliseconds(delay)
}

// Random returns a number from 0 to 1 that depends on the seed, the cell, the instant and the
// number of draws that this evaluation has made.
func (c *Cell) Random() float64 {
	index := 0
	for axis, x := range c.caller.m.Host().Coordinates(c.lane) {
		index = index*c.caller.space.Size[axis] + x
	}
	c.draws++
	return draw.Draw(draw.Unit, c.caller.m.Key().With(c.draws-1).With(uint64(index)), 0, 0)
}

// Bag returns what a neighbour sent on a port in this round. Only a space with a
// NativeConfluent section keeps bags.
func (c *Cell) Bag(neighbour, port int) Bag {
	if c.caller.chooser == nil {
		panic("only a space with a confluent function keeps bags")
	}
	at := c.at(neighbour)
	of := func(role vm.Role) float64 { return c.planes[role][port][at] }
	if of(vm.BagCount) == 0 {
		return EmptyBag()
	}
	return Bag{int(of(vm.BagCount)), of(vm.BagSum), of(vm.BagMin), of(vm.BagMax), of(vm.BagFirst), of(vm.BagLast)}
}

// Choose, in a confluent function, replaces an input for the local function that follows.
func (c *Cell) Choose(neighbour, port int, x float64) {
	if !c.choosing {
		panic("only a confluent function can choose an input")
	}
	c.chosen = append(c.chosen, chosenInput{neighbour, port, function.Saturate(x)})
}
