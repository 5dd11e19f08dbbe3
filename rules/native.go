package rules

import (
	"fmt"
	"time"

	"github.com/celldevs/celldevs/rules/internal/function"
	"github.com/celldevs/celldevs/rules/internal/lower"
	"github.com/celldevs/celldevs/rules/random"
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
	m        *Machine
	lane     int
	draws    uint64
	choosing bool
	chosen   []chosenInput
	// planes is indexed by role, then by port or variable; only first fields are there.
	planes [BagLast + 1][][]float64
	self   int
}

type chosenInput struct {
	neighbour, port int
	value           float64
}

func (c *Cell) findPlanes() {
	s := c.m.code.space
	c.self = s.Self()
	for role := range BagLast + 1 {
		count, fields := len(s.Ports), 1
		if role <= Variable {
			fields = s.Fields()
		}
		if role == Variable {
			count = len(s.Variables)
		}
		for i := range count {
			c.planes[role] = append(c.planes[role], c.m.Plane(role, i*fields))
		}
	}
}

func (c *Cell) evaluate(lane int) {
	if c.planes[Visible] == nil {
		c.findPlanes()
	}
	c.lane, c.draws, c.chosen = lane, 0, c.chosen[:0]
	for port := range c.planes[Visible] {
		*c.supplied(port, lower.NativeAssigned) = 0
	}
	n := &c.m.running.native
	defer func() {
		if r := recover(); r != nil {
			c.m.host.Notice(Notice{Lanes: 1 << lane, Fatal: true, Pos: n.pos, text: fmt.Sprint(r)})
		}
	}()
	if c.choosing = c.m.code.chooser != nil && c.collides(); c.choosing {
		c.m.code.chooser(c)
		c.choosing = false
	}
	n.local(c)
}

func (c *Cell) supplied(port, column int) *float64 {
	return &c.m.frame.Memory[(port*lower.NativeColumns+column)*Lanes+c.lane]
}

func (c *Cell) at(neighbour int) int { return c.m.place(c.lane) + c.m.code.shifts[neighbour] }

func (c *Cell) collides() bool {
	var sent, received bool
	for _, counts := range c.planes[BagCount] {
		for neighbour := range c.m.code.shifts {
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
func (c *Cell) Time() time.Duration { return c.m.now }

// Position returns the cell's coordinate on an axis.
func (c *Cell) Position(axis int) int { return c.m.host.Coordinates(c.lane)[axis] }

// Neighbour returns the value of a neighbour's port; NaN is undefined.
func (c *Cell) Neighbour(neighbour, port int) float64 {
	for i := len(c.chosen) - 1; i >= 0 && !c.choosing; i-- {
		if in := c.chosen[i]; in.neighbour == neighbour && in.port == port {
			return in.value
		}
	}
	if own := c.planes[Own][port]; own != nil && neighbour == c.self {
		return own[c.at(neighbour)]
	}
	return c.planes[Visible][port][c.at(neighbour)]
}

// Variable returns a state variable.
func (c *Cell) Variable(i int) float64 { return c.planes[Variable][i][c.at(c.self)] }

// SetVariable changes a state variable at once.
func (c *Cell) SetVariable(i int, x float64) {
	c.planes[Variable][i][c.at(c.self)] = function.Saturate(x)
}

// Output gives a port its result, which is sent after the delay if it is a change.
// A later call for the same port replaces an earlier one.
func (c *Cell) Output(port int, x float64, delay time.Duration) {
	if ports := len(c.planes[Visible]); port < 0 || port >= ports {
		panic(fmt.Sprintf("got port %d, want one from 0 to %d", port, ports-1))
	}
	if least := c.m.running.native.lookahead; delay < least {
		panic(fmt.Sprintf("got a delay of %v, want at least the declared lookahead of %v", delay, least))
	}
	*c.supplied(port, lower.NativeAssigned) = 1
	*c.supplied(port, lower.NativeValue) = function.Saturate(x)
	*c.supplied(port, lower.NativeDelay) = lower.Milliseconds(delay)
}

// Random returns a number from 0 to 1 that depends on the seed, the cell, the instant and the
// number of draws that this evaluation has made.
func (c *Cell) Random() float64 {
	index := 0
	for axis, x := range c.m.host.Coordinates(c.lane) {
		index = index*c.m.code.space.Size[axis] + x
	}
	c.draws++
	return random.Draw(random.Unit, c.m.instant.With(c.draws-1).With(uint64(index)), 0, 0)
}

// Bag returns what a neighbour sent on a port in this round. Only a space with a
// NativeConfluent section keeps bags.
func (c *Cell) Bag(neighbour, port int) Bag {
	if c.m.code.chooser == nil {
		panic("only a space with a confluent function keeps bags")
	}
	at := c.at(neighbour)
	of := func(role Role) float64 { return c.planes[role][port][at] }
	if of(BagCount) == 0 {
		return EmptyBag()
	}
	return Bag{int(of(BagCount)), of(BagSum), of(BagMin), of(BagMax), of(BagFirst), of(BagLast)}
}

// Choose, in a confluent function, replaces an input for the local function that follows.
func (c *Cell) Choose(neighbour, port int, x float64) {
	if !c.choosing {
		panic("only a confluent function can choose an input")
	}
	c.chosen = append(c.chosen, chosenInput{neighbour, port, function.Saturate(x)})
}
